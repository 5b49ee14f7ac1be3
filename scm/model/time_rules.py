"""The rules that shares, the appraisal and a timed model must meet."""

import math
from collections.abc import Iterator

from scm import limits
from scm.model.checks import is_number, text_problems, unknown
from scm.model.draft import ONE_BY_ONE, Draft
from scm.model.fields import field_named, fields_of
from scm.model.outages import DAYS_A_YEAR
from scm.model.participant import TWO_STATES, Input, Participant, Rule
from scm.model.plan import Stop
from scm.model.policy import EVERYTHING, HAZARD, INPUT, OWN, Hazard, Level, Measure
from scm.text import listing, percent, plain_number, quoted
from scm.tolerances import ROW_SUM, SAME_RISK

A_YEAR = ("", "year", "a year", "per year", "each year", "every year")


def time_problems(chain: Draft) -> Iterator[str]:
    if (chain.years is None) != (chain.discount is None):
        yield 'The model: the appraisal needs both "years" and "discount".'
    why = "A timed model" if chain.timed else "A model with an appraisal" if chain.years is not None else ""
    if why and chain.period.casefold() not in A_YEAR:
        yield f"The model: the period is {quoted(chain.period)}. {why} covers a year."
    yield from _misplaced("The model", chain, chain)
    if chain.counting not in ("", ONE_BY_ONE):
        yield f'The model: the counting is {quoted(chain.counting)}. It is "{ONE_BY_ONE}", or is left out.'
    targets = {chain.target, *chain.further_targets}
    for participant in chain.participants:
        yield from _participant_problems(chain, participant, participant.name in targets)
    for hazard in chain.hazards:
        yield from _misplaced(place := f"Hazard {quoted(hazard.name)}", hazard, chain)
        yield from _outage_problems(place, hazard, needed=chain.timed)
    for measure in chain.measures:
        if chain.timed and len(measure.levels) > limits.TIMED_LEVELS:
            yield f"Measure {quoted(measure.name)}: in a timed model it can have {limits.TIMED_LEVELS} levels at most."
        yield from list(_misplaced(f"Measure {quoted(measure.name)}", measure, chain)) or _ready_problems(
            chain, measure
        )
        for level in measure.levels:
            place = f"Measure {quoted(measure.name)}"
            if len(measure.levels) > 1:
                place += f", level {quoted(level.name)}"
            yield from list(_misplaced(place, level, chain)) or _effect_problems(place, measure, level)
    for scenario in chain.scenarios:
        if scenario.stop:
            yield from (f"Scenario {quoted(scenario.name)}: {why}" for why in stop_problems(chain, scenario.stop))
    losing = {participant.name for participant in chain.participants if participant.daily_loss is not None}
    if losing & targets and (without := sorted(targets - losing)):
        yield f"Some targets have a daily loss, but not {listing(without)}. Give every target one, or none."
    amounts = [p.daily_loss for p in chain.participants] + [one.yearly for m in chain.measures for one in m.levels]
    if math.isinf(DAYS_A_YEAR * sum(float(amount) for amount in amounts if amount and is_number(amount))):
        yield "The daily losses and yearly costs add up to more than can be computed with. Give them in a larger unit."


def _ready_problems(chain: Draft, measure: Measure) -> Iterator[str]:
    if measure.ready_months is not None and chain.years is None:
        yield (
            f'Measure {quoted(measure.name)}: "ready_months" needs an appraisal, to say over how many years the '
            'measure counts. Give the model "years" and "discount".'
        )


def stop_problems(chain: Draft, stop: Stop) -> Iterator[str]:
    if not chain.timed:
        yield "A stop of a given length needs a timed model, and this one has no time in it."
    if not (is_number(stop.days) and 0 < stop.days <= limits.STOP_DAYS):
        yield f"The stop lasts {quoted(stop.days)} days. It must be more than 0, and at most {limits.STOP_DAYS:,}."
    if not (is_number(stop.depth) and 0 < stop.depth <= 1):
        given = f"{plain_number(100 * stop.depth)}%" if is_number(stop.depth) else quoted(stop.depth)
        yield f"The depth of the stop is {given}. It is the share of output that is lost: over 0%, and at most 100%."
    if not stop.names:
        yield "The stop names nothing. Name a participant, a hazard or a place."
    yield from text_problems("The stop", stop.names)


def _misplaced(place: str, part: object, chain: Draft) -> Iterator[str]:
    """The fields that belong to the other kind of model."""
    for field in fields_of(type(part)):
        if not field.belongs_in(chain) and field.is_set(part):
            key = field.key.partition(".")[0]
            if not field.timed:
                yield f'{place}: a timed model has no "{key}". It has outages, and losses by the day.'
            else:
                yield f'{place}: "{key}" needs a timed model, and this one has no time in it.'
            return


