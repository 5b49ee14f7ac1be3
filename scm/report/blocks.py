"""What a summary is made of, and the room that each part takes on an A4 page of the note. Lengths are in points."""

import itertools
import math
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from scm.narrative.answer import Card
from scm.narrative.tables import ResultTable

PAGE_WIDTH, PAGE_HEIGHT, MARGIN = 595.3, 841.9, 48
WIDTH, HEIGHT = PAGE_WIDTH - 2 * MARGIN, PAGE_HEIGHT - 2 * MARGIN
SIZES = {"title": 18, "heading": 12, "lead": 12, "plain": 10, "point": 10, "caveat": 10, "alarm": 10, "muted": 8.5}
TABLE_SIZE, FIGURE_SIZE, CURVE_HEIGHT = 8.5, 13, 175
# Around a paragraph, and on each side of a cell's text.
ABOVE_HEADING, GAP, INDENT, CELL_SIDE, CELL_TOP = 9, 4, 18, 5.4, 1.5
LINE_SPACING = 1.16


@dataclass(frozen=True)
class Text:
    text: str
    kind: Literal["title", "heading", "lead", "plain", "point", "caveat", "alarm", "muted"] = "plain"

    @property
    def texts(self) -> list[str]:
        return [self.text]

    @property
    def height(self) -> float:
        around = GAP + ABOVE_HEADING if self.kind == "heading" else 2 * GAP
        is_bold = self.kind not in ("plain", "point", "muted")
        return _height(self.text, SIZES[self.kind], (WIDTH - INDENT) * (0.93 if is_bold else 1)) + around


@dataclass(frozen=True)
class Cards:
    cards: Sequence[Card]
    kind = "cards"

    @property
    def texts(self) -> list[str]:
        return [text for card in self.cards for text in card]

    @property
    def height(self) -> float:
        width = WIDTH / len(self.cards) - 2 * CELL_SIDE
        sizes = TABLE_SIZE, FIGURE_SIZE, TABLE_SIZE
        return max(sum(map(_height, card, sizes, [width] * 3)) for card in self.cards) + 6 * CELL_TOP + 2 * GAP


@dataclass(frozen=True)
class Table:
    table: ResultTable
    kind = "table"

    @cached_property
    def rows(self) -> list[Sequence[str]]:
        """The header comes first."""
        return [self.table.header, *self.table.texts()]

    @property
    def texts(self) -> list[str]:
        return [text for row in self.rows for text in row]

    @cached_property
    def widths(self) -> list[float]:
        """Each column has room for its longest word or figure. The rest goes to those with the longest entries."""
        least, wanted = [], []
        for (heading, *entries), is_figure in zip(zip(*self.rows, strict=True), self.table.numeric, strict=True):
            unbroken = [*heading.split(), *(entries if is_figure else " ".join(entries).split())]
            longest = max(_width(text, TABLE_SIZE) for text in unbroken)
            least.append(min(1.1 * longest + 2 * CELL_SIDE, WIDTH / len(self.table.header)))
            wanted.append(max(_width(text, TABLE_SIZE) for text in (heading[: len(heading) // 2], *entries)) ** 0.8)
        spare = WIDTH - sum(least)
        return [own + spare * want / sum(wanted) for own, want in zip(least, wanted, strict=True)]

    @property
    def height(self) -> float:
        inner = [width - 2 * CELL_SIDE for width in self.widths]
        sizes = [TABLE_SIZE] * len(inner)
        return sum(max(map(_height, row, sizes, inner)) + 2 * CELL_TOP + 1 for row in self.rows) + GAP


@dataclass(frozen=True)
class Curve:
    """The place of the chart of risk against budget, which each medium draws in its own way."""

    kind = "curve"
    texts = ()
    height = CURVE_HEIGHT + 2 * GAP


Block = Text | Cards | Table | Curve


def word_count(blocks: Sequence[Block]) -> int:
    return sum(len(text.split()) for block in blocks for text in block.texts)


def introduces(block: Block, following: Block | None) -> bool:
    """Then the two stay on one page."""
    return block.kind == "heading" or (block.kind == "plain" and isinstance(following, Table | Curve))


def page_count(blocks: Sequence[Block]) -> int:
    """It errs on the high side, and splits no block."""
    pages, used, waiting = 1, 0.0, 0.0
    for block, following in itertools.zip_longest(blocks, blocks[1:]):
        waiting += block.height
        if introduces(block, following):
            continue
        if used + waiting > HEIGHT:
            pages, used = pages + math.ceil(waiting / HEIGHT), 0
        used, waiting = used + waiting, 0
    return pages


def _width(text: str, size: float) -> float:
    """A little more than the text takes in Arial."""
    return size * sum(map(_letter_width, text))


def _letter_width(letter: str) -> float:
    if letter in "MW@%" or unicodedata.east_asian_width(letter) in "WF":
        return 1
    if letter in " .,:;'()fijlrt\u202f":
        return 0.3
    return 0.75 if letter.isupper() or letter in "mw&" else 0.57


def _height(text: str, size: float, width: float) -> float:
    lines, used = 1, 0.0
    for word in text.split(" "):
        length = _width(word, size)
        if used and used + length > width:
            lines, used = lines + 1, 0
        more, used = divmod(used + length, width)
        lines, used = lines + int(more), used + _width(" ", size)
    return lines * size * LINE_SPACING
