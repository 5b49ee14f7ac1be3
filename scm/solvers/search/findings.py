"""What a search can show at any moment: plans whose risk has been evaluated for reporting, and a lower bound."""

import numpy as np

from scm.arrays import Choices, Floats
from scm.clock import Clock
from scm.inference.evaluator import Evaluator
from scm.solvers.minimal import without_idle_items
from scm.solvers.problem import Problem
from scm.solvers.results import Frontier, Points
from scm.solvers.search.curve import Curve, coarse_first
from scm.tolerances import SAME_RISK

LOCAL = "local search"
# With one budget in view, only the dearest plans can be the answer.
NEAR_THE_BUDGET = 12


class Findings:
    """`evaluator` gives the risks that are shown. `judge` tells which interventions are idle, and may be quicker."""

    def __init__(self, problem: Problem, evaluator: Evaluator, judge: Evaluator, one_budget: bool) -> None:
        self._problem, self._evaluator, self._judge, self.one_budget = problem, evaluator, judge, one_budget
        nothing = problem.network.no_choices()
        self.curve = Curve(np.zeros(1), evaluator.risks(nothing), nothing)
        self._seen = {hash(nothing.tobytes())}
        # A target is never safer than in the best state of its suppliers.
        nodes, targets = problem.network.nodes, problem.network.targets
        self._bounds = (
            np.zeros(1),
            np.array([sum((nodes[target].values @ weights).min() for target, weights in targets.items())]),
        )

    def enter(self, found: Curve, clock: Clock) -> None:
        """Evaluate another curve's plans: its best for certain, and then ever smaller steps as time allows."""
        order = coarse_first(found.risks)
        order = order[order >= len(order) - NEAR_THE_BUDGET] if self.one_budget else order
        waiting = [row for row in found.choices[order] if hash(row.tobytes()) not in self._seen]
        self._evaluate(waiting[:1])
        done, count = 1, 16
        with clock.attempt():
            while done < len(waiting):
                before = clock.elapsed
                self._evaluate(waiting[done : done + count])
                done += count
                count *= 2 if clock.elapsed - before < clock.left / 3 else 1

    def _evaluate(self, plans: list[Choices]) -> None:
        if plans:
            lean = without_idle_items(self._judge, np.array(plans))
            self.curve.add(self._problem.costs(lean), self._evaluator.risks(lean), lean)
            self._seen.update(hash(row.tobytes()) for row in (*plans, *lean))

    def raise_bound(self, costs: Floats, risks: Floats) -> None:
        grid = np.union1d(self._bounds[0], costs)
        top = np.max([r[np.searchsorted(c, grid, side="right") - 1] for c, r in (self._bounds, (costs, risks))], axis=0)
        drops = np.concatenate([[True], np.diff(top) < 0])
        self._bounds = grid[drops], top[drops]

    def unproven(self, seconds: float) -> Frontier:
        costs, lows = self._bounds
        # Lowered by a hair, so that rounding cannot lift a bound above the truth.
        bounds = zip(self._problem.money(costs).tolist(), np.maximum(lows - SAME_RISK, 0).tolist(), strict=True)
        return Frontier(self._points(self.curve.thinned()), False, self._evaluator.exact, seconds, LOCAL, tuple(bounds))

    def proven(self, curve: Curve, algorithm: str, clock: Clock) -> Frontier:
        # Otherwise an idle intervention would cost something, and the plan without it would stand in its place.
        if (doubtful := self._problem.holds_free_item(curve.choices, curve.costs)).any():
            curve.choices[doubtful] = without_idle_items(self._evaluator, curve.choices[doubtful])
        # The searches subtract from 1, which loses a tiny risk.
        if (tiny := curve.risks < SAME_RISK).any():
            curve.risks[tiny] = self._evaluator.risks(curve.choices[tiny])
        return Frontier(self._points(curve), True, True, clock.elapsed, algorithm)

    def _points(self, curve: Curve) -> Points:
        costs, risks = self._problem.true_costs(curve.choices, curve.costs), curve.risks.tolist()
        keep: list[int] = []
        for index in np.lexsort((risks, costs)).tolist():
            if not keep or risks[index] < risks[keep[-1]] - SAME_RISK:
                keep.append(index)
        kept = tuple(risks[index] for index in keep)
        intervals = tuple(map(self._evaluator.interval, kept))
        return Points(tuple(costs[keep].tolist()), kept, intervals, curve.choices[keep], self._problem.network)
