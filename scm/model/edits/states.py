"""Adding, renaming, reordering and removing states.

Participants that rules join have the same number of states, so adding or removing one applies to them all.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from scm.arrays import Floats
from scm.currency import money
from scm.errors import InputError
from scm.model.chain import SupplyChain
from scm.model.edits.participants import flagged, update, with_participants
from scm.model.edits.references import restated_scenarios
from scm.model.participant import Participant, Rule
from scm.model.plan import FrozenMap
from scm.model.tables import as_array, as_table, check_table_size, tidy
from scm.text import listing, quoted


def joined_by_rules(chain: SupplyChain, name: str) -> set[str]:
    group, waiting = {name}, [name]
    while waiting:
        current = chain[waiting.pop()]
        near = {c for c in chain.customers[current.name] if isinstance(chain[c].behaviour, Rule)}
        near.update(current.suppliers if isinstance(current.behaviour, Rule) else ())
        waiting += near - group
        group |= near
    return group


def add_state(chain: SupplyChain, name: str, state: str) -> SupplyChain:
    """Add a state just before the last one. Its probability starts at 0, so that no risk changes."""
    size = len(chain[name].states)
    return _restated(
        chain,
        joined_by_rules(chain, name),
        states=lambda old: (*old[:-1], state, old[-1]),
        columns=lambda values: np.insert(values, size - 1, 0.0, axis=-1),
        rows=[*range(size - 1), size - 2, size - 1],
        own_reason=f'The state "{state}" was added with a probability of 0.',
        rows_reason=f'Its rows for a supplier\'s new state "{state}" are copies of those for the state before.',
    )


def remove_state(chain: SupplyChain, name: str, state: str) -> SupplyChain:
    size, index = len(chain[name].states), _index(chain[name], state)
    if size == 2:
        raise InputError(f"{name} has only two states, and needs both.")
    heir = index + 1 if index < size - 1 else index - 1

    def merged(values: Floats) -> Floats:
        values = values.copy()
        values[..., heir] = tidy(values[..., heir] + values[..., index])
        return np.delete(values, index, axis=-1)

    return _restated(
        chain,
        joined_by_rules(chain, name),
        states=lambda old: old[:index] + old[index + 1 :],
        columns=merged,
        rows=[other for other in range(size) if other != index],
        own_reason=(
            f"A state was removed; its probability went to the next {'worse' if heir > index else 'better'} one."
        ),
        rows_reason="A supplier lost a state; the rows for that state were dropped.",
    )


def rename_state(chain: SupplyChain, name: str, old: str, new: str) -> SupplyChain:
    participant = chain[name]
    _index(participant, old)

    def renamed(state: str) -> str:
        return new if state == old else state

    def rekeyed(amounts: Mapping[str, float]) -> FrozenMap[float]:
        return FrozenMap((renamed(state), amount) for state, amount in amounts.items())

    states = tuple(map(renamed, participant.states))
    chain = update(chain, name, states=states, costs=rekeyed(participant.costs), loss=rekeyed(participant.loss))
    return replace(chain, scenarios=restated_scenarios(chain, name, old, new))


def reorder_states(chain: SupplyChain, orders: Mapping[str, Sequence[str]]) -> SupplyChain:
    """Reorder states with their probabilities. A rule depends on the order, so an affected rule becomes a table."""
    places = {name: [_index(chain[name], state) for state in order] for name, order in orders.items()}
    for name, order in places.items():
        if sorted(order) != list(range(len(chain[name].states))):
            raise InputError(f"{name}: a new order must list each of {listing(chain[name].states)} once.")
    places = {name: order for name, order in places.items() if order != sorted(order)}
    changed = []
    for participant in chain.participants:
        axes = [*participant.suppliers, participant.name]
        if any(name in places for name in axes):
            values = as_array(chain, participant)
            for axis, name in enumerate(axes):
                values = values.take(places[name], axis=axis) if name in places else values
            states = tuple(orders.get(participant.name, participant.states))
            moved = replace(participant, states=states, behaviour=as_table(participant.suppliers, values))
            ends_moved = (states[0], states[-1]) != (participant.states[0], participant.states[-1])
            if ends_moved and _is_acted_on(chain, participant.name):
                moved = flagged(moved, "Its hazards and measures now lead to its new first and last states.")
            reason = "States were reordered, so its rule became a table with the same probabilities."
            changed.append(flagged(moved, reason) if isinstance(participant.behaviour, Rule) else moved)
    return with_participants(chain, *changed)


def with_worst_last(chain: SupplyChain, worst: Mapping[str, str]) -> SupplyChain:
    """Make a state the last. If it was the first, the order is reversed; otherwise only that state moves."""
    orders = {}
    for name, state in worst.items():
        states = chain[name].states
        orders[name] = states[::-1] if _index(chain[name], state) == 0 else (*(s for s in states if s != state), state)
    reordered = reorder_states(chain, orders)
    if lost := [quoted(name) for name in chain.measure_by_name if name not in reordered.measure_by_name]:
        raise InputError(f"Another worst state turns rules into tables, on which {listing(lost)} cannot work.")
    return reordered


def _is_acted_on(chain: SupplyChain, name: str) -> bool:
    return name in chain.hazards_on or any(name in measure.participants for measure in chain.measures)


def _with_losses_carried(participant: Participant, currency: str) -> Participant:
    """Fit a target's losses to its changed states. They must not fall as the state worsens, nor end at 0."""
    given, loss, least = participant.loss, dict[str, float](), 0.0
    for state in participant.states:
        if state == participant.states[-1] and not (least or given.get(state)):
            least = max(given.values())
        if state in given and given[state] >= least:
            least = loss[state] = given[state]
        elif least:
            loss[state] = least
            reason = f"Its loss when {quoted(state)}, {money(least, currency)}, was taken from a neighbouring state."
            participant = flagged(participant, reason)
    return replace(participant, loss=FrozenMap(loss))


def _index(participant: Participant, state: str) -> int:
    if state not in participant.states:
        raise InputError(f'{participant.name} has no state "{state}". Its states are {listing(participant.states)}.')
    return participant.states.index(state)


def _restated(
    chain: SupplyChain,
    group: set[str],
    states: Callable[[tuple[str, ...]], tuple[str, ...]],
    columns: Callable[[Floats], Floats],
    rows: list[int],
    own_reason: str,
    rows_reason: str,
) -> SupplyChain:
    """Give the group new states. `rows` says which old state's rows its customers use for each new one."""
    changed = []
    for old in chain.participants:
        new, ruled = old, isinstance(old.behaviour, Rule)
        if old.name not in group and (ruled or group.isdisjoint(old.suppliers)):
            continue
        values = np.array(old.behaviour.own, dtype=float) if isinstance(old.behaviour, Rule) else as_array(chain, old)
        for axis, supplier in enumerate(() if ruled else old.suppliers):
            if supplier in group:
                values, new = values.take(rows, axis=axis), flagged(new, rows_reason)
                check_table_size(old.name, values.size)
        if old.name in group:
            values, names = columns(values), states(old.states)
            costs = FrozenMap((state, cost) for state, cost in old.costs.items() if state in names)
            new = flagged(new, own_reason, states=names, costs=costs)
            new = _with_losses_carried(new, chain.currency) if new.loss else new
        if isinstance(old.behaviour, Rule):
            changed.append(replace(new, behaviour=replace(old.behaviour, own=tuple(values.tolist()))))
        else:
            changed.append(replace(new, behaviour=as_table(old.suppliers, values)))
    return with_participants(chain, *changed)