def _timed_participant_problems(participant: Participant, is_target: bool) -> Iterator[str]:
    name, rule = participant.name, participant.behaviour
    if not isinstance(rule, Rule):
        yield f"{name}: a timed model has no tables. Give it inputs instead."
    elif participant.states != TWO_STATES or any(rule.own[1:]):
        yield f"{name}: in a timed model it is {listing(TWO_STATES, word='or')}, and has outages for its own chance."
    if participant.daily_loss is not None and not is_target:
        yield f"{name}: it has a daily loss, but is not a target. Make it one, or take the loss away."
    elif participant.daily_loss == 0:
        yield f"{name}: the daily loss must be more than 0."


def _participant_problems(chain: Draft, participant: Participant, is_target: bool) -> Iterator[str]:
    name, rule = participant.name, participant.behaviour
    yield from _misplaced(name, participant, chain)
    yield from _outage_problems(name, participant, needed=False)
    if chain.timed:
        yield from _timed_participant_problems(participant, is_target)
    for number, needed in enumerate(rule.inputs if isinstance(rule, Rule) else (), 1):
        if needed.shares or needed.stock is not None or needed.spare or needed.delays:
            place = f"{name}, input {quoted(needed.name) if needed.name else number}"
            yield from _misplaced(place, needed, chain)
            yield from _share_problems(place, needed)
            yield from _spare_problems(place, needed)


def _outage_problems(place: str, item: Participant | Hazard, needed: bool) -> Iterator[str]:
    if item.rate is None or item.length is None:
        if needed or (item.rate, item.length, item.spread, item.depth) != (None, None, None, None):
            yield f'{place}: its "outages" need both how many begin a year ("per_year") and their length ("days").'
    elif is_number(item.rate) and is_number(item.length) and item.rate * item.length > DAYS_A_YEAR * (1 + SAME_RISK):
        yield (
            f"{place}: {plain_number(item.rate)} outages a year of {plain_number(item.length)} days each come to "
            f"{plain_number(item.rate * item.length)} days out, but a year has {DAYS_A_YEAR}."
        )


def _share_problems(place: str, needed: Input) -> Iterator[str]:
    wrong = {name: share for name, share in needed.shares.items() if not (is_number(share) and 0 < share <= 1)}
    for name, share in wrong.items():
        yield f"{place}: the share of {name} is {quoted(share)}, not a number from 0 to 1."
    for name in needed.shares:
        yield from unknown(place, "has a share for", name, "one of its suppliers", needed.sources)
    if needed.shares and not wrong and abs((whole := math.fsum(needed.shares.values())) - 1) > ROW_SUM + SAME_RISK:
        yield f"{place}: the shares add up to {percent(whole, 9)}, not 100%."


def _spare_problems(place: str, needed: Input) -> Iterator[str]:
    for field in (field_named(Input, "spare"), field_named(Input, "delays")):
        if field.is_set(needed) and not needed.shares:
            yield needs_shares(place, field.key)
        for name, value in getattr(needed, field.name).items():
            yield from unknown(place, f"has a {field.label} for", name, "one of its suppliers", needed.sources)
            if not field.kind.accepts(value):
                yield f"{place}: the {field.label} of {name} is {quoted(value)}, not {field.kind.expected}."


def needs_shares(place: str, key: str) -> str:
    return f'{place}: "{key}" needs "shares", to say who usually delivers. A standby has a share of 0.'


def _effect_problems(place: str, measure: Measure, level: Level) -> Iterator[str]:
    effects = [f'"{key}"' for key in ("days", "shortens") if getattr(level, key) is not None]
    if measure.opens:
        if effects:
            yield f"{place}: a measure that opens a participant has only a cost, and no {listing(effects, word='or')}."
    elif len(effects) + (level.cuts != 1) > 1:
        yield two_effects(place, (['"cuts"'] if level.cuts != 1 else []) + effects)
    elif level.days is not None and measure.against not in (INPUT, EVERYTHING):
        yield f'{place}: "days" add to a stock, so the measure must work against "{INPUT}" or "{EVERYTHING}".'
    elif level.shortens is not None and measure.against != OWN and (measure.against != HAZARD or measure.protects):
        yield f'{place}: "shortens" works against "{OWN}", or against a hazard itself with nobody under "protects".'


def two_effects(place: str, keys: list[str]) -> str:
    return f"{place}: it has {listing(keys)}, but can have only one effect."
