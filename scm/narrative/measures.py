"""Measures in plain words: what each is, and how much it helps."""

from scm.analysis.measures import MeasureValue
from scm.model import Hazard, Level, Measure, Participant, Rule, SupplyChain
from scm.model.edits.second_sources import terms_of
from scm.model.policy import EVERYTHING, INPUT, OWN
from scm.narrative.actions import named
from scm.narrative.quantities import Money, risk_of
from scm.narrative.rates import rate, rate_heading
from scm.narrative.tables import Entry, ResultTable
from scm.text import about_rate, days_text, listing, months_text, percent, percents_apart, significant

MOST_SITES = 5


def description(chain: SupplyChain, measure: Measure | str) -> str:
    """What a measure is, to stand in a table's cell: "Guards Mill against Flood"."""
    measure = _measure(chain, measure)
    who, effects = listing(measure.protects, MOST_SITES), {level.effect for level in measure.levels}
    if measure.opens:
        return f"Brings in {measure.opens} as a supplier{' of ' * bool(measure.customers)}{listing(measure.customers)}"
    if effects == {"days"}:
        return (
            f"Adds to the stock of {_input_name(chain, measure)} at {who}"
            if measure.input
            else f"Adds to the stock of {who}"
        )
    if effects == {"shortens"}:
        return f"Shortens the outages of {who}" if who else f"Shortens {measure.hazard}"
    if measure.hazard:
        return f"Guards {who} against {measure.hazard}" if who else f"Makes {measure.hazard} rarer"
    descriptions = {
        INPUT: f"Covers a loss of {_input_name(chain, measure)} at {who}",
        OWN: f"Protects {who} from its own failures",
        EVERYTHING: f"Aids {who}, whatever the cause",
    }
    return descriptions[measure.against]


def _input_name(chain: SupplyChain, measure: Measure) -> str:
    """An input that had no name goes by its supplier's, which is not a thing that can be stocked."""
    is_supplier = any(measure.input in chain[site].suppliers for site in measure.protects)
    return f"supplies from {measure.input}" if is_supplier else measure.input


def ready_text(measure: Measure | None) -> str:
    return f"in {months_text(measure.ready_months)}" if measure and measure.ready_months else "at once"


def effect_text(chain: SupplyChain, measure: Measure | str, level: Level | str) -> str:
    """What one level does on its own, as a clause: "Mill fails on its own 2% of the time, not 10%"."""
    measure = _measure(chain, measure)
    level, sites = measure.level(level) if isinstance(level, str) else level, measure.protects
    if measure.opens:
        return _supply_text(chain, measure)
    if not sites[1:]:
        return _effect_at(chain, measure, level, sites[0] if sites else "")
    if level.days is not None:
        what = f"{_input_name(chain, measure)} in " if measure.input else ""
        return f"{listing(sites, MOST_SITES)} each have {days_text(level.days, 4)} more of {what}stock"
    first = _effect_at(chain, measure, level, sites[0])
    return (
        f"{first}; it has the same effect, {percent(getattr(level, level.effect))}, at {listing(sites[1:], MOST_SITES)}"
    )


def _supply_text(chain: SupplyChain, measure: Measure) -> str:
    who, terms = measure.opens, terms_of(chain, measure)
    customers = listing(measure.customers or chain.customers[who], 3)
    if measure.name and measure.name in who:  # The option's name stands beside this.
        who = "The new source"
    if not customers:
        return f"{who} starts to work"
    if not chain.counting or all(one.share in (0, 1) and not one.delay for one in terms):
        return f"{who} can supply {customers}"
    shares, delays = (sorted(set(own)) for own in zip(*((one.share, one.delay) for one in terms), strict=True))
    covered = percent(shares[0]) if len(shares) == 1 else f"{percent(shares[0])} to {percent(shares[-1])}"
    wait = (
        days_text(delays[-1], 4) if len(delays) == 1 else f"{significant(delays[0], 4)} to {days_text(delays[-1], 4)}"
    )
    return f"{who} covers {covered} of the need at {customers}, starting {f'after {wait}' if delays[-1] else 'at once'}"


def _effect_at(chain: SupplyChain, measure: Measure, level: Level, who: str) -> str:
    rule = chain[who].behaviour if who else None
    inputs = [needed for needed in rule.inputs if needed.name == measure.input] if isinstance(rule, Rule) else []
    if level.days is not None:
        days = (inputs[0].stock if measure.input else chain[who].stock) or 0
        is_beside_inputs = isinstance(rule, Rule) and any(needed.stock for needed in rule.inputs)
        what = f"{_input_name(chain, measure)} in " if measure.input else ("finished " if is_beside_inputs else "")
        return f"{who} has {days_text(days + level.days, 4)} of {what}stock, not {significant(days, 4)}"
    if chain.objective.in_days and (measure.against == OWN or not who):
        return _outage_effect(chain[who] if who else chain.hazard_by_name[measure.hazard], level)

    def lowered(*chances: float) -> str:
        pairs = [percents_apart(chance * (1 - level.cuts), chance) for chance in dict.fromkeys(chances)]
        after, before = (listing(side, word="or") for side in zip(*pairs, strict=True))
        return f"{after} of the time, {'as before' if after == before else f'not {before}'}"

    if measure.hazard:
        hazard = chain.hazard_by_name[measure.hazard]
        if who:
            return f"when {hazard.name} strikes, it hits {who} {lowered(hazard.hits[who])}"
        return f"{hazard.name} strikes {lowered(hazard.probability)}"
    if measure.against == INPUT:
        how_often = lowered(*(needed.impact for needed in inputs))
        return f"a loss of {_input_name(chain, measure)} gets through to {who} {how_often}"
    if measure.against == OWN and isinstance(rule, Rule):
        return f"{who} fails on its own {lowered(sum(rule.own[1:]))}"
    return f"{who} is kept {chain[who].states[0]} in {percent(level.cuts)} of the cases in which it would not be"


def _outage_effect(item: Participant | Hazard, level: Level) -> str:
    if not (outages := item.outages):
        return f"nothing changes, since {item.name} has no outages of its own"
    if level.shortens is not None:
        what = f"{item.name} lasts" if isinstance(item, Hazard) else f"outages at {item.name} last"
        return f"{what} {days_text(outages.length * (1 - level.shortens), 3)}, not {significant(outages.length)}"
    verb = "strikes" if isinstance(item, Hazard) else "stops"
    return f"{item.name} {verb} {about_rate(outages.rate * (1 - level.cuts))}, not {about_rate(outages.rate)}"


def _measure(chain: SupplyChain, measure: Measure | str) -> Measure:
    return chain.measure_by_name[measure] if isinstance(measure, str) else measure


def level_name(chain: SupplyChain, value: MeasureValue) -> str:
    return named(chain, value.name, value.level)


def measure_table(chain: SupplyChain, values: list[MeasureValue]) -> ResultTable:
    rows: list[list[Entry]] = [
        [
            level_name(chain, value),
            description(chain, value.name),
            Money(value.cost, chain.money),
            risk_of(chain, value.risk_without),
            risk_of(chain, value.risk_with),
            None if value.removed_per_cost is None else rate(chain, value.removed_per_cost),
        ]
        for value in values
    ]
    outcomes = (f"{chain.objective.heading} {case} it" for case in ("without", "with"))
    return ResultTable(["Measure", "What it does", "Cost", *outcomes, rate_heading(chain)], rows)
