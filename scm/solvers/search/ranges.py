"""The frontier of a sum of tables, proven one range of budgets at a time. docs/search.md has the argument."""

import math
from collections import deque
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from scm.arrays import Choices, Floats, Indices
from scm.clock import checkpoint
from scm.errors import TooLargeError
from scm.inference.stops.tables import Table
from scm.solvers.problem import Problem
from scm.solvers.search.buckets import Layout, Outlook, Step
from scm.solvers.search.curve import Curve
from scm.tolerances import SAME_RISK

# How many partial plans are kept at a step: at first, the factor for each new try, and at most.
FIRST_WIDTH, WIDER, MOST_WIDTH, MOST_CELLS = 256, 4, 2**18, 2**25
BOUND_STEPS = 24
# A plan must beat the curve by this much to be looked for.
LEAST_GAIN = SAME_RISK / 10


class Corner(NamedTuple):
    """A plan that is best at some rate of exchange, as far as the outlook can tell."""

    cost: float
    risk: float


class Range(NamedTuple):
    """The budgets from one corner up to the next."""

    low: Corner
    high: Corner
    width: int


class Partial(NamedTuple):
    """Plans that are decided up to some step. `risks` counts the finished tables, and `scores` is the outlook."""

    picks: Choices
    costs: Floats
    risks: Floats
    scores: Floats

    def only(self, kept: Indices) -> "Partial":
        return Partial(self.picks[:, kept], self.costs[kept], self.risks[kept], self.scores[kept])


