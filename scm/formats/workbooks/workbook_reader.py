"""Reading a model's workbook. Everything is matched by its label, not its position."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from scm import limits
from scm.errors import InputError
from scm.formats.cells import spacing
from scm.formats.cells.by_kind import read_cell
from scm.formats.cells.costs import read_money
from scm.formats.cells.grid import Cell, folded
from scm.formats.cells.numbers import parse_amount
from scm.formats.cells.placeholders import is_pending, is_placeholder
from scm.formats.cells.sheet import (
    HIDDEN_ROW,
    Row,
    Sheet,
    find_listing,
)
from scm.formats.lists.cleaning import spellings
from scm.formats.lists.header import columns as list_columns
from scm.formats.model_file.old_flags import migrated
from scm.formats.reading import Imported, Reading, reviews
from scm.formats.workbooks.workbook import CHOICES, OTHER, SHEETS
from scm.formats.workbooks.workbook_behaviours import BehaviourReader
from scm.formats.workbooks.workbook_cells import Labels, WorkbookCells
from scm.formats.workbooks.workbook_policy import PolicyReader
from scm.formats.workbooks.workbook_sheets import WorkbookSheets
from scm.messages import Message, as_messages
from scm.model import FrozenMap, Hazard, Measure, Participant, Plan, Rule, Scenario, Stop, SupplyChain
from scm.model.counting import figures_that_need_it, needs_counting
from scm.model.draft import ONE_BY_ONE, Draft
from scm.model.edits.origins import with_origins
from scm.model.edits.participants import flagged
from scm.model.fields import field_named, plain_fields
from scm.model.kinds import COST, LOSS
from scm.model.origin import PLACEHOLDER, Origin
from scm.model.participant import TWO_STATES
from scm.model.policy_rules import loss_problems
from scm.text import quoted


def is_model(sheets: Sequence[Sheet]) -> bool:
    """Whether the sheets are a model's workbook. If the model is all hidden, a visible list is read instead."""
    ours = [sheet for sheet in sheets if folded(sheet.name) in ("model", "participants", "states", "links")]
    if len(ours) < 3 or not all(sheet.hidden for sheet in ours):
        return len(ours) >= 3
    return not any(find_listing(sheet, list_columns.REQUIRED) for sheet in sheets if not sheet.hidden)


def read(sheets: Sequence[Sheet], reading: Reading) -> Imported:
    reader = _Reader(sheets, reading)
    chain = reader.chain()
    return Imported(chain, as_messages(reader.notes(chain)), reader.book.account())


