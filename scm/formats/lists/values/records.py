"""From a table of outage records to rates and lengths."""

import contextlib
import datetime
import math
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from scm.errors import InputError
from scm.formats.cells import quantities
from scm.formats.cells.dates import DAY_FIRST, MONTH_FIRST, YEAR, order_shown, parse_moment, parse_span
from scm.formats.cells.grid import MOST_NAMED, Cell, folded
from scm.formats.cells.placeholders import is_pending, is_placeholder
from scm.formats.cells.sheet import Row
from scm.formats.lists.choices import Context
from scm.formats.lists.cleaning.untidy_rows import is_remark
from scm.formats.lists.header import columns as c
from scm.formats.lists.header.settings import YEARS_OBSERVED, Stated, span_in
from scm.formats.lists.survey import Question
from scm.formats.lists.values.directory import Directory
from scm.formats.lists.values.figures import Figures
from scm.formats.lists.values.rated_figures import depth_in
from scm.messages import Message, advise
from scm.model import FrozenMap, Hazard, SupplyChain
from scm.model.edits.hazards import hazard_name
from scm.model.edits.records import RATE, Record, Tally, basis_of, tally, with_records
from scm.model.outages import DAYS_A_YEAR
from scm.text import about_rate, counted, days_text, listing, percent, quoted

GOING_ON = re.compile("(?:still )?(?:ongoing|going on|open|current|active|present|continuing|unresolved|not yet)", re.I)
ORDERS = {DAY_FIRST: "The day, as in 25/03/2024", MONTH_FIRST: "The month, as in 03/25/2024"}
# Records that span fewer years than this say little about the quiet years around them.
PROPOSED_YEARS = 10
# A rate from records that is within this share of the one given confirms it.
AGREES = 0.1
# An end that lies further ahead than this many days is a slip.
MOST_AHEAD = 2 * DAYS_A_YEAR
# One record with more than this share of the days out is named.
MUCH = 0.75
Span = tuple[datetime.date, datetime.date]