class RangeSearch:
    """Adds its plans to `curve`, and hands each bound to `raise_bound`. With `one_budget`, only the cap is proven."""

    def __init__(
        self,
        problem: Problem,
        tables: Sequence[Table],
        curve: Curve,
        raise_bound: Callable[[Floats, Floats], None],
        one_budget: bool,
    ) -> None:
        self._cap, self._curve, self._raise_bound, self._one_budget = problem.cap, curve, raise_bound, one_budget
        self._layout = Layout(problem, tables)
        self._most_width = min(MOST_WIDTH, MOST_CELLS // (1 + len(self._layout.steps)))

    def run(self) -> Curve:
        """Raises TooLargeError if some range could not be proven."""
        # The last range reaches just past the budget and the dearest plan.
        beyond = 1 + 1.001 * max(self._cap, sum(float(step.prices.max()) for step in self._layout.steps))
        floor = self._layout.outlook(0).least
        self._raise_bound(np.zeros(1), np.array([floor]))
        waiting = deque([Range(Corner(0, float(self._curve.risks[0])), Corner(beyond, floor), FIRST_WIDTH)])
        is_complete = True
        while waiting:
            budgets = waiting.popleft()
            if budgets.width > self._most_width:
                is_complete = False
            else:
                waiting += filter(self._is_wanted, self._left_after_trying(budgets))
        if not is_complete:
            raise TooLargeError
        return self._curve

    def _is_wanted(self, budgets: Range) -> bool:
        return budgets.low.cost <= self._cap and (not self._one_budget or self._cap < budgets.high.cost)

    def _left_after_trying(self, budgets: Range) -> list[Range]:
        low, high, width = budgets
        outlook = self._layout.outlook(max(0.0, (low.risk - high.risk) / (high.cost - low.cost)))
        end = min(high.cost, self._cap)
        start = end if self._one_budget and self._cap < high.cost else low.cost
        corner = self._corner(outlook)
        least_dropped = self._decide(outlook, self._worth_finding(outlook.rate, start, end), end, width)
        self._note_bound(outlook.rate, least_dropped, start, end)
        if least_dropped >= self._worth_finding(outlook.rate, start, end):
            return []
        if low.cost < corner.cost < high.cost:
            return [Range(low, corner, width), Range(corner, high, width)]
        return [Range(low, high, width * WIDER)]

    def _corner(self, outlook: Outlook) -> Corner:
        picks, cost = np.zeros(len(self._layout.steps), dtype=int), 0.0
        for number, (step, factors) in enumerate(zip(self._layout.steps, outlook.excess, strict=True)):
            excess = sum(one.values[tuple(picks[list(one.steps[:-1])])] for one in factors)
            picks[number] = np.argmin(excess)
            cost += float(step.prices[picks[number]])
        checkpoint(10 * len(picks))
        return Corner(cost, outlook.least - outlook.rate * cost)

    def _worth_finding(self, rate: float, start: float, end: float) -> float:
        """A plan that beats the curve at a budget from `start` to `end` has a lower score than this."""
        costs = self._curve.costs
        edges = np.array([start, *costs[(start < costs) & (costs <= end)], end])
        return float((self._curve.risk_at(edges[:-1]) + rate * edges[1:]).max()) - LEAST_GAIN

    def _note_bound(self, rate: float, least_dropped: float, start: float, end: float) -> None:
        """What was not dropped is no better than the curve. A bound for a budget holds for all smaller ones too."""
        costs = self._curve.costs
        edges = np.union1d(np.linspace(start, end, BOUND_STEPS), costs[(start < costs) & (costs <= end)])
        risks = np.minimum(self._curve.risk_at(edges), least_dropped - rate * np.append(edges[1:], end))
        if end < self._cap:
            risks[-1] = 0
        self._raise_bound(np.append(0, edges[1:]), np.maximum(risks, 0))

    def _decide(self, outlook: Outlook, worth: float, most_cost: float, width: int) -> float:
        """Decide the options one by one. Returns the least score among the plans for which there was no room."""
        layout, least_dropped = self._layout, math.inf
        plans = Partial(np.zeros((0, 1), np.int8), np.zeros(1), np.array([layout.constant]), np.array([outlook.least]))
        for number, step in enumerate(layout.steps):
            plans = _with_each_state(plans, step)
            for factor in outlook.excess[number]:
                plans.scores[:] += factor.at(plans.picks)
            plans = plans.only(np.flatnonzero((plans.costs <= most_cost) & (plans.scores < worth)))
            if not len(plans.costs):
                return least_dropped
            self._complete_tables(plans, step)
            plans = plans.only(self._unbeaten(plans, step))
            if len(plans.costs) > width:
                ranked = np.argpartition(plans.scores, width)
                least_dropped = min(least_dropped, float(plans.scores[ranked[width]]))
                plans = plans.only(ranked[:width])
            checkpoint(120 + 5 * len(step.context), len(step.states) * len(plans.costs) * (200 + number))
        found = Curve(plans.costs, plans.risks, plans.picks.T)
        self._curve.add(found.costs, found.risks, layout.choices(found.choices.T))
        return least_dropped

    def _complete_tables(self, plans: Partial, step: Step) -> None:
        for factor in step.factors:
            plans.risks[:] += factor.at(plans.picks)
        for table, floor in step.oversized:
            values = table.values(self._layout.choices(plans.picks)[:, table.columns])
            plans.risks[:] += values
            plans.scores[:] += values - floor.at(plans.picks)

    def _unbeaten(self, plans: Partial, step: Step) -> Indices:
        """Plans with the same context have the same future, so only those on its front of cost and risk can matter."""
        sizes = [len(self._layout.steps[earlier].states) for earlier in step.context]
        count = len(plans.costs)
        if math.prod(sizes) >= 2**62:
            return np.arange(count)
        contexts = np.zeros(count, dtype=np.int64)
        for earlier, size in zip(step.context, sizes, strict=True):
            contexts = contexts * size + plans.picks[earlier]
        order = np.lexsort((plans.risks, plans.costs, contexts))
        groups = np.cumsum(np.diff(contexts[order], prepend=-1) != 0)
        # Each group's ranks lie below those of all groups before it, so one running minimum serves them all.
        ranks = np.unique(plans.risks, return_inverse=True)[1][order] - groups * count
        return np.asarray(order[np.append(True, ranks[1:] < np.minimum.accumulate(ranks)[:-1])])


def _with_each_state(plans: Partial, step: Step) -> Partial:
    count, states = len(plans.costs), len(step.states)
    picks = np.vstack([np.tile(plans.picks, states), np.repeat(np.arange(states, dtype=np.int8), count)])
    costs = np.add.outer(step.prices, plans.costs).ravel()
    return Partial(picks, costs, np.tile(plans.risks, states), np.tile(plans.scores, states))
