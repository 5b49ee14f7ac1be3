"""Amounts as an analyst writes them: "c. £1m", "£2k a month", or two in a cell."""

import re
from typing import NamedTuple

from scm.errors import InputError
from scm.formats.cells import quantities
from scm.formats.cells.grid import Cell
from scm.formats.cells.number_format import NumberFormat
from scm.formats.cells.numbers import unambiguous
from scm.formats.cells.periods import period_in
from scm.formats.cells.placeholders import is_pending, is_placeholder
from scm.formats.cells.sheet import Row
from scm.formats.lists.choices import Context
from scm.formats.lists.header import columns as c
from scm.messages import Message
from scm.model.checks import UNWRITABLE

TWO_AMOUNTS = re.compile(r" ?(?:\+|;|,? (?:plus|then|and)|,(?= )) ")


class Price(NamedTuple):
    """The `cell` has only a number and its unit. It is None if the amount is still to come, or cannot be read."""

    cell: Cell | None
    period: str = ""


def words_in(row: Row, column: str) -> str:
    return "" if is_placeholder(text := row.text(column)) else " ".join(UNWRITABLE.sub(" ", text).split())


def price_in(cell: Cell, role: str, caption: str, context: Context) -> Price:
    """Its period is the cell's own, or else its caption's."""
    ends, how = quantities.ends_of(cell)
    try:
        if cell.fault:
            raise InputError(cell.fault)
        found = [quantities.as_amount(end, context.cells.decimal) for end in ends]
        amount = _middle([number for number, _ in found]) if found[1:] else found[0][0]
        if how and (better := context.inexact(cell, role, "amount", how, None)):
            amount = quantities.as_amount(cell._replace(text=better), ".")[0]
    except InputError as error:
        context.cells.unusable.append(Message(str(error), cell.place))
        return Price(None)
    return Price(amount, found[-1][1] or period_in(caption))


def _middle(ends: list[Cell]) -> Cell:
    (low, own), (high, unit) = map(quantities.amount_of, ends)
    low *= 10.0 ** (own.scale - unit.scale) if own.scale and unit.scale else 1
    return ends[1]._replace(text=unambiguous((low + high) / 2), shown=NumberFormat(unit=unit))


def option_prices(row: Row, context: Context) -> dict[str, Price]:
    """The one-off and the yearly cost, as far as the row has them. A dash is no cost, but "n/a" is no offer."""
    found: dict[str, Price] = {}
    for name in filter(row.value, (c.COST, c.YEARLY)):
        cell, caption = row[name], row.table.caption(name) if name == c.YEARLY else ""
        if is_placeholder(cell.text):
            is_open = is_pending(cell.text) or (
                name == c.COST and cell.text[0].isalpha() and not quantities.NOTHING.match(cell.text)
            )
            found |= {name: Price(None)} if is_open else {}
            continue
        for text in (
            [cell.text]
            if cell.shown or len(re.findall(r"\d[\d.,]*", cell.text)) < 2
            else TWO_AMOUNTS.split(cell.text, 1)
        ):
            price = price_in(cell._replace(text=text), c.ROLE_OF[name], caption, context)
            found[c.YEARLY if price.period else name] = price
    return found
