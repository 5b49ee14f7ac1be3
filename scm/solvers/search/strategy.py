"""Method `exact`: picks an algorithm from the chain's shape, and falls back on plans with a lower bound."""

import contextlib
import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from scm.clock import Clock, OutOfTimeError
from scm.errors import TooLargeError
from scm.inference import evaluator_for, guide_for, search_evaluator
from scm.model import SupplyChain
from scm.solvers.greedy import greedy
from scm.solvers.problem import Problem, problem_for
from scm.solvers.results import Frontier
from scm.solvers.search.curve import Curve
from scm.solvers.search.findings import Findings
from scm.solvers.search.local_search import LocalSearch
from scm.solvers.search.merging import merge
from scm.solvers.search.relaxation import relaxed
from scm.solvers.search.structure import Structure
from scm.solvers.search.sweep import sweep

SWEEP, MERGING = "backward sweep", "branch merging"
# Ever tighter relaxations: the share of shared suppliers that keep all their links, and the width of a front.
LADDER = (
    (0, 256),
    (0.2, 512),
    (0.3, 1024),
    (0.4, 1024),
    (0.5, 2048),
    (0.6, 2048),
    (0.7, 4096),
    (0.85, 4096),
    (1, 8192),
)

Progress = Callable[[Frontier], None]


def search(chain: SupplyChain, seconds: float, budget: float = math.inf, progress: Progress | None = None) -> Frontier:
    """The frontier up to `budget`. While no proof is at hand, `progress` gets each better curve."""
    clock = Clock(seconds)
    with clock.required("evaluate this model"):
        return _Search(chain, clock, budget, progress).run()


class _Search:
    def __init__(self, chain: SupplyChain, clock: Clock, budget: float, progress: Progress | None) -> None:
        self.chain, self.clock, self.progress, self.one_budget = chain, clock, progress, math.isfinite(budget)
        self.problem, self.guide = problem_for(chain, budget), guide_for(chain)
        evaluator = evaluator_for(chain)
        self.findings = Findings(self.problem, evaluator, self.guide, self.one_budget)
        self.algorithms = _algorithms(self.problem) if evaluator.exact else []
        self.ladder = list(LADDER)
        # What a sweep finds is kept even if it does not finish, and prunes the next.
        self.swept = self.findings.curve.thinned()

    def run(self) -> Frontier:
        if proven := self._prove(share=0.25, most=1.5):
            return proven
        # However short the limit, there is no answer without the greedy plans.
        spare = self.clock.share(0.8).or_grace(0.5)
        self.findings.enter(greedy(self.problem, self.guide, spare.share(0.6, most=5)), spare.share(0.5, most=1))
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
        self._tighten(local, self.clock.share(0.25, most=2), steps=3)
        self._search_locally(local, self.clock.share(0.2, most=1.2))
        if proven := self._prove(share=0.7):
            return proven
        local.offer(self.swept, self.clock.share(0.1))
        more = True
        while self.clock.left > 0.05 and (more or self.ladder):
            more = self._search_locally(local, self.clock.share(0.5 if self.ladder else 1, most=4))
            more |= self._tighten(local, self.clock.share(0.6 if more else 0.9), steps=1 if more else len(LADDER))
        return None

    def _report(self) -> Frontier:
        found = self.findings.unproven(self.clock.elapsed)
        if self.progress:
            self.progress(found)
        return found

    def _search_locally(self, local: LocalSearch, clock: Clock) -> bool:
        more = local.run(clock.share(0.7))
        self.findings.enter(local.curve.thinned().choices, clock)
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

    def _tighten(self, local: LocalSearch, clock: Clock, steps: int) -> bool:
        """Solve the next relaxations, for their bounds and their plans. Returns whether any was solved."""
        solved = False
        for share, width in self.ladder[:steps]:
            try:
                with clock.enforced():
                    curve = Curve(*merge(self.problem.with_network(relaxed(self.problem.network, share)), width))
            except (OutOfTimeError, TooLargeError) as error:
                if isinstance(error, TooLargeError) or steps == len(LADDER):
                    self.ladder = []
                break
            self.ladder.pop(0)
            self.findings.raise_bound(curve.costs, curve.risks)
            local.offer(curve, self.clock.share(0.1))
            solved = True
        return solved


def _algorithms(problem: Problem) -> list[str]:
    """Merging needs monotone links to thin its fronts. The sweep does not, but needs a narrow chain."""
    shape = Structure(problem)
    unordered = sum(not shape.ordered[position] for position in shape.order)
    tables = sum(not node.is_rule for node in shape.nodes)
    rules = sum(bool(node.inputs) for node in shape.nodes)
    return [SWEEP, MERGING] if unordered and tables >= rules else [MERGING, SWEEP]
