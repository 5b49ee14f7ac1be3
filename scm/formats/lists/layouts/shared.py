"""What several layouts need."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from functools import lru_cache

from scm import limits
from scm.errors import InputError
from scm.formats.cells.grid import folded
from scm.formats.cells.placeholders import is_placeholder
from scm.formats.cells.sheet import Listing, Row, Value
from scm.formats.lists.choices import Context
from scm.formats.lists.cleaning import merges
from scm.formats.lists.header.columns import ID, WHO
from scm.messages import Message
from scm.text import quoted

# Totals and footnotes are not yet told from participants.
SPARE_ROWS = 100


def view(table: Listing, columns: Mapping[str, int], without: Collection[str] = ()) -> Listing:
    """The table with some columns in other roles, so that a row made from it still knows its cells."""
    kept = {name: column for name, column in table.columns.items() if name not in without}
    return Listing(table.sheet, table.header, {**kept, **columns}, table.above, table.units)


@lru_cache(maxsize=64)
def _wider(table: Listing, names: tuple[str, ...], like: str) -> Listing:
    return view(table, dict.fromkeys(names, table.columns[like]))


def with_entries(row: Row, entries: Mapping[str, Value], like: str = WHO) -> Row:
    """The row with these values. One that has no column is said to stand in the cell of `like`."""
    added = tuple(name for name in entries if name not in row.table.columns)
    table = _wider(row.table, added, like) if added else row.table
    return Row(table, row.number, tuple(entries.get(name, row.value(name)) for name in table.columns))


def check_count(count: int, row: Row) -> None:
    if count > limits.PARTICIPANTS + SPARE_ROWS:
        problem = f"the list has more than {limits.PARTICIPANTS:,} participants, the limit."
        raise InputError(Message(problem, row[WHO].place))


def named(table: Listing, context: Context) -> list[Row]:
    """The rows of a table with ids and names. Each id becomes an alias, and two ids with one name stay apart."""
    rows, first = [], dict[str, Row]()
    ids: dict[str, set[str]] = {}
    for row in table:
        rows.append(row)
        code, name = folded(row.text(ID)), folded(row.text(WHO))
        if code and name and not is_placeholder(row.text(ID)):
            before = first.setdefault(code, row)
            ids.setdefault(name, set()).add(code)
            check_count(len(first), row)
            if before is not row:
                _one_name(row, before.text(WHO), row.text(WHO), context)
    for code, row in first.items():
        name = row.text(WHO)
        if len(ids[folded(name)]) > 1:
            context.cells.assume(row[WHO], "has several ids, and was read as one participant for each.")
            name = f"{name} ({row.text(ID)})"
        if context.aliases.setdefault(code, name) != name:
            _one_name(row, context.aliases[code], name, context)
        if code in ids and code not in ids[code]:
            context.cells.complain(row[ID], f"{quoted(row.text(ID))} is the id of {row.owner}, and another's name.")
    aliases = context.aliases
    for code in first:
        # Programs write the id 7 as 7.0 in a column that has gaps.
        if (whole := code.removesuffix(".0")).isdigit():
            aliases.setdefault(whole if whole != code else f"{code}.0", aliases[code])
    return [row.with_value(WHO, aliases.get(folded(row.text(ID)), row.value(WHO) or row.value(ID))) for row in rows]


def _one_name(row: Row, before: str, here: str, context: Context) -> None:
    """Ask about an id with two names. Only the analyst knows whether they are two spellings or a mistyped id."""
    names = context.choices.spelling(before), context.choices.spelling(here)
    if folded(names[0]) != folded(names[1]):
        cell = row[ID]
        detail = Message(f"{quoted(cell.text)} is {here} here, but {before} before.", cell.place)
        text = f"{quoted(names[0])} and {quoted(names[1])} have one id. If they are one, which name is kept?"
        context.questions.append(replace(merges.question(text, names), blocks=True, details=(detail,)))
        context.choices.kept[folded(names[1])] = (names[0], "")
