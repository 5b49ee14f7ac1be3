"""The kinds of value that a field can have. A kind checks, prints and varies its values; `formats` reads them."""

import operator
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from scm.currency import money
from scm.model.checks import UNWRITABLE, is_number
from scm.text import days_text, months_text, percent, rate_text

MOST_DAYS = 1e6


@dataclass(frozen=True, eq=False)
class Kind:
    """`expected` describes what `accepts` lets through. `show` also takes the currency.

    `vary` gives a figure that is off by a factor, for "Would the plan hold?". Figures without it are taken as given.
    """

    name: str
    expected: str = ""
    accepts: Callable[[Any], bool] = lambda value: True
    show: Callable[[Any, str], str] = lambda value, currency: str(value)
    vary: Callable[[float, float], float] | None = None
    is_number: bool = False


def _is_amount(value: Any) -> bool:
    return is_number(value) and value >= 0


def _is_days(value: Any) -> bool:
    return _is_amount(value) and value <= MOST_DAYS


def _with_odds_times(chance: float, factor: float) -> float:
    return chance if factor == 1 else chance * factor / (chance * factor + (1 - chance))


TEXT = Kind("text", "text without control characters", lambda text: not UNWRITABLE.search(text))
FLAG = Kind("flag", "true or false", lambda value: isinstance(value, bool), lambda value, _: "yes" if value else "no")
CHANCE = Kind(
    "chance",
    "a number from 0 to 1",
    lambda value: is_number(value) and 0 <= value <= 1,
    lambda value, _: percent(value, 12),
    _with_odds_times,
    is_number=True,
)
NUMBER = Kind("number", "a number", lambda value: value is None or is_number(value), is_number=True)
COST = Kind("cost", "a number from 0 up", _is_amount, money, is_number=True)
LOSS = Kind("loss", "a number from 0 up", _is_amount, money, operator.mul, is_number=True)
SHARE = replace(CHANCE, name="share", vary=None)
# How often outages begin and how long they last are as unsure as chances are. A stock can be counted.
RATE = Kind("rate", "a number from 0 up", _is_amount, lambda value, _: rate_text(value), operator.mul, is_number=True)
LENGTH = Kind(
    "length", "a number of days from 0 to a million", _is_days, lambda value, _: days_text(value), operator.mul, True
)
DAYS = replace(LENGTH, name="days", vary=None)
DEPTH = replace(
    SHARE,
    name="depth",
    expected="a number over 0 and at most 1, such as 0.4 for 40%",
    accepts=lambda value: is_number(value) and 0 < value <= 1,
)
MONTHS = Kind(
    "months",
    "a number of months from 0 to 1,200",
    lambda value: _is_amount(value) and value <= 1200,
    lambda value, _: months_text(value),
    is_number=True,
)
SPREAD = Kind("spread", "a number from 0 to 10", lambda value: _is_amount(value) and value <= 10, is_number=True)
YEARS = Kind(
    "years", "a whole number from 1 to 100", lambda value: value in range(1, 101) and is_number(value), is_number=True
)
DISCOUNT = replace(
    SHARE,
    name="discount",
    expected="a number from 0 to below 1, such as 0.03 for 3%",
    accepts=lambda value: is_number(value) and 0 <= value < 1,
)
# Names, links and the like, which each format lays out and checks in its own way.
STRUCTURE = Kind("structure", show=lambda value, _: ", ".join(map(str, value)) if type(value) is tuple else str(value))
# A tuple of further parts of the model, or one such part, with fields of their own.
PARTS = Kind("parts")
