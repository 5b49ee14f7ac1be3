"""What a search can show at any moment: evaluated plans and a lower bound. Both only ever get better."""

import numpy as np

from scm.arrays import Choices, Floats
from scm.clock import checkpoint
from scm.inference.evaluator import Evaluator
from scm.solvers.minimal import without_idle_items
from scm.solvers.problem import Problem
from scm.solvers.results import Frontier, Points
from scm.solvers.search.curve import Curve
from scm.solvers.search.shortlist import Shortlist
from scm.tasks import SECOND, work_done
from scm.tolerances import SAME_RISK

LOCAL = "local search"
LEAST_BATCH_WORK, MOST_BATCH_WORK = 0.1 * SECOND, 0.3 * SECOND
MOST_IN_A_BATCH, MOST_GROWTH = 1024, 16
# What a plan must gain, as a share of the risk, to join a curve that has reached its usual size.
MARGIN = 0.002


class Findings:
    """`evaluator` gives the risks that are shown. `judge` tells which interventions are idle, and may be quicker."""

    def __init__(self, problem: Problem, evaluator: Evaluator, judge: Evaluator, one_budget: bool) -> None:
        self._problem, self._evaluator, self._judge, self.one_budget = problem, evaluator, judge, one_budget
        nothing = problem.network.no_choices()
        self.curve = Curve(np.zeros(1), evaluator.risks(nothing), nothing)
        self._seen = {hash(nothing.tobytes())}
        self._waiting: list[Shortlist] = []
        self._batch, self._work_for_one = 1, 0.0
        # A target is never safer than in the best state of its suppliers.
        nodes, targets = problem.network.nodes, problem.network.targets
        self._bounds = (
            np.zeros(1),
            np.array([sum((nodes[target].values @ weights).min() for target, weights in targets.items())]),
        )

    def watch(self, source: Curve) -> None:
        """Let the plans of this curve, and those that it gains later, wait for their evaluation."""
        self._waiting.append(Shortlist(source, self.one_budget))

    def evaluate_some(self) -> bool:
        """Evaluate the most useful waiting plans of each source. Returns whether there were any."""
        # Dropping plans from a long curve would make it worse, so it gets harder to join as it grows.
        fullness = self.curve.fullness
        margin = MARGIN * fullness**4 if fullness > 0.5 else 0
        checkpoint(10, self.curve.choices.size / 2)
        plans = [row for source in list(self._waiting) for row in source.take(self._batch, margin)]
        if fresh := {key: row for row in plans if (key := hash(row.tobytes())) not in self._seen}:
            self._evaluate(np.array(list(fresh.values())))
        return bool(plans)

    def _evaluate(self, plans: Choices) -> None:
        before = work_done()
        lean = without_idle_items(self._judge, plans)
        self.curve.add(self._problem.costs(lean), self._evaluator.risks(lean), lean)
        self._seen.update(hash(row.tobytes()) for row in (*plans, *lean))
        work = work_done() - before
        self._work_for_one = self._work_for_one or work
        if len(plans) * 2 > self._batch:
            # Where a call costs much more than a plan, large batches are nearly free.
            room = np.clip(4 * self._work_for_one, LEAST_BATCH_WORK, MOST_BATCH_WORK)
            for_the_plans = max(work - self._work_for_one, work / 2, 1)
            self._batch = min(int(self._batch * np.clip(room / for_the_plans, 1, MOST_GROWTH)), MOST_IN_A_BATCH)

    def raise_bound(self, costs: Floats, risks: Floats) -> None:
        """No plan that costs less than one of `costs` gets below the risk that stands beside the one before."""
        grid = np.union1d(self._bounds[0], costs)
        top = np.max([r[np.searchsorted(c, grid, side="right") - 1] for c, r in (self._bounds, (costs, risks))], axis=0)
        drops = np.concatenate([[True], np.diff(top) < 0])
        self._bounds = grid[drops], top[drops]
        checkpoint(30, 50 * len(grid))

    def unproven(self, seconds: float) -> Frontier:
        costs, lows = self._bounds
        # Lowered by a hair, so that rounding cannot lift a bound above the truth.
        bounds = zip(self._problem.money(costs).tolist(), np.maximum(lows - SAME_RISK / 2, 0).tolist(), strict=True)
        least_price = float(self._problem.money(self._problem.prices.min(keepdims=True)[0])[0])
        points, exact = self._points(self.curve), self._evaluator.exact
        return Frontier(points, False, exact, seconds, LOCAL, tuple(bounds), no_choice_below=least_price)

    def proven(self, curve: Curve, algorithm: str, seconds: float) -> Frontier:
        # Otherwise an idle intervention would cost something, and the plan without it would stand in its place.
        if (doubtful := self._problem.holds_free_item(curve.choices, curve.costs)).any():
            curve.choices[doubtful] = without_idle_items(self._evaluator, curve.choices[doubtful])
        # The searches subtract from 1, which loses a tiny risk.
        if (tiny := curve.risks < SAME_RISK).any():
            curve.risks[tiny] = self._evaluator.risks(curve.choices[tiny])
        return Frontier(self._points(curve), True, True, seconds, algorithm)

    def _points(self, curve: Curve) -> Points:
        costs, risks = self._problem.true_costs(curve.choices, curve.costs), curve.risks.tolist()
        keep: list[int] = []
        for index in np.lexsort((risks, costs)).tolist():
            if not keep or risks[index] < risks[keep[-1]] - SAME_RISK:
                keep.append(index)
        kept = tuple(risks[index] for index in keep)
        intervals = tuple(map(self._evaluator.interval, kept))
        return Points(tuple(costs[keep].tolist()), kept, intervals, curve.choices[keep], self._problem.network)
