"""The costs and losses of a list."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

from scm.currency import money
from scm.errors import InputError
from scm.formats.cells.costs import read_money
from scm.formats.cells.grid import Cell, CellReader, folded
from scm.formats.cells.number_format import NumberFormat
from scm.formats.cells.numbers import EITHER, WITH_UNIT, parse_amount, unambiguous
from scm.formats.cells.placeholders import is_pending, is_placeholder
from scm.formats.cells.quantities import days_in_period, in_figures
from scm.formats.cells.sheet import Row
from scm.formats.lists.choices import Context
from scm.formats.lists.header import columns as c
from scm.formats.lists.header.sheet_selection import Selection, offer
from scm.formats.lists.survey import Question
from scm.formats.lists.values.prices import price_in
from scm.messages import Message
from scm.model.origin import DEFAULTED, PLACEHOLDER, RATED
from scm.text import quoted

Entries = list[tuple[str, Cell]]


@dataclass
class Amounts:
    """Costs and losses by participant. `unpriced` has the cost cells that contain a placeholder.

    In a timed model the losses are by the day. `of_options` has the options' costs, by their cells.
    """

    costs: dict[str, float]
    losses: dict[str, float]
    currency: str
    period: str
    unpriced: dict[str, Cell]
    of_options: dict[Cell, float | None]


def read(
    rows: Sequence[Row], ends: Collection[str], of_options: Sequence[Cell], selection: Selection, context: Context
) -> Amounts:
    cells, tables = context.cells, [table.listing for table in selection.tables]
    loss = c.DAILY_LOSS if context.timed else c.LOSS
    priced, losing = distinct_cells(rows, c.COST), distinct_cells(rows, loss)
    if losing and not any(cell.fault or any(map(str.isdigit, in_figures(cell.text))) for _, cell in losing):
        context.notes.append(f'The column "{loss}" holds no amounts, and was not used.')
        losing = []
    heading_unit = next((table.places[c.COST][2].label for table in tables if c.COST in table.columns), "")
    if any(role == "cost" for role, _ in context.choices.ratings):
        priced = [(who, _rated(who, cell, heading_unit, context)) for who, cell in priced]
    typed = [
        value for name in (c.IMPACT, c.CHANCE) for value in {row.value(name) for row in rows} if isinstance(value, str)
    ]
    if losing and not context.timed and (why := _against_losses(priced, losing, typed, ends, selection, context)):
        for table in (table for table in selection.tables if c.LOSS in table.listing.columns):
            offer(selection, table, c.LOSS, table.listing.columns[c.LOSS], why, context)
            table.offered[c.LOSS] = table.listing.columns[c.LOSS]
        losing = []
    losing, days = _by_the_day(rows, context) if losing and context.timed else (losing, {})
    cost_cells, loss_cells = ([cell for _, cell in found] for found in (priced, losing))
    cost_cells += of_options
    cells.learn_decimal_mark(cost_cells + loss_cells, typed)
    ask_decimal_mark(cost_cells + loss_cells, context)
    prices, amounts, currency = read_money(cells, cost_cells, loss_cells)
    costs, losses = agreed(c.COST, priced, prices[: len(priced)], cells), agreed(loss, losing, amounts, cells)
    period = c.stated_period(tables, cells) if any(losses.values()) and not context.timed else ""
    losses = {who: amount / days.get(who, 1) for who, amount in losses.items()}
    unpriced = {who: cell for who, cell in priced if who not in costs and is_placeholder(cell.text)}
    return Amounts(
        costs,
        losses,
        currency or heading_unit,
        period,
        unpriced,
        dict(zip(of_options, prices[len(priced) :], strict=True)),
    )


def _by_the_day(rows: Sequence[Row], context: Context) -> tuple[Entries, dict[str, float]]:
    """Each loss as a plain amount, and the days that it covers."""
    entries, days = list[tuple[str, Cell]](), dict[str, float]()
    for row in {
        (row.value(c.WHO), row.value(c.DAILY_LOSS), row.table): row for row in rows if row.value(c.DAILY_LOSS)
    }.values():
        who, cell, period = folded(row.text(c.WHO)), row[c.DAILY_LOSS], ""
        if not is_placeholder(cell.text):
            amount, period = price_in(cell, "daily_loss", row.table.caption(c.DAILY_LOSS), context)
            cell = amount or cell._replace(text="", fault="")
        entries.append((who, cell))
        days[who] = days_in_period(period or "day")
    return entries, days


def distinct_cells(rows: Iterable[Row], column: str) -> Entries:
    """Each participant's cells in a column, without those that repeat an earlier one."""
    found: dict[object, Row] = {}
    for row in rows:
        if value := row.value(column):
            found.setdefault((row.value(c.WHO), value, row.table), row)
    return [(folded(row.text(c.WHO)), row[column]) for row in found.values()]


