"""Tables of hazards: what each causes, and the outcome if it strikes."""

from scm.analysis.hazards import HazardShare, strikes_in_turn
from scm.model import Scenario, SupplyChain
from scm.narrative.actions import shock_text
from scm.narrative.quantities import Risk, change_of, risk_of, told_apart
from scm.narrative.stops import hazard_stops, stops_table
from scm.narrative.tables import Entry, ResultTable
from scm.text import listing


def hazard_table(chain: SupplyChain, shares: list[HazardShare]) -> ResultTable:
    rows: list[list[Entry]] = [
        [
            entry.name,
            Risk(entry.probability, unit=chain.objective.chance_unit),
            risk_of(chain, entry.risk_if_absent),
            risk_of(chain, entry.risk_if_strikes),
            change_of(chain, entry.caused),
            Risk(entry.share) if entry.share >= 0 else None,
        ]
        for entry in shares
    ]
    words = chain.objective.words
    outcomes = (f"{chain.objective.heading} if it {case}" for case in ("never strikes", words.strikes))
    return ResultTable(["Hazard", words.hazard_figure, *outcomes, "Would go if it never struck", "Share"], rows)


def stress_table(chain: SupplyChain, scenario: Scenario) -> ResultTable:
    if chain.timed:
        return stops_table(chain, hazard_stops(chain, scenario.plan, scenario.shocks))
    strikes = strikes_in_turn(chain, scenario)
    pairs = [told_apart(risk_of(chain, one.risk), risk_of(chain, one.risk_with_plan)) for one in strikes]
    columns: dict[str, list[Entry]] = {
        "If": [f"{one.hazard or 'No hazard'} strikes" for one in strikes],
        "Chance": [Risk(one.chance) for one in strikes],
    }
    if any(one.chance_with_plan != one.chance for one in strikes):
        columns["Chance with the plan"] = [Risk(one.chance_with_plan) for one in strikes]
    columns[f"{chain.objective.heading} with no action"] = [pair[0] for pair in pairs]
    if scenario.plan:
        columns["With the plan"] = [pair[1] for pair in pairs]
        columns["Change"] = [change_of(chain, then.value - now.value) for now, then in pairs]
    return ResultTable.of(columns)


def stress_note(chain: SupplyChain, scenario: Scenario) -> str:
    if chain.timed:
        shocks = listing([shock_text(chain, *shock) for shock in scenario.shocks.items()])
        return (
            f"Each hazard lasts its mean length{f', while {shocks}' if shocks else ''}, and nothing else fails. "
            "Making it rarer or shorter does not count here. Where its hits are chances, what is lost is an average."
        )
    others = "the others are left to chance"
    assumed = [shock_text(chain, *shock) for shock in scenario.shocks.items() if shock[0] in chain.hazard_by_name]
    if assumed and len(chain.hazards) > 1:
        others += f". Unless a row says otherwise, it is still assumed that {listing(assumed)}"
    return (
        f"Each hazard is made to strike in turn, and {others}. "
        "Making a hazard rarer lowers its chance, but does not help once it strikes."
    )
