"""The stress table: the outcome if each hazard strikes, with no action and with a plan."""

import math
from dataclasses import replace

from scm.analysis.figures import Entry, Figures, Risk, change_of, outcome_heading, risk_of, told_apart
from scm.inference import risks
from scm.model import Hazard, Plan, Scenario, SupplyChain
from scm.model.policy import ABSENT, STRIKES

STRESS_NOTE = (
    "Each hazard is made to strike in turn, and the others are left to chance. "
    "Making a hazard rarer lowers its chance, but does not help once it strikes."
)


def stress_figures(chain: SupplyChain, scenario: Scenario) -> Figures:
    """The scenario's shocks hold in every row, apart from those on hazards. The last row has no hazard at all."""
    scenario = replace(scenario, shocks=scenario.shocks.without(*chain.hazard_by_name))
    events = [Plan({hazard.name: STRIKES}) for hazard in chain.hazards]
    events.append(Plan(dict.fromkeys(chain.hazard_by_name, ABSENT)))
    before, after = (risks(chain, [start | event for event in events]) for start in (scenario.shocks, scenario.forced))
    plain, planned = (_chances(chain, plan) for plan in (Plan(), scenario.plan))
    names = [*(f"{hazard.name} strikes" for hazard in chain.hazards), "No hazard strikes"]
    heading = outcome_heading(chain)
    pairs = [told_apart(risk_of(chain, one), risk_of(chain, other)) for one, other in zip(before, after, strict=True)]
    columns: dict[str, list[Entry]] = {"If": list(names), "Chance": [*map(Risk, plain)]}
    if planned != plain:
        columns["Chance with the plan"] = [*map(Risk, planned)]
    columns[f"{heading} with no action"] = [pair[0] for pair in pairs]
    if scenario.plan:
        columns["With the plan"] = [pair[1] for pair in pairs]
        columns["Change"] = [change_of(chain, then.value - now.value) for now, then in pairs]
    return Figures(list(columns), list(zip(*columns.values(), strict=True)))


def _chances(chain: SupplyChain, plan: Plan) -> list[float]:
    """That each hazard strikes, and last that none does."""

    def chance(hazard: Hazard) -> float:
        treaties = (m for m in chain.measures if m.hazard == hazard.name and not m.protects and m.name in plan)
        return hazard.probability * math.prod(1 - m.level(plan[m.name]).cuts for m in treaties)

    each = list(map(chance, chain.hazards))
    return [*each, math.prod(1 - value for value in each)]
