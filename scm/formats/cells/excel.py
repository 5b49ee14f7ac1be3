"""Writing Excel files."""

import io
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from scm.text import shortened

CELL_CHARACTERS = 32_767


class Heading(str):
    """Text that is set as a column's heading."""


@dataclass(frozen=True)
class Share:
    """A probability, stored as a number and shown in percent."""

    value: float


def write_sheets(sheets: Mapping[str, Sequence[Sequence[object]]]) -> bytes:
    """An Excel file of these sheets. Text is stored as text, so a name such as =1+1 never becomes a formula."""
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
