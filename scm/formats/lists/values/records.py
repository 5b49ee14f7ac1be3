"""From a table of outage records to rates and lengths."""

import datetime
import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache

from scm.countries import is_same_place
from scm.errors import InputError
from scm.formats.cells.dates import DAY_FIRST, MONTH_FIRST, YEAR, order_shown, parse_date
from scm.formats.cells.grid import MOST_NAMED, folded
from scm.formats.cells.placeholders import is_placeholder
from scm.formats.cells.sheet import Row
from scm.formats.lists.choices import Context
from scm.formats.lists.header import columns as c
from scm.formats.lists.values.further import of_time, part_in
from scm.messages import Message, advise
from scm.model import FrozenMap, Hazard, SupplyChain
from scm.model.edits.hazards import hazard_name, places
from scm.model.edits.records import RATE, Record, basis_of, with_records
from scm.text import about_rate, days_text, listing, quoted, suggestion

GOING_ON = re.compile("(?:still )?(?:ongoing|going on|open|current|active|present|continuing|unresolved|not yet)", re.I)
ORDERS = {DAY_FIRST: "The day, as in 25/03/2024", MONTH_FIRST: "The month, as in 03/25/2024"}
# Records that span fewer years than this say little about the quiet years around them.
PROPOSED_YEARS = 10
# A rate from records that is within this share of the one given confirms it.
AGREES = 0.1


def name_in(row: Row, column: str, context: Context) -> str:
    """Folded, and in the spelling that is kept."""
    return folded(context.choices.spelling(context.aliases.get(folded(row.text(column)), row.text(column))))


def applied(chain: SupplyChain, rows: Sequence[Row], context: Context, with_list: bool) -> SupplyChain:
    """A record about a place gives a hazard that stops everyone there. Only a list beside them can contradict them."""
    known, order = {folded(name): name for name in (*chain.hazard_by_name, *chain.by_name)}, _order(rows, context)
    located, hazards = places(chain), dict[str, Hazard]()

    @cache
    def owner(written: str) -> str:
        if written in known or not (place := next((p for p in located if is_same_place(p, written.upper())), None)):
            return known.get(written, "")
        if (name := hazard_name(place)) not in chain.hazard_by_name:
            hazards[name] = Hazard(name, hits=FrozenMap(dict.fromkeys(located[place], 1.0)), rate=0, length=0)
        return name

    read, advice = list[tuple[str, Record, Row]](), cache(lambda name: suggestion(name, known.values()))
    for row in rows:
        column = c.WHO
        try:
            if not (name := owner(name_in(row, c.WHO, context))):
                who = row.text(c.WHO)
                raise InputError(f"{quoted(who)} is not in the chain.{advice(who)}" if who else "it names nobody.")
            column = c.START
            start = _day(row, c.START, order)
            column = c.END if row.value(c.END) or c.LENGTH not in row.table.columns else c.LENGTH
            read.append((name, _record(row, start, order), row))
        except InputError as error:
            context.unusable.append(Message(str(error), row[column if column in row.table.columns else c.START].place))
    if not read:
        return chain
    first, last = _observed([record for _, record, _ in read], context)
    records = defaultdict[str, list[Record]](list)
    for name, record, row in read:
        year_end = record.start if record.dated else record.start + 364
        if first.toordinal() <= year_end and record.start <= last.toordinal():
            records[name].append(record)
        else:
            problem = f"the outage began outside the time observed, from {first} to {last}."
            context.unusable.append(Message(problem, row[c.START].place))
    chain = replace(chain, hazards=(*chain.hazards, *(hazard for name, hazard in hazards.items() if name in records)))
    span = first.toordinal(), last.toordinal()
    doubts = _contradictions(chain, with_records(chain, records, *span)) if with_list else {}
    if doubts and _keeps_given_rates(doubts, context):
        records, doubts = defaultdict(list, {name: own for name, own in records.items() if name not in doubts}), {}
    partial = {
        name: f"A record says that {part} of supply was lost ({row[c.SHARE].place}), but it counts as a full stop."
        for name, _, row in reversed(read)
        if name in records and (part := part_in(row))
    }
    context.notes += [f"{name}: {doubt}" for name, doubt in partial.items()][:MOST_NAMED]
    doubts |= {name: f"{doubts.get(name, '')} {doubt}".strip() for name, doubt in partial.items()}
    people = (
        replace(p, review=f"{p.review} {doubts[p.name]}".strip()) if p.name in doubts else p for p in chain.participants
    )
    chain = with_records(replace(chain, participants=tuple(people)), records, *span)
    stopping = [chain.hazard_by_name.get(name) or chain[name] for name in records]
    context.notes += [
        f"{one.name} stops {about_rate(one.rate or 0)}, for {days_text(one.length or 0, 3)}. "
        f"That rests on {basis_of(chain, one.name)}."
        for one in stopping[:MOST_NAMED]
    ]
    if added := [name for name in hazards if name in records]:
        context.notes.append(f"Records of a place were read as a hazard that stops everyone there: {listing(added)}.")
    return chain


