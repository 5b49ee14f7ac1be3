"""Tables that are laid out for the eye, or split up by a database, as tables with one thing in each row."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from scm.formats.cells import quantities
from scm.formats.cells.grid import folded
from scm.formats.cells.sheet import Line, Sheet, Value, text_of
from scm.formats.lists.header import columns as c
from scm.formats.lists.header.assignment import cues_in
from scm.formats.lists.header.content import Content, Known, Sort, sort_of
from scm.formats.lists.header.headings import all_words
from scm.formats.lists.header.roles import SHARE
from scm.formats.lists.header.table_finder import Table

ORDINAL = re.compile(
    r"\b(?:main|primary|first|second(?:ary)?|third|fourth|other|alt\w*|back ?up|\d(?:st|nd|rd|th)?|[a-d]|i+|iv|no)\b|\d"
)
MARK = re.compile(r"[x✓✔●•y]|yes")
SHARE_IN_WORDS = re.compile(
    rf"{quantities.PERCENTAGE.pattern}|(?:\ban? )?(?:{quantities.PART.pattern})|\b(?:all|sole(?: source)?)\b"
    r"|(?:the )?\brest\b",
    re.IGNORECASE,
)
NAMED_ABOVE = "Named in the headings"


class Entry(NamedTuple):
    """A value, and where it stands in the file."""

    value: Value
    row: int
    column: int


Cells = dict[int, Entry]


def rearranged(table: Table, others: Sequence[Table], known: Known) -> Sheet | None:
    """None if the table can be read as it stands."""
    if table.is_ours or not table.contents:
        return None
    named = [column for column in table.contents.values() if folded(column.heading) in known.entries]
    has_names = any(
        one.sort in (Sort.WORDS, Sort.CODE) and one.among(known.recurring) > 0.5 and one not in named
        for one in table.contents.values()
    )
    if len(named) > 1 and all(MARK.fullmatch(text) for column in named for text in column.entries):
        return _sheet(table, _with_marked(table, named))
    if len(named) > 1:
        return _sheet(table, _from_matrix(table, named) if has_names else _turned(table))
    if _runs_across(table):
        return _sheet(table, _turned(table))
    if groups := _repeated_groups(table):
        return _sheet(table, _from_groups(table, groups))
    if column := next((one for one in table.contents.values() if _has_shares_beside_names(one, known)), None):
        return _sheet(table, _from_cells(table, column)) if c.OPTION not in table.listing.columns else None
    return _with_members(table, others)


def _rows(table: Table) -> Iterator[Cells]:
    for line in table.sheet.lines():
        if line.number > table.listing.header.number + table.listing.skipped:
            yield {n: Entry(value, line.number, n) for n, value in line.values.items()}


def _header(table: Table, without: Collection[int], added: Mapping[str, int]) -> Cells:
    number = table.listing.header.number
    kept = {n: Entry(column.caption, number, n) for n, column in table.contents.items() if n not in without}
    return kept | {n: Entry(heading, number, n) for heading, n in added.items()}


def _sheet(table: Table, rows: Iterable[Cells]) -> Sheet:
    """Its titles stay above it."""
    lines = [line for line in table.listing.above if len(line.values) == 1]
    moved: dict[tuple[int, int], tuple[int, int]] = {}
    for number, cells in enumerate(rows, table.listing.header.number + 1):
        lines.append(Line(number, {n: entry.value for n, entry in cells.items()}))
        moved |= {(number, n): (entry.row, entry.column) for n, entry in cells.items()}
    return replace(table.sheet, lines=lines.__iter__, moved=moved)


def _runs_across(table: Table) -> bool:
    """Whether like cells stand beside each other, and not under each other."""
    columns = [[sort_of(value) for value in column.values] for column in list(table.contents.values())[1:]]

    def likeness(lines: Iterable[Sequence[Sort]]) -> float:
        counts = [
            Counter(Sort.WORDS if sort is Sort.CODE else sort for sort in line if sort is not Sort.EMPTY)
            for line in lines
        ]
        return sum(max(one.values(), default=0) for one in counts) / max(1, sum(one.total() for one in counts))

    is_small = len(columns) > 1 and not table.is_sampled
    return is_small and likeness(zip(*columns, strict=True)) > max(0.85, likeness(columns) + 0.15)


def _turned(table: Table) -> Iterator[Cells]:
    """The headings are names, and each row holds one figure for all of them."""
    rows = [
        {n: Entry(value, table.listing.header.number, n) for n, value in table.listing.header.values.items()},
        *_rows(table),
    ]
    first = min(min(cells) for cells in rows)
    rows[0].setdefault(first, Entry("Name", table.listing.header.number, first))
    for column in sorted(rows[0]):
        yield {place: cells[column] for place, cells in enumerate(rows, 1) if column in cells}


def _from_matrix(table: Table, named: Sequence[Content]) -> Iterator[Cells]:
    """Each share stands under the name at one end of its link. The way that they add up tells which end."""
    names, shares, numbers = named[0].number, named[1].number, [column.number for column in named]
    yield _header(table, numbers, {NAMED_ABOVE: names, c.SHARE: shares})
    for cells in _rows(table):
        rest = {n: entry for n, entry in cells.items() if n not in numbers}
        for column in (one for one in named if one.number in cells and text_of(cells[one.number].value).strip("0.-– ")):
            yield rest | {
                names: Entry(column.heading, table.listing.header.number, column.number),
                shares: cells[column.number],
            }


def _with_marked(table: Table, named: Sequence[Content]) -> Iterator[Cells]:
    """A mark under a name says that the row is for that participant."""
    first, numbers = named[0].number, [column.number for column in named]
    yield _header(table, numbers, {c.APPLIES_TO: first})
    for cells in _rows(table):
        marked = "; ".join(
            one.heading
            for one in named
            if MARK.fullmatch(folded(text_of(cells[one.number].value)) if one.number in cells else "")
        )
        row = next(iter(cells.values())).row
        yield {n: entry for n, entry in cells.items() if n not in numbers} | (
            {first: Entry(marked, row, first)} if marked else {}
        )


def _repeated_groups(table: Table) -> list[list[int]]:
    """Runs of columns such as a supplier and its share, which come again for a second supplier and a third."""
    words = {n: ORDINAL.sub("", all_words(column.caption)).split() for n, column in table.contents.items()}
    named = {n for n, column in table.contents.items() if column.sort in (Sort.WORDS, Sort.CODE, Sort.EMPTY)}
    shares = [
        n
        for n, column in table.contents.items()
        if column.sort in (Sort.PERCENT, Sort.NUMBER, Sort.EMPTY) and n - 1 in named
    ]
    for first in shares:
        starts = [n - 1 for n in shares if words[n] == words[first] and n - 1 not in shares]
        if len(starts) > 1 and (
            table.contents[first].sort is Sort.PERCENT or cues_in(SHARE.cues, table.contents[first].caption)
        ):
            width = 2
            while starts[0] + width < starts[1] and words.get(starts[0] + width) == words.get(starts[1] + width):
                width += 1
            return [list(range(start, start + width)) for start in starts]
    return []


def _from_groups(table: Table, groups: Sequence[Sequence[int]]) -> Iterator[Cells]:
    later = [n for group in groups[1:] for n in group]
    yield _header(table, later, {})
    for cells in _rows(table):
        rest = {n: entry for n, entry in cells.items() if n not in (*groups[0], *later)}
        filled = [group for group in groups if group[0] in cells and text_of(cells[group[0]].value).strip("-– ")]
        for group in filled or groups[:1]:
            yield rest | {first: cells[n] for first, n in zip(groups[0], group, strict=True) if n in cells}


def _names_with_shares(text: str) -> list[tuple[str, str]]:
    """From words such as "Kiln (60%); Yard (40%)" or "half from Kiln, half from Yard"."""
    pieces: list[str] = []
    for piece in re.split(r"(\s*[;\n+/]\s*|,\s+|\s+(?:and|&)\s+)", text):
        # A name can have a comma or an "and" in it, so a piece ends only once it has its share.
        if pieces and not (_share_in(pieces[-1]) and _share_in(piece)):
            pieces[-1] += piece
        else:
            pieces.append(piece)
    return [(_name_in(piece), _share_in(piece)) for piece in pieces]


def _share_in(text: str) -> str:
    found = SHARE_IN_WORDS.search(quantities.in_figures(text))
    return found[0] if found else ""


def _name_in(piece: str) -> str:
    name = re.sub(r"^.*\bfrom\b", "", piece) if " from " in piece else SHARE_IN_WORDS.sub("", piece)
    return re.sub(r"\(\s*\)|^\W+|(?:[\s;,+/&:=–-]|\band\b)+$", "", re.sub(r"\(\s*\)", "", name)).strip()


def _has_shares_beside_names(column: Content, known: Known) -> bool:
    if column.sort not in (Sort.MIXED, Sort.PERCENT, Sort.WORDS):
        return False
    split = [_names_with_shares(text) for text in column.entries[:40]]
    names = [folded(name) for pairs in split for name, _ in pairs]
    return any(len(pairs) > 1 for pairs in split) and 2 * sum(name in known.entries for name in names) > len(names)


def _from_cells(table: Table, column: Content) -> Iterator[Cells]:
    names, shares = column.number, max(table.contents) + 1
    yield _header(table, (), {c.SHARE: shares})
    for cells in _rows(table):
        if names not in cells:
            yield cells
        for name, share in _names_with_shares(text_of(cells[names].value)) if names in cells else ():
            yield cells | {names: cells[names]._replace(value=name), shares: cells[names]._replace(value=share)}


def members_of(table: Table, other: Table) -> tuple[Content, Mapping[str, list[str]]] | None:
    """If the `other` table only pairs this one's codes with participants: this one's column of codes, and the pairs."""
    if len(other.contents) != 2 or len(table.contents) < 4 or table.has_links:
        return None
    codes, names = other.contents.values()
    key = next(iter(table.contents.values()))
    if (
        not key.is_distinct
        or not codes.entries
        or not set(codes.entries) <= set(key.entries)
        or key.heading != codes.heading
        or names.sort not in (Sort.WORDS, Sort.CODE)
    ):
        return None
    found: dict[str, list[str]] = {}
    for cells in _rows(other):
        if codes.number in cells and names.number in cells:
            found.setdefault(folded(text_of(cells[codes.number].value)), []).append(text_of(cells[names.number].value))
    return key, found


def _with_members(table: Table, others: Sequence[Table]) -> Sheet | None:
    if not (joined := next(filter(None, (members_of(table, other) for other in others)), None)):
        return None
    (key, members), added = joined, max(table.contents) + 1
    rows = [_header(table, (), {c.APPLIES_TO: added})]
    for cells in (cells for cells in _rows(table) if key.number in cells):
        names = "; ".join(members.get(folded(text_of(cells[key.number].value)), ()))
        rows.append(cells | {added: cells[key.number]._replace(value=names)})
    return _sheet(table, rows)
