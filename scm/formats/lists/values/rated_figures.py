"""The other declared numbers, such as rates, lengths and stocks, which may be given as ratings."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from scm.errors import InputError
from scm.formats.cells.by_kind import NOTATIONS, read_cell
from scm.formats.cells.costs import read_money
from scm.formats.cells.grid import folded
from scm.formats.cells.placeholders import is_placeholder
from scm.formats.cells.sheet import Row
from scm.formats.lists.choices import Context
from scm.formats.lists.header import columns as c
from scm.formats.lists.header.headings import is_what_is_left
from scm.formats.lists.survey import Question
from scm.formats.lists.values.amounts import agreed, distinct_cells
from scm.formats.lists.values.chances import MOST_RATINGS, RATING, SCORED, size_of
from scm.formats.lists.values.figures import Figures
from scm.messages import Message
from scm.model.budget import total
from scm.model.fields import Field
from scm.model.kinds import COST, DAYS, DEPTH, LENGTH, LOSS, RATE
from scm.model.origin import RATED
from scm.text import quoted

# Figures to start from, for ratings from very low to very high.
PROPOSALS = {
    RATE: ("once in 50 years", "once in 20 years", "once in 10 years", "once in 5 years", "once in 2 years"),
    LENGTH: ("3 days", "2 weeks", "1 month", "3 months", "1 year"),
}


class Figure(NamedTuple):
    """`rating` says how it came from a word such as High, if it did."""

    value: float | None
    rating: str = ""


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
        elif field.kind in (RATE, LENGTH, DAYS, DEPTH):
            first = {(row.value(c.WHO), row.value(heading), row.table): row for row in rows if row.value(heading)}
            figures = rated_or_given(list(first.values()), field, context)
            values = [figure.value for figure in figures]
            for row, figure in zip(first.values(), figures, strict=True):
                if figure.rating:
                    context.assume(folded(row.text(c.WHO)), field.key, RATED, figure.rating)
        else:
            values = [read_cell(cells, cell, field) for _, cell in entries]
        for who, value in agreed(heading, entries, values, cells).items():
            found.setdefault(who, {})[field.name] = value
    return found


def rated_or_given(rows: Sequence[Row], field: Field, context: Context) -> list[Figure]:
    assert field.column
    name, role, ratings = field.column.heading, field.column.role, dict[str, float]()
    column = Figures(name, rows, context)
    words = {folded(row.text(name)): row for row in reversed(rows) if field.kind in PROPOSALS}
    words = {
        word: row for word, row in words.items() if _is_rating(row, column) or (role, word) in context.choices.ratings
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

    def figure(row: Row) -> Figure:
        if (word := folded(row.text(name))) in ratings:
            return Figure(ratings[word], f"{NOTATIONS[field.kind].write(ratings[word])} for {quoted(row.text(name))}")
        return Figure(depth_in(row, column.of(row)) if field.kind is DEPTH else column.of(row))

    return list(map(figure, rows))


def _is_rating(row: Row, column: Figures) -> bool:
    text = row.text(column.name)
    if text.isdigit():
        heading = row.table.heading(column.name).text
        return bool(SCORED.search(heading) or re.search("score|rating", heading, re.IGNORECASE))
    try:
        if RATING.fullmatch(text) and not is_placeholder(text):
            column.read(row)
    except InputError:
        return True
    return False


def depth_in(row: Row, share: float | None) -> float | None:
    """The share of output that is lost, whether the row gives that or the share that is left."""
    return total(1, -share) if share is not None and is_what_is_left(row.table.caption(c.DEPTH)) else share
