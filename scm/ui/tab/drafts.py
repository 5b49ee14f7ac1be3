"""All that is typed but is not in the model, in grids, boxes and forms, and how it follows the model's changes."""

import re
import secrets
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from scm.formats.typed import Grid, Place, Rows
from scm.model import SupplyChain
from scm.model.edits.rebasing import renames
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
class Waiting:
    """`what` it is, such as "the inputs", and the participant, hazard or measure that is its `owner`, if any."""

    what: str
    owner: str

    @property
    def title(self) -> str:
        return f"{self.what} of {self.owner}" if self.owner else self.what

    @property
    def count(self) -> int:
        """How many entries are not applied."""
        return 1

    def fits(self, chain: SupplyChain) -> bool:
        return not self.owner or self.owner in chain.names

    def rename(self, names: Mapping[str, str]) -> None:
        self.owner = names.get(self.owner, self.owner)


@dataclass
class BoxDraft(Waiting):
    """The text that a box refused at `step` of the history."""

    text: str
    problems: tuple[str, ...]
    step: int

    def rename(self, names: Mapping[str, str]) -> None:
        self.problems = tuple(_reworded(problem, [self.owner], names) for problem in self.problems)
        super().rename(names)


@dataclass
class FormDraft(Waiting):
    """The answers in a form, by question. Its widgets' keys begin with `widget`, so a new draft has empty ones."""

    answers: dict[str, Any] = field(default_factory=dict)
    widget: str = field(default_factory=lambda: f"form-{secrets.token_hex(4)}")

    @property
    def count(self) -> int:
        return int(any(self.answers.values()))


@dataclass
class GridDraft(Waiting):
    """Streamlit's editor lays its own edits over `start`, and loses some if that changes. `typed` is on screen."""

    stored: Grid
    exists_in: Callable[[SupplyChain, str], bool]
    refused: dict[Cell, Refused] = field(default_factory=dict)
    notes: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        self.restart()

    @property
    def count(self) -> int:
        return len(self.refused)

    def fits(self, chain: SupplyChain) -> bool:
        return super().fits(chain) and self.exists_in(chain, self.owner)

    def rename(self, names: Mapping[str, str]) -> None:
        refused = {}
        for ((label, nth), column), entry in self.refused.items():
            problem = _reworded(entry.problem, [self.owner, label], names)
            refused[(names.get(label, label), nth), column] = replace(entry, problem=problem)
        rows = [[names.get(label, label), *cells] for label, *cells in self.stored.rows]
        self.refused, self.stored = refused, replace(self.stored, rows=rows)
        super().rename(names)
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

    def carried_to(self, grid: Grid, rows: Rows) -> Rows:
        """Follow `grid`, and give its rows with what `rows` would have changed in the cells that are left."""
        keys, same_columns = _row_keys(self.stored), grid.header == self.stored.header
        typed = {(keys[row], column): rows[row][column] for row, column in self.stored.changes(rows) if same_columns}
        self.follow(grid)
        return [
            [typed.get((key, column), text) for column, text in enumerate(row)]
            for key, row in zip(_row_keys(grid), grid.rows, strict=True)
        ]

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


@dataclass
class Drafts:
    """One model's entries, each under a `key`. `seen` is the model that the page was drawn from."""

    seen: SupplyChain
    grids: dict[str, GridDraft] = field(default_factory=dict)
    boxes: dict[str, BoxDraft] = field(default_factory=dict)
    forms: dict[str, FormDraft] = field(default_factory=dict)
    # What stands for each name in keys, and what has become of each former name.
    _tokens: dict[str, str] = field(default_factory=dict)
    _successors: dict[str, str] = field(default_factory=dict)

    def key(self, what: str, owner: str = "") -> str:
        """A key for something of a participant, a hazard or a measure, which stays the same when that is renamed."""
        return f"{what}-{self._tokens.setdefault(owner, secrets.token_hex(4))}" if owner else what

    def now_called(self, name: str) -> str:
        return self._successors.get(name, name)

    @property
    def waiting(self) -> list[Waiting]:
        return [draft for draft in self._all() if draft.count]

    def _all(self) -> list[Waiting]:
        return [*self.grids.values(), *self.boxes.values(), *self.forms.values()]

    def follow(self, chain: SupplyChain) -> tuple[dict[str, str], list[str]]:
        """Move on to this version of the model. Gives its renames, and the titles of entries left with no place."""
        names, self.seen = renames(self.seen, chain), chain
        if names:
            self._tokens |= {new: self._tokens.pop(old) for old, new in names.items() if old in self._tokens}
            self._successors = {former: names.get(name, name) for former, name in self._successors.items()} | names
            for draft in self._all():
                draft.rename(names)
        lost = [draft.title for draft in self.waiting if not draft.fits(chain)]
        for kept in (self.grids, self.boxes, self.forms):
            for key in [key for key, draft in kept.items() if not draft.fits(chain)]:
                del kept[key]
        return names, lost


def _reworded(problem: str, subjects: list[str], names: Mapping[str, str]) -> str:
    """A problem begins by naming its place, which may have another name now."""
    for old in names.keys() & subjects:
        problem = names[old].join(re.split(rf"(?<!\w){re.escape(old)}(?!\w)", problem, maxsplit=1))
    return problem


def _row_keys(grid: Grid) -> list[RowKey]:
    seen, keys = Counter[str](), []
    for label, *_ in grid.rows:
        keys.append((label, seen[label]))
        seen[label] += 1
    return keys
