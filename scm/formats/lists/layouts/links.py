"""One row for each link: a supplier and its customer, by name or by id."""

from collections.abc import Collection, Iterator

from scm.formats.cells.sheet import Listing, Row
from scm.formats.lists.choices import Context
from scm.formats.lists.header.columns import CUSTOMER, ID, WHO, all_of
from scm.formats.lists.layouts.shared import named, view

NAME = "one row for each link"


def fits(columns: Collection[str]) -> bool:
    return WHO in columns and CUSTOMER in columns


def rows(table: Listing, context: Context) -> Iterator[Row]:
    found = iter(named(table, context) if ID in table.columns else table)
    return _each_customer(table, found) if len(all_of(table, CUSTOMER)) > 1 else found


def _each_customer(table: Listing, found: Iterator[Row]) -> Iterator[Row]:
    views = {name: view(table, {CUSTOMER: table.columns[name]}) for name in all_of(table, CUSTOMER)}
    for row in found:
        for name in [name for name in views if row.value(name)] or [CUSTOMER]:
            yield Row(views[name], row.number, row.with_value(CUSTOMER, row.value(name)).values)
