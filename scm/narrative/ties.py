"""Naming those who lead a ranking together."""

from collections.abc import Sequence

from scm.text import listing, shortened


def names_text(names: Sequence[str], word: str = "or") -> str:
    """Short enough for a chart's title."""
    return listing([shortened(name, {1: 50, 2: 30}.get(len(names), 20)) for name in names], 3, word)


def tie_mark(names: Sequence[object]) -> str:
    return " (a tie)" if len(names) > 1 else ""
