"""Risks, changes and amounts of money, each ready to print in its unit and with its interval if it is an estimate."""

from dataclasses import dataclass, field, replace

from scm.analysis.plans import baseline_of
from scm.currency import money
from scm.inference import Interval, Outcome, interval_of, is_exact
from scm.model import SupplyChain
from scm.model.risk_units import PERCENT, Unit
from scm.solvers.results import Point
from scm.text import significant
from scm.tolerances import SAME_RISK

# A change below this share of an outcome does not show in its three digits.
NEGLIGIBLE, NO_CHANGE = 0.0005, "no change"
# A float holds no more.
MOST_DIGITS = 15


@dataclass(frozen=True)
class Risk:
    """A chance from 0 to 1, which prints in its `unit`."""

    value: float
    interval: Interval | None = None
    digits: int = field(default=3, compare=False)
    unit: Unit = PERCENT

    @property
    def short(self) -> str:
        """Without the period and the interval: "23 M€"."""
        return self.unit.text(self.value, self.digits)

    @property
    def span(self) -> str:
        ends = told_apart(*(Risk(end, unit=self.unit) for end in self.interval or ()))
        return " to ".join(end.short for end in ends)

    @property
    def in_full(self) -> str:
        """With the period of a loss, for a sentence: "23 M€ a year"."""
        return self._qualified(f"{self.short} {self.unit.per_period}".strip())

    def __str__(self) -> str:
        return self._qualified(self.short)

    def _qualified(self, text: str) -> str:
        return f"{text} (estimated; 95% interval {self.span})" if self.interval else text


def told_apart(*risks: Risk, ignoring: float = 0) -> list[Risk]:
    """The same risks, each with as many digits as it takes to print unlike those that it differs from.

    A difference of less than the share `ignoring` counts as none.
    """
    levels: list[Risk] = []
    level_of: dict[float, int] = {}
    for risk in sorted(risks, key=lambda risk: risk.value):
        if not levels or risk.value - levels[-1].value > max(SAME_RISK, ignoring * risk.value):
            levels.append(Risk(risk.value, unit=risk.unit))
        level_of[risk.value] = len(levels) - 1
    texts = [level.short for level in levels]
    while alike := {
        level
        for upper in range(1, len(levels))
        if texts[upper - 1] == texts[upper]
        for level in (upper - 1, upper)
        if levels[level].digits < MOST_DIGITS
    }:
        for level in alike:
            levels[level] = replace(levels[level], digits=levels[level].digits + 1)
            texts[level] = levels[level].short
    return [replace(risk, digits=levels[level_of[risk.value]].digits) for risk in risks]


@dataclass(frozen=True)
class Change:
    """A difference between two risks."""

    value: float
    exact: bool = True
    unit: Unit = PERCENT
    # The outcome that it is a change in, if it should read "no change" where it is too small to matter.
    beside: float | None = field(default=None, compare=False)

    @property
    def is_negligible(self) -> bool:
        return self.beside is not None and abs(self.value) <= max(SAME_RISK, NEGLIGIBLE * self.beside)

    @property
    def sign(self) -> str:
        return "" if abs(self.value) <= SAME_RISK else "+" if self.value > 0 else "−"

    @property
    def size(self) -> str:
        """Without its sign."""
        if self.is_negligible:
            return NO_CHANGE
        return self.unit.difference_text(abs(self.value))

    @property
    def number(self) -> str:
        """With its sign, and without its unit."""
        return self.sign + self.unit.difference_number(abs(self.value))

    def __str__(self) -> str:
        return NO_CHANGE if self.is_negligible else self.sign + self.size + ("" if self.exact else " (estimated)")


@dataclass(frozen=True)
class Money:
    """Files store its `value`. It prints as `shown`, if that is given."""

    value: float
    currency: str = ""
    shown: float | None = None

    def __str__(self) -> str:
        return money(self.value if self.shown is None else self.shown, self.currency)


def benefit_and_net(chain: SupplyChain, benefit: float, cost: float) -> tuple[Money, Money]:
    """Both are worked out, so they are rounded even where costs are exact."""
    gross, net = (Money(amount, chain.money, float(significant(amount))) for amount in (benefit, benefit - cost))
    return gross, net


def risk_of(chain: SupplyChain, value: float) -> Risk:
    """The chain's outcome at this risk. For any other probability, use `chance_of`."""
    return Risk(value, interval_of(chain, value), unit=chain.objective.unit)


def chance_of(chain: SupplyChain, value: float) -> Risk:
    """A participant's chance of a state, as inferred on this chain. It never prints as money."""
    return Risk(value, interval_of(chain, value), unit=chain.objective.chance_unit)


def change_of(chain: SupplyChain, value: float, beside: float | None = None) -> Change:
    """A difference between two of the chain's outcomes."""
    return replace(chance_change_of(chain, value), unit=chain.objective.unit, beside=beside)


def chance_change_of(chain: SupplyChain, value: float) -> Change:
    return Change(value if abs(value) > SAME_RISK else 0.0, is_exact(chain), chain.objective.chance_unit)


def risk_at(chain: SupplyChain, point: Point) -> Risk:
    return Risk(point.risk, point.interval, unit=chain.objective.unit)


def disruption_of(chain: SupplyChain, outcome: Outcome, name: str) -> Risk:
    """A participant's chance of being in its last state."""
    return Risk(outcome.disruption(name), outcome.intervals.get(name), unit=chain.objective.chance_unit)


def baseline_risk(chain: SupplyChain) -> Risk:
    return risk_of(chain, baseline_of(chain).risk)
