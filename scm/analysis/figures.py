"""Risks in words, with their interval wherever they are estimates, and tables of figures for any medium."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from scm.inference import evaluator_for
from scm.inference.evaluator import Interval
from scm.model import SupplyChain
from scm.text import money, percent, points, significant


def risk_text(risk: float, interval: Interval | None) -> str:
    if interval is None:
        return percent(risk)
    return f"{percent(risk)} (estimated; 95% interval {percent(interval[0])} to {percent(interval[1])})"


@dataclass(frozen=True)
class Risk:
    value: float
    interval: Interval | None = None

    def __str__(self) -> str:
        return risk_text(self.value, self.interval)


@dataclass(frozen=True)
class Change:
    """A difference between two risks."""

    value: float
    exact: bool = True

    def __str__(self) -> str:
        return points(self.value, signed=True) + ("" if self.exact else " (estimated)")


@dataclass(frozen=True)
class Money:
    value: float
    currency: str = ""

    def __str__(self) -> str:
        return money(self.value, self.currency)


Entry = str | int | float | Risk | Change | Money | None


@dataclass(frozen=True)
class Figures:
    """A table. Pages print its entries, and files store their values."""

    header: Sequence[str]
    rows: Sequence[Sequence[Entry]]

    @cached_property
    def numeric(self) -> list[bool]:
        """Which columns hold figures."""
        return [any(not isinstance(row[index], str | None) for row in self.rows) for index in range(len(self.header))]


def entry_text(entry: Entry) -> str:
    return "" if entry is None else significant(entry) if isinstance(entry, float) else str(entry)


def risk_of(chain: SupplyChain, value: float) -> Risk:
    return Risk(value, evaluator_for(chain).interval(value))


def change_of(chain: SupplyChain, value: float) -> Change:
    return Change(value if abs(value) > 1e-12 else 0.0, evaluator_for(chain).exact)
