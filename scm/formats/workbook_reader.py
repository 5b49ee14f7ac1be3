"""Reading a model's workbook. Everything is matched by its label, not its position."""

import itertools
import json
import math
from collections.abc import Iterable, Mapping

from scm import limits
from scm.errors import InputError
from scm.formats.excel import CELL_CHARACTERS
from scm.formats.grid import Cell, CellReader, Sheet, find_listing, folded
from scm.formats.reading import Reading
from scm.formats.workbook import COLUMNS, FORMAT, OTHER, TABLE_START
from scm.model import FrozenMap, Input, Participant, Plan, Rule, Scenario, SupplyChain, Table
from scm.model.tables import check_table_size
from scm.text import quoted, suggestion

Row = dict[str, Cell]


def is_model(sheets: Iterable[Sheet]) -> bool:
    return len({folded(sheet.name) for sheet in sheets} & {"model", "participants", "states", "links"}) >= 3


def read(sheets: Iterable[Sheet], reading: Reading) -> SupplyChain:
    return _Reader(sheets, reading).chain()


class _Labels:
    """Finds a name as it is written, or else whatever its letter case and spacing."""

    def __init__(self, names: Iterable[str]) -> None:
        self.names = dict.fromkeys(names)
        self._folded = {folded(name): name for name in self.names}

    def find(self, text: str) -> str | None:
        return text if text in self.names else self._folded.get(folded(text))


