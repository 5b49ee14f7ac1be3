"""Improving a curve by adding, dropping and swapping single interventions."""

import time

import numpy as np

from scm.arrays import FREE, Choices
from scm.inference.evaluator import Evaluator
from scm.solvers.clock import Clock
from scm.solvers.problem import Problem
from scm.solvers.search.curve import Curve, staircase

BATCH_SECONDS = 0.1
MAX_BATCH_CELLS = 2**19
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

    def offer(self, choices: Choices) -> None:
        costs = self._problem.costs(choices)
        fits = costs <= self._problem.cap
        self.curve.add(costs[fits], self.evaluator.risks(choices[fits]), choices[fits])

    def run(self, clock: Clock) -> bool:
        """Search until the time is up, or no step helps. Returns whether there may be more to find."""
        while clock.left > 0:
            if not len(plans := self._unexpanded()):
                return False
            start = time.perf_counter()
            self._expand(plans)
            if (
                time.perf_counter() - start < BATCH_SECONDS
                and self._batch * self._problem.prices.size < MAX_BATCH_CELLS
            ):
                self._batch *= 2
        return True

    def _unexpanded(self) -> Choices:
        """The curve's own plans first; then each less one intervention, which makes swaps; then less two.

        Cheap plans go first: they have few neighbours, and a gain among them carries up the curve.
        """
        level = list(self.curve.choices[::-1][:NEAR_THE_BUDGET] if self._one_budget else self.curve.choices)
        fresh: list[Choices] = []
        for dropped in range(3):
            following: list[Choices] = []
            for row in level:
                for plan in [row] if dropped == 0 else _each_less_one(row):
                    if (key := hash(plan.tobytes())) not in self._expanded:
                        self._expanded.add(key)
                        fresh.append(plan)
                        if len(fresh) == self._batch:
                            return np.array(fresh)
                    if (len(following) + 1) * len(plan) < 64 * MAX_BATCH_CELLS:
                        following.append(plan)
            if fresh:
                break
            level = following
        return np.array(fresh)

    def _expand(self, plans: Choices) -> None:
        prices = np.hstack([self._problem.prices, np.zeros((len(self._problem.prices), 1))])
        costs = self._problem.costs(plans)
        changes = self.evaluator.changes(plans, self._problem.prices <= self._problem.cap)
        # The last column stands for releasing a node.
        risks = np.concatenate([changes.forced, changes.released[..., None]], axis=-1)
        totals = (costs[:, None] - prices[np.arange(len(prices)), plans])[..., None] + prices
        moves = np.nonzero((totals <= self._problem.cap) & self.curve.improved_by(totals, risks))
        rows, nodes, states = (part[staircase(totals[moves], -risks[moves])] for part in moves)
        moved = plans[rows]
        moved[np.arange(len(rows)), nodes] = np.where(states == prices.shape[1] - 1, FREE, states)
        self.curve.add(totals[rows, nodes, states], risks[rows, nodes, states], moved)


def _each_less_one(row: Choices) -> list[Choices]:
    positions = np.flatnonzero(row != FREE)
    plans = np.repeat(row[None], len(positions), axis=0)
    plans[np.arange(len(positions)), positions] = FREE
    return list(plans)
