"""Whether a list gives a timed model, and what its columns then mean. One that opens without time stays so."""

import itertools
from collections.abc import Sequence

from scm.formats.cells.periods import period_in
from scm.formats.cells.sheet import HEADER_WITHIN, heading_keys, text_of
from scm.formats.cells.units import unit_in
from scm.formats.lists.choices import Choices, Context
from scm.formats.lists.header import captions
from scm.formats.lists.header import columns as c
from scm.formats.lists.header import phrases as p
from scm.formats.lists.header.content import Sort, sort_of
from scm.formats.lists.header.settings import unit_stated
from scm.formats.lists.header.table_finder import Table
from scm.formats.lists.survey import Question
from scm.messages import Message, advise
from scm.text import quoted

GIVE_TIME = frozenset({c.RATE, c.LENGTH, c.DAILY_LOSS, c.START})
TYPICAL_LENGTH = "2 months"


def is_asked_for(choices: Choices) -> bool:
    chosen = {c.COLUMN_OF.get(role) for role, *_ in choices.columns}
    return choices.settles("rate", "length") or bool(choices.reading.observed or chosen & {*GIVE_TIME, *c.OF_TIME})


def has_chances(table: Table) -> bool:
    """Whether it has probabilities, and not only words such as High."""
    if not (column := table.listing.columns.get(c.CHANCE)) or not table.layout:
        return False
    lines = itertools.islice(table.listing.lines(), HEADER_WITHIN)
    texts = [text for line in lines if (text := text_of(line.values.get(column, "")).strip())]
    return 2 * sum(not text[0].isalpha() for text in texts) > len(texts)


def gives_time(tables: Sequence[Table]) -> bool:
    """A list with chances opens without time, unless its products have no chance, and it says how long outages last."""
    roles = {name for table in tables if table.layout or not table.is_list for name in table.listing.columns}
    if not (chancy := list(filter(has_chances, tables))):
        return bool(GIVE_TIME & roles - {c.RATE}) or any(
            c.RATE in t.listing.columns and t.says(c.RATE, *p.RATE) for t in tables
        )
    return c.LENGTH in roles and bool(_having(tables, c.DAILY_LOSS) - _having(chancy, c.CHANCE))


def _having(tables: Sequence[Table], name: str) -> set[str]:
    pairs = ((table.content(c.WHO), table.content(name)) for table in tables)
    return {
        who for names, own in pairs if names and own for who, text in zip(names.texts, own.texts, strict=True) if text
    }


def _move(table: Table, old: str, new: str | None) -> None:
    """Give a column another role, or none."""
    columns = dict(table.listing.columns)
    column, rivals = columns.pop(old), table.rivals.pop(old, None)
    table.guessed = [name for name in table.guessed if name != old]
    if new and columns.setdefault(new, column) == column:
        if new not in table.guessed and not table.is_ours:
            table.guessed.append(new)
        table.rivals |= {new: rivals} if rivals else {}
    table.listing.columns = columns


def without_time(table: Table, context: Context) -> bool:
    """Returns whether the table is still read."""
    listing, was_telling = table.listing, any(table.score)
    is_named = table.chosen or table.sheet.name in context.choices.reading.sheets or table.sheet.is_text
    if c.OPTION in listing.columns:
        return bool(is_named) or not table.guessed or _leave_out(table, "options", context)
    if not table.is_list or (table.is_of_products and not is_named):
        return _leave_out(table, "figures by the day", context)
    for name in [name for name in listing.columns if c.unnumbered(name) in (*c.OF_TIME, c.HEADROOM, c.USE)]:
        is_loss = name == c.DAILY_LOSS and heading_keys(listing.heading(name).text)[1] == "loss"
        table.offered |= {name: listing.columns[name]} if name in c.OF_TIME and not is_loss else {}
        _move(table, name, c.LOSS if is_loss else None)
    if c.LOSS in listing.columns and table.says(c.LOSS, *p.DAILY_LOSS):
        heading = listing.heading(c.LOSS).text
        if heading_keys(heading)[1] != "loss" and period_in(heading) in ("", "day"):
            text = f"{quoted(heading)} is the loss of one day. How long does an outage usually last?"
            context.default("length", "days", text, TYPICAL_LENGTH)
    return bool(is_named) or any(table.score) or not was_telling


