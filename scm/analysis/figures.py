"""Risks in words, with their interval wherever they are estimates, and tables of figures for any medium."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from scm.inference import evaluator_for
from scm.inference.evaluator import Interval
from scm.model import SupplyChain
from scm.text import money, percent, percents_apart, points, significant
from scm.tolerances import SAME_RISK

# A float holds no more.
MOST_DIGITS = 15


def risk_text(risk: float, interval: Interval | None) -> str:
    return str(Risk(risk, interval))


@dataclass(frozen=True)
class Risk:
    value: float
    interval: Interval | None = None
    digits: int = field(default=3, compare=False)

    @property
    def figure(self) -> str:
        return percent(self.value, self.digits)

    @property
    def span(self) -> str:
        return " to ".join(percents_apart(*self.interval)) if self.interval else ""

    def __str__(self) -> str:
        return f"{self.figure} (estimated; 95% interval {self.span})" if self.interval else self.figure


def told_apart(*risks: Risk) -> list[Risk]:
    """The same risks, each with as many digits as it takes to print unlike those that it differs from."""
    levels: list[float] = []
    level_of: dict[float, int] = {}
    for value in sorted({risk.value for risk in risks}):
        if not levels or value - levels[-1] > SAME_RISK:
            levels.append(value)
        level_of[value] = len(levels) - 1
    digits, texts = [3] * len(levels), [percent(value) for value in levels]
    while alike := {
        level
        for upper in range(1, len(levels))
        if texts[upper - 1] == texts[upper]
        for level in (upper - 1, upper)
        if digits[level] < MOST_DIGITS
    }:
        for level in alike:
            digits[level] += 1
            texts[level] = percent(levels[level], digits[level])
    return [replace(risk, digits=digits[level_of[risk.value]]) for risk in risks]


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
    return Change(value if abs(value) > SAME_RISK else 0.0, evaluator_for(chain).exact)
