"""The settings that a file states in labelled cells or a note: its budget, its appraisal and the time observed."""

import calendar
import contextlib
import datetime
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from scm.errors import InputError
from scm.formats.cells import quantities
from scm.formats.cells.dates import DAY_FIRST, order_shown, parse_moment
from scm.formats.cells.grid import Cell
from scm.formats.cells.sheet import Line, Sheet
from scm.formats.cells.units import MONEY, Unit, unit_in
from scm.formats.lists.header.columns import FIGURE, IN_SCALE
from scm.formats.lists.header.content import MONTH, Sort, sort_of
from scm.formats.lists.header.headings import all_words

BUDGET, YEARS, DISCOUNT, OBSERVED, FIRST_DAY, LAST_DAY, YEARS_OBSERVED = (
    "budget",
    "years",
    "discount",
    "observed",
    "first",
    "last",
    "span",
)
OF_RECORDS = r"\b(?:log|incident|histor|record|observ|outage|disrupt|event|stoppage|interrupt|problem|cover|data)"
# A line with more cells than this is a row of a table, and a label has no more words than that.
MOST_CELLS, MOST_WORDS = 5, 10
MOMENT = re.compile(
    rf"\d{{4}}-\d\d-\d\d|\d\d?[./]\d\d?[./]\d{{4}}|(?:\d\d?\w{{0,2}}[ -])?{MONTH}[ -](?:\d\d?\w{{0,2}},? )?\d{{4}}"
    r"|(?P<month>\d\d?[./]\d{4})|(?P<year>(?<!\d)(?:19|20)\d\d)(?P<fiscal>[-/–]\d\d(?![\d/-]))?(?!\d)",
    re.IGNORECASE,
)
AMOUNT = re.compile(
    rf"(?:[A-Z]{{0,3}}[^\w\s(:=,]|Rs\.? ?|[A-Z]{{3}} ?)?{quantities.AMOUNT.pattern}(?: ?[^\W\d]+| ?[€£$]){{0,2}}"
)


class Stated(NamedTuple):
    """The value of a setting, and the cell that states it."""

    value: Any
    cell: Cell


def _amount(label: str, cell: Cell) -> tuple[float, Unit]:
    """With its own unit, or else its label's."""
    if (
        re.search(r"\b(?:per|a|each) year|annual|/ ?y", f"{label} {cell.text}", re.IGNORECASE)
        and "total" not in label.casefold()
    ):
        raise InputError("A budget for each year is not one for the whole life of a plan.")
    number = quantities.as_amount(quantities.ends_of(cell)[0][0], None)[0]
    value, own = quantities.amount_of(number)
    if not value:
        raise InputError("It is no budget.")
    return value, own if own.scale or not unit_in(label).label else unit_in(label)


def _years(label: str, cell: Cell) -> int:
    years = quantities.days(cell, quantities.time_unit(label) or "years") / 365
    if not 1 <= round(years) <= 100 or abs(years - round(years)) > 0.02 * years:
        raise InputError("It is no whole number of years.")
    return round(years)


def _rate(label: str, cell: Cell) -> float:
    rate = quantities.share(cell)
    rate = quantities.share(cell, 100) if rate >= 0.3 else rate
    if not 0 <= rate < 0.3:
        raise InputError("It is no discount rate.")
    return rate


def _moment(label: str, cell: Cell) -> datetime.date:
    text = (cell.shown and cell.shown.date) or cell.text
    if re.fullmatch(r"\d{4}", text):
        return datetime.date(int(text), *((12, 31) if re.search(LABELS[LAST_DAY][0], all_words(label)) else (1, 1)))
    return datetime.date.fromordinal(int(parse_moment(text, order_shown(text) or DAY_FIRST)))


def span_in(text: str) -> tuple[datetime.date, datetime.date]:
    """The time from the first date in some words to the second. A year such as 2019/20 is taken to start in April."""
    found = list(MOMENT.finditer(text))
    if len(found) == 1 and found[0]["fiscal"] and int(found[0]["fiscal"][1:]) > int(found[0]["year"][2:]) + 1:
        found = list(MOMENT.finditer(f"{found[0]['year']} to 20{found[0]['fiscal'][1:]}"))
    if len(found) < 2 or not (span := (_ends(found[0])[0], _ends(found[1])[1]))[0] < span[1]:
        raise InputError("It is no span of time.")
    return span


