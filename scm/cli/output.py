"""Printing results, for people or for programs."""

import codecs
import io
import json
import sys
from argparse import Namespace
from collections.abc import Callable, Iterable, Iterator, Mapping

from scm.narrative.tables import ResultTable, entry_text
from scm.solvers import Frontier, Point

Readable = Callable[[], Iterable[str | ResultTable]]
PLAIN_SIGNS = {"−": "-", "–": "-", "→": "->", "✓": "OK:", "×": "x", "…": "...", "’": "'", "\u202f": " ", "\u00a0": " "}
PLAIN_SIGNS |= {"€": "EUR ", "£": "GBP ", "₹": "INR ", "₩": "KRW ", "₺": "TRY ", "₽": "RUB "}


def fit_any_alphabet() -> None:
    """Output on Windows may have a small alphabet. Our signs get plain twins, and a name keeps its letters as codes."""

    def plainly(error: UnicodeError) -> tuple[str, int]:
        assert isinstance(error, UnicodeEncodeError)
        sign = error.object[error.start]
        return PLAIN_SIGNS.get(sign, sign.encode("ascii", "backslashreplace").decode()), error.start + 1

    codecs.register_error("plainly", plainly)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="plainly")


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
