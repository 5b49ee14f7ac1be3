"""Cutting a sheet into its tables, where several stand under or beside each other."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from scm.formats.cells.grid import folded
from scm.formats.cells.placeholders import DITTO
from scm.formats.cells.sheet import Line, Sheet, Value, text_of
from scm.formats.lists.header.content import Sort, sort_of

WORDED = (Sort.WORDS, Sort.CODE, Sort.MIXED, Sort.EMPTY)


def blocks_of(sheet: Sheet, lines: Sequence[Line]) -> list[Sheet]:
    """Each is a sheet of the same name with some of these lines."""
    parts = [inner for side in _beside(lines) for part in _under(side) for inner in _beside(part)]
    return [replace(sheet, lines=part.__iter__) for part in parts]


def without_dittos(lines: Iterable[Line]) -> Iterator[Line]:
    """A cell such as "ditto" takes the value above it."""
    above: dict[int, Value] = {}
    for line in lines:
        dittos = {
            n: above[n] for n, value in line.values.items() if n in above and DITTO.fullmatch(text_of(value).strip())
        }
        above |= {**line.values, **dittos}
        yield line._replace(values={**line.values, **dittos}) if dittos else line


def is_worded(line: Line) -> bool:
    """Whether it could be a row of headings. One may mention a quantity, but none starts with a figure."""
    values = line.values.values()
    return len(values) > 1 and all(
        isinstance(value, str) and (sort_of(value) in WORDED or len(value.split()) > 2 or not value[:1].isdigit())
        for value in values
    )


def _beside(lines: Sequence[Line]) -> Iterator[list[Line]]:
    """An empty column parts two tables if their rows differ. Otherwise it only spaces one table out."""
    used = Counter(column for line in lines if len(line.values) > 1 for column in line.values)
    for gap in (column for column in range(min(used, default=0), max(used, default=0)) if column not in used):
        left = [
            line._replace(values=own) for line in lines if (own := {n: v for n, v in line.values.items() if n < gap})
        ]
        right = [
            line._replace(values=own) for line in lines if (own := {n: v for n, v in line.values.items() if n >= gap})
        ]
        rows = [{line.number for line in side if len(line.values) > 1} for side in (left, right)]
        if min(map(len, rows)) > 1 and len(rows[0] & rows[1]) < 0.9 * len(rows[0] | rows[1]):
            yield left
            yield from _beside(right)
            return
    yield list(lines)


def _under(lines: Sequence[Line]) -> Iterator[list[Line]]:
    """A table begins at a row of new words that follows a gap or a title."""
    met = Counter(folded(text_of(value)) for line in lines if not is_worded(line) for value in line.values.values())
    start, after_rows = 0, 0
    for place, line in enumerate(lines):
        if len(line.values) < 2:
            continue
        has_gap = place > after_rows or line.number > lines[place - 1].number + 1
        if after_rows > start and has_gap and _is_header(line, lines[place + 1 : place + 4], met):
            yield list(lines[start:after_rows])
            start = after_rows
        after_rows = place + 1
    yield list(lines[start:])


def _is_header(line: Line, under: Sequence[Line], met: Counter[str]) -> bool:
    is_new = 3 * sum(folded(text_of(value)) in met for value in line.values.values()) < len(line.values)
    kinds = (
        (sort_of(row.values[n]), sort_of(value)) for row in under for n, value in line.values.items() if n in row.values
    )
    return (
        is_worded(line)
        and is_new
        and any(below is not Sort.EMPTY and own is not Sort.EMPTY and below != own for below, own in kinds)
    )
