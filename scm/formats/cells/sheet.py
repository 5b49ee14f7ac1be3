"""A sheet as a stream of lines, whether it came from CSV or Excel, and finding its columns by their headings."""

import itertools
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property, lru_cache
from typing import NamedTuple
from zipfile import ZipFile

from scm import limits
from scm.errors import InputError
from scm.formats.cells.grid import Cell, concerning, tidied
from scm.formats.cells.number_format import NumberFormat
from scm.formats.cells.numbers import unambiguous
from scm.formats.cells.periods import ADJECTIVE_STARTS, without_period
from scm.formats.cells.units import NO_UNIT, Unit, unit_in, without_unit
from scm.messages import Message
from scm.text import counted, listing, quoted

HEADER_WITHIN = 50
# The first of these columns that a listing has says whom a row is about.
OWNERS = ("Participant", "Option", "Measure", "Hazard", "Target")
# Columns that cannot change the answer.
COSMETIC = ("Echelon", "Confidence", "To review", "Other keys", "Place", "Note")
HIDDEN_ROW = "A row about it was hidden in the imported file, and was read all the same."


class Stored(NamedTuple):
    """A spreadsheet's cell that is not text: a number with its format, or a fault."""

    text: str = ""
    shown: NumberFormat | None = None
    fault: str = ""


Value = str | Stored


class Line(NamedTuple):
    """A row that is not empty, with its values by column. Rows and columns are counted from 1."""

    number: int
    values: Mapping[int, Value]
    hidden: bool = False
    hidden_columns: frozenset[int] = frozenset()


@dataclass(frozen=True)
class Sheet:
    """`lines` reads from the top, and no further than it is asked to. `caveats` apply to all that is read from it.

    One that `is_text` is a file such as CSV, and has a name only when it is one of several. If its cells were
    rearranged for reading, `moved` has the row and the column that each has in the file.
    """

    name: str
    lines: Callable[[], Iterator[Line]]
    hidden: bool = False
    caveats: tuple[str, ...] = ()
    is_text: bool = False
    moved: Mapping[tuple[int, int], tuple[int, int]] = field(default_factory=dict, compare=False)

    @property
    def title(self) -> str:
        return f'{"file" if self.is_text else "sheet"} "{self.name}"'

    @cached_property
    def before_cell(self) -> str:
        return f"{self.title[0].upper()}{self.title[1:]}, cell " if self.name else "Cell "

    def cell(self, row: int, column: int, value: Value, unit: Unit = NO_UNIT, owner: str = "") -> Cell:
        row, column = self.moved.get((row, column), (row, column))
        place = f"{self.before_cell}{column_letters(column)}{row}"
        if isinstance(value, str):
            return Cell(place, tidied(value), None, "", unit, owner)
        return Cell(place, *value, unit, owner)

    def cells(self, line: Line, most: int | None = None) -> dict[int, Cell]:
        """The cells of a line that are not empty, from the left."""
        found = ((column, self.cell(line.number, column, line.values[column])) for column in sorted(line.values))
        return dict(itertools.islice(((column, cell) for column, cell in found if cell.text or cell.fault), most))

    def hidden_notes(self, rows: Mapping[int, str], columns: Sequence[str]) -> Iterator[str]:
        """Notes on the hidden sheet, rows and columns that were read. `rows` says whom each row is about."""
        if self.hidden:
            yield f'The sheet "{self.name}" is hidden, and was read all the same.'
        for kind, hidden, whom in (("row", list(map(str, rows)), concerning(rows.values())), ("column", columns, "")):
            if len(hidden) == 1:
                yield f'Sheet "{self.name}": {kind} {hidden[0]} is hidden, and was read all the same.{whom}'
            elif hidden:
                several = listing(hidden, 12)
                yield f'Sheet "{self.name}": {kind}s {several} are hidden, and were read all the same.{whom}'
        yield from self.caveats


