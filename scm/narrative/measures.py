"""Measures in plain words: what each is, and how much it helps."""

from scm.analysis.measures import MeasureValue
from scm.model import Level, Measure, Rule, SupplyChain
from scm.model.policy import HAZARD, INPUT, OWN
from scm.narrative.actions import named
from scm.narrative.quantities import Money, risk_of
from scm.narrative.rates import rate, rate_heading
from scm.narrative.tables import Entry, ResultTable
from scm.text import listing, percent, percents_apart


def description(chain: SupplyChain, measure: Measure | str) -> str:
    """What a measure is, to stand in a table's cell: "Guards Mill against Flood"."""
    measure = _measure(chain, measure)
    if measure.opens:
        return f"Opens {measure.opens} as a supplier"
    if measure.against == INPUT:
        return f"Covers a loss of {measure.input} at {measure.protects}"
    if measure.against == OWN:
        return f"Protects {measure.protects} from its own failures"
    if measure.against == HAZARD:
        who, hazard = measure.protects, measure.hazard
        return f"Guards {who} against {hazard}" if who else f"Makes {hazard} rarer"
    return f"Aids {measure.protects}, whatever the cause"


def effect_text(chain: SupplyChain, measure: Measure | str, level: Level | str) -> str:
    """What one level does on its own, as a clause: "a loss of resin gets through 18% of the time, not 90%"."""
    measure = _measure(chain, measure)
    cuts, who = (measure.level(level) if isinstance(level, str) else level).cuts, measure.participant

    def lowered(*chances: float) -> str:
        pairs = [percents_apart(chance * (1 - cuts), chance) for chance in dict.fromkeys(chances)]
        after, before = (listing(side, word="or") for side in zip(*pairs, strict=True))
        return f"{after} of the time, {'as before' if after == before else f'not {before}'}"

    if measure.opens:
        customers = listing(chain.customers[who], 3)
        return f"{who} can supply {customers}" if customers else f"{who} starts to work"
    if measure.against == HAZARD:
        hazard = chain.hazard_by_name[measure.hazard]
        if who:
            return f"when {hazard.name} strikes, it hits {who} {lowered(hazard.hits[who])}"
        return f"{hazard.name} strikes {lowered(hazard.probability)}"
    rule = chain[who].behaviour
    if measure.against == INPUT and isinstance(rule, Rule):
        impacts = [needed.impact for needed in rule.inputs if needed.name == measure.input]
        return f"a loss of {measure.input} gets through {lowered(*impacts)}"
    if measure.against == OWN and isinstance(rule, Rule):
        return f"{who} fails on its own {lowered(sum(rule.own[1:]))}"
    return f"{who} is kept {chain[who].states[0]} in {percent(cuts)} of the cases in which it would not be"


def _measure(chain: SupplyChain, measure: Measure | str) -> Measure:
    return chain.measure_by_name[measure] if isinstance(measure, str) else measure


def level_name(chain: SupplyChain, value: MeasureValue) -> str:
    return named(chain, value.name, value.level)


def measure_table(chain: SupplyChain, values: list[MeasureValue]) -> ResultTable:
    rows: list[list[Entry]] = [
        [
            level_name(chain, value),
            description(chain, value.name),
            Money(value.cost, chain.currency),
            risk_of(chain, value.risk_without),
            risk_of(chain, value.risk_with),
            None if value.removed_per_cost is None else rate(chain, value.removed_per_cost),
        ]
        for value in values
    ]
    outcomes = (f"{chain.objective.heading} {case} it" for case in ("without", "with"))
    return ResultTable(["Measure", "What it does", "Cost", *outcomes, rate_heading(chain)], rows)
