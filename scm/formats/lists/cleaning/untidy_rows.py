"""Rows as people type them: totals, footnotes, several names in a cell, ids, and two spellings of one name."""

import re
from collections.abc import Collection, Iterator, Sequence

from scm.countries import country_of
from scm.formats.cells.grid import Cell, folded
from scm.formats.cells.placeholders import is_placeholder
from scm.formats.cells.sheet import Row, text_of
from scm.formats.lists.choices import Context
from scm.formats.lists.cleaning.spellings import LEGAL_FORM
from scm.formats.lists.header.columns import CUSTOMER, INPUT, NOTE, PLACE, WHO

TOTAL = re.compile(
    r"(?:(?:grand|sub|overall|tier \d+)[ -]?)?(?:totals?|sum|summe|gesamt|average|mean)"
    r"(?: (?:costs?|budget|spend|suppliers|(?:of|for) .*|tier \d+))?(?: ?\(.*\))?:?",
    re.IGNORECASE,
)
FOOTNOTE = re.compile(
    r"[*†‡¹²³]|# |[(\[]?\d[)\].] |(?:notes?|sources?|nb|n\.b\.|key|legend|tier \d+)(?!\w)|\S+(?: \S+){3}|.*: ",
    re.IGNORECASE,
)
# Separators: the first kind always splits two names, the second usually, and the third only between known names.
SEPARATORS = re.compile(r"(\s*[;\n|]\s*|\s*,\s*(?:and |& )?|\s*[/&+]\s*|\s+and\s+)")
MOST_PIECES_IN_A_NAME = 6


def is_remark(text: str) -> bool:
    return bool(TOTAL.fullmatch(text) or FOOTNOTE.match(text))


def tidy(rows: Sequence[Row], context: Context, known: Collection[str]) -> Iterator[Row]:
    """Rows with one customer each, and with each name in the spelling that is kept. `known` have rows of their own."""
    renames = bool(context.aliases or context.choices.kept)
    for row in rows:
        customer = row.text(CUSTOMER)
        parts = [row]
        if customer and folded(customer) not in known and not is_placeholder(customer):
            parts = [row.with_value(CUSTOMER, name) for name in names_in(row[CUSTOMER], known, context)]
        yield from (_renamed(part, context) for part in parts) if renames else parts


def _renamed(row: Row, context: Context) -> Row:
    for column in (WHO, CUSTOMER, INPUT):
        if written := row.text(column):
            name = written if column == INPUT else context.aliases.get(folded(written), written)
            if (kept := context.choices.spelling(name)) != written:
                row = row.with_value(column, kept)
    return row


def names_in(cell: Cell, known: Collection[str], context: Context) -> list[str]:
    """The names in a cell. A name may contain a comma or "and", so the longest known name is taken first."""
    pieces = SEPARATORS.split(cell.text)
    if len(pieces) == 1 or cell.shown or folded(cell.text) in known or country_of(cell.text):
        return [cell.text]
    if all(map(country_of, pieces[::2])):
        known = {*map(folded, pieces[::2])}
    names, start = list[str](), 0
    while start < len(pieces):
        ends = range(min(len(pieces), start + 2 * MOST_PIECES_IN_A_NAME - 1), start, -2)
        end = next(
            (end for end in ends if folded("".join(pieces[start:end])) in known and _parts(pieces, end, known)), 0
        )
        end = end or next(end for end in range(start + 1, len(pieces) + 1, 2) if _parts(pieces, end, ()))
        names.append("".join(pieces[start:end]))
        start = end + 1
    names = [name for name in names if name]
    strangers = sum(folded(name) not in known for name in names)
    is_sure = not strangers or re.search(r"[;\n|]", cell.text)
    if not names or (not is_sure and len(names) > 1 and 2 * strangers > len(names)):
        context.cells.doubt(cell, "entry", "was read as one name. If it is several, put semicolons between them.")
        return [cell.text]
    if len(names) > 1 and is_sure:
        context.cells.assume(cell, "was read as several names, each with a link of its own.")
    elif len(names) > 1:
        context.cells.doubt(cell, "entry", "was read as several names. If it is one, give it a row of its own.")
    return names


def _parts(pieces: Sequence[str], at: int, known: Collection[str]) -> bool:
    """Whether a name ends at this separator."""
    if at == len(pieces) or re.search(r"[;\n|]", pieces[at]):
        return True
    if "," in pieces[at]:
        return not LEGAL_FORM.fullmatch(pieces[at + 1].replace(".", "").casefold())
    return any(folded("".join(pieces[at + 1 : at + 2 * n])) in known for n in range(1, MOST_PIECES_IN_A_NAME + 1))


def without_remarks(rows: Sequence[Row], context: Context, exported: bool) -> Iterator[Row]:
    """Leave out totals and remarks. A row that names a customer, or is about one, is never a remark."""
    linked = {folded(row.text(name)) for row in rows if row.value(CUSTOMER) for name in (WHO, CUSTOMER)} - {""}
    for row in rows:
        who, customer = row.text(WHO), row.text(CUSTOMER)
        if folded(who) in linked and not is_placeholder(who):
            yield row
            continue
        filled = [name for name in row.table.columns if row.value(name) and name not in (NOTE, PLACE)]
        if not filled:
            continue
        first = row[WHO if who else min(filled, key=row.table.columns.__getitem__)]
        if all(is_placeholder(text_of(row.value(name))) for name in filled):
            context.cells.assume(first, "and the placeholders beside it were read as a blank row.")
        elif TOTAL.fullmatch(first.text) and not exported and customer in ("", first.text):
            context.cells.assume(first._replace(owner=""), "was read as a total, and its row was left out.")
        elif len(filled) == 1 and FOOTNOTE.match(first.text):
            context.cells.assume(first._replace(owner=""), "was read as a remark, and its row was left out.")
        elif filled == [WHO] and who:  # With a default, it would become a target and dilute the risk.
            context.cells.assume(first, "has no link and no figure, and was left out.")
        else:
            yield row
