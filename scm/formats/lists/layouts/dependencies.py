"""One row for each firm, with those whom it depends on. Its figures are its own, and not its suppliers'."""

from collections.abc import Collection, Iterator

from scm.formats.cells.grid import folded
from scm.formats.cells.placeholders import is_placeholder
from scm.formats.cells.sheet import Listing, Row
from scm.formats.lists.choices import Context
from scm.formats.lists.cleaning.untidy_rows import names_in
from scm.formats.lists.header.columns import CUSTOMER, OF_A_LINK, SUPPLIERS, WHO
from scm.formats.lists.layouts import firms
from scm.formats.lists.layouts.shared import view
from scm.text import quoted

NAME = "a firm and its suppliers in each row"


def fits(columns: Collection[str]) -> bool:
    return WHO in columns and SUPPLIERS in columns


def rows(table: Listing, context: Context) -> Iterator[Row]:
    found = list(firms.rows(table, context))
    known = {folded(row.text(WHO)) for row in found} | context.aliases.keys()
    of_link = [name for name in OF_A_LINK if name in table.columns]
    ends = {WHO: table.columns[SUPPLIERS], CUSTOMER: table.columns[WHO]}
    links = view(table, ends | {name: table.columns[name] for name in of_link}, without=table.columns)
    own = view(table, {}, without=[SUPPLIERS, *of_link])
    if of_link:
        heading = quoted(table.heading(SUPPLIERS).text)
        context.notes.append(f"A row's input, impact and share were read as those of the suppliers under {heading}.")
    for row in found:
        yield Row(own, row.number, tuple(map(row.value, own.columns)))
        if context.cells.text(row.get(SUPPLIERS)) and not is_placeholder(row.text(SUPPLIERS)):
            for name in names_in(row[SUPPLIERS], known, context):
                yield Row(links, row.number, (name, row.value(WHO), *map(row.value, of_link)))
        else:
            context.cells.optional(row.get(SUPPLIERS), "it has no suppliers")