def _ends(found: re.Match[str]) -> tuple[datetime.date, datetime.date]:
    if found["year"]:
        year = int(found["year"])
        if found["fiscal"]:
            return datetime.date(year, 4, 1), datetime.date(year + 1, 3, 31)
        return datetime.date(year, 1, 1), datetime.date(year, 12, 31)
    text = f"1/{found[0].replace('.', '/')}" if found["month"] else found[0]
    day = datetime.date.fromordinal(int(parse_moment(text, order_shown(text) or DAY_FIRST)))
    is_month = found["month"] or len(re.findall(r"\d+", text)) == 1
    return day, day.replace(day=calendar.monthrange(day.year, day.month)[1]) if is_month else day


# For each setting: the words of its label, how its value is read, and where a sentence would have that value.
LABELS: dict[str, tuple[str, Callable[[str, Cell], Any], str]] = {
    FIRST_DAY: (rf"{OF_RECORDS}.*\b(?:start|from|begin|first)", _moment, ""),
    LAST_DAY: (rf"{OF_RECORDS}.*\b(?:end|to|until|last)\b", _moment, ""),
    OBSERVED: (OF_RECORDS, lambda label, cell: span_in(cell.text), ".+"),
    YEARS_OBSERVED: (
        rf"(?=.*\b(?:years|period|window))(?=.*{OF_RECORDS})",
        _years,
        r"(?:last|past|covers?|covering) (\w+ years)",
    ),
    DISCOUNT: (
        r"\b(?:discount|disc rate|actuali[sz]ation|interest rate|time preference|stpr|wacc)",
        _rate,
        r"([\d.,]+ ?(?:%|per ?cent))(?= (?:\w+ )?discount)|discount\D*?([\d.,]+ ?(?:%|per ?cent))",
    ),
    BUDGET: (
        r"\b(?:budget|envelope|funding|funds|to spend|ceiling|allocation|appropriation|outlay|money|pot)\b",
        _amount,
        "",
    ),
    YEARS: (
        r"\b(?:apprais|horizon|evaluation|analysis|planning|look(?:ing)? (?:over|ahead)|assess|time ?frame|period"
        r"|years$|over$|discount|budget)",
        _years,
        r"\b(\w+[ -](?:years?|yrs?))\b",
    ),
}


