"""Whether a list gives a timed model. One that opens without time stays so, until the analyst asks for time."""

import itertools

from scm.formats.cells.grid import folded
from scm.formats.cells.periods import period_in
from scm.formats.cells.sheet import HEADER_WITHIN, Listing, heading_keys, text_of
from scm.formats.lists.choices import Context
from scm.formats.lists.header import columns as c
from scm.formats.lists.header import vocabulary
from scm.formats.lists.header.table_finder import Table
from scm.formats.lists.survey import Question
from scm.messages import Message, advise
from scm.text import quoted

GIVE_TIME = frozenset({c.RATE, c.LENGTH, c.DAILY_LOSS, c.START})
TYPICAL_LENGTH = "2 months"
# The rows that a proposal is made from.
SAMPLED = 2000
LOOSELY_NAMED = {vocabulary.WARES: c.INPUT, vocabulary.ANY_SHARE: c.SHARE}


def settled(tables: list[Table], context: Context) -> list[Table]:
    """The tables that are read, with each column in the role that it has in this kind of model."""
    choices = context.choices
    is_asked = choices.settles("rate", "length") or bool(choices.reading.observed)
    is_asked |= any(table.chosen & {*GIVE_TIME, *c.OF_TIME} for table in tables)
    opens_without = choices.settles("probability") or any(map(_has_chances, tables))
    context.timed = is_asked or (not opens_without and any(GIVE_TIME & t.listing.columns.keys() for t in tables))
    if not context.timed:
        return [table for table in tables if _without_time(table, context)]
    for table in (table for table in tables if table.is_list):
        _with_time(table, context)
    return tables


def _has_chances(table: Table) -> bool:
    """Whether it has probabilities, and not only words such as High."""
    if not (column := table.listing.columns.get(c.CHANCE)):
        return False
    lines = itertools.islice(table.listing.lines(), HEADER_WITHIN)
    texts = [text for line in lines if (text := text_of(line.values.get(column, "")).strip())]
    return 2 * sum(not text[0].isalpha() for text in texts) > len(texts)


def _move(table: Table, old: str, new: str | None) -> None:
    """Give a column another role, or none."""
    columns = dict(table.listing.columns)
    column, rivals = columns.pop(old), table.rivals.pop(old, None)
    table.guessed = [name for name in table.guessed if name != old]
    if new and columns.setdefault(new, column) == column:
        table.guessed += [new] * (new not in table.guessed and not table.is_ours)
        table.rivals |= {new: rivals} if rivals else {}
    table.listing.columns = columns


def _without_time(table: Table, context: Context) -> bool:
    """Returns whether the table is still read."""
    listing, was_telling = table.listing, any(table.score)
    is_named = table.chosen or table.sheet.name in context.choices.reading.sheets or table.sheet.is_text
    if c.OPTION in listing.columns:
        return bool(is_named) or not table.guessed or _leave_out(table, "options", context)
    if c.START in listing.columns or (table.is_of_products and not is_named):
        return _leave_out(table, "figures by the day", context)
    for name in [name for name in listing.columns if c.unnumbered(name) in c.OF_TIME]:
        is_loss = name == c.DAILY_LOSS and heading_keys(listing.heading(name).text)[1] == "loss"
        table.offered |= {name: listing.columns[name]} if name in c.OF_TIME and not is_loss else {}
        _move(table, name, c.LOSS if is_loss else None)
    if c.LOSS in listing.columns and table.kind_of(c.LOSS) == c.DAILY_LOSS:
        heading = listing.heading(c.LOSS)
        if heading_keys(heading.text)[1] != "loss" and period_in(heading.text) in ("", "day"):
            text = f"{quoted(heading.text)} is the loss of one day. How long does an outage usually last?"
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


def _with_time(table: Table, context: Context) -> None:
    listing = table.listing
    free = [n for n in listing.headings if n not in listing.columns.values() and n not in table.set_aside]
    for kind, name in LOOSELY_NAMED.items() if c.CUSTOMER in listing.columns and not table.is_ours else ():
        found = [n for n in free if vocabulary.kind_of(listing.headings[n].text)[0] == kind]
        if found and name not in listing.columns and c.AMOUNT not in listing.columns:
            listing.columns = {**listing.columns, name: found[0]}
            table.guessed.append(name)
    for name in c.all_of(listing, c.CHANCE):
        _move(table, name, name.replace(c.CHANCE, c.RATE))
    for name in c.all_of(listing, c.LOSS):
        heading = listing.heading(name).text
        by_time = period_in(heading) or table.kind_of(name) == c.DAILY_LOSS
        context.notes += [] if by_time else [f"{quoted(heading)} was not used, since it is no loss by the day."]
        _move(table, name, name.replace(c.LOSS, c.DAILY_LOSS) if by_time else None)
    is_unsure = c.OWN_STOCK in listing.columns and table.kind_of(c.OWN_STOCK) == vocabulary.ANY_STOCK
    if is_unsure and table.has_links and not table.chosen & {c.OWN_STOCK, c.STOCK} and c.STOCK not in listing.columns:
        key = table.key(listing.columns[c.OWN_STOCK], [table])
        options = ("The supplier's, of its own product", "The customer's, of that input")
        entries = ((f"own_stock={key}",), (f"stock={key}",))
        text = f"Whose stock is {quoted(key)}?"
        likely = options[1:] if _varies_by_supplier(listing, c.OWN_STOCK) else options[:1]
        context.questions.append(Question("column", text, True, "one", likely, "columns", key, options, entries))


def _varies_by_supplier(listing: Listing, name: str) -> bool:
    """Whether the rows of one supplier give different figures, which then cannot be the supplier's own."""
    columns, lines = (listing.columns.get(c.WHO, 0), listing.columns[name]), itertools.islice(listing.lines(), SAMPLED)
    pairs = (tuple(folded(text_of(line.values.get(column, ""))) for column in columns) for line in lines)
    stated = set(filter(all, pairs))
    return len(stated) > len({who for who, _ in stated})
