"""Updating a model from a newer list, as a merge of the last list, the newer one and what the analyst has typed.

`update_sides` says whose figure counts, and `update_account` what changed.
"""

import graphlib
from collections.abc import Container, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from scm.errors import InputError
from scm.model.chain import SupplyChain
from scm.model.comparison import compare
from scm.model.draft import Draft
from scm.model.edits import update_policy
from scm.model.edits.participants import flagged
from scm.model.edits.references import all_renamed, where_it_can_act
from scm.model.edits.update_inputs import merged_inputs, plain
from scm.model.edits.update_sides import Listed, Place, Sides, stated
from scm.model.fields import Field, fields_of
from scm.model.figures import essence, figures_of, main_figure, with_main_figure
from scm.model.kinds import LOSS
from scm.model.last_list import LINK, SETTINGS, STEPS, TARGET, LastList
from scm.model.origin import APPRAISAL
from scm.model.participant import GUESSED, Input, Participant, Rule, Table
from scm.model.plan import FrozenMap
from scm.model.policy import FUNDED, Measure
from scm.text import listing

People = Mapping[str, Participant]
# The fields of a participant that a list can give. A loss goes with the choice of targets.
LISTED = [f for owner in (Rule, Participant) for f in fields_of(owner) if f.column and f.kind is not LOSS]
LOSSES = [field for field in fields_of(Participant) if field.kind is LOSS]


class Update(NamedTuple):
    """`withdrawn` names the options and hazards that the list no longer has, whether they were removed or kept.

    `listed` is the list under the model's names. `overruled` are the places of typed figures that it has replaced.
    """

    chain: SupplyChain
    listed: SupplyChain
    withdrawn: tuple[str, ...]
    renamed: Mapping[Place, Place]
    overruled: frozenset[tuple[str, str, str]]


def update_of(old: SupplyChain, listed: Listed, keeps_withdrawn: bool = False) -> Update:
    if listed.chain.timed and not old.timed:
        raise InputError("The list works in days, and the model does not. Open the list as a new model.")
    last, choices = LastList.of(old), listed.chain.import_choices
    # The merge goes by the last list's names. The analyst's own are put back at the end.
    back = {now: was for now, was in last.renamed.items() if now in old.names and was not in old.names}
    model, fresh = _renamed(old, back), _respelled(listed.chain, old, back)
    moves = update_policy.renamed_options(model, fresh, last.gave)
    sides = Sides(
        update_policy.with_options_renamed(model, moves),
        replace(listed, chain=fresh),
        LastList() if listed.is_partial else last,
        {now: was for was, now in moves.items()},
    )
    withdrawn = update_policy.withdrawn(sides)
    new = _merged_chain(sides, () if keeps_withdrawn else withdrawn)
    new, overruled = _with_origins(sides, new)
    ahead = {was: now for now, was in back.items() if was in new.names and now not in new.names}
    new = _with_levels_named(replace(_renamed(new, ahead), import_choices=choices))
    if recorded := _recorded(sides, last, ahead):
        new = recorded.kept_with(new)
    return Update(
        new,
        _renamed(fresh, ahead),
        tuple(withdrawn.values()),
        {(ahead.get(was[0], was[0]), was[1]): now for was, now in moves.items() if now[0] in new.names},
        frozenset((ahead.get(owner, owner), key, ahead.get(of, of)) for owner, key, of in overruled),
    )


def _recorded(sides: Sides, last: LastList, ahead: Mapping[str, str]) -> LastList:
    """Options or records alone add what they changed to the last list. A list made in code is not recorded."""
    if not sides.listed.chain.import_choices:
        return LastList()
    digests = LastList.giving(sides.listed.chain).digests
    if sides.listed.is_partial:
        digests = last.digests and last.digests | (digests - LastList.giving(sides.model).digests)
    return LastList(digests, {now: was for was, now in ahead.items()})


def _renamed(chain: SupplyChain, names: Mapping[str, str]) -> SupplyChain:
    return all_renamed(chain, names) if names else chain


def _respelled(fresh: SupplyChain, old: SupplyChain, back: Mapping[str, str]) -> SupplyChain:
    """A name may differ in letter case or spacing, and may be the one that the analyst has given."""
    known = {plain(one): back.get(name, name) for name in old.by_name for one in (name, back.get(name, name))}
    names = {name: known[plain(name)] for name in fresh.by_name if name not in old.by_name and plain(name) in known}
    names |= {name: back[name] for name in fresh.names if name in back}
    return _renamed(fresh, {name: other for name, other in names.items() if other not in fresh.names})


def _with_levels_named(chain: SupplyChain) -> SupplyChain:
    """A lone option that stands beside a level which was kept needs a name of its own."""
    lone = (m.name for m in chain.measures if m.levels[1:] and FUNDED in chain.states_of(m.name))
    return update_policy.with_options_renamed(chain, {(name, FUNDED): (name, name) for name in lone})


