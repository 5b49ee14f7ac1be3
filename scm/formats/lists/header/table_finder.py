"""Finding the table in a sheet: its header, the role of each column, and its layout."""

import itertools
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from scm.formats.cells.grid import tidied
from scm.formats.cells.sheet import (
    HEADER_WITHIN,
    Line,
    Listing,
    Sheet,
    column_letters,
    has,
    heading_keys,
    possible_listings,
)
from scm.formats.lists.choices import Choices, plain
from scm.formats.lists.header import captions, path_columns, roles
from scm.formats.lists.header import columns as c
from scm.formats.lists.header import phrases as p
from scm.formats.lists.header.assignment import Assignment, assign, is_among
from scm.formats.lists.header.blocks import is_worded
from scm.formats.lists.header.content import Content, Known
from scm.formats.lists.header.headings import is_slip
from scm.formats.lists.layouts import LAYOUTS, Layout, firms
from scm.formats.lists.survey import UNUSED, without_unit

PERCENT = " (%)"
MOST_HEADINGS, SAMPLED, MOST_HEADERS = 300, 300, 4
FIRST_ROW = 1.5
# These change no figure, so they are read beside our own headings too.
HARMLESS = (c.PLACE, c.NOTE)
Roles = dict[str, list[int]]


@dataclass(eq=False)
class Table:
    """One that `is_ours` has the three headings of our own list, and its other columns mean only what they always did.

    `chosen` and `guessed` say where roles came from. `offered` are roles that were not given, with the column for each.
    `rivals` are columns that fit one role equally well. `entries` are the choices that it used.
    One that `has_one_customer` has no column of customers, since the analyst has named the only one.
    One that `belongs` is about the same participants as the links.
    `set_aside` are the columns that the analyst wants unread. `contents` has what each column holds in the first rows.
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
    belongs: bool = True
    contents: dict[int, Content] = field(default_factory=dict)
    found: Assignment = field(default_factory=lambda: Assignment(roles.FIRMS))

    @property
    def sheet(self) -> Sheet:
        return self.listing.sheet

    @property
    def layout(self) -> Layout | None:
        columns = [*self.listing.columns, *[c.CUSTOMER] * self.has_one_customer]
        return next((layout for layout in LAYOUTS if layout.fits(columns)), None) if self.is_list else None

    @property
    def is_list(self) -> bool:
        """Whether it is about firms or links, and not options, outage records or hazards."""
        return self.listing.columns.keys().isdisjoint((c.OPTION, c.START, c.HITS))

    @property
    def is_of_products(self) -> bool:
        has_losses = not self.listing.columns.keys().isdisjoint((c.DAILY_LOSS, c.LOSS))
        return (
            self.layout is firms and has_losses and c.WHO in self.guessed and not self.says(c.WHO, *p.SUPPLIER, *p.NAME)
        )

    @property
    def is_statistics(self) -> bool:
        """Whether it was taken for trade or production figures by its headings alone."""
        return self.found.kind is roles.STATISTICS and c.WHO in self.guessed

    def says(self, name: str, *phrases: str) -> bool:
        """Whether the heading of one of its columns is among these."""
        return is_among(phrases, self.listing.heading(name).text)

    def content(self, name: str) -> Content | None:
        return self.contents.get(self.listing.columns.get(name, 0))

    @property
    def is_sampled(self) -> bool:
        """Whether it has more rows than its `contents` show."""
        return any(len(column.values) >= SAMPLED for column in self.contents.values())

    @property
    def unread(self) -> list[Content]:
        listing = self.listing
        read = {*listing.columns.values(), *listing.beside.values(), *listing.sifted_by, *self.set_aside}
        return [column for number, column in self.contents.items() if number not in read]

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


def top_of(sheet: Sheet) -> list[Line]:
    return list(itertools.islice(sheet.lines(), HEADER_WITHIN + SAMPLED))


def table_in(
    sheet: Sheet, lines: Sequence[Line], choices: Choices, known: Known | None, may_indent: bool = True
) -> Table | None:
    """The table under whichever of the sheet's first `lines` looks most like a header."""
    top = replace(sheet, lines=lambda: iter(lines))
    listings = possible_listings(top, (*c.COLUMNS, *c.FURTHER, c.LOSS, c.EXPORTED_SHARE))
    finder = _Finder(sheet, lines, choices, known, may_indent)
    if ours := next((found for found in listings if has(found, c.REQUIRED)), None):
        columns = {c.SHARE if name == c.EXPORTED_SHARE else name: column for name, column in ours.columns.items()}
        best = finder.under(len(ours.above), columns)
        captions.read_row_of_units(best.listing, lines)
        return best
    if not (worded := [index for index, line in enumerate(lines[:HEADER_WITHIN]) if len(_headings(line)) > 1]):
        return None
    if known:
        best = _likeliest(finder, [index for index in worded if not captions.groups_the_next(lines, index)] or worded)
    else:
        best = max(map(finder.under, worded), key=lambda table: table.score)
    if not any(best.score):
        best = finder.under(max(worded[:5], key=lambda index: len(_headings(lines[index]))))
    captions.read_row_of_units(best.listing, lines)
    return best


