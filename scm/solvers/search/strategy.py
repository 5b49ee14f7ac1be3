"""Method `exact`: picks an algorithm from the chain's shape, and falls back on plans with a lower bound."""

import contextlib
import math
from collections.abc import Callable
from dataclasses import replace
from functools import cache

import numpy as np
from threadpoolctl import ThreadpoolController

from scm.clock import Clock, OutOfTimeError
from scm.errors import TooLargeError
from scm.inference import evaluator_for, guide_for, search_evaluator
from scm.model import SupplyChain
from scm.solvers.greedy import greedy
from scm.solvers.problem import Problem, problem_for
from scm.solvers.results import Frontier
from scm.solvers.search.bounds import bounds_for
from scm.solvers.search.curve import Curve
from scm.solvers.search.findings import NEAR_THE_BUDGET, Findings
from scm.solvers.search.local_search import LocalSearch
from scm.solvers.search.merging import merge
from scm.solvers.search.structure import structure_of
from scm.solvers.search.sweep import sweep

SWEEP, MERGING = "backward sweep", "branch merging"

Progress = Callable[[Frontier], None]


def search(chain: SupplyChain, seconds: float, budget: float = math.inf, progress: Progress | None = None) -> Frontier:
    """The frontier up to `budget`. While no proof is at hand, `progress` gets each better curve."""
    clock = Clock(seconds)
    # The products here are small. More threads only wait for each other, and for long on a busy machine.
    with clock.required("evaluate this model"), _thread_pools().limit(limits=1):
        return _Search(chain, clock, budget, progress).run()


@cache
def _thread_pools() -> ThreadpoolController:
    return ThreadpoolController()


class _Search:
    def __init__(self, chain: SupplyChain, clock: Clock, budget: float, progress: Progress | None) -> None:
        self.chain, self.clock, self.progress, self.one_budget = chain, clock, progress, math.isfinite(budget)
        self.problem, self.guide = problem_for(chain, budget), guide_for(chain)
        evaluator = evaluator_for(chain)
        self.findings = Findings(self.problem, evaluator, self.guide, self.one_budget)
        self.algorithms = _algorithms(self.problem) if evaluator.exact else []
        self.bounds = bounds_for(self.problem, self.findings)
        # What a sweep finds is kept even if it does not finish, and prunes the next.
        self.swept = self.findings.curve.thinned()

    def run(self) -> Frontier:
        # A sum that is not proven at once seldom is in the next second, so its first curve does not wait for that.
        if proven := self._prove(share=0.25, most=0.6 if self.problem.network.is_a_sum else 1.5):
            return proven
        # However short the limit, there is no answer without the greedy plans.
        spare = self.clock.share(0.8).or_grace(0.5)
        buying = spare.share(0.6, most=5 if self.one_budget else 0.5 + len(self.problem.prices) / 10_000)
        plans = greedy(self.problem, self.guide, buying)[-NEAR_THE_BUDGET if self.one_budget else 0 :]
        self.findings.enter(
            Curve(self.problem.costs(plans), self.guide.risks(plans), plans), spare.share(0.5, most=0.5)
        )
        with self.clock.attempt():
            if proven := self._improve():
                return proven
        return self._report()

    def _improve(self) -> Frontier | None:
        if self.progress:
            self._report()
        self._sweep_near_target(self.clock.share(0.15, most=1))
        local = LocalSearch(self.problem, search_evaluator(self.chain), self.one_budget)
        for curve in (self.findings.curve, self.swept):
            local.offer(curve, self.clock.share(0.1))
        # A first bound matters more than a second try at the proof.
        self._tighten(local, self.clock.share(0.45, most=10), steps=1)
        self._tighten(local, self.clock.share(0.07, most=1.5), steps=2)
        self._search_locally(local, self.clock.share(0.27, most=2.5))
        if proven := self._prove(share=0.68):
            return proven
        local.offer(self.swept, self.clock.share(0.1))
        more = True
        while self.clock.left > 0.05 and (more or self.bounds.steps_left):
            more = self._search_locally(local, self.clock.share(0.6 if self.bounds.steps_left else 1, most=6))
            more |= self._tighten(local, self.clock.share(0.8 if more else 1), steps=3 if more else math.inf)
        return None

    def _report(self) -> Frontier:
        found = self.findings.unproven(self.clock.elapsed)
        if self.progress:
            self.progress(found)
        return found

    def _search_locally(self, local: LocalSearch, clock: Clock) -> bool:
        more = local.run(clock.share(0.4))
        self.findings.enter(local.curve.thinned(), clock)
        if self.progress and self.clock.left > 1:
            self._report()
        return more

    def _prove(self, share: float, most: float = math.inf) -> Frontier | None:
        for algorithm in list(self.algorithms):
            try:
                with self.clock.share(share, most).enforced():
                    curve = sweep(self.problem, self.swept) if algorithm == SWEEP else Curve(*merge(self.problem))
                return self.findings.proven(curve, algorithm, self.clock)
            except OutOfTimeError:
                continue
            except TooLargeError:
                self.algorithms.remove(algorithm)
        return None

    def _sweep_near_target(self, clock: Clock) -> None:
        """The best plans among ever more of the nearest suppliers, which single swaps miss in irregular tables."""
        if self.algorithms[:1] != [SWEEP]:
            return
        steps = np.array(self.problem.network.steps_to_target)
        with contextlib.suppress(TooLargeError), clock.attempt():
            for reach in range(1, steps.max()):
                prices = np.where(steps[:, None] <= reach, self.problem.prices, np.inf)
                sweep(replace(self.problem, prices=prices), self.swept)

    def _tighten(self, local: LocalSearch, clock: Clock, steps: float) -> bool:
        """Take the next steps of the lower bound. Returns whether any suggested plans."""
        suggested, stop_at = False, max(0, self.bounds.steps_left - steps)
        try:
            while self.bounds.steps_left > stop_at:
                with clock.enforced():
                    curve = self.bounds.step()
                if curve:
                    local.offer(curve, self.clock.share(0.1))
                    suggested = True
        except TooLargeError:
            self.bounds.steps_left = 0
        except OutOfTimeError:
            pass
        return suggested


def _algorithms(problem: Problem) -> list[str]:
    """Merging needs monotone links to thin its fronts. The sweep does not, but needs a narrow chain."""
    shape = structure_of(problem)
    unordered = sum(not shape.ordered[position] for position in shape.order)
    tables = sum(not node.is_rule for node in shape.nodes)
    rules = sum(bool(node.inputs) for node in shape.nodes)
    if unordered and tables >= rules:
        return [SWEEP, MERGING]
    return [MERGING] if problem.network.is_a_sum and not unordered else [MERGING, SWEEP]
