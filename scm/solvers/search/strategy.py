"""Method `exact`: picks an algorithm from the chain's shape, and falls back on plans with a lower bound."""

import contextlib
import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from scm.arrays import Floats
from scm.inference import evaluator_for, search_evaluator
from scm.model import SupplyChain
from scm.solvers.clock import Clock, OutOfTimeError, TooLargeError
from scm.solvers.minimal import without_idle_items
from scm.solvers.problem import Problem, problem_for
from scm.solvers.results import TOLERANCE, Frontier, Points
from scm.solvers.search.curve import Curve, main_steps
from scm.solvers.search.local_search import LocalSearch
from scm.solvers.search.merging import merge
from scm.solvers.search.relaxation import relaxed
from scm.solvers.search.structure import Structure
from scm.solvers.search.sweep import sweep

SWEEP, MERGING, LOCAL = "backward sweep", "branch merging", "local search"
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
# An unproven curve is evaluated afresh before it is shown, which limits its points times its participants.
MAX_CURVE_CELLS = 400_000
LEAST_GAIN = 1e-9

Progress = Callable[[Frontier], None]


def search(chain: SupplyChain, seconds: float, budget: float = math.inf, progress: Progress | None = None) -> Frontier:
    """The frontier up to `budget`. While no proof is at hand, `progress` gets each better curve."""
    return _Search(chain, Clock(seconds), budget, progress).run()