def agreed(column: str, entries: Entries, values: Sequence[float | None], cells: CellReader) -> dict[str, float]:
    found: dict[str, tuple[float, Cell]] = {}
    for (who, cell), value in zip(entries, values, strict=True):
        if value is not None and value != found.setdefault(who, (value, cell))[0]:
            disagree(column, cell, found[who][1], cells)
    return {who: value for who, (value, _) in found.items()}


def disagree(column: str, cell: Cell, before: Cell, cells: CellReader) -> None:
    problem = f"the {column.lower()} of {before.owner} is {cell.text} here, but {before.text} before"
    cells.pass_over(cell, f"{problem} ({before.place}).")


def _parse(currency: str, text: str) -> float:
    return parse_amount(text, currency, None if "," in text else ".")


def _rated(who: str, cell: Cell, currency: str, context: Context) -> Cell:
    if (cost := context.choices.rating("cost", cell.text, partial(_parse, currency))) is None:
        return cell
    context.assume(who, "costs", RATED, f"{money(cost, currency)} for {quoted(cell.text)}")
    return cell._replace(text=unambiguous(cost), shown=NumberFormat())


def _against_losses(
    priced: Entries,
    losing: Entries,
    typed: Sequence[str],
    ends: Collection[str],
    selection: Selection,
    context: Context,
) -> Message | None:
    """With one target, a list needs no losses. A column of that name must then neither change its risk nor bar it."""
    tables = [table for table in selection.tables if c.LOSS in table.listing.columns]
    meant = any(c.LOSS in t.chosen or c.AS_TARGET in t.listing.heading(c.LOSS).text for t in tables)
    if meant or (len(ends) > 1 and not context.choices.reading.target):
        return None
    trial, (cost_cells, loss_cells) = CellReader(context.cells.decimal), ([e[1] for e in x] for x in (priced, losing))
    try:
        trial.learn_decimal_mark(cost_cells + loss_cells, typed)
        losses = agreed(c.LOSS, losing, read_money(trial, cost_cells, loss_cells)[1], trial)
        c.stated_period([table.listing for table in selection.tables], trial)
        trial.finish()
    except InputError as error:
        problem = error.messages[0]
        why = f", because it cannot be read as it stands ({replace(problem, remedy=None).worded('page')}"
        if remedy := problem.remedy:  # The brackets close after it.
            return Message(why, remedy=replace(remedy, sentence=f"{remedy.sentence.rstrip('.')})."))
        return Message(f"{why.rstrip('.')}).")
    if len(ends) == 1 and any(loss and who not in ends for who, loss in losses.items()):
        return Message(", because it would make targets of suppliers.")
    return None


def ask_decimal_mark(amounts: Iterable[Cell], context: Context) -> None:
    for cell in () if context.cells.decimal else amounts:
        parts = None if cell.shown else WITH_UNIT.fullmatch(cell.text)
        if parts and (either := EITHER.fullmatch(parts["figure"])):
            trial = CellReader()
            read_money(trial, [cell], [])
            mark = context.cells.decimal = "." if either[1] == "," else ","
            text = f'Which is the decimal mark? With "{mark}", {cell.text} is {either[0].replace(either[1], "")}.'
            details = tuple(trial.problems)
            context.questions.append(
                Question("decimal", text, True, "one", (mark,), "decimal", options=(".", ","), details=details)
            )
            return


def fill_costs(amounts: Amounts, buyable: Mapping[str, Row], context: Context) -> None:
    """Give the default to each cost that is blank or still to come. With "n/a", a participant cannot be funded."""
    default = context.choices.default("cost", partial(_parse, amounts.currency))
    for who in (who for who in buyable if who not in amounts.costs):
        cell = amounts.unpriced.get(who)
        if default is not None and (not cell or is_pending(cell.text)):
            amounts.costs[who] = default
            context.assume(who, "costs", DEFAULTED, f"{money(default, amounts.currency)}, the default")
        elif cell:
            context.assume(who, "costs", PLACEHOLDER, quoted(cell.text))
    if buyable and not amounts.costs and not amounts.of_options:
        text = "Nobody has a cost. To plan a budget, what should protecting a participant be taken to cost?"
        context.questions.append(Question("default", text, False, "amount", ("1",), "defaults", "cost="))
