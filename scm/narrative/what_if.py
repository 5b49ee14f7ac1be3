"""A hand-made scenario in words."""

from dataclasses import replace

from scm.analysis.plans import baseline_of, effect_of, reference_of
from scm.currency import money
from scm.model import Constraints, Plan, Scenario, SupplyChain
from scm.model.budget import spendable, total
from scm.narrative.actions import constraints_text, decision_text, shock_text
from scm.narrative.answer import Card
from scm.narrative.outcome_text import days_clause, movement, outlook_text
from scm.narrative.quantities import Risk, change_of, risk_of, told_apart
from scm.text import listing


def whatif_risks(chain: SupplyChain, scenario: Scenario) -> tuple[float, float]:
    """What the scenario is measured against, and the scenario."""
    return reference_of(chain, scenario).risk, effect_of(chain, scenario).risk


def _told_apart(chain: SupplyChain, risks: tuple[float, float]) -> list[Risk]:
    return told_apart(*(risk_of(chain, risk) for risk in (baseline_of(chain).risk, *risks)))


def whatif_sentence(chain: SupplyChain, scenario: Scenario, risks: tuple[float, float] | None = None) -> str:
    """Given the `risks`, it infers nothing."""
    _, before, after = _told_apart(chain, risks or whatif_risks(chain, scenario))
    name = chain.objective.name
    if not scenario.forced:
        options = (("switch on a measure", chain.measures), ("make a hazard strike", chain.hazards))
        offered = listing([*(words for words, some in options if some), "click a participant"], word="or")
        plain = "Click a participant to fund it, or to see what its failure does."
        advice = f"{offered.capitalize()}." if chain.measures or chain.hazards else plain
        return f"{outlook_text(chain, before, 'With no action, ')} {advice}"
    shocks = listing([shock_text(chain, *shock) for shock in scenario.shocks.items()], 3)
    funding = f"you {decision_text(chain, scenario.plan, 4)}"
    if chain.objective.in_days:
        causes = " and ".join(filter(None, [shocks, funding * bool(scenario.plan)]))
        loss = f" The {name} {movement(before, after)}." * chain.objective.in_money
        return f"If {causes}, {days_clause(chain, after, before)}.{loss}"
    if scenario.plan and scenario.shocks:
        start = f"If {shocks}, the {name} with no action is {before.in_full}."
        return f"{start} If {funding}, it {movement(before, after, True)}."
    return f"If {shocks or funding}, the {name} {movement(before, after)}."


def whatif_cards(
    chain: SupplyChain, scenario: Scenario, budget: float, risks: tuple[float, float] | None = None
) -> list[Card]:
    baseline, before, after = _told_apart(chain, risks or whatif_risks(chain, scenario))
    responds, noun = bool(scenario.plan and scenario.shocks), chain.objective.noun
    difference = change_of(chain, after.value - before.value)
    gap = f"{difference.size} {'above' if difference.value > 0 else 'below'}" if difference.value else "the same as"
    change = f"{gap} {f'the {before.short} of the shocks alone' if responds else 'the baseline'}"

    def card(label: str, risk: Risk, remark: str) -> Card:
        kind = f"expected {risk.unit.per_period}".strip() if chain.objective.in_money else ""
        remark = f"estimated; 95%: {risk.span}" if risk.interval else remark
        return Card(label, risk.short, ", ".join(filter(None, [kind, remark])))

    return [
        # The sentence names the baseline too, unless it measures a plan against shocks.
        *([card(f"Baseline {noun}", baseline, "with no shock and no action")] if responds else []),
        card(f"What-if {noun}", after, change),
        cost_card(chain, scenario.plan, budget),
    ]


def cost_card(chain: SupplyChain, plan: Plan, budget: float, plan_name: str = "") -> Card:
    cost = chain.cost_of(plan)
    spare = abs(total(chain.money.shown(budget), -chain.money.shown(cost))) or abs(total(budget, -cost))
    side = "over" if cost > spendable(budget) else "under"
    whose = f"of {plan_name}: " if plan_name else ""
    against = f"{money(spare, chain.money)} {side} the budget" if spare else "the whole budget"
    return Card("Cost", money(cost, chain.money), f"{whose}{against}")


def conditions_on_what_if(chain: SupplyChain, constraints: Constraints, shocks: Plan) -> list[str]:
    """Which of the Budget page's conditions hold beside a what-if with these shocks."""
    lines = []
    if options := constraints_text(chain, replace(constraints.with_shocks(shocks), shocks=Plan())):
        lines.append(
            f"Best plans here meet the conditions of the Budget page. {options} "
            "They do not limit your own plan, or the curve that it is compared with."
        )
    if not constraints.shocks.items() <= shocks.items():
        lines.append("The shocks that are assumed on the Budget page are not part of this what-if.")
    return lines
