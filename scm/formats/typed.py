"""A model's figures as grids of text for editing, and back. Text, because number widgets misread 0,25 and 1 200."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from scm.errors import InputError
from scm.formats.grid import Cell, CellReader, folded
from scm.formats.numbers import as_percent, parse_amount, parse_probability, unambiguous
from scm.formats.supplier_list import input_labels
from scm.model import FrozenMap, Input, Participant, Rule, SupplyChain, Table
from scm.model.budget import total
from scm.model.edits.participants import update, with_participants
from scm.model.validation import row_labels
from scm.text import percent
from scm.tolerances import ROW_SUM

Rows = Sequence[Sequence[str]]


@dataclass(frozen=True)
class Grid:
    """The first `labels` columns say what a row is, and cannot be edited."""

    header: tuple[str, ...]
    rows: Rows
    labels: int = 1


def cost_grid(chain: SupplyChain) -> Grid:
    people = [p for p in chain.downstream_order if p.name != chain.target]
    alike = len({p.states for p in people}) == 1
    width = max((len(p.states) for p in people), default=0)
    header = people[0].states if alike else ("States", *(f"State {number + 1}" for number in range(width)))
    rows = []
    for p in people:
        costs = [unambiguous(p.costs[state]) if state in p.costs else "" for state in p.states]
        labels = [p.name] if alike else [p.name, ", ".join(p.states)]
        rows.append([*labels, *costs, *[""] * (width - len(costs))])
    return Grid(("Participant", *header), rows, 1 if alike else 2)


def with_costs(chain: SupplyChain, rows: Rows) -> SupplyChain:
    labels, problems, changed = cost_grid(chain).labels, [], []
    for row in rows:
        participant, costs = chain[row[0]], {}
        for index, text in enumerate(row[labels:]):
            if text.strip() and index >= len(participant.states):
                problems.append(f"{row[0]} has no state {index + 1}, so that cell must stay blank.")
            elif text.strip():
                try:
                    costs[participant.states[index]] = parse_amount(text, chain.currency)
                except InputError as error:
                    problems.append(f'{row[0]}, cost of "{participant.states[index]}": {error}')
        changed.append(replace(participant, costs=FrozenMap(costs)))
    if problems:
        raise InputError(*problems)
    return with_participants(chain, *changed)


def table_grid(chain: SupplyChain, name: str) -> Grid:
    participant, table = chain[name], chain[name].behaviour
    assert isinstance(table, Table)
    labels = row_labels([chain[supplier] for supplier in table.suppliers])
    rows = [[label or "always", *map(as_percent, row)] for label, row in zip(labels, table.rows, strict=True)]
    return Grid(("When", *participant.states), rows)


def with_table(chain: SupplyChain, name: str, rows: Rows) -> SupplyChain:
    return update(chain, name, behaviour=Table(chain[name].suppliers, _probabilities(chain[name], rows)))


def normalised(participant: Participant, rows: Rows) -> Rows:
    """Each row that does not add up to 1, scaled so that it does."""
    fixed = []
    for row, values in zip(rows, _probabilities(participant, rows), strict=True):
        if not sum(values):
            raise InputError(f'{participant.name}, row "{row[0]}": all zeros cannot be scaled to 100%.')
        scaled = [row[0], *(as_percent(round(value / sum(values), 9)) for value in values)]
        fixed.append(scaled if abs(sum(values) - 1) > ROW_SUM else row)
    return fixed


def _probabilities(participant: Participant, rows: Rows) -> tuple[tuple[float, ...], ...]:
    cells = CellReader()
    found = tuple(
        tuple(
            cells.needed_probability(Cell(f'{participant.name}, row "{row[0]}", "{state}"', text.strip()))
            for state, text in zip(participant.states, row[1:], strict=True)
        )
        for row in rows
    )
    cells.finish()
    return found


def with_own_chance(chain: SupplyChain, name: str, state: int, text: str) -> SupplyChain:
    """The first state takes whatever the others leave."""
    rule = _rule_of(chain, name)
    others = [parse_probability(text) if index == state else value for index, value in enumerate(rule.own)][1:]
    if total(*others) > 1:
        raise InputError(f"{name}: its own chances would add up to {percent(total(*others))}, more than 100%.")
    return update(chain, name, behaviour=replace(rule, own=(total(1, *(-value for value in others)), *others)))


def input_grid(chain: SupplyChain, name: str) -> Grid:
    rule = _rule_of(chain, name)
    labelled = zip(rule.inputs, input_labels(rule), strict=True)
    rows = [[source, label, as_percent(needed.impact)] for needed, label in labelled for source in needed.sources]
    return Grid(("Supplier", "Input", "Impact"), rows)


def with_inputs(chain: SupplyChain, name: str, rows: Rows) -> SupplyChain:
    rule = _rule_of(chain, name)
    cells, inputs = CellReader(), dict[str | int, Input]()
    extras = [needed.extras for needed in rule.inputs for _ in needed.sources]
    for number, (source, label, text) in enumerate(rows):
        cell = Cell(f"{name}, impact of {source}", text.strip())
        impact, key = cells.needed_probability(cell), folded(label) or number
        so_far = inputs.get(key, Input((), impact, label.strip(), extras[number]))
        if so_far.impact != impact and not cells.problems:
            other = f"{so_far.sources[0]} has {as_percent(so_far.impact)}"
            cells.complain(cell, f'alternatives for "{label}" share one impact, and {other}. Give both the same.')
        inputs[key] = replace(so_far, sources=(*so_far.sources, source))
    cells.finish()
    return update(chain, name, behaviour=replace(rule, inputs=tuple(inputs.values())))


def _rule_of(chain: SupplyChain, name: str) -> Rule:
    rule = chain[name].behaviour
    assert isinstance(rule, Rule)
    return rule
