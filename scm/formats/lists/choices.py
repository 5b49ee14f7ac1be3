"""The analyst's choices as one reading of a list uses them, and what that reading assumes or has to ask."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar

from scm.errors import InputError
from scm.formats.cells.grid import Cell, CellReader, folded, tidied
from scm.formats.cells.numbers import parse_probability
from scm.formats.cells.sheet import Row
from scm.formats.lists.header.settings import Settings, Stated
from scm.formats.lists.survey import ROLES, TYPED, Question, Takes
from scm.formats.reading import Reading
from scm.messages import Message, Remedy, Setting
from scm.model.origin import Origin
from scm.text import listing, quoted

FIGURES = ("probability", "impact", "cost", "rate", "length")
# Defaults that are no figures, each the answer to one question.
SETTLED = ("share", "supplies", "others", "dates", "rows", "blank", "records", "budget", "withdrawn")
SHAPES = {
    "columns": f"ROLE=HEADING, with a role among {listing(list(ROLES), len(ROLES))}",
    "ratings": f"ROLE:WORD=NUMBER, with a role among {listing(FIGURES)}",
    "defaults": f"ROLE=NUMBER, with a role among {listing(FIGURES)}",
    "same": "NAME=NAME",
    "drop_links": "SUPPLIER=CUSTOMER",
    "hazards": "PLACE=PROBABILITY:HIT",
    "where": "HEADING=VALUE or HEADING!=VALUE",
    "fill": "ROW:ROLE=VALUE",
}
# Choices that name something in the list, and what it means if they were never used.
MISSING = {
    "sheets": "there is no such sheet",
    "columns": "no table that is read has that heading",
    "same": "the list does not have the second name",
    "drop_links": "the list has no such link",
    "hazards": "nobody is in that place",
    "where": "no table that is read has that heading",
    "fill": "no row of that name lacks this",
    "keep": "the list has no such name to keep",
}
SETTINGS = {"years": "the years of the appraisal", "discount": "the discount rate", "observed": "the time observed"}
MOST_DETAILS = 10
Parsed = TypeVar("Parsed")


def plain(text: str) -> str:
    return folded(tidied(text))


class Choices:
    """The analyst's choices. It records which were used, so that a choice which fits nothing can be reported."""

    def __init__(self, reading: Reading) -> None:
        self.reading = reading
        self.used: set[tuple[str, str]] = set()
        self.faults: dict[tuple[str, str], str] = {}
        self.columns = [(plain(role), heading.strip(), entry) for role, heading, entry in self._sides("columns")]
        self.columns = [found for found in self.columns if self._valid("columns", found[2], found[0] in ROLES)]
        self.defaults = {
            plain(role): (number, entry)
            for role, number, entry in self._sides("defaults")
            if self._valid("defaults", entry, plain(role) in (*FIGURES, *SETTLED))
        }
        self.ratings: dict[tuple[str, str], tuple[str, str]] = {}
        for subject, number, entry in self._sides("ratings"):
            role, _, word = map(plain, subject.partition(":"))
            if self._valid("ratings", entry, role in FIGURES and bool(word)):
                self.ratings[role, word] = (number, entry)
        self.kept = {plain(other): (tidied(kept), entry) for kept, other, entry in self._sides("same")}
        self.dropped = {(plain(one), plain(other)): entry for one, other, entry in self._sides("drop_links")}
        self.hazards = {tidied(place): (chances, entry) for place, chances, entry in self._sides("hazards")}
        self.filled = {plain(subject): (value, entry) for subject, value, entry in self._sides("fill")}
        self.filters = [entry for entry in reading.where if self._valid("where", entry, "=" in entry[1:])]

    def settles(self, *roles: str) -> bool:
        """Whether there is a default or a rating for any of these."""
        return not {*self.defaults, *(role for role, _ in self.ratings)}.isdisjoint(roles)

    def keeps(self, name: str) -> bool:
        is_kept = name in self.reading.keep
        self.used |= {("keep", name)} if is_kept else set()
        return is_kept

    def _sides(self, choice: str) -> Iterator[tuple[str, str, str]]:
        """The ways to split an entry at "=". Names may contain "=", so between two names every split is tried."""
        for entry in getattr(self.reading, choice):
            splits = [(entry[:at], entry[at + 1 :]) for at, letter in enumerate(entry) if letter == "="]
            splits = [split for split in splits if all(map(str.strip, split))]
            if self._valid(choice, entry, bool(splits)):
                wanted = {"columns": splits[:1], "same": splits, "drop_links": splits}.get(choice, splits[-1:])
                yield from ((*split, entry) for split in wanted)

    def _valid(self, choice: str, entry: str, valid: bool) -> bool:
        if not valid:
            self.faults[choice, entry] = f"it should be {SHAPES[choice]}."
        return valid

    def parsed(self, choice: str, given: tuple[str, str] | None, parse: Callable[[str], Parsed]) -> Parsed | None:
        if given:
            self.used.add((choice, given[1]))
            try:
                return parse(given[0])
            except InputError as error:
                self.faults[choice, given[1]] = str(error)
        return None

    def default(self, role: str, parse: Callable[[str], Any] = parse_probability) -> Any:
        return self.parsed("defaults", self.defaults.get(role), parse)

    def rating(self, role: str, word: str, parse: Callable[[str], float] = parse_probability) -> float | None:
        return self.parsed("ratings", self.ratings.get((role, folded(word))), parse)

    def spelling(self, name: str) -> str:
        """The spelling of a name that is kept. If two choices contradict each other, the later one wins."""
        met: dict[str, tuple[str, str]] = {}
        while (key := folded(name)) in self.kept:
            if key in met:
                circle = list(met.values())[list(met).index(key) :]
                return max(circle, key=lambda choice: self.reading.same.index(choice[1]))[0]
            name, entry = met[key] = self.kept[key]
            self.used.add(("same", entry))
        return name

    def misfits(self, choices: tuple[str, ...] = tuple(MISSING)) -> list[Message]:
        unused = {
            (choice, entry): f"{MISSING[choice]}."
            for choice in choices
            for entry in getattr(self.reading, choice)
            if (choice, entry) not in self.used
        }
        return [
            Message(why, about=Setting(choice, (entry,))) for (choice, entry), why in (unused | self.faults).items()
        ]


