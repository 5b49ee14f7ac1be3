"""A cell, whether it came from CSV, Excel or the editor, and reading a figure from it."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from scm.errors import InputError
from scm.formats.cells.number_format import NumberFormat
from scm.formats.cells.numbers import decimal_mark_shown, parse_share
from scm.formats.cells.placeholders import is_placeholder
from scm.formats.cells.units import NO_UNIT, Unit
from scm.messages import Message, Remedy
from scm.text import counted, listing, quoted

INVISIBLE = dict.fromkeys(map(ord, "\u200b\ufeff\u2060\u00ad"))
# Nobody reads further, and a file that is wrong throughout is refused without waiting for its end.
MOST_PROBLEMS = 500
MOST_NAMED = 30


class Cell(NamedTuple):
    """A number from a spreadsheet has a format, `shown`, and its text uses a decimal point. `fault` bars any use.

    `owner` is the participant, hazard or measure that its row is about.
    """

    place: str
    text: str = ""
    shown: NumberFormat | None = None
    fault: str = ""
    heading_unit: Unit = NO_UNIT
    owner: str = ""

    @property
    def shown_text(self) -> str:
        return quoted(self.text) if self.text else "the blank"


def tidied(text: str) -> str:
    return text.strip() if text.isascii() else unicodedata.normalize("NFC", text).translate(INVISIBLE).strip()


@lru_cache(maxsize=1 << 16)
def folded(text: str) -> str:
    """The text in a form for comparing names, which ignores letter case and spacing."""
    return " ".join(text.split()).casefold()


def concerning(names: Iterable[str]) -> str:
    """The sentence that ends a note by saying whom it is about."""
    distinct = list({folded(name): name for name in names if name}.values())
    return f" This concerns {listing(distinct, MOST_NAMED)}." if distinct else ""


@dataclass
class CellReader:
    """Reads cells, and gathers every problem with the cell's address. A cell that is blank or wrong reads as None.

    `doubts` are each a name and a reason to flag it for review. Unlike notes, they stay with the model.
    `unusable` are the cells that can be left out if the analyst agrees.
    """

    decimal: str | None = None
    problems: list[Message] = field(default_factory=list)
    doubts: list[tuple[str, str]] = field(default_factory=list)
    unusable: list[Message] = field(default_factory=list)
    is_lenient: bool = False
    _assumed: dict[str, tuple[Cell, dict[str, str]]] = field(default_factory=dict)

    def complain(self, cell: Cell, problem: str, remedy: Remedy | None = None) -> None:
        self.problems.append(Message(problem, cell.place, remedy))
        if len(self.problems) >= MOST_PROBLEMS:
            raise InputError(*dict.fromkeys(self.problems), "With so many problems, the rest was not checked.")

    def pass_over(self, cell: Cell, problem: str) -> None:
        """A cell that the others can do without. Unless the reader `is_lenient`, it is a problem all the same."""
        if self.is_lenient:
            self.unusable.append(Message(problem, cell.place))
        else:
            self.complain(cell, problem)

    def finish(self) -> None:
        if self.problems:
            raise InputError(*dict.fromkeys(self.problems))

    def assume(self, cell: Cell, assumption: str) -> None:
        self._assumed.setdefault(assumption, (cell, {}))[1][cell.place] = cell.owner

    def doubt(self, cell: Cell, what: str, assumption: str) -> None:
        """Note an assumption that could change the answer, and flag the cell's owner for review."""
        self.assume(cell, assumption)
        self.doubts.append((cell.owner, f"Its {what} {quoted(cell.text)} {assumption}"))

    def notes(self) -> Iterator[Message]:
        """One note for each assumption, however many cells it applies to."""
        for assumption, (first, places) in self._assumed.items():
            others = f" The same goes for {counted(len(places) - 1, 'other cell')}." if len(places) > 1 else ""
            yield Message(f"{first.shown_text} {assumption}{others}{concerning(places.values())}", first.place)

    def learn_decimal_mark(self, amounts: Sequence[Cell], others: Iterable[str]) -> None:
        """Find the decimal mark. 1,200 needs an amount such as 45.5; for 1.200, a file with no commas will do."""
        typed = {cell.text for cell in amounts if not cell.shown}
        marks = {decimal_mark_shown(text) for text in typed} - {None}
        used = {decimal_mark_shown(text) for text in typed.union(others)} - {None}
        if self.decimal is None and len(used) == 1 and (marks or (used == {"."} and not any("," in t for t in typed))):
            self.decimal = used.pop()

    def optional(self, cell: Cell | None, blank_means: str) -> Cell | None:
        """The cell, unless it holds a placeholder such as n/a, which is noted."""
        if cell and is_placeholder(cell.text):
            self.assume(cell, f"was read as a blank{blank_means and ', so '}{blank_means}.")
            return None
        return cell

    def text(self, cell: Cell | None) -> str:
        if cell and cell.fault:
            self.complain(cell, cell.fault)
        return cell.text if cell else ""

    def probability(self, cell: Cell | None, in_percent: bool = False) -> float | None:
        if not cell or not self.text(cell):
            return None
        shown = cell.shown or NumberFormat()
        if shown.unit.currency:
            self.complain(cell, f"it is shown as an amount in {shown.unit.label}, and should be a probability.")
            return None
        out_of = shown.unit.out_of or cell.heading_unit.out_of or (100 if in_percent else 1)
        try:
            return parse_share(cell.text, 1 if shown.percent else out_of)
        except InputError as error:
            self.complain(cell, str(error))
            return None

    def needed_probability(self, cell: Cell) -> float:
        if not cell.text and not cell.fault:
            self.complain(cell, "a probability is missing.")
        return self.probability(cell) or 0.0

    def whole_number(self, cell: Cell | None) -> int | None:
        if not cell or not self.text(cell):
            return None
        if not re.fullmatch(r"\d{1,9}([.,]0{1,2})?", cell.text):
            self.complain(cell, f"{quoted(cell.text)} is not a whole number.")
            return None
        return int(Decimal(cell.text.replace(",", ".")))
