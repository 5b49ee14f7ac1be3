"""The scenario that a note shows: with no action, with any plan of its own, and with the recommended plan."""

from dataclasses import replace
from typing import NamedTuple

from scm.analysis.answer import Answer
from scm.analysis.criticality import all_causes
from scm.analysis.plans import effect_of
from scm.analysis.stops import first_short
from scm.inference import shortages_in
from scm.model import Plan, Scenario, SupplyChain
from scm.model.policy import STRIKES
from scm.model.stops import under_stop
from scm.narrative.actions import decision_text, shock_text, stop_and_shocks
from scm.narrative.outcome_text import movement
from scm.narrative.quantities import Money, risk_of, told_apart
from scm.narrative.scenarios import saved_stops, scenario_problems
from scm.narrative.stops import hazard_stops, readiness_text, stop_text, when_short
from scm.narrative.tables import Entry, ResultTable
from scm.text import listing, quoted

RECOMMENDED = "the recommended plan"
# It stands for a scenario that takes time to find.
WORST_HAZARD = Scenario()


class Featured(NamedTuple):
    """The `scenario` has the recommended plan in place of its own."""

    scenario: Scenario
    text: str
    table: ResultTable
    caveat: str


def on_offer(chain: SupplyChain, what_if: Scenario) -> dict[str, Scenario]:
    """The scenarios that an analyst can choose from, by label. The first is the default."""
    offered = {}
    if what_if.stop:
        offered[f"On What-if: {stop_and_shocks(chain, what_if.stop, what_if.shocks)}"] = what_if
    elif what_if.shocks:
        offered[f"On What-if: {_shocks_clause(chain, what_if.shocks)}"] = what_if
    for saved in reversed(chain.scenarios):
        if (saved.stop or saved.shocks) and not scenario_problems(chain, saved):
            offered[f"Saved: {saved.name}"] = saved
    if chain.hazards:
        offered["The worst hazard"] = WORST_HAZARD
    return offered


def chosen_scenario(answer: Answer) -> Scenario | None:
    """The stop that the plan is for, or else the analyst's choice, the last saved stop or the worst hazard."""
    chain, shocks = answer.chain, answer.constraints.shocks
    if chain.stop:
        return Scenario(shocks=shocks, stop=chain.stop)
    chosen = answer.featured or next(reversed(saved_stops(chain)), WORST_HAZARD)
    return _worst_hazard(chain, shocks) if chosen == WORST_HAZARD else chosen


def _worst_hazard(chain: SupplyChain, shocks: Plan) -> Scenario | None:
    if chain.timed:
        return next(iter(hazard_stops(chain, Plan(), shocks)), None)
    left_to_chance = chain.hazard_by_name.keys() - shocks.keys()
    if not left_to_chance:
        return None
    hazards = (entry for entry in all_causes(chain, shocks) if entry.name in left_to_chance)
    worst = max(hazards, key=lambda entry: entry.risk_if_disrupted, default=None)
    return Scenario(shocks=shocks | {worst.name: STRIKES}) if worst else None


def featured(answer: Answer, chosen: Scenario) -> Featured:
    """Every plan meets the scenario's own shocks, as on the What-if page."""
    chain = answer.chain
    recommended = replace(chosen, name="", plan=answer.solution.plan.without(*chosen.shocks))
    plans = {"No action": Plan()}
    if recommended.plan:
        plans[RECOMMENDED.capitalize()] = recommended.plan
    text = stop_text(chain, recommended, RECOMMENDED) if chosen.stop else _shock_text(chain, recommended)
    if chosen.plan and chosen.plan != recommended.plan:
        name = quoted(chosen.name) if chosen.name else "the what-if"
        plans[f"The plan of {name}"] = chosen.plan
        text += f" The plan of {name} differs: it is to {decision_text(chain, chosen.plan, 4)}."
    caveats = [readiness_text(chain, recommended)] if chosen.stop else []
    if not answer.constraints.shocks.items() <= chosen.shocks.items():
        caveats.append("The shocks that the recommendation assumes are not part of this scenario.")
    return Featured(recommended, text, _plans_table(chain, chosen, plans), " ".join(caveats).strip())


def _shocks_clause(chain: SupplyChain, shocks: Plan) -> str:
    return listing([shock_text(chain, *shock) for shock in shocks.items()], 3) or "no shock is assumed"


def _shock_text(chain: SupplyChain, scenario: Scenario) -> str:
    cases = replace(scenario, plan=Plan()), scenario
    before, after = told_apart(*(risk_of(chain, effect_of(chain, case).risk) for case in cases))
    text = (
        f"If {_shocks_clause(chain, scenario.shocks)}, the {chain.objective.name} with no action is {before.in_full}."
    )
    return f"{text} With {RECOMMENDED}, it {movement(before, after, True)}." if scenario.plan else text


def _plans_table(chain: SupplyChain, scenario: Scenario, plans: dict[str, Plan]) -> ResultTable:
    judged = under_stop(chain, scenario.stop)
    cases = [Scenario(plan=plan, shocks=scenario.shocks) for plan in plans.values()]
    columns: dict[str, list[Entry]] = {
        "Plan": list(plans),
        "Cost": [Money(chain.cost_of(plan), chain.money) for plan in plans.values()],
    }
    if scenario.stop:
        columns["First to run short"] = []
        for found in (shortages_in(chain, scenario.stop, case.forced) for case in cases):
            first = first_short(found)
            columns["First to run short"].append(f"{first}, {when_short(found[first])}" if first else "None")
    outcomes = told_apart(*(risk_of(judged, effect_of(judged, case).risk) for case in cases))
    columns[judged.objective.heading] = list(outcomes)
    return ResultTable.of(columns)
