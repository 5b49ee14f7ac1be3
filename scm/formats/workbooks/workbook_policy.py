"""Reading the sheets Hazards, Hits and Measures of a model's workbook."""

from collections.abc import Callable, Mapping, Sequence

from scm.formats.cells.grid import Cell
from scm.formats.cells.placeholders import is_placeholder
from scm.formats.cells.sheet import Row
from scm.formats.workbooks.workbook import CUSTOMERS, OTHER
from scm.formats.workbooks.workbook_cells import Labels, WorkbookCells
from scm.messages import as_messages
from scm.model import FrozenMap, Hazard, Level, Measure, Participant, Rule
from scm.model.fields import field_named
from scm.model.policy import CAUSES, FUNDED
from scm.model.policy_rules import measure_problems
from scm.model.time_rules import two_effects
from scm.text import quoted


class PolicyReader:
    def __init__(self, cells: WorkbookCells, rows: Mapping[str, Sequence[Row]], people: Labels) -> None:
        self.cells, self.rows, self.people = cells, rows, people
        self.hazard_names = Labels(row.owner for row in rows["Hazards"])

    def hazards(self) -> tuple[Hazard, ...]:
        cells = self.cells
        hits: dict[str, dict[str, float]] = {name: {} for name in ["", *self.hazard_names.names]}
        for row in self.rows["Hits"]:
            hazard = cells.known(row["Hazard"], self.hazard_names, 'on the sheet "Hazards"')
            who, chance = cells.known(row["Participant"], self.people, "a participant"), row["Chance"]
            if hazard and who in hits[hazard]:
                cells.complain(row["Participant"], f"the hit of {hazard} on {who} is listed twice.")
            hits[hazard] |= {who: cells.needed_probability(chance)} if who else {}
        return tuple(
            Hazard(
                self._name(row["Hazard"], "hazard"),
                hits=FrozenMap(hits[row.owner]),
                extras=cells.extras(row.get(OTHER)),
                **cells.declared([row], Hazard),
            )
            for row in self.rows["Hazards"]
        )

    def measures(self, participants: Sequence[Participant], hazards: Sequence[Hazard]) -> tuple[Measure, ...]:
        known, by_name = {p.name: p for p in participants}, {hazard.name: hazard for hazard in hazards}
        groups: dict[str, list[Row]] = {}
        for row in self.rows["Measures"]:
            if name := self._name(row["Measure"], "measure"):
                groups.setdefault(name, []).append(row)
        found = []
        for name, rows in groups.items():
            before = len(self.cells.problems)
            found.append(measure := self._measure(name, rows, known))
            if len(self.cells.problems) == before:  # Or else the rules would only echo what was said of its cells.
                place = f"{rows[0]['Measure'].place}, {name}"
                self.cells.problems += as_messages(measure_problems(place, measure, known, by_name))
        return tuple(found)

    def _name(self, cell: Cell, kind: str) -> str:
        if not cell.text and not cell.fault:
            self.cells.complain(cell, f"the {kind} is blank. Name it on each of its rows.")
        return self.cells.text(cell)

    def _measure(self, name: str, rows: Sequence[Row], known: Mapping[str, Participant]) -> Measure:
        def named(column: str, labels: Labels, kind: str) -> str:
            return self._shared(rows, column, lambda cell: self.cells.known_if_given(cell, labels, kind))

        opens = named("Opens", self.people, "a participant")
        protects = self.cells.shared(rows, "Protects", lambda cell: self._people(cell) or None) or ()
        behaviour = known[protects[0]].behaviour if protects and all(protects) else None
        inputs = Labels(needed.name for needed in behaviour.inputs) if isinstance(behaviour, Rule) else Labels(())
        opening = bool(opens) or any(row.value("Opens") and not row.value("Against") for row in rows)
        return Measure(
            name,
            tuple(self._level(row, len(rows) > 1, opening) for row in rows),
            against=named("Against", Labels(CAUSES), f"one of {', '.join(CAUSES)}"),
            protects=protects,
            input=self._shared(rows, "Input", lambda cell: inputs.find(cell.text) or self._given(cell)),
            hazard=named("Hazard", self.hazard_names, 'on the sheet "Hazards"'),
            opens=opens,
            customers=self._people(rows[0].get(CUSTOMERS.title)),
            note=" ".join(dict.fromkeys(filter(None, (self.cells.text(row.get("Note")) for row in rows)))),
            extras=self._shared(rows, OTHER, self.cells.extras),
            **self.cells.declared(rows, Measure, but=["note"]),
        )

    def _people(self, cell: Cell | None) -> tuple[str, ...]:
        """One on each line, or with semicolons between them."""
        if not cell or not (text := cell.text if cell.text in self.people.names else self._given(cell)):
            return ()
        lines = [text] if self.people.find(text) else text.splitlines()
        names = (name for line in lines for name in ([line] if self.people.find(line) else line.split(";")))
        return tuple(
            self.cells.known(cell._replace(text=name.strip()), self.people, "a participant")
            for name in names
            if name.strip()
        )

    def _given(self, cell: Cell) -> str:
        return self.cells.text(self.cells.optional(cell, ""))

    def _shared(self, rows: Sequence[Row], column: str, read: Callable[[Cell], str]) -> str:
        return self.cells.shared(rows, column, read) or ""

    def _level(self, row: Row, one_of_several: bool, opening: bool) -> Level:
        cells, cost = self.cells, row["Cost"]
        if one_of_several and not row.value("Level"):
            cells.complain(row["Level"], f"{row.owner} has several rows, so each needs the name of its level.")
        if not row.value("Cost") or is_placeholder(cost.text):
            found = f"{quoted(cost.text)} is only a placeholder, and " if cost.text else ""
            cells.complain(cost, f"{found}{row.owner} needs a cost.")
        figures = cells.declared([row], Level, but=["cost", "cuts"])
        effects = [field_named(Level, key).title for key in ("days", "shortens") if figures.get(key) is not None]
        if opening or effects:
            cuts = cells.probability(cells.optional(row["Cuts"], ""))
        else:
            cuts = cells.needed_probability(row["Cuts"])
        if len(effects := (["Cuts"] if cuts is not None else []) + effects) > 1:
            cells.complain(row[effects[-1]], two_effects(row.owner, list(map(quoted, effects))))
        name = cells.text(row["Level"]) if one_of_several or not opening else self._given(row["Level"])
        return Level(name or FUNDED, cells.amounts.get(cost.place, 0.0), 1.0 if cuts is None else cuts, **figures)
