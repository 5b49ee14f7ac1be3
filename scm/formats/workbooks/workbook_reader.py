"""Reading a model's workbook. Everything is matched by its label, not its position."""

import itertools
import math
from collections.abc import Iterator, Mapping, Sequence

from scm import limits
from scm.errors import InputError
from scm.formats.cells.costs import doubt_missing_cost, read_money
from scm.formats.cells.excel import CELL_CHARACTERS
from scm.formats.cells.grid import Cell, folded
from scm.formats.cells.placeholders import is_pending
from scm.formats.cells.sheet import (
    HIDDEN_ROW,
    Line,
    Listing,
    Row,
    Sheet,
    account_of,
    check_distinct,
    column_letters,
    find_listing,
    has,
    possible_listings,
)
from scm.formats.lists import columns as list_columns
from scm.formats.lists import spellings
from scm.formats.model_file.json_keys import FORMAT
from scm.formats.reading import Imported, Reading, reviews
from scm.formats.workbooks.workbook import CHOICES, COLUMNS, OTHER, TABLE_START
from scm.formats.workbooks.workbook_cells import Labels, WorkbookCells
from scm.formats.workbooks.workbook_policy import PolicyReader
from scm.model import FrozenMap, Hazard, Input, Measure, Participant, Plan, Rule, Scenario, SupplyChain, Table
from scm.model.edits.participants import flagged
from scm.model.policy_rules import loss_problems
from scm.model.tables import check_table_size
from scm.text import counted, listing, quoted

OPTIONAL = (OTHER, "Confidence", "To review", "Place", "Note", "Loss")
REQUIRED = {title: [name for name in columns if name not in OPTIONAL] for title, columns in COLUMNS[FORMAT].items()}
NEEDED_SHEETS = ("Participants", "States", "Links")
# The sheet "Model" has a handful of settings. One that goes on for longer holds something else.
MOST_SETTINGS = 1000


def is_model(sheets: Sequence[Sheet]) -> bool:
    """A model that is hidden whole gives way to a supplier list that can be seen."""
    ours = [sheet for sheet in sheets if folded(sheet.name) in ("model", "participants", "states", "links")]
    if len(ours) < 3 or not all(sheet.hidden for sheet in ours):
        return len(ours) >= 3
    return not any(find_listing(sheet, list_columns.REQUIRED) for sheet in sheets if not sheet.hidden)


def read(sheets: Sequence[Sheet], reading: Reading) -> Imported:
    reader = _Reader(sheets, reading)
    chain = reader.chain()
    return Imported(chain, tuple(reader.notes()), reader.account())


