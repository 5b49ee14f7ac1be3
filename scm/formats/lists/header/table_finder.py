"""Finding the table in a sheet: its header, the role of each column, and its layout."""

import itertools
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from scm.errors import InputError
from scm.formats.cells.grid import Cell, tidied
from scm.formats.cells.sheet import (
    HEADER_WITHIN,
    Line,
    Listing,
    Sheet,
    column_letters,
    has,
    heading_keys,
    possible_listings,
    text_of,
)
from scm.formats.cells.units import FRACTION, unit_in
from scm.formats.lists.choices import Choices, plain
from scm.formats.lists.header import columns as c
from scm.formats.lists.header import other_tables, vocabulary
from scm.formats.lists.header.path_columns import FACTS, PathFacts
from scm.formats.lists.layouts import LAYOUTS, Layout, firms
from scm.formats.lists.survey import UNUSED
from scm.messages import Message
from scm.text import quoted

PERCENT = " (%)"
PRODUCTS = (vocabulary.PART, vocabulary.WARES, "")
MOST_HEADINGS = 300
# These change no figure, so they are read beside our own headings too.
HARMLESS = (c.PLACE, c.NOTE)
WITH_UNITS = (c.CHANCE, c.IMPACT, c.COST, c.LOSS, c.SHARE, c.DAILY_LOSS, c.YEARLY)
UNIT_WORD = re.compile(r"|[(\[].*[)\]]|units?:?|text|name|-", re.IGNORECASE)


@dataclass(eq=False)
class Table:
    """One that `is_ours` has the three headings of our own list, and its other columns mean only what they always did.

    `chosen` and `guessed` say where roles came from. `offered` are roles that were not given, with the column for each.
    `rivals` are columns that fit one role equally well. `entries` are the choices that it used.
    One that `has_one_customer` has no column of customers, since the analyst has named the only one.
    `set_aside` are the columns that the analyst wants unread.
    """

    listing: Listing
    is_ours: bool = False
    chosen: set[str] = field(default_factory=set)
    guessed: list[str] = field(default_factory=list)
    offered: dict[str, int] = field(default_factory=dict)
    rivals: dict[str, list[int]] = field(default_factory=dict)
    entries: list[str] = field(default_factory=list)
    has_one_customer: bool = False
    set_aside: frozenset[int] = frozenset()

    @property
    def sheet(self) -> Sheet:
        return self.listing.sheet

    @property
    def layout(self) -> Layout | None:
        columns = [*self.listing.columns, *[c.CUSTOMER] * self.has_one_customer]
        return next((layout for layout in LAYOUTS if layout.fits(columns)), None) if self.is_list else None

    @property
    def is_list(self) -> bool:
        """Whether it is about firms or links, and not options or outage records."""
        return self.listing.columns.keys().isdisjoint((c.OPTION, c.START))

    @property
    def is_of_products(self) -> bool:
        return (
            self.layout is firms
            and c.WHO in self.guessed
            and self.kind_of(c.WHO) in PRODUCTS
            and c.AMOUNT not in self.listing.columns
        )

    @property
    def is_statistics(self) -> bool:
        """Whether it was taken for trade or production figures by its headings alone."""
        return c.AMOUNT in self.listing.columns and c.WHO in self.guessed and self.kind_of(c.WHO) != c.WHO

    def kind_of(self, name: str) -> str:
        """What the heading of one of its columns usually means."""
        return vocabulary.kind_of(self.listing.heading(name).text)[0]

    @property
    def has_links(self) -> bool:
        return self.layout not in (None, firms)

    @property
    def score(self) -> tuple[bool, bool, int]:
        return self.is_ours, self.has_links, len(self.listing.columns) if len(self.listing.columns) > 1 else 0

    def key(self, column: int, among: Sequence["Table"]) -> str:
        """How a choice names a column: by its heading, with its sheet or by its letter only where that is needed."""
        heading = self.listing.headings[column].text
        twins = [
            table for table in among for cell in table.listing.headings.values() if plain(cell.text) == plain(heading)
        ]
        name = heading if heading and twins.count(self) == 1 else column_letters(column)
        return f"{self.sheet.name}!{name}" if len(among) > 1 and (name != heading or len(twins) > 1) else name


