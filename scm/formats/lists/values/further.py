"""The other declared numbers, such as rates, lengths and stocks, each in its heading's unit."""

import re
from collections.abc import Sequence
from functools import lru_cache

from scm.errors import InputError
from scm.formats.cells.by_kind import NOTATIONS, read_cell
from scm.formats.cells.costs import read_money
from scm.formats.cells.durations import SPAN, UNIT_DAYS, parse_days, parse_number, parse_rate
from scm.formats.cells.grid import folded
from scm.formats.cells.numbers import PLAIN, parse_probability
from scm.formats.cells.placeholders import is_placeholder
from scm.formats.cells.sheet import Row
from scm.formats.lists.choices import Context
from scm.formats.lists.header import columns as c
from scm.formats.lists.survey import Question
from scm.formats.lists.values.amounts import agreed, distinct_cells
from scm.formats.lists.values.chances import MOST_RATINGS, RATING, SCORED, size_of
from scm.messages import Message
from scm.model.fields import Field
from scm.model.kinds import COST, DAYS, LENGTH, LOSS, RATE
from scm.model.origin import RATED
from scm.text import quoted

# Figures to start from, for ratings from very low to very high.
PROPOSALS = {
    RATE: ("once in 50 years", "once in 20 years", "once in 10 years", "once in 5 years", "once in 2 years"),
    LENGTH: ("3 days", "2 weeks", "1 month", "3 months", "1 year"),
}
# In a heading: the time over which outages are counted, the years that they cover, and the unit of a length.
COUNTED_OVER = re.compile(rf"(?:\b(?:in|over|per|a|each|last|past) |/ ?)(?P<span>{SPAN})\b")
YEARS_COVERED = re.compile(r"\b((?:19|20)\d\d) ?(?:-|–|to|\.\.) ?((?:19|20)?\d\d)\b")
UNIT = re.compile(rf"(?<!per )(?<!\ba )(?<!\d )(?<!['’/])\b({'|'.join(UNIT_DAYS)})s?\b(?!['’])")
RANGE = re.compile(r"(\d+(?:\.\d\d?)?) ?(?:-|–|to) ?(\d+(?:\.\d\d?)?)( ?[a-z].*)?", re.IGNORECASE)


@lru_cache(maxsize=256)
def _scale(heading: str, is_rate: bool) -> float:
    """What a bare 1 under this heading is, in days or in outages a year."""
    words = re.sub(r"_|(?<=[a-z])(?=[A-Z])", " ", heading).casefold()
    if not is_rate:
        return parse_days(f"1 {unit[1]}") if (unit := UNIT.search(words)) else 1
    if counted := COUNTED_OVER.search(words):
        return parse_rate(f"1 in {counted['span']}")
    if years := YEARS_COVERED.search(words):
        return 1 / ((int(years[2]) - int(years[1])) % 100 + 1)
    return 0.01 if "%" in heading else 1


def part_in(row: Row) -> str:
    """The share in a row of options or records, in words, unless it is all. A model knows only all or nothing."""
    if not row.value(c.SHARE) or is_placeholder((cell := row[c.SHARE]).text):
        return ""
    part = f"{float(cell.text):.0%}" if cell.shown and cell.shown.percent else cell.text.strip()
    return "" if part.rstrip(" %") in ("1", "100") else part


def of_time(row: Row, name: str, is_rate: bool = False, part: str = "") -> float | None:
    """A rate or a number of days, from a cell or a `part` of it. A chance in a year stands for as many outages."""
    value, text = row.value(name), part or row.text(name)
    if not isinstance(value, str) and value.fault:
        raise InputError(value.fault)
    if not text or (is_placeholder(text) and folded(text) != "none"):
        return None
    if not isinstance(value, str) and value.shown and value.shown.percent:
        return float(text)
    if PLAIN.fullmatch(text):
        table = row.home(name).table
        heading = f"{table.heading(name).text} {table.units.get(table.columns[name], '')}"
        return float(f"{parse_number(text) * _scale(heading, is_rate):.12g}")
    if is_rate:
        return parse_probability(text) if "%" in text else 0 if folded(text) == "none" else parse_rate(text)
    return parse_days(text)


def further_figures(rows: Sequence[Row], currency: str, context: Context) -> dict[str, dict[str, float]]:
    """By participant and field. A participant's rows must agree."""
    found: dict[str, dict[str, float]] = {}
    cells = context.cells
    for heading, field in c.FURTHER.items():
        if heading == c.DAILY_LOSS:
            continue
        entries = distinct_cells(rows, heading)
        if field.kind in (COST, LOSS):
            values = read_money(cells, [cell for _, cell in entries], [], currency)[0]
        elif field.kind in (RATE, LENGTH, DAYS):
            first = {(row.value(c.WHO), row.value(heading), row.table): row for row in rows if row.value(heading)}
            values = _rated_or_given(list(first.values()), field, context)
        else:
            values = [read_cell(cells, cell, field) for _, cell in entries]
        for who, value in agreed(heading, entries, values, cells).items():
            found.setdefault(who, {})[field.name] = value
    return found


def _rated_or_given(rows: Sequence[Row], field: Field, context: Context) -> list[float | None]:
    assert field.column
    name, role, ratings = field.column.heading, field.column.role, dict[str, float]()
    words = {folded(row.text(name)): row for row in reversed(rows) if field.kind in PROPOSALS}
    words = {
        word: row for word, row in words.items() if _is_rating(row, field) or (role, word) in context.choices.ratings
    }
    for word in sorted(words, key=size_of) if len(words) <= MOST_RATINGS else ():
        cell, is_rate = words[word][name], field.kind is RATE
        text = (
            f"How {'often does a supplier stop' if is_rate else 'long is an outage'} that is rated {quoted(cell.text)}?"
        )
        details = (Message(f"{quoted(cell.text)} was taken for a rating.", cell.place),)
        proposed, prefix = (PROPOSALS[field.kind][size_of(word)],), f"{role}:{cell.text}="
        question = Question(
            "rating", text, True, "rate" if is_rate else "days", proposed, "ratings", prefix, details=details
        )
        ratings[word] = context.ask(question, context.choices.ratings.get((role, word)))

    def figure(row: Row) -> float | None:
        if (word := folded(row.text(name))) in ratings:
            note = f"{NOTATIONS[field.kind].write(ratings[word])} for {quoted(row.text(name))}"
            context.assume(folded(row.text(c.WHO)), field.key, RATED, note)
            return ratings[word]
        return given(row, name, context, field.kind is RATE)

    return list(map(figure, rows))


def _is_rating(row: Row, field: Field) -> bool:
    assert field.column
    name = field.column.heading
    if row.text(name).isdigit():
        return bool(SCORED.search(heading := row.table.heading(name).text) or re.search("score|rating", heading, re.I))
    try:
        of_time(row, name, field.kind is RATE)
    except InputError:
        return bool(RATING.fullmatch(row.text(name)))
    return False


def given(row: Row, name: str, context: Context, is_rate: bool = False) -> float | None:
    ends = RANGE.fullmatch(row.text(name))
    try:
        if ends and float(ends[1]) < float(ends[2]):
            low, high = (of_time(row, name, is_rate, end + (ends[3] or "")) or 0 for end in ends.group(1, 2))
            context.cells.assume(row[name], "is a range, and was read as its middle.")
            return (low + high) / 2
        if (figure := of_time(row, name, is_rate)) is None:
            context.cells.optional(row.get(name), "")
    except InputError as error:
        context.cells.complain(row[name], str(error))
        return None
    return figure