def _leave_out(table: Table, what: str, context: Context) -> bool:
    note = f"The {table.sheet.title} looks like {what}, and was left out, since the list opens without it."
    remedy = advise("To plan in days with it: {}", "defaults", f"length={TYPICAL_LENGTH}", on_page="")
    context.notes.append(Message(note, remedy=remedy))
    if not any(question.prefix == "length=" for question in context.questions):
        text = f"The {table.sheet.title} was left out. To plan in days with it, say how long an outage usually lasts."
        context.default("length", "days", text, TYPICAL_LENGTH, blocks=False)
    return False


def with_time(table: Table, context: Context) -> None:
    listing = table.listing
    if table.is_list:
        _chances_and_losses_by_time(table, context)
    if c.AMOUNT in table.offered and not table.is_ours and c.INPUT in listing.columns:
        listing.columns = {**listing.columns, c.AMOUNT: table.offered.pop(c.AMOUNT)}
        table.guessed.append(c.AMOUNT)
    if table.has_links:
        _settle_whose_stock(table, context)
    _apply_stated_unit(table, context)


def _chances_and_losses_by_time(table: Table, context: Context) -> None:
    listing = table.listing
    for name in c.all_of(listing, c.CHANCE):
        _move(table, name, name.replace(c.CHANCE, c.RATE))
    for name in c.all_of(listing, c.LOSS):
        heading = listing.caption(name)
        by_time = period_in(heading) or table.says(name, *p.DAILY_LOSS)
        context.notes += [] if by_time else [f"{quoted(heading)} was not used, since it is no loss by the day."]
        _move(table, name, name.replace(c.LOSS, c.DAILY_LOSS) if by_time else None)


def _settle_whose_stock(table: Table, context: Context) -> None:
    """Beside a link, a stock under a plain heading could be the supplier's or the customer's."""
    stocks = [name for name in (c.STOCK, c.OWN_STOCK) if name in table.listing.columns]
    if len(stocks) != 1 or stocks[0] in table.chosen or not table.says(stocks[0], *p.ANY_STOCK):
        return
    key = table.key(table.listing.columns[stocks[0]], [table])
    options = ("The supplier's, of its own product", "The customer's, of that input")
    entries = ((f"own_stock={key}",), (f"stock={key}",))
    # One supplier's rows cannot differ in its own stock, nor one input's rows in the customer's.
    is_bare = table.listing.columns.keys().isdisjoint((c.INPUT, c.SHARE))
    is_theirs = not _varies(table, stocks[0], c.WHO) and (is_bare or _varies(table, stocks[0], c.CUSTOMER, c.INPUT))
    likely = options[:1] if is_theirs else options[1:]
    context.questions.append(
        Question("column", f"Whose stock is {quoted(key)}?", True, "one", likely, "columns", key, options, entries)
    )


def _varies(table: Table, stock: str, *names: str) -> bool:
    """Whether rows that agree in these columns give different stocks."""
    columns = [column.texts for column in filter(None, map(table.content, (*names, stock)))]
    stated = set(filter(all, zip(*columns, strict=True)))
    return len(stated) > len({row[:-1] for row in stated})


def _apply_stated_unit(table: Table, context: Context) -> None:
    """Amounts with no unit of their own are in the one that their table's title states, or else a note of the file."""
    listing, general = table.listing, context.settings.unit
    stated = next(filter(None, map(unit_stated, captions.titles(listing))), general.value if general else "")
    for name in (name for name in captions.AMOUNTS if stated and name in listing.columns):
        column, own = table.content(name), unit_in(listing.caption(name))
        if (
            column
            and not own.label
            and Sort.MONEY not in map(sort_of, column.values)
            and column.number not in listing.beside
        ):
            listing.units = {**listing.units, column.number: f"{column.further} ({stated})"}
            context.notes.append(f"{quoted(column.heading)} has no unit, and was read in {stated}, as the file says.")
