"""Outcomes in words, with their interval wherever they are estimates, and tables of figures for any medium.

Solvers know one number from 0 to 1, the risk. To a reader it is one target's risk, the average risk of several, or an
expected loss in money. `risk_of` and `change_of` print it as what it is, and `outcome_name` says what to call it.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, TypeVar

from scm.analysis.decimals import Reading, shared_decimals
from scm.inference import evaluator_for
from scm.inference.evaluator import Interval
from scm.model import SupplyChain
from scm.text import fixed, listing, money, per, percent, points, significant
from scm.tolerances import SAME_RISK

# A float holds no more.
MOST_DIGITS = 15


@dataclass(frozen=True)
class Stake:
    """What a risk of 1 costs in each period."""

    greatest: float
    currency: str = ""
    period: str = ""

    def text(self, risk: float, digits: int = 3) -> str:
        if 0 < risk < SAME_RISK:
            return f"under {self.text(SAME_RISK)}"
        return money(float(significant(risk * self.greatest, digits)), self.currency)


def stake_of(chain: SupplyChain) -> Stake | None:
    return Stake(chain.greatest_loss, chain.currency, chain.period) if chain.greatest_loss else None


def outcome_name(chain: SupplyChain) -> str:
    """To follow "the" in a sentence."""
    return "expected loss" if chain.greatest_loss else "average risk" if chain.further_targets else "risk"


def outcome_heading(chain: SupplyChain) -> str:
    """For a column or an axis: "Risk", "Average risk" or "Expected loss a year"."""
    return f"{outcome_name(chain).capitalize()} {per(chain.period) if chain.greatest_loss else ''}".strip()


def outcome_meaning(chain: SupplyChain) -> str:
    """One sentence that defines the figure."""
    who = listing(chain.targets) if len(chain.targets) <= 5 else f"the {len(chain.targets):,} targets"
    if chain.greatest_loss:
        return f"The {outcome_heading(chain).lower()} is what each disruption of {who} costs, times its chance."
    if chain.further_targets:
        return f"The average risk is the chance of full disruption, averaged over {who}."
    return f"Risk is the chance that {who} is {chain[chain.target].states[-1]}."


@dataclass(frozen=True)
class Risk:
    """A chance from 0 to 1. With a `stake`, it prints as the expected loss."""

    value: float
    interval: Interval | None = None
    digits: int = field(default=3, compare=False)
    stake: Stake | None = None
    # Set by `aligned`, and then in place of `digits`.
    decimals: int | None = field(default=None, compare=False)

    @property
    def figure(self) -> str:
        if self.decimals is not None:
            return _fixed_text(self.value, self.decimals, self.stake, "%")
        return self.stake.text(self.value, self.digits) if self.stake else percent(self.value, self.digits)

    @property
    def span(self) -> str:
        ends = told_apart(*(Risk(end, stake=self.stake) for end in self.interval or ()))
        return " to ".join(end.figure for end in ends)

    @property
    def in_full(self) -> str:
        """With the period of a loss, for a sentence: "23 M€ a year"."""
        return self._qualified(f"{self.figure} {per(self.stake.period) if self.stake else ''}".strip())

    def __str__(self) -> str:
        return self._qualified(self.figure)

    def _qualified(self, text: str) -> str:
        return f"{text} (estimated; 95% interval {self.span})" if self.interval else text


def told_apart(*risks: Risk) -> list[Risk]:
    """The same risks, each with as many digits as it takes to print unlike those that it differs from."""
    levels: list[Risk] = []
    level_of: dict[float, int] = {}
    for risk in sorted(risks, key=lambda risk: risk.value):
        if not levels or risk.value - levels[-1].value > SAME_RISK:
            levels.append(Risk(risk.value, stake=risk.stake))
        level_of[risk.value] = len(levels) - 1
    texts = [level.figure for level in levels]
    while alike := {
        level
        for upper in range(1, len(levels))
        if texts[upper - 1] == texts[upper]
        for level in (upper - 1, upper)
        if levels[level].digits < MOST_DIGITS
    }:
        for level in alike:
            levels[level] = replace(levels[level], digits=levels[level].digits + 1)
            texts[level] = levels[level].figure
    return [replace(risk, digits=levels[level_of[risk.value]].digits) for risk in risks]


@dataclass(frozen=True)
class Change:
    """A difference between two risks: in points or, with a `stake`, in money."""

    value: float
    exact: bool = True
    stake: Stake | None = None
    decimals: int | None = field(default=None, compare=False)

    @property
    def size(self) -> str:
        """Without its sign."""
        if self.decimals is not None:
            unit = " point" if fixed(abs(self.value) * 100, self.decimals) == "1" else " points"
            return _fixed_text(abs(self.value), self.decimals, self.stake, unit)
        return self.stake.text(abs(self.value)) if self.stake else points(self.value)

    def __str__(self) -> str:
        sign = "" if abs(self.value) <= SAME_RISK else "+" if self.value > 0 else "−"
        return sign + self.size + ("" if self.exact else " (estimated)")


def _fixed_text(value: float, decimals: int, stake: Stake | None, unit: str) -> str:
    return money(value * stake.greatest, stake.currency, decimals) if stake else fixed(value * 100, decimals) + unit


Outcome = TypeVar("Outcome", bound=Risk | Change)


def aligned(outcomes: Iterable[Outcome]) -> list[Outcome]:
    """The same outcomes, which have one unit, to print with one number of decimals."""

    def reading(outcome: Risk | Change) -> Reading:
        scale = outcome.stake.greatest if outcome.stake else 100
        if isinstance(outcome, Change):
            return Reading(outcome.value * scale if abs(outcome.value) > SAME_RISK else 0, outcome.size)
        ceiling = 100 if not outcome.stake and outcome.value < 1 - SAME_RISK else math.inf
        return Reading(outcome.value * scale, outcome.figure, outcome.digits if outcome.digits > 3 else 1, ceiling)

    given: list[Any] = list(outcomes)
    return [replace(one, decimals=d) for one, d in zip(given, shared_decimals(list(map(reading, given))), strict=True)]


def aligned_numbers(numbers: Sequence[float]) -> list[str]:
    readings = [Reading(number, significant(number)) for number in numbers]
    return [
        one.alone if decimals is None else fixed(one.amount, decimals)
        for one, decimals in zip(readings, shared_decimals(readings), strict=True)
    ]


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

    def texts(self, most: int | None = None) -> list[list[str]]:
        """The first rows in print. Figures in the same unit have the same number of decimals."""
        rows = [list(row) for row in self.rows[:most]]
        units: dict[object, dict[tuple[int, int], Any]] = defaultdict(dict)
        for down, row in enumerate(rows):
            for across, entry in enumerate(row):
                if isinstance(entry, Risk | Change):
                    units[Stake if entry.stake else type(entry)][down, across] = entry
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


def risk_of(chain: SupplyChain, value: float) -> Risk:
    """The chain's outcome at this risk. For any other probability, use `chance_of`."""
    return Risk(value, evaluator_for(chain).interval(value), stake=stake_of(chain))


def chance_of(chain: SupplyChain, value: float) -> Risk:
    """A probability that was inferred on this chain. It prints in percent, even if the chain has losses."""
    return Risk(value, evaluator_for(chain).interval(value))


def change_of(chain: SupplyChain, value: float) -> Change:
    """A difference between two of the chain's outcomes."""
    return replace(chance_change_of(chain, value), stake=stake_of(chain))


def chance_change_of(chain: SupplyChain, value: float) -> Change:
    return Change(value if abs(value) > SAME_RISK else 0.0, evaluator_for(chain).exact)
