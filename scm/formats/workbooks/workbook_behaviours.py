"""Reading each participant's rule or table from a model's workbook."""

import itertools
import math
from collections.abc import Mapping, Sequence

from scm.formats.cells.by_kind import read_cell
from scm.formats.cells.grid import Cell, folded
from scm.formats.cells.sheet import (
    Line,
    Row,
)
from scm.formats.workbooks.workbook import DELAYS, OTHER, SHARES, SPARE, TABLE_START
from scm.formats.workbooks.workbook_cells import Labels
from scm.formats.workbooks.workbook_sheets import WorkbookSheets
from scm.model import FrozenMap, Input, Rule, Table
from scm.model.fields import Field
from scm.model.participant import certainly
from scm.model.tables import check_table_size
from scm.text import percent, quoted
from scm.tolerances import ROW_SUM, SAME_RISK

Rows = Mapping[str, Sequence[Row]]


class BehaviourReader:
    """`states` and `links` are by participant. `table_owners` says whose each line of the sheet "Tables" is."""

    def __init__(self, book: WorkbookSheets, people: Labels, states: Rows, links: Rows) -> None:
        self.book, self.cells, self.people, self.states, self.links = book, book.cells, people, states, links
        self.labels = {name: Labels(self.cells.text(row["State"]) for row in rows) for name, rows in states.items()}
        self.blocks = self._blocks()
        self.table_owners = {line.number: name for name, lines in self.blocks.items() for line in lines}
        self.unnumbered_inputs: dict[str, list[str]] = {}

    def _blocks(self) -> dict[str, list[Line]]:
        """The lines of each participant's table."""
        blocks: dict[str, list[Line]] = {}
        current: list[Line] = []
        for line, (first, *rest) in self.book.whole("tables"):
            if folded(first.text) == folded(TABLE_START) and len(rest) == 1:
                name = self.cells.known(rest[0], self.people, "a participant")
                if name in blocks:
                    self.cells.complain(rest[0], f"this is a second table of {rest[0].text}.")
                current = blocks[name] = []
            else:
                current.append(line)
        return blocks

    def rule(self, name: str) -> Rule:
        groups: dict[object, list[Row]] = {}
        numbers = [
            self.cells.whole_number(self.cells.optional(row.get("Input number"), "")) for row in self.links[name]
        ]
        for row, number in zip(self.links[name], numbers, strict=True):
            if number is not None:
                groups.setdefault(number, []).append(row)
            else:
                label = self.cells.optional(row.get("Input name"), "it makes no suppliers alternatives")
                groups.setdefault(folded(self.cells.text(label)) or row, []).append(row)
        if None in numbers:  # Only then does the spelling of an input decide anything.
            self.unnumbered_inputs[name] = [
                rows[0].text("Input name") for key, rows in groups.items() if not isinstance(key, Row)
            ]
        inputs = []
        for rows in groups.values():
            impact = self.cells.needed_probability(rows[0]["Impact"])
            self.cells.shared(rows, "Impact", lambda cell: self.cells.probability(self.cells.optional(cell, "")))
            sources = tuple(self.cells.known(row["Supplier"], self.people, "a participant") for row in rows)
            title, extras = self.cells.text(rows[0]["Input name"]), self.cells.extras(rows[0].get(OTHER))
            figures = self.cells.declared(rows, Input, but=["impact"])
            needed = Input(sources, impact, title, extras, self._shares(rows, sources), **figures)
            inputs.append(needed.with_terms(*(self._terms(needed, rows, field) for field in (SPARE, DELAYS))))
        if self.book.timed:
            return Rule(certainly(0, len(self.states[name]) or 2), tuple(inputs))
        own = tuple(self.cells.needed_probability(row["Own probability"]) for row in self.states[name])
        return Rule(own, tuple(inputs))

    def _terms(self, needed: Input, rows: Sequence[Row], field: Field) -> dict[str, float | None]:
        """The spare or the delay of each source."""
        if field.since > self.book.version or field.title not in rows[0].table.columns:
            return {}
        given = {
            source: read_cell(self.cells, row[field.title], field)
            for source, row in zip(needed.sources, rows, strict=True)
        }
        for row, value in zip(rows, given.values(), strict=False):
            if value is not None and not needed.shares:
                self.cells.complain(
                    row[field.title], f'it needs a "{SHARES.title}" for each supplier. For a standby, enter 0.'
                )
        return given

    def _shares(self, rows: Sequence[Row], sources: Sequence[str]) -> FrozenMap[float]:
        cells = [self.cells.optional(row.get(SHARES.title), "") for row in rows]
        shares = [self.cells.probability(cell) for cell in cells]
        first = next(filter(None, cells), None)
        if first and None not in shares and abs((whole := math.fsum(filter(None, shares))) - 1) > ROW_SUM + SAME_RISK:
            self.cells.complain(first, f"the shares of this input add up to {percent(whole, 9)}, not 100%.")
        for row in (row for row, cell in zip(rows, cells, strict=True) if first and not cell):
            self.cells.complain(row[SHARES.title], "others have a share of this input. For a standby, enter 0.")
        return FrozenMap((source, share) for source, share in zip(sources, shares, strict=True) if share)

    def table(self, owner: Cell) -> Table:
        name = owner.text
        suppliers = tuple(self.cells.known(row["Supplier"], self.people, "a participant") for row in self.links[name])
        if not self.blocks.get(name) or not all(suppliers):
            if all(suppliers):
                self.cells.complain(owner, f'{name} has no table on the sheet "Tables".')
            return Table((), ())
        sheet, (top, *lines) = self.book.sheets["tables"], self.blocks[name]
        wanted = [
            *(f"If {supplier} is" for supplier in suppliers),
            *(f"Chance of {s}" for s in self.labels[name].names),
        ]
        known = Labels(wanted)
        columns = {
            self.cells.known(cell, known, f"a column of the table of {name}"): c for c, cell in sheet.cells(top).items()
        }
        if missing := [heading for heading in wanted if heading not in columns]:
            self.cells.complain(
                sheet.cell(top.number, 1, ""), f"the table of {name} lacks the column {quoted(missing[0])}."
            )
            return Table((), ())
        rows: dict[tuple[str, ...], tuple[float, ...]] = {}
        for line in lines:
            cells = [sheet.cell(line.number, columns[h], line.values.get(columns[h], "")) for h in wanted]
            label = tuple(
                self.cells.known(c, self.labels[s], f"a state of {s}") for s, c in zip(suppliers, cells, strict=False)
            )
            if label in rows and all(label):
                self.cells.complain(cells[0], f"the table of {name} has this row twice.")
            rows[label] = tuple(map(self.cells.needed_probability, cells[len(suppliers) :]))
        return Table(suppliers, self._in_order(owner, suppliers, rows))

    def _in_order(
        self, owner: Cell, suppliers: tuple[str, ...], rows: Mapping[tuple[str, ...], tuple[float, ...]]
    ) -> tuple[tuple[float, ...], ...]:
        states = [self.labels[supplier].names for supplier in suppliers]
        check_table_size(owner.text, math.prod(map(len, states)))
        for label in itertools.islice((label for label in itertools.product(*states) if label not in rows), 5):
            row = ", ".join(f"{supplier} = {state}" for supplier, state in zip(suppliers, label, strict=True))
            self.cells.complain(Cell('Sheet "Tables"'), f'the table of {owner.text} lacks the row "{row}".')
        return tuple(rows.get(label, ()) for label in itertools.product(*states))
