"""Which sheets are read as one list, and what is said or asked about their columns."""

import itertools
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from scm.errors import InputError
from scm.formats.cells.sheet import HEADER_WITHIN, Listing, Sheet, account_of, check_distinct, sheets_named, text_of
from scm.formats.lists.choices import Context, plain
from scm.formats.lists.header import columns as c
from scm.formats.lists.header import kind_of_model, row_filter
from scm.formats.lists.header.finding import Finder, Source, no_list
from scm.formats.lists.header.headings import all_words, hints_at_chance
from scm.formats.lists.header.table_finder import Table
from scm.formats.lists.layouts import firms
from scm.formats.lists.survey import Question
from scm.messages import Kind, Message, Remedy, advise
from scm.text import listing, quoted

WITHOUT = {
    c.COST: "nothing can be funded yet",
    c.IMPACT: "every impact is 100%",
    c.INPUT: "no suppliers are alternatives",
}
ADD_THE_LINKS = advise("If the links are in another file, add it ({}).", "with_tables", "FILE")
CHANGE_A_ROLE = advise(
    "To change one: {}", "columns", "ROLE=HEADING", on_page="To change one, use the box above its column."
)
NO_NAMES = re.compile("address|street|city|town|contact|phone|mail|status|categor|type|currency|owner", re.IGNORECASE)
# More tables of links than this are more likely several chains than the tiers or regions of one.
MOST_TOGETHER = 12
OUTDATED = re.compile(r"\b(?:old|superseded|archived?|obsolete|previous|do not use|rejected|dropped|parked)\b")


@dataclass
class Selection:
    """`tables` are read as the list, and `others` as options, outage records or hazards.

    `sheets` has all that there are, and one for each text file. `found` has all their tables, read or not.
    """

    sheets: list[Sheet] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)
    others: list[Table] = field(default_factory=list)
    found: list[Table] = field(default_factory=list)
    with_settings: set[str] = field(default_factory=set)

    @property
    def all(self) -> list[Table]:
        return [*self.tables, *self.others]

    def account(self) -> str:
        left_out = [part for table in self.all for part in table.listing.left_out()]
        unread = [sheet for sheet in self.sheets if not self.reads(sheet) and sheet.name not in self.with_settings]
        return account_of([table.listing.account() for table in self.all], left_out, unread)

    def reads(self, sheet: Sheet) -> bool:
        return any(table.sheet.name == sheet.name for table in self.all)

    def with_role(self, name: str) -> list[Table]:
        return [table for table in self.others if name in table.listing.columns]

    def key(self, table: Table, column: int) -> str:
        return table.key(column, self.all if table in self.all else self.found)


def select(selection: Selection, sources: Sequence[Source], context: Context) -> None:
    """Choose the tables to read. The selection is filled step by step, so the page can show a refused file too."""
    choices = context.choices
    wanted = {plain(name): name for name in choices.reading.sheets}
    named = [sheet for source in sources for sheet in source if plain(sheet.name) in wanted]
    choices.used |= {("sheets", wanted[plain(sheet.name)]) for sheet in named}

    def is_wanted(sheet: Sheet) -> bool:
        """Naming sheets of a workbook leaves text files as they are, and the other way round."""
        return plain(sheet.name) in wanted or not any(other.is_text == sheet.is_text for other in named)

    finder = Finder(sources, choices)
    selection.sheets, context.settings = [sheet for source in finder.sources for sheet in source], finder.settings
    for tables in _found(finder, is_wanted, context):
        selection.found += tables
        found = [table for table in tables if table.belongs]
        selection.tables += _used(found, any(plain(table.sheet.name) in wanted for table in found), context)
    stating = [stated.cell.place for stated in finder.settings.stated.values() if context.timed]
    selection.with_settings = {s.name for s in selection.sheets if any(at.startswith(s.before_cell) for at in stating)}
    empty = [sheet for sheet in named if not sheet.is_text and not selection.reads(sheet)]
    if empty and not (context.timed and selection.tables):
        raise InputError(f"There is no row of headings in the {sheets_named(empty)}.")
    if not selection.tables:
        raise no_list()
    choices.used |= {("columns", entry) for table in selection.tables for entry in table.entries}
    if choices.settles("supplies") and not any(table.has_links for table in selection.tables):
        for table in selection.tables:
            table.has_one_customer = table.layout is firms and not table.is_of_products
    is_settled, read = not context.blocked, selection.tables
    for table in read if context.timed else ():
        kind_of_model.with_time(table, context)
    read = [table for table in read if context.timed or kind_of_model.without_time(table, context)]
    selection.tables, selection.others = ([t for t in read if t.is_list is is_list] for is_list in (True, False))
    for table in selection.tables:
        if table.is_ours and not table.chosen:
            _check_distinct(table)
    row_filter.apply(read, context)
    if is_settled:
        context.questions += _column_questions(selection)
    for table in () if context.blocked else selection.all:
        row_filter.ask(table, context)


