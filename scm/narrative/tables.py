"""Tables of results, for any medium."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from scm.narrative.quantities import Change, Money, Risk, aligned, aligned_numbers
from scm.text import listing, significant

Entry = str | int | float | Risk | Change | Money | None


@dataclass(frozen=True)
class ResultTable:
    """Pages print its entries, and files store their values."""

    header: Sequence[str]
    rows: Sequence[Sequence[Entry]]

    @classmethod
    def of(cls, columns: Mapping[str, Sequence[Entry]]) -> "ResultTable":
        return cls(list(columns), list(zip(*columns.values(), strict=True)))

    @cached_property
    def numeric(self) -> list[bool]:
        """Which columns hold numbers."""
        return [any(not isinstance(row[index], str | None) for row in self.rows) for index in range(len(self.header))]

    def plain_texts(self, most: int | None = None) -> list[list[str]]:
        """The first rows in print. Each number has the digits that it has in a sentence."""
        return [list(map(entry_text, row)) for row in self.rows[:most]]

    def texts(self, most: int | None = None) -> list[list[str]]:
        """The first rows in print. Numbers in the same unit have the same number of decimals."""
        rows = [list(row) for row in self.rows[:most]]
        units: dict[object, dict[tuple[int, int], Any]] = defaultdict(dict)
        for down, row in enumerate(rows):
            for across, entry in enumerate(row):
                if isinstance(entry, Risk | Change):
                    symbol = entry.unit.symbol if isinstance(entry, Risk) else entry.unit.difference_symbol
                    units[symbol][down, across] = entry
                elif isinstance(entry, float):
                    units[across][down, across] = entry
        for unit, cells in units.items():
            entries = list(cells.values())
            alike: Sequence[Entry] = aligned_numbers(entries) if isinstance(unit, int) else aligned(entries)
            for (down, across), entry in zip(cells, alike, strict=True):
                rows[down][across] = entry
        return [list(map(entry_text, row)) for row in rows]


def entry_text(entry: Entry) -> str:
    return "" if entry is None else significant(entry) if isinstance(entry, float) else str(entry)


def merged(table: ResultTable) -> ResultTable:
    """Rows that say the same about different names become one."""
    names: dict[tuple[Entry, ...], list[str]] = {}
    for name, *rest in table.rows:
        names.setdefault(tuple(rest), []).append(str(name))
    return ResultTable(table.header, [[listing(found, len(found)), *rest] for rest, found in names.items()])
