"""The best plan for one budget, with what it does and how well it is proven."""

from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cached_property

from scm.analysis.plans import Effect, baseline_of, effect_of
from scm.model import Constraints, Scenario, SupplyChain
from scm.model.budget import total
from scm.solvers import Frontier, Point, Solution
from scm.solvers.results import BestValue
from scm.tolerances import SAME_RISK


class Proof(Enum):
    """Whether a plan is the best, and how that is known."""

    BY_ITS_METHOD = auto()
    BY_THE_SEARCH = auto()
    BEATEN = auto()
    NONE = auto()


@dataclass(frozen=True)
class Answer:
    """`warnings` come from outside the model, such as entries that were not applied, and go into every export.

    The note and the briefing have the `title`, and show the `featured` scenario.
    """

    chain: SupplyChain
    budget: float
    constraints: Constraints
    frontier: Frontier
    solution: Solution
    warnings: tuple[str, ...] = ()
    title: str = ""
    featured: Scenario | None = None

    @property
    def scenario(self) -> Scenario:
        return Scenario(plan=self.solution.plan, shocks=self.constraints.shocks)

    @cached_property
    def effect(self) -> Effect:
        return effect_of(self.chain, self.scenario)

    @cached_property
    def baseline(self) -> Effect:
        return baseline_of(self.chain, self.constraints.shocks)

    @property
    def risk_removed(self) -> float:
        return self.baseline.risk - self.solution.risk

    @property
    def left(self) -> float:
        return max(0.0, total(self.budget, -self.solution.cost))

    @property
    def has_options(self) -> bool:
        return bool(self.solution.plan) or any(map(self.chain.for_sale, self.chain.names))

    @property
    def net_benefit(self) -> float | None:
        """The loss avoided, less the cost. It is None in a model without losses, and for a given stop."""
        objective = self.chain.objective
        if not objective.has_net_benefit:
            return None
        net = objective.benefit(self.risk_removed) - self.solution.cost
        return net if abs(net) > objective.benefit(SAME_RISK) else 0.0

    @cached_property
    def curve(self) -> Frontier:
        """The frontier to show. While it is unproven, this plan can be better value than any of its points."""
        best, objective = self.frontier.best_value, self.chain.objective
        if best and (net := self.net_benefit or 0.0) > best.net_benefit + objective.benefit(SAME_RISK):
            own = BestValue(self.solution.cost, objective.loss(self.solution.risk) or 0.0, net)
            return replace(self.frontier, best_value=own)
        return self.frontier

    @property
    def better(self) -> Point | None:
        """The curve's plan for this budget, if it beats this one."""
        best = self.frontier.at(self.budget)
        return best if best.risk < self.solution.risk - SAME_RISK else None

    @property
    def proof(self) -> Proof:
        if self.solution.optimal:
            return Proof.BY_ITS_METHOD
        if self.better:
            return Proof.BEATEN
        return Proof.BY_THE_SEARCH if self.frontier.proven_at(self.budget) else Proof.NONE

    @property
    def proven_best(self) -> bool:
        return self.proof in (Proof.BY_ITS_METHOD, Proof.BY_THE_SEARCH)
