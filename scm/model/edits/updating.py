"""Updating a model from a newer list. The list decides who is in the chain, the links, and the figures that it gives.

All else is kept. `update_account` says what changed, and what could not be kept.
"""

import graphlib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from scm.errors import InputError
from scm.model.chain import SupplyChain
from scm.model.comparison import compare
from scm.model.edits.participants import flagged
from scm.model.edits.references import all_renamed, where_it_can_act
from scm.model.edits.update_inputs import merged_inputs, plain
from scm.model.fields import Field, fields_of
from scm.model.figures import essence, main_figure, with_main_figure
from scm.model.kinds import LOSS, TEXT
from scm.model.origin import DEFAULTED, RECORDED
from scm.model.participant import GUESSED, Input, Participant, Rule, Table
from scm.model.plan import FrozenMap
from scm.model.policy import FUNDED, Hazard, Measure
from scm.text import listing

People = Mapping[str, Participant]


# The fields of a participant that a list can give, apart from the loss, which goes with the choice of targets.
LISTED = [f for owner in (Rule, Participant) for f in fields_of(owner) if f.column and f.kind is not LOSS]


@dataclass(frozen=True)
class Listed:
    """A list as a chain, with the `roles` that it has a column for."""

    chain: SupplyChain
    roles: frozenset[str]

    def gives(self, field: Field, name: str, of: str = "") -> bool:
        """Whether the list itself says what this figure is. A default that stands in for a blank does not count."""
        return bool(field.column and field.column.role in self.roles and (name, field.key, of) not in self.blanks)

    @cached_property
    def blanks(self) -> set[tuple[str, str, str]]:
        return {origin.address for origin in self.chain.origins if origin.source == DEFAULTED}


def as_listed(chain: SupplyChain, roles: Iterable[str]) -> Listed:
    """The list with the roles that it fills. A cost column that is all empty counts as absent."""
    return Listed(chain, frozenset(roles) - (set() if any(p.costs for p in chain.participants) else {"cost"}))


def respelled(listed: Listed, old: SupplyChain) -> Listed:
    """A name that differs only in letter case or spacing is written as the model has it."""
    chain, known = listed.chain, {plain(name): name for name in old.by_name if name not in listed.chain.names}
    now = {name: known[plain(name)] for name in chain.by_name if name not in old.by_name and plain(name) in known}
    return Listed(all_renamed(chain, now), listed.roles) if now else listed


def updated(old: SupplyChain, listed: Listed) -> SupplyChain:
    if listed.chain.timed and not old.timed:
        raise InputError("The list works in days, and the model does not. Open the list as a new model.")
    listed = respelled(listed, old)
    fresh, options = listed.chain, _unlisted_options(old, listed.chain)
    states = old[old.target].states

    def agreed(customer: str) -> set[str]:
        """A list of today's links omits those that wait for an agreement."""
        return {measure.opens for measure in old.measures if customer in measure.customers}

    people = {
        p.name: _merged(old[p.name], p, listed, options | agreed(p.name), old.timed)
        if p.name in old.by_name
        else _with_states(p, states)
        for p in fresh.participants
    }
    people |= {name: old[name] for name in old.by_name if name in options}
    opened = old.not_brought_in
    people = {name: replace(p, costs=FrozenMap()) if name in opened else p for name, p in people.items()}
    targets = _targets(old, listed, people)
    people = {name: _with_loss(p, listed, targets) for name, p in people.items()}
    people, echelon_names = _in_echelons(people, old, listed)
    hazards = {hazard.name: _hazard(hazard, old, fresh, people) for hazard in old.hazards}
    # The list's own options, and its hazards that rest on records, take the place of those of the same name.
    for name in (origin.owner for origin in fresh.origins if origin.source == RECORDED):
        if twin := fresh.hazard_by_name.get(name):
            hazards[name] = replace(hazards.get(name, twin), rate=twin.rate, length=twin.length)
    levels = {level.name for measure in fresh.measures for level in measure.levels} - {FUNDED}
    measures = {
        m.name: m for m in old.measures if levels.isdisjoint([m.name, *old.states_of(m.name)]) or m.name in fresh.names
    }
    measures = {name: m for name, m in measures.items() if m.opens not in fresh.not_brought_in or name in fresh.names}
    measures |= {m.name: _measure(m, old, listed) for m in fresh.measures}
    currency, period = _units(old, listed)
    order = [*(name for name in old.by_name if name in people), *(name for name in people if name not in old.by_name)]
    try:
        new = replace(
            old,
            participants=tuple(people[name] for name in order),
            target=targets[0],
            further_targets=tuple(targets[1:]),
            hazards=tuple(hazards.values()),
            measures=tuple(filter(None, (where_it_can_act(measure, people, hazards) for measure in measures.values()))),
            years=old.years or fresh.years,
            discount=old.discount if old.years else fresh.discount,
            echelon_names=echelon_names,
            currency=currency,
            period=period,
            import_choices=fresh.import_choices,
        )
    except InputError as error:
        raise InputError("The list does not fit the model. It can be opened as a new one.", *error.problems) from None
    return _with_origins(old, new, fresh)


