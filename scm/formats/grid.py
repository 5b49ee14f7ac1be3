"""A sheet of cells, whether it came from CSV or Excel, and finding its columns by their headings."""

import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from scm.errors import InputError
from scm.formats.numbers import decimal_mark_shown, parse_money, parse_probability
from scm.text import quoted

HEADER_WITHIN = 50
INVISIBLE = dict.fromkeys(map(ord, "\u200b\ufeff\u2060\u00ad"))


@dataclass(frozen=True)
class Cell:
    """`numeric` cells came typed from a spreadsheet, so their text uses a decimal point. `fault` bars any use."""

    place: str
    text: str = ""
    numeric: bool = False
    shown_as_percent: bool = False
    fault: str = ""


@dataclass(frozen=True)
class Sheet:
    """Only the cells that hold something, by row and column, both counted from 1."""

    name: str
    rows: Mapping[int, Mapping[int, Cell]]

    def cell(self, row: int, column: int) -> Cell:
        return self.rows[row].get(column) or Cell(place_of(self.name, row, column))


def place_of(sheet: str, row: int, column: int) -> str:
    letters = ""
    while column:
        column, rest = divmod(column - 1, 26)
        letters = chr(65 + rest) + letters
    return f'Sheet "{sheet}", cell {letters}{row}' if sheet else f"Cell {letters}{row}"


def tidied(text: str) -> str:
    return unicodedata.normalize("NFC", text).translate(INVISIBLE).strip()


def folded(text: str) -> str:
    """Text without what does not tell names apart: letter case and spacing."""
    return " ".join(text.split()).casefold()


def heading_key(text: str) -> str:
    return re.sub(r"\(.*?\)|\[.*?\]|[\W_]", "", text).casefold()


@dataclass(frozen=True)
class Listing:
    """The rows under a header, by heading."""

    sheet: Sheet
    header_row: int
    columns: Mapping[str, int]

    def heading(self, name: str) -> str:
        return self.sheet.cell(self.header_row, self.columns[name]).text if name in self.columns else ""

    def __iter__(self) -> Iterator[dict[str, Cell]]:
        for row in self.sheet.rows:
            cells = {name: self.sheet.cell(row, column) for name, column in self.columns.items()}
            repeats_header = all(cell.text == self.heading(name) for name, cell in cells.items())
            if row > self.header_row and not repeats_header and any(c.text or c.fault for c in cells.values()):
                yield cells


def find_listing(sheet: Sheet, required: Sequence[str], optional: Sequence[str] = ()) -> Listing | None:
    """The first row that has all the required headings is the header; titles above it are passed over."""
    wanted = {heading_key(name): name for name in (*required, *optional)}
    for row in list(sheet.rows)[:HEADER_WITHIN]:
        keys = {column: heading_key(cell.text) for column, cell in sheet.rows[row].items()}
        found = [(wanted[key], column) for column, key in keys.items() if key in wanted]
        if set(required) <= dict(found).keys():
            for name, column in found:
                if dict(found)[name] != column:
                    raise InputError(f'{sheet.cell(row, column).place}: there are two columns called "{name}".')
            return Listing(sheet, row, dict(found))
    return None


@dataclass
class CellReader:
    """Reads cells, and gathers every problem with the cell's place. A cell that is blank or wrong reads as None."""

    decimal: str | None = None
    problems: list[str] = field(default_factory=list)
    currency: str = ""

    def complain(self, cell: Cell, problem: str) -> None:
        self.problems.append(f"{cell.place}: {problem}")

    def finish(self) -> None:
        if self.problems:
            raise InputError(*dict.fromkeys(self.problems))

    def learn_decimal_mark(self, amounts: Sequence[Cell], others: Sequence[Cell]) -> None:
        """1,200 is settled only by another amount such as 1,200.50; 1.200 also by a file with no commas in figures."""
        typed = [cell.text for cell in amounts if not cell.numeric]
        marks = {decimal_mark_shown(text, by_grouping=True) for text in typed} - {None}
        everything = typed + [cell.text for cell in others if not cell.numeric]
        used = {decimal_mark_shown(text, by_grouping=False) for text in everything} - {None}
        if self.decimal is None and len(used) == 1 and (marks or (used == {"."} and not any("," in t for t in typed))):
            self.decimal = used.pop()

    def text(self, cell: Cell | None) -> str:
        if cell and cell.fault:
            self.complain(cell, cell.fault)
        return cell.text if cell else ""

    def probability(self, cell: Cell | None, in_percent: bool = False) -> float | None:
        if not cell or not self.text(cell):
            return None
        try:
            return parse_probability(cell.text, in_percent and not cell.shown_as_percent)
        except InputError as error:
            self.complain(cell, str(error))
            return None

    def needed_probability(self, cell: Cell) -> float:
        if not cell.text and not cell.fault:
            self.complain(cell, "a probability is missing.")
        return self.probability(cell) or 0.0

    def amount(self, cell: Cell | None) -> float | None:
        if not cell or not self.text(cell):
            return None
        try:
            value, unit = parse_money(cell.text, "." if cell.numeric else self.decimal)
        except InputError as error:
            advice = " Or name the file's decimal mark (--decimal)." if "ambiguous" in str(error) else ""
            self.complain(cell, f"{error}{advice}")
            return None
        if unit and self.currency and unit.casefold() != self.currency.casefold():
            self.complain(cell, f"{quoted(cell.text)} is in {unit}, but other costs are in {self.currency}.")
        self.currency = self.currency or unit
        return value

    def whole_number(self, cell: Cell | None) -> int | None:
        if not cell or not self.text(cell):
            return None
        if not re.fullmatch(r"\d{1,9}([.,]0{1,2})?", cell.text):
            self.complain(cell, f"{quoted(cell.text)} is not a whole number.")
            return None
        return int(Decimal(cell.text.replace(",", ".")))