class _Search:
    def __init__(self, chain: SupplyChain, clock: Clock, budget: float, progress: Progress | None) -> None:
        self.clock, self.progress, self.one_budget = clock, progress, math.isfinite(budget)
        self.problem = problem_for(chain, budget)
        self.evaluator = evaluator_for(chain)
        self.algorithms = _algorithms(self.problem) if self.evaluator.exact else []
        nothing = self.problem.network.no_choices()
        self.curve = Curve(np.zeros(1), self.evaluator.risks(nothing), nothing)
        self.ladder = list(LADDER)
        self.bounds = (np.zeros(1), np.array([_floor(self.problem)]))

    def run(self) -> Frontier:
        if proven := self._prove(share=0.6, most=1.5):
            return proven
        self._sweep_near_target(self.clock.share(0.15, most=1))
        local = LocalSearch(self.problem, search_evaluator(self.problem.chain), self.one_budget)
        local.offer(self._spaced(self.curve).choices)
        self._tighten(local, self.clock.share(0.15, most=2))
        local.run(self.clock.share(0.15, most=1))
        started = self.clock.elapsed
        best = self._unproven(local)
        # The last curve has more points to evaluate than this first one, and must fit the limit too.
        self.clock.seconds -= 3 * (self.clock.elapsed - started)
        if self.clock.left <= 0:
            return best
        if proven := self._prove(share=0.75):
            return proven
        local.offer(self._spaced(self.curve).choices)
        while True:
            more = local.run(self.clock.share(0.5 if self.ladder else 1, most=4))
            more |= self._tighten(local, self.clock.share(0.6 if more else 1), steps=1 if more else len(LADDER))
            if self.clock.left <= 0.02 or not (more or self.ladder):
                return self._unproven(local)
            if self.progress and self.clock.left > 2:
                self._unproven(local)

    def _prove(self, share: float, most: float = math.inf) -> Frontier | None:
        for algorithm in list(self.algorithms):
            clock = self.clock.share(share, most)
            try:
                if algorithm == SWEEP:
                    sweep(self.problem, self.curve, clock)
                else:
                    self.curve = Curve(*merge(self.problem, clock))
            except OutOfTimeError:
                continue
            except TooLargeError:
                self.algorithms.remove(algorithm)
                continue
            curve = self.curve
            # Otherwise an idle intervention would cost something, and the plan without it would stand in its place.
            if (doubtful := self.problem.holds_free_item(curve.choices)).any():
                curve.choices[doubtful] = without_idle_items(self.evaluator, curve.choices[doubtful])
            return Frontier(self._points(curve), True, True, self.clock.elapsed, algorithm)
        return None

    def _sweep_near_target(self, clock: Clock) -> None:
        """The best plans among ever more of the nearest suppliers, which single swaps miss in irregular tables."""
        if self.algorithms[:1] != [SWEEP]:
            return
        steps = np.array(self.problem.network.steps_to_target)
        with contextlib.suppress(OutOfTimeError, TooLargeError):
            for reach in range(1, steps.max()):
                prices = np.where(steps[:, None] <= reach, self.problem.prices, np.inf)
                sweep(replace(self.problem, prices=prices), self.curve, clock)

    def _tighten(self, local: LocalSearch, clock: Clock, steps: int = 3) -> bool:
        """Solve the next relaxations, for their bounds and their plans. Returns whether any was solved."""
        solved = False
        for share, width in self.ladder[:steps]:
            easier = self.problem.with_network(relaxed(self.problem.network, share))
            first = len(self.ladder) == len(LADDER)
            try:
                # However short the limit, there is a first bound and a first curve.
                curve = Curve(*merge(easier, Clock(max(clock.left, 5)) if first else clock, width))
            except (OutOfTimeError, TooLargeError) as error:
                if isinstance(error, TooLargeError) or steps == len(LADDER):
                    self.ladder = []
                break
            self.ladder.pop(0)
            self.bounds = _highest(self.bounds, (curve.costs, curve.risks))
            local.offer(self._spaced(curve).choices)
            solved = True
        return solved

    def _spaced(self, curve: Curve) -> Curve:
        """A curve with no more points than can be evaluated quickly."""
        most = max(20, MAX_CURVE_CELLS // len(self.problem.network.nodes) // (1 if self.evaluator.exact else 12))
        worthwhile = np.flatnonzero(curve.risks < curve.risks[0] - LEAST_GAIN)
        if self.one_budget:
            worthwhile = worthwhile[-12:]
        keep = [0, *worthwhile[main_steps(curve.risks[worthwhile], most)]]
        return Curve(curve.costs[keep], curve.risks[keep], curve.choices[keep])

    def _unproven(self, local: LocalSearch) -> Frontier:
        choices = without_idle_items(local.evaluator, self._spaced(local.curve).choices)
        curve = Curve(self.problem.costs(choices), self.evaluator.risks(choices), choices)
        costs, lows = self.bounds
        # Lowered by a hair, so that rounding cannot lift a bound above the truth.
        bounds = tuple(zip(self.problem.money(costs).tolist(), np.maximum(lows - TOLERANCE, 0).tolist(), strict=True))
        found = Frontier(self._points(curve), False, self.evaluator.exact, self.clock.elapsed, LOCAL, bounds)
        if self.progress:
            self.progress(found)
        return found

    def _points(self, curve: Curve) -> Points:
        costs = self.problem.plan_costs(curve.choices, curve.costs)
        risks = np.where(curve.risks < 1e-14, 0.0, curve.risks).tolist()
        keep: list[int] = []
        for index in np.lexsort((risks, costs)).tolist():
            if not keep or risks[index] < risks[keep[-1]] - TOLERANCE:
                keep.append(index)
        kept = tuple(risks[index] for index in keep)
        intervals = tuple(map(self.evaluator.interval, kept))
        return Points(tuple(costs[keep].tolist()), kept, intervals, curve.choices[keep], self.problem.network)


def _algorithms(problem: Problem) -> list[str]:
    """Merging needs monotone links to thin its fronts. The sweep does not, but needs a narrow chain."""
    shape = Structure(problem)
    unordered = sum(not shape.ordered[position] for position in shape.order)
    tables = sum(not node.is_rule for node in shape.nodes)
    rules = sum(bool(node.inputs) for node in shape.nodes)
    return [SWEEP, MERGING] if unordered and tables >= rules else [MERGING, SWEEP]


def _floor(problem: Problem) -> float:
    """The target's risk in the safest state of its suppliers."""
    return float(problem.network.nodes[problem.network.target].values[..., -1].min())


def _highest(*steps: tuple[Floats, Floats]) -> tuple[Floats, Floats]:
    grid = np.unique(np.concatenate([costs for costs, _ in steps]))
    top = np.max([values[np.searchsorted(costs, grid, side="right") - 1] for costs, values in steps], axis=0)
    drops = np.concatenate([[True], np.diff(top) < 0])
    return grid[drops], top[drops]
