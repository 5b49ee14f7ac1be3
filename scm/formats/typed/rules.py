"""A rule's own chances, and the grid of its inputs."""

from collections.abc import Sequence
from dataclasses import replace

from scm.errors import InputError
from scm.formats.cells.by_kind import parse_percent
from scm.formats.cells.grid import folded
from scm.formats.cells.numbers import as_percent
from scm.formats.lists.supplier_list import input_labels
from scm.formats.typed.grid import Applied, Grid, Place, Rows
from scm.model import Rule, SupplyChain
from scm.model.budget import total
from scm.model.edits.origins import without_origin
from scm.model.edits.participants import update
from scm.text import listing, quoted


def with_own_chance(chain: SupplyChain, name: str, state: int, text: str) -> SupplyChain:
    """Set the own chance of one state. The first state gets whatever chance the others leave."""
    rule = _rule_of(chain, name)
    others = [parse_percent(text) if index == state else value for index, value in enumerate(rule.own)][1:]
    if total(*others) > 1:
        raise InputError(f"{name}: its own chances would add up to {as_percent(total(*others))}, more than 100%.")
    rule = replace(rule, own=(total(1, *(-value for value in others)), *others))
    chain = update(chain, name, behaviour=rule)
    return without_origin(chain, name, "own") if state == len(others) else chain


def input_grid(chain: SupplyChain, name: str) -> Grid:
    rule = _rule_of(chain, name)
    labelled = zip(rule.inputs, input_labels(rule), strict=True)
    rows = [[source, label, as_percent(needed.impact)] for needed, label in labelled for source in needed.sources]
    return Grid(("Supplier", "Input", "Impact (%)"), rows, percent_from=2)


def with_inputs(chain: SupplyChain, name: str, rows: Rows) -> Applied:
    """Apply a grid of inputs. Alternatives share one impact, which changes only once their rows agree."""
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
            replace(
                was[group[0]], sources=tuple(rows[n][0] for n in group), impact=impacts[group[0]], name=names[group[0]]
            )
            for group in groups
        )
        changed = replace(chain[name], behaviour=replace(rule, inputs=inputs))
        people = tuple(changed if p.name == name else p for p in chain.participants)
        chain = replace(chain, participants=people, measures=tuple(measures))
        for row in (row for row, column in waiting - faults.keys() if column == 2):
            chain = without_origin(chain, name, "impact", rows[row][0])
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
