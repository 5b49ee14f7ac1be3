"""What reading a list has found and has left open, for the page to show."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from scm.errors import InputError
from scm.formats.cells.dates import parse_span
from scm.formats.cells.durations import parse_days, parse_months, parse_rate, parse_years
from scm.formats.cells.numbers import parse_probability
from scm.formats.lists.header import columns
from scm.formats.reading import FLAGS, Imported, Reading
from scm.messages import Message, Remedy, Setting

UNUSED = "unused"
# What a column can be, and what it then holds.
ROLES = {column.role: column.meaning for column in columns.ALL} | {UNUSED: "Not read"}
Kind = Literal[
    "sheets",
    "column",
    "percent",
    "decimal",
    "default",
    "rating",
    "same",
    "loop",
    "hazard",
    "pick",
    "rows",
    "fill",
    "setting",
]
Takes = Literal["one", "several", "chance", "amount", "two chances", "rate", "days", "months", "span", "years", "name"]
# How a typed answer is read, and an example of one.
TYPED: dict[Takes, tuple[Callable[[str], Any], str]] = {
    "chance": (parse_probability, "50%"),
    "two chances": (parse_probability, "50%"),
    "amount": (str, "1200"),
    "rate": (parse_rate, "once in 10 years"),
    "days": (parse_days, "2 months"),
    "months": (parse_months, "9 months"),
    "span": (parse_span, "2015..2024"),
    "years": (parse_years, "10"),
    "name": (str.strip, "a name"),
}


def without_unit(key: str) -> tuple[str, str]:
    """The name of a column in a choice, and any unit in brackets that may have been added to it."""
    found = re.fullmatch(r"(.+)( \([^()]*\))", key)
    return (found[1], found[2]) if found else (key, "")


@dataclass(frozen=True)
class Question:
    """Something to settle. One that does not block is an offer, and changes nothing until it is answered.

    It `takes` one or several of `options`, something that is typed, or two chances: a hazard's probability and
    its hit. `proposed` is such an answer, or empty if nothing can be proposed.
    `details` are the first cells that raise it. `key` tells it from other questions, and lasts between surveys.
    `remedy` is a way out other than answering.
    """

    kind: Kind
    text: str
    blocks: bool
    takes: Takes
    proposed: tuple[str, ...]
    choice: str
    prefix: str = ""
    options: tuple[str, ...] = ()
    # What each option adds to the choices, where that is not its own words.
    entries: tuple[tuple[str, ...], ...] = ()
    details: tuple[Message, ...] = ()
    remedy: Remedy | None = None

    @property
    def setting(self) -> Setting:
        """The setting that gives the proposed answer in the command or in Python. Only a column can lack one."""
        return Setting(self.choice, self._entries(self.proposed or ("HEADING",)))

    @property
    def on_page(self) -> str:
        return Message(self.text, remedy=self.remedy).worded("page")

    def with_proposal(self) -> Message:
        """The question's line in the error that lists the choices which are needed."""
        proposal = Remedy(" {}", (self.setting,))  # The extra space sets it apart from the question.
        return Message(f"- {self.text}", remedy=proposal.after(self.remedy))

    @property
    def key(self) -> str:
        return "|".join(
            [self.kind, self.choice, self.prefix, *(self.options if self.kind in ("same", "loop", "percent") else ())]
        )

    def answered(self, reading: Reading, answer: str | Sequence[str]) -> Reading:
        """The choices with this answer among them. A blank answer changes nothing, and a wrong one is an InputError."""
        given = [word for word in ([answer] if isinstance(answer, str) else answer) if word.strip()]
        if not given:
            return reading
        if self.options and not set(given) <= set(self.options):
            raise InputError(f"The answer must be among: {'; '.join(self.options)}.")
        if self.takes == "two chances" and len(given) != 2:
            raise InputError("A hazard needs both its probability and the chance that it hits.")
        for word in given if self.takes in TYPED else ():
            TYPED[self.takes][0](word)
        if self.choice not in FLAGS:
            return replace(reading, decimal=given[0])
        if self.choice == "sheets":
            return replace(reading, sheets=given)
        return reading.adding(self.choice, *self._entries(given))

    def _entries(self, answer: Sequence[str]) -> tuple[str, ...]:
        if self.takes == "several":
            return tuple(self.prefix + word for word in answer)
        return self.entries[self.options.index(answer[0])] if self.entries else (self.prefix + ":".join(answer),)


@dataclass(frozen=True)
class Column:
    """`key` names it in `Reading.with_role`. `guessed` is true if its role comes from a word other than ours.

    `figures` are its first entries, if it holds money, times or percentages.
    """

    letter: str
    heading: str
    role: str
    key: str
    guessed: bool = False
    filters: bool = False
    figures: tuple[str, ...] = ()


@dataclass(frozen=True)
class ShownRow:
    """The text and the address of each cell in a row."""

    number: int
    texts: tuple[str, ...]
    places: tuple[str, ...]


@dataclass(frozen=True)
class ShownTable:
    """The first rows of a table, and the first with a problem. `sheet` is empty for a lone text file.

    `roles` are those of the figures that it gives for participants and links.
    """

    sheet: str
    layout: str
    columns: tuple[Column, ...]
    rows: tuple[ShownRow, ...]
    roles: frozenset[str] = frozenset()
    is_list: bool = True


@dataclass(frozen=True)
class ShownSheet:
    """`name` is as `Reading.sheets` takes it. Among several files, a text file counts as a sheet."""

    name: str
    used: bool
    hidden: bool = False
    has_settings: bool = False


@dataclass(frozen=True)
class Survey:
    """`found` is the model under `proposed`: the choices given, and the proposed answer to each blocking question.

    It is None if there are problems. A file that is no list has no sheets, tables or questions. With `targets`, it is a
    network that can be read once one of them is chosen. `settled` are answered questions, as they would be put now.
    `other_tables` were found but are not read. `skipped` are the cells that cannot be used.
    """

    sheets: tuple[ShownSheet, ...] = ()
    tables: tuple[ShownTable, ...] = ()
    questions: tuple[Question, ...] = ()
    problems: tuple[Message, ...] = ()
    found: Imported | None = None
    proposed: Reading = field(default_factory=Reading)
    targets: tuple[str, ...] = ()
    settled: tuple[Question, ...] = ()
    other_tables: tuple[ShownTable, ...] = ()
    timed: bool = False
    skipped: tuple[Message, ...] = ()

    @property
    def unread(self) -> list[str]:
        """The sheets that were left out, and then the headings of the columns that were."""
        columns = (column for table in self.tables for column in table.columns if column.role == UNUSED)
        return [
            *(sheet.name for sheet in self.sheets if not (sheet.used or sheet.hidden or sheet.has_settings)),
            *dict.fromkeys(column.heading for column in columns if column.heading and not column.filters),
        ]
