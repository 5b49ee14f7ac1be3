"""How a value of each kind is written for editing, and read from what people type. Amounts also need a unit."""

from collections.abc import Callable
from typing import Any, NamedTuple

from scm.errors import InputError
from scm.formats.cells.grid import Cell, CellReader
from scm.formats.cells.numbers import as_percent, parse_amount, parse_probability, unambiguous
from scm.model.fields import Field
from scm.model.kinds import CHANCE, FLAG, NUMBER, TEXT, Kind
from scm.text import quoted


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


def _parse_flag(text: str) -> bool:
    if (word := text.strip().casefold()) not in ("yes", "no", "true", "false"):
        raise InputError(f'{quoted(text)} is not "yes" or "no".')
    return word in ("yes", "true")


def _parse_number(text: str) -> float:
    return parse_amount(text, "", None if "," in text else ".")


NOTATIONS: dict[Kind, Notation] = {
    TEXT: Notation(str, str.strip),
    FLAG: Notation(lambda value: FLAG.show(value, ""), _parse_flag),
    CHANCE: Notation(as_percent, parse_percent),
    NUMBER: Notation(unambiguous, _parse_number),
}


def read_cell(cells: CellReader, cell: Cell, field: Field) -> Any:
    """A spreadsheet's cell as a value of a field, or None if it is blank or wrong."""
    if field.kind is TEXT:
        return cells.text(cell)
    given = cell if field.required else cells.optional(cell, "")
    if field.kind is CHANCE:
        return cells.probability(given)
    try:
        return NOTATIONS[field.kind].read(cell.text) if cells.text(given) else None
    except InputError as error:
        cells.complain(cell, str(error))
        return None
