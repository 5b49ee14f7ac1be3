"""From rows with amounts, as in trade and production statistics, to rows with shares."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

from scm.countries import country_of, is_same_place
from scm.errors import InputError
from scm.formats.cells.grid import folded
from scm.formats.cells.number_format import NumberFormat
from scm.formats.cells.numbers import parse_money
from scm.formats.cells.sheet import Row, Stored, Value
from scm.formats.lists.choices import Context
from scm.formats.lists.cleaning.totals import beyond_rounding, sums_among
from scm.formats.lists.header.columns import AMOUNT, CUSTOMER, INPUT, PLACE, SHARE, WHO
from scm.formats.lists.header.kind_of_model import TYPICAL_LENGTH
from scm.formats.lists.layouts.shared import with_entries
from scm.formats.lists.values.amounts import ask_decimal_mark
from scm.messages import advise
from scm.text import listing, percent, quoted

AS_SHARE = NumberFormat(percent=True)
# With more suppliers than this, taking the smallest together is offered.
MANY = 8
Sources = list[tuple[Row, float]]


def as_shares(rows: Sequence[Row], context: Context) -> list[Row]:
    counted = [row for row in rows if AMOUNT in row.table.columns and row.value(CUSTOMER)]
    if not counted:
        return list(rows)
    samples = [row[AMOUNT] for row in {row.value(AMOUNT): row for row in counted if _has_marks(row)}.values()]
    context.cells.learn_decimal_mark(samples, ())
    ask_decimal_mark(samples, context)
    inputs = defaultdict[tuple[str, str], dict[str, tuple[Row, float]]](dict)
    for row in counted:
        if amount := _amount(row, context):
            sources = inputs[folded(row.text(CUSTOMER)), folded(row.text(INPUT))]
            if (before := sources.setdefault(folded(row.text(WHO)), (row, amount))[0]) is not row:
                problem = f"{row.text(WHO)} has an amount for {row.text(CUSTOMER)} already ({before[AMOUNT].place})."
                remedy = advise("Amounts are never added up, so choose the rows that count ({}).", "where")
                context.cells.complain(row[AMOUNT], problem, remedy)
    if not inputs:
        raise InputError(f"No row that counts has an amount under {quoted(counted[0].table.heading(AMOUNT).text)}.")
    if not context.timed and any(map(is_from_a_country, counted)):
        text = "To plan in days, and to see what a country's stop does, say how long an outage usually lasts."
        context.default("length", "days", text, TYPICAL_LENGTH, blocks=False)
    least = 0.0
    if context.choices.settles("others") or max(map(len, inputs.values())) > MANY:
        text = "To take the smallest suppliers together as one, give the share below which that is done."
        least = context.default("others", "chance", text, "2%", blocks=False) or 0
    others = [row for row in rows if AMOUNT not in row.table.columns or not row.value(CUSTOMER)]
    totals = {(folded(row.text(CUSTOMER)), folded(row.text(INPUT))): row for row in context.totals if row.value(AMOUNT)}
    complete = (
        _with_the_rest(_without_sums(list(found.values()), context), totals.get(key), context)
        for key, found in inputs.items()
    )
    return [*(row for sources in complete for row in _of_input(sources, least, context)), *others]


def is_from_a_country(row: Row) -> bool:
    return AMOUNT in row.table.columns and bool(country_of(row.text(WHO)))


def _has_marks(row: Row) -> bool:
    return isinstance(value := row.value(AMOUNT), str) and not value.isdigit()


def _amount(row: Row, context: Context) -> float:
    value, cells = row.value(AMOUNT), context.cells
    if isinstance(value, str) and value.isascii() and value.isdigit() and len(value) < 100 and int(value):
        return float(value)
    cell, amount = row[AMOUNT], 0.0
    if any(map(str.isdigit, text := cells.text(cell))):
        try:
            amount = parse_money(text.lstrip("<>~ "), "." if cell.shown else cells.decimal)[0]
        except InputError as error:
            cells.complain(cell, str(error))
        if text[0] in "<>~":
            cells.doubt(cell, "amount", "is not exact, and was read as the number in it.")
    if not amount:
        cells.assume(cell, "is no amount, so its row was left out.")
    return amount


def _without_sums(sources: Sources, context: Context) -> Sources:
    if context.timed and INPUT in sources[0][0].table.columns:
        return sources  # These are a firm's purchases, and no statistics.
    sums = sums_among({row.text(WHO): amount for row, amount in sources}, context)
    context.notes += [f"{quoted(name)} was read as a total, and left out." for name in sums]
    return [source for source in sources if source[0].text(WHO) not in sums]


def _with_the_rest(sources: Sources, total: Row | None, context: Context) -> Sources:
    """Where only the largest suppliers are listed, their total shows what the others deliver."""
    if not total or not (whole := _amount(total, context)):
        return sources
    rest = beyond_rounding(whole, math.fsum(amount for _, amount in sources))
    if rest < 0:
        context.cells.doubt(
            total[AMOUNT]._replace(owner=total.text(CUSTOMER)),
            "total",
            "is less than its rows, so some of them may count twice.",
        )
    if rest <= 0:
        return sources
    name = f"Not listed ({total.text(INPUT) or total.text(CUSTOMER)})"
    context.notes.append(
        f"The rows leave out {percent(rest / whole)} of {quoted(total.text(WHO))}. That is the supplier {name}."
    )
    return [*sources, (_stand_in(total, name), rest)]


def _stand_in(row: Row, name: str) -> Row:
    return with_entries(row, dict.fromkeys(set(row.table.columns) - {CUSTOMER, INPUT}, "") | {WHO: name})


def _of_input(sources: Sources, least: float, context: Context) -> Iterator[Row]:
    whole = math.fsum(amount for _, amount in sources)
    small = [source for source in sources if source[1] < least * whole]
    if len(small) > 1:
        row, names = small[0][0], listing([row.text(WHO) for row, _ in small], 12)
        name = f"Others ({row.text(INPUT) or row.text(CUSTOMER)})"
        context.notes.append(f"With less than {percent(least)} each, these were taken together as {name}: {names}.")
        together = _stand_in(row, name), math.fsum(amount for _, amount in small)
        sources = [*(source for source in sources if source[1] >= least * whole), together]
    for row, amount in sources:
        name = row.text(WHO)
        entries: dict[str, Value] = {SHARE: Stored(f"{amount / whole:.12f}", AS_SHARE)}
        if country_of(name) and not row.value(PLACE):
            entries[PLACE] = name
        if is_same_place(name, row.text(CUSTOMER)):
            entries[WHO] = f"{name} (from itself)"
            context.notes.append(f"What {name} gets from itself was kept as a supplier of its own.")
        yield with_entries(row, entries, like=AMOUNT)