def table_in(sheet: Sheet, choices: Choices, may_indent: bool = True) -> Table | None:
    """The table under whichever row near the top of the sheet looks most like a header."""
    lines = list(itertools.islice(sheet.lines(), HEADER_WITHIN + 1))
    top = replace(sheet, lines=lambda: iter(lines))
    listings = possible_listings(top, (*c.COLUMNS, *c.FURTHER, c.LOSS, c.EXPORTED_SHARE))
    if ours := next((found for found in listings if has(found, c.REQUIRED)), None):
        columns = {c.SHARE if name == c.EXPORTED_SHARE else name: column for name, column in ours.columns.items()}
        return _with_units(_table(sheet, lines, len(ours.above), choices, columns, may_indent), lines)
    worded = [index for index, line in enumerate(lines[:HEADER_WITHIN]) if len(_headings(line)) > 1]
    if not worded:
        return None
    best = max(
        (_table(sheet, lines, index, choices, {}, may_indent) for index in worded), key=lambda table: table.score
    )
    if not any(best.score):
        widest = max(worded[:5], key=lambda index: len(_headings(lines[index])))
        best = _table(sheet, lines, widest, choices, {}, may_indent)
    return _with_units(best, lines)


def _headings(line: Line) -> dict[int, str]:
    texts = ((column, tidied(value)) for column, value in sorted(line.values.items()) if isinstance(value, str))
    return dict(itertools.islice(((n, text) for n, text in texts if any(map(str.isalpha, text))), MOST_HEADINGS))


def _table(
    sheet: Sheet, lines: Sequence[Line], index: int, choices: Choices, ours: Mapping[str, int], may_indent: bool
) -> Table:
    header, units = lines[index], dict[int, str]()
    headings = _headings(header)
    roles: vocabulary.Roles = {}
    table = Table(Listing(sheet, header, {}, tuple(lines[:index]), units), is_ours=bool(ours))
    spoken_for: dict[int, str] = {}
    for role, key, entry in choices.columns:
        for column, unit in _columns_called(key, table.listing):
            table.entries.append(entry)
            spoken_for.pop(column, None)
            spoken_for[column] = role
            units |= {column: unit} if unit else {}
            if role == UNUSED:
                roles = {name: kept for name, found in roles.items() if (kept := [n for n in found if n != column])}
            elif (name := c.COLUMN_OF[role]) in c.REPEATABLE:
                roles[name] = list(dict.fromkeys([*roles.get(name, []), column]))
            else:
                roles[name] = [column]
    table.chosen, table.set_aside = set(roles), frozenset(n for n, role in spoken_for.items() if role == UNUSED)
    if c.PATH in roles:
        roles[c.PATH] = _along_path(roles[c.PATH], headings, set(spoken_for))
    roles |= {name: [column] for name, column in ours.items() if name not in roles and column not in spoken_for}
    taken = set(spoken_for).union(*roles.values())
    free = {column: text for column, text in headings.items() if column not in taken}
    other = None if ours else other_tables.guess(free, roles)
    for name, found in (vocabulary.guess(free, roles, may_indent) if other is None else other).items():
        found = [column for column in found if column not in header.hidden_columns] or found
        is_slip = name in c.COLUMNS and vocabulary.is_slip(headings[found[0]], name)
        is_optional = name in (c.ALTERNATE, c.AMOUNT) and other is None
        if is_optional or (ours and name not in (*HARMLESS, *c.REQUIRED, *c.OF_TIME) and not is_slip):
            table.offered[name] = found[0]
            continue
        is_series = name == c.PATH or (name == c.CUSTOMER and all(headings[n][-1].isdigit() for n in found))
        if len(found) > 1 and not is_series and name not in (*HARMLESS, c.ECHELON):
            table.rivals[name] = found
        roles[name] = found if is_series else found[:1]
        if name != c.PATH and heading_keys(name)[0] not in heading_keys(headings[found[0]]):
            table.guessed.append(name)
    if len(roles.get(c.PATH, ())) > 1:
        _add_path_facts(table, roles, spoken_for)
    table.listing.columns = {key: n for name, found in roles.items() for key, n in c.numbered(name, found).items()}
    return table


