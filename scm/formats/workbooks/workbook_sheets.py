"""Finding the settings and rows in a model's workbook, and accounting for what was read and left out."""

import itertools
from collections.abc import Iterator, Mapping, Sequence

from scm import limits
from scm.errors import InputError
from scm.formats.cells.excel import CELL_CHARACTERS
from scm.formats.cells.grid import Cell, folded
from scm.formats.cells.sheet import (
    Line,
    Listing,
    Row,
    Sheet,
    account_of,
    check_distinct,
    column_letters,
    find_listing,
    has,
    possible_listings,
)
from scm.formats.lists.header import columns as list_columns
from scm.formats.workbooks.workbook import SHEETS, TABLE_START, columns_for
from scm.formats.workbooks.workbook_cells import WorkbookCells
from scm.model.fields import FORMAT
from scm.text import counted, listing, quoted

# A sheet can do without the other columns.
NEEDED_COLUMNS = ("Own probability", "Cost", "Against", "Protects", "Input", "Hazard", "Opens")
REQUIRED = {
    title: [*sheet.leading, *(f.title for f in sheet.fields if f.required or f.title in NEEDED_COLUMNS)]
    for title, sheet in SHEETS.items()
}
NEEDED_SHEETS = ("Participants", "States", "Links")
# The sheet "Model" has a handful of settings. One that goes on for longer holds something else.
MOST_SETTINGS = 1000


class WorkbookSheets:
    def __init__(self, sheets: Sequence[Sheet], cells: WorkbookCells) -> None:
        self.sheets = {folded(sheet.name): sheet for sheet in sheets}
        self.cells = cells
        self.tables: dict[str, Listing] = {}
        self.lines: dict[str, list[Line]] = {}
        self.settings = self._settings()
        # Sheets and columns that have the names of a later format are the user's own.
        self.version = int(self.settings["format"])
        self.columns = columns_for(self.version)
        self.timed = self.version > 2 and folded(self.settings.get("timed", "")) in ("yes", "true")
        ours = {"model", "tables", "guide", *map(folded, self.columns)}
        self.unread = [
            sheet for sheet in sheets if folded(sheet.name) not in ours or sheet != self.sheets[folded(sheet.name)]
        ]
        self.rows = {title: self._listed(title) for title in REQUIRED}

    def notes(self, table_owners: Mapping[int, str]) -> Iterator[str]:
        for title, lines in self.lines.items():
            hidden = sorted({column for line in lines for column in line.hidden_columns.intersection(line.values)})
            owners = table_owners if title == "tables" else {}
            rows = {line.number: owners.get(line.number, "") for line in lines if line.hidden}
            if lines:
                yield from self.sheets[title].hidden_notes(rows, list(map(column_letters, hidden)))
        for table in self.tables.values():
            yield from table.notes()
            yield from list_columns.unit_notes(table)
        # One heading alone does not make a sheet look like ours.
        kinds = [*(REQUIRED[title] for title in self.columns if len(REQUIRED[title]) > 1), list_columns.REQUIRED]
        for sheet in self.unread:
            tables = possible_listings(sheet, [TABLE_START, *(column for kind in kinds for column in kind)])
            if any(has(table, kind) for table in tables for kind in [*kinds, [TABLE_START]]):
                yield f'The sheet "{sheet.name}" looks like part of a model, but was left out because of its name.'

    def account(self) -> str:
        read = [table.account() for table in self.tables.values() if table.count]
        if rows := len(self.lines.get("tables", ())):
            read.append(f'{counted(rows, "row")} from sheet "{self.sheets["tables"].name}"')
        left_out = [part for table in self.tables.values() for part in table.left_out()]
        for table in (table for table in self.tables.values() if table.unused):
            names = listing([quoted(cell.text) for cell in table.unused])
            left_out.append(f'the column{"s" * (len(table.unused) > 1)} {names} of "{table.sheet.name}"')
        return account_of(read, left_out, self.unread)

    def whole(self, title: str, most: int | None = None) -> Iterator[tuple[Line, list[Cell]]]:
        """The lines of a sheet that has no one header, each with its cells."""
        self.lines[title] = []
        for line in itertools.islice(self.sheets[title].lines(), most) if title in self.sheets else ():
            # The first three cells tell what a line is, and the rest can be many.
            if cells := list(self.sheets[title].cells(line, None if most else 3).values()):
                self.lines[title].append(line)
                yield line, cells

    def _setting_cells(self) -> list[list[Cell]]:
        """Each setting's name, and the cells from its value on. A remark beside a blank value is left out."""
        rows = [self.sheets["model"].cells(line) for line, _ in self.whole("model", MOST_SETTINGS)]
        for row in rows:
            columns = {folded(cell.text): column for column, cell in reversed(row.items())}
            if (key := columns.get("setting")) and (value := columns.get("value")):
                return [
                    [cells[key], *(cell for n, cell in cells.items() if value in cells and n >= value and n != key)]
                    for cells in rows
                    if key in cells
                ]
        return [list(cells.values()) for cells in rows]

    def _settings(self) -> dict[str, str]:
        found = {}
        for key, *rest in self._setting_cells():
            # A text too long for one cell runs on into the next. Anything further right is the user's own remark.
            last = next((n for n, cell in enumerate(rest) if len(cell.text) < CELL_CHARACTERS / 2), len(rest))
            found[folded(key.text)] = "".join(map(self.cells.text, rest[: last + 1]))
        if found.get("format", "") not in map(str, range(1, FORMAT + 1)):
            version = quoted(found["format"]) if "format" in found else "missing"
            raise InputError(f'Sheet "Model": the format is {version}; this release reads formats 1 to {FORMAT}.')
        return found

    def _listed(self, title: str) -> list[Row]:
        if title not in self.columns or (folded(title) not in self.sheets and title not in NEEDED_SHEETS):
            return []
        sheet = self.sheets.get(folded(title))
        required = [name for name in REQUIRED[title] if name in columns_for(self.version, self.timed)[title]]
        if not (table := sheet and find_listing(sheet, required, self.columns[title])):
            raise InputError(f'The workbook needs a sheet "{title}" with the headings {", ".join(required)}.')
        self.tables[title] = check_distinct(table)
        if title != "Participants":
            return list(table)
        if len(rows := list(itertools.islice(table, limits.PARTICIPANTS + 1))) > limits.PARTICIPANTS:
            raise InputError(f'Sheet "{title}": it has more than {limits.PARTICIPANTS:,} participants, the limit.')
        return rows
