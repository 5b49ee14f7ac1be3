"""CSV, with commas, semicolons or tabs."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence

from scm import limits
from scm.errors import InputError
from scm.formats.grid import Cell, Sheet, place_of, tidied

DELIMITERS = ",;\t|"
# Spreadsheets run a cell that starts like this. An apostrophe in front makes it text, and reading takes that off.
FORMULA = re.compile(r"'*\s*[=+\-@]|'*[\t\r]")


def sheets(text: str) -> Iterator[Sheet]:
    """The text as it reads with each delimiter in turn, the likeliest first."""
    start = text[:20_000]
    for delimiter in sorted((mark for mark in DELIMITERS if mark in start), key=lambda mark: -start.count(mark)):
        if text.count(delimiter) > limits.SHEET_CELLS:
            raise InputError(f"The file has more than {limits.SHEET_CELLS:,} cells, which is the limit.")
        reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
        rows = {}
        try:
            for number, row in enumerate(reader, 1):
                if cells := {c: _cell(number, c, value) for c, value in enumerate(row, 1) if tidied(value)}:
                    rows[number] = cells
        except csv.Error as error:
            raise InputError(f"Line {reader.line_num}: {error}. Is a quotation mark left open?") from None
        yield Sheet("", rows)


def _cell(row: int, column: int, value: str) -> Cell:
    text = tidied(value)
    return Cell(place_of("", row, column), text[1:] if text.startswith("'") and FORMULA.match(text) else text)


def write(rows: Iterable[Sequence[object]]) -> bytes:
    """With a byte-order mark, without which Excel misreads accents."""
    output = io.StringIO()
    csv.writer(output).writerows(
        [f"'{v}" if isinstance(v, str) and FORMULA.match(v) else v for v in row] for row in rows
    )
    return output.getvalue().encode("utf-8-sig")
