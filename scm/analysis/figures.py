"""Outcomes in words, with their interval wherever they are estimates, and tables of figures for any medium.

Solvers know one number from 0 to 1, the risk. To a reader it is one target's risk, the average risk of several, or an
expected loss in money. `risk_of` and `change_of` print it as what it is, and `outcome_name` says what to call it.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from scm.inference import evaluator_for
from scm.inference.evaluator import Interval
from scm.model import SupplyChain
from scm.text import listing, money, per, percent, points, significant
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


def risk_text(risk: float, interval: Interval | None) -> str:
    return str(Risk(risk, interval))


@dataclass(frozen=True)
class Risk:
    """A chance from 0 to 1. With a `stake`, it prints as the expected loss."""

    value: float
    interval: Interval | None = None
    digits: int = field(default=3, compare=False)
    stake: Stake | None = None

    @property
    def figure(self) -> str:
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

    @property
    def size(self) -> str:
        """Without its sign."""
        return self.stake.text(abs(self.value)) if self.stake else points(self.value)

    def __str__(self) -> str:
        sign = "" if abs(self.value) <= SAME_RISK else "+" if self.value > 0 else "−"
        return sign + self.size + ("" if self.exact else " (estimated)")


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