@dataclass
class Context:
    """What the steps of one reading share. Participants go by their folded names.

    `assumed` has each one's figures that the list did not give, and `aliases` the name behind an id.
    `settled` are the typed questions that have their answers.
    `totals` are the rows that were left out as such, and `left_out` names the options that were.
    It `adds_to_timed` if it updates a timed model.
    """

    choices: Choices
    cells: CellReader
    notes: list[str | Message] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)
    settled: list[Question] = field(default_factory=list)
    assumed: dict[str, list[Origin]] = field(default_factory=dict)
    aliases: dict[str, str] = field(default_factory=dict)
    totals: list[Row] = field(default_factory=list)
    settings: Settings = field(default_factory=Settings)
    left_out: list[str] = field(default_factory=list)
    timed: bool = False
    adds_to_timed: bool = False

    @classmethod
    def of(cls, reading: Reading) -> "Context":
        return cls(Choices(reading), CellReader(reading.decimal))

    @property
    def blocked(self) -> bool:
        return any(question.blocks for question in self.questions)

    def ask(self, question: Question, given: tuple[str, str] | None) -> Any:
        """The typed answer that is `given`, with its entry. If there is none, the question is put with its proposal."""
        parse = TYPED[question.takes][0]
        if (answer := self.choices.parsed(question.choice, given, parse)) is not None:
            self.settled.append(question)
            return answer
        self.questions.append(question)
        return parse(question.proposed[0]) if question.blocks else None

    def default(self, role: str, takes: Takes, text: str, proposed: str, blocks: bool = True) -> Any:
        question = Question("default", text, blocks, takes, (proposed,) if proposed else (), "defaults", f"{role}=")
        return self.ask(question, self.choices.defaults.get(role))

    def setting(self, choice: str, takes: Takes, text: str, proposed: str, stated: Stated | None) -> tuple[Any, bool]:
        """One that has a flag of its own, and whether it is only our guess. The flag counts before the file's cell."""
        given = [(entry, entry) for entry in getattr(self.choices.reading, choice)]
        if stated and not given:
            self.questions.append(Question("setting", text, False, takes, (proposed,), choice))
            self.notes.append(
                Message(f"this gives {proposed} as {SETTINGS[choice]}.", stated.cell.place, kind="as read")
            )
            return stated.value, False
        return self.ask(
            Question("setting", text, True, takes, (proposed,), choice), given[-1] if given else None
        ), not given

    def fill(self, row: str, role: str, takes: Takes, text: str, proposed: str, options: Sequence[str] = ()) -> Any:
        """What one row lacks. With nothing to propose, the answer is None until it is given."""
        proposal = (proposed,) if proposed else ()
        question = Question("fill", text, bool(proposed), takes, proposal, "fill", f"{row}:{role}=", tuple(options))
        return self.ask(question, self.choices.filled.get(plain(f"{row}:{role}")))

    def inexact(self, cell: Cell, role: str, takes: Takes, how: str, figure: Any) -> Any:
        """A cell such as "6-8" or "c. £1m". The `figure` stands until the analyst gives a better one."""
        text, row = f"{cell.place}: {quoted(cell.text)} {how} What should it be?", f"{cell.owner} {cell.text}".strip()
        question = Question("fill", text, False, takes, (), "fill", f"{row}:{role}=")
        if (answer := self.ask(question, self.choices.filled.get(plain(f"{row}:{role}")))) is None:
            self.cells.assume(cell, how)
        return figure if answer is None else answer

    def pick(
        self, role: str, text: str, answers: Mapping[str, str], details: Sequence[Message] = (), blocks: bool = True
    ) -> str:
        """One of some `answers`, each under the word that the flag takes. The first is proposed."""

        def known(word: str) -> str:
            if plain(word) not in answers:
                raise InputError(f"{quoted(word)} is not {listing(list(map(quoted, answers)), word='or')}.")
            return plain(word)

        if answer := self.choices.default(role, known):
            return str(answer)
        options, entries = tuple(answers.values()), tuple((f"{role}={word}",) for word in answers)
        shown = tuple(details[:MOST_DETAILS])
        self.questions.append(
            Question("pick", text, blocks, "one", options[:1], "defaults", f"{role}=", options, entries, shown)
        )
        return next(iter(answers)) if blocks else ""

    def offer_to_keep(self, names: Sequence[str], note: str, text: str, action: str, entries: Sequence[str]) -> None:
        """Say how some names were read, and offer the `action` that undoes it by keeping the `entries`."""
        question = Question("rows", text, False, "one", (action,), "keep", names[0], (action,), (tuple(entries),))
        self.questions.append(question)
        self.notes.append(Message(note, remedy=Remedy(f"To {action.lower()}: {{}}", (question.setting,), "")))

    def assume(self, who: str, key: str, source: str, note: str, of: str = "") -> None:
        """Record that a figure was assumed. Its value and the names' spellings are added when the model is made."""
        self.assumed.setdefault(who, []).append(Origin(who, key, source, None, of, note))
