"""CSV, with commas, semicolons or tabs."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from functools import partial

from scm import limits
from scm.errors import InputError
from scm.formats.cells.grid import tidied
from scm.formats.cells.sheet import Line, Sheet

DELIMITERS = ",;\t|"
# Spreadsheets run a cell that starts like this. An apostrophe in front makes it text, and reading takes that off.
FORMULA = re.compile(r"'*\s*[=+\-@]|'*[\t\r]")
FIGURE = re.compile(r"[01]|0?[.,]\d+|1[.,]0+|[\d.,]+ ?%")
MOST_FILTERED_COLUMNS = 100
OPEN_QUOTE = "Close it, or take it out."


def sheets(text: str) -> Iterator[Sheet]:
    """The text as it reads with each delimiter in turn, the likeliest first."""
    start, content = text[:20_000], text.encode(errors="surrogatepass")
    for delimiter in sorted((mark for mark in DELIMITERS if mark in start), key=lambda mark: -start.count(mark)):
        cells, rows = text.count(delimiter), max(map(text.count, "\n\r"))
        # A filter can leave rows out, but cannot make one narrower.
        limit = limits.UNFILTERED_CELLS if rows < cells < MOST_FILTERED_COLUMNS * rows else limits.SHEET_CELLS
        if max(cells, rows) > limit:
            raise InputError(f"The file has more than {limit:,} cells, which is the limit.")
        yield Sheet("", partial(_lines, content, delimiter), is_text=True)


def _lines(content: bytes, delimiter: str) -> Iterator[Line]:
    written: list[str] = []

    def source() -> Iterator[str]:
        # From bytes, because StringIO would take four for each character.
        for line in io.TextIOWrapper(io.BytesIO(content), "utf-8", "surrogatepass", newline=""):
            written.append(line)
            yield line

    reader, width = csv.reader(source(), delimiter=delimiter, skipinitialspace=True), 0
    try:
        for number, row in enumerate(reader, 1):
            if len(written) > 1 and _swallows_rows(row, written, delimiter, width):
                raise InputError(
                    f"Line {reader.line_num - len(written) + 1}: a quotation mark opens a cell that takes in the rows "
                    f"down to line {reader.line_num}. {OPEN_QUOTE}"
                )
            written.clear()
            if joined := "".join(row).strip():
                width = max(width, len(row))
                yield Line(number, dict(enumerate(map(_unguarded, row) if "'" in joined else row, 1)))
    except csv.Error as error:
        first = reader.line_num - len(written) + 1
        raise InputError(f"Line {first}: {error}. Is a quotation mark left open? {OPEN_QUOTE}") from None


def _swallows_rows(row: Sequence[str], written: Sequence[str], delimiter: str, width: int) -> bool:
    """Whether a row of several lines comes from a stray quotation mark, and not from a cell with line breaks."""
    broken = [cell for cell in row if re.search(r"[\r\n]", cell)]
    try:
        unpadded = (re.sub(rf'" +(?=[{delimiter}\r\n]|$)', '"', line) for line in written)
        list(csv.reader(unpadded, delimiter=delimiter, skipinitialspace=True, strict=True))
    except csv.Error:  # It never closes, or closes in the middle of a cell.
        return sum(bool(line.strip()) for line in written) > 1
    # It closes neatly, as at the inch mark of 12", so only what it holds can tell. Prose has a space after a comma.
    between_cells = re.compile(r"(?<!\d),(?! )|,(?![ \d])" if delimiter == "," else rf"[{delimiter}](?! )")
    for cell in broken:
        lines = cell.splitlines()
        figures = any(FIGURE.fullmatch(piece.strip()) for line in lines for piece in line.split(delimiter)[2:])
        boundaries = len(between_cells.findall(cell))
        if figures and (boundaries > 1 or cell.count(delimiter) >= width - 1):
            return True
        if boundaries >= max(2, width - 2):
            return True
    return False


def _unguarded(value: str) -> str:
    text = tidied(value)
    return text[1:] if text.startswith("'") and FORMULA.match(text) else value


def write(rows: Iterable[Sequence[object]]) -> bytes:
    """The rows as CSV, with a byte-order mark, without which Excel misreads accents."""
    output = io.StringIO()
    csv.writer(output).writerows(
        [f"'{v}" if isinstance(v, str) and FORMULA.match(v) else v for v in row] for row in rows
    )
    return output.getvalue().encode("utf-8-sig")
