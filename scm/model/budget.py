"""What fits a budget."""

from decimal import Decimal

from scm.currency import money
from scm.errors import InputError
from scm.model.checks import is_number
from scm.text import quoted
from scm.tolerances import BUDGET_SHARE


def checked_budget(budget: float) -> float:
    if not (is_number(budget) and budget >= 0):
        raise InputError(f"The budget is {quoted(budget)}, not a number from 0 up.")
    return float(budget)


def spendable(budget: float) -> float:
    """The highest cost that fits: the budget, plus the rounding error that computing it may have left."""
    return budget * (1 + BUDGET_SHARE)


def total(*amounts: float) -> float:
    """A sum of money, added in decimal so that 0.1 and 0.2 make 0.3."""
    return float(sum(Decimal(str(amount)) for amount in amounts))


def over_budget(pinned_cost: float, budget: float, currency: str = "") -> InputError:
    cost, at_hand = money(pinned_cost, currency), money(budget, currency)
    return InputError(f"The required options cost {cost}, more than the budget of {at_hand}.")
