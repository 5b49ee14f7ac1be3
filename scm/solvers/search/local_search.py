"""Improving a curve by adding, dropping and swapping single interventions."""

from collections.abc import Iterator

import numpy as np

from scm.arrays import FREE, Choices
from scm.clock import Clock, checkpoint
from scm.inference.evaluator import Evaluator
from scm.solvers.problem import Problem
from scm.solvers.search.curve import Curve, staircase

BATCH_SECONDS = 0.1
MAX_BATCH_CELLS = 2**19
MAX_CURVE_CELLS = 2**25
OFFERED_AT_ONCE = 64
# With one budget in view, only the plans nearest to it are worth the time.
NEAR_THE_BUDGET = 6


class LocalSearch:
    """Keeps its own curve, since its evaluator may be a simulation."""

    def __init__(self, problem: Problem, evaluator: Evaluator, one_budget: bool) -> None:
        self._problem, self.evaluator, self._one_budget = problem, evaluator, one_budget
        nothing = problem.network.no_choices()
        self.curve = Curve(np.zeros(1), evaluator.risks(nothing), nothing)
        self._expanded: set[int] = set()
        self._batch = 1

    def offer(self, curve: Curve, clock: Clock) -> None:
        """Take in plans from elsewhere, as many as there is time to evaluate."""
        choices = curve.choices[-2 * NEAR_THE_BUDGET :] if self._one_budget else curve.thinned().choices
        parts = 1 + len(choices) // OFFERED_AT_ONCE
        with clock.attempt():
            for part in range(parts):
                self._add(choices[part::parts])

    def run(self, clock: Clock) -> bool:
        """Search until the time is up, or no step helps. Returns whether there may be more to find."""
        with clock.attempt():
            while len(plans := self._unexpanded()):
                before = clock.elapsed
                self._expand(plans)
                self._expanded.update(hash(plan.tobytes()) for plan in plans)
                if clock.elapsed - before < BATCH_SECONDS and self._batch * self._problem.prices.size < MAX_BATCH_CELLS:
                    self._batch *= 2
            return False
        return True

    def _add(self, choices: Choices) -> None:
        costs = self._problem.costs(choices)
        fits = costs <= self._problem.cap
        self.curve.add(costs[fits], self.evaluator.risks(choices[fits]), choices[fits])
        if self.curve.choices.size > MAX_CURVE_CELLS:
            self.curve = self.curve.thinned()

    def _unexpanded(self) -> Choices:
        """The curve's own plans first; then each less one intervention, which makes swaps; then less two.

        Cheap plans go first: they have few neighbours, and a gain among them carries up the curve.
        """
        level = list(self.curve.choices[::-1][:NEAR_THE_BUDGET] if self._one_budget else self.curve.choices)
        fresh: dict[int, Choices] = {}
        for dropped in range(3):
            following: list[Choices] = []
            for row in level:
                checkpoint()
                for plan in [row] if dropped == 0 else _each_less_one(row):
                    if (key := hash(plan.tobytes())) not in self._expanded:
                        fresh[key] = plan
                        if len(fresh) == self._batch:
                            return np.array(list(fresh.values()))
                    if (len(following) + 1) * len(plan) < 64 * MAX_BATCH_CELLS:
                        following.append(plan)
            if fresh:
                break
            level = following
        return np.array(list(fresh.values()))

    def _expand(self, plans: Choices) -> None:
        prices, paid = np.hstack([self._problem.prices, np.zeros((len(plans[0]), 1))]), self._problem.paid(plans)
        changes = self.evaluator.changes(plans, self._problem.prices <= self._problem.cap)
        # The last column stands for releasing a node.
        risks = np.concatenate([changes.forced, changes.released[..., None]], axis=-1)
        totals = (paid.sum(axis=1, keepdims=True) - paid)[..., None] + prices
        moves = np.nonzero((totals <= self._problem.cap) & self.curve.improved_by(totals, risks))
        rows, nodes, states = (part[staircase(totals[moves], -risks[moves])] for part in moves)
        moved = plans[rows]
        moved[np.arange(len(rows)), nodes] = np.where(states == prices.shape[1] - 1, FREE, states)
        # The figures above only pick the moves: they may be first-order, and taking off a huge price loses small ones.
        self._add(moved)


def _each_less_one(row: Choices) -> Iterator[Choices]:
    for position in np.flatnonzero(row != FREE):
        plan = row.copy()
        plan[position] = FREE
        yield plan
