"""A lower bound on a sum: split each price among the parts, let each part buy alone, and add up their curves.

Any plan is a plan for every part, at prices that add up to its own. So whatever the split, the parts together can do
at least as well with the same money. The bound is tight where they agree on what to buy, which they tend to if each
pays in proportion to what it gains.
"""

import math
from functools import cached_property

import numpy as np

from scm.arrays import Choices, Floats
from scm.clock import Clock, OutOfTimeError, checkpoint
from scm.errors import TooLargeError
from scm.inference.independent import IndependentEvaluator
from scm.solvers.problem import Problem
from scm.solvers.search.dominance import hull
from scm.solvers.search.merging import merge
from scm.solvers.search.parts import Part, parts_of
from scm.solvers.search.relaxation import relaxed
from scm.tolerances import NO_GAIN

WIDTH = 200
# The gains with no plan count this much beside those under the plan, or what the plan cuts off would come free.
BLEND = 0.3
# A part that takes longer than this, for each of its nodes, loses some of its shared links.
SECONDS_A_NODE, LEAST_SECONDS = 0.001, 0.1
STEPS = 1500


class Splitter:
    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._prices = np.where(problem.prices <= problem.cap, problem.prices, np.inf)
        self._split: list[Floats] = []
        self._hulls: list[tuple[Floats, Floats]] = []

    @cached_property
    def _buyers(self) -> list["_Buyer"]:
        return [_Buyer(part) for part in parts_of(self._problem.network)]

    def bound(self, plan: Choices) -> tuple[Floats, Floats]:
        """Costs and risks that no plan gets below, and that come closest near this good plan.

        A split that ran out of time is finished first, and stands in for this one.
        """
        if not self._split:
            self._split, self._hulls = self._prices_for(plan), []
        while len(hulls := self._hulls) < len(self._split):
            hulls.append(self._buyers[len(hulls)].hull(self._split[len(hulls)]))
        self._split = []
        # Convex curves add up by taking their edges from the steepest on.
        spent, gained = (np.concatenate([np.diff(corners[axis]) for corners in hulls]) for axis in (0, 1))
        order = np.argsort(np.log(spent) - np.log(-gained))
        start = sum(risks[0] for _, risks in hulls)
        return _steps_under(
            np.append(0, spent[order].cumsum()), np.maximum(start + np.append(0, gained[order].cumsum()), 0)
        )

    def _prices_for(self, plan: Choices) -> list[Floats]:
        claims = [buyer.claims(plan) for buyer in self._buyers]
        places = [(buyer.members, slice(claim.shape[1])) for buyer, claim in zip(self._buyers, claims, strict=True)]
        whole = np.zeros(self._prices.shape)
        for place, claim in zip(places, claims, strict=True):
            whole[place] += claim
        return [self._prices[place] * (claim / whole[place]) for place, claim in zip(places, claims, strict=True)]


class _Buyer:
    """One part, buying on its own."""

    def __init__(self, part: Part) -> None:
        self.members, self._network = part.members, part.network
        self._guide = IndependentEvaluator(part.network)
        self._unaided = self._gains(part.network.no_choices()[0])
        self._share, self._easier = 1.0, part.network

    def _gains(self, plan: Choices) -> Floats:
        changes = self._guide.changes(plan[None])
        return np.asarray(np.maximum(changes.released[0, :, None] - changes.forced[0], 0))

    def claims(self, plan: Choices) -> Floats:
        """By node and state: what each purchase gains this part. None is zero, so that every price can be split."""
        return self._gains(plan[self.members]) + BLEND * self._unaided + NO_GAIN

    def hull(self, prices: Floats) -> tuple[Floats, Floats]:
        """The corners of a convex curve that no plan of this part gets below."""
        while True:
            seconds = LEAST_SECONDS + SECONDS_A_NODE * len(prices) if self._share else math.inf
            try:
                with Clock(seconds).enforced():
                    costs, risks, _ = merge(Problem.priced(self._easier, prices), WIDTH, hull=True)
            except (TooLargeError, OutOfTimeError):
                if not self._share:
                    raise
                checkpoint()
                self._share = self._share / 2 if self._share > 0.3 else 0
                self._easier = relaxed(self._network, self._share)
            else:
                corners = hull(costs, -risks)
                return costs[corners], risks[corners]


def _steps_under(costs: Floats, risks: Floats) -> tuple[Floats, Floats]:
    """A staircase that nowhere lies above the line through these corners, with steps of equal relative height."""
    levels = np.geomspace(risks[0] + NO_GAIN, max(risks[-1], risks[0] / 1000) + NO_GAIN, STEPS)
    edges = np.union1d(0, np.interp(-levels, -risks, costs))
    return edges, np.interp(np.append(edges[1:], math.inf), costs, risks)
