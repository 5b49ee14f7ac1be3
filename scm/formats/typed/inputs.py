"""The grid of a rule's inputs. It has a row for each link, and rows with the same input name are one input."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from scm.errors import InputError
from scm.formats.cells.grid import folded
from scm.formats.cells.numbers import as_percent
from scm.formats.lists.supplier_list import input_labels
from scm.formats.typed.entries import entry_text, parse_entry
from scm.formats.typed.grid import Applied, Grid, Place, Rows
from scm.model import FrozenMap, Input, Measure, SupplyChain
from scm.model.edits.measures import rule_of
from scm.model.edits.origins import without_origin
from scm.model.edits.participants import awaits_funding, flagged
from scm.model.edits.shares import rescaled, rescaling_text
from scm.model.fields import Field, field_named
from scm.text import listing, quoted
from scm.tolerances import ROW_SUM

STOCK, IMPACT, SHARE, SPARE, DELAY = (
    field_named(Input, key) for key in ("stock", "impact", "shares", "spare", "delays")
)
NAME_COLUMN, STANDBY = 1, "standby"
Group = list[int]


def _columns(chain: SupplyChain, name: str) -> dict[Field, int]:
    """The column of each figure. Those of several sources come last, so that the others stay in place."""
    several = any(len(needed.sources) > 1 for needed in rule_of(chain, name).inputs)
    offered = (STOCK, IMPACT, SHARE, SPARE, DELAY) if several else (STOCK, IMPACT)
    fields = [field for field in offered if field.belongs_in(chain)]
    return {field: column for column, field in enumerate(fields, NAME_COLUMN + 1)}


def _links(chain: SupplyChain, name: str) -> list[tuple[int, str]]:
    """Each input's number with each of its sources, in the model's order, which no entry in the grid changes."""
    place = {other: number for number, other in enumerate(chain.by_name)}
    links = ((number, source) for number, needed in enumerate(rule_of(chain, name).inputs) for source in needed.sources)
    return sorted(links, key=lambda link: place[link[1]])


def input_grid(chain: SupplyChain, name: str) -> Grid:
    rule, columns = rule_of(chain, name), _columns(chain, name)

    def cell(field: Field, needed: Input, source: str) -> str:
        if field is SHARE:
            return entry_text(field, needed.shares.get(source)) or STANDBY * bool(needed.shares)
        value = getattr(needed, field.name)
        return entry_text(field, value.get(source) if field.per else value)

    labels = input_labels(rule)
    rows = [
        [source, labels[number], *(cell(field, rule.inputs[number], source) for field in columns)]
        for number, source in _links(chain, name)
    ]
    header = ("Supplier", "Input", *(field.box for field in columns))
    return Grid(header, rows, percent_from=columns[IMPACT], percent_until=columns.get(DELAY))


def with_inputs(chain: SupplyChain, name: str, rows: Rows) -> Applied:
    """Apply a grid of inputs. Entries that do not fit together yet, such as shares short of 100%, wait as faults."""
    entries = _Entries(chain, name, rows)
    entries.settle_standbys()
    entries.settle_groups()
    groups = _groups(entries.labels)
    inputs = [entries.input_of(group) for group in groups]
    measures = []
    for measure in chain.measures:
        if name in measure.protects and measure.input:
            covered = [row for row, needed in enumerate(entries.was) if needed.name == measure.input]
            heir = entries.following(measure, covered, groups, inputs)
            # At its other sites, the input keeps its name.
            if not heir or (measure.protects[1:] and heir.input != measure.input):
                return _with_name_kept(entries, measure, covered)
            measure = heir
        measures.append(measure)
    if applied := entries.waiting - entries.faults.keys():
        changed = replace(chain[name], behaviour=replace(rule_of(chain, name), inputs=tuple(inputs)))
        for reason in entries.reasons:
            changed = flagged(changed, reason)
        people = tuple(changed if p.name == name else p for p in chain.participants)
        chain = replace(chain, participants=people, measures=tuple(measures))
        for field, column in entries.columns.items():
            typed_in = {row for row, typed in applied if typed == column}
            for row in (row for group in groups if typed_in.intersection(group) for row in group):
                chain = without_origin(chain, name, field.key, rows[row][0])
    width = len(input_grid(chain, name).header)
    faults = {place: problem for place, problem in sorted(entries.faults.items()) if place[1] < width}
    return Applied(chain, faults, tuple(entries.notes))


def _with_name_kept(entries: "_Entries", measure: Measure, covered: Group) -> Applied:
    problem = f"{entries.name}: {quoted(measure.name)} stocks {quoted(measure.input)}, so that input needs one name."
    if measure.protects[1:]:
        problem = f"{problem[:-1]} at all its sites."
    kept = [list(row) for row in entries.rows]
    for row in covered:
        kept[row][NAME_COLUMN] = entries.stored.rows[row][NAME_COLUMN]
    rest = with_inputs(entries.chain, entries.name, kept)
    refused = {(row, NAME_COLUMN): problem for row in covered if (row, NAME_COLUMN) in entries.waiting}
    return replace(rest, faults={**rest.faults, **refused})


class _Entries:
    """What is typed in the grid, as it is read. `was` is the input that each row belonged to."""

    def __init__(self, chain: SupplyChain, name: str, rows: Rows) -> None:
        self.chain, self.name, self.rows = chain, name, rows
        self.stored, self.columns = input_grid(chain, name), _columns(chain, name)
        self.was = [rule_of(chain, name).inputs[number] for number, _ in _links(chain, name)]
        self.labels, self.waiting = [row[NAME_COLUMN] for row in rows], set(self.stored.changes(rows))
        self.faults, self.notes, self.reasons = dict[Place, str](), list[str](), list[str]()
        self.typed: dict[Field, dict[int, Any]] = {field: {} for field in (STOCK, IMPACT, SHARE, SPARE, DELAY)}
        for field, column in self.columns.items():
            for row in (row for row, changed in self.waiting if changed == column):
                text = "" if field is SHARE and folded(rows[row][column]) == STANDBY else rows[row][column]
                try:
                    self.typed[field][row] = parse_entry(field, text)
                except InputError as error:
                    link = "for" if field is STOCK else "of"
                    self.faults[row, column] = f"{name}, {field.label} {link} {rows[row][0]}: {error}"

    def _shared(self, field: Field, group: Group) -> dict[int, Any]:
        """An impact or a stock belongs to the whole input, so typing it in one row is enough."""
        typed = {row: self.typed[field][row] for row in group if row in self.typed[field]}
        return typed or {row: value for row in group if (value := getattr(self.was[row], field.name)) is not None}

    def _clash(self, group: Group) -> str:
        for field in (IMPACT, STOCK):
            if len(set((values := self._shared(field, group)).values())) > 1:
                given = [f"{self.rows[row][0]} has {entry_text(field, one) or 'none'}" for row, one in values.items()]
                return (
                    f'{self.name}: alternatives for "{self.labels[group[0]]}" share one {field.label}, '
                    f"but {listing(given)}. Type it in one of their rows."
                )
        return ""

    def _awaits_funding(self, row: int) -> bool:
        return awaits_funding(self.chain, self.rows[row][0], self.name)

    def _stood_by(self, row: int) -> bool:
        """Among alternatives with no shares, one that is not funded yet is in effect a standby."""
        needed = self.was[row]
        if needed.shares:
            return self.rows[row][0] not in needed.shares
        return self._awaits_funding(row) and not all(awaits_funding(self.chain, s, self.name) for s in needed.sources)

    def _only_standbys(self, group: Group) -> bool:
        return all(self._stood_by(row) and not self.typed[SHARE].get(row) for row in group)

    def settle_standbys(self) -> None:
        """Standbys follow their input to a new name. One that could not deliver it all may not make an input alone."""
        for group in _groups([row[NAME_COLUMN] for row in self.stored.rows]):
            usual = [row for row in group if not self._stood_by(row)]
            following = [row for row in group if row not in usual and (row, NAME_COLUMN) not in self.waiting]
            if following and len({folded(self.labels[row]) for row in usual}) == 1:
                label = self.labels[usual[0]].strip() or self.rows[usual[0]][0]
                for row in (*usual, *following):
                    self.labels[row] = label
        for group in filter(self._only_standbys, _groups(self.labels)):
            for row in (row for row in group if (row, NAME_COLUMN) in self.waiting):
                source, needed, label = self.rows[row][0], self.was[row], self.stored.rows[row][NAME_COLUMN]
                if self._awaits_funding(row) or source in needed.spare or source in needed.delays:
                    self.labels[row] = label
                    self.faults[row, NAME_COLUMN] = (
                        f"{self.name}: {source} only stands by for {quoted(label)}, and would have to deliver all of "
                        "a separate input. To rename the whole input, type the name in the row of its usual supplier."
                    )

    def settle_groups(self) -> None:
        """Take back the entries of each input whose rows disagree. That can change the groups, so it is repeated."""
        while clashes := [(group, problem) for group in _groups(self.labels) if (problem := self._clash(group))]:
            for group, problem in clashes:
                self.faults = {place: problem for place in self.waiting if place[0] in group} | self.faults
                for row in group:
                    self.labels[row] = self.stored.rows[row][NAME_COLUMN]
                    for typed in self.typed.values():
                        typed.pop(row, None)

    def input_of(self, group: Group) -> Input:
        first, sources = group[0], tuple(self.rows[row][0] for row in group)
        # The grid numbers inputs that share a name. They keep that name as long as a measure needs it.
        stocked = {measure.input for measure in self.chain.measures if self.name in measure.protects and measure.input}
        shown = {
            row[NAME_COLUMN]: i.name for row, i in zip(self.stored.rows, self.was, strict=True) if i.name in stocked
        }
        needed = replace(
            self.was[first],
            sources=sources,
            name=shown.get(self.labels[first], self.labels[first].strip()),
            impact=next(iter(self._shared(IMPACT, group).values())),
            stock=next(iter(self._shared(STOCK, group).values()), None),
        )
        if self._only_standbys(group):
            self.notes.append(
                f"{listing(sources)} no longer only {'stand' if sources[1:] else 'stands'} by: "
                f"{self.name} now has no other supplier of {needed.name or 'that input'}."
            )
        return self._with_terms(self._with_shares(needed, group), group)

    def _with_terms(self, needed: Input, group: Group) -> Input:
        def terms(field: Field) -> dict[str, float | None]:
            earlier = {row: getattr(self.was[row], field.name).get(self.rows[row][0]) for row in group}
            return {self.rows[row][0]: self.typed[field].get(row, earlier[row]) for row in group}

        if not needed.sources[1:]:
            for field, row in ((field, row) for field in (SPARE, DELAY) for row in group if self.typed[field].get(row)):
                self.faults[row, self.columns[field]] = (
                    f"{self.name}: a {field.label} needs a second supplier of the input."
                )
            return needed.with_terms({}, {})
        changed = needed.with_terms(terms(SPARE), terms(DELAY))
        if changed.shares and not needed.shares:
            self.notes.append(f"{needed.sources[0]} is taken to deliver all of it while nothing has failed.")
        for source in (source for source in changed.delays if not changed.terms_of(source).share):
            self.notes.append(f"The delay of {source} counts only once it has a spare.")
        return changed

    def _with_shares(self, needed: Input, group: Group) -> Input:
        earlier = {self.rows[row][0]: share for row in group if (share := self.was[row].shares.get(self.rows[row][0]))}
        if typed := {row: self.typed[SHARE][row] for row in group if row in self.typed[SHARE]}:
            given = earlier | {self.rows[row][0]: share for row, share in typed.items()}
            whole = math.fsum(filter(None, given.values()))
            if not whole or abs(whole - 1) <= ROW_SUM:
                return replace(needed, shares=rescaled(given, needed.sources))
            what = quoted(needed.name) if needed.name else f"what comes from {listing(needed.sources)}"
            problem = f"{self.name}: the shares of {what} add up to {as_percent(round(whole, 9))}, not 100%."
            self.faults |= {(row, self.columns[SHARE]): problem for row in typed}
        usual = [self.rows[row][0] for row in group if not self._stood_by(row)]
        if usual and not earlier and any(self.was[row].shares for row in group):
            earlier = {usual[0]: 1.0}  # A standby that joins another input stays one.
        needed = replace(needed, shares=rescaled(earlier, needed.sources) if earlier else FrozenMap())
        self.reasons += filter(None, [rescaling_text(earlier, needed)])
        joined = [self.rows[row][0] for row in group if not self.was[row].shares and self.rows[row][0] not in earlier]
        if needed.shares and joined:
            self.notes.append(f"With no share, {listing(joined)} will only stand by for {needed.name}.")
        return needed

    def following(self, measure: Measure, covered: Group, groups: list[Group], inputs: list[Input]) -> Measure | None:
        """A stockpile with the name that its input has now, or None if there is no one such name."""
        names = {row: needed.name for group, needed in zip(groups, inputs, strict=True) for row in group}
        heirs = {names[row] for row in covered if names[row].strip()}
        if measure.input not in heirs and len(heirs) != 1:
            return None
        measure = replace(measure, input=measure.input if measure.input in heirs else heirs.pop())
        if (now := sorted(row for row in names if names[row] == measure.input)) != covered:
            sources = listing([self.rows[row][0] for row in now])
            self.notes.append(f"{quoted(measure.name)} now covers what comes from {sources}.")
        return measure


def _groups(labels: Sequence[str]) -> list[Group]:
    """The rows of each input."""
    groups: dict[str | int, Group] = {}
    for row, label in enumerate(labels):
        groups.setdefault(folded(label) or row, []).append(row)
    return list(groups.values())
