"""What is typed in a grid but is not in the model, and how it follows the model's changes."""

import secrets
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from scm.formats.typed import Grid, Place, Rows
from scm.model import SupplyChain
from scm.text import listing, quoted

# A row's label, and how many rows before it have the same. Unlike its number, this outlasts other edits.
RowKey = tuple[str, int]
Cell = tuple[RowKey, int]


@dataclass(frozen=True)
class Refused:
    """An entry that is not in force. It was made at `step` of the history, `alone` or along with that step's edit."""

    text: str
    problem: str
    step: int
    alone: bool = True


@dataclass
class Draft:
    """Streamlit's editor lays its own edits over `start`, and loses some if that changes. `typed` is on screen."""

    title: str
    stored: Grid
    exists_in: Callable[[SupplyChain], bool]
    refused: dict[Cell, Refused] = field(default_factory=dict)
    notes: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        self.restart()

    @property
    def problems(self) -> list[str]:
        """Each cause, with what stays in force in its cells."""
        rows, earlier = dict(zip(_row_keys(self.stored), self.stored.rows, strict=True)), dict[str, list[str]]()
        for (row, column), entry in self.refused.items():
            text = rows[row][column]
            earlier.setdefault(entry.problem, []).append(quoted(text) if text else "a blank")
        return [f"{problem} Still in force: {listing(texts)}." for problem, texts in earlier.items()]

    @property
    def marked_rows(self) -> set[int]:
        marked = {row for row, _ in self.refused}
        return {number for number, row in enumerate(_row_keys(self.stored)) if row in marked}

    @property
    def entries(self) -> list[list[str]]:
        """The model's figures, with the refused entries in their places."""
        return [
            [self.refused[key, n].text if (key, n) in self.refused else text for n, text in enumerate(row)]
            for key, row in zip(_row_keys(self.stored), self.stored.rows, strict=True)
        ]

    def restart(self) -> None:
        """Show `entries` in a new widget."""
        self.start: Rows = self.entries
        self.typed: Rows = self.start
        self.widget = f"grid-{secrets.token_hex(4)}"

    def follow(self, grid: Grid) -> None:
        """The model changed by some other way. A refused entry stays as long as its cell does."""
        if grid != self.stored:
            rows = set(_row_keys(grid)) if grid.header == self.stored.header else set()
            self.refused = {cell: entry for cell, entry in self.refused.items() if cell[0] in rows}
            self.stored, self.notes = grid, ()
            self.restart()

    def with_typed(self, screen: Rows) -> Rows:
        """`entries` with what has just been typed. Text that is already in force is never read a second time."""
        rows = [
            [now if now != was else entry for now, was, entry in zip(*row, strict=True)]
            for row in zip(screen, self.typed, self.entries, strict=True)
        ]
        self.typed = screen
        return rows

    def record(self, rows: Rows, faults: Mapping[Place, str], grid: Grid, step: int) -> None:
        """`rows` were submitted, and `grid` is what the model has made of them."""
        keys, earlier, self.refused = _row_keys(self.stored), self.refused, {}
        for (row, column), problem in faults.items():
            text, old = rows[row][column], earlier.get((keys[row], column))
            made = (old.step, old.alone) if old and old.text == text else (step, grid == self.stored)
            self.refused[keys[row], column] = Refused(text, problem, *made)
        typed, was, self.stored = set(self.stored.changes(rows)), self.stored, grid
        # An entry can change other cells too, such as the impact that alternatives share.
        if _row_keys(grid) != keys or grid.header != was.header or not typed.issuperset(was.changes(grid.rows)):
            self.restart()

    def discard(self, which: Callable[[Refused], bool]) -> dict[Cell, Refused]:
        if gone := {cell: entry for cell, entry in self.refused.items() if which(entry)}:
            self.refused = {cell: entry for cell, entry in self.refused.items() if cell not in gone}
            self.restart()
        return gone

    def take_back(self, entries: Mapping[Cell, Refused], stored: Grid) -> None:
        """Entries that were discarded when the model's figures were `stored`, as they now are again."""
        self.follow(stored)
        self.refused |= entries
        self.restart()


def _row_keys(grid: Grid) -> list[RowKey]:
    seen, keys = Counter[str](), []
    for label, *_ in grid.rows:
        keys.append((label, seen[label]))
        seen[label] += 1
    return keys