@dataclass
class Settings:
    """`unit` is the one in which a note says that amounts are."""

    stated: dict[str, Stated] = field(default_factory=dict)
    unit: Stated | None = None
    _places: set[tuple[str, int, int]] = field(default_factory=set)

    def read(self, sheets: Mapping[Sheet, Sequence[Line]]) -> None:
        """A labelled cell counts before a sentence."""
        for read in (self._read_labels, self._read_notes):
            for sheet, lines in sheets.items():
                read(sheet, lines)

    def _read_labels(self, sheet: Sheet, lines: Sequence[Line]) -> None:
        rows = [sheet.cells(line, 4 * MOST_CELLS) for line in lines]
        for line, cells, under in zip(lines, rows, [*rows[1:], {}], strict=False):
            for run in (run for run in _runs(cells) if len(run) <= MOST_CELLS):
                figures = sum(
                    sort_of(line.values[n]) not in (Sort.WORDS, Sort.CODE, Sort.MIXED, Sort.EMPTY)
                    for n in list(run)[1:]
                )
                if figures < 3 and any(self._take(*found) for found in _beside(run)):
                    self._places |= {(sheet.name, line.number, column) for column in run}
                elif any(re.search(LABELS[DISCOUNT][0], all_words(cell.text)) for cell in run.values()):
                    for column in run.keys() & under.keys():
                        self._take(run[column].text, "", under[column])

    def _read_notes(self, sheet: Sheet, lines: Sequence[Line]) -> None:
        for cells in (sheet.cells(line) for line in lines if len(line.values) <= 3):
            words = " ".join(cell.text for cell in cells.values())
            self._read_sentences(words, next(iter(cells.values()), Cell("")), sheet.name)

    def without(self, sheet: Sheet, lines: Sequence[Line]) -> Iterator[Line]:
        """The lines without the cells that only state a setting."""
        for line in lines:
            kept = {n: value for n, value in line.values.items() if (sheet.name, line.number, n) not in self._places}
            if kept:
                yield line._replace(values=kept)

    def _take(self, label: str, unit: str, cell: Cell) -> bool:
        for name, (words, read, _) in LABELS.items():
            if any(re.search(words, all_words(form)) for form in (label, re.sub(r"\(.*?\)", "", label))):
                with contextlib.suppress(InputError, ValueError):
                    self.stated.setdefault(name, Stated(read(f"{label} ({unit})", cell), cell))
                    return True
        return False

    def _read_sentences(self, words: str, cell: Cell, sheet: str) -> None:
        for sentence in re.split(r"(?<=[a-z\d%)])\. (?=[A-Z])|\n", words[:2000]):
            sentence = sentence if re.search(r"\d", sentence) else quantities.in_figures(sentence)
            about = all_words(sentence)
            for name, (label, read, where) in LABELS.items():
                is_about = re.search(label, about) or (name == OBSERVED and re.search(OF_RECORDS, all_words(sheet)))
                if is_about and not (name == YEARS and re.search(OF_RECORDS, about) and "discount" not in about):
                    for text in _values_in(sentence, name, where):
                        with contextlib.suppress(InputError, ValueError):
                            self.stated.setdefault(name, Stated(read("", Cell("", text)), cell))
            if (
                not self.unit
                and (unit := unit_stated(sentence))
                and re.search(r"\b(?:all|currency|money|units?|throughout)\b", about)
            ):
                self.unit = Stated(unit, cell)

    @property
    def observed(self) -> Stated | None:
        first, last = self.stated.get(FIRST_DAY), self.stated.get(LAST_DAY)
        return Stated((first.value, last.value), first.cell) if first and last else self.stated.get(OBSERVED)


def _runs(cells: dict[int, Cell]) -> list[dict[int, Cell]]:
    """The cells of a row, parted where two columns are empty, or one after a figure."""
    runs: list[dict[int, Cell]] = []
    for column, cell in cells.items():
        last = max(runs[-1]) if runs else -9
        if column - last > 2 - bool(runs and cells[last].shown):
            runs.append({})
        runs[-1][column] = cell
    return runs


def _beside(run: dict[int, Cell]) -> Iterator[tuple[str, str, Cell]]:
    """Each label with a value to its right, and any unit that stands before or after that value."""
    cells = list(run.values())
    for place, label in enumerate(cells[:-1]):
        first, *further = right = cells[place + 1 :]
        is_worded = not label.shown and sort_of(re.sub(r"\(.*\)", "", label.text)) is Sort.WORDS
        if not is_worded or len(label.text.split()) > MOST_WORDS:
            continue
        has_unit = further and len(further[0].text.split()) <= 3 and not further[0].shown
        yield label.text, further[0].text if has_unit else "", first
        if further:
            span = " to ".join((one.shown and one.shown.date) or one.text for one in right)
            yield label.text, "", first._replace(text=span, shown=None)
        if further and not re.search("[1-9]", first.text):
            yield label.text, first.text, further[0]


def _values_in(sentence: str, name: str, where: str) -> list[str]:
    if name == BUDGET:
        found = [one[0] for one in AMOUNT.finditer(sentence) if unit_in(quantities.AMOUNT.sub(" ", one[0])).currency]
        return [] if re.search(r"\b(?:per|a|each) year", sentence) else found[:1]
    matches = re.finditer(where, sentence, re.IGNORECASE) if where else ()
    return [next(filter(None, match.groups()), match[0]) for match in matches]


def unit_stated(text: str) -> str:
    """The unit in words such as "All figures in thousands". "A budget of 200 k€" states none."""
    text = re.sub(r"(?:19|20)\d\d[-/–]\d\d", "", text)
    unit, scales = unit_in(text), {one.group("before", "after", "alone") for one in MONEY.finditer(text)}
    is_one = len(scales - {(None, None, None)}) <= 1
    return unit.label if is_one and (IN_SCALE.search(text) or (unit.currency and not FIGURE.search(text))) else ""
