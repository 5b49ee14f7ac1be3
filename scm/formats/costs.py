"""A column of costs, brought to one unit. A unit may stand in a cell, in its format, in a heading, or in the model."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from scm.errors import InputError
from scm.formats.grid import Cell, CellReader
from scm.formats.numbers import parse_money
from scm.formats.units import NO_UNIT, Unit, label_of, named_unit
from scm.text import quoted

NO_COST = "it cannot be bought"


class _Amount(NamedTuple):
    """`value` counts in 10 ** `scale`, where anything says so. `unit` is what the cell itself states."""

    cell: Cell
    value: float
    unit: Unit
    scale: int | None


def read_costs(cells: CellReader, column: Sequence[Cell], currency: str = "") -> tuple[list[float | None], str]:
    """Each cell's cost, and the label of the unit that they all count in. `currency` is the model's, if it has one."""
    model = named_unit(currency)
    amounts = [_amount(cells, cell, model) for cell in column]
    found = [amount for amount in amounts if amount]
    sign = _one_currency(cells, found, model)
    above = [unit for unit in (model, *(cell.heading_unit for cell in column)) if unit.label]
    scale = (above[0].scale or 0) if above else _one_scale(cells, found)
    fitting = (u.label for u in (*above, *(a.unit for a in found)) if u.currency and (u.scale or 0) == scale)
    label = currency or next(fitting, label_of(sign, scale))
    return [amount and _in_scale(cells, amount, scale, label) for amount in amounts], label


def _amount(cells: CellReader, cell: Cell, model: Unit) -> _Amount | None:
    if not cells.text(cells.optional(cell, NO_COST)):
        return None
    if cell.shown and (cell.shown.percent or cell.shown.unit.out_of):
        cells.complain(cell, "it is shown as a percentage, and should be an amount. Change the cell's format.")
        return None
    try:
        value, written = parse_money(cell.text, "." if cell.shown else cells.decimal)
    except InputError as error:
        advice = " Or name the file's decimal mark (--decimal)." if "ambiguous" in str(error) else ""
        cells.complain(cell, f"{error}{advice}")
        return None
    own, shrunk = (cell.shown.unit, cell.shown.shrunk) if cell.shown else (named_unit(written), 0)
    heading = cell.heading_unit
    above = heading if heading.label else model
    if model.label and (above.scale or 0) != (model.scale or 0):
        cells.complain(cell, f"its heading counts in {heading.label}, but the model in {model.label}.")
    elif written and model.scale and not own.scale and not heading.scale:
        cells.complain(cell, f"{quoted(cell.text)} is in {written}, but other costs are in {model.label}.")
    elif above.scale and shrunk and not own.scale:
        cells.assume(cell, f"was read as its format shows it, divided by {10**shrunk:,}, and in {above.label}.")
    elif above.scale and own.currency and not own.scale and not heading.scale:
        cells.assume(cell, f"is shown in {own.label}, and was read in the model's {model.label}.")
    elif shrunk and not own.scale:
        cells.assume(cell, f"was read in full, though its format shows it divided by {10**shrunk:,}.")
    if stated := own.scale or above.scale:
        return _Amount(cell, value, own, stated - shrunk)
    return _Amount(cell, value, own, 0 if own.label or above.label or shrunk else None)


def _one_currency(cells: CellReader, amounts: Sequence[_Amount], model: Unit) -> str:
    first, codes = model, model.codes
    for amount in amounts:
        for unit in (amount.cell.heading_unit, amount.unit):
            if unit.codes and not codes:
                first, codes = unit, unit.codes
            elif unit.codes & codes:
                codes &= unit.codes
            elif unit.codes:
                names = [unit.label, first.label]
                if unit.codes & named_unit(first.currency).codes:  # One sign, such as $, for two currencies.
                    names = ["/".join(sorted(unit.codes)), "/".join(sorted(codes))]
                problem = f"{quoted(amount.cell.text)} is in {names[0]}, but other costs are in {names[1]}."
                cells.complain(amount.cell, f"{problem} Give all costs in one currency.")
                break
    return first.currency


def _one_scale(cells: CellReader, amounts: Sequence[_Amount]) -> int:
    """With no heading to say which unit a budget is in, the cells must agree on it."""
    stated = [amount for amount in amounts if amount.scale is not None]
    for amount in stated:
        if amount.scale != stated[0].scale:
            here, before = (a.unit.label if a.unit != NO_UNIT else "plain units" for a in (amount, stated[0]))
            cells.complain(amount.cell, f"{quoted(amount.cell.text)} is in {here}, but other costs are in {before}.")
    return (stated[0].scale or 0) if stated else 0


def _in_scale(cells: CellReader, amount: _Amount, scale: int, label: str) -> float:
    if amount.scale is None and scale:
        cells.assume(amount.cell, f"has no unit, and was read in {label} like the other costs.")
    if amount.scale is None or amount.scale == scale:
        return amount.value
    if not (amount.cell.shown and amount.cell.shown.shrunk):
        cells.assume(
            amount.cell, f"was converted from {amount.unit.label or amount.cell.heading_unit.label} to {label}."
        )
    return float(Decimal(repr(amount.value)).scaleb(amount.scale - scale))