def _found(finder: Finder, is_wanted: Callable[[Sheet], bool], context: Context) -> list[list[Table]]:
    """The tables of each source. Only a timed list is read by its content."""
    is_asked = kind_of_model.is_asked_for(context.choices)
    if is_asked or not context.choices.settles("probability"):
        found = finder.by_content(is_wanted)
        visible = [table for tables in found for table in tables if table.belongs and not table.sheet.hidden]
        context.timed = is_asked or kind_of_model.gives_time(visible or [table for tables in found for table in tables])
        context.timed |= context.adds_to_timed and bool(visible) and not any(table.is_list for table in visible)
        if context.timed:
            context.cells.is_lenient = True
            return found
    return finder.by_headings(is_wanted)


def _used(found: Sequence[Table], are_named: bool, context: Context) -> list[Table]:
    """Those of one file's tables that are read."""
    if are_named or all(table.sheet.is_text for table in found):
        return [table for table in found if table.layout or not table.is_list or not context.timed or len(found) == 1]
    for table in [table for table in found if context.timed and OUTDATED.search(all_words(table.sheet.name))]:
        context.notes.append(f"The {table.sheet.title} was left out, since its name says that it is out of date.")
        found = [other for other in found if other is not table]
    beside = [table for table in found if not table.is_list or table.is_of_products]
    lists = [table for table in found if table not in beside]
    used = _in_workbook(lists, context) if lists else list(found)
    if beside and not any(table.layout for table in used if table not in beside):
        return beside
    return used + [table for table in beside if table not in used and not table.sheet.hidden]


def _check_distinct(table: Table) -> None:
    listing = table.listing
    ours = {name: column for name, column in listing.columns.items() if name in c.COLUMNS and name not in table.guessed}
    check_distinct(Listing(listing.sheet, listing.header, ours))


def _in_workbook(found: Sequence[Table], context: Context) -> list[Table]:
    """The visible lists, with our own layout preferred. A hidden list is read only if no list is visible."""
    filled = [table for table in found if _has_rows(table)] or list(found)
    visible = [table for table in filled if not table.sheet.hidden]
    if any(table.has_links and not table.is_statistics for table in visible):
        visible = [table for table in visible if not table.is_statistics]
    linking = [table for table in visible if table.has_links]
    of_firms = [table for table in visible if table.layout is firms and any(table.score)]
    used = [table for table in linking if table.is_ours]
    if not used and linking:
        used = [table for table in visible if table in linking or table in of_firms]
        are_several = len(linking) > 1 and len(of_firms) > 1 and (not context.timed or _are_alike(of_firms))
        if len(linking) > MOST_TOGETHER or are_several:
            from rapidfuzz import fuzz

            naming = [table for table in visible if table.layout is firms]
            partner = sorted(naming, key=lambda table: -fuzz.ratio(table.sheet.name, linking[0].sheet.name))[:1]
            text = f"The {sheets_named([t.sheet for t in linking])} each hold links. Which sheets make up the chain?"
            context.questions.append(_sheets_question(text, visible, [linking[0], *partner]))
            return [linking[0], *partner]
    if not used:
        used = [table for table in filled if table.has_links]
        if len(used) > 1:
            hidden = sheets_named([table.sheet for table in used])
            remedy = advise("Unhide what should be read, or name it ({}).", "sheets")
            raise InputError(Message(f"Only the hidden {hidden} hold lists.", remedy=remedy))
    used = used or [max(visible or filled, key=lambda table: table.score)]
    for table in (table for table in filled if table not in used and (table.has_links or table.score[2] > 2)):
        why = "is hidden" if table.sheet.hidden else "has other headings"
        names = [other.sheet.name for other in [*used, table]]
        remedy = advise(
            "To read it too: {}", "sheets", *names, on_page='To read it too, add it under "Sheets to read".'
        )
        context.notes.append(
            Message(f"The {table.sheet.title} looks like a list, but {why}, and was left out.", remedy=remedy)
        )
    return used


