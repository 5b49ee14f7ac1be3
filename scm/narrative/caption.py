"""What a chart rests on, in words, so that it can be read away from its page."""

from dataclasses import dataclass, field, replace

from scm.analysis.answer import Answer
from scm.currency import money
from scm.model import Constraints, Plan, Scenario, Stop, SupplyChain
from scm.model.stops import under_stop
from scm.narrative.actions import constraints_text, plan_text
from scm.narrative.budgets import budget_text
from scm.narrative.methods import plain_method_name
from scm.solvers import Frontier, Options

MOST_NAMED = 20


@dataclass(frozen=True)
class Caption:
    """Whatever is empty does not apply to the chart, and is not mentioned.

    A plan that is not `in_place` is only marked in the chart. `scenarios` are those that the chart compares.
    """

    chain: SupplyChain
    plan: Plan | None = None
    constraints: Constraints = field(default_factory=Constraints)
    stop: Stop | None = None
    budget: str = ""
    method: str = ""
    in_place: bool = True
    scenarios: tuple[Scenario, ...] = ()

    @classmethod
    def of(cls, answer: Answer) -> "Caption":
        chain, solution = answer.chain, answer.solution
        method = plain_method_name(Options(method=solution.method), solution.solver)
        method += f", whose plan is {'proven' if answer.proven_best else 'not proven'} best"
        if chain.timed:
            method += " for this stop" if chain.stop else " for the average year"
        budget = budget_text(chain, answer.frontier, answer.budget)
        return cls(chain, solution.plan, answer.constraints, chain.stop, budget, method)

    @classmethod
    def of_scenario(cls, chain: SupplyChain, scenario: Scenario) -> "Caption":
        return cls(chain, scenario.plan, Constraints(scenario.shocks), scenario.stop)

    def beside_curve(self, frontier: Frontier, budget: float) -> "Caption":
        """For a plan that was made by hand, and is drawn beside the best ones."""
        return replace(self, budget=budget_text(self.chain, frontier, budget), method="Built-in search, for the curve")

    @property
    def text(self) -> str:
        sentences = [f"Model: {self.chain.name}."]
        if self.budget:
            sentences.append(f"Budget: {self.budget}.")
        sentences.append(self._setting())
        if self.method:
            sentences.append(f"Method: {self.method}.")
        for scenario in self.scenarios:
            sentences.append(f'"{scenario.name}" – {Caption.of_scenario(self.chain, scenario)._setting()}')
        return " ".join(filter(None, sentences))

    def _setting(self) -> str:
        chain, conditions = self.chain, constraints_text(under_stop(self.chain, self.stop), self.constraints)
        if self.plan is None:
            return conditions
        funded = "no action"
        if self.plan:
            funded = f"{plan_text(chain, self.plan, MOST_NAMED)}, for {money(chain.cost_of(self.plan), chain.money)}"
        title = "Plan" if self.in_place or not self.plan else "Plan (not in place in these figures)"
        return f"{title}: {funded}. {conditions}".strip()
