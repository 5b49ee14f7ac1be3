"""Checks on single names, texts and numbers, which the rules of a chain are made of."""

import re
import sys
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from numbers import Real
from typing import cast

from scm.text import quoted, suggestion

# Neither spreadsheets nor XML can store these.
UNWRITABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def is_number(value: object) -> bool:
    """JSON also allows true, NaN and integers too large to compute with."""
    return (
        isinstance(value, (float, Real))  # The first is much quicker to test for.
        and not isinstance(value, bool)
        and -sys.float_info.max <= cast(float, value) <= sys.float_info.max
    )


def chance_problems(place: str, what: str, value: float) -> Iterator[str]:
    if not (is_number(value) and 0 <= value <= 1):
        yield f"{place}: {what} is {quoted(value)}, not a number from 0 to 1."


def amount_problems(place: str, what: str, value: float) -> Iterator[str]:
    if not (is_number(value) and value >= 0):
        yield f"{place}: {what} is {quoted(value)}, not a number from 0 up."


def text_problems(place: str, texts: Iterable[str]) -> Iterator[str]:
    for text in texts:
        if UNWRITABLE.search(text):
            yield f"{place}: {text[:60]!a} contains a control character."


def name_problems(place: str, kind: str, names: Sequence[str]) -> Iterator[str]:
    yield from text_problems(place, names)
    for name, times in Counter(names).items():
        if not name.strip():
            yield f"{place}: a {kind} is blank."
        elif times > 1:
            yield f"{place}: the {kind} {quoted(name)} appears {times} times."


def unknown(place: str, verb: str, name: str, kind: str, known: Collection[str]) -> Iterator[str]:
    if name not in known:
        yield f"{place}: it {verb} {quoted(name)}, which is not {kind}.{suggestion(name, known)}"
