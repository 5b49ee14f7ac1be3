"""What several layouts need."""

from collections.abc import Collection, Mapping

from scm import limits
from scm.errors import InputError
from scm.formats.cells.grid import folded
from scm.formats.cells.placeholders import is_placeholder
from scm.formats.cells.sheet import Listing, Row
from scm.formats.lists.choices import Context
from scm.formats.lists.columns import ID, WHO
from scm.text import quoted

# Totals and footnotes are not yet told from participants.
SPARE_ROWS = 100


def view(table: Listing, columns: Mapping[str, int], without: Collection[str] = ()) -> Listing:
    """The table with some columns in other roles, so that a row made from it still knows its cells."""
    kept = {name: column for name, column in table.columns.items() if name not in without}
    return Listing(table.sheet, table.header, {**kept, **columns}, table.above, table.units)


def check_count(count: int, row: Row) -> None:
    if count > limits.PARTICIPANTS + SPARE_ROWS:
        raise InputError(f"{row[WHO].place}: the list has more than {limits.PARTICIPANTS:,} participants, the limit.")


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
            if folded(context.choices.spelling(before.text(WHO))) != folded(context.choices.spelling(row.text(WHO))):
                problem = f"{quoted(row.text(ID))} is {row.text(WHO)} here, but {before.text(WHO)} before"
                context.cells.complain(row[ID], f"{problem} ({before[ID].place}).")
    for code, row in first.items():
        name = row.text(WHO)
        if len(ids[folded(name)]) > 1:
            context.cells.assume(row[WHO], "has several ids, and was read as one participant for each.")
            name = f"{name} ({row.text(ID)})"
        if folded(context.aliases.setdefault(code, name)) != folded(name):
            problem = f"{quoted(row.text(ID))} is {name} here, but {context.aliases[code]} in another table."
            context.cells.complain(row[ID], problem)
    for row in (first[code] for code in first if code in ids and code not in ids[code]):
        context.cells.complain(row[ID], f"{quoted(row.text(ID))} is the id of {row.text(WHO)}, and another's name.")
    return [
        row.with_value(WHO, context.aliases.get(folded(row.text(ID)), row.value(WHO) or row.value(ID))) for row in rows
    ]
