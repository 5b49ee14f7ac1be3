"""Tables of results, for any medium."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from scm.narrative.quantities import Change, Money, Risk
from scm.text import listing, significant

Entry = str | int | float | Risk | Change | Money | None


@dataclass(frozen=True)
class ResultTable:
    """Pages print its entries, and files store their values."""

    header: Sequence[str]
    rows: Sequence[Sequence[Entry]]

    def __post_init__(self) -> None:
        if any(len(row) != len(self.header) for row in self.rows):
            raise ValueError(f"A row does not have one entry for each of {listing(self.header, len(self.header))}.")

    @classmethod
    def keyed(cls, headings: Mapping[str, str], rows: Iterable[Mapping[str, Entry]]) -> "ResultTable":
        """The keys of `headings` choose the columns. A row is blank where it lacks a key."""
        return cls(list(headings.values()), [[row.get(key) for key in headings] for row in rows])

    @classmethod
    def of(cls, columns: Mapping[str, Sequence[Entry]]) -> "ResultTable":
        return cls(list(columns), list(zip(*columns.values(), strict=True)))

    @cached_property
    def numeric(self) -> list[bool]:
        """Which columns hold numbers."""
        return [any(not isinstance(row[index], str | None) for row in self.rows) for index in range(len(self.header))]

    def texts(self, most: int | None = None) -> list[list[str]]:
        """The first rows in print. Each figure has the digits that it has in a sentence."""
        return [list(map(entry_text, row)) for row in self.rows[:most]]


def entry_text(entry: Entry) -> str:
    return "" if entry is None else significant(entry) if isinstance(entry, float) else str(entry)


def merged(table: ResultTable) -> ResultTable:
    """Rows that say the same about different names become one."""
    names: dict[tuple[Entry, ...], list[str]] = {}
    for name, *rest in table.rows:
        names.setdefault(tuple(rest), []).append(str(name))
    return ResultTable(table.header, [[listing(found, len(found)), *rest] for rest, found in names.items()])
