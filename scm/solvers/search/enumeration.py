"""Trying every plan, the cheapest first. It proves the lowest budgets of any chain, and all those of a small one."""

import math

import numpy as np

from scm.arrays import FREE, Choices, Floats, Indices
from scm.clock import checkpoint
from scm.errors import TooLargeError
from scm.inference.evaluator import Evaluator
from scm.solvers.problem import Problem
from scm.solvers.search.curve import Curve

FIRST_PLANS, MOST_PLANS, MOST_CELLS = 64, 2**21, 2**26
BATCH_PLANS, BATCH_CELLS = 512, 2**21


def plan_count(problem: Problem) -> float:
    """How many plans there are at most."""
    return math.prod(1.0 + len(offers) for offers in problem.offers)


class Enumeration:
    """`curve` is the frontier for every budget below `reached`."""

    def __init__(self, problem: Problem, evaluator: Evaluator, start: Curve) -> None:
        self._problem, self._evaluator, self.curve = problem, evaluator, start
        cheapest = problem.prices.min(axis=1)
        self._nodes: Indices = np.argsort(cheapest, kind="stable")[: np.count_nonzero(cheapest <= problem.cap)]
        self.reached = float(cheapest[self._nodes[0]]) if len(self._nodes) else math.inf
        self._listed = 0
        self._costs, self._states, self._beyond = np.empty(0), np.empty((0, 0), dtype=np.int8), self.reached

    def run(self) -> Curve:
        """The frontier. Raises TooLargeError when no more plans can be listed."""
        while math.isfinite(self.reached):
            self._try_some()
        return self.curve

    def _try_some(self) -> None:
        if not len(self._costs):
            count = max(FIRST_PLANS, 4 * self._listed)
            if count > MOST_PLANS or count * len(self._nodes) > MOST_CELLS:
                raise TooLargeError
            costs, states, self._beyond = self._cheapest(count)
            untried = costs >= self.reached
            self._costs, self._states, self._listed = costs[untried], states[untried], count
        size = max(1, min(BATCH_PLANS, BATCH_CELLS // len(self._problem.prices)))
        choices = self._problem.network.no_choices(len(self._costs[:size]))
        choices[:, self._nodes[: self._states.shape[1]]] = self._states[:size]
        self.curve.add(self._costs[:size], self._evaluator.risks(choices), choices)
        self._costs, self._states = self._costs[size:], self._states[size:]
        self.reached = float(self._costs[0]) if len(self._costs) else self._beyond

    def bound(self) -> tuple[Floats, Floats]:
        """The curve as far as it is the frontier, and nothing from there on."""
        known = self.curve.costs < self.reached
        beyond = [self.reached] if math.isfinite(self.reached) else []
        return np.append(self.curve.costs[known], beyond), np.append(self.curve.risks[known], [0.0] * len(beyond))

    def _cheapest(self, count: int) -> tuple[Floats, Choices, float]:
        """Up to `count` plans by rising cost, as states of the first of `_nodes`; and what any other costs at least."""
        costs, states, beyond = np.zeros(1), np.empty((1, 0), dtype=np.int8), math.inf
        for node in self._nodes.tolist():
            options, prices = map(np.array, zip((FREE, 0.0), *self._problem.offers[node], strict=True))
            if prices[1:].min() >= beyond:
                break
            totals = np.add.outer(prices, costs).ravel()
            order = np.flatnonzero((totals <= self._problem.cap) & (totals < beyond))
            order = order[np.argsort(totals[order], kind="stable")]
            if len(order) > count:
                beyond = float(totals[order[count]])
                order = order[totals[order] < beyond]
            picked, earlier = np.divmod(order, len(costs))
            costs, states = totals[order], np.column_stack([states[earlier], options[picked].astype(np.int8)])
            checkpoint(30, 20 * totals.size + states.size / 2)
        return costs, states, beyond