def _merged_chain(sides: Sides, removed: Container[Place]) -> SupplyChain:
    old, fresh = sides.model, sides.listed.chain
    measures = update_policy.merged_measures(sides, removed)
    people = _merged_people(sides, list(measures.values()))
    targets = _targets(sides, people)
    people = {name: _with_loss(sides, p, targets) for name, p in people.items()}
    people, echelon_names = _in_echelons(sides, people)
    hazards = update_policy.merged_hazards(sides, removed, people)
    currency, period = _units(old, fresh)
    settings = {
        field.name: getattr(fresh, field.name)
        for field in fields_of(Draft)
        if field.key in SETTINGS and _takes_setting(sides, field)
    }
    if not settings.get("years", old.years) and any(level.yearly for m in measures.values() for level in m.levels):
        settings |= {"years": old.years, "discount": old.discount}
    order = [*(name for name in old.by_name if name in people), *(name for name in people if name not in old.by_name)]
    try:
        return replace(
            old,
            participants=tuple(people[name] for name in order),
            target=targets[0],
            further_targets=tuple(targets[1:]),
            hazards=tuple(hazards.values()),
            measures=tuple(filter(None, (where_it_can_act(measure, people, hazards) for measure in measures.values()))),
            echelon_names=echelon_names,
            currency=currency,
            period=period,
            **settings,
        )
    except InputError as error:
        raise InputError("The list does not fit the model. It can be opened as a new one.", *error.problems) from None


def _takes_setting(sides: Sides, field: Field) -> bool:
    """Without the last list, a setting may only repeat a stored choice that is older than the model's."""
    own, listed = stated(sides.model, field), stated(sides.listed.chain, field)
    return sides.takes(field, (APPRAISAL, ""), own, listed) if sides.last else own is None


def _merged_people(sides: Sides, measures: Sequence[Measure]) -> dict[str, Participant]:
    old, fresh = sides.model, sides.listed.chain
    unlisted = _unlisted(sides, measures)
    people = {}
    for now in fresh.participants:
        if (was := old.by_name.get(now.name)) is None:
            people[now.name] = _with_states(now, old[old.target].states)
            continue
        # A list of today's links omits those that wait for an agreement, and those that the analyst added.
        kept = {m.opens for m in measures if now.name in m.customers} | unlisted.intersection(was.suppliers)
        kept |= {supplier for supplier in was.suppliers if sides.was_added(was.name, LINK, supplier)}
        kept -= set(now.suppliers) if sides.last else set()
        is_whole = was == now or (not kept and sides.is_untouched(now.name))
        people[now.name] = now if is_whole else _merged(sides, was, now, kept)
    people |= {name: old[name] for name in old.by_name if name in unlisted}
    opened = {measure.opens for measure in measures if not measure.customers}
    return {name: replace(p, costs=FrozenMap()) if name in opened else p for name, p in people.items()}


def _unlisted(sides: Sides, measures: Sequence[Measure]) -> set[str]:
    """Those who are kept though the list lacks them: second sources, firms added by hand, and their suppliers."""
    old, fresh, found = sides.model, sides.listed.chain, set[str]()
    waiting = [*(measure.opens for measure in measures if measure.opens), *filter(sides.was_added, old.by_name)]
    while waiting:
        if (name := waiting.pop()) not in found and name not in fresh.by_name:
            found.add(name)
            waiting += old[name].suppliers
    return found


def _with_origins(sides: Sides, new: SupplyChain) -> tuple[SupplyChain, set[tuple[str, str, str]]]:
    """A typed figure that stays keeps its origin. Any other has the list's origin and confidence."""
    old, fresh = sides.model, sides.listed.chain
    found = compare(old, new)
    changed = {(one.owner or APPRAISAL, one.field.key, one.of): one.before for one in found.differences}
    own = {
        (name, figure.field.key, figure.of)
        for name in {origin.owner for origin in (*old.origins, *fresh.origins)} & {*old.names, APPRAISAL}
        for figure in figures_of(old.names.get(name, old))
        if sides.is_typed(figure.field.key, (name, figure.of), figure.value)
    } - changed.keys()
    # A table stands for the figures of the rule that it was made from.
    own |= {o.address for o in (*old.origins, *fresh.origins) if (o.owner, "table", "") in own}
    taken = [origin for origin in fresh.origins if origin.address not in own]
    listed = {origin.address for origin in taken}
    kept = [
        origin
        for origin in old.origins
        if origin.address in own or (origin.owner not in fresh.names and origin.address not in listed)
    ]
    new = replace(new, origins=(*kept, *taken))
    before, after = ({origin.owner for origin in chain.origins if origin.is_assumed} for chain in (old, new))
    guessed = {o.owner for o in taken if o.address in changed and o.owner in after and o.owner in fresh.by_name}
    guessed = {name for name in guessed if fresh[name].confidence == GUESSED}

    def judged(p: Participant) -> Participant:
        if p == fresh.by_name.get(p.name):
            return p
        now_given = p.confidence == GUESSED and p.name in before and p.name not in after
        return replace(p, confidence="" if now_given else GUESSED) if now_given or p.name in guessed else p

    overruled = {
        (owner, key, of)
        for (owner, key, of), values in changed.items()
        if sides.last and any(sides.is_typed(key, (owner, of), value) for value in values)
    }
    return replace(new, participants=tuple(map(judged, new.participants))), overruled


