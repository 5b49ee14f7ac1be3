"""How figures and lists are written for people."""

import itertools
import math
from collections.abc import Iterable, Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal

from scm.tolerances import SAME_RISK

# A file can hold thousands of wrong names, and each is compared with this many right ones.
SUGGEST_AMONG = 500


def significant(value: float, digits: int = 3) -> str:
    """A number rounded to significant digits, with no exponent and no trailing zeros."""
    return format(Decimal(f"{value:.{digits}g}"), "f")


def rounded_toward(value: float, side: float, digits: int = 3) -> float:
    """A threshold, rounded up or down so that it lies toward `side`, and with more digits if it would pass that."""
    rounding = ROUND_CEILING if side > value else ROUND_FLOOR
    for count in range(digits, 15):
        rounded = float(Context(count, rounding).plus(Decimal(f"{value:.12g}")))
        if min(value, side) < rounded < max(value, side) or math.isclose(rounded, value, rel_tol=1e-11):
            return rounded
    return value


def percent(probability: float, digits: int = 3) -> str:
    """A probability in percent. Only an impossibility reads 0%, and only a certainty 100%."""
    if 0 < probability < SAME_RISK:
        return f"under {percent(SAME_RISK)}"
    if 0.999 < probability < 1 - SAME_RISK:
        digits = max(digits, 2 + math.ceil(-math.log10(1 - probability)))
    return significant(probability * 100, digits) + "%"


def digits_apart(first: float, second: float) -> int:
    """The fewest digits, from the usual three, with which `percent` tells two probabilities apart."""
    if abs(first - second) <= SAME_RISK:
        return 3
    return next((digits for digits in range(3, 15) if percent(first, digits) != percent(second, digits)), 15)


def percents_apart(first: float, second: float) -> tuple[str, str]:
    """Two probabilities that a sentence contrasts. They print alike only if they count as equal."""
    digits = digits_apart(first, second)
    return percent(first, digits), percent(second, digits)


def plain_number(value: float) -> str:
    """A number in full, without the noise of binary fractions."""
    return significant(value, 15)


def per(period: str, word: str = "a") -> str:
    """What follows an amount that recurs: "a year", "per 5 years", or nothing."""
    if not period or period.lower().startswith(("per ", "a ", "an ", "each ", "every ")):
        return period
    return f"{word} {period}" if period in ("day", "week", "month", "quarter", "year", "decade") else f"per {period}"


def days_text(days: float, digits: int = 12) -> str:
    number = significant(days, digits)
    return f"{number} day{'' if number == '1' else 's'}"


def months_text(months: float) -> str:
    return f"{significant(months, 12)} month{'' if months == 1 else 's'}"


def rate_text(rate: float) -> str:
    """How often something happens, as people say it: "twice a year", or "3 times in 10 years"."""
    if not rate:
        return "never"
    for years in (1, 10, 1 / rate, 20, 100):
        times, span = significant(rate * years, 9), significant(years, 9)
        if times.isdigit() and span.isdigit():
            often = {"1": "once", "2": "twice"}.get(times, f"{times} times")
            return f"{often} {'a year' if span == '1' else f'in {span} years'}"
    return f"{significant(rate, 4)} times a year"


def about_rate(rate: float) -> str:
    """The same for a rate that was worked out: "once in 31 years", and not "0.03217 times a year"."""
    if not rate or not (text := rate_text(rate)).endswith("times a year"):
        return rate_text(rate)
    if rate < 0.7:
        return f"once in {significant(1 / rate, 2)} years"
    return text if rate == int(rate) else rate_text(float(significant(rate, 2)))


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def listing(items: Sequence[str], most: int = 6, word: str = "and") -> str:
    """Items as "A, B and C", ending in "and 4 others" when there are too many to read."""
    if len(items) > most:
        items = [*items[: most - 1], counted(len(items) - most + 1, "other")]
    return f" {word} ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def shortened(text: str, length: int) -> str:
    return text if len(text) <= length else text[: length - 1] + "…"


def quoted(value: object) -> str:
    """An offending value, as it should stand in a message."""
    return f'"{shortened(value, 80)}"' if isinstance(value, str) else shortened(repr(value), 60)


def suggestion(word: str, known: Iterable[str]) -> str:
    from rapidfuzz import fuzz, process

    close = process.extractOne(word, list(itertools.islice(known, SUGGEST_AMONG)), scorer=fuzz.ratio, score_cutoff=75)
    return f' Did you mean "{close[0]}"?' if close else ""
