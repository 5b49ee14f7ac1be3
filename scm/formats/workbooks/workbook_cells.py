"""The cells of a model workbook that name something, or hold a declared field or the user's own keys."""

import dataclasses
import json
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from scm.formats.cells.by_kind import read_cell
from scm.formats.cells.grid import Cell, CellReader, folded
from scm.formats.cells.sheet import Row
from scm.formats.workbooks.workbook import OTHER
from scm.model.fields import Field, plain_fields
from scm.model.kinds import CHANCE, COST, LOSS, TEXT
from scm.text import quoted, suggestion


class Labels:
    """Finds a name as it is written, or else whatever its letter case and spacing, if only one name fits."""

    def __init__(self, names: Iterable[str]) -> None:
        self.names = dict.fromkeys(names)
        self._folded: dict[str, str | None] = {}
        for name in self.names:
            self._folded[folded(name)] = None if folded(name) in self._folded else name

    def find(self, text: str) -> str | None:
        return text if text in self.names else self._folded.get(folded(text))


@dataclass
class WorkbookCells(CellReader):
    """`amounts` has every cost and loss by the address of its cell, since they are brought to one unit together."""

    amounts: dict[str, float] = dataclasses.field(default_factory=dict)

    def declared(self, rows: Sequence[Row], owner: type, but: Collection[str] = ()) -> dict[str, Any]:
        """The plain fields of a part, by name. If it has several rows, a value may stand on any of them."""
        found = {}
        for field in plain_fields(owner):
            if field.name not in but and field.title in rows[0].table.columns:
                value = self.shared(rows, field.title, partial(self.value, field))
                if value is None and field.required:
                    value = self._missing(field, rows[0][field.title])
                found[field.name] = field.default if value is None else value
        return found

    def _missing(self, field: Field, cell: Cell) -> object:
        if not any(problem.place == cell.place for problem in self.problems):
            self.complain(cell, f"{'a probability' if field.kind is CHANCE else f'the {field.label}'} is missing.")
        return "" if field.kind is TEXT else 0.0

    def value(self, field: Field, cell: Cell) -> Any:
        return self.amounts.get(cell.place) if field.kind in (COST, LOSS) else read_cell(self, cell, field)

    def shared(self, rows: Sequence[Row], column: str, read: Callable[[Cell], Any]) -> Any:
        """The value that several rows share, or None if all are blank. Rows that repeat it must agree."""
        given = [(cell, value) for row in rows if (cell := row.get(column)) and (value := read(cell)) not in (None, "")]
        whose = "the levels of a measure share" if "Level" in rows[0].table.columns else "alternatives share"
        for cell, value in given:
            if value != given[0][1]:
                self.complain(cell, f'{whose} "{column}", and it differs from {given[0][0].place}.')
        return given[0][1] if given else None

    def known(self, cell: Cell, labels: Labels, kind: str) -> str:
        if (name := labels.find(self.text(cell))) is None:
            self.complain(cell, f"{quoted(cell.text)} is not {kind}.{suggestion(cell.text, labels.names)}")
        return name or ""

    def known_if_given(self, cell: Cell, labels: Labels, kind: str) -> str:
        """A placeholder such as n/a is a blank, unless something has that name."""
        given = cell.text in labels.names or self.text(self.optional(cell, ""))
        return self.known(cell, labels, kind) if given else ""

    def extras(self, cell: Cell | None, heading: str = OTHER) -> str:
        if cell and self.text(self.optional(cell, "")):
            try:
                return json.dumps({**json.loads(cell.text)})
            except (ValueError, TypeError, RecursionError):
                self.complain(cell, f'"{heading}" is not a JSON object. Leave it as it was, or clear it.')
        return ""