def _measure(measure: Measure, old: SupplyChain, listed: Listed) -> Measure:
    """An effect or a time to build that the list does not give stays as the model has it."""
    before = {level.name: level for level in old.measure_by_name.get(measure.name, measure).levels}
    levels = (
        replace(level, **{level.effect: getattr(before[level.name], level.effect)})
        if (measure.name, level.effect, level.name) in listed.blanks
        and before.get(level.name, level).effect == level.effect
        and level.name in before
        else level
        for level in measure.levels
    )
    ready_months = measure.ready_months or old.measure_by_name.get(measure.name, measure).ready_months
    return replace(measure, levels=tuple(levels), ready_months=ready_months)


def _with_origins(old: SupplyChain, new: SupplyChain, fresh: SupplyChain) -> SupplyChain:
    """Keep each figure's origin, unless the list changes the figure. Then the list's origin and confidence apply."""
    found = compare(old, new)
    changed = {(one.owner, one.field.key, one.of) for one in found.differences}
    added = set(found.added)
    taken = [origin for origin in fresh.origins if origin.owner in added or origin.address in changed]
    new = replace(new, origins=(*(origin for origin in new.origins if origin.address not in changed), *taken))
    before, after = ({origin.owner for origin in chain.origins if origin.is_assumed} for chain in (old, new))
    guessed = {origin.owner for origin in taken if origin.owner in after and fresh[origin.owner].confidence == GUESSED}

    def judged(p: Participant) -> Participant:
        now_given = p.confidence == GUESSED and p.name in before and p.name not in after
        return replace(p, confidence="" if now_given else GUESSED) if now_given or p.name in guessed else p

    return replace(new, participants=tuple(map(judged, new.participants)))


def _unlisted_options(old: SupplyChain, fresh: SupplyChain) -> set[str]:
    """Second sources and their own suppliers, which are kept because a list of today's suppliers omits them."""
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
    return replace(newcomer, loss=FrozenMap(), states=states, behaviour=replace(rule, own=own), costs=costs)


def _merged(was: Participant, now: Participant, listed: Listed, options: set[str], timed: bool) -> Participant:
    merged = replace(was, behaviour=_relinked(was, now, listed, options))
    for field in (field for field in LISTED if field.applies(timed)):
        value, own = main_figure(now, field), main_figure(merged, field)
        if field.kind is TEXT:
            # A blank keeps the model's text, and so does a note that the model's has grown from.
            is_taken = value and not (own and field.name == "note" and (value in own or "note" not in listed.roles))
        else:
            is_taken = listed.gives(field, was.name) and (field.owner is not Rule or own is not None)
            is_taken &= value is not None or field.name not in ("rate", "length")
        if is_taken and value != own:
            merged = with_main_figure(merged, field, value)
    if not merged.outages:  # Half of a pair takes the list's other half.
        merged = replace(merged, rate=merged.rate and now.rate, length=merged.rate and now.length)
    return flagged(merged, now.review) if essence(merged) != essence(was) else merged


def _relinked(was: Participant, now: Participant, listed: Listed, options: set[str]) -> Table | Rule:
    """Keep a table while its suppliers stay the same. Otherwise keep only its links to second sources."""
    before, stated = was.behaviour, now.behaviour
    assert isinstance(stated, Rule)
    if isinstance(before, Table) and set(before.suppliers) - options == set(stated.suppliers) - options:
        return before
    earlier = before.inputs if isinstance(before, Rule) else [Input((s,)) for s in before.suppliers if s in options]

    def gives(field: Field, needed: Input) -> bool:
        # Shares that fall short of 100% lower the impact.
        by_share = field.name == "impact" and "share" in listed.roles and needed.impact < 1
        return by_share or any(listed.gives(field, was.name, source) for source in needed.sources)

    inputs = merged_inputs(earlier, stated.inputs, gives, bool(listed.roles & {"input", "share"}), options)
    own = before.own if isinstance(before, Rule) else before.rows[0]
    return Table((), (own,)) if isinstance(before, Table) and not inputs else Rule(own, inputs)


def _has_losses(listed: Listed) -> bool:
    return listed.chain.greatest_loss is not None


def _targets(old: SupplyChain, listed: Listed, people: People) -> Sequence[str]:
    kept = [name for name in old.targets if name in people]
    if _has_losses(listed) or not kept:
        return sorted(listed.chain.targets, key=lambda name: kept.index(name) if name in kept else len(kept))
    return kept


def _with_loss(p: Participant, listed: Listed, targets: Sequence[str]) -> Participant:
    if p.name not in targets:
        return replace(p, loss=FrozenMap(), daily_loss=None)
    if not _has_losses(listed):
        return p
    stated = listed.chain[p.name]
    loss = {p.states[-1]: max(stated.loss.values())} if stated.loss else {}
    return replace(p, loss=FrozenMap({**p.loss, **loss}), daily_loss=stated.daily_loss)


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
    """Update a hazard that was made for a place, so that it hits those who arrive and not those who leave."""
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
    """Refuse a list in another currency or period than the model, since such amounts cannot be added."""
    fresh = listed.chain
    for what, was, now in (("counts in", old.currency, fresh.currency), ("covers a", old.period, fresh.period)):
        if was and now and was != now:
            raise InputError(
                f'The model {what} "{was}", and the list {what} "{now}". '
                "Make them agree, on the Model page or in the list, or open the list as a new model."
            )
    return old.currency or fresh.currency, old.period or fresh.period
