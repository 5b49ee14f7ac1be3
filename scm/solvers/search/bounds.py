"""Lower bounds, in steps from the quickest to the tightest. Each step raises the bound of the findings."""

from collections.abc import Callable

import numpy as np

from scm.arrays import FREE, Choices
from scm.clock import checkpoint
from scm.errors import TooLargeError
from scm.inference.engine import Engine, Form, Part
from scm.inference.evaluator import Evaluator
from scm.solvers.problem import Problem
from scm.solvers.search.curve import Curve
from scm.solvers.search.findings import Findings
from scm.solvers.search.merging import merge
from scm.solvers.search.relaxation import relaxed
from scm.solvers.search.splitting import Buyer, Split, lowest, steps_under
from scm.solvers.search.structure import is_monotone
from scm.solvers.search.tree_bound import TreeBound
from scm.tasks import SECOND, work_done
from scm.tolerances import NO_GAIN

# The share of shared suppliers that keep all their links, and the width of a front.
RELAXATIONS = (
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
# Prices are split for the plans that achieve these shares of the largest fall in risk.
SPLITS = (0.5, 0.25, 0.75, 0.9, 0.1, 0.62, 0.38, 0.98, 0.82, 0.18, 0.44, 0.56, 0.69, 0.31, 0.04)
SPLITS_FOR_ONE_BUDGET = (1, 0.9)
TIGHTENING_WORK = 0.1 * SECOND
LITTLE_SLACK = 0.005
# A purchase that gains more than this share of the risk makes a large step.
LARGE_STEP = 0.1


def raise_floor(problem: Problem, engine: Engine, findings: Findings) -> None:
    """Where no worse supplier helps, no plan beats having everything that is for sale in its first state."""
    if (
        engine.evaluator.exact
        and engine.form is Form.NETWORK
        and all(is_monotone(node, last_only=False) for node in problem.network.nodes)
    ):
        everything = np.where((problem.prices <= problem.cap).any(axis=1), 0, FREE).astype(np.int8)
        findings.raise_bound(np.zeros(1), engine.evaluator.risks(everything[None]))


class Relaxations:
    """For one target and no hazards: a tree's hull, and then easier chains' frontiers. Their plans get a try."""

    def __init__(self, problem: Problem, findings: Findings, suggest: Callable[[Curve], None]) -> None:
        self._problem, self._findings, self._suggest, self._left = problem, findings, suggest, list(RELAXATIONS)
        self.has_one = False

    def add_one(self) -> bool:
        if not self.has_one:
            hull = TreeBound(self._problem.network).hull(self._problem.prices_within_reach)
            self._findings.raise_bound(*steps_under(hull))
            self.has_one = True
            return True
        if not self._left:
            return False
        share, width = self._left[0]
        try:
            curve = Curve(*merge(self._problem.with_network(relaxed(self._problem.network, share)), width))
        except TooLargeError:
            self._left.clear()
        else:
            self._findings.raise_bound(curve.costs, curve.risks)
            del self._left[0]
            curve.thin()
            self._suggest(curve)
        return True


class Splits:
    """For a sum: splits of the prices along the curve, and the tightening of their parts.

    Each of `_shares` has one split, or two that cover all plans between them.
    """

    def __init__(self, problem: Problem, guide: Evaluator, findings: Findings, parts: Callable[[], list[Part]]) -> None:
        self._parts = parts
        self._problem, self._guide, self._findings = problem, guide, findings
        self._shares = SPLITS_FOR_ONE_BUDGET if findings.one_budget else SPLITS
        self._buyers: list[Buyer] = []
        self._made: dict[int, list[Split]] = {}
        self._busy = True

    @property
    def has_one(self) -> bool:
        return bool(self._made)

    def add_one(self) -> bool:
        """Make the next of the splits."""
        self._buyers = self._buyers or [Buyer(part) for part in self._parts()]
        self._busy = any(map(self._make, [number for number in range(len(self._shares)) if number not in self._made]))
        return self._busy

    def polish(self) -> bool:
        """Once all are made: take up the last slack, and make a split again if its plan has been beaten since."""
        settled = [number for number, made in self._made.items() if all(one.slack <= LITTLE_SLACK for one in made)]
        return not self._busy and self.tighten(least_slack=0) | any(map(self._make, settled))

    def _make(self, number: int) -> bool:
        """Returns False, and does nothing, if the curve's plan for this share has a split already."""
        curve = self._findings.curve
        wanted = curve.risks[0] + self._shares[number] * (curve.risks[-1] - curve.risks[0])
        step = min(int(np.searchsorted(-curve.risks, -wanted)), len(curve.risks) - 1)
        before, plan = curve.choices[[max(step - 1, 0), step]]
        if any(np.array_equal(made[-1].plan, plan) for made in self._made.values()):
            return False
        self._made[number] = self._splits_for(before, plan)
        self._raise_bound(number)
        return True

    def _splits_for(self, before: Choices, plan: Choices) -> list[Split]:
        """A hull cannot follow a large step, so the plans with and without its purchase are bounded apart."""
        prices = self._problem.prices_within_reach
        changes = self._guide.changes(plan[None], np.zeros(prices.shape, dtype=bool))
        gains = np.where((before == FREE) & (plan != FREE), changes.released[0] - changes.risk[0], 0)
        if gains[node := int(gains.argmax())] <= LARGE_STEP * changes.risk[0] + NO_GAIN:
            return [Split(self._buyers, prices, plan)]
        without, with_it, paid = prices.copy(), prices.copy(), float(prices[node].min())
        without[node], with_it[node] = np.inf, prices[node] - paid
        return [Split(self._buyers, without, before), Split(self._buyers, with_it, plan, paid)]

    def _raise_bound(self, number: int) -> None:
        self._findings.raise_bound(*lowest([split.bound() for split in self._made[number]]))

    def tighten(self, least_slack: float = LITTLE_SLACK) -> bool:
        """Work on the parts that promise most for their work. The first splits lie furthest apart, and count more."""
        until, touched = work_done() + TIGHTENING_WORK, set[int]()
        while work_done() < until:
            splits = [(number, split) for number, made in self._made.items() for split in made]
            splits = [(number, split) for number, split in splits if split.slack > least_slack]
            efforts = np.array([buyer.effort for buyer in self._buyers])
            promise = np.array([split.promise(efforts) / (1 + number) for number, split in splits])
            if not promise.any():
                break
            place, part, form = map(int, np.unravel_index(promise.argmax(), promise.shape))
            number, split = splits[place]
            checkpoint(20 * len(splits) + len(efforts) / 2, 5 * promise.size)
            split.tighten(part, form)
            touched.add(number)
        for number in sorted(touched):
            self._raise_bound(number)
        return bool(touched)
