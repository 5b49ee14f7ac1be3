"""The cells of a model workbook that name something, or hold the user's own keys."""

import json
from collections.abc import Iterable

from scm.formats.cells.grid import Cell, CellReader, folded
from scm.formats.workbooks.workbook import OTHER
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


class WorkbookCells(CellReader):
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