def _likeliest(finder: "_Finder", rows: Sequence[int]) -> Table:
    """The header is the first wide row of words, unless another serves far better."""
    widths = {index: len(_headings(finder.lines[index])) for index in rows}
    wide = [index for index in rows if 2 * widths[index] > max(widths.values())]
    likely = [index for index in wide if is_worded(finder.lines[index])][:MOST_HEADERS] or wide[:MOST_HEADERS]
    tables = [finder.under(index) for index in dict.fromkeys([*likely, wide[0]])]
    return max(tables, key=lambda table: table.found.total + FIRST_ROW * (table is tables[0]))


def _headings(line: Line) -> dict[int, str]:
    texts = ((column, tidied(value)) for column, value in sorted(line.values.items()) if isinstance(value, str))
    return dict(itertools.islice(((n, text) for n, text in texts if re.search(r"[^\W\d]|[%£$€]", text)), MOST_HEADINGS))


@dataclass(frozen=True)
class _Finder:
    sheet: Sheet
    lines: Sequence[Line]
    choices: Choices
    known: Known | None
    may_indent: bool

    def under(self, index: int, ours: Mapping[str, int] | None = None) -> Table:
        listing = Listing(self.sheet, self.lines[index], {}, tuple(self.lines[:index]))
        table, known = Table(listing, is_ours=bool(ours)), None if ours else self.known
        if known:
            captions.join_header_rows(listing, self.lines)
        given, spoken_for = self._chosen(table)
        given |= {name: [n] for name, n in (ours or {}).items() if name not in given and n not in spoken_for}
        table.contents = captions.contents_of(listing, _headings(listing.header), self.lines if self.known else ())
        taken = set(spoken_for).union(*given.values(), listing.beside.values())
        free = {number: column for number, column in table.contents.items() if number not in taken}
        if path := path_columns.path_among({n: column.heading for n, column in free.items()}, given):
            given[c.PATH] = path
        elif c.PATH not in given:
            title = " ".join([self.sheet.name, *captions.titles(listing)])
            table.found = assign(list(free.values()), given, title, known, self.may_indent)
            given |= _guessed(table)
        if len(given.get(c.PATH, ())) > 1:
            _add_path_facts(table, given, spoken_for)
        listing.columns = {key: n for name, found in given.items() for key, n in c.numbered(name, found).items()}
        if known:
            captions.settle_units_beside(
                listing, (one for n, one in table.contents.items() if n not in listing.columns.values())
            )
        return table

    def _chosen(self, table: Table) -> tuple[Roles, dict[int, str]]:
        """The roles that the analyst gave, and the role of each column that a choice speaks of."""
        given: Roles = {}
        spoken_for: dict[int, str] = {}
        for role, key, entry in self.choices.columns:
            for column, unit in _columns_called(key, table.listing):
                table.entries.append(entry)
                spoken_for.pop(column, None)
                spoken_for[column] = role
                table.listing.units = {**table.listing.units, **({column: unit} if unit else {})}
                if role == UNUSED:
                    given = {name: kept for name, found in given.items() if (kept := [n for n in found if n != column])}
                elif (name := c.COLUMN_OF[role]) in c.REPEATABLE:
                    given[name] = list(dict.fromkeys([*given.get(name, []), column]))
                else:
                    given[name] = [column]
        table.chosen, table.set_aside = set(given), frozenset(n for n, role in spoken_for.items() if role == UNUSED)
        if c.PATH in given:
            given[c.PATH] = _along_path(given[c.PATH], _headings(table.listing.header), set(spoken_for))
        return given, spoken_for


