"""A model's figures as grids of text for editing, and back. Text, because number widgets misread 0,25 and 1 200.

Chances are shown in percent and so are read in percent, with or without the sign. What is valid in a grid is applied,
and each of the other cells comes back with its problem.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from scm.errors import InputError
from scm.formats.cells.grid import folded
from scm.formats.cells.numbers import as_percent, parse_amount, parse_probability, unambiguous
from scm.formats.lists.supplier_list import input_labels
from scm.model import FrozenMap, Input, Participant, Rule, SupplyChain, Table
from scm.model.budget import total
from scm.model.draft import Draft
from scm.model.edits.hazards import update_hazard
from scm.model.edits.participants import PLACEHOLDER_RISK, placeholder_impact, unflagged, update, with_participants
from scm.model.policy_rules import target_problems
from scm.model.validation import distribution_problems, row_labels
from scm.text import listing, quoted
from scm.tolerances import ROW_SUM

Rows = Sequence[Sequence[str]]
# A cell's row and column.
Place = tuple[int, int]


@dataclass(frozen=True)
class Applied:
    """The chain with every valid entry in it, and why each other entry is not."""

    chain: SupplyChain
    faults: Mapping[Place, str] = field(default_factory=dict)
    notes: tuple[str, ...] = ()


@dataclass(frozen=True)
class Grid:
    """The first `labels` columns say what a row is, and cannot be edited."""

    header: tuple[str, ...]
    rows: Rows
    labels: int = 1
    percent_from: int | None = None

    def changes(self, rows: Rows) -> list[Place]:
        return [(r, c) for r, row in enumerate(rows) for c, text in enumerate(row) if text != self.rows[r][c]]

    def doubts(self, rows: Rows) -> tuple[str, ...]:
        """How each new entry was read that might have been meant as a fraction of 1."""
        texts = (rows[r][c] for r, c in self.changes(rows) if self.percent_from and c >= self.percent_from)
        return tuple(dict.fromkeys(filter(None, map(percent_doubt, texts))))


def parse_percent(text: str) -> float:
    if not text.strip():
        raise InputError("A chance is missing.")
    try:
        return parse_probability(text, in_percent=True)
    except InputError:
        raise InputError(f"{quoted(text)} is not a percentage from 0 to 100. Write it like 25 or 0.5%.") from None


def percent_doubt(text: str) -> str:
    try:
        value = parse_percent(text)
    except InputError:
        return ""
    return f"{text.strip()} is read as {as_percent(value)}." if "%" not in text and 0 < value <= 0.01 else ""


def readings(text: str, currency: str) -> dict[str, float]:
    """What an amount means under each decimal mark, or nothing unless that makes a difference."""
    try:
        found = {mark: parse_amount(text, currency, mark) for mark in ".,"}
    except InputError:
        return {}
    return found if found["."] != found[","] else {}


def cost_grid(chain: SupplyChain) -> Grid:
    """Neither a target nor a supplier that a measure opens can be held."""
    unsold = {*chain.targets, *(measure.opens for measure in chain.measures)}
    return _amount_grid("Participant", [p for p in chain.downstream_order if p.name not in unsold], lambda p: p.costs)


def loss_grid(chain: SupplyChain) -> Grid:
    return _amount_grid("Target", [chain[name] for name in chain.targets], lambda p: p.loss)


def _amount_grid(title: str, people: Sequence[Participant], of: Callable[[Participant], Mapping[str, float]]) -> Grid:
    alike = len({p.states for p in people}) == 1
    width = max((len(p.states) for p in people), default=0)
    header = people[0].states if alike else ("States", *(f"State {number + 1}" for number in range(width)))
    rows = []
    for p in people:
        amounts = [unambiguous(of(p)[state]) if state in of(p) else "" for state in p.states]
        labels = [p.name] if alike else [p.name, ", ".join(p.states)]
        rows.append([*labels, *amounts, *[""] * (width - len(amounts))])
    return Grid((title, *header), rows, 1 if alike else 2)


def with_costs(chain: SupplyChain, rows: Rows, decimal: str | None = None) -> Applied:
    read, faults = _read_amounts(chain, cost_grid(chain), rows, decimal, "cost of", lambda p: p.costs)
    changed = (replace(chain[rows[row][0]], costs=costs) for row, costs in read.items())
    return Applied(with_participants(chain, *changed), faults)


def with_losses(chain: SupplyChain, rows: Rows, decimal: str | None = None) -> Applied:
    """A target's losses must rise with its states, so a row's entries wait until they do."""
    grid, changed = loss_grid(chain), []
    read, faults = _read_amounts(chain, grid, rows, decimal, "loss when", lambda p: p.loss)
    for row, loss in read.items():
        target = replace(chain[rows[row][0]], loss=loss)
        alone = Draft(chain.name, target.name, (target,))
        if problem := next(
            target_problems(alone, {target.name: target}),
            "" if loss else f"{target.name} needs a loss, as long as the model has losses.",
        ):
            faults = {(row, c): problem for c, text in enumerate(rows[row]) if text != grid.rows[row][c]} | faults
        else:
            changed.append(target)
    return Applied(with_participants(chain, *changed), dict(sorted(faults.items())))


def _read_amounts(
    chain: SupplyChain,
    grid: Grid,
    rows: Rows,
    decimal: str | None,
    what: str,
    of: Callable[[Participant], Mapping[str, float]],
) -> tuple[dict[int, FrozenMap[float]], dict[Place, str]]:
    """The amounts of each changed row, and the faults of the cells that keep their earlier one."""
    read, faults = dict[int, FrozenMap[float]](), dict[Place, str]()
    for row, column in grid.changes(rows):
        participant, text, index = chain[rows[row][0]], rows[row][column], column - grid.labels
        if index >= len(participant.states):
            if text.strip():
                faults[row, column] = f"{participant.name} has no state {index + 1}, so that cell must stay blank."
            continue
        state, amounts = participant.states[index], dict(read.get(row, of(participant)))
        try:
            if text.strip():
                amounts[state] = parse_amount(text, chain.currency, decimal)
            else:
                amounts.pop(state, None)
        except InputError as error:
            faults[row, column] = f'{participant.name}, {what} "{state}": {error}'
        read[row] = FrozenMap((s, amounts[s]) for s in participant.states if s in amounts)
    return read, faults


def place_grid(chain: SupplyChain) -> Grid:
    return Grid(("Participant", "Place"), [[p.name, p.place] for p in chain.downstream_order])


def with_places(chain: SupplyChain, rows: Rows) -> Applied:
    changed = (replace(chain[rows[row][0]], place=rows[row][1].strip()) for row, _ in place_grid(chain).changes(rows))
    return Applied(with_participants(chain, *changed))


def hit_grid(chain: SupplyChain, hazard: str) -> Grid:
    rows = [[name, as_percent(chance)] for name, chance in chain.hazard_by_name[hazard].hits.items()]
    return Grid(("Participant", "Chance that it is disrupted (%)"), rows, percent_from=1)


def with_hits(chain: SupplyChain, hazard: str, rows: Rows) -> Applied:
    """A blank takes a participant off the list, unless a measure would be lost with it."""
    hits, faults = dict(chain.hazard_by_name[hazard].hits), dict[Place, str]()
    for row, column in hit_grid(chain, hazard).changes(rows):
        name, text = rows[row]
        if text.strip():
            try:
                hits[name] = parse_percent(text)
            except InputError as error:
                faults[row, column] = f"{hazard}, hit on {name}: {error}"
        elif guards := [quoted(m.name) for m in chain.measures if (m.hazard, m.protects) == (hazard, name)]:
            faults[row, column] = f"{name} is guarded against {hazard} by {listing(guards)}. Remove that first."
        else:
            del hits[name]
    return Applied(update_hazard(chain, hazard, hits=FrozenMap(hits)), faults)


def table_grid(chain: SupplyChain, name: str) -> Grid:
    participant, table = chain[name], chain[name].behaviour
    assert isinstance(table, Table)
    labels = row_labels([chain[supplier] for supplier in table.suppliers])
    rows = [[label or "always", *map(as_percent, row)] for label, row in zip(labels, table.rows, strict=True)]
    return Grid(("When", *(f"{state} (%)" for state in participant.states)), rows, percent_from=1)


def with_table(chain: SupplyChain, name: str, rows: Rows) -> Applied:
    """A row has to add up, so it is applied whole or not at all."""
    participant, table, faults = chain[name], chain[name].behaviour, dict[Place, str]()
    assert isinstance(table, Table)
    values, columns = list(table.rows), dict[int, list[int]]()
    for row, column in table_grid(chain, name).changes(rows):
        columns.setdefault(row, []).append(column)
    for row, changed in columns.items():
        try:
            typed = _chances(participant, rows[row])
            if any(distribution_problems("", typed, participant.states)):
                added = as_percent(total(*typed))
                raise InputError(f'{name}, row "{rows[row][0]}": the chances add up to {added}, not 100%.')
            values[row] = typed
        except InputError as error:
            faults |= {(row, column): str(error) for column in changed}
    return Applied(update(chain, name, behaviour=replace(table, rows=tuple(values))), faults)


def normalised(participant: Participant, rows: Rows) -> Rows:
    """Each row that can be read but does not add up to 100%, scaled so that it does."""

    def scaled(row: Sequence[str]) -> Sequence[str]:
        try:
            values = _chances(participant, row)
        except InputError:
            return row
        if not sum(values) or abs(sum(values) - 1) <= ROW_SUM:
            return row
        return [row[0], *(as_percent(float(f"{value / sum(values):.9g}")) for value in values)]

    return list(map(scaled, rows))


def _chances(participant: Participant, row: Sequence[str]) -> tuple[float, ...]:
    values = []
    for state, text in zip(participant.states, row[1:], strict=True):
        try:
            values.append(parse_percent(text))
        except InputError as error:
            raise InputError(f'{participant.name}, row "{row[0]}", "{state}": {error}') from None
    return tuple(values)


def with_own_chance(chain: SupplyChain, name: str, state: int, text: str) -> SupplyChain:
    """The first state takes whatever the others leave."""
    rule = _rule_of(chain, name)
    others = [parse_percent(text) if index == state else value for index, value in enumerate(rule.own)][1:]
    if total(*others) > 1:
        raise InputError(f"{name}: its own chances would add up to {as_percent(total(*others))}, more than 100%.")
    rule = replace(rule, own=(total(1, *(-value for value in others)), *others))
    replaced = [PLACEHOLDER_RISK] if state == len(others) else []
    return with_participants(chain, unflagged(chain[name], *replaced, behaviour=rule))


def input_grid(chain: SupplyChain, name: str) -> Grid:
    rule = _rule_of(chain, name)
    labelled = zip(rule.inputs, input_labels(rule), strict=True)
    rows = [[source, label, as_percent(needed.impact)] for needed, label in labelled for source in needed.sources]
    return Grid(("Supplier", "Input", "Impact (%)"), rows, percent_from=2)


def with_inputs(chain: SupplyChain, name: str, rows: Rows) -> Applied:
    """Alternatives share one impact, so changes that would give them several wait until they agree."""
    rule, stored, faults = _rule_of(chain, name), input_grid(chain, name), dict[Place, str]()
    was = [needed for needed in rule.inputs for _ in needed.sources]
    labels, impacts, waiting = [row[1] for row in rows], [needed.impact for needed in was], set(stored.changes(rows))
    for row in [row for row, column in waiting if column == 2]:
        try:
            impacts[row] = parse_percent(rows[row][2])
        except InputError as error:
            faults[row, 2] = f"{name}, impact of {rows[row][0]}: {error}"
    while clashes := [group for group in _alternatives(labels) if len({impacts[row] for row in group}) > 1]:
        for group in clashes:
            given = listing([f"{rows[row][0]} has {as_percent(impacts[row])}" for row in group])
            problem = f'{name}: alternatives for "{labels[group[0]]}" share one impact, but {given}. Give all the same.'
            faults = {place: problem for place in waiting if place[0] in group} | faults
            for row in group:
                labels[row], impacts[row] = stored.rows[row][1], was[row].impact
    # The grid numbers inputs that share a name. They keep that name as long as a measure needs it.
    stocked = {measure.input for measure in chain.measures if measure.protects == name and measure.input}
    shown = {row[1]: needed.name for row, needed in zip(stored.rows, was, strict=True) if needed.name in stocked}
    groups = _alternatives(labels)
    names = {row: shown.get(labels[group[0]], labels[group[0]].strip()) for group in groups for row in group}
    measures, notes = [], []
    for measure in chain.measures:
        if measure.protects == name and measure.input:
            covered = [row for row, needed in enumerate(was) if needed.name == measure.input]
            heirs = {names[row] for row in covered if names[row].strip()}
            if measure.input not in heirs and len(heirs) != 1:
                problem = (
                    f"{name}: {quoted(measure.name)} stocks {quoted(measure.input)}, so that input needs one name."
                )
                kept = [[row[0], stored.rows[n][1], row[2]] if n in covered else row for n, row in enumerate(rows)]
                rest = with_inputs(chain, name, kept)
                return replace(rest, faults={**rest.faults, **{(n, 1): problem for n in covered if (n, 1) in waiting}})
            measure = replace(measure, input=measure.input if measure.input in heirs else heirs.pop())
            if (now := sorted(row for row in names if names[row] == measure.input)) != covered:
                notes.append(f"{quoted(measure.name)} now covers what comes from {listing([rows[n][0] for n in now])}.")
        measures.append(measure)
    if waiting - faults.keys():
        inputs = tuple(
            Input(tuple(rows[row][0] for row in group), impacts[group[0]], names[group[0]], was[group[0]].extras)
            for group in groups
        )
        replaced = [placeholder_impact(rows[row][0]) for row, column in waiting - faults.keys() if column == 2]
        changed = unflagged(chain[name], *replaced, behaviour=replace(rule, inputs=inputs))
        people = tuple(changed if p.name == name else p for p in chain.participants)
        chain = replace(chain, participants=people, measures=tuple(measures))
    return Applied(chain, dict(sorted(faults.items())), tuple(notes))


def _alternatives(labels: Sequence[str]) -> list[list[int]]:
    """The rows of each input."""
    groups: dict[str | int, list[int]] = {}
    for row, label in enumerate(labels):
        groups.setdefault(folded(label) or row, []).append(row)
    return list(groups.values())


def _rule_of(chain: SupplyChain, name: str) -> Rule:
    rule = chain[name].behaviour
    assert isinstance(rule, Rule)
    return rule