class Log:
    """The `tallies` of all who have a usable record, over the `years` observed. A place stands for a hazard there."""

    def __init__(self, rows: Sequence[Row], directory: Directory, context: Context) -> None:
        self.context, self.directory = context, directory
        self.hazards: dict[str, Hazard] = {}
        self.tallies: dict[str, Tally] = {}
        self.years, self.is_guessed = 0.0, False
        tables = dict.fromkeys(row.table for row in rows)
        self._titles = [cell for table in tables for line in table.above for cell in table.sheet.cells(line).values()]
        rows = _latest_revisions(rows, context)
        self._order = _order(rows, context) if rows else DAY_FIRST
        self._lengths, self._depths = (
            Figures(name, [row for row in rows if c.CAPACITY not in row.table.columns], context)
            for name in (c.LENGTH, c.DEPTH)
        )
        if read := [found for row in rows for found in self._read(row)]:
            self._count(read)

    def _read(self, row: Row) -> Iterator[tuple[str, Record, Row]]:
        column = c.WHO
        if is_remark(row.text(c.WHO) or row.text(c.START)) and not (row.value(c.WHO) and row.value(c.START)):
            return
        if not (row.value(c.WHO) or row.value(c.START)):  # Such as a total, whose label is in another column.
            self.context.cells.assume(
                row[next(filter(row.value, row.table.columns))], "has no name or date beside it, and was left out."
            )
            return
        try:
            names = self._owners(row.text(c.WHO))
            column = c.START
            start = _day(row, c.START, self._order)
            column = c.END if row.value(c.END) or c.LENGTH not in row.table.columns else c.LENGTH
            record = self._record(row, *start)
        except InputError as error:
            self.context.cells.pass_over(row[column if column in row.table.columns else c.START], str(error))
            return
        if depth := self._depth(row):
            yield from ((name, record._replace(depth=depth), row) for name in names)
        else:
            self.context.cells.assume(row[c.DEPTH], "says that no output was lost, so its row is no outage.")

    def _owners(self, text: str) -> list[str]:
        if not text:
            raise InputError("it names nobody.")
        if name := self.directory.one(text):
            return [name]
        if not (located := self.directory.place(text)):
            if not (names := self.directory.several(text)):
                raise InputError(f"{quoted(text)} does not say who stopped. Name them.")
            return names
        name = hazard_name(located[0])
        if not self.directory.exactly(name):
            self.hazards[name] = Hazard(name, hits=FrozenMap(dict.fromkeys(located[1], 1.0)), rate=0, length=0)
        return [name]

    def _record(self, row: Row, start: float, dated: bool) -> Record:
        text, value = _text(row, c.END), row.value(c.END)
        if not text and not isinstance(value, str):
            raise InputError(value.fault)
        if dated and (GOING_ON.fullmatch(text) or (not text and GOING_ON.fullmatch(row.text(c.LENGTH)))):
            return Record(start, None)
        if dated and text and not is_placeholder(text) and (end := _day(row, c.END, self._order))[1]:
            return Record(start, self._end(row, start, end[0]))
        if (length := self._lengths.read(row)) is not None:
            return Record(start, start + length, dated)
        if is_pending(text) or is_pending(row.text(c.LENGTH)):
            cell = row[c.END if is_pending(text) else c.LENGTH]
            self.context.cells.assume(
                cell, "gives no length, so that outage counts with the mean length of the others."
            )
            return Record(start, start, dated, measured=False)
        if dated and c.END in row.table.columns:
            return Record(start, None)
        raise InputError("the outage has no length, nor the days on which it began and ended.")

    def _end(self, row: Row, start: float, end: float) -> float:
        """A length beside the dates says whether their last day counts."""
        day = datetime.date.fromordinal(int(end))
        if end < start:
            raise InputError(f"the outage ends on {day}, before it starts.")
        if end > datetime.date.today().toordinal() + MOST_AHEAD:
            raise InputError(f"the outage ends on {day}, which is years from now.")
        try:
            length = self._lengths.read(row)
        except InputError:
            return end
        if length is not None and abs(start + length - end) > 1:
            self.context.cells.assume(row[c.LENGTH], "differs from the time between its dates, which was used.")
        return start + length if length is not None and abs(start + length - end) <= 1 else end

    def _depth(self, row: Row) -> float:
        if row.value(c.CAPACITY) and row.value(c.DEPTH):
            try:
                part, whole = (quantities.amount_of(row[name])[0] for name in (c.DEPTH, c.CAPACITY))
                return depth_in(row, min(1, part / whole) if whole else None) or 0
            except InputError:
                pass  # It is a share after all.
        depth = depth_in(row, self._depths.of(row))
        return 1.0 if depth is None else depth

    def _count(self, read: Sequence[tuple[str, Record, Row]]) -> None:
        first, last = self._observed([record for _, record, _ in read])
        records = defaultdict[str, list[Record]](list)
        for name, record, row in read:
            if _is_within(record, (first, last)):
                records[name].append(record)
            else:
                self.context.cells.pass_over(
                    row[c.START], f"the outage began outside the time observed, from {first} to {last}."
                )
        self.tallies = {name: tally(own, last.toordinal()) for name, own in records.items()}
        self.years = ((last - first).days + 1) / DAYS_A_YEAR
        longest, row = max(
            ((min(record.end or math.inf, last.toordinal()) - record.start, row) for _, record, row in read),
            key=lambda pair: pair[0],
        )
        if len(read) > 2 and longest > MUCH * (whole := sum(one.days for one in self.tallies.values())) > 0:
            self.context.cells.doubt(
                row[c.START], "record of", f"makes up {percent(min(1, longest / whole))} of all the days out."
            )

    def _observed(self, records: Sequence[Record]) -> Span:
        ends = (record.end or 0 for record in records if record.dated)
        days = min(record.start for record in records), max(*(record.start for record in records), *ends, 0)
        first, last = (datetime.date.fromordinal(min(int(day), datetime.date.max.toordinal())).year for day in days)
        text = f"Which years do the outage records cover, counting quiet ones? They run from {first} to {last}."
        stated = _stated_span(records, self._titles, self.context)
        if extended := self._extended(records, last):
            self.is_guessed = True
            return extended
        proposed = _span_text(stated.value) if stated else f"{min(first, last - PROPOSED_YEARS + 1)}..{last}"
        (start, end), self.is_guessed = self.context.setting("observed", "span", text, proposed, stated)
        return start, end

    def _extended(self, records: Sequence[Record], last_year: int) -> Span | None:
        """Ask about longer years, if those that were given for an earlier list end before a record of this one."""
        reading = self.context.choices.reading
        given = (reading.observed[-1], reading.observed[-1]) if reading.may_extend and reading.observed else None
        span = self.context.choices.parsed("observed", given, parse_span)
        if not span or not (later := sum(record.start >= span[1].toordinal() + 1 for record in records)):
            return None
        text = (
            f"The outage records covered {_span_text(span)}, and now have {counted(later, 'later outage')}. "
            "Which years do they cover now?"
        )
        proposed = _span_text((span[0], datetime.date(last_year, 12, 31)))
        extended: Span = self.context.ask(Question("setting", text, True, "span", (proposed,), "observed"), None)
        return extended

    def applied(self, chain: SupplyChain, with_list: bool) -> SupplyChain:
        """Only a list beside the records can contradict them."""
        context, tallies = self.context, self.tallies
        added = [hazard for name, hazard in self.hazards.items() if name in tallies]
        doubts = (
            _contradictions(chain, {name: one.begun / self.years for name, one in tallies.items()}) if with_list else {}
        )
        if doubts and _keeps_given_rates(doubts, context):
            tallies, doubts = {name: own for name, own in tallies.items() if name not in doubts}, {}
        people = (
            replace(p, review=f"{p.review} {doubts[p.name]}".strip()) if p.name in doubts else p
            for p in chain.participants
        )
        chain = replace(chain, participants=tuple(people), hazards=(*chain.hazards, *added))
        chain = with_records(chain, tallies, self.years, self.is_guessed)
        for one in (chain.hazard_by_name.get(name) or chain[name] for name in list(tallies)[:MOST_NAMED]):
            how = f"{about_rate(one.rate or 0)}, for {days_text(one.length or 0, 3)}"
            context.notes.append(
                Message(f"{one.name} stops {how}. That rests on {basis_of(chain, one.name)}.", kind="as read")
            )
        if added:
            names = listing([hazard.name for hazard in added])
            context.notes.append(f"Records of a place were read as a hazard that stops everyone there: {names}.")
        return chain