@cache
def column_letters(column: int) -> str:
    return column_letters((column - 1) // 26) + chr(65 + (column - 1) % 26) if column else ""


def text_of(value: Value) -> str:
    return value if isinstance(value, str) else value.text


@lru_cache(maxsize=4096)
def heading_keys(text: str) -> tuple[str, str]:
    """A heading without its spacing and its brackets, and then also without a unit such as "in EUR million"."""
    bare = re.sub(r"\(.*?\)|\[.*?\]", " ", " ".join(tidied(text[:300]).split()))
    exact, loose, timeless = (
        re.sub(r"[\W_]", "", form).casefold() for form in (bare, without_unit(bare), without_unit(without_period(bare)))
    )
    # Only a loss has a period: "Cost per year" may well be a contract's value, and no price of protection.
    return exact, "loss" if timeless in ("loss", "losses") else loose


class _Tidied(dict[Value | None, Value]):
    """Tidies each distinct value once, and lets the rows share it."""

    def __missing__(self, value: Value | None) -> Value:
        self[value] = found = tidied(value) if isinstance(value, str) else value or ""
        return found


@dataclass(eq=False)
class Listing:
    """The rows under a header, by heading. Going through them tallies what an account of the import needs.

    `units` are what is said of a column apart from its heading, as in a second row of the header. `beside` has, for a
    column of figures, the column with each figure's unit. `skipped` lines, such as one of units, follow the header.
    `written` has each distinct value that was met, as it stands in the file. `sift` is the analyst's row filter,
    which looks at the columns `sifted_by`.
    """

    sheet: Sheet
    header: Line
    columns: Mapping[str, int]
    above: Sequence[Line] = ()
    units: Mapping[int, str] = field(default_factory=dict)
    skipped: int = 0
    count: int = 0
    passed_over: int = 0
    hidden_rows: dict[int, str] = field(default_factory=dict)
    doubts: list[tuple[str, str]] = field(default_factory=list)
    overflowing: list[Cell] = field(default_factory=list)
    written: _Tidied = field(default_factory=_Tidied)
    sift: Callable[[Iterator[Line]], Iterator[Line]] = iter
    sifted_by: tuple[int, ...] = ()
    beside: Mapping[int, int] = field(default_factory=dict)

    @cached_property
    def headings(self) -> Mapping[int, Cell]:
        return self.sheet.cells(self.header)

    @cached_property
    def unused(self) -> list[Cell]:
        used = {*self.columns.values(), *self.sifted_by, *self.beside.values()}
        return [cell for column, cell in self.headings.items() if column not in used]

    @cached_property
    def places(self) -> Mapping[str, tuple[int, int, Unit]]:
        """For each heading, its index in a row's values, its column, and the unit that it states."""
        return {
            name: (index, column, unit_in(self.caption(name)))
            for index, (name, column) in enumerate(self.columns.items())
        }

    @cached_property
    def owner_column(self) -> str:
        return next((name for name in OWNERS if name in self.columns), "")

    def heading(self, name: str) -> Cell:
        return self.headings[self.columns[name]]

    def caption(self, name: str) -> str:
        """All that is said of a column: its heading, and any further words."""
        return f"{self.heading(name).text} {self.units.get(self.columns[name], '')}".strip()

    def lines(self) -> Iterator[Line]:
        """Those under the header that count."""
        lines = self.sift(itertools.islice(self.sheet.lines(), len(self.above) + 1 + self.skipped, None))
        return map(self.with_units, lines) if self.beside else lines

    def with_units(self, line: Line) -> Line:
        values = dict(line.values)
        for column, other in self.beside.items():
            value, unit = values.get(column, ""), text_of(values.get(other, "")).strip()
            if isinstance(value, Stored) and value.shown and value.text and not value.shown.percent:
                value = unambiguous(float(value.text))
            if unit and isinstance(value, str) and value.strip()[-1:].isdigit():
                values[column] = f"{value.strip()} {unit}"
        return line._replace(values=values)

    def __iter__(self) -> Iterator["Row"]:
        tidy, columns, width = self.written.__getitem__, list(self.columns.values()), max(self.headings)
        repeated_header = tuple(self.headings[column].text for column in columns)
        unseen = {
            name: f'Its entry under "{name}" was in a hidden column of the imported file, and was read all the same.'
            for name, column in self.columns.items()
            if column in self.header.hidden_columns and name not in COSMETIC
        }
        self.count = self.passed_over = 0
        for number, values, hidden, _ in self.lines():
            if self.sheet.is_text and len(values) > width:
                beyond = (self.sheet.cell(number, c, value) for c, value in values.items() if c > width and value)
                self.overflowing += [cell for cell in beyond if cell.text][-1:]
            wanted = tuple(map(tidy, map(values.get, columns)))
            if not any(wanted) or wanted == repeated_header:
                self.passed_over += 1
                continue
            self.count += 1
            if self.count * width > limits.SHEET_CELLS and self.sheet.is_text:
                raise InputError(
                    f"The rows that count have more than {limits.SHEET_CELLS:,} cells, which is the limit."
                )
            row = Row(self, number, wanted)
            if hidden:
                self.hidden_rows[number] = row.owner
                self.doubts.append((row.owner, HIDDEN_ROW))
            if unseen:
                self.doubts += [(row.owner, reason) for name, reason in unseen.items() if row.value(name)]
            yield row

    def notes(self) -> Iterator[str]:
        hidden = [
            f'{column_letters(c)} ("{name}")' for name, c in self.columns.items() if c in self.header.hidden_columns
        ]
        return self.sheet.hidden_notes(self.hidden_rows, hidden)

    def account(self) -> str:
        rows = counted(self.count, "row" if self.sift is iter else "filtered row")
        return rows + (f" from {self.sheet.title}" if self.sheet.name else "")

    def left_out(self) -> Iterator[str]:
        where = f' of "{self.sheet.name}"' if self.sheet.name else ""
        if self.above:
            yield f"{counted(len(self.above), 'row')} above the header{where}"
        if self.passed_over:
            yield f"{counted(self.passed_over, 'row')}{where} with only headings or remarks"


class Row:
    """A row of a listing. Cells are made only on request, since wording every address would be slow."""

    __slots__ = ("number", "table", "values")

    def __init__(self, table: Listing, number: int, values: tuple[Value, ...]) -> None:
        self.table, self.number, self.values = table, number, values

    def __getitem__(self, name: str) -> Cell:
        index, column, unit = self.table.places[name]
        return self.table.sheet.cell(self.number, column, self.values[index], unit, self.owner)

    @property
    def owner(self) -> str:
        return self.text(self.table.owner_column)

    def home(self, name: str) -> "Row":
        """The row that a column's cell comes from. It is another row only where two tables were joined."""
        return self

    def with_value(self, name: str, value: Value) -> "Row":
        index = self.table.places[name][0]
        return Row(self.table, self.number, (*self.values[:index], value, *self.values[index + 1 :]))

    def get(self, name: str) -> Cell | None:
        """The cell, if the column is there and the cell holds something."""
        return self[name] if self.value(name) else None

    def value(self, name: str) -> Value:
        place = self.table.places.get(name)
        return self.values[place[0]] if place else ""

    def text(self, name: str) -> str:
        place = self.table.places.get(name)
        value = self.values[place[0]] if place else ""
        return value if isinstance(value, str) else value.text


def find_listing(sheet: Sheet, required: Sequence[str], optional: Sequence[str] = ()) -> Listing | None:
    """The first row that has all the required headings is the header; titles above it are passed over."""
    return next((table for table in possible_listings(sheet, (*required, *optional)) if has(table, required)), None)


def has(table: Listing, required: Sequence[str]) -> bool:
    return set(required) <= table.columns.keys()


def possible_listings(sheet: Sheet, names: Sequence[str]) -> Iterator[Listing]:
    """A listing under each row near the top that has any of these headings."""
    wanted = {heading_keys(name)[0]: name for name in names}
    # A loss's heading can start with its period, as in "Annual loss".
    starts = {key[0] for key in wanted}.union(ADJECTIVE_STARTS if "loss" in wanted else "")
    above: list[Line] = []
    for line in itertools.islice(sheet.lines(), HEADER_WITHIN):
        matches = []
        for column, value in line.values.items():
            if isinstance(value, str) and not (value[:1].isalpha() and value[0].lower() not in starts):
                for loose, key in enumerate(heading_keys(value)):
                    if key in wanted:
                        matches.append((column in line.hidden_columns, loose, column, wanted[key]))
        if matches:
            # Of two columns with one name, a visible one goes first, and then one that needs no unit taken off.
            columns = {name: column for *_, column, name in sorted(matches, reverse=True)}
            yield Listing(sheet, line, columns, tuple(above))
        above.append(line)


def check_distinct(table: Listing) -> Listing:
    """Refuse two columns that match one name equally well."""
    hidden = table.header.hidden_columns
    for name, chosen in table.columns.items():
        loose = heading_keys(table.heading(name).text)[0] != heading_keys(name)[0]
        for column, cell in table.headings.items():
            rival = column != chosen and (column in hidden) == (chosen in hidden)
            if rival and heading_keys(cell.text)[loose] == heading_keys(name)[0]:
                raise InputError(Message(f'there are two columns called "{name}".', cell.place))
    return table


def sheets_named(sheets: Sequence[Sheet]) -> str:
    kind = "file" if all(sheet.is_text for sheet in sheets) else "sheet"
    return f"{kind}{'s' * (len(sheets) > 1)} {listing([quoted(sheet.name) for sheet in sheets], 12)}"


def account_of(read: Sequence[str], left_out: Sequence[str], unread: Sequence[Sheet]) -> str:
    """The summary of an import: what was read, and what was left out."""
    left_out = [*left_out, *([f"the {sheets_named(unread)}"] if unread else [])]
    return f"Read {listing(read, 12)}." + (f" Left out: {'; '.join(left_out)}." if left_out else "")


def date_fault(value: object, day: str = "") -> Stored:
    """A date is no name and no figure. Only records of outages read it."""
    fault = f"it holds a date or time, {value}. Format the cell as text or a number and retype it."
    return Stored("", NumberFormat(date=(day or str(value)[:16]).removesuffix(" 00:00")), fault)


def check_cell_count(cells: int) -> None:
    if cells > limits.SHEET_CELLS:
        raise InputError(f"The workbook has {cells:,} or more cells; the limit is {limits.SHEET_CELLS:,}.")


def check_unpacked_size(archive: ZipFile) -> None:
    size, limit = sum(part.file_size for part in archive.infolist()), limits.UNPACKED_BYTES
    if size > limit:
        raise InputError(f"The workbook unpacks to {size / 1e6:,.0f} MB; the limit is {limit / 1e6:.0f} MB.")
