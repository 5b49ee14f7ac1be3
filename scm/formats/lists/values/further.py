"""The figures of a participant that need no reader of their own: each declared number that has a column."""

from collections.abc import Sequence

from scm.formats.cells.by_kind import read_cell
from scm.formats.cells.costs import read_money
from scm.formats.cells.grid import CellReader
from scm.formats.cells.sheet import Row
from scm.formats.lists.header.columns import FURTHER
from scm.formats.lists.values.amounts import agreed, distinct_cells
from scm.model.kinds import COST, LOSS


def further_figures(rows: Sequence[Row], currency: str, cells: CellReader) -> dict[str, dict[str, float]]:
    """By participant and field. A participant's rows must agree."""
    found: dict[str, dict[str, float]] = {}
    for heading, field in FURTHER.items():
        entries = distinct_cells(rows, heading)
        if field.kind in (COST, LOSS):
            values = read_money(cells, [cell for _, cell in entries], [], currency)[0]
        else:
            values = [read_cell(cells, cell, field) for _, cell in entries]
        for who, value in agreed(heading, entries, values, cells).items():
            found.setdefault(who, {})[field.name] = value
    return found
