"""How a value of each kind is written for editing, and read from what people type. Amounts also need a unit."""

import contextlib
from collections.abc import Callable
from typing import Any, NamedTuple

from scm.errors import InputError
from scm.formats.cells.durations import parse_days, parse_months, parse_number, parse_rate, parse_years
from scm.formats.cells.grid import Cell, CellReader
from scm.formats.cells.numbers import as_percent, parse_probability, unambiguous
from scm.model.fields import Field
from scm.model.kinds import (
    CHANCE,
    DAYS,
    DEPTH,
    DISCOUNT,
    FLAG,
    LENGTH,
    MONTHS,
    NUMBER,
    RATE,
    SHARE,
    SPREAD,
    TEXT,
    YEARS,
    Kind,
)
from scm.text import days_text, months_text, quoted, rate_text


class Notation(NamedTuple):
    write: Callable[[Any], str]
    read: Callable[[str], Any]


def parse_percent(text: str) -> float:
    if not text.strip():
        raise InputError("A chance is missing.")
    try:
        return parse_probability(text, in_percent=True)
    except InputError:
        raise InputError(f"{quoted(text)} is not a percentage from 0 to 100. Write it like 25 or 0.5%.") from None


def parse_depth(text: str, in_percent: bool = True) -> float:
    with contextlib.suppress(InputError):
        if depth := parse_probability(text, in_percent):
            return depth
    raise InputError(f"{quoted(text)} is not a share of output that is lost: over 0% and at most 100%, such as 50%.")


def _parse_flag(text: str) -> bool:
    if (word := text.strip().casefold()) not in ("yes", "no", "true", "false"):
        raise InputError(f'{quoted(text)} is not "yes" or "no".')
    return word in ("yes", "true")


NOTATIONS: dict[Kind, Notation] = {
    TEXT: Notation(str, str.strip),
    FLAG: Notation(lambda value: FLAG.show(value, ""), _parse_flag),
    CHANCE: Notation(as_percent, parse_percent),
    SHARE: Notation(as_percent, parse_percent),
    DISCOUNT: Notation(as_percent, parse_percent),
    **dict.fromkeys((NUMBER, SPREAD), Notation(unambiguous, parse_number)),
    DEPTH: Notation(as_percent, parse_depth),
    MONTHS: Notation(months_text, parse_months),
    YEARS: Notation(str, parse_years),
    RATE: Notation(rate_text, parse_rate),
    **dict.fromkeys((LENGTH, DAYS), Notation(days_text, parse_days)),
}


def read_cell(cells: CellReader, cell: Cell, field: Field) -> Any:
    """A spreadsheet's cell as a value of a field, or None if it is blank or wrong."""
    if field.kind is TEXT:
        return cells.text(cell)
    given = cell if field.required else cells.optional(cell, "")
    if field.kind in (CHANCE, SHARE, DISCOUNT, DEPTH):
        return cells.probability(given)
    if given and given.shown and not given.fault and field.kind.is_number and not given.shown.percent:
        return int(number) if (number := float(given.text)).is_integer() and field.kind is YEARS else number
    try:
        return NOTATIONS[field.kind].read(cell.text) if cells.text(given) else None
    except InputError as error:
        cells.complain(cell, str(error))
        return None