def _are_alike(tables: Sequence[Table]) -> bool:
    """Whether they give the same things for the same firms, as the variants of one chain do."""
    firsts = [
        (tuple(table.listing.columns), *(names.entries[:1] if (names := table.content(c.WHO)) else ()))
        for table in tables
    ]
    return len(set(firsts)) < len(firsts)


def _sheets_question(text: str, among: Sequence[Table], proposed: Sequence[Table]) -> Question:
    names, options = (tuple(table.sheet.name for table in tables) for tables in (proposed, among))
    return Question("sheets", text, True, "several", names, "sheets", options=options)


def together(tables: Sequence[Table]) -> Message:
    sheets = sheets_named([table.sheet for table in tables])
    remedy = advise("If any does not belong, name the others ({}).", "sheets")
    return Message(f"The {sheets} each hold a list, and were read as one.", remedy=remedy)


def _has_rows(table: Table) -> bool:
    return any(line.number > table.listing.header.number for line in table.sheet.lines())


def _column_questions(selection: Selection) -> Iterator[Question]:
    linked = any(table.has_links for table in selection.tables)
    for table in selection.all:
        listing, where = table.listing, _where(table)
        for name, rivals in table.rivals.items():
            text = f"Several columns{where} could be the {c.ROLE_OF[name]} column. Which is it?"
            yield column_question(selection, table, name, text, rivals, rivals[0])
        if table.found.is_unsure:
            yield direction_question(selection, table)
        if (
            not table.is_list
            or table.has_links
            or (table.layout and (linked or table is not max(selection.tables, key=_unused)))
        ):
            continue
        for name, proposed in _likely_ends(table).items():
            text = f"Which column{where} names the {'supplier' if name == c.WHO else 'customer that it supplies'}?"
            text += f" The headings are {_headings(table)}."
            question = column_question(selection, table, name, text, list(listing.headings), proposed)
            yield replace(question, remedy=ADD_THE_LINKS) if name == c.CUSTOMER and not linked else question
            if name == c.CUSTOMER and not linked and not proposed:
                text = "If all rows supply one customer or product, name it."
                yield Question("default", text, False, "name", (), "defaults", "supplies=")


def direction_question(selection: Selection, table: Table) -> Question:
    ends = [selection.key(table, table.listing.columns[name]) for name in (c.WHO, c.CUSTOMER)]
    ways = [ends, ends[::-1]]
    options = tuple(f"{quoted(who)} supplies {quoted(customer)}" for who, customer in ways)
    entries = tuple((f"participant={who}", f"supplies={customer}") for who, customer in ways)
    text = f"Which way do the links{_where(table)} run?"
    return Question("column", text, True, "one", options[:1], "columns", table.sheet.name, options, entries)


def _likely_ends(table: Table) -> dict[str, int | None]:
    """For the supplier and the customer, if they have no column, the one that looks like it.

    A column of customers names some of the suppliers, or has a name that repeats. Addresses and figures do neither.
    """
    listing = table.listing
    lines = list(itertools.islice(listing.lines(), HEADER_WITHIN))
    texts = {n: [plain(text_of(line.values.get(n, ""))) for line in lines] for n in listing.headings}
    names = {n: [text for text in found if text[:1].isalpha()] for n, found in texts.items()}
    free = [n for n in listing.headings if n not in listing.columns.values() and 2 * len(names[n]) >= len(lines)]
    free = [n for n in free if not NO_NAMES.search(listing.headings[n].text)]
    who = listing.columns.get(c.WHO) or (free.pop(0) if free else None)
    linked = [n for n in free if set(names[n]) & set(names.get(who or 0, ()))]
    customers = linked or [n for n in free if len(set(names[n])) < len(names[n]) or len(listing.headings) == 2]
    ends = {c.WHO: who, c.CUSTOMER: customers[0] if customers else None}
    return {name: column for name, column in ends.items() if name not in listing.columns}


def _unused(table: Table) -> int:
    return len(table.listing.headings) - len(table.listing.columns)


def _headings(table: Table) -> str:
    return listing([quoted(cell.text) for cell in table.listing.headings.values()], 20)


