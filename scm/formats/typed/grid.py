"""A grid of text, and what comes of applying one."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from scm.formats.typed.entries import percent_doubt
from scm.model import SupplyChain

Rows = Sequence[Sequence[str]]
# A cell's row and column.
Place = tuple[int, int]
LONGEST_LABEL = 36


@dataclass(frozen=True)
class Applied:
    """The chain with every valid entry in it, and why each other entry is not."""

    chain: SupplyChain
    faults: Mapping[Place, str] = field(default_factory=dict)
    notes: tuple[str, ...] = ()


@dataclass(frozen=True)
class Grid:
    """The first column says what a row is, and cannot be edited."""

    header: tuple[str, ...]
    rows: Rows
    percent_from: int | None = None
    percent_until: int | None = None

    def changes(self, rows: Rows) -> list[Place]:
        return [(r, c) for r, row in enumerate(rows) for c, text in enumerate(row) if text != self.rows[r][c]]

    def doubts(self, rows: Rows) -> tuple[str, ...]:
        """A note on each new entry that was read in percent, but may have been meant as a fraction of 1."""
        in_percent = range(self.percent_from, self.percent_until or len(self.header)) if self.percent_from else ()
        texts = (rows[r][c] for r, c in self.changes(rows) if c in in_percent)
        return tuple(dict.fromkeys(filter(None, map(percent_doubt, texts))))


def abridged(texts: Sequence[str]) -> list[str]:
    """Shorten very long texts by cutting out their middle, except those that would then look alike."""
    half = LONGEST_LABEL // 2
    short = {text: f"{text[:half]}…{text[1 - half :]}" if len(text) > LONGEST_LABEL else text for text in texts}
    times = Counter(short.values())
    return [short[text] if times[short[text]] == 1 else text for text in texts]
