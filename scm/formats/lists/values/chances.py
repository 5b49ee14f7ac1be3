"""A column of chances, which may hold ratings such as High, or percentages without their sign."""

import re
from collections.abc import Iterable, Sequence

from scm.formats.cells.grid import CellReader, folded
from scm.formats.cells.numbers import PLAIN, parse_probability
from scm.formats.cells.placeholders import DITTO, is_placeholder
from scm.formats.cells.sheet import Listing, Row, Sheet, Value
from scm.formats.lists.choices import Context
from scm.formats.lists.header import columns as c
from scm.formats.lists.header.headings import is_opposite
from scm.formats.lists.header.sheet_selection import Selection
from scm.formats.lists.header.table_finder import PERCENT
from scm.formats.lists.survey import Question
from scm.messages import Message, advise
from scm.model.budget import total
from scm.text import listing, percent, quoted

RATING = re.compile(r"(?:\d\W{1,3})?[^\W\d_]+(?:[ ./-]+[^\W\d_]+){0,2}(?: ?\(\d\))?")
SCORED = re.compile(r"\b1 ?(?:-|–|to) ?(?:[3-5]|10)\b")
MOST_RATINGS = 12
# Figures to start from, for the analyst to replace: the words, a probability and an impact.
PROPOSALS = (
    (r"very low|vl|negligible|rare|minimal|very unlikely|^1$", "0.5%", "10%"),
    (r"low|^l$|unlikely|minor|green|^2$", "1%", "30%"),
    ("", "5%", "60%"),
    (r"high|^h$|likely|major|red|^4$", "20%", "90%"),
    (r"very high|vh|critical|severe|extreme|certain|very likely|^5$", "40%", "100%"),
)


def size_of(word: str) -> int:
    """A rating's index in PROPOSALS. "Very high" contains "high", so the extremes are tried first."""
    return next(size for size in (0, 4, 1, 3, 2) if re.search(PROPOSALS[size][0], word))


