"""A hand-made scenario in words."""

from scm.analysis.plans import baseline_of, effect_of, reference_of
from scm.model import Scenario, SupplyChain
from scm.model.budget import spendable, total
from scm.narrative.actions import decision_text, shock_text
from scm.narrative.outcome_text import days_clause, movement, outlook_text
from scm.narrative.quantities import Risk, risk_of, told_apart
from scm.text import listing, money


def whatif_risks(chain: SupplyChain, scenario: Scenario) -> list[Risk]:
    """The baseline, what the scenario is measured against, and the scenario."""
    effects = baseline_of(chain), reference_of(chain, scenario), effect_of(chain, scenario)
    return told_apart(*(risk_of(chain, effect.risk) for effect in effects))


def whatif_sentence(chain: SupplyChain, scenario: Scenario) -> str:
    _, before, after = whatif_risks(chain, scenario)
    name = chain.objective.name
    if not scenario.forced:
        options = (("switch on a measure", chain.measures), ("make a hazard strike", chain.hazards))
        offered = listing([*(words for words, some in options if some), "click a participant"], word="or")
        plain = "Click a participant to fund it, or to see what its failure does."
        advice = f"{offered.capitalize()}." if chain.measures or chain.hazards else plain
        return f"{outlook_text(chain, before, 'With no action, ')} {advice}"
    shocks = listing([shock_text(chain, *shock) for shock in scenario.shocks.items()], 3)
    funding = f"you {decision_text(chain, scenario.plan, 4)}"
    if chain.timed:
        causes = " and ".join(filter(None, [shocks, funding * bool(scenario.plan)]))
        loss = f" The {name} {movement(before, after)}." * chain.objective.in_money
        return f"If {causes}, {days_clause(chain, after, before)}.{loss}"
    if scenario.plan and scenario.shocks:
        start = f"If {shocks}, the {name} with no action is {before.in_full}."
        return f"{start} If {funding}, it {movement(before, after, True)}."
    return f"If {shocks or funding}, the {name} {movement(before, after)}."


def budget_remark(chain: SupplyChain, cost: float, budget: float) -> str:
    side = "over" if cost > spendable(budget) else "under"
    return f"{money(abs(total(budget, -cost)), chain.currency)} {side} the budget"