def _guessed(table: Table) -> Roles:
    """The roles that were found, less those that are only offered."""
    given: Roles = {}
    for name, found in table.found.columns.items():
        found = [column for column in found if column not in table.listing.header.hidden_columns] or found
        headings = [table.contents[column].heading for column in found]
        is_misspelt = name in c.COLUMNS and is_slip(headings[0], name)
        is_optional = name in (c.ALTERNATE, c.AMOUNT) and table.found.kind is not roles.STATISTICS
        if is_optional or (table.is_ours and name not in (*HARMLESS, *c.REQUIRED, *c.OF_TIME) and not is_misspelt):
            table.offered[name] = found[0]
            continue
        is_series = name == c.CUSTOMER and all(heading[-1].isdigit() for heading in headings)
        # Of several years' amounts, the latest is proposed.
        found = found[::-1] if name == c.AMOUNT else found
        if (
            len(found) > 1
            and not is_series
            and name not in (*HARMLESS, c.ECHELON, c.ID)
            and c.START not in table.found.columns
        ):
            table.rivals[name] = found
        given[name] = found if is_series else found[:1]
        if heading_keys(name)[0] not in heading_keys(table.contents[found[0]].heading):
            table.guessed.append(name)
    return given


def _add_path_facts(table: Table, given: Roles, chosen: Mapping[int, str]) -> None:
    """Each step of a path can have a column of its own in a role."""
    headings = {column: cell.text for column, cell in table.listing.headings.items()}
    facts = path_columns.PathFacts(headings, given[c.PATH])
    for name in path_columns.FACTS:
        guessed = [column for column in facts.guessed(name) if column not in chosen]
        if found := facts.one_each([*guessed, *(n for n, role in chosen.items() if role == c.ROLE_OF[name])]):
            given[name] = found
            if name not in table.chosen:
                table.guessed.append(name)


def _along_path(chosen: list[int], headings: Mapping[int, str], spoken_for: set[int]) -> list[int]:
    """The path's steps in order. Those that the analyst chose join the recognised tiers at either end."""
    free = {column: text for column, text in headings.items() if column in chosen or column not in spoken_for}
    known = path_columns.path_among(free, ())
    return sorted({*known, *chosen}, reverse=known[0] > known[1]) if known and not set(known) <= set(chosen) else chosen


def _columns_called(key: str, table: Listing) -> Iterator[tuple[int, str]]:
    """The columns with this heading or letter, perhaps after "Sheet!". An added "(%)" or "(weeks)" is its unit."""
    prefix = f"{table.sheet.name}!"
    name = key[len(prefix) :] if plain(key).startswith(plain(prefix)) else key
    for wanted, unit in ((name, ""), without_unit(name)):
        found = [column for column, cell in table.headings.items() if plain(cell.text) == plain(wanted)]
        if found := found or [column for column in table.headings if column_letters(column) == wanted]:
            yield found[0], unit
            return
