"""A path in each row, from the furthest tier to the plant."""

import itertools
from collections.abc import Collection, Iterator

from scm.formats.cells.grid import folded
from scm.formats.cells.placeholders import DITTO, is_placeholder
from scm.formats.cells.sheet import Listing, Row
from scm.formats.lists.choices import Context
from scm.formats.lists.columns import CUSTOMER, PATH, WHO, all_of
from scm.formats.lists.layouts.shared import view
from scm.formats.lists.tidying import is_remark
from scm.text import quoted

NAME = "a path in each row"


def fits(columns: Collection[str]) -> bool:
    return f"{PATH} 2" in columns


def rows(table: Listing, context: Context) -> Iterator[Row]:
    """Any other column is about the first firm of the path."""
    steps, cells = all_of(table, PATH), context.cells
    others = [name for name in table.columns if name not in steps]
    views = {
        (one, other): view(table, {WHO: table.columns[one], CUSTOMER: table.columns[other]}, without=steps)
        for one, other in itertools.combinations(steps, 2)
    }
    order = " → ".join(quoted(table.heading(step).text) for step in steps)
    context.notes.append(f"Each row was read as a path: {order}.")
    seen = set[tuple[str, str]]()
    for row in table:
        filled = [step for step in steps if row.value(step) and not is_placeholder(row.text(step))]
        if not filled or (len(filled) == 1 and is_remark(row.text(filled[0]))):
            cells.assume(row[(filled or steps)[0]], "is in a row with no path, which was left out.")
            continue
        for step in (step for step in filled if DITTO.fullmatch(row.text(step))):
            cells.complain(row[step], f"{quoted(row.text(step))} points to another row. Write out the name.")
        if filled[-1] != steps[-1]:
            cells.complain(row[steps[-1]], f"the path from {row.text(filled[0])} has no end. Name it in each row.")
        for one, other in itertools.pairwise(filled):
            figures = [row.value(name) if one == filled[0] else "" for name in others]
            link = Row(views[one, other], row.number, (*figures, row.value(one), row.value(other)))
            key = (folded(row.text(one)), folded(row.text(other)))
            if key[0] == key[1] or (key in seen and not any(figures)):
                continue
            seen.add(key)
            if steps.index(other) > steps.index(one) + 1:
                cells.doubt(link[CUSTOMER], "customer", "comes after a gap in the path, and was read as a direct one.")
            yield link
