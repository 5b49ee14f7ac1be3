"""Costs and losses, brought to one unit. A unit may stand in a cell, in its format, in a heading, or in the model."""

import statistics
from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from scm.errors import InputError
from scm.formats.cells.grid import Cell, CellReader
from scm.formats.cells.numbers import parse_money
from scm.formats.cells.units import Unit, label_of, named_unit
from scm.messages import advise
from scm.text import quoted

BLANK_MEANS = {"cost": "it cannot be funded", "loss": "it has no loss"}
PLURAL = {"cost": "costs", "loss": "losses"}
NAME_THE_MARK = advise("Or name the file's decimal mark ({}).", "decimal")
Amounts = list[float | None]


class _Amount(NamedTuple):
    """`value` counts in 10 ** `scale`, where anything says so. `unit` is what the cell itself states."""

    cell: Cell
    value: float
    unit: Unit
    scale: int | None
    kind: str


def read_money(
    cells: CellReader, costs: Sequence[Cell], losses: Sequence[Cell], currency: str = ""
) -> tuple[Amounts, Amounts, str]:
    """The costs and losses in one unit, and that unit's label. `currency` is the model's, if it has one."""
    prices, cost_label = _read_column(cells, costs, currency, "cost")
    amounts, loss_label = _read_column(cells, losses, currency, "loss")
    stated = [cell for cell, amount in zip(losses, amounts, strict=True) if amount]
    if not stated or cost_label == loss_label:
        return prices, amounts, cost_label
    if all(price is None for price in prices):
        return prices, amounts, loss_label
    ours, theirs = named_unit(cost_label), named_unit(loss_label)
    shift = (theirs.scale or 0) - (ours.scale or 0) if cost_label and loss_label else 0
    for cell in stated:
        if ours.codes and theirs.codes and not ours.codes & theirs.codes:
            problem = f"{quoted(cell.text)} is in {loss_label}, but costs are in {cost_label}."
            cells.complain(cell, f"{problem} Give costs and losses in one currency.")
        elif not loss_label:
            cells.doubt(cell, "loss", f"has no unit, and was read in {cost_label} like the costs.")
        elif not cost_label:
            cells.doubt(cell, "loss", f"is in {loss_label}. The costs have no unit, and were read in {loss_label} too.")
        elif shift:
            cells.assume(cell, f"was converted from {loss_label} to {cost_label}, the unit of the costs.")
    return prices, [amount and _shifted(amount, shift) for amount in amounts], cost_label or loss_label


def _read_column(cells: CellReader, column: Sequence[Cell], currency: str, kind: str) -> tuple[Amounts, str]:
    model = named_unit(currency)
    amounts = [_amount(cells, cell, model, kind) for cell in column]
    found = [amount for amount in amounts if amount]
    sign = _one_currency(cells, found, model)
    above = [unit for unit in (model, *(cell.heading_unit for cell in column)) if unit.label]
    scale = (above[0].scale or 0) if above else _one_scale(found)
    fitting = (u.label for u in (*above, *(a.unit for a in found)) if u.currency and (u.scale or 0) == scale)
    label = currency or next(fitting, label_of(sign, scale))
    return [amount and _in_scale(cells, amount, scale, label) for amount in amounts], label


def _amount(cells: CellReader, cell: Cell, model: Unit, kind: str) -> _Amount | None:
    if not cells.text(cells.optional(cell, BLANK_MEANS[kind])):
        return None
    if cell.shown and (cell.shown.percent or cell.shown.unit.out_of):
        cells.complain(cell, "it is shown as a percentage, and should be an amount. Change the cell's format.")
        return None
    try:
        value, written = parse_money(cell.text, "." if cell.shown else cells.decimal)
    except InputError as error:
        problem = error.messages[0]
        cells.complain(cell, problem.text, NAME_THE_MARK if problem.kind == "ambiguous amount" else None)
        return None
    own, shrunk = (cell.shown.unit, cell.shown.shrunk) if cell.shown else (named_unit(written), 0)
    heading = cell.heading_unit
    above = heading if heading.label else model
    if model.label and (above.scale or 0) != (model.scale or 0):
        cells.complain(cell, f"its heading counts in {heading.label}, but the model in {model.label}.")
    elif written and model.scale and not own.scale and not heading.scale:
        cells.complain(cell, f"{quoted(cell.text)} is in {written}, but other {PLURAL[kind]} are in {model.label}.")
    elif above.scale and shrunk and not own.scale:
        cells.doubt(cell, kind, f"was read as its format shows it, divided by {10**shrunk:,}, and in {above.label}.")
    elif above.scale and own.currency and not own.scale and not heading.scale:
        cells.doubt(cell, kind, f"is shown in {own.label}, and was read in the model's {model.label}.")
    elif shrunk and not own.scale:
        cells.doubt(cell, kind, f"was read in full, though its format shows it divided by {10**shrunk:,}.")
    if stated := own.scale or above.scale:
        return _Amount(cell, value, own, stated - shrunk, kind)
    return _Amount(cell, value, own, 0 if own.label or above.label or shrunk else None, kind)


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
                kinds = PLURAL[amount.kind]
                problem = f"{quoted(amount.cell.text)} is in {names[0]}, but other {kinds} are in {names[1]}."
                cells.complain(amount.cell, f"{problem} Give all {kinds} in one currency.")
                break
    return first.currency


def _one_scale(amounts: Sequence[_Amount]) -> int:
    """The scale of a column whose heading states none. It is the smallest that its cells have."""
    scales = {amount.scale for amount in amounts if amount.scale is not None}
    bare = [amount.value for amount in amounts if amount.scale is None and amount.value]
    if len(scales) != 1 or not bare:
        return min(scales, default=0)
    # Beside £85k, a bare 40 is in thousands and a bare 40000 is not.
    (scale,) = scales
    usual = statistics.median(amount.value for amount in amounts if amount.scale is not None)
    return scale if statistics.median(bare) <= usual * 10 ** (scale / 2) else 0


def _in_scale(cells: CellReader, amount: _Amount, scale: int, label: str) -> float:
    if amount.scale is None and scale:
        cells.doubt(
            amount.cell, amount.kind, f"has no unit, and was read in {label} like the other {PLURAL[amount.kind]}."
        )
    if amount.scale is None or amount.scale == scale:
        return amount.value
    if not (amount.cell.shown and amount.cell.shown.shrunk):
        cells.assume(
            amount.cell, f"was converted from {amount.unit.label or amount.cell.heading_unit.label} to {label}."
        )
    return _shifted(amount.value, amount.scale - scale)


def _shifted(value: float, places: int) -> float:
    return float(Decimal(repr(value)).scaleb(places))
