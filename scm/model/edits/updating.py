"""Updating a model from a newer list. The list decides who is in the chain, the links, and the figures that it gives.

All else is kept. `update_account` says what changed, and what could not be kept.
"""

import graphlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from scm.errors import InputError
from scm.model.budget import total
from scm.model.chain import SupplyChain
from scm.model.edits.references import all_renamed, can_act
from scm.model.edits.update_inputs import merged_inputs, plain
from scm.model.edits.update_review import reviewed
from scm.model.participant import Input, Participant, Rule, Table
from scm.model.plan import FrozenMap
from scm.model.policy import Hazard
from scm.text import listing

People = Mapping[str, Participant]


@dataclass(frozen=True)
class Listed:
    """A list as a chain, with the `roles` that it has a column for.

    `blanks` are the figures in those columns that a default stands in for: each a role, a participant and, for an
    impact, the index of its input.
    """

    chain: SupplyChain
    roles: frozenset[str]
    blanks: frozenset[tuple[str, str, int]] = frozenset()

    def gives(self, role: str, name: str, index: int = 0) -> bool:
        return role in self.roles and (role, name, index) not in self.blanks


def respelled(listed: Listed, old: SupplyChain) -> Listed:
    """A name that differs only in letter case or spacing is written as the model has it."""
    chain, known = listed.chain, {plain(name): name for name in old.by_name if name not in listed.chain.names}
    now = {name: known[plain(name)] for name in chain.by_name if name not in old.by_name and plain(name) in known}
    chain = all_renamed(chain, now) if now else chain
    return Listed(chain, listed.roles, frozenset((role, now.get(who, who), i) for role, who, i in listed.blanks))


def updated(old: SupplyChain, listed: Listed) -> SupplyChain:
    listed = respelled(listed, old)
    fresh, options = listed.chain, _unlisted_options(old, listed.chain)
    states = old[old.target].states
    people = {
        p.name: _merged(old[p.name], p, listed, options) if p.name in old.by_name else _with_states(p, states)
        for p in fresh.participants
    }
    people |= {name: old[name] for name in old.by_name if name in options}
    opened = {measure.opens for measure in old.measures}
    people = {name: replace(p, costs=FrozenMap()) if name in opened else p for name, p in people.items()}
    targets = _targets(old, listed, people)
    people = {name: replace(p, loss=_loss(p, old, listed, targets)) for name, p in people.items()}
    people, echelon_names = _in_echelons(people, old, listed)
    hazards = {hazard.name: _hazard(hazard, old, fresh, people) for hazard in old.hazards}
    currency, period = _units(old, listed)
    order = [*(name for name in old.by_name if name in people), *(name for name in people if name not in old.by_name)]
    try:
        return replace(
            old,
            participants=tuple(people[name] for name in order),
            target=targets[0],
            further_targets=tuple(targets[1:]),
            hazards=tuple(hazards.values()),
            measures=tuple(measure for measure in old.measures if can_act(measure, people, hazards)),
            echelon_names=echelon_names,
            currency=currency,
            period=period,
            import_choices=fresh.import_choices,
        )
    except InputError as error:
        raise InputError("The list does not fit the model. It can be opened as a new one.", *error.problems) from None


def _unlisted_options(old: SupplyChain, fresh: SupplyChain) -> set[str]:
    """No list of today's suppliers has one that a measure would open, nor those whom that one would need."""
    found: set[str] = set()
    waiting = [measure.opens for measure in old.measures if measure.opens]
    while waiting:
        if (name := waiting.pop()) not in found and name not in fresh.by_name:
            found.add(name)
            waiting += old[name].suppliers
    return found


def _with_states(newcomer: Participant, states: tuple[str, ...]) -> Participant:
    """A rule links only participants with as many states as each other."""
    rule = newcomer.behaviour
    assert isinstance(rule, Rule)
    own = (rule.own[0], *[0.0] * (len(states) - 2), rule.own[-1])
    costs = FrozenMap((states[0], cost) for cost in newcomer.costs.values())
    return replace(newcomer, states=states, behaviour=replace(rule, own=own), costs=costs)