def column_question(
    selection: Selection,
    table: Table,
    name: str,
    text: str,
    among: Sequence[int],
    proposed: int | None,
    blocks: bool = True,
) -> Question:
    prefix, options = f"{c.ROLE_OF[name]}=", tuple(selection.key(table, column) for column in among[:100])
    answer = (selection.key(table, proposed),) if proposed else ()
    return Question("column", text, blocks, "one", answer, "columns", prefix, options)


def offer(selection: Selection, table: Table, name: str, column: int, why: Message, context: Context) -> None:
    """A column that may have a role, but is not given it unasked. `why` ends "The column was not used"."""
    heading = quoted(table.listing.headings[column].text)
    note = replace(why, text=f"The column {heading}{_where(table)} was not used{why.text}")
    text = f"{note.worded('page')} Is it the {c.ROLE_OF[name]}?"
    question = column_question(selection, table, name, text, [column], column, False)
    context.questions.append(question)
    to_read = f"To read it as the {c.ROLE_OF[name]}"
    remedy = Remedy(f"{to_read}: {{}}", (question.setting,), f"{to_read}, choose that role above the column.")
    context.notes.append(replace(note, remedy=remedy.after(note.remedy)))


def unused_advice(selection: Selection) -> tuple[str, Remedy | None]:
    """For a list that lacks probabilities: they may stand under a heading that was not understood."""
    unused = [
        (table, column, cell.text)
        for table in selection.tables
        for column, cell in table.listing.headings.items()
        if cell.text and cell in table.listing.unused
        if c.AMOUNT not in table.listing.columns or hints_at_chance(cell.text)
    ]
    if not unused:
        return "", None
    likely = next((selection.key(table, n) for table, n, text in unused if hints_at_chance(text)), "HEADING")
    sentence = "If one holds it, or a reliability, give that column the role probability instead ({})."
    headings = listing([quoted(text) for *_, text in unused], 12)
    return f" Columns that were not used: {headings}.", advise(sentence, "columns", f"probability={likely}")


def _where(table: Table) -> str:
    return f" {'in' if table.sheet.is_text else 'on'} the {table.sheet.title}" if table.sheet.name else ""


def explain_columns(selection: Selection, context: Context) -> None:
    """Add notes on the roles that were guessed, and on the columns that are unused or missing."""
    notes = context.notes
    kind: Kind = "as read" if context.timed else "other"
    if len(linking := [table for table in selection.tables if table.has_links]) > 1:
        notes.append(together(linking))
    for table in selection.all:
        found, where = table.listing, _where(table)
        if guesses := [
            f"{quoted(found.heading(name).text)} as {c.ROLE_OF[c.unnumbered(name)].replace('_', ' ')}"
            for name in sorted(found.columns, key=found.columns.__getitem__)
            if c.unnumbered(name) in table.guessed
        ]:
            text = f"Columns{where} were read by their usual meaning: {listing(guesses, 20)}."
            if c.INPUT in table.guessed and c.SHARE not in found.columns and table.is_list:
                text += " Suppliers of the same input are alternatives."
            notes.append(Message(text, remedy=CHANGE_A_ROLE, kind=kind))
        if unused := [cell.text or cell.place for cell in found.unused]:
            notes.append(Message(f"Columns that were not used{where}: {listing(unused, 12)}.", kind=kind))
        for name, column in table.offered.items():
            if name not in (c.ECHELON, c.ID):
                offer(selection, table, name, column, Message("."), context)
        if found.skipped:
            notes.append(f"The row under the header{where} was read as the columns' units.")
        beside = {
            name
            for other in selection.tables
            if other is table or not other.has_links
            for name in other.listing.columns
        }
        # In a timed model stocks take the place of impacts, and with amounts each customer has one input.
        beside |= {c.IMPACT} if context.timed else set()
        beside |= {c.INPUT} if c.AMOUNT in beside else set()
        beside |= {c.COST} if any(c.OPTION in other.listing.columns for other in selection.others) else set()
        beside |= {c.INPUT} if context.timed and c.SHARE in beside else set()
        for name in (name for name in WITHOUT if table.has_links and name not in beside):
            if name == c.INPUT or not any(
                entry.lower().startswith(c.ROLE_OF[name]) for entry in context.choices.reading.defaults
            ):
                notes.append(f'There is no column "{name}"{where}, so {WITHOUT[name]}.')
        notes += () if context.timed else c.unit_notes(found)