def _contradictions(listed: SupplyChain, recorded: SupplyChain) -> dict[str, str]:
    """A log that holds only the worst outages would otherwise lower the given rates unnoticed."""
    assumed = {origin.owner for origin in listed.origins if origin.key == RATE}
    return {
        one.name: f"{one.name} is said to stop {about_rate(one.rate)}, but stops {about_rate(rate)} by the records."
        for one in listed.participants
        if one.rate and one.name not in assumed and abs((rate := recorded[one.name].rate or 0) / one.rate - 1) > AGREES
    }


def _keeps_given_rates(doubts: Mapping[str, str], context: Context) -> bool:
    details = [Message(doubt) for doubt in doubts.values()]
    text = "The rates from the records are used, and differ from some that were given. Go back to those given?"
    if context.pick("records", text, {"given": "Use the rates that were given"}, details, blocks=False):
        context.notes.append(f"The records of {listing(list(doubts))} were set aside, as you chose.")
        return True
    remedy = advise("To keep the rates that were given: {}", "defaults", "records=given", on_page="")
    context.notes += [replace(detail, remedy=remedy) for detail in details[:MOST_NAMED]]
    return False


def _text(row: Row, column: str) -> str:
    value = row.value(column)
    return value if isinstance(value, str) else (value.shown and value.shown.date) or value.text


def _order(rows: Sequence[Row], context: Context) -> str:
    texts = {_text(row, column): (row, column) for row in reversed(rows) for column in (c.START, c.END)}
    shown = {order_shown(text): place for text, place in texts.items()}
    if len(settled := [order for order in shown if order]) == 1 and not context.choices.settles("dates"):
        return settled[0]
    if "" not in shown and not settled:
        return DAY_FIRST
    row, column = shown.get("") or shown[settled[0]]
    details = [Message(f"{quoted(row.text(column))} could have its day or its month first.", row[column].place)]
    return context.pick("dates", "Which comes first in the dates?", ORDERS, details)


def _day(row: Row, column: str, order: str) -> tuple[int, bool]:
    """The day, and whether more than its year is known."""
    if not (text := _text(row, column)) or is_placeholder(text):
        raise InputError(row[column].fault or "the outage has no start.")
    if YEAR.fullmatch(text):
        return datetime.date(int(text), 1, 1).toordinal(), False
    return parse_date(text, order).toordinal(), True


def _record(row: Row, began: tuple[int, bool], order: str) -> Record:
    (start, dated), text, value = began, _text(row, c.END), row.value(c.END)
    if not text and not isinstance(value, str):
        raise InputError(value.fault)
    if text and not is_placeholder(text) and not GOING_ON.fullmatch(text):
        end, is_exact = _day(row, c.END, order)
        if dated and is_exact and end < start:
            raise InputError(f"the outage ends on {datetime.date.fromordinal(end)}, before it starts.")
        if dated and is_exact:
            return Record(start, end)
    elif dated and (
        text or GOING_ON.fullmatch(row.text(c.LENGTH)) or (c.END in row.table.columns and not row.value(c.LENGTH))
    ):
        return Record(start, None)
    if (length := of_time(row, c.LENGTH)) is None:
        raise InputError("the outage has no length, nor the days on which it began and ended.")
    return Record(start, start + length, dated)


def _observed(records: Sequence[Record], context: Context) -> tuple[datetime.date, datetime.date]:
    ends = (record.end or 0 for record in records if record.dated)
    days = min(record.start for record in records), max(*(record.start for record in records), *ends, 0)
    first, last = (datetime.date.fromordinal(min(int(day), datetime.date.max.toordinal())).year for day in days)
    text = f"Which years do the outage records cover, counting quiet ones? They run from {first} to {last}."
    start, end = context.setting("observed", "span", text, f"{min(first, last - PROPOSED_YEARS + 1)}..{last}")
    return start, end
