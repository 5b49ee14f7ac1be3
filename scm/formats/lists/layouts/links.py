"""One row for each link: a supplier and its customer, by name or by id."""

from collections.abc import Collection, Iterator, Sequence

from scm.formats.cells.grid import folded
from scm.formats.cells.placeholders import is_placeholder
from scm.formats.cells.sheet import Listing, Row
from scm.formats.lists.choices import Context
from scm.formats.lists.header.columns import ALTERNATE, CUSTOMER, DAILY_LOSS, ID, INPUT, OF_A_LINK, SHARE, WHO, all_of
from scm.formats.lists.layouts.shared import named, view, with_entries

NAME = "one row for each link"


def fits(columns: Collection[str]) -> bool:
    return WHO in columns and CUSTOMER in columns


def rows(table: Listing, context: Context) -> Iterator[Row]:
    found = iter(named(table, context) if ID in table.columns else table)
    if CUSTOMER not in table.columns:
        customer = context.choices.default("supplies", str.strip)
        found = (with_entries(row, {CUSTOMER: customer} if row.text(WHO) != customer else {}) for row in found)
    found = _each_customer(table, found) if len(all_of(table, CUSTOMER)) > 1 else found
    return _with_alternates(found) if ALTERNATE in table.columns else found


def _with_alternates(found: Iterator[Row]) -> Iterator[Row]:
    """The second supplier shares the row's link, and none of the first supplier's own figures."""
    for row in found:
        if not (other := row.text(ALTERNATE)) or is_placeholder(other):
            yield row
            continue
        yield (row := with_entries(row, {INPUT: row.value(INPUT) or row.value(WHO)}))
        own = [name for name in row.table.columns if name not in (CUSTOMER, *OF_A_LINK) or name == SHARE]
        yield with_entries(row, {**dict.fromkeys(own, ""), WHO: other})


def _each_customer(table: Listing, found: Iterator[Row]) -> Iterator[Row]:
    views = {name: view(table, {CUSTOMER: table.columns[name]}) for name in all_of(table, CUSTOMER)}
    for row in found:
        for name in [name for name in views if row.value(name)] or [CUSTOMER]:
            yield Row(views[name], row.number, row.with_value(CUSTOMER, row.value(name)).values)


def with_customers_losses(found: Sequence[Row]) -> list[Row]:
    """A loss beside a link is the supplier's, unless each such row goes to an end product that has no other loss."""
    losing = [row for row in found if row.value(DAILY_LOSS)]
    supplying = {folded(row.text(WHO)) for row in found if row.value(CUSTOMER)}
    losses = {(folded(row.text(CUSTOMER)), row.value(DAILY_LOSS)) for row in losing}
    if len(dict(losses)) < len(losses) or any(not name or name in supplying for name, _ in losses):
        return list(found)
    tables = {row.table for row in losing}
    views = {
        one: view(one, {WHO: one.columns[CUSTOMER], DAILY_LOSS: one.columns[DAILY_LOSS]}, one.columns) for one in tables
    }
    own = [Row(views[row.table], row.number, (row.value(CUSTOMER), row.value(DAILY_LOSS))) for row in losing]
    return [*(row.with_value(DAILY_LOSS, "") if row.value(DAILY_LOSS) else row for row in found), *own]
