"""The answer for a budget, in the words and figures that pages and the briefing share."""

from dataclasses import dataclass, replace
from functools import cached_property

from scm.analysis.decisions import decision_text, order_text, shock_text
from scm.analysis.figures import (
    Change,
    Risk,
    change_of,
    outcome_name,
    stake_of,
    told_apart,
)
from scm.analysis.phrases import floor_text, movement, risk_at
from scm.analysis.plans import Effect, baseline_of, effect_of, held
from scm.analysis.value import net_benefit, return_text
from scm.model import Constraints, Scenario, SupplyChain
from scm.model.budget import total
from scm.solvers import Frontier, Solution
from scm.solvers.results import BestValue
from scm.text import listing, money
from scm.tolerances import SAME_RISK


@dataclass(frozen=True)
class Answer:
    """`warnings` come from outside the model, such as entries that were not applied, and go into every export."""

    chain: SupplyChain
    budget: float
    constraints: Constraints
    frontier: Frontier
    solution: Solution
    warnings: tuple[str, ...] = ()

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
    def risks(self) -> list[Risk]:
        """Without the plan, and with it."""
        return told_apart(self.baseline.risk, risk_at(self.chain, self.solution.point))

    @property
    def risk_removed(self) -> float:
        return self.baseline.outcome.risk - self.solution.risk

    @property
    def net_benefit(self) -> Change | None:
        return net_benefit(
            self.chain, self.risk_removed, self.solution.cost, self.solution.exact and self.baseline.outcome.exact
        )

    @cached_property
    def curve(self) -> Frontier:
        """The frontier to show. While it is unproven, this plan can be better value than any of its points."""
        best, stake = self.frontier.best_value, self.chain.greatest_loss
        if (
            best
            and stake
            and (net := self.risk_removed * stake - self.solution.cost) > best.net_benefit + SAME_RISK * stake
        ):
            return replace(self.frontier, best_value=BestValue(self.solution.cost, self.solution.risk * stake, net))
        return self.frontier

    @property
    def left(self) -> float:
        return max(0.0, total(self.budget, -self.solution.cost))

    def money(self, amount: float) -> str:
        return money(amount, self.chain.currency)

    @property
    def sentence(self) -> str:
        return f"{self.headline} {self.decision}".strip()

    @property
    def headline(self) -> str:
        """With losses it leads with money, and `decision` follows. Otherwise it holds the decision."""
        chain, (before, after), start = self.chain, self.risks, f"With {self.money(self.budget)}"
        name, cost = outcome_name(chain), self.solution.cost
        if not self.has_options:
            return f"The {name} is {before.in_full}. Nothing has a cost yet, so there is no plan to choose."
        if not self.solution.plan:
            why = "no plan lowers" if self.solution.optimal else "no plan was found that lowers"
            return f"{start}, {why} the {name}: it stays at {before.in_full}."
        if not chain.greatest_loss:
            return f"{start}, {decision_text(chain, self._dearest_first, 4)}: the {name} {movement(before, after)}."
        pays, avoided = cost and self.risk_removed > SAME_RISK, self.risk_removed * chain.greatest_loss
        ratio = f": {return_text(chain, avoided, cost, name_cost=cost < self.budget)}" if pays else ""
        verdict = " This plan costs more than it saves." if (net := self.net_benefit) and net.value < 0 else ""
        return f"{start}, expected losses {movement(before, after, ending='')}{ratio}.{verdict}"

    @property
    def decision(self) -> str:
        return f"{order_text(self.chain, self._dearest_first, 5)}." if self.chain.greatest_loss else ""

    @property
    def _dearest_first(self) -> dict[str, str]:
        """A sentence names only the first few. An order by effect would take inference at every stop of the slider."""
        return dict(sorted(self.solution.plan.items(), key=lambda item: -self.chain.for_sale(item[0])[item[1]]))

    @property
    def has_options(self) -> bool:
        return bool(self.solution.plan) or any(map(self.chain.for_sale, self.chain.names))

    @property
    def verdict(self) -> tuple[str, str]:
        """Whether this plan is the best, and how that is known."""
        if self.solution.optimal:
            return "Yes, proven", "no plan does better"
        if not self.frontier.proven_at(self.budget):
            return "Not proven", self.proof
        if self.frontier.at(self.budget).risk < self.solution.risk - SAME_RISK:
            return "No", self.proof
        return "Yes, proven", "by the built-in search; this method gives no proof"

    @property
    def proof(self) -> str:
        if self.solution.optimal:
            return f"No other plan within this budget has a lower {outcome_name(self.chain)}."
        if self.frontier.proven_at(self.budget):
            best = self.frontier.at(self.budget).risk
            if best < self.solution.risk - SAME_RISK:
                return f"The built-in search does {change_of(self.chain, self.solution.risk - best).size} better."
            return "This method gives no proof, but the built-in search proves that no plan does better."
        if self.solution.bound:
            floor = floor_text(self.chain, self.solution.bound, below=self.solution.risk)
            return f"A better plan may exist, but none within this budget gets below {floor}."
        return "A better plan may exist."

    @property
    def next_step(self) -> str:
        chain, steps, index = self.chain, self.frontier.points, self.frontier.index_at(self.budget)
        if index == len(steps) - 1:
            if not self.frontier.optimal:
                return f"No plan was found that does better with more than {self.money(steps.costs[-1])}."
            return (
                f"More money buys nothing: {self.money(steps.costs[-1])} already "
                f"reaches the floor of {Risk(steps.risks[-1], stake=stake_of(chain)).in_full}."
            )
        now, then = steps[index], steps[index + 1]
        added = {name: state for name, state in then.plan.items() if now.plan.get(name) != state}
        dropped = [name for name in now.plan if name not in then.plan]
        changed = {name: state for name, state in added.items() if name in now.plan and name in chain.measure_by_name}
        parts = {
            "adds": held(chain, {name: state for name, state in added.items() if name not in changed}),
            "changes": [f"{name} to {level}" for name, level in changed.items()],
            "drops": dropped,
        }
        moves = [f"{verb} {listing(names, 3)}" for verb, names in parts.items() if names]
        return (
            f"The next step needs {self.money(total(then.cost, -self.budget))} more, {self.money(then.cost)} in all. "
            f"It {', '.join(moves)}, and takes {change_of(chain, now.risk - then.risk).size} off the "
            f"{outcome_name(chain)}, to {told_apart(risk_at(chain, now), risk_at(chain, then))[1].in_full}."
        )


def constraints_text(chain: SupplyChain, constraints: Constraints) -> str:
    parts = (
        ("Shocks", [shock_text(chain, *shock) for shock in constraints.shocks.items()]),
        ("Pinned", held(chain, constraints.pinned)),
        ("Ruled out", list(constraints.excluded)),
    )
    return " ".join(f"{label}: {listing(names, 12)}." for label, names in parts if names)