class _Reader:
    def __init__(self, sheets: Sequence[Sheet], reading: Reading) -> None:
        self.cells = WorkbookCells(reading.decimal)
        self.book = WorkbookSheets(sheets, self.cells)
        self.rows = self.book.rows
        self.people = Labels(row.text("Participant") for row in self.rows["Participants"])
        self.states = self._by_participant("States")
        self.behaviours = BehaviourReader(self.book, self.people, self.states, self._by_participant("Links"))
        self.listed_targets = {self.people.find(row.text("Target")) for row in self.rows["Targets"]}
        self.policy = PolicyReader(self.cells, self.rows, self.people)

    def chain(self) -> SupplyChain:
        cells, settings = self.cells, self.book.settings
        currency = self._read_amounts()
        participants = tuple(map(self._participant, self.rows["Participants"]))
        hazards = self.policy.hazards()
        measures = self.policy.measures(participants, hazards)
        target, *further_targets = targets = self._targets()
        period = settings.get("period", "") if "Targets" in self.book.columns else ""
        if any(row.get("Loss") and row["Loss"].place in cells.amounts for row in self.rows["States"]):
            self._check_losses(participants, targets)
            period = list_columns.stated_period(list(self.book.tables.values()), cells, period)
        named = {cells.whole_number(row["Echelon"]) or 0: cells.text(row["Name"]) for row in self.rows["Echelons"]}
        scenarios = self._scenarios()
        extras = self.cells.extras(Cell('Sheet "Model"', settings.get(folded(OTHER), "")))
        choices = settings.get(folded(CHOICES), "") if "Targets" in self.book.columns else ""
        choices = self.cells.extras(Cell('Sheet "Model"', choices), CHOICES)
        origins = tuple(Origin(**cells.declared([row], Origin)) for row in self.rows["Origins"])
        stated: dict[str, Any] = self._settings(currency) | {"currency": currency, "period": period}
        cells.finish()
        to_review = reviews(self._doubts(hazards, measures))
        chain = SupplyChain(
            name=settings.get("name", ""),
            target=target,
            participants=tuple(flagged(p, to_review[p.name]) if p.name in to_review else p for p in participants),
            echelon_names=tuple(named.get(n + 1, "") for n in range(min(max(named, default=0), limits.PARTICIPANTS))),
            scenarios=scenarios,
            extras=extras,
            hazards=hazards,
            measures=measures,
            further_targets=tuple(further_targets),
            import_choices="" if choices == "{}" else choices,
            origins=origins,
            **stated,
        )
        if chain.counting and not stated.get("counting"):
            remedy = f'On the sheet "Model", set Format to 4 and Counting to "{ONE_BY_ONE}".'
            raise InputError(
                *(needs_counting(name, field.title, remedy) for name, field in figures_that_need_it(chain))
            )
        chain = migrated(chain) if self.book.version < 3 else chain
        known = {origin.address for origin in chain.origins}
        return with_origins(chain, *(found for found in self._unpriced(set(targets)) if found.address not in known))

    def _settings(self, currency: str) -> dict[str, Any]:
        found: dict[str, Any] = {}
        for field in plain_fields(Draft, self.book.version):
            cell = Cell(f'Sheet "Model", {field.title}', self.book.settings.get(folded(field.title), ""))
            if field.kind is COST:
                found[field.name] = self._amount(cell, currency)
            elif (value := read_cell(self.cells, cell, field)) is not None:
                found[field.name] = value
        return found | {key: found[key].lower() for key in ("confidence", "counting") if key in found}

    def _amount(self, cell: Cell, currency: str) -> float | None:
        """A setting that is an amount of money. A number alone is in the currency that the settings name."""
        stated = self.book.settings.get("currency", "")
        if not cell.text:
            return None
        try:
            if stated and stated != currency and not re.search(r"[^\d\s.,]", cell.text):
                return parse_amount(f"{cell.text} {stated}", currency, ".")
            return parse_amount(cell.text, currency, None if "," in cell.text else ".")
        except InputError as error:
            self.cells.complain(cell, str(error))
            return None

    def _read_amounts(self) -> str:
        """Brings all costs and losses to one unit, and returns its label."""
        costs, losses = (
            [
                row[field.title]
                for title, sheet in SHEETS.items()
                for field in sheet.fields
                if field.kind is kind
                for row in self.rows[title]
                if row.value(field.title)
            ]
            for kind in (COST, LOSS)
        )
        prices, amounts, currency = read_money(self.cells, costs, losses, self.book.settings.get("currency", ""))
        found = zip([*costs, *losses], [*prices, *amounts], strict=True)
        self.cells.amounts = {cell.place: amount for cell, amount in found if amount is not None}
        return currency

    def _by_state(self, name: str, column: str) -> FrozenMap[float]:
        cells = ((row.text("State"), row[column].place) for row in self.states[name] if row.value(column))
        return FrozenMap((state, self.cells.amounts[place]) for state, place in cells if place in self.cells.amounts)

    def _unpriced(self, targets: set[str]) -> Iterator[Origin]:
        """Those whose cost is only a placeholder, such as "TBC"."""
        for name, rows in self.states.items():
            for row in rows[:1] if self._by_state(name, "Cost") else rows:
                if name not in targets and is_placeholder(text := row.text("Cost")):
                    yield Origin(name, "costs", PLACEHOLDER, note=quoted(text))
                    break

    def _targets(self) -> list[str]:
        """A workbook that was raised to format 2 by hand may still name its target among the settings."""
        listed = [self.cells.known(row["Target"], self.people, "a participant") for row in self.rows["Targets"]]
        setting = self.people.find(text := self.book.settings.get("target", "")) or text
        if listed and setting and setting not in listed:
            self.cells.complain(Cell('Sheet "Model"'), f'the target {quoted(setting)} is not on the sheet "Targets".')
        elif not listed and not setting and "Targets" in self.book.columns:
            self.cells.complain(Cell('Sheet "Targets"'), "it names nobody. Name the participant whose risk matters.")
        return listed or [setting]

    def _check_losses(self, participants: Sequence[Participant], targets: Sequence[str]) -> None:
        """Check the model's rules for losses here, so that each problem names its cell and is listed with the rest."""
        chosen, wrong = set(targets), {problem.place for problem in self.cells.problems}
        for p in (p for p in participants if p.loss and "" not in chosen):
            cells = [row["Loss"] for row in self.states[p.name] if row.value("Loss")]
            if wrong.isdisjoint(cell.place for cell in cells):
                self.cells.problems += [
                    Message(f"{cells[-1].place}, {text}") for text in loss_problems(p, p.name in chosen)
                ]

    def _doubts(self, hazards: Sequence[Hazard], measures: Sequence[Measure]) -> Iterator[tuple[str, str]]:
        """Only participants have a review flag, so a doubt about a hazard or measure goes to those it acts on."""
        hidden = (line for line in self.book.lines["tables"] if line.hidden)
        yield from ((self.behaviours.table_owners.get(line.number, ""), HIDDEN_ROW) for line in hidden)
        reach = {hazard.name: list(hazard.hits) for hazard in hazards}
        reach |= {m.name: list(m.participants) or reach.get(m.hazard, []) for m in measures}
        names = Labels([*self.people.names, *reach])
        tables = (table for title, table in self.book.tables.items() if title not in ("Scenarios", "Origins"))
        for owner, reason in [*(doubt for table in tables for doubt in table.doubts), *self.cells.doubts]:
            name = names.find(owner) or ""
            yield from ((who, f"{name}: {reason}") for who in reach[name]) if name in reach else [(name, reason)]

    def notes(self, chain: SupplyChain) -> Iterator[str | Message]:
        yield from self.book.notes(self.behaviours.table_owners)
        yield from self.cells.notes()
        kept = (name for _, names in spacing.name_lists(chain) for name in names)
        yield from spacing.merged_on_reading(self.book.tables.values(), kept)
        yield from spellings.participant_notes(self.people.names)
        yield from spellings.input_notes(self.behaviours.unnumbered_inputs)

    def _by_participant(self, title: str) -> dict[str, list[Row]]:
        found: dict[str, list[Row]] = {name: [] for name in ["", *self.people.names]}
        for row in self.rows[title]:
            found[self.cells.known(row["Participant"], self.people, "a participant")].append(row)
        return found

    def _participant(self, row: Row) -> Participant:
        cells, name = self.cells, self.cells.text(row["Participant"])
        kind = folded(cells.text(row.get("Kind"))) or ("rule" if self.book.timed else "")
        if kind not in ("rule", "table"):
            cells.complain(row["Kind"], f'the kind is {quoted(row["Kind"].text)}, not "rule" or "table".')
        if not row["Echelon"].text:
            cells.complain(row["Echelon"], f"{name} has no echelon.")
        return Participant(
            name=name,
            echelon=cells.whole_number(row["Echelon"]) or 0,
            states=tuple(state["State"].text for state in self.states[name]) or TWO_STATES * self.book.timed,
            behaviour=self.behaviours.table(row["Participant"])
            if kind == "table"
            else self.behaviours.rule(name)
            if kind == "rule"
            else Rule(()),
            costs=self._by_state(name, "Cost"),
            confidence=cells.text(cells.optional(row.get("Confidence"), "")).lower(),
            extras=self.cells.extras(row.get(OTHER)),
            loss=self._loss(name),
            **cells.declared([row], Participant, but=["confidence"]),
        )

    def _loss(self, name: str) -> FrozenMap[float]:
        for cell in (row["Loss"] for row in self.states[name] if is_pending(row.text("Loss"))):
            self.cells.doubts.append((name, f"One of its losses was {quoted(cell.text)}, and counts as 0."))
        found = self._by_state(name, "Loss")
        # People fill a column with zeros where they mean nothing.
        return found if any(found.values()) or name in self.listed_targets else FrozenMap()

    def _stop_with(self, stop: Stop, row: Row, who: str, kind: str) -> Stop:
        """The stop so far, with one more of its rows."""
        if kind == "depth":
            return stop._replace(depth=self.cells.needed_probability(row["State"]))
        days = read_cell(self.cells, row["State"], field_named(Hazard, "length")) or 0
        if stop.names and days != stop.days:
            self.cells.complain(row["State"], "things that stop together need the same number of days.")
        return stop._replace(names=(*stop.names, who), days=days)

    def _scenarios(self) -> tuple[Scenario, ...]:
        found: dict[str, dict[str, dict[str, str]]] = {}
        stops: dict[str, Stop] = {}
        names = {*self.people.names, *(row.owner for row in [*self.rows["Hazards"], *self.rows["Measures"]])}
        for row in self.rows["Scenarios"]:
            plans = found.setdefault(self.cells.text(row["Scenario"]), {"intervention": {}, "shock": {}})
            cell = row["Participant"]
            if who := self.cells.text(cell if cell.text in names else self.cells.optional(cell, "")):
                if (kind := folded(row["Kind"].text)) in plans:
                    plans[kind][who] = self.cells.text(row["State"])
                elif kind in ("stop", "depth") and self.book.timed:
                    name = row.text("Scenario")
                    stops[name] = self._stop_with(stops.get(name, Stop((), 0)), row, who, kind)
                else:
                    self.cells.complain(
                        row["Kind"], f'the kind is {quoted(row["Kind"].text)}, not "intervention" or "shock".'
                    )
        return tuple(
            Scenario(name, Plan(plans["intervention"]), Plan(plans["shock"]), stops.get(name))
            for name, plans in found.items()
        )
