"""Reading numbers as people type them. Text that is unclear raises an error, and is never guessed at."""

import math
import re
import unicodedata
from decimal import Decimal
from functools import lru_cache

from scm.currency import SCALE, SCALES, SUFFIXES, around_amount, parts_of
from scm.errors import InputError
from scm.messages import Message
from scm.text import plain_number, quoted

SIGNS = "€$£¥₹₩₽₺₪₫฿"
CODES = "EUR|USD|GBP|CHF|JPY|CNY|RMB|CAD|AUD|INR|SEK|NOK|DKK|PLN|CZK|BRL|kr\\.?|zł|Kč"
UNIT = f"(?:[kKM]|US|R|A|C)?(?:[{SIGNS}]|{CODES})"
WITH_UNIT = re.compile(
    f"(?P<before>{UNIT})? ?(?P<figure>.*?) ?(?:(?P<scale>{SCALE}) ?)??(?P<after>{UNIT})?", re.IGNORECASE | re.DOTALL
)
PLAIN = re.compile(r"(\d+[.,]?\d*|[.,]\d+)(e[-+]?\d{1,3})?", re.IGNORECASE | re.ASCII)
GROUPED = re.compile(
    r"([1-9]\d{0,2}(?P<group>[ ',.])(?:\d\d(?P=group))*\d{3}(?:(?P=group)\d{3})*)(?:(?!(?P=group))[.,](\d+))?", re.ASCII
)
EITHER = re.compile(r"[1-9]\d{0,2}([.,])\d{3}", re.ASCII)
ONE_IN = re.compile(r"(\d{1,9})[ -](?:in|out of)[ -](\d[\d ',.]*)", re.IGNORECASE | re.ASCII)


def parse_probability(text: str, in_percent: bool = False) -> float:
    """Read a probability written as 0.25, 0,25, 25% or 1 in 4. With `in_percent`, a bare 25 means 25%."""
    return parse_share(text, 100 if in_percent else 1)


@lru_cache(maxsize=4096)
def parse_share(text: str, out_of: int) -> float:
    """Read a probability. A number with no % sign is divided by `out_of`."""
    figure = _cleaned(text)
    if odds := ONE_IN.fullmatch(figure):
        # Nobody means 1 by "1,000" here.
        cases = parse_money(re.sub(r"[.,]000$", " 000", odds[2]) if EITHER.fullmatch(odds[2]) else odds[2])[0]
        if not cases or int(odds[1]) > cases:
            raise InputError(f"{quoted(text)} is not a probability, which runs from 0 to 1 (100%).")
        return int(odds[1]) / cases
    marked = figure.endswith("%") or figure.startswith("%")
    figure = (figure.removesuffix("%") if figure.endswith("%") else figure.removeprefix("%")).strip()
    if not PLAIN.fullmatch(figure):
        raise InputError(f"{quoted(text)} is not a probability. Write it like 0.25 or 25%.")
    value = Decimal(figure.replace(",", ".")) / (100 if marked else out_of)
    if value > 1:
        advice = "" if marked or out_of > 1 or value > 100 else f" If you mean {figure}%, add the % sign."
        raise InputError(f"{quoted(text)} is not a probability, which runs from 0 to 1 (100%).{advice}")
    return float(value)


def parse_money(text: str, decimal: str | None = None) -> tuple[float, str]:
    """An amount, and the currency written with it. `decimal` settles what 1,200 or 1.200 means."""
    parts = WITH_UNIT.fullmatch(_cleaned(text))
    assert parts
    figure, unit = parts["figure"].removeprefix("+"), parts["before"] or parts["after"] or ""
    if scale := parts["scale"]:
        unit = f"{unit}{' ' * (len(unit) > 1)}{SUFFIXES[SCALES[scale.casefold()]]}"
    if either := EITHER.fullmatch(figure):
        whole, small = figure.replace(either[1], ""), figure.replace(",", ".")
        if decimal is None:
            raise InputError(
                Message(
                    f"{quoted(text)} is ambiguous: it could be {whole} or {plain_number(float(small))}. "
                    f"Write {whole} or {unambiguous(float(small))}.",
                    kind="ambiguous amount",
                )
            )
        figure = small if either[1] == decimal else whole
    elif grouped := GROUPED.fullmatch(figure):
        figure = f"{grouped[1].replace(grouped['group'], '')}.{grouped[3] or 0}"
    if figure.startswith("-"):
        raise InputError(f"{quoted(text)} is not an amount from 0 up.")
    if not PLAIN.fullmatch(figure) or math.isinf(value := float(figure.replace(",", "."))):
        raise InputError(f"{quoted(text)} is not an amount. Write it like 1200 or 45.5.")
    return value, unit


def parse_amount(text: str, currency: str, decimal: str | None = None) -> float:
    """An amount typed for a model. "2m" and "€80k" are brought to its unit, but € in a model in k€ is refused."""
    bare, (before, after) = text.strip(), around_amount(currency)
    if before and after and bare.startswith(before) and bare.endswith(after):
        bare = bare.removeprefix(before).removesuffix(after)
    elif currency and not re.search(r"\d", currency) and not re.search(f"{SCALE} ?{re.escape(currency)}$", bare):
        bare = bare.removesuffix(currency).removeprefix(currency)
    value, unit = parse_money(bare, decimal)
    own, stated = parts_of(currency), ("", SCALES[unit]) if unit in SCALES else parts_of(unit)
    if own and stated and stated[1] and (stated[0] in ("", own[0]) or not currency):
        return float(Decimal(repr(value)).scaleb(stated[1] - own[1]))
    if own and stated and own == stated:
        return value
    if unit and (currency or (len(unit) > 1 and unit[0] in "kKM")):
        raise InputError(f"{quoted(text)} is in {unit}, but this model counts in {currency or 'plain units'}.")
    return value


def decimal_mark_shown(text: str) -> str | None:
    """The decimal mark that a number reveals, either by using it or by using the other mark for thousands."""
    figure = re.sub(r"[^\d.,]", "", text)
    if EITHER.fullmatch(figure):
        return None
    if grouped := GROUPED.fullmatch(figure):
        return "," if grouped["group"] == "." else "."
    marks = re.findall("[.,]", figure)
    return marks[0] if len(marks) == 1 else None


def unambiguous(value: float) -> str:
    """A number written so that reading it gives it back: 1.234 gets a zero, or it could be 1234."""
    text = format(Decimal(str(value)).normalize(), "f")
    return text + "0" if EITHER.fullmatch(text) else text


def as_percent(probability: float) -> str:
    """A probability in full, for editing."""
    return format((Decimal(str(probability)) * 100).normalize(), "f") + "%"


def _cleaned(text: str) -> str:
    # NFKC turns wide digits and fixed spaces into plain ones, but would also turn 10² into 102.
    text = "".join(c if unicodedata.category(c) == "No" else unicodedata.normalize("NFKC", c) for c in text[:400])
    return " ".join(text.replace("’", "'").replace("−", "-").split()).removeprefix("'")
