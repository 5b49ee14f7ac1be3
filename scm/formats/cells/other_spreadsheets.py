"""An Excel 97 (.xls) or OpenDocument (.ods) file as sheets. The values come from python-calamine.

That library shows no formats. Those of an .ods file are found in its XML; for an .xls file, a note says what is unseen.
"""

import io
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache, partial
from importlib.util import find_spec
from typing import Any

from scm.errors import InputError
from scm.formats.cells.number_format import NumberFormat
from scm.formats.cells.ods_looks import Looks, looks_of
from scm.formats.cells.sheet import Line, Sheet, Stored, Value, check_cell_count, date_fault
from scm.formats.cells.units import unit_in
from scm.text import shortened

KINDS = ("xls", "ods")
UNSEEN = {
    "xls": "An .xls file is read without its formats. A currency or a unit that stands only in a cell's format is not "
    "seen, hidden rows and columns are read like the others, and an error such as #N/A is read as a blank. "
    "Save the file as .xlsx to have these checked.",
    "ods": "In an .ods file, a unit that stands only in a cell's format, such as thousands, is not seen. "
    "Percentages and currencies are.",
}
PERCENT_IN_DOUBT = Stored(
    fault="its heading says percent, and an .xls file does not show whether 0.05 here is 5% or 0.05%. "
    "Save the file as .xlsx, or take the unit out of the heading."
)


def read_sheets(content: bytes, kind: str) -> list[Sheet]:
    if not find_spec("python_calamine"):
        raise InputError(f"Reading an .{kind} file needs python-calamine. Install it, or save the file as .xlsx.")
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    with _refusing_damage(kind):
        # This comes first: the library would set aside memory for every cell of whatever size the file claims.
        looks = looks_of(content) if content.startswith(b"PK") else {}
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        entries = [entry for entry in book.sheets_metadata if entry.typ == SheetTypeEnum.WorkSheet]
        grids = [book.get_sheet_by_name(entry.name) for entry in entries]
    check_cell_count(sum(grid.height * grid.width for grid in grids))
    return [
        Sheet(
            entry.name,
            partial(_from_top, cache(partial(_lines, grid, looks.get(entry.name), kind))),
            entry.visible != SheetVisibleEnum.Visible,
            (UNSEEN["ods" if looks else "xls"],),
        )
        for entry, grid in zip(entries, grids, strict=True)
    ]


def _from_top(lines: Callable[[], list[Line]]) -> Iterator[Line]:
    return iter(lines())


@contextmanager
def _refusing_damage(kind: str) -> Iterator[None]:
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # A panic in the library's Rust is no Exception.
        raise InputError(f"This is not an .{kind} file that can be read ({shortened(str(error), 100)}).") from None


def _lines(grid: Any, looks: Looks | None, kind: str) -> list[Line]:
    with _refusing_damage(kind):
        top, left = grid.start or (0, 0)
        rows = {
            number: {column: value for column, raw in enumerate(row, left + 1) if (value := _value(raw))}
            for number, row in enumerate(grid.to_python(), top + 1)
        }
        merged = [(a + 1, b + 1, c + 1) for (a, b), (c, _) in grid.merged_cell_ranges or ()]
    if looks is None:
        _doubt_percentages(list(rows.values()))
        looks = Looks(merged=merged)
    for (number, column), fault in looks.faults.items():
        rows.setdefault(number, {})[column] = Stored(fault=fault)
    for (number, column), shown in looks.formats.items():
        if isinstance(stored := rows.get(number, {}).get(column), Stored) and not stored.fault:
            rows[number][column] = stored._replace(shown=shown)
    last = max(rows, default=0)
    for first, column, bottom in looks.merged:
        if value := rows.get(first, {}).get(column, ""):
            for number in range(first + 1, min(bottom, last) + 1):
                rows.setdefault(number, {})[column] = value
    hidden_columns = frozenset(looks.hidden_columns)
    return [Line(n, values, n in looks.hidden_rows, hidden_columns) for n, values in sorted(rows.items()) if values]


def _value(raw: object) -> Value:
    if isinstance(raw, str | bool):
        return str(raw) if str(raw).strip() else ""
    if isinstance(raw, int | float):
        return Stored(str(raw).removesuffix(".0"), NumberFormat())
    return date_fault(raw)


def _doubt_percentages(rows: Sequence[dict[int, Value]]) -> None:
    """Refuse numbers up to 1 under a heading such as "Risk (%)": a stored 0.05 may have been shown as 5% or 0.05."""
    under: dict[int, list[tuple[dict[int, Value], float]]] = {}
    for row in rows:
        for column, value in row.items():
            if isinstance(value, str):
                if column not in under and not any(map(str.isdigit, value[:1])) and unit_in(value[:300]).out_of:
                    under[column] = []
            elif column in under and value.shown and not value.fault:
                under[column].append((row, float(value.text)))
    for column, figures in under.items():
        if all(figure <= 1 for _, figure in figures):
            for row in (row for row, figure in figures if figure):
                row[column] = PERCENT_IN_DOUBT
