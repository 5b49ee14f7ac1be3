"""The unit that a heading or a number format states: a currency, thousands or millions of it, or percent."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

from scm.formats.cells.periods import without_period

DOLLARS = "USD CAD AUD NZD HKD SGD TWD MXN ARS CLP COP"
# Each way to write a currency, and the currencies that it can stand for.
SIGNS = {
    **{"€": "EUR", "£": "GBP", "$": DOLLARS, "¥": "JPY CNY", "₹": "INR", "₩": "KRW", "₽": "RUB", "₺": "TRY"},
    **{"₪": "ILS", "₫": "VND", "฿": "THB", "₴": "UAH", "₦": "NGN", "₱": "PHP", "円": "JPY", "元": "CNY"},
    **{"us$": "USD", "c$": "CAD", "ca$": "CAD", "a$": "AUD", "au$": "AUD", "nz$": "NZD", "hk$": "HKD", "s$": "SGD"},
    **{"nt$": "TWD", "mx$": "MXN", "r$": "BRL", "kr": "SEK NOK DKK ISK", "zł": "PLN", "kč": "CZK", "rmb": "CNY"},
    **{"euro": "EUR", "euros": "EUR", "pound": "GBP", "pounds": "GBP", "sterling": "GBP", "yen": "JPY", "yuan": "CNY"},
    **{"dollar": DOLLARS, "dollars": DOLLARS, "rupees": "INR PKR", "rs": "INR PKR", "francs": "CHF"},
    **{"ksh": "KES", "rand": "ZAR", "naira": "NGN", "rupee": "INR PKR"},
}
CODES = "EUR|USD|GBP|CHF|JPY|CNY|CAD|AUD|INR|SEK|NOK|DKK|PLN|CZK|BRL|NZD|HKD|SGD|TWD|MXN|KRW|HUF|ZAR"
# In small letters, many of these are words.
RARER_CODES = "RUB|TRY|ILS|VND|THB|UAH|NGN|PHP|ISK|PKR|ARS|CLP|COP|RON|BGN|IDR|MYR|AED|SAR|QAR|EGP|KES|MAD|PEN|BDT"
# Powers of ten. Longer spellings come first, since the first that fits is taken.
SCALES = {
    12: r"trillions?|trn|tn",
    9: r"billions?|milliards?|milliarden|mrd|mld|bln|bn|b|10\^9|1e9|(?:1[ ,.']?|')?000[ ,.']?000[ ,.']?000(?:'?s)?",
    8: "[億亿]",
    7: r"crores?|cr",
    6: r"million(?:s|en|es)?|mill(?=\.)|mio|mln|mn|mm|m|百万|10\^6|1e6|(?:1[ ,.']?|')?000[ ,.']?000(?:'?s)?",
    5: r"lakhs?",
    4: "万",
    3: r"thousands?|thous|thsd|ths|tausend|tsd|milliers?|tys|k|千|10\^3|1e3|(?:1[ ,.']?|')?000(?:'?s)?",
}
SCALE_NAMES = {3: "thousand", 5: "lakh", 6: "million", 7: "crore", 9: "billion", 12: "trillion"}
SHARES = {
    100: r"%|per ?cent(?:age)?|pct|0 ?(?:-|–|to) ?100|(?:out of|per) 100",
    1000: r"‰|per ?mille|per (?:1[ ,.]?000|thousand)",
    10_000: r"‱|bps?|basis points?",
}

_EDGE = r"(?:(?<![^\W\d_])|(?![^\W\d_]))"  # Anywhere but between two letters.
_SCALE = "|".join(SCALES.values())
_CURRENCY = "|".join([*map(re.escape, sorted(SIGNS, key=len, reverse=True)), CODES, f"(?-i:{RARER_CODES})"])
MONEY = re.compile(
    rf"{_EDGE}(?:(?P<before>(?<!\d)(?:{_SCALE}|t))?(?P<currency>{_CURRENCY})(?:(?P<after>{_SCALE})(?!\d))?"
    rf"|(?<![\d/'&])(?<!& )(?<!per )(?!(?<=\d[ ,.])\d|b\b)(?:x ?)?(?P<alone>{_SCALE})(?!\d)){_EDGE}",
    re.IGNORECASE,
)
SHARE = re.compile(rf"{_EDGE}(?:{'|'.join(SHARES.values())})(?![\d,.]\d|\d){_EDGE}", re.IGNORECASE)
# "(0 to 1, or %)" and "(1 = 100%)" mention the sign, but their bare figures are fractions.
FRACTION = re.compile(r"\b0 ?(?:-|–|to) ?1\b|fraction|decimal|=", re.IGNORECASE)
JOINING = re.compile(r"\b(?:in|of|as|x|en|us)\b", re.IGNORECASE)
# What may be a scale that is not known here. A year is none.
STRANGE = re.compile(r"\b(?!(?:19|20)\d\d\b)10+|\b(?:hundreds?|tens|mil|cents?|pence)\b", re.IGNORECASE)


@dataclass(frozen=True)
class Unit:
    """`codes` are what `currency` can stand for. `scale` is a power of ten, and `out_of` is 100 for percent."""

    label: str = ""
    currency: str = ""
    codes: frozenset[str] = frozenset()
    scale: int | None = None
    out_of: int | None = None
    unclear: bool = False


NO_UNIT = Unit()


@lru_cache(maxsize=1024)
def unit_in(text: str) -> Unit:
    text = without_period(_plain(text))  # The m of "p.m." is no million.
    found = list(MONEY.finditer(text))
    currencies = [match["currency"] for match in found if match["currency"]]
    codes = frozenset.intersection(*map(_codes, currencies)) if currencies else frozenset[str]()
    currency = currencies[0] if codes else ""
    words = [word for match in found for word in match.group("before", "after", "alone") if word]
    scale = sum({_power(word) for word in words}) or None
    # k€ and £k are labels as they stand; $000 and "thousands of euros" would read badly after an amount.
    joined = len(found) == 1 and currency and not re.search(r"\d", found[0][0])
    share = None if FRACTION.search(text) else SHARE.search(text)
    out_of = share and next(whole for whole, form in SHARES.items() if re.fullmatch(form, share[0], re.IGNORECASE))
    unclear = bool(STRANGE.search(MONEY.sub(" ", text))) or bool(currencies and not codes)
    return Unit(found[0][0] if joined else label_of(currency, scale or 0), currency, codes, scale, out_of, unclear)


def named_unit(label: str) -> Unit:
    """The unit of a label that is known to be one, even if it is no currency known here."""
    unit = unit_in(label)
    if unit.label or not label:
        return Unit(label, unit.currency, unit.codes, unit.scale)
    return Unit(label, label, frozenset({label.upper()}))


def label_of(currency: str, scale: int) -> str:
    return f"{SCALE_NAMES.get(scale, f'× 1e{scale}') if scale else ''} {currency}".strip()


def without_unit(heading: str) -> str:
    return JOINING.sub(" ", MONEY.sub(" ", SHARE.sub(" ", _plain(heading))))


def _plain(text: str) -> str:
    text = re.sub("(?<=10)(?=[³⁶⁹])", "^", text[:200])
    text = re.sub(r"\bR ?(?=m\b|bn\b|['’]?000|million)", "ZAR ", text)
    return " ".join(unicodedata.normalize("NFKC", text).replace("’", "'").replace("‘", "'").replace("_", " ").split())


def _codes(currency: str) -> frozenset[str]:
    return frozenset(SIGNS.get(currency.lower(), currency.upper()).split())


def _power(word: str) -> int:
    # The T of T€ and tkr, a thousand, is a scale only in front of a currency.
    return next((power for power, form in SCALES.items() if re.fullmatch(form, word, re.IGNORECASE)), 3)
