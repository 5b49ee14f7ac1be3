"""Excel files as sheets of cells."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from scm import limits
from scm.errors import InputError
from scm.formats.grid import Cell, Sheet, place_of, tidied
from scm.text import shortened

CELL_CHARACTERS = 32_767


class Heading(str):
    """Text that is set as a column's heading."""


@dataclass(frozen=True)
class Share:
    """A probability, stored as a number and shown in percent."""

    value: float


def read_sheets(content: bytes) -> list[Sheet]:
    import openpyxl

    try:
        has_formulas = _inspect(content)
        with warnings.catch_warnings(action="ignore"):  # About styles and extensions, none of which are used.
            values = openpyxl.load_workbook(io.BytesIO(content), data_only=True, keep_links=False)
            formulas = openpyxl.load_workbook(io.BytesIO(content), keep_links=False) if has_formulas else values
    except InputError:
        raise
    except Exception as error:  # openpyxl lets through whatever its zip and XML readers raise.
        raise InputError(f"This is not an Excel workbook that can be read ({shortened(str(error), 100)}).") from None
    return [_sheet(sheet, formulas[sheet.title]) for sheet in values.worksheets]


def _inspect(content: bytes) -> bool:
    """Refuse a workbook that would unpack into too much. Returns whether it holds formulas."""
    from openpyxl.utils import range_boundaries

    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if (size := sum(part.file_size for part in archive.infolist())) > limits.UNPACKED_BYTES:
            raise InputError(
                f"The workbook unpacks to {size / 1e6:,.0f} MB; the limit is {limits.UNPACKED_BYTES / 1e6:.0f} MB."
            )
        cells, has_formulas = 0, False
        for part in archive.namelist():
            xml = archive.read(part)
            cells += xml.count(b"<c ") + xml.count(b":c ")
            has_formulas |= bool(re.search(rb"<(\w+:)?f[ >]", xml))
            for area in re.findall(rb'(?:mergeCell|hyperlink) [^>]{0,200}?ref="([A-Z]+\d+:[A-Z]+\d+)"', xml):
                left, top, right, bottom = range_boundaries(area.decode())
                cells += (right - left + 1) * (bottom - top + 1)
    if cells > limits.SHEET_CELLS:
        raise InputError(f"The workbook has {cells:,} cells; the limit is {limits.SHEET_CELLS:,}.")
    return has_formulas


def _sheet(sheet: Any, formulas: Any) -> Sheet:
    # Not iter_rows, which fills in every blank up to the last formatted cell.
    sources = dict(sheet._cells)
    for area in sheet.merged_cells.ranges:
        for row in range(area.min_row, area.max_row + 1):
            sources[row, area.min_col] = sheet.cell(area.min_row, area.min_col)
    rows: dict[int, dict[int, Cell]] = {}
    for (row, column), source in sorted(sources.items()):
        place, value = place_of(sheet.title, row, column), source.value
        if value is None:
            # A formula whose result is empty text is typed as text; one that was never computed is not.
            uncomputed = source.data_type == "n" and formulas.cell(source.row, source.column).data_type == "f"
            fault = "its formula has no stored result. Open and save the file in Excel." if uncomputed else ""
            cell = Cell(place, fault=fault)
        elif isinstance(value, datetime.date | datetime.time | datetime.timedelta):
            cell = Cell(
                place, fault=f"it holds a date or time, {value}. Format the cell as text or a number and retype it."
            )
        elif source.data_type == "e":
            cell = Cell(place, fault=f"it holds the error {value}.")
        elif source.data_type == "n":
            cell = Cell(place, str(value), numeric=True, shown_as_percent="%" in source.number_format)
        else:
            cell = Cell(place, tidied(str(value)))
        if cell.text or cell.fault:
            rows.setdefault(row, {})[column] = cell
    return Sheet(sheet.title, rows)


def write_sheets(sheets: Mapping[str, Sequence[Sequence[object]]]) -> bytes:
    """Text is always stored as text, so that a name such as =1+1 never becomes a formula."""
    import openpyxl
    from openpyxl.styles import Font, PatternFill
    from openpyxl.utils import get_column_letter

    book = openpyxl.Workbook()
    book.remove(book.active)
    bold, shaded = Font(bold=True), PatternFill("solid", fgColor="DCE9F2")
    for title, rows in sheets.items():
        sheet, widths = book.create_sheet(title), dict[int, int]()
        for number, row in enumerate(rows, 1):
            for column, value in enumerate(row, 1):
                if value is None or value == "":
                    continue
                cell = sheet.cell(number, column)
                if isinstance(value, str):
                    cell.value, cell.data_type, cell.number_format = shortened(str(value), CELL_CHARACTERS), "s", "@"
                    widths[column] = max(widths.get(column, 12), min(len(value) + 2, 60))
                elif isinstance(value, Share):
                    cell.value, cell.number_format = value.value, "0.00##%"
                else:
                    cell.value, cell.number_format = (
                        value,
                        "#,##0.0#####" if isinstance(value, float) and value % 1 else "#,##0",
                    )
                if isinstance(value, Heading):
                    cell.font, cell.fill = bold, shaded
        for column, width in widths.items():
            sheet.column_dimensions[get_column_letter(column)].width = width
        if rows and all(isinstance(value, Heading) for value in rows[0]):
            sheet.freeze_panes = "A2"
    output = io.BytesIO()
    book.save(output)
    return output.getvalue()


def headings(*names: str) -> list[Heading]:
    return [Heading(name) for name in names]