class Chances:
    """Reads a column of chances, each distinct entry once. An unanswered question takes its proposed answer."""

    def __init__(self, name: str, rows: Iterable[Row], selection: Selection, context: Context) -> None:
        self.name, self.role, self.context = name, c.ROLE_OF[name], context
        self.ratings: dict[str, float] = {}
        self.in_percent: set[Sheet] = set()
        self.known: dict[tuple[Listing, Value], float] = {}
        # The columns of a path's tiers are judged together.
        sheets: dict[Sheet, dict[tuple[int, Value], Row]] = {}
        for row in rows:
            if value := row.value(name):
                home = row.home(name)
                sheets.setdefault(home.table.sheet, {}).setdefault((home.table.columns[name], value), home)
        words: dict[str, Row] = {}
        for entries in sheets.values():
            words = self._survey(list(entries.values()), selection) | words
        for word in sorted(words, key=lambda word: (int(word) if word.isdecimal() else 0, size_of(word))):
            if word not in self.ratings:
                self._ask_rating(words[word])

    def _survey(self, entries: Sequence[Row], selection: Selection) -> dict[str, Row]:
        """Returns the words and scores that are ratings."""
        choices, words, bare = self.context.choices, dict[str, Row](), dict[float, Row]()
        sheet, unitless = entries[0].table.sheet, set[int]()
        headings = " ".join({row.table.heading(self.name).text for row in entries})
        is_scored = bool(SCORED.search(headings))
        for row in entries:
            value, text = row.value(self.name), row.text(self.name)
            shown = None if isinstance(value, str) else value.shown
            if (figure := choices.rating(self.role, text)) is not None:
                self.ratings[folded(text)] = figure
                is_scored |= text.isdigit()
            elif PLAIN.fullmatch(text):
                if not (row.table.places[self.name][2].out_of or (shown and (shown.percent or shown.unit.out_of))):
                    bare.setdefault(float(text.replace(",", ".")), row)
                    unitless.add(row.table.columns[self.name])
            elif RATING.fullmatch(text) and not is_placeholder(text) and not DITTO.fullmatch(text):
                words.setdefault(folded(text), row)
        above_one = [row for number, row in bare.items() if number > 1]
        is_scored |= bool(above_one and re.search("score|rating|scale", headings.lower()))
        if is_scored and len(bare) <= MOST_RATINGS and all(map(float.is_integer, bare)):
            words |= {folded(row.text(self.name)): row for number, row in bare.items() if number}
        elif above_one and max(bare) <= 100 and 2 * len(above_one) >= len(bare.keys() - {0, 1}):
            self.in_percent.add(sheet)
            self._ask_percent(sorted(unitless), above_one[0], selection)
        return words if len(words) <= MOST_RATINGS else {}

    def _opposite(self, row: Row) -> str:
        """The heading, if it gives the chance of no disruption."""
        heading = row.home(self.name).table.heading(self.name).text
        return heading if self.name == c.CHANCE and is_opposite(heading) else ""

    def doubt_opposite(self, row: Row) -> None:
        if heading := self._opposite(row):
            how = f"is under {quoted(heading)}, so the probability of disruption was taken to be 100% minus it."
            self.context.cells.doubt(row[self.name], "figure", how)

    def _ask_rating(self, row: Row) -> None:
        cell, opposite = row[self.name], self._opposite(row)
        word = folded(cell.text)
        proposed = PROPOSALS[-1 - size_of(word) if opposite and word not in ("red", "green") else size_of(word)][
            1 + (self.name == c.IMPACT)
        ]
        self.ratings[word] = parse_probability(proposed)
        prefix, text = f"{self.role}:{cell.text}=", f"What {self.role} does {quoted(cell.text)} stand for?"
        if opposite:
            text = f"What probability of disruption does {quoted(cell.text)} under {quoted(opposite)} stand for?"
        details = (Message(f"{quoted(cell.text)} is not a probability, and was taken for a rating.", cell.place),)
        self.context.questions.append(
            Question("rating", text, True, "chance", (proposed,), "ratings", prefix, details=details)
        )

    def _ask_percent(self, columns: Sequence[int], row: Row, selection: Selection) -> None:
        owner = next(found for found in selection.tables if found.sheet is row.table.sheet)
        keys, cell = [selection.key(owner, column) for column in columns], row[self.name]
        entries, under = tuple(f"{self.role}={key}{PERCENT}" for key in keys), listing(list(map(quoted, keys)))
        answer = f"{under} {'are' if len(keys) > 1 else 'is'} in percent"
        text = f"Are the figures under {under} percentages?"
        remedy = advise(
            "If they are scores, give each its chance instead ({}).", "ratings", f"{self.role}:{cell.text}=20%"
        )
        trial = CellReader()
        trial.probability(cell)
        details, answers = tuple(trial.problems), (answer,)
        self.context.questions.append(
            Question("percent", text, True, "one", answers, "columns", "", answers, (entries,), details, remedy)
        )

    def of(self, row: Row, blank_means: str = "") -> float | None:
        if not (value := row.value(self.name)):
            return None
        table = row.home(self.name).table
        if (figure := self.known.get((table, value))) is None:
            cells, cell = self.context.cells, row[self.name]
            figure = self.ratings.get(folded(cell.text))
            if figure is None:
                figure = cells.probability(cells.optional(cell, blank_means), table.sheet in self.in_percent)
                if figure is not None and self._opposite(row):
                    figure = total(1, -figure)
            if figure is not None:
                self.known[table, value] = figure
        return figure

    def rating_of(self, row: Row) -> str:
        """How a figure came from a rating, if it did."""
        text = row.text(self.name) if self.ratings else ""
        return f"{percent(self.ratings[folded(text)])} for {quoted(text)}" if folded(text) in self.ratings else ""
