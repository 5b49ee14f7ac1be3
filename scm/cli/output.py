"""Printing results, for people or for programs."""

import json
import sys
from argparse import Namespace
from collections.abc import Callable, Iterable, Iterator, Mapping

from scm.narrative.tables import ResultTable, entry_text
from scm.solvers import Frontier, Point

Readable = Callable[[], Iterable[str | ResultTable]]


def show(arguments: Namespace, data: Mapping[str, object], readable: Readable) -> None:
    if arguments.json:
        print(json.dumps(data, default=_plain, allow_nan=False))
        return
    blocks = ("\n".join(_lines(part)) if isinstance(part, ResultTable) else part for part in readable())
    print("\n\n".join(filter(None, blocks)).replace("\u202f", " "))


def _plain(value: object) -> dict[str, object]:
    return dict(value.items()) if isinstance(value, Mapping) else vars(value)


def point_data(point: Point) -> dict[str, object]:
    interval = {"interval": point.interval} if point.interval else {}
    return {
        "cost": point.cost,
        "risk": point.risk,
        "days_short": point.days_short,
        "loss": point.loss,
        "plan": point.plan,
        **interval,
    }


def report_progress(found: Frontier) -> None:
    if sys.stderr.isatty():
        print(f"{found.seconds:.0f} s: {len(found.points):,} steps found, no proof yet", file=sys.stderr)


def _lines(results: ResultTable) -> Iterator[str]:
    table = [list(map(entry_text, row)) for row in (results.header, *results.rows)]
    longest = (max(map(len, column)) for column in zip(*table, strict=True))
    # A sentence is worth lining up, but a long plan would push every other row off the screen.
    widths = [length if length <= 110 else 60 for length in longest]
    for row in table if results.rows else ():
        cells = zip(row, widths, results.numeric, strict=True)
        yield "  ".join(text.rjust(width) if numeric else text.ljust(width) for text, width, numeric in cells).rstrip()