def _with_states(newcomer: Participant, states: tuple[str, ...]) -> Participant:
    """A rule links only participants with as many states as each other."""
    rule = newcomer.behaviour
    assert isinstance(rule, Rule)
    own = (rule.own[0], *[0.0] * (len(states) - 2), rule.own[-1])
    costs = FrozenMap((states[0], cost) for cost in newcomer.costs.values())
    return replace(newcomer, loss=FrozenMap(), states=states, behaviour=replace(rule, own=own), costs=costs)


def _merged(sides: Sides, was: Participant, now: Participant, kept: set[str]) -> Participant:
    merged = replace(was, behaviour=_relinked(sides, was, now, kept))
    for field in (field for field in LISTED if field.applies(sides.model.timed)):
        value, own = main_figure(now, field), main_figure(merged, field)
        if field.owner is Rule and own is None:
            continue
        is_given = None
        if field.name == "note":  # The model's may have grown from the list's.
            is_given = not own or ("note" in sides.listed.roles and (value or "") not in own)
        elif field.name == "place":
            is_given = True
        if value != own and sides.takes(field, (was.name, ""), own, value, is_given):
            merged = with_main_figure(merged, field, value)
    if not merged.outages:  # Half of a pair takes the other half from whichever side has one.
        rate = merged.rate or (was.rate if merged.length else None)
        merged = replace(merged, rate=rate, length=rate and (merged.length or now.length or was.length))
    return flagged(merged, now.review) if essence(merged) != essence(was) else merged


def _relinked(sides: Sides, was: Participant, now: Participant, kept: set[str]) -> Table | Rule:
    """Keep a table while its suppliers stay the same. Otherwise keep only its links that the list cannot have."""
    before, listed = was.behaviour, now.behaviour
    assert isinstance(listed, Rule)
    if isinstance(before, Table) and set(before.suppliers) - kept == set(listed.suppliers) - kept:
        return before
    earlier = before.inputs if isinstance(before, Rule) else [Input((s,)) for s in before.suppliers if s in kept]
    inputs = merged_inputs(sides, was.name, earlier, listed.inputs, kept)
    own = before.own if isinstance(before, Rule) else before.rows[0]
    return Table((), (own,)) if isinstance(before, Table) and not inputs else Rule(own, inputs)


def _targets(sides: Sides, people: People) -> Sequence[str]:
    old, fresh = sides.model, sides.listed.chain
    kept = [name for name in old.targets if name in people]
    is_own_choice = not all(sides.last.gave(name, TARGET) for name in old.targets)
    if kept and fresh.greatest_loss is None and (is_own_choice or old.greatest_loss):
        return kept
    added = [name for name in kept if sides.was_added(name, TARGET) and old.greatest_loss]
    return sorted({*fresh.targets, *added}, key=[*kept, *fresh.targets].index)


def _with_loss(sides: Sides, p: Participant, targets: Sequence[str]) -> Participant:
    if p.name not in targets:
        return replace(p, loss=FrozenMap(), daily_loss=None)
    was, now = sides.model.by_name.get(p.name, p), sides.listed.chain.by_name.get(p.name, p)
    for field in (field for field in LOSSES if field.applies(sides.model.timed)):
        own, listed = main_figure(was, field), main_figure(now, field)
        is_taken = listed is not None and (own is None or sides.takes(field, (p.name, ""), own, listed, True))
        p = with_main_figure(p, field, listed if is_taken else own)
    return p


def _in_echelons(sides: Sides, people: People) -> tuple[dict[str, Participant], tuple[str, ...]]:
    """Everyone stays in their echelon, unless the list decides it or a new link pushes them upstream."""
    old, fresh = sides.model, sides.listed.chain
    has_column = bool(sides.listed.roles & {"echelon", "level", "path"})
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
        if name in old.by_name:
            is_listed = has_column or sides.last.gave(name, STEPS, old.echelon_count - old[name].echelon)
            limit.append(fresh[name].echelon + offset if is_listed and name in fresh.by_name else old[name].echelon)
        elif has_column or sides.last or not limit:
            limit.append(fresh[name].echelon + offset)
        at[name] = min(limit)
    shift = 1 - min(at.values())
    shift = shift if sides.last and not old.echelon_names else max(0, shift)
    names = ("",) * shift + old.echelon_names if old.echelon_names else ()
    return {name: replace(p, echelon=at[name] + shift) for name, p in people.items()}, names


def _units(old: SupplyChain, fresh: SupplyChain) -> tuple[str, str]:
    """Refuse a list in another currency or period than the model, since such amounts cannot be added."""
    for what, was, now in (("counts in", old.currency, fresh.currency), ("covers a", old.period, fresh.period)):
        if was and now and was != now:
            raise InputError(
                f'The model {what} "{was}", and the list {what} "{now}". '
                "Make them agree, on the Model page or in the list, or open the list as a new model."
            )
    return old.currency or fresh.currency, old.period or fresh.period
