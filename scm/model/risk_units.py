"""The units in which a risk is shown. Solvers know only a number from 0 to 1, which reads as 12% or as 23 M€."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

from scm.currency import Currency, around_amount, money
from scm.model.outages import DAYS_A_YEAR
from scm.model.wording import THIS_STOP
from scm.text import per, percent, plain_number, significant
from scm.tolerances import SAME_RISK


@dataclass(frozen=True)
class Unit(ABC):
    """`scale` is what a risk of 1 amounts to. `symbol` names the unit on an axis or above a column."""

    scale: float
    symbol: str = ""
    period: str = ""

    @property
    def per_period(self) -> str:
        """As in "a year", "in this stop", or nothing."""
        return self.period if self.period == THIS_STOP else per(self.period)

    @property
    def difference_symbol(self) -> str:
        return self.symbol

    @abstractmethod
    def amount_text(self, amount: float) -> str:
        """An amount that is already in this unit, with the symbol."""

    def text(self, risk: float, digits: int = 3) -> str:
        if 0 < risk < SAME_RISK:
            return f"under {self.text(SAME_RISK)}"
        return self.amount_text(float(significant(risk * self.scale, digits)))

    def start_text(self, risk: float, digits: int = 3) -> str:
        """The first of two risks, which may leave the symbol to the second: "from 61 to 23 M€"."""
        return self.text(risk, digits)

    def difference_text(self, size: float) -> str:
        return self.text(size)

    def difference_number(self, size: float) -> str:
        """A difference without the symbol."""
        return significant(size * self.scale)


class PercentUnit(Unit):
    """A difference between two percentages is in points."""

    @property
    def difference_symbol(self) -> str:
        return "points"

    def amount_text(self, amount: float) -> str:
        return f"{plain_number(amount)}%"

    def text(self, risk: float, digits: int = 3) -> str:
        return percent(risk, digits)

    def difference_text(self, size: float) -> str:
        number = self.difference_number(size)
        return f"{number} point{'' if number == '1' else 's'}"

    def difference_number(self, size: float) -> str:
        if size < 0.01:
            return "0" if size <= SAME_RISK else significant(size * self.scale, 2)
        return super().difference_number(size)


class MoneyUnit(Unit):
    """The scale is the greatest loss, and the symbol is the currency."""

    def amount_text(self, amount: float) -> str:
        return money(amount, self.symbol.exactly if isinstance(self.symbol, Currency) else self.symbol)

    def start_text(self, risk: float, digits: int = 3) -> str:
        is_one_word = around_amount(self.symbol) != ("", f" {self.symbol}")
        return (self if is_one_word else MoneyUnit(self.scale)).text(risk, digits)


class DaysUnit(Unit):
    """In a timed model, the share of the time that something is short reads as days a year."""

    def amount_text(self, amount: float) -> str:
        number = plain_number(amount)
        return f"{number} day{'' if number == '1' else 's'}"

    def start_text(self, risk: float, digits: int = 3) -> str:
        return self.text(risk, digits) if 0 < risk < SAME_RISK else significant(risk * self.scale, digits)


PERCENT = PercentUnit(100, "%")
DAYS_SHORT = DaysUnit(DAYS_A_YEAR, "days", "year")