class _Reader:
    def __init__(self, sheets: Iterable[Sheet], reading: Reading) -> None:
        self.sheets = {folded(sheet.name): sheet for sheet in sheets}
        self.cells = CellReader(reading.decimal)
        self.settings = self._settings()
        self.rows = {title: self._listed(title) for title in COLUMNS}
        self.people = _Labels(row["Participant"].text for row in self.rows["Participants"])
        self.states, self.links = self._by_participant("States"), self._by_participant("Links")
        self.labels = {
            name: _Labels(self.cells.text(row["State"]) for row in rows) for name, rows in self.states.items()
        }
        self.blocks = self._blocks()

    def chain(self) -> SupplyChain:
        cells, settings = self.cells, self.settings
        cells.currency = settings.get("currency", "")
        participants = tuple(map(self._participant, self.rows["Participants"]))
        named = {cells.whole_number(row["Echelon"]) or 0: cells.text(row["Name"]) for row in self.rows["Echelons"]}
        scenarios = self._scenarios()
        extras = self._extras(Cell('Sheet "Model"', settings.get(folded(OTHER), "")))
        cells.finish()
        return SupplyChain(
            name=settings.get("name", ""),
            target=self.people.find(target := settings.get("target", "")) or target,
            participants=participants,
            description=settings.get("description", ""),
            currency=cells.currency,
            echelon_names=tuple(named.get(n + 1, "") for n in range(min(max(named, default=0), limits.PARTICIPANTS))),
            scenarios=scenarios,
            confidence=settings.get("confidence", "").lower(),
            extras=extras,
        )

    def _settings(self) -> dict[str, str]:
        rows = self.sheets["model"].rows.values() if "model" in self.sheets else ()
        found = {}
        for key, *rest in (row.values() for row in rows):
            # A text too long for one cell runs on into the next. Anything further right is the user's own remark.
            last = next((n for n, cell in enumerate(rest) if len(cell.text) < CELL_CHARACTERS / 2), len(rest))
            found[folded(key.text)] = "".join(map(self.cells.text, rest[: last + 1]))
        if found.get("format") != str(FORMAT):
            version = quoted(found["format"]) if "format" in found else "missing"
            raise InputError(f'Sheet "Model": the format is {version}; this release reads format {FORMAT}.')
        return found

    def _listed(self, title: str) -> list[Row]:
        if folded(title) not in self.sheets and title in ("Echelons", "Scenarios"):
            return []
        required = [column for column in COLUMNS[title] if column not in (OTHER, "Confidence", "To review")]
        table = find_listing(self.sheets.get(folded(title), Sheet(title, {})), required, COLUMNS[title])
        if not table:
            raise InputError(f'The workbook needs a sheet "{title}" with the headings {", ".join(required)}.')
        return list(table)

    def _known(self, cell: Cell, labels: _Labels, kind: str) -> str:
        if (name := labels.find(self.cells.text(cell))) is None:
            self.cells.complain(cell, f"{quoted(cell.text)} is not {kind}.{suggestion(cell.text, labels.names)}")
        return name or ""

    def _by_participant(self, title: str) -> dict[str, list[Row]]:
        found: dict[str, list[Row]] = {name: [] for name in ["", *self.people.names]}
        for row in self.rows[title]:
            found[self._known(row["Participant"], self.people, "a participant")].append(row)
        return found

    def _blocks(self) -> dict[str, list[int]]:
        """The row numbers of each participant's table."""
        blocks: dict[str, list[int]] = {}
        current: list[int] = []
        sheet = self.sheets.get("tables", Sheet("Tables", {}))
        for number, row in sheet.rows.items():
            first, *rest = row.values()
            if folded(first.text) == folded(TABLE_START) and len(rest) == 1:
                name = self._known(rest[0], self.people, "a participant")
                if name in blocks:
                    self.cells.complain(rest[0], f"this is a second table of {rest[0].text}.")
                current = blocks[name] = []
            else:
                current.append(number)
        return blocks

    def _extras(self, cell: Cell | None) -> str:
        if cell and cell.text:
            try:
                return json.dumps({**json.loads(cell.text)})
            except (ValueError, TypeError, RecursionError):
                self.cells.complain(cell, f'"{OTHER}" is not a JSON object. Leave it as it was, or clear it.')
        return ""

    def _participant(self, row: Row) -> Participant:
        cells, name, kind = self.cells, self.cells.text(row["Participant"]), folded(row["Kind"].text)
        costs = {state["State"].text: cells.amount(state["Cost"]) for state in self.states[name]}
        if kind not in ("rule", "table"):
            cells.complain(row["Kind"], f'the kind is {quoted(row["Kind"].text)}, not "rule" or "table".')
        if not row["Echelon"].text:
            cells.complain(row["Echelon"], f"{name} has no echelon.")
        return Participant(
            name=name,
            echelon=cells.whole_number(row["Echelon"]) or 0,
            states=tuple(state["State"].text for state in self.states[name]),
            behaviour=self._table(row["Participant"])
            if kind == "table"
            else self._rule(name)
            if kind == "rule"
            else Rule(()),
            costs=FrozenMap((state, cost) for state, cost in costs.items() if cost is not None),
            confidence=cells.text(row.get("Confidence")).lower(),
            review=cells.text(row.get("To review")),
            extras=self._extras(row.get(OTHER)),
        )

    def _rule(self, name: str) -> Rule:
        groups: dict[object, list[Row]] = {}
        for row in self.links[name]:
            number = self.cells.whole_number(row["Input number"])
            groups.setdefault(folded(row["Input name"].text) or id(row) if number is None else number, []).append(row)
        inputs = []
        for first, *others in groups.values():
            impact = self.cells.needed_probability(first["Impact"])
            for row in others:
                if self.cells.probability(row["Impact"]) not in (None, impact):
                    self.cells.complain(
                        row["Impact"], f"alternatives share one impact, and it differs from {first['Impact'].place}."
                    )
            sources = tuple(self._known(row["Supplier"], self.people, "a participant") for row in [first, *others])
            inputs.append(Input(sources, impact, self.cells.text(first["Input name"]), self._extras(first.get(OTHER))))
        return Rule(
            tuple(self.cells.needed_probability(row["Own probability"]) for row in self.states[name]), tuple(inputs)
        )

    def _table(self, owner: Cell) -> Table:
        name = owner.text
        suppliers = tuple(self._known(row["Supplier"], self.people, "a participant") for row in self.links[name])
        if not self.blocks.get(name) or not all(suppliers):
            if all(suppliers):
                self.cells.complain(owner, f'{name} has no table on the sheet "Tables".')
            return Table((), ())
        sheet, (top, *numbers) = self.sheets["tables"], self.blocks[name]
        wanted = [
            *(f"If {supplier} is" for supplier in suppliers),
            *(f"Chance of {s}" for s in self.labels[name].names),
        ]
        known = _Labels(wanted)
        columns = {
            self._known(cell, known, f"a column of the table of {name}"): c for c, cell in sheet.rows[top].items()
        }
        if missing := [heading for heading in wanted if heading not in columns]:
            self.cells.complain(sheet.cell(top, 1), f"the table of {name} lacks the column {quoted(missing[0])}.")
            return Table((), ())
        rows: dict[tuple[str, ...], tuple[float, ...]] = {}
        for number in numbers:
            cells = [sheet.cell(number, columns[heading]) for heading in wanted]
            label = tuple(
                self._known(c, self.labels[s], f"a state of {s}") for s, c in zip(suppliers, cells, strict=False)
            )
            if label in rows and all(label):
                self.cells.complain(cells[0], f"the table of {name} has this row twice.")
            rows[label] = tuple(map(self.cells.needed_probability, cells[len(suppliers) :]))
        return Table(suppliers, self._in_order(owner, suppliers, rows))

    def _in_order(
        self, owner: Cell, suppliers: tuple[str, ...], rows: Mapping[tuple[str, ...], tuple[float, ...]]
    ) -> tuple[tuple[float, ...], ...]:
        states = [self.labels[supplier].names for supplier in suppliers]
        check_table_size(owner.text, math.prod(map(len, states)))
        for label in itertools.islice((label for label in itertools.product(*states) if label not in rows), 5):
            row = ", ".join(f"{supplier} = {state}" for supplier, state in zip(suppliers, label, strict=True))
            self.cells.problems.append(f'Sheet "Tables": the table of {owner.text} lacks the row "{row}".')
        return tuple(rows.get(label, ()) for label in itertools.product(*states))

    def _scenarios(self) -> tuple[Scenario, ...]:
        found: dict[str, dict[str, dict[str, str]]] = {}
        for row in self.rows["Scenarios"]:
            plans = found.setdefault(self.cells.text(row["Scenario"]), {"intervention": {}, "shock": {}})
            if who := self.cells.text(row["Participant"]):
                if (kind := folded(row["Kind"].text)) in plans:
                    plans[kind][who] = self.cells.text(row["State"])
                else:
                    self.cells.complain(
                        row["Kind"], f'the kind is {quoted(row["Kind"].text)}, not "intervention" or "shock".'
                    )
        return tuple(Scenario(name, *map(Plan, plans.values())) for name, plans in found.items())
