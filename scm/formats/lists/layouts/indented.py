"""An indented bill of materials: each row goes into the nearest row above it that is one level higher."""

import re
from collections.abc import Collection, Iterator

from scm.formats.cells.grid import folded
from scm.formats.cells.sheet import Listing, Row
from scm.formats.lists.choices import Context
from scm.formats.lists.cleaning.untidy_rows import is_remark
from scm.formats.lists.header.columns import COST, CUSTOMER, ID, LEVEL, WHO
from scm.formats.lists.layouts.shared import named, view
from scm.text import quoted

NAME = "an indented bill of materials"
# 2, ..2, L2 or Level 2; and an outline number such as 1.3.2.
NUMBER = re.compile(r"[.\s*_>…-]*(?:l|lvl|level)? ?(\d{1,4})(?:[.,]0+)?", re.IGNORECASE)
OUTLINE = re.compile(r"\d+(?:\.\d+)*\.?")


def fits(columns: Collection[str]) -> bool:
    return WHO in columns and LEVEL in columns


def rows(table: Listing, context: Context) -> Iterator[Row]:
    cells, linked = context.cells, view(table, {CUSTOMER: table.columns[LEVEL]})
    context.notes.append(f"The table was read as {NAME}: each row goes into the nearest above it with a lower level.")
    if COST in table.columns:
        context.notes.append(
            f"{quoted(table.heading(COST).text)} was read as the price of protecting a part, not of buying it."
        )
    found = named(table, context) if ID in table.columns else list(table)
    # A spreadsheet takes the level ".1" for the number 0.1.
    tenths = [row for row in found if row.text(LEVEL) == "0.1"]
    if tenths[1:] or any(row.text(LEVEL).startswith(".") for row in found):
        found = [row.with_value(LEVEL, "1") if row.text(LEVEL) == "0.1" else row for row in found]
    is_outline = any(OUTLINE.fullmatch(row.text(LEVEL)) and not NUMBER.fullmatch(row.text(LEVEL)) for row in found)
    numbered = {_outline(row.text(LEVEL)): row for row in found if is_outline}
    is_unique = len(numbered) == len(found) and is_outline
    above: list[tuple[int, Row]] = []
    seen, has_risen, doubtful = set[tuple[str, ...]](), False, list[Row]()
    level_counts: dict[int, int] = {}
    for row in found:
        level = _level(row.text(LEVEL), is_outline)
        if level is None:
            if is_remark(row.text(LEVEL) or row.text(WHO)) and not (row.value(LEVEL) and row.value(WHO)):
                cells.assume(row[LEVEL if row.text(LEVEL) else WHO], "was read as a total or a remark, and left out.")
            else:
                cells.complain(row[LEVEL], f"{quoted(row.text(LEVEL))} is not a level, such as 0, 1 or 2.")
            continue
        top = above[0][0] if above else level
        has_risen |= bool(above) and level < above[-1][0]
        while above and above[-1][0] >= level:
            above.pop()
        # An outline number says what a row goes into, wherever the row stands.
        prefix = _outline(row.text(LEVEL)).rpartition(".")[0]
        parent = numbered.get(prefix) if prefix and is_unique else None
        if not parent and prefix and is_unique:
            cells.complain(row[LEVEL], f"{row.text(LEVEL)} has no row {prefix} to go into.")
        elif not parent and level != (above[-1][0] + 1 if above else top):
            cells.complain(row[LEVEL], f"level {level} has no row of level {level - 1} above it to go into.")
        parent = parent or (above[-1][1] if above else None)
        link = Row(linked, row.number, (*row.values, parent.text(WHO) if parent else ""))
        above.append((level, row))
        level_counts[level] = level_counts.get(level, 0) + 1
        if level_counts.get(level - 1, 0) > 1:
            doubtful.append(link)
        # An assembly that is used twice is spelt out twice, perhaps at another level.
        key = tuple(
            link.text(name) if name == WHO else folded(link.text(name)) for name in linked.columns if name != LEVEL
        )
        if key not in seen:
            seen.add(key)
            yield link
    for link in () if has_risen or is_outline else doubtful:
        cells.doubt(
            link[CUSTOMER], "customer", "follows from the order of the rows, which may only be sorted by level."
        )


def _outline(text: str) -> str:
    """1.0 is the top of 1.1 and 1.2."""
    return re.sub(r"(?:\.0+)*\.?$", "", text)


def depth(text: str) -> int | None:
    """Of one level or outline number, seen alone."""
    return _level(text, not NUMBER.fullmatch(text))


def _level(text: str, is_outline: bool) -> int | None:
    if is_outline:
        return (_outline(text).count(".") + 1) * (_outline(text) != "0") if OUTLINE.fullmatch(text) else None
    return int(number[1]) if (number := NUMBER.fullmatch(text)) else None
