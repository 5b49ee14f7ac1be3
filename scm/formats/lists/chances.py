"""A column of chances, which may hold ratings such as High, or percentages without their sign."""

import re
from collections.abc import Iterable, Mapping

from scm.formats.cells.grid import CellReader, folded
from scm.formats.cells.numbers import PLAIN, parse_probability
from scm.formats.cells.placeholders import DITTO, is_placeholder
from scm.formats.cells.sheet import Listing, Row, Value
from scm.formats.lists import columns as c
from scm.formats.lists.choices import Context, flag
from scm.formats.lists.list_sheets import Selection
from scm.formats.lists.survey import Problem, Question
from scm.formats.lists.tables import PERCENT
from scm.text import percent, quoted

RATING = re.compile(r"(?:\d\W{1,3})?[^\W\d_]+(?:[ ./-]+[^\W\d_]+){0,2}(?: ?\(\d\))?")
SCORED = re.compile(r"\b1 ?(?:-|–|to) ?(?:[3-5]|10)\b")
MOST_RATINGS = 12
# Figures to start from, for the analyst to replace: the words, a probability and an impact.
PROPOSALS = (
    (r"very low|vl|negligible|rare|minimal|very unlikely|^1$", "0.5%", "10%"),
    (r"very high|vh|critical|severe|extreme|certain|very likely|^5$", "40%", "100%"),
    (r"low|^l$|unlikely|minor|green|^2$", "1%", "30%"),
    (r"high|^h$|likely|major|red|^4$", "20%", "90%"),
    ("", "5%", "60%"),
)


class Chances:
    """Each distinct entry is read once. Until a question is answered, its proposed answer stands in."""

    def __init__(self, name: str, rows: Iterable[Row], selection: Selection, context: Context) -> None:
        self.name, self.role, self.context = name, c.ROLE_OF[name], context
        self.ratings: dict[str, float] = {}
        self.in_percent: set[Listing] = set()
        self.known: dict[tuple[Listing, Value], float] = {}
        columns: dict[Listing, dict[Value, Row]] = {}
        for row in rows:
            if value := row.value(name):
                home = row.home(name)
                columns.setdefault(home.table, {}).setdefault(value, home)
        for table, entries in columns.items():
            self._survey(table, entries, selection)

    def _survey(self, table: Listing, entries: Mapping[Value, Row], selection: Selection) -> None:
        choices, words, bare = self.context.choices, dict[str, Row](), dict[float, Row]()
        is_scored = bool(SCORED.search(table.heading(self.name).text))
        for value, row in entries.items():
            text = row.text(self.name)
            shown = None if isinstance(value, str) else value.shown
            if (figure := choices.rating(self.role, text)) is not None:
                self.ratings[folded(text)] = figure
                is_scored |= text.isdigit()
            elif PLAIN.fullmatch(text):
                if not (table.places[self.name][2].out_of or (shown and (shown.percent or shown.unit.out_of))):
                    bare.setdefault(float(text.replace(",", ".")), row)
            elif RATING.fullmatch(text) and not is_placeholder(text) and not DITTO.fullmatch(text):
                words.setdefault(folded(text), row)
        above_one = [row for number, row in bare.items() if number > 1]
        is_scored |= bool(above_one and re.search("score|rating|scale", table.heading(self.name).text.lower()))
        if is_scored and self.name != c.SHARE and len(bare) <= MOST_RATINGS and all(map(float.is_integer, bare)):
            words |= {folded(row.text(self.name)): row for number, row in sorted(bare.items()) if number}
        elif above_one and max(bare) <= 100 and self.name == c.SHARE:
            self.in_percent.add(table)
            self.context.cells.assume(above_one[0][self.name], "is above 1, so its column was read in percent.")
        elif above_one and max(bare) <= 100 and 2 * len(above_one) >= len(bare.keys() - {0, 1}):
            self.in_percent.add(table)
            self._ask_percent(table, above_one[0], selection)
        if self.name != c.SHARE and len(words) <= MOST_RATINGS:
            for word, row in words.items():
                if word not in self.ratings:
                    self._ask_rating(row)

    def _ask_rating(self, row: Row) -> None:
        cell = row[self.name]
        word = folded(cell.text)
        proposed = next(figures[self.name == c.IMPACT] for words, *figures in PROPOSALS if re.search(words, word))
        self.ratings[word] = parse_probability(proposed)
        prefix, text = f"{self.role}:{cell.text}=", f"What {self.role} does {quoted(cell.text)} stand for?"
        details = (
            Problem(f"{cell.place}: {quoted(cell.text)} is not a probability, and was taken for a rating.", cell.place),
        )
        self.context.questions.append(
            Question(
                "rating",
                text,
                flag("ratings", prefix + proposed),
                True,
                "chance",
                (proposed,),
                "ratings",
                prefix,
                details=details,
            )
        )

    def _ask_percent(self, table: Listing, row: Row, selection: Selection) -> None:
        owner = next(found for found in selection.tables if found.sheet is table.sheet)
        key, cell = selection.key(owner, table.columns[self.name]), row[self.name]
        entry, answer = f"{self.role}={key}{PERCENT}", f"{quoted(key)} is in percent"
        text = (
            f"Are the figures under {quoted(key)} percentages? If they are scores, give each its chance instead "
            f"({flag('ratings', f'{self.role}:{cell.text}=20%')})."
        )
        trial = CellReader()
        trial.probability(cell)
        details = tuple(Problem(problem, cell.place) for problem in trial.problems)
        self.context.questions.append(
            Question(
                "percent",
                text,
                flag("columns", entry),
                True,
                "one",
                (answer,),
                "columns",
                "",
                (answer,),
                ((entry,),),
                details,
            )
        )

    def of(self, row: Row, blank_means: str = "") -> float | None:
        if not (value := row.value(self.name)):
            return None
        table = row.home(self.name).table
        if (figure := self.known.get((table, value))) is None:
            cells, cell = self.context.cells, row[self.name]
            figure = self.ratings.get(folded(cell.text))
            if figure is None:
                figure = cells.probability(cells.optional(cell, blank_means), table in self.in_percent)
            if figure is not None:
                self.known[table, value] = figure
        return figure

    def rating_of(self, row: Row) -> str:
        """How a figure came from a rating, if it did."""
        text = row.text(self.name) if self.ratings else ""
        return f"{percent(self.ratings[folded(text)])} for {quoted(text)}" if folded(text) in self.ratings else ""
