"""What the cells of a column hold, from a sample of its rows. That tells its meaning better than its heading does."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import cached_property, lru_cache

from scm.formats.cells import quantities
from scm.formats.cells.dates import NUMBERS, SERIAL, YEAR
from scm.formats.cells.durations import EVERY, RATE, UNIT_DAYS
from scm.formats.cells.grid import folded, tidied
from scm.formats.cells.numbers import GROUPED, PLAIN
from scm.formats.cells.placeholders import is_placeholder
from scm.formats.cells.sheet import Stored, Value, text_of
from scm.formats.cells.units import unit_in
from scm.formats.lists.header.headings import all_words

BARE_RANGE = re.compile(r"\d{1,3}(?:\.\d+)? ?(?:-|–|to) ?\d{1,3}(?:\.\d+)?")


class Sort(Enum):
    """`MIXED` are quantities of several sorts, or words that mention them."""

    WORDS, CODE, NUMBER, PERCENT, TIME, MONEY, RATE, DATE, MIXED, EMPTY = (auto() for _ in range(10))


MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?"
DATE = re.compile(
    rf"(?:[a-z]+,? )?(?:(?:\d\d?\w{{0,2}}[ -])?{MONTH}[ -](?:\d\d?\w{{0,2}},? )?'?\d{{2,4}}|{NUMBERS.pattern})\b.*"
)
CODE = re.compile(r"[A-Za-z]{1,8}(?:[-_./][A-Za-z]{1,8})*[-_./]?\d+[A-Za-z]?|[A-Z\d]{2,6}(?:[-_][A-Z\d]+)+|[A-Z]{1,5}")
SEVERAL = re.compile(r"\s*(?:[;|\n,+/&]|\band\b)\s*")
UNIT = re.compile(
    rf"(?:{'|'.join(UNIT_DAYS)})s?\b.*|(?:%|pct|per ?cent|fraction|share).*|.*[ _](?:days|weeks|months|pct)"
)
# A quantity with more words than this is a remark that mentions it.
MOST_WORDS = 4


@lru_cache(maxsize=1 << 14)
def sort_of(value: Value) -> Sort:
    if isinstance(value, Stored):
        return _sort_of_stored(value)
    text = tidied(value)[:200]
    if not text or is_placeholder(text) or quantities.NOTHING.fullmatch(text):
        return Sort.EMPTY
    words = quantities.in_figures(quantities.ROUGHLY.sub("", text))
    if PLAIN.fullmatch(words) or GROUPED.fullmatch(words) or BARE_RANGE.fullmatch(words):
        return Sort.NUMBER
    if DATE.fullmatch(words) or re.fullmatch(r"\d{4}-\d\d(?:-\d\dt.*)?", words):
        return Sort.DATE
    if sort := _quantity_in(words):
        return sort if len(re.sub(r"\(.*\)", "", words).split()) <= MOST_WORDS + (sort is Sort.RATE) else Sort.MIXED
    return Sort.CODE if CODE.fullmatch(text) else Sort.WORDS


def _sort_of_stored(value: Stored) -> Sort:
    if not value.shown:
        return Sort.EMPTY
    if value.shown.date:
        return Sort.DATE
    if value.shown.percent or value.shown.unit.out_of:
        return Sort.PERCENT
    return Sort.MONEY if value.shown.unit.currency else Sort.NUMBER


def _quantity_in(words: str) -> Sort | None:
    unit = unit_in(quantities.AMOUNT.sub(" ", words))
    if re.search(r"\d", words) and (unit.currency or (unit.scale and re.fullmatch(r"[\d.,]+ ?[a-z]+", words))):
        return Sort.MONEY
    if words in EVERY or re.fullmatch(r"1[ -]in[ -]\d+", words) or _says_how_often(words):
        return Sort.RATE
    if quantities.shares_in(words) or re.fullmatch(
        r"(?:all|full|total|whole|everything|sole|the (?:lot|rest))\b.{0,9}", words
    ):
        return Sort.PERCENT
    return Sort.TIME if quantities.spans_in(words) else None


def _says_how_often(words: str) -> bool:
    found = RATE.match(words)
    return bool(found and (found["times"] or words.startswith("every")) and not re.match(r"(?:half )?an? ", words))


def sort_stated(caption: str) -> Sort:
    """What bare numbers under this caption are."""
    unit, words = unit_in(caption), all_words(caption)
    if unit.currency or (unit.scale and re.search(r"cost|loss|price|capex|opex|invest", words)):
        return Sort.MONEY
    if unit.out_of or re.search(r"\b(?:frac|fraction|ratio)\b", words):
        return Sort.PERCENT
    return Sort.TIME if quantities.time_unit(caption) or re.search(r"\bdo[hs]\b", words) else Sort.NUMBER


@dataclass(eq=False)
class Content:
    """A column: its `heading`, any `further` words that are said of it, and its first `values`, one for each row."""

    number: int
    heading: str
    further: str
    values: Sequence[Value]

    @property
    def caption(self) -> str:
        return f"{self.heading} {self.further}".strip()

    @cached_property
    def texts(self) -> list[str]:
        return [folded(tidied(text_of(value))) for value in self.values]

    @cached_property
    def entries(self) -> list[str]:
        """Without blanks and placeholders."""
        return [text for text in self.texts if text and not is_placeholder(text)]

    @cached_property
    def filled(self) -> float:
        """The share of rows with an entry other than 0."""
        return sum(bool(text.strip("0.")) for text in self.entries) / max(1, len(self.values))

    @property
    def is_distinct(self) -> bool:
        return len(set(self.entries)) == len(self.entries) > 0

    @property
    def names_several(self) -> bool:
        return any(re.search(r"[;|\n+]", text_of(value)) for value in self.values)

    @cached_property
    def numbers(self) -> list[float]:
        return [float(text.replace(",", ".")) for text in self.entries if PLAIN.fullmatch(text)]

    @cached_property
    def sort(self) -> Sort:
        counts = Counter(map(sort_of, self.values))
        del counts[Sort.EMPTY]
        whole, worded = counts.total(), counts[Sort.WORDS] + counts[Sort.CODE]
        if not whole:
            return Sort.EMPTY
        if worded > 0.6 * whole:
            return Sort.WORDS if counts[Sort.WORDS] >= counts[Sort.CODE] else Sort.CODE
        stated = [sort for sort, _ in counts.most_common() if sort not in (Sort.WORDS, Sort.CODE, Sort.NUMBER)]
        if not stated:
            return self._sort_of_numbers()
        return stated[0] if counts[stated[0]] >= 0.7 * (whole - worded - counts[Sort.NUMBER]) else Sort.MIXED

    def _sort_of_numbers(self) -> Sort:
        sort = next(
            (sort for sort in map(sort_stated, (self.heading, self.caption)) if sort is not Sort.NUMBER), Sort.NUMBER
        )
        if sort is Sort.MONEY or len(self.numbers) < 0.6 * len(self.entries):
            return sort
        are_days = all(SERIAL.fullmatch(text) and "35" < text < "49" for text in self.entries if text[0].isdigit())
        is_dated = are_days and re.search(r"date|dt\b|start|end|from|when|serial|_(?:on|at)\b", self.caption.casefold())
        return Sort.DATE if is_dated or all(map(YEAR.fullmatch, self.entries)) else sort

    @cached_property
    def holds_units(self) -> bool:
        """Whether its cells are the units of the figures beside it."""
        if self.sort not in (Sort.WORDS, Sort.CODE):
            return False
        is_headed_so = re.search("unit|uom", self.heading.casefold())
        units = sum(
            bool(UNIT.fullmatch(text) and (is_headed_so or not re.fullmatch("[a-z]", text))) for text in self.entries
        )
        return self.holds_currencies or units >= (0.3 if is_headed_so else 0.8) * len(self.entries)

    @cached_property
    def holds_currencies(self) -> bool:
        return bool(self.entries) and all(
            len(text) < 12 and unit_in(text).currency and not re.search("[1-9]", text) for text in self.entries
        )

    def among(self, known: Collection[str]) -> float:
        """The share of its entries that are known, or that name something known among other things."""
        found = sum(text in known or any(part in known for part in SEVERAL.split(text)) for text in self.entries)
        return found / max(1, len(self.entries))


@dataclass
class Known:
    """What a file's other columns say of this one's entries. All are folded.

    `recurring` stand in more than one column, and `entries` in a column of words. The rest is known only once
    the links have been found.
    """

    recurring: set[str] = field(default_factory=set)
    entries: set[str] = field(default_factory=set)
    names: set[str] = field(default_factory=set)
    inputs: set[str] = field(default_factory=set)
    with_losses: set[str] = field(default_factory=set)

    def as_names(self, column: Content) -> float:
        """From -1 to 1: how much its entries look like the names of participants."""
        if not self.names:
            return column.among(self.recurring) / 2
        return 2 * max(column.among(self.names), 0.5 * column.among(self.recurring - self.inputs)) - 1

    def as_inputs(self, column: Content) -> float:
        return column.among(self.inputs) - column.among(self.names - self.inputs)


def share_sums(shares: Content, *keys: Content) -> float:
    """From -1 to 1: how well its figures add up to the whole among rows that agree in the `keys`.

    A row that has the whole by itself says nothing, since it fits any keys that tell rows apart.
    """
    groups: dict[tuple[str, ...], list[float]] = {}
    above = [""] * len(keys)
    for row, text in enumerate(shares.texts):
        # People leave a name blank under the same one.
        above = [key.texts[row] or before for key, before in zip(keys, above, strict=True)]
        if found := [float(text)] if re.fullmatch(r"\d+\.?\d*", text) else quantities.shares_in(text):
            groups.setdefault(tuple(above), []).append(found[0])
    whole = 100 if any(figure > 1 for group in groups.values() for figure in group) else 1
    telling = [group for group in groups.values() if group != [whole] and any(group)]
    fitting = sum(len(group) for group in telling if abs(sum(group) / whole - 1) < 0.025)
    return 2 * fitting / sum(map(len, telling)) - 1 if telling else 0.0