def _add_path_facts(table: Table, roles: vocabulary.Roles, chosen: Mapping[int, str]) -> None:
    """Each step of a path can have a column of its own in a role."""
    facts = PathFacts({column: cell.text for column, cell in table.listing.headings.items()}, roles[c.PATH])
    for name in FACTS:
        guessed = [column for column in facts.guessed(name) if column not in chosen]
        if found := facts.one_each([*guessed, *(n for n, role in chosen.items() if role == c.ROLE_OF[name])]):
            roles[name] = found
            table.guessed += [name] * (name not in table.chosen)


def _along_path(chosen: list[int], headings: Mapping[int, str], spoken_for: set[int]) -> list[int]:
    """The path's steps in order. Those that the analyst chose join the recognised tiers at either end."""
    free = {column: text for column, text in headings.items() if column in chosen or column not in spoken_for}
    known = vocabulary.guess(free, {}).get(c.PATH, [])
    return sorted({*known, *chosen}, reverse=known[0] > known[1]) if known and not set(known) <= set(chosen) else chosen


def _columns_called(key: str, table: Listing) -> Iterator[tuple[int, str]]:
    """The columns with this heading or letter, perhaps after "Sheet!". An added "(%)" marks a column as percent."""
    prefix = f"{table.sheet.name}!"
    name = key[len(prefix) :] if plain(key).startswith(plain(prefix)) else key
    for wanted, unit in ((name, ""), (name.removesuffix(PERCENT), PERCENT)):
        found = [column for column, cell in table.headings.items() if plain(cell.text) == plain(wanted)]
        if found := found or [column for column in table.headings if column_letters(column) == wanted]:
            yield found[0], unit
            return


def _with_units(table: Table, lines: Sequence[Line]) -> Table:
    """A row under the header that holds units, and no name or figure, belongs to the header."""
    listing = table.listing
    for line in lines[len(listing.above) + 1 :][:1]:
        texts = {name: tidied(text_of(line.values.get(column, ""))) for name, column in listing.columns.items()}
        figures = {name: text for name, text in texts.items() if text and c.unnumbered(name) in WITH_UNITS}
        stated = {name: text for name, text in figures.items() if _is_unit(text)}
        nameless = all(UNIT_WORD.fullmatch(texts.get(name, "")) for name in (c.WHO, c.CUSTOMER))
        if stated and nameless and all(UNIT_WORD.fullmatch(figures[name]) for name in figures.keys() - stated.keys()):
            for name, text in stated.items():
                _check_same_currency(listing.heading(name), text)
            listing.units = {**listing.units, **{listing.columns[name]: f"({text})" for name, text in stated.items()}}
            listing.skipped = 1
    return table


def _check_same_currency(heading: Cell, under: str) -> None:
    if (above := unit_in(heading.text).codes) and (below := unit_in(under).codes) and not above & below:
        problem = f"the heading {quoted(heading.text)} and the {quoted(under)} under it name two currencies."
        raise InputError(Message(f"{problem} Take one of them out.", heading.place))


def _is_unit(text: str) -> bool:
    unit = unit_in(text)
    is_figure = re.search(r"\d", re.sub(r"0 ?(?:-|–|to) ?1(?:00)?\b|(?<![\d,.])000", "", text))
    return bool(unit.label or unit.out_of or FRACTION.search(text)) and not is_figure
