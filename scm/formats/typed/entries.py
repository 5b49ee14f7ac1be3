"""One typed chance or amount, and the doubts about how it was meant."""

from typing import Any

from scm.errors import InputError
from scm.formats.cells.by_kind import NOTATIONS, parse_percent
from scm.formats.cells.numbers import as_percent, parse_amount
from scm.model.fields import Field


def entry_text(field: Field, value: Any) -> str:
    return "" if value is None else NOTATIONS[field.kind].write(value)


def parse_entry(field: Field, text: str) -> Any:
    """None for a blank, unless the field is required."""
    return NOTATIONS[field.kind].read(text) if field.required or text.strip() else None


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