def _merged(was: Participant, now: Participant, listed: Listed, options: set[str]) -> Participant:
    name, first, before = was.name, was.states[0], was.behaviour
    stated = now.behaviour
    assert isinstance(stated, Rule)
    taken, costs = set[str](), dict(was.costs)
    if listed.gives("cost", name):
        costs.pop(first, None)
        costs = ({first: now.costs[now.states[0]]} if now.costs else {}) | costs
        taken |= {"cost"} if costs != dict(was.costs) else set()
    behaviour: Table | Rule = before
    if isinstance(before, Rule) or not before.suppliers or set(before.suppliers) - options != set(stated.suppliers):
        own = before.own if isinstance(before, Rule) else before.rows[0]
        if listed.gives("probability", name) and own[-1] != stated.own[-1]:
            own = (total(1, *(-chance for chance in own[1:-1]), -stated.own[-1]), *own[1:-1], stated.own[-1])
            taken.add("probability")
        # Of a table, nothing can be kept but its links to suppliers that are not open yet.
        earlier = before.inputs if isinstance(before, Rule) else [Input((s,)) for s in before.suppliers if s in options]
        given = [listed.gives("impact", name, index) or "share" in listed.roles for index in range(len(stated.inputs))]
        inputs = merged_inputs(earlier, stated.inputs, given, bool(listed.roles & {"input", "share"}), options)
        taken |= {"impact"} if set(inputs) - set(earlier) else set()
        behaviour = Table((), (own,)) if isinstance(before, Table) and not inputs else Rule(own, inputs)
    merged = replace(
        was,
        behaviour=behaviour,
        costs=was.costs if costs == dict(was.costs) else FrozenMap(costs),
        place=now.place or was.place,
        note=now.note if now.note not in was.note and ("note" in listed.roles or not was.note) else was.note,
    )
    return reviewed(merged, was, now, taken)


def _has_losses(listed: Listed) -> bool:
    return listed.chain.greatest_loss is not None


def _targets(old: SupplyChain, listed: Listed, people: People) -> Sequence[str]:
    kept = [name for name in old.targets if name in people]
    if _has_losses(listed) or not kept:
        return sorted(listed.chain.targets, key=lambda name: kept.index(name) if name in kept else len(kept))
    return kept


def _loss(p: Participant, old: SupplyChain, listed: Listed, targets: Sequence[str]) -> FrozenMap[float]:
    earlier = old[p.name].loss if p.name in old.by_name else FrozenMap[float]()
    if p.name not in targets:
        return FrozenMap()
    if not _has_losses(listed):
        return earlier
    return FrozenMap({**earlier, p.states[-1]: max(listed.chain[p.name].loss.values())})


def _in_echelons(people: People, old: SupplyChain, listed: Listed) -> tuple[dict[str, Participant], tuple[str, ...]]:
    """Everyone stays in their echelon, unless the list gives another or a new link pushes them upstream."""
    fresh, stated = listed.chain, bool(listed.roles & {"echelon", "level", "path"})
    # The two are lined up at their last echelons.
    offset = max(p.echelon for p in old.participants) - fresh.echelon_count
    customers: dict[str, list[str]] = {name: [] for name in people}
    for p in people.values():
        for supplier in p.suppliers:
            customers[supplier].append(p.name)
    try:
        downstream_first = list(graphlib.TopologicalSorter(customers).static_order())
    except graphlib.CycleError as error:
        raise InputError(f"The list's links and the model's form a cycle: {listing(error.args[1][1:])}.") from None
    at: dict[str, int] = {}
    for name in downstream_first:
        limit = [at[customer] - 1 for customer in customers[name]]
        if name in old.by_name and not (stated and name in fresh.by_name):
            limit.append(old[name].echelon)
        elif stated or not limit:
            limit.append(fresh[name].echelon + offset)
        at[name] = min(limit)
    shift = max(0, 1 - min(at.values()))
    names = ("",) * shift + old.echelon_names if old.echelon_names else ()
    return {name: replace(p, echelon=at[name] + shift) for name, p in people.items()}, names


def _hazard(hazard: Hazard, old: SupplyChain, fresh: SupplyChain, people: People) -> Hazard:
    """One that was made for a place follows the list: it hits those who arrive there, and not those who leave."""
    hits = {name: chance for name, chance in hazard.hits.items() if name in people}
    if twin := fresh.hazard_by_name.get(hazard.name):
        for name in (
            p.name for p in fresh.participants if p.name not in old.by_name or p.place not in ("", old[p.name].place)
        ):
            if name in twin.hits:
                hits.setdefault(name, twin.hits[name])
            elif name in old.by_name and any(fresh[other].place == old[name].place for other in twin.hits):
                hits.pop(name, None)
    return replace(hazard, hits=FrozenMap(hits))


def _units(old: SupplyChain, listed: Listed) -> tuple[str, str]:
    """Amounts in two units must never be added."""
    fresh = listed.chain
    for what, was, now in (("counts in", old.currency, fresh.currency), ("covers a", old.period, fresh.period)):
        if was and now and was != now:
            raise InputError(
                f'The model {what} "{was}", and the list {what} "{now}". '
                "Make them agree, on the Model page or in the list, or open the list as a new model."
            )
    return old.currency or fresh.currency, old.period or fresh.period
