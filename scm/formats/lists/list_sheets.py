"""Which sheets hold a supplier list, and which of their columns are ours."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from scm.errors import InputError
from scm.formats.cells.costs import PLURAL
from scm.formats.cells.grid import CellReader
from scm.formats.cells.periods import period_in
from scm.formats.cells.sheet import (
    Listing,
    Sheet,
    account_of,
    check_distinct,
    has,
    heading_keys,
    possible_listings,
    sheets_named,
    text_of,
)
from scm.formats.cells.units import unit_in
from scm.text import listing, quoted

WHO, CUSTOMER, INPUT, IMPACT, CHANCE, COST, ECHELON = COLUMNS = (
    "Participant",
    "Supplies",
    "Input",
    "Impact",
    "Disruption probability",
    "Cost",
    "Echelon",
)
LOSS = "Loss"
REQUIRED = (WHO, CUSTOMER, CHANCE)
WITHOUT = {COST: "nothing can be bought yet", IMPACT: "every impact is 100%", INPUT: "no suppliers are alternatives"}
# "All figures in thousands" states a unit, and "A budget of 200 k€" does not.
IN_SCALE = re.compile(r"\bin (?:thousands|millions|billions|'?000)", re.IGNORECASE)
AMOUNT = re.compile(r"\b(?!(?:19|20)\d\d\b|1[ ,.]?000)[1-9]")


@dataclass(frozen=True)
class Layout:
    """The tables that are read as one list, the sheets that are not, and what was assumed in choosing."""

    tables: Sequence[Listing]
    unread: Sequence[Sheet] = ()
    notes: Sequence[str] = ()

    def account(self) -> str:
        left_out = [part for table in self.tables for part in table.left_out()]
        return account_of([table.account() for table in self.tables], left_out, self.unread)


def in_text(readings: Iterable[Sheet]) -> Layout:
    """The first way of splitting a text into cells that shows a list."""
    nearest, errors = [], []
    for sheet in readings:
        try:
            table = header_of(sheet)
        except InputError as error:  # Under the wrong delimiter, sound quotation marks can look broken.
            errors.append(error)
            continue
        if table and has(table, REQUIRED):
            return Layout([check_distinct(table)])
        nearest += [table] if table else []
    raise errors[0] if errors and not nearest else _no_list(nearest)


def in_workbook(sheets: Sequence[Sheet]) -> Layout:
    """Every visible list. A hidden one is read only if nothing that can be seen comes near to being one."""
    headers = [table for table in map(header_of, sheets) if table]
    lists = [table for table in headers if has(table, REQUIRED)]
    lists = [table for table in lists if _has_rows(table)] or lists[:1]
    faulty = [table for table in headers if len(table.columns.keys() & REQUIRED) == 2 and not table.sheet.hidden]
    tables = [table for table in lists if not table.sheet.hidden] or ([] if faulty else lists)
    if not tables:
        raise _no_list(faulty or headers)
    read, hidden = [table.sheet for table in tables], [table.sheet for table in lists if table not in tables]
    if read[0].hidden and len(read) > 1:
        raise InputError(f"Only the hidden {sheets_named(read)} hold lists. Unhide what should be read.")
    notes = [
        f'The sheet "{t.sheet.name}" looks like a list, but lacks {_lacking(t)}, and was left out.' for t in faulty
    ]
    notes += [f'The sheet "{sheet.name}" holds a list, but is hidden, and was left out.' for sheet in hidden]
    if len(read) > 1:
        notes.append(together(read))
    return Layout(list(map(check_distinct, tables)), [sheet for sheet in sheets if sheet not in read], notes)


def together(sheets: Sequence[Sheet]) -> str:
    return f"The {sheets_named(sheets)} each hold a list, and were read as one. Hide any that does not belong to it."


def header_of(sheet: Sheet) -> Listing | None:
    """The first header that a list needs, or else the row that comes nearest to one."""
    nearest = None
    for table in possible_listings(sheet, (*COLUMNS, LOSS)):
        if has(table, REQUIRED):
            return table
        if len(table.columns) > (len(nearest.columns) if nearest else 1) and table.columns.keys() & REQUIRED:
            nearest = table
    return nearest


def column_notes(table: Listing, cells: CellReader) -> Iterator[str]:
    """Extra columns are welcome, but not one that is a slip for ours."""
    absent = [column for column in COLUMNS if column not in table.columns]
    for cell in table.unused:
        for meant in (column for column in absent if _is_slip(cell.text, column)):
            cells.complain(cell, f'the heading {quoted(cell.text)} is not known. Did you mean "{meant}"?')
    where = f' on the sheet "{table.sheet.name}"' if table.sheet.name else ""
    if table.unused:
        yield f"Columns that were not used{where}: {listing([c.text or c.place for c in table.unused], 12)}."
    yield from (f'There is no column "{name}"{where}, so {WITHOUT[name]}.' for name in absent if name in WITHOUT)
    yield from unit_notes(table)


def stated_period(tables: Sequence[Listing], cells: CellReader, period: str = "") -> str:
    """The one period that the headings of losses and costs state. `period` is the model's, if it has one."""
    source = "the model is"
    for heading in (table.heading(name) for name in (LOSS, COST) for table in tables if name in table.columns):
        stated = period_in(heading.text)
        if stated and not period:
            period, source = stated, f"{quoted(heading.text)} is"
        elif stated and stated != (period_in(f"per {period}") or period):
            problem = f"{quoted(heading.text)} is per {stated}, but {source} per {period}."
            cells.complain(heading, f"{problem} Costs and losses must cover the same period.")
    return period


def unit_notes(table: Listing) -> Iterator[str]:
    """A unit that is written down, and that the costs or losses may not have been given."""
    for column in (COST, LOSS):
        if column in table.columns:
            yield from _unit_notes(table, column, PLURAL[column.lower()])


def _unit_notes(table: Listing, column: str, amounts: str) -> Iterator[str]:
    heading = table.heading(column)
    unit = unit_in(heading.text)
    if unit.unclear:
        doubt = f"{heading.place}: the unit in {quoted(heading.text)} is not clear."
        yield f"{doubt} {amounts.title()} were read as they stand."
    for title in (text_of(value) for line in table.above for value in line.values.values()):
        stated = unit_in(title)
        if stated.scale not in (None, unit.scale) and (
            IN_SCALE.search(title) or (stated.currency and not AMOUNT.search(title))
        ):
            yield (
                f"{quoted(title.strip())}, above the header, was not taken as the unit of the {amounts}. "
                f'If it is, put it in their heading: "{column} ({stated.label})".'
            )
            return


def _is_slip(heading: str, column: str) -> bool:
    """A letter or two off, as in "Costs". With a further word, as in "Input ID", it is a column of its own."""
    from rapidfuzz.distance import OSA

    ours = heading_keys(column)[0]
    if ours in re.findall(r"[a-z]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading).lower())[:1]:
        return False
    return any(key[:1] == ours[0] and OSA.distance(key, ours) <= 1 + (len(ours) > 6) for key in heading_keys(heading))


def _has_rows(table: Listing) -> bool:
    return any(line.number > table.header.number for line in table.sheet.lines())


def _lacking(table: Listing) -> str:
    return listing([f'"{column}"' for column in REQUIRED if column not in table.columns])


def _no_list(headers: Sequence[Listing]) -> InputError:
    if not headers:
        return InputError(f'No row has the headings "{WHO}", "{CUSTOMER}" and "{CHANCE}", which a supplier list needs.')
    table = max(headers, key=lambda table: len(table.columns))
    return InputError(f"{table.headings[min(table.columns.values())].place}: the header lacks {_lacking(table)}.")
