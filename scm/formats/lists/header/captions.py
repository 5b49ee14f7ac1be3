"""What is said of a column beyond its heading: in a second row of the header, in a column beside it, or in a title."""

import re
from collections.abc import Iterable, Mapping, Sequence

from scm.errors import InputError
from scm.formats.cells.grid import Cell, tidied
from scm.formats.cells.quantities import goods_unit, time_unit
from scm.formats.cells.sheet import Line, Listing, text_of
from scm.formats.cells.units import FRACTION, unit_in
from scm.formats.lists.cleaning.untidy_rows import TOTAL
from scm.formats.lists.header import columns as c
from scm.formats.lists.header.blocks import is_worded
from scm.formats.lists.header.content import Content, Sort, sort_of
from scm.messages import Message
from scm.text import quoted

AMOUNTS = (c.COST, c.YEARLY, c.DAILY_LOSS)
TIMES = (c.LENGTH, c.STOCK, c.OWN_STOCK, c.DAYS, c.DELAY, c.READY)
WITH_UNITS = (c.CHANCE, c.IMPACT, c.LOSS, c.SHARE, *AMOUNTS)
UNIT_WORD = re.compile(r"|[(\[].*[)\]]|units?:?|text|name|-", re.IGNORECASE)

SAYS_NOTHING = re.compile(r"details?|values?|data|info(?:rmation)?|general|figures|numbers|other", re.IGNORECASE)


def titles(listing: Listing) -> list[str]:
    """The lone cells above the header."""
    return [text_of(value) for line in listing.above[-4:] if len(line.values) == 1 for value in line.values.values()]


def groups_the_next(lines: Sequence[Line], index: int) -> bool:
    """Whether this is the upper row of a header of two. No row of figures has a cell in a column without a heading."""
    upper, lower = lines[index], lines[min(index + 1, len(lines) - 1)]
    if lower.number != upper.number + 1 or not is_worded(lower) or not lower.values.keys() - upper.values.keys():
        return False
    figures = (value for line in lines[index + 2 : index + 5] for n, value in line.values.items() if n in lower.values)
    return any(sort_of(value) not in (Sort.WORDS, Sort.EMPTY) for value in figures) and all(
        sort_of(value) is not Sort.NUMBER for value in lower.values.values()
    )


def join_header_rows(listing: Listing, lines: Sequence[Line]) -> None:
    """A row of units may stand under the headings, and a row that groups them above. It then fills their gaps."""
    header, index = listing.header, len(listing.above)
    for under in (line for line in lines[index + 1 : index + 2] if is_worded(line)):
        own = {n: text_of(value) for n, value in under.values.items() if value != header.values.get(n)}
        if own.keys() <= header.values.keys() and 4 * sum(map(_is_unit_word, own.values())) >= 3 * len(own) > 0:
            listing.units, listing.skipped = {n: f"({text.strip('()[] ')})" for n, text in own.items()}, 1
    above = lines[index - 1] if index else None
    if not above or above.number + 1 != header.number or not all(isinstance(v, str) for v in above.values.values()):
        return
    if len(above.values) == 1 and min(above.values) <= min(header.values):
        return
    group, groups = "", dict(listing.units)
    for column in range(min(above.values), max(header.values) + 1):
        group = tidied(text_of(above.values.get(column, group)))
        if column not in header.values or header.values[column] == above.values.get(column):
            group = ""
        elif group and not SAYS_NOTHING.fullmatch(group):
            groups[column] = f"{groups.get(column, '')} {group}".strip()
    listing.header, listing.units = header._replace(values={**above.values, **header.values}), groups


def _is_unit_word(text: str) -> bool:
    is_unit = (
        _is_unit(text)
        or time_unit(text)
        or goods_unit(text)
        or re.search(r"\b(?:per|no|number|date|code)\b|/", text, re.IGNORECASE)
    )
    return bool(UNIT_WORD.fullmatch(text) or (is_unit and len(text.split()) <= 4 and not re.search("[1-9]", text[:1])))


def contents_of(listing: Listing, headings: Mapping[int, str], lines: Sequence[Line]) -> dict[int, Content]:
    """Each column's first cells, without titles and totals. A column of units is joined to the figures on its left."""
    rows = [line for line in lines[len(listing.above) + 1 + listing.skipped :] if _is_a_row(line)]

    def sampled(rows: Sequence[Line]) -> dict[int, Content]:
        cells = {n: [row.values.get(n, "") for row in rows] for n in headings}
        return {n: Content(n, heading, listing.units.get(n, ""), cells[n]) for n, heading in headings.items()}

    found = sampled(rows)
    figures = {n for n, column in found.items() if column.numbers and column.sort is not Sort.WORDS}
    listing.beside = {n - 1: n for n, column in found.items() if n - 1 in figures and column.holds_units}
    return sampled([listing.with_units(row) for row in rows]) if listing.beside else found


def _is_a_row(line: Line) -> bool:
    return len(line.values) > 1 and not TOTAL.fullmatch(text_of(line.values[min(line.values)]).strip())


def settle_units_beside(listing: Listing, unread: Iterable[Content]) -> None:
    """A column of currencies serves all amounts. One that is headed as a unit serves a time, whatever it holds."""
    roles = {column: c.unnumbered(name) for name, column in listing.columns.items()}
    beside = {column: other for column, other in listing.beside.items() if column in roles}
    for column in unread:
        if column.holds_currencies:
            beside |= {n: column.number for n, name in roles.items() if name in AMOUNTS and n not in beside}
        elif roles.get(column.number - 1) in TIMES and re.fullmatch("units?|uom", column.heading.casefold()):
            beside[column.number - 1] = column.number
    listing.beside = {column: other for column, other in beside.items() if roles[column] != c.AMOUNT}


def read_row_of_units(listing: Listing, lines: Sequence[Line]) -> None:
    """A row under the header that holds units, and no name or figure, belongs to the header."""
    for line in lines[len(listing.above) + 1 :][: not listing.skipped]:
        texts = {name: tidied(text_of(line.values.get(column, ""))) for name, column in listing.columns.items()}
        figures = {name: text for name, text in texts.items() if text and c.unnumbered(name) in WITH_UNITS}
        stated = {name: text for name, text in figures.items() if _is_unit(text)}
        nameless = all(UNIT_WORD.fullmatch(texts.get(name, "")) for name in (c.WHO, c.CUSTOMER, c.OPTION))
        if stated and nameless and all(UNIT_WORD.fullmatch(figures[name]) for name in figures.keys() - stated.keys()):
            for name, text in stated.items():
                _check_same_currency(listing.heading(name), text)
            listing.units = {**listing.units, **{listing.columns[name]: f"({text})" for name, text in stated.items()}}
            listing.skipped = 1


def _check_same_currency(heading: Cell, under: str) -> None:
    if (above := unit_in(heading.text).codes) and (below := unit_in(under).codes) and not above & below:
        problem = f"the heading {quoted(heading.text)} and the {quoted(under)} under it name two currencies."
        raise InputError(Message(f"{problem} Take one of them out.", heading.place))


def _is_unit(text: str) -> bool:
    unit = unit_in(text)
    is_figure = re.search(r"\d", re.sub(r"0 ?(?:-|–|to) ?1(?:00)?\b|(?<![\d,.])000", "", text))
    return bool(unit.label or unit.out_of or FRACTION.search(text)) and not is_figure
