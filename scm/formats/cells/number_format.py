"""What a spreadsheet's number format says about the number under it."""

import operator
import re
from dataclasses import dataclass, replace
from functools import lru_cache

from scm.formats.cells.units import NO_UNIT, Unit, named_unit, unit_in

TOKEN = re.compile(r'"[^"]*"?|\[[^\]]*\]|[\\_*].|general|e[+-]|.', re.IGNORECASE | re.DOTALL)
CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=) *(-?\d*\.?\d+(?:e[+-]?\d+)?)\]", re.IGNORECASE)
COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}
# [$$-409] and [$$-1009] look alike, but one is the US dollar and the other the Canadian.
LOCALES = {
    **dict.fromkeys(("409", "en-us"), "USD"),
    **dict.fromkeys(("1009", "c0c", "en-ca", "fr-ca"), "CAD"),
    **dict.fromkeys(("c09", "en-au"), "AUD"),
    **dict.fromkeys(("1409", "en-nz"), "NZD"),
    **dict.fromkeys(("1004", "4809", "en-sg"), "SGD"),
    **dict.fromkeys(("80a", "es-mx"), "MXN"),
    **dict.fromkeys(("411", "ja-jp"), "JPY"),
    **dict.fromkeys(("804", "zh-cn"), "CNY"),
    **dict.fromkeys(("41d", "sv-se"), "SEK"),
    **dict.fromkeys(("414", "814", "nb-no"), "NOK"),
    **dict.fromkeys(("406", "da-dk"), "DKK"),
}


@dataclass(frozen=True)
class NumberFormat:
    """`percent` shows 0.25 as 25%. `unit` is only written beside the number, which is shown over 10 ** `shrunk`.

    `date` is the day that the number stands for, as in 2024-03-25.
    """

    percent: bool = False
    unit: Unit = NO_UNIT
    shrunk: int = 0
    date: str = ""


def format_of(code: str, value: float) -> NumberFormat:
    """The section of a format that shows this value. A format without conditions is read by its first section."""
    sections = _sections(code)
    for condition, section in sections:
        if not condition or COMPARISONS[condition[1]](value, float(condition[2])):
            return section
    return NumberFormat()


@lru_cache(maxsize=1024)
def _sections(code: str) -> list[tuple[re.Match[str] | None, NumberFormat]]:
    sections: list[list[str]] = [[]]
    for token in TOKEN.findall(code):
        if token == ";":
            sections.append([])
        else:
            sections[-1].append(token)
    return [(next(filter(None, map(CONDITION.fullmatch, tokens)), None), _section(tokens)) for tokens in sections]


def _section(tokens: list[str]) -> NumberFormat:
    written, digits, symbol, locale = "", "", "", ""
    for token in tokens:
        if token.startswith("[$"):
            sign, _, region = token[2:-1].partition("-")
            written += sign
            symbol, locale = (sign, region) if sign else (symbol, locale)
        elif token[0] in '"\\':
            written += token.strip('"') if token[0] == '"' else token[1:]
        elif token in "0#?.,%" or token.lower() in ("general", "e+", "e-"):
            written, digits = written + " ", digits + token
        elif token[0] not in "[_*":
            written += token
    unit = unit_in(written)
    if symbol and not (unit.label or unit.out_of):
        unit = named_unit(symbol)
    if (code := LOCALES.get(locale.lower().lstrip("0"))) in unit.codes and len(unit.codes) > 1:
        unit = replace(unit, codes=frozenset({code}))
    # Commas with no digit after them each divide by a thousand.
    commas = "".join(re.findall(r"(?<=[0#?.]),+(?![0#?,])", digits))
    return NumberFormat("%" in digits, unit, 3 * len(commas))
