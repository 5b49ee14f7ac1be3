"""The supplier list: one row per link, two states, rules. See docs/files.md."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

from scm import limits
from scm.errors import InputError
from scm.formats.cells.costs import doubt_missing_cost, read_money
from scm.formats.cells.grid import Cell, CellReader, folded
from scm.formats.cells.placeholders import DITTO, SPREADSHEET_ERROR, is_pending, is_placeholder
from scm.formats.cells.sheet import Row, Stored, text_of
from scm.formats.lists import list_targets, spellings
from scm.formats.lists.list_sheets import (
    CHANCE,
    COLUMNS,
    COST,
    CUSTOMER,
    ECHELON,
    IMPACT,
    INPUT,
    LOSS,
    WHO,
    Layout,
    column_notes,
    stated_period,
    together,
)
from scm.formats.reading import Imported, Reading, derived_echelons, retargeted, reviews
from scm.model import FrozenMap, Input, Participant, Rule, SupplyChain
from scm.model.budget import total
from scm.model.participant import TWO_STATES
from scm.text import quoted

TEMPLATE: list[list[object]] = [
    list(COLUMNS[:-1]),
    ["Quartz mine", "Glassworks East", "sand", 0.8, 0.06, 40],
    ["Quartz mine", "Glassworks West", "sand", 0.6, None, None],
    ["Glassworks East", "Vaccine plant", "vials", 0.9, 0.05, 110],
    ["Glassworks West", "Vaccine plant", "vials", 0.9, 0.08, 95],
    ["Stopper maker", "Vaccine plant", "stoppers", 0.7, 0.04, 55],
    ["Power grid", "Vaccine plant", None, 0.3, 0.02, None],
    ["Vaccine plant", None, None, None, 0.01, None],
]
MOST_SUGGESTIONS = 200
Figure = TypeVar("Figure", int, float)


@dataclass(slots=True)
class _Need:
    name: str
    impact: float
    first: Row
    sources: list[str] = field(default_factory=list)


def read(layout: Layout, name: str, reading: Reading, exported_header: bool = False) -> Imported:
    try:
        return _Reader(layout, reading, exported_header).imported(name)
    except InputError as error:
        if len(layout.tables) == 1:
            raise
        raise InputError(together([table.sheet for table in layout.tables]), *error.problems) from None


class _Reader:
    """Names are checked first and figures after, since names alone refuse most of the large files that are wrong."""

    def __init__(self, layout: Layout, reading: Reading, exported_header: bool) -> None:
        self.layout, self.reading, self.cells = layout, reading, CellReader(reading.decimal)
        self.notes = [note for table in layout.tables for note in column_notes(table, self.cells)]
        self.rows: list[Row] = []
        self.first_rows: dict[str, Row] = {}
        self._gather()
        # An export repeats every figure on every row. Its inputs are named as in its model, even if that is "n/a".
        self.exported = exported_header and all(
            row.value(CHANCE) and row.value(ECHELON) and bool(row.value(IMPACT)) == bool(row.value(CUSTOMER))
            for row in self.rows
        )

    def _gather(self) -> None:
        cells, first_rows, links = self.cells, self.first_rows, set[tuple[str, str, str]]()
        customers: dict[str, Row] = {}
        for table in self.layout.tables:
            for row in table:
                who, customer, needed = folded(row.text(WHO)), folded(row.text(CUSTOMER)), folded(row.text(INPUT))
                if who not in first_rows and not self._meet(who, row):
                    continue
                self.rows.append(row)
                if customer:
                    customers.setdefault(customer, row)
                    if (who, customer, needed) in links and not is_placeholder(row.text(CUSTOMER)):
                        self._repeated(row)
                    links.add((who, customer, needed))
            for cell in table.overflowing:
                cells.complain(cell, "this cell has no heading. Does a comma in a number or name need quotation marks?")
        if not first_rows:
            cells.finish()
            raise InputError(f"The list has 0 participants, and needs from 1 to {limits.PARTICIPANTS:,}.")
        known = [row.text(WHO) for row in first_rows.values()]
        for customer, row in customers.items():
            if customer not in first_rows and not is_placeholder(row.text(CUSTOMER)):
                name = row.text(CUSTOMER)
                close = spellings.nearest(name, known) if len(cells.problems) < MOST_SUGGESTIONS else ""
                cells.complain(row[CUSTOMER], f"{quoted(name)} has no row of its own with a probability.{close}")

    def _meet(self, who: str, row: Row) -> bool:
        """Whether this row, the first with its name, is that of a participant."""
        if all(is_placeholder(text_of(value)) for value in row.values if value):
            self.cells.assume(row[WHO], "and the placeholders beside it were read as a blank row.")
            return False
        if not who:
            self.cells.complain(row[WHO], row[WHO].fault or "the participant is blank. Name it on each of its rows.")
            return False
        if is_placeholder(row.text(WHO)):
            self.cells.assume(row[WHO], "looks like a placeholder, but was read as the name of one participant.")
        self.first_rows[who] = row
        if len(self.first_rows) > limits.PARTICIPANTS:
            raise InputError(
                f"{row[WHO].place}: the list has more than {limits.PARTICIPANTS:,} participants, the limit."
            )
        return True

    def _repeated(self, row: Row) -> None:
        self.cells.complain(row[WHO], f"the link from {row.text(WHO)} to {row.text(CUSTOMER)} is listed twice.")

    def imported(self, name: str) -> Imported:
        cells = self.cells
        chances = self._agreed(CHANCE, [(who, c, cells.probability(c)) for who, c in self._figures(CHANCE)], True)
        costs, losses, currency = self._money()
        period = stated_period(self.layout.tables, cells) if any(losses.values()) else ""
        echelons = [(who, cell, cells.whole_number(cell)) for who, cell in self._figures(ECHELON)]
        given = self._agreed(ECHELON, echelons, needed=bool(echelons))
        needs = self._needs()
        spelled = {key: " ".join(row.text(WHO).split()) for key, row in self.first_rows.items()}
        asked = self.reading.target and spelled.get(folded(self.reading.target), self.reading.target)
        supplying = {source for found in needs.values() for need in found for source in need.sources}
        ends = {key: self.first_rows[key] for key in spelled if key not in supplying}
        if any(losses.values()) and not asked:
            list_targets.check_losses(cells, ends, losses)
        cells.finish()

        inputs = {
            key: tuple(
                Input(tuple(spelled[s] for s in need.sources), need.impact, need.name) for need in needs.get(key, [])
            )
            for key in spelled
        }
        suppliers = {spelled[key]: [s for needed in inputs[key] for s in needed.sources] for key in spelled}
        derived = derived_echelons(suppliers)
        targets = [key for key in spelled if losses.get(key)] or list(ends)
        if not asked:
            self.notes += list_targets.notes([spelled[key] for key in targets], {spelled[k]: losses[k] for k in losses})
            cells.doubts += list_targets.doubts(targets, ends, needs)
        for key, cell in self._distinct(COST):
            if key not in costs and key not in ([folded(asked)] if asked else ends):
                doubt_missing_cost(cells, cell)
        doubts = [*(doubt for table in self.layout.tables for doubt in table.doubts), *cells.doubts]
        to_review = reviews((folded(who), reason) for who, reason in doubts)
        participants = [
            Participant(
                who,
                given.get(key, derived[who]),
                TWO_STATES,
                Rule((total(1, -chances[key]), chances[key]), inputs[key]),
                FrozenMap({TWO_STATES[0]: costs[key]} if key in costs else {}),
                review=to_review.get(key, ""),
                loss=FrozenMap({TWO_STATES[-1]: losses[key]} if losses.get(key) else {}),
            )
            for key, who in spelled.items()
        ]
        ordered = tuple(sorted(participants, key=lambda participant: participant.echelon))
        first, *further = (spelled[key] for key in targets)
        chain = SupplyChain(name, first, ordered, currency=currency, further_targets=tuple(further), period=period)
        notes = (
            *self.layout.notes,
            *(note for table in self.layout.tables for note in table.notes()),
            *self.notes,
            *cells.notes(),
            *spellings.participant_notes(spelled.values()),
            *spellings.input_notes({spelled[key]: [n.name for n in found if n.name] for key, found in needs.items()}),
        )
        return retargeted(Imported(chain, notes, self.layout.account()), asked)

    def _distinct(self, column: str) -> list[tuple[str, Cell]]:
        """Each participant's cells in a column, without those that repeat an earlier one."""
        found: dict[object, Row] = {}
        for row in self.rows:
            if value := row.value(column):
                found.setdefault((row.value(WHO), value, row.table), row)
        return [(folded(row.text(WHO)), row[column]) for row in found.values()]

    def _figures(self, column: str) -> list[tuple[str, Cell]]:
        return [(who, cell) for who, cell in self._distinct(column) if self.cells.optional(cell, "")]

    def _money(self) -> tuple[dict[str, float], dict[str, float], str]:
        """Costs, losses, and their unit."""
        priced, losing = self._distinct(COST), self._distinct(LOSS)
        if losing and not any(cell.fault or any(map(str.isdigit, cell.text)) for _, cell in losing):
            self.notes.append(f'The column "{LOSS}" holds no amounts, and was not used.')
            losing = []
        cost_cells, loss_cells = ([cell for _, cell in found] for found in (priced, losing))
        typed = {row.value(name) for name in (IMPACT, CHANCE) for row in self.rows}
        self.cells.learn_decimal_mark(cost_cells + loss_cells, (value for value in typed if isinstance(value, str)))
        prices, amounts, currency = read_money(self.cells, cost_cells, loss_cells)
        costs, losses = (
            self._agreed(column, [(*entry, value) for entry, value in zip(found, values, strict=True)], False)
            for column, found, values in ((COST, priced, prices), (LOSS, losing, amounts))
        )
        headings = (table.places[COST][2].label for table in self.layout.tables if COST in table.columns)
        return costs, losses, currency or next(headings, "")

    def _agreed(
        self, column: str, figures: Sequence[tuple[str, Cell, Figure | None]], needed: bool
    ) -> dict[str, Figure]:
        found: dict[str, tuple[Figure, Cell]] = {}
        for who, cell, value in figures:
            if value is not None:
                first, before = found.setdefault(who, (value, cell))
                if first != value:
                    name = self.first_rows[who].text(WHO)
                    problem = f"the {column.lower()} of {name} is {cell.text} here, but {before.text} before"
                    self.cells.complain(cell, f"{problem} ({before.place}).")
        filled = {who for who, *_ in figures}
        for row in (row for who, row in self.first_rows.items() if needed and who not in filled):
            problem = f"{row.text(WHO)} has no {column.lower()} on any of its rows."
            if stand_in := row.get(column):
                self.cells.complain(stand_in, f"{quoted(stand_in.text)} is only a placeholder, and {problem}")
            else:
                self.cells.complain(row[WHO], problem)
        return {who: value for who, (value, _) in found.items()}

    def _needs(self) -> Mapping[str, Iterable[_Need]]:
        needs: dict[str, dict[tuple[str, str], _Need]] = {}
        for row in self.rows:
            source, customer, name = folded(row.text(WHO)), self._customer(row), self._input(row)
            impact = self._impact(row, customer)
            if not customer:
                if name:
                    self.cells.complain(
                        row[CUSTOMER], f"the row names the input {quoted(name)}, but not who is supplied."
                    )
                continue
            fresh = _Need(" ".join(name.split()), impact, row)
            need = needs.setdefault(customer, {}).setdefault((folded(name), "" if name else source), fresh)
            if need is not fresh and not name:
                self._repeated(row)
            elif need.impact != impact:
                here, before = (r[IMPACT if IMPACT in r.table.columns else WHO] for r in (row, need.first))
                self.cells.complain(
                    here,
                    f"alternatives for {quoted(name)} share one impact, but it is {impact:g} here "
                    f"and {need.impact:g} before ({before.place}). A blank impact is 1.",
                )
            elif need is not fresh and is_placeholder(name):
                self.cells.assume(row[INPUT], "was read as an input's name, as in an export, so it joins alternatives.")
            need.sources.append(source)
        return {customer: found.values() for customer, found in needs.items()}

    def _name(self, row: Row, column: str) -> str:
        value = row.value(column)
        return self.cells.text(row[column]) if isinstance(value, Stored) else value

    def _customer(self, row: Row) -> str:
        customer = folded(self._name(row, CUSTOMER))
        if (
            customer
            and customer not in self.first_rows
            and not self.cells.optional(row[CUSTOMER], "it supplies nobody")
        ):
            if is_pending(customer):
                self.cells.doubts.append(
                    (row.owner, f"Its customer was {quoted(row.text(CUSTOMER))}, so that link is missing.")
                )
            return ""
        return customer

    def _input(self, row: Row) -> str:
        name = self._name(row, INPUT)
        if self.exported or not name:
            return name
        if DITTO.fullmatch(name):
            self.cells.complain(row[INPUT], f"{quoted(name)} points to another row. Write out the input's name.")
        elif SPREADSHEET_ERROR.fullmatch(name):
            self.cells.complain(row[INPUT], f"it holds the error {name}.")
        elif is_placeholder(name):
            self.cells.optional(row[INPUT], "it makes no suppliers alternatives")
            if is_pending(name) and row.value(CUSTOMER):
                self.cells.doubts.append((row.owner, f"What it supplies was {quoted(name)}, so it has no alternative."))
            return ""
        return name

    def _impact(self, row: Row, customer: str) -> float:
        cell = row.get(IMPACT)
        impact = self.cells.probability(self.cells.optional(cell, "the impact is 100%" if customer else ""))
        if cell and customer and is_placeholder(cell.text):
            reason = f"The impact of {row.text(WHO)} was {quoted(cell.text)}, and is a placeholder, 100%."
            self.cells.doubts.append((customer, reason))
        return 1.0 if impact is None else impact


def input_labels(rule: Rule) -> list[str]:
    """Rows with the same label are alternatives, so no two inputs may share one, and only a lone supplier lacks one."""
    names = Counter(folded(needed.name) for needed in rule.inputs)
    uses = Counter(source for needed in rule.inputs for source in needed.sources)
    return [
        needed.name
        if (names[folded(needed.name)] if needed.name.strip() else sum(uses[source] for source in needed.sources)) == 1
        else f"{needed.name.strip() or 'input'} #{number}"
        for number, needed in enumerate(rule.inputs, 1)
    ]
