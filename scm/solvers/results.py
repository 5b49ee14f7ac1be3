"""What the methods return."""

import bisect
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, overload

import numpy as np

from scm.arrays import FREE, Choices
from scm.inference.evaluator import Interval
from scm.inference.network import Network
from scm.inference.targets import TargetOutcome
from scm.model import Plan
from scm.model.budget import checked_budget, over_budget, spendable, total
from scm.model.objective import Objective
from scm.tolerances import SAME_RISK


@dataclass(frozen=True)
class Point:
    """A plan, its cost and its risk. An estimated risk has a 95% `interval`. `loss` is None without losses.

    `proven` means that no plan that costs as much or less has a lower risk.
    """

    cost: float
    risk: float
    plan: Plan
    interval: Interval | None = None
    loss: float | None = None
    proven: bool = False
    days_short: float | None = None

    @property
    def figures(self) -> dict[str, Any]:
        """The fields that a `Solution` has too."""
        return {name: value for name, value in vars(self).items() if name != "proven"}


@dataclass(frozen=True)
class BestValue:
    """The point of a frontier at which the loss avoided, against no action, most exceeds the cost."""

    cost: float
    loss: float
    net_benefit: float


@dataclass(frozen=True, eq=False)
class Points(Sequence[Point]):
    """Points by rising cost. Plans are spelled out on demand, since a large chain has thousands of long ones."""

    costs: tuple[float, ...]
    risks: tuple[float, ...]
    intervals: tuple[Interval | None, ...]
    _choices: Choices = field(repr=False)
    _network: Network = field(repr=False)
    _pinned: Plan = field(default_factory=Plan)
    objective: Objective | None = None
    proven: tuple[bool, ...] = ()

    def __len__(self) -> int:
        return len(self.costs)

    def __iter__(self) -> Iterator[Point]:
        return (self[index] for index in range(len(self)))

    @overload
    def __getitem__(self, index: int) -> Point: ...
    @overload
    def __getitem__(self, index: slice) -> list[Point]: ...
    def __getitem__(self, index: int | slice) -> Point | list[Point]:
        if isinstance(index, slice):
            return [self[position] for position in range(len(self))[index]]
        plan = self._network.decode(self._choices[index])
        plan = self._pinned | plan if self._pinned else plan
        risk, objective = self.risks[index], self.objective
        loss, days = (objective.loss(risk), objective.days_short(risk)) if objective else (None, None)
        return Point(self.costs[index], risk, plan, self.intervals[index], loss, self.proven[index], days)

    @property
    def nbytes(self) -> int:
        return self._choices.nbytes + 100 * len(self)

    def with_pinned(self, pinned: Plan, cost: float) -> "Points":
        return replace(self, costs=tuple(total(cost, other) for other in self.costs), _pinned=pinned)

    def funded_spans(self) -> dict[str, list[tuple[int, int]]]:
        """For everyone who is ever funded: each run of points whose plans they are in, as its start and its end."""
        spans = {name: [(0, len(self))] for name in self._pinned}
        nodes, flips = np.nonzero(np.diff(self._choices.T != FREE, prepend=False, append=False))
        for node, start, end in zip(nodes[::2].tolist(), flips[::2].tolist(), flips[1::2].tolist(), strict=True):
            spans.setdefault(self._network.nodes[node].name, []).append((start, end))
        return spans


@dataclass(frozen=True, eq=False)
class Frontier:
    """Every cost at which the least risk found drops, each with its plan.

    `optimal` means proven at every budget. Otherwise `bounds` holds (cost, risk) steps that no plan can get below,
    and single budgets may still be proven. Below `no_choice_below`, nothing more can be bought.
    """

    points: Points
    optimal: bool
    exact: bool
    seconds: float
    algorithm: str
    bounds: tuple[tuple[float, float], ...] = ()
    best_value: BestValue | None = None
    no_choice_below: float = 0.0

    def __post_init__(self) -> None:
        proven = (self.optimal or self.proven_at(cost) for cost in self.points.costs)
        object.__setattr__(self, "points", replace(self.points, proven=tuple(proven)))

    def proves(self, budget: float, risk: float) -> bool:
        """Whether a plan within the budget that has this risk is proven to be the best there."""
        if self.optimal or spendable(budget) < self.no_choice_below:
            return risk <= self.points.risks[self.index_at(budget)] + SAME_RISK
        return self.exact and risk <= self._floor_at(budget) + SAME_RISK

    def proven_at(self, budget: float) -> bool:
        """Whether the plan that `at` gives is proven to be the best within this budget."""
        return self.proves(budget, self.points.risks[self.index_at(budget)])

    def valued(self, objective: Objective, risk_with_no_action: float) -> "Frontier":
        """This frontier with its losses and days. Of points with one net benefit, the cheapest is the best value."""
        costs, risks = self.points.costs, self.points.risks
        net = (risk_with_no_action - np.array(risks)) * objective.benefit(1) - costs
        rounding = objective.benefit(SAME_RISK)
        index = int(np.argmax(net >= net.max() - rounding))
        benefit = float(net[index]) if abs(net[index]) > rounding else 0.0
        best = BestValue(costs[index], objective.loss(risks[index]) or 0.0, benefit)
        return replace(
            self,
            points=replace(self.points, objective=objective),
            best_value=best if objective.has_net_benefit else None,
        )

    def index_at(self, budget: float) -> int:
        index = bisect.bisect_right(self.points.costs, spendable(checked_budget(budget))) - 1
        if index < 0:
            raise over_budget(self.points.costs[0], budget)
        return index

    def at(self, budget: float) -> Point:
        """The best plan found within a budget."""
        return self.points[self.index_at(budget)]

    def bound_at(self, budget: float) -> float:
        """A risk that no plan within the budget gets below."""
        found = self.points.risks[self.index_at(budget)]
        if self.proven_at(budget):
            return found
        # An estimate can dip under the bound by chance. A lower figure is still a bound.
        return min(found, self._floor_at(budget))

    def _floor_at(self, budget: float) -> float:
        steps_reached = bisect.bisect_right(self.bounds, (spendable(budget), 2.0))
        return self.bounds[steps_reached - 1][1] if self.bounds else 0.0

    def cheapest_for(self, risk: float) -> Point | None:
        """The cheapest plan found with at most this risk."""
        index = bisect.bisect_left(self.points.risks, -risk - SAME_RISK, key=lambda value: -value)
        return self.points[index] if index < len(self.points) else None


@dataclass(frozen=True)
class Solution:
    """A method's plan for one budget.

    `risk` is the plan's true risk, and `objective` the figure that the method minimised. `optimal` is a proof about
    the true risk, and `bound` a lower bound on it. `better` is a plan that refutes a claim of the method's solver.
    """

    plan: Plan
    risk: float
    cost: float
    optimal: bool
    bound: float | None
    objective: float | None
    method: str
    solver: str
    seconds: float
    exact: bool = True
    interval: Interval | None = None
    notes: tuple[str, ...] = ()
    better: Point | None = None
    # The best and the mean risk in each generation of the genetic algorithm.
    history: tuple[tuple[float, float], ...] = ()
    loss: float | None = None
    days_short: float | None = None
    # Filled in by `solve_in_full`, since it takes one more inference.
    targets: Mapping[str, TargetOutcome] = field(default_factory=dict, hash=False)

    @property
    def point(self) -> Point:
        return Point(self.cost, self.risk, self.plan, self.interval, self.loss, self.optimal, self.days_short)