class _Reader:
    def __init__(self, sheets: Sequence[Sheet], reading: Reading) -> None:
        self.sheets = {folded(sheet.name): sheet for sheet in sheets}
        self.cells = WorkbookCells(reading.decimal)
        self.tables: dict[str, Listing] = {}
        self.lines: dict[str, list[Line]] = {}
        self.unnumbered_inputs: dict[str, list[str]] = {}
        self.settings = self._settings()
        # In format 1, sheets and columns that have the names of format 2 are the user's own.
        self.columns = COLUMNS[int(self.settings["format"])]
        ours = {"model", "tables", "guide", *map(folded, self.columns)}
        self.unread = [
            sheet for sheet in sheets if folded(sheet.name) not in ours or sheet != self.sheets[folded(sheet.name)]
        ]
        self.rows = {title: self._listed(title) for title in REQUIRED}
        self.people = Labels(row.text("Participant") for row in self.rows["Participants"])
        self.states, self.links = self._by_participant("States"), self._by_participant("Links")
        self.labels = {
            name: Labels(self.cells.text(row["State"]) for row in rows) for name, rows in self.states.items()
        }
        self.blocks = self._blocks()
        self.table_owners = {line.number: name for name, lines in self.blocks.items() for line in lines}
        self.listed_targets = {self.people.find(row.text("Target")) for row in self.rows["Targets"]}
        self.policy = PolicyReader(self.cells, self.rows, self.people)

    def chain(self) -> SupplyChain:
        cells, settings = self.cells, self.settings
        priced = [row for row in [*self.rows["States"], *self.rows["Measures"]] if row.value("Cost")]
        losing = [row for row in self.rows["States"] if row.value("Loss")]
        prices, amounts, currency = read_money(
            cells, [row["Cost"] for row in priced], [row["Loss"] for row in losing], settings.get("currency", "")
        )
        costs, losses = (
            {row: amount for row, amount in zip(rows, found, strict=True) if amount is not None}
            for rows, found in ((priced, prices), (losing, amounts))
        )
        participants = tuple(self._participant(row, costs, losses) for row in self.rows["Participants"])
        hazards = self.policy.hazards()
        measures = self.policy.measures(costs, participants, hazards)
        target, *further_targets = targets = self._targets()
        period = settings.get("period", "") if "Targets" in self.columns else ""
        if losses:
            self._check_losses(participants, targets)
            period = list_columns.stated_period(list(self.tables.values()), cells, period)
        named = {cells.whole_number(row["Echelon"]) or 0: cells.text(row["Name"]) for row in self.rows["Echelons"]}
        scenarios = self._scenarios()
        extras = self.cells.extras(Cell('Sheet "Model"', settings.get(folded(OTHER), "")))
        choices = settings.get(folded(CHOICES), "") if "Targets" in self.columns else ""
        choices = self.cells.extras(Cell('Sheet "Model"', choices), CHOICES)
        cells.finish()
        to_review = reviews(self._doubts(set(targets), costs, hazards, measures))
        return SupplyChain(
            name=settings.get("name", ""),
            target=target,
            participants=tuple(flagged(p, to_review[p.name]) if p.name in to_review else p for p in participants),
            description=settings.get("description", ""),
            currency=currency,
            echelon_names=tuple(named.get(n + 1, "") for n in range(min(max(named, default=0), limits.PARTICIPANTS))),
            scenarios=scenarios,
            confidence=settings.get("confidence", "").lower(),
            extras=extras,
            hazards=hazards,
            measures=measures,
            further_targets=tuple(further_targets),
            period=period,
            import_choices="" if choices == "{}" else choices,
        )

    def _targets(self) -> list[str]:
        """A workbook that was raised to format 2 by hand may still name its target among the settings."""
        listed = [self.cells.known(row["Target"], self.people, "a participant") for row in self.rows["Targets"]]
        setting = self.people.find(text := self.settings.get("target", "")) or text
        if listed and setting and setting not in listed:
            self.cells.problems.append(f'Sheet "Model": the target {quoted(setting)} is not on the sheet "Targets".')
        elif not listed and not setting and "Targets" in self.columns:
            self.cells.problems.append('Sheet "Targets": it names nobody. Name the participant whose risk matters.')
        return listed or [setting]

    def _check_losses(self, participants: Sequence[Participant], targets: Sequence[str]) -> None:
        """The model's own rules, here so that they come with a cell, and together with the other bad cells."""
        chosen, wrong = set(targets), {problem.partition(": ")[0] for problem in self.cells.problems}
        for p in (p for p in participants if p.loss and "" not in chosen):
            cells = [row["Loss"] for row in self.states[p.name] if row.value("Loss")]
            if wrong.isdisjoint(cell.place for cell in cells):
                self.cells.problems += [f"{cells[-1].place}, {text}" for text in loss_problems(p, p.name in chosen)]

    def _doubts(
        self, targets: set[str], costs: Mapping[Row, float], hazards: Sequence[Hazard], measures: Sequence[Measure]
    ) -> Iterator[tuple[str, str]]:
        """Only participants can be flagged, so a doubt about a hazard or measure goes to those it acts on."""
        for name, rows in self.states.items():
            for row in rows[:1] if any(row in costs for row in rows) else rows:
                if name not in targets:
                    doubt_missing_cost(self.cells, row["Cost"])
        hidden = (line for line in self.lines["tables"] if line.hidden)
        yield from ((self.table_owners.get(line.number, ""), HIDDEN_ROW) for line in hidden)
        reach = {hazard.name: list(hazard.hits) for hazard in hazards}
        reach |= {m.name: [m.participant] if m.participant else reach.get(m.hazard, []) for m in measures}
        names = Labels([*self.people.names, *reach])
        tables = (table for title, table in self.tables.items() if title != "Scenarios")
        for owner, reason in [*(doubt for table in tables for doubt in table.doubts), *self.cells.doubts]:
            name = names.find(owner) or ""
            yield from ((who, f"{name}: {reason}") for who in reach[name]) if name in reach else [(name, reason)]

    def notes(self) -> Iterator[str]:
        for title, lines in self.lines.items():
            hidden = sorted({column for line in lines for column in line.hidden_columns.intersection(line.values)})
            owners = self.table_owners if title == "tables" else {}
            rows = {line.number: owners.get(line.number, "") for line in lines if line.hidden}
            if lines:
                yield from self.sheets[title].hidden_notes(rows, list(map(column_letters, hidden)))
        for table in self.tables.values():
            yield from table.notes()
            yield from list_columns.unit_notes(table)
        # One heading alone does not make a sheet look like ours.
        kinds = [*(REQUIRED[title] for title in self.columns if len(REQUIRED[title]) > 1), list_columns.REQUIRED]
        for sheet in self.unread:
            tables = possible_listings(sheet, [TABLE_START, *(column for kind in kinds for column in kind)])
            if any(has(table, kind) for table in tables for kind in [*kinds, [TABLE_START]]):
                yield f'The sheet "{sheet.name}" looks like part of a model, but was left out because of its name.'
        yield from self.cells.notes()
        yield from spellings.participant_notes(self.people.names)
        yield from spellings.input_notes(self.unnumbered_inputs)

    def account(self) -> str:
        read = [table.account() for table in self.tables.values() if table.count]
        if rows := len(self.lines.get("tables", ())):
            read.append(f'{counted(rows, "row")} from sheet "{self.sheets["tables"].name}"')
        left_out = [part for table in self.tables.values() for part in table.left_out()]
        for table in (table for table in self.tables.values() if table.unused):
            names = listing([quoted(cell.text) for cell in table.unused])
            left_out.append(f'the column{"s" * (len(table.unused) > 1)} {names} of "{table.sheet.name}"')
        return account_of(read, left_out, self.unread)

    def _whole(self, title: str, most: int | None = None) -> Iterator[tuple[Line, list[Cell]]]:
        """The lines of a sheet that has no one header, each with its cells."""
        self.lines[title] = []
        for line in itertools.islice(self.sheets[title].lines(), most) if title in self.sheets else ():
            # The first three cells tell what a line is, and the rest can be many.
            if cells := list(self.sheets[title].cells(line, None if most else 3).values()):
                self.lines[title].append(line)
                yield line, cells

    def _settings(self) -> dict[str, str]:
        found = {}
        lines = [cells for _, cells in self._whole("model", MOST_SETTINGS)]
        if any([folded(cell.text) for cell in cells[:2]] == ["value", "setting"] for cells in lines):
            lines = [cells[1::-1] for cells in lines]
        for key, *rest in lines:
            # A text too long for one cell runs on into the next. Anything further right is the user's own remark.
            last = next((n for n, cell in enumerate(rest) if len(cell.text) < CELL_CHARACTERS / 2), len(rest))
            found[folded(key.text)] = "".join(map(self.cells.text, rest[: last + 1]))
        if found.get("format", "") not in map(str, COLUMNS):
            version = quoted(found["format"]) if "format" in found else "missing"
            raise InputError(f'Sheet "Model": the format is {version}; this release reads formats 1 and {FORMAT}.')
        return found

    def _listed(self, title: str) -> list[Row]:
        if title not in self.columns or (folded(title) not in self.sheets and title not in NEEDED_SHEETS):
            return []
        sheet = self.sheets.get(folded(title))
        if not (table := sheet and find_listing(sheet, REQUIRED[title], self.columns[title])):
            raise InputError(f'The workbook needs a sheet "{title}" with the headings {", ".join(REQUIRED[title])}.')
        self.tables[title] = check_distinct(table)
        if title != "Participants":
            return list(table)
        if len(rows := list(itertools.islice(table, limits.PARTICIPANTS + 1))) > limits.PARTICIPANTS:
            raise InputError(f'Sheet "{title}": it has more than {limits.PARTICIPANTS:,} participants, the limit.')
        return rows

    def _by_participant(self, title: str) -> dict[str, list[Row]]:
        found: dict[str, list[Row]] = {name: [] for name in ["", *self.people.names]}
        for row in self.rows[title]:
            found[self.cells.known(row["Participant"], self.people, "a participant")].append(row)
        return found

    def _blocks(self) -> dict[str, list[Line]]:
        """The lines of each participant's table."""
        blocks: dict[str, list[Line]] = {}
        current: list[Line] = []
        for line, (first, *rest) in self._whole("tables"):
            if folded(first.text) == folded(TABLE_START) and len(rest) == 1:
                name = self.cells.known(rest[0], self.people, "a participant")
                if name in blocks:
                    self.cells.complain(rest[0], f"this is a second table of {rest[0].text}.")
                current = blocks[name] = []
            else:
                current.append(line)
        return blocks

    def _participant(self, row: Row, costs: Mapping[Row, float], losses: Mapping[Row, float]) -> Participant:
        cells, name, kind = self.cells, self.cells.text(row["Participant"]), folded(self.cells.text(row["Kind"]))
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
            costs=FrozenMap((state.text("State"), costs[state]) for state in self.states[name] if state in costs),
            confidence=cells.text(cells.optional(row.get("Confidence"), "")).lower(),
            review=cells.text(row.get("To review")),
            extras=self.cells.extras(row.get(OTHER)),
            place=cells.text(row.get("Place")),
            note=cells.text(row.get("Note")),
            loss=self._loss(name, losses),
        )

    def _loss(self, name: str, losses: Mapping[Row, float]) -> FrozenMap[float]:
        for cell in (row["Loss"] for row in self.states[name] if is_pending(row.text("Loss"))):
            self.cells.doubts.append((name, f"One of its losses was {quoted(cell.text)}, and counts as 0."))
        found = FrozenMap((row.text("State"), losses[row]) for row in self.states[name] if row in losses)
        # People fill a column with zeros where they mean nothing.
        return found if any(found.values()) or name in self.listed_targets else FrozenMap()

    def _rule(self, name: str) -> Rule:
        groups: dict[object, list[Row]] = {}
        numbers = [
            self.cells.whole_number(self.cells.optional(row.get("Input number"), "")) for row in self.links[name]
        ]
        for row, number in zip(self.links[name], numbers, strict=True):
            if number is not None:
                groups.setdefault(number, []).append(row)
            else:
                label = self.cells.optional(row.get("Input name"), "it makes no suppliers alternatives")
                groups.setdefault(folded(self.cells.text(label)) or row, []).append(row)
        if None in numbers:  # Only then does the spelling of an input decide anything.
            self.unnumbered_inputs[name] = [
                rows[0].text("Input name") for key, rows in groups.items() if not isinstance(key, Row)
            ]
        inputs = []
        for first, *others in groups.values():
            impact = self.cells.needed_probability(first["Impact"])
            for row in others:
                if self.cells.probability(self.cells.optional(row["Impact"], "")) not in (None, impact):
                    self.cells.complain(
                        row["Impact"], f"alternatives share one impact, and it differs from {first['Impact'].place}."
                    )
            sources = tuple(self.cells.known(row["Supplier"], self.people, "a participant") for row in [first, *others])
            inputs.append(
                Input(sources, impact, self.cells.text(first["Input name"]), self.cells.extras(first.get(OTHER)))
            )
        return Rule(
            tuple(self.cells.needed_probability(row["Own probability"]) for row in self.states[name]), tuple(inputs)
        )

    def _table(self, owner: Cell) -> Table:
        name = owner.text
        suppliers = tuple(self.cells.known(row["Supplier"], self.people, "a participant") for row in self.links[name])
        if not self.blocks.get(name) or not all(suppliers):
            if all(suppliers):
                self.cells.complain(owner, f'{name} has no table on the sheet "Tables".')
            return Table((), ())
        sheet, (top, *lines) = self.sheets["tables"], self.blocks[name]
        wanted = [
            *(f"If {supplier} is" for supplier in suppliers),
            *(f"Chance of {s}" for s in self.labels[name].names),
        ]
        known = Labels(wanted)
        columns = {
            self.cells.known(cell, known, f"a column of the table of {name}"): c for c, cell in sheet.cells(top).items()
        }
        if missing := [heading for heading in wanted if heading not in columns]:
            self.cells.complain(
                sheet.cell(top.number, 1, ""), f"the table of {name} lacks the column {quoted(missing[0])}."
            )
            return Table((), ())
        rows: dict[tuple[str, ...], tuple[float, ...]] = {}
        for line in lines:
            cells = [sheet.cell(line.number, columns[h], line.values.get(columns[h], "")) for h in wanted]
            label = tuple(
                self.cells.known(c, self.labels[s], f"a state of {s}") for s, c in zip(suppliers, cells, strict=False)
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
        names = {*self.people.names, *(row.owner for row in [*self.rows["Hazards"], *self.rows["Measures"]])}
        for row in self.rows["Scenarios"]:
            plans = found.setdefault(self.cells.text(row["Scenario"]), {"intervention": {}, "shock": {}})
            cell = row["Participant"]
            if who := self.cells.text(cell if cell.text in names else self.cells.optional(cell, "")):
                if (kind := folded(row["Kind"].text)) in plans:
                    plans[kind][who] = self.cells.text(row["State"])
                else:
                    self.cells.complain(
                        row["Kind"], f'the kind is {quoted(row["Kind"].text)}, not "intervention" or "shock".'
                    )
        return tuple(Scenario(name, *map(Plan, plans.values())) for name, plans in found.items())
