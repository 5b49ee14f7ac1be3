"""A lower bound on a sum: split each price among the parts, let each part buy alone, and add up their curves.

Any plan is a plan for every part, at prices that add up to its own. So whatever the split, the parts together can do
at least as well with the same money. The bound is tight where they agree on what to buy, which they tend to if each
pays in proportion to what it gains.
"""

import math

import numpy as np

from scm.arrays import Choices, Floats
from scm.clock import checkpoint
from scm.errors import TooLargeError
from scm.inference.engine import Part
from scm.inference.independent import IndependentEvaluator
from scm.solvers.problem import Problem
from scm.solvers.search.curve import staircase
from scm.solvers.search.dominance import hull
from scm.solvers.search.merging import merge
from scm.solvers.search.relaxation import relaxed
from scm.solvers.search.tree_bound import Hull, TreeBound, added
from scm.tasks import OutOfWorkError, allowance, work_done
from scm.tolerances import NO_GAIN

WIDTH = 200
# The gains with no plan count this much beside those under the plan, or what the plan cuts off would come free.
BLEND = 0.3
STEPS = 1500
# The forms in which a part can be merged: the share of its shared suppliers that keep all their links, and roughly
# how much of the cheap bound's slack that takes up.
SHARES, WORTH = (0, 0.25, 0.5, 1), np.array([0.1, 0.45, 0.7, 1])
WORK_A_NODE = 300
# An attempt may take this many times the work that was expected of it.
PATIENCE = 4


class Buyer:
    """One part, buying on its own. `effort` is the work that merging it is expected to take, in each form."""

    def __init__(self, part: Part) -> None:
        self.members, self.network = part.members, part.network
        self.tree, self._guide = TreeBound(part.network), IndependentEvaluator(part.network)
        self._unaided = self._gains(part.network.no_choices()[0])[1]
        self.effort = np.full(len(SHARES), float(WORK_A_NODE * len(part.members)))
        checkpoint(300 + 10 * len(part.members))

    def _gains(self, plan: Choices) -> tuple[float, Floats]:
        changes = self._guide.changes(plan[None])
        return float(changes.risk[0]), np.maximum(changes.released[0, :, None] - changes.forced[0], 0)

    def claims(self, plan: Choices) -> tuple[float, Floats]:
        """The part's risk, and what each purchase gains it. No gain is zero, so that every price can be split."""
        risk, gains = self._gains(plan[self.members])
        return risk, gains + BLEND * self._unaided + NO_GAIN

    def merged(self, form: int, prices: Floats) -> Hull | None:
        """The part's hull in this form, or None if that takes far more work than was expected."""
        before, allowed = work_done(), PATIENCE * self.effort[form]
        try:
            with allowance(allowed):
                costs, risks, _ = merge(Problem.priced(relaxed(self.network, SHARES[form]), prices), WIDTH, hull=True)
        except (OutOfWorkError, TooLargeError) as error:
            # A form that keeps more links is no easier.
            self.effort[form:] = np.maximum(
                self.effort[form:], allowed if isinstance(error, OutOfWorkError) else math.inf
            )
            return None
        self.effort[form] = work_done() - before
        corners = hull(costs, -risks)
        return list(zip(costs[corners].tolist(), risks[corners].tolist(), strict=True))


class Split:
    """Prices that are split for one good plan, and each part's hull at those prices. Every hull starts as a cheap one.

    It bounds the plans that pay `paid` on top of `prices`.
    """

    def __init__(self, buyers: list[Buyer], prices: Floats, plan: Choices, paid: float = 0) -> None:
        self.plan, self._buyers, self._paid = plan, buyers, paid
        risks, claims = zip(*(buyer.claims(plan) for buyer in buyers), strict=True)
        places = [(buyer.members, slice(claim.shape[1])) for buyer, claim in zip(buyers, claims, strict=True)]
        whole = np.zeros(prices.shape)
        for place, claim in zip(places, claims, strict=True):
            whole[place] += claim
        self._prices = [prices[place] * (claim / whole[place]) for place, claim in zip(places, claims, strict=True)]
        self._hulls = [buyer.tree.hull(own) for buyer, own in zip(buyers, self._prices, strict=True)]
        missed = [risk - buyer.tree.risk(plan[buyer.members]) for buyer, risk in zip(buyers, risks, strict=True)]
        # The share of the risk that each part's tree misses. One that misses none here may do so at other budgets.
        self._slack = (np.maximum(missed, 0) + 0.001 * np.array(risks)) / (sum(risks) + NO_GAIN)
        self._reached = np.zeros(len(buyers))

    @property
    def slack(self) -> float:
        """Roughly the share of the risk that tightening can still add to the bound."""
        return float(self._slack @ (1 - self._reached))

    def promise(self, efforts: Floats) -> Floats:
        """By part and form: how much merging would raise the bound, for each unit of work."""
        return np.asarray(self._slack[:, None] * np.maximum(WORTH - self._reached[:, None], 0) / efforts)

    def tighten(self, part: int, form: int) -> None:
        if found := self._buyers[part].merged(form, self._prices[part]):
            self._hulls[part], self._reached[part] = found, WORTH[form]

    def bound(self) -> tuple[Floats, Floats]:
        """Costs and risks that no plan gets below, and that come closest near the plan."""
        costs, risks = steps_under(added(self._hulls))
        return costs + self._paid, risks


def lowest(bounds: list[tuple[Floats, Floats]]) -> tuple[Floats, Floats]:
    """A bound on all plans, from bounds that each hold for some."""
    costs, risks = (np.concatenate(column) for column in zip(*bounds, strict=True))
    keep = staircase(costs, -risks)
    return costs[keep], risks[keep]


def steps_under(corners: Hull) -> tuple[Floats, Floats]:
    """A staircase that nowhere lies above the line through these corners, with steps of equal relative height."""
    costs, risks = np.array(corners).T
    levels = np.geomspace(risks[0] + NO_GAIN, max(risks[-1], risks[0] / 1000) + NO_GAIN, STEPS)
    edges = np.union1d(0, np.interp(-levels, -risks, costs))
    return edges, np.interp(np.append(edges[1:], math.inf), costs, risks)