def _latest_revisions(rows: Sequence[Row], context: Context) -> Sequence[Row]:
    revised = [row for row in rows if row.value(c.ID) and row.text(c.REVISION).replace(".", "", 1).isdecimal()]
    revised.sort(key=lambda row: float(row.text(c.REVISION)))
    latest = {(row.table, folded(row.text(c.ID))): row for row in revised}
    outdated = {id(row): row for row in revised if latest[row.table, folded(row.text(c.ID))] is not row}
    for row in outdated.values():
        context.cells.assume(row[c.ID], "has a later revision, so this row was left out.")
    return [row for row in rows if id(row) not in outdated]


def _is_within(record: Record, span: Span) -> bool:
    return span[0].toordinal() <= record.start + 364 * (not record.dated) and record.start < span[1].toordinal() + 1


def _stated_span(records: Sequence[Record], titles: Sequence[Cell], context: Context) -> Stated | None:
    """What the file says that its records cover. A count of years, or financial years, move to fit the records."""
    stated, count = context.settings.observed, context.settings.stated.get(YEARS_OBSERVED)
    for title in titles:
        with contextlib.suppress(InputError, ValueError):
            stated = Stated(span_in(title.text), title)
    inside = sum(_is_within(record, stated.value) for record in records) if stated else 0
    if stated and inside == len(records):
        return stated
    first, last = (datetime.date.fromordinal(int(end(record.start for record in records))) for end in (min, max))
    if stated and 3 * inside >= 2 * len(records):
        length = stated.value[1] - stated.value[0]
        start = min(first, max(stated.value[0], last - length))
        return (
            stated._replace(value=(start, start + length))
            if last - first <= length and stated.value[0].month == 4
            else stated
        )
    if count and (last - first).days < count.value * DAYS_A_YEAR:
        start = min(first, datetime.date(last.year - count.value + 1, 1, 1))
        return count._replace(value=(start, start + datetime.timedelta(round(365.25 * count.value) - 1)))
    return None


def _span_text(span: Span) -> str:
    first, last = span
    return (
        f"{first.year}..{last.year}"
        if (first.month, first.day, last.month, last.day) == (1, 1, 12, 31)
        else f"{first}..{last}"
    )


def _contradictions(listed: SupplyChain, rates: Mapping[str, float]) -> dict[str, str]:
    """A log that holds only the worst outages would otherwise lower the given rates unnoticed."""
    assumed = {origin.owner for origin in listed.origins if origin.key == RATE}
    return {
        one.name: f"{one.name} is said to stop {about_rate(one.rate)}, but stops {about_rate(rate)} by the records."
        for one in listed.participants
        if one.rate and one.name not in assumed and abs((rate := rates.get(one.name, one.rate)) / one.rate - 1) > AGREES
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


def _day(row: Row, column: str, order: str) -> tuple[float, bool]:
    """The day, and whether more than its year is known."""
    if not (text := _text(row, column)) or is_placeholder(text):
        raise InputError(row[column].fault or "the outage has no start.")
    if YEAR.fullmatch(text):
        return datetime.date(int(text), 1, 1).toordinal(), False
    return parse_moment(text, order), True
