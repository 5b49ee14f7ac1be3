"""One typed chance or amount, and the doubts about how it was meant."""

from scm.errors import InputError
from scm.formats.cells.numbers import as_percent, parse_amount, parse_probability
from scm.text import quoted


def parse_percent(text: str) -> float:
    if not text.strip():
        raise InputError("A chance is missing.")
    try:
        return parse_probability(text, in_percent=True)
    except InputError:
        raise InputError(f"{quoted(text)} is not a percentage from 0 to 100. Write it like 25 or 0.5%.") from None


def percent_doubt(text: str) -> str:
    try:
        value = parse_percent(text)
    except InputError:
        return ""
    return f"{text.strip()} is read as {as_percent(value)}." if "%" not in text and 0 < value <= 0.01 else ""


def readings(text: str, currency: str) -> dict[str, float]:
    """What an amount means under each decimal mark, or nothing unless that makes a difference."""
    try:
        found = {mark: parse_amount(text, currency, mark) for mark in ".,"}
    except InputError:
        return {}
    return found if found["."] != found[","] else {}
