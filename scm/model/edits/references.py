"""Keeping what refers to a participant, an input, a hazard or a measure right when that changes."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from scm.errors import InputError
from scm.model.chain import SupplyChain
from scm.model.fields import fields_of
from scm.model.last_list import choices_after_renaming
from scm.model.participant import Input, Participant, Rule, Table
from scm.model.plan import FrozenMap, Plan, Scenario
from scm.model.policy import INPUT, OWN, Hazard, Measure
from scm.text import quoted

# The figures whose origins name a participant under `of`. The others name a state or a level there.
OF_A_PARTICIPANT = {"hits", *(field.key for field in fields_of(Input))}


def check_free(chain: SupplyChain, name: str) -> None:
    if name in chain.names:
        raise InputError(f"There is already a {type(chain.names[name]).__name__.lower()} called {quoted(name)}.")


def renamed(chain: SupplyChain, old: str, new: str) -> SupplyChain:
    """A participant, a hazard or a measure under a new name, wherever it is mentioned."""
    if old not in chain.names:
        raise InputError(chain.unknown_name(old))
    if old == new:
        return chain
    if not new.strip():
        raise InputError(f"The new name of {old} is blank.")
    check_free(chain, new)
    return all_renamed(chain, {old: new})


def all_renamed(chain: SupplyChain, names: Mapping[str, str]) -> SupplyChain:
    def now(name: str) -> str:
        return names.get(name, name)

    def rekeyed(entries: Mapping[str, Any]) -> dict[str, Any]:
        return {now(name): value for name, value in entries.items()}

    def relinked(behaviour: Table | Rule) -> Table | Rule:
        if isinstance(behaviour, Table):
            return replace(behaviour, suppliers=tuple(map(now, behaviour.suppliers)))
        inputs = (
            replace(
                i,
                sources=tuple(map(now, i.sources)),
                shares=FrozenMap(rekeyed(i.shares)),
                spare=FrozenMap(rekeyed(i.spare)),
                delays=FrozenMap(rekeyed(i.delays)),
            )
            for i in behaviour.inputs
        )
        return replace(behaviour, inputs=tuple(inputs))

    return replace(
        chain,
        target=now(chain.target),
        import_choices=choices_after_renaming(chain, names),
        further_targets=tuple(map(now, chain.further_targets)),
        participants=tuple(replace(p, name=now(p.name), behaviour=relinked(p.behaviour)) for p in chain.participants),
        hazards=tuple(replace(h, name=now(h.name), hits=FrozenMap(rekeyed(h.hits))) for h in chain.hazards),
        measures=tuple(
            replace(
                m,
                name=now(m.name),
                protects=tuple(map(now, m.protects)),
                hazard=now(m.hazard),
                opens=now(m.opens),
                customers=tuple(map(now, m.customers)),
            )
            for m in chain.measures
        ),
        scenarios=tuple(
            Scenario(
                s.name,
                Plan(rekeyed(s.plan)),
                Plan(rekeyed(s.shocks)),
                s.stop and s.stop._replace(names=tuple(map(now, s.stop.names))),
            )
            for s in chain.scenarios
        ),
        origins=tuple(
            replace(o, owner=now(o.owner), of=now(o.of) if o.key in OF_A_PARTICIPANT else o.of) for o in chain.origins
        ),
    )


def restated_scenarios(chain: SupplyChain, name: str, old: str, new: str) -> tuple[Scenario, ...]:
    """The scenarios, after a participant's state or a measure's level is renamed."""

    def restated(plan: Plan) -> Plan:
        return Plan((who, new if (who, state) == (name, old) else state) for who, state in plan.items())

    return tuple(replace(s, plan=restated(s.plan), shocks=restated(s.shocks)) for s in chain.scenarios)


def pruned(chain: SupplyChain, participants: Iterable[Participant], hazards: Iterable[Hazard]) -> SupplyChain:
    """The chain with these participants and hazards, less the hits and measures that are left with nothing to act on.

    `consequences.side_effects` tells the user what went.
    """
    people = {p.name: p for p in participants}
    kept = {h.name: replace(h, hits=FrozenMap(hit for hit in h.hits.items() if hit[0] in people)) for h in hazards}
    measures = tuple(filter(None, (where_it_can_act(measure, people, kept) for measure in chain.measures)))
    return replace(chain, participants=tuple(people.values()), hazards=tuple(kept.values()), measures=measures)


def _still_served(measure: Measure, people: Mapping[str, Participant]) -> tuple[str, ...]:
    return tuple(name for name in measure.customers if name in people and measure.opens in people[name].suppliers)


def where_it_can_act(
    measure: Measure, people: Mapping[str, Participant], hazards: Mapping[str, Hazard]
) -> Measure | None:
    """The measure with the places and the customers that are left to it, or None if there are none."""
    if measure.customers:
        served = _still_served(measure, people)
        return replace(measure, customers=served) if served and measure.opens in people else None
    if measure.hazard and measure.hazard not in hazards:
        return None
    gone = [
        name for name in measure.participants if name not in people or not can_act_at(measure, people[name], hazards)
    ]
    return measure.without(gone) if gone else measure


def can_act_at(measure: Measure, site: Participant, hazards: Mapping[str, Hazard]) -> bool:
    if measure.hazard:
        return site.name in hazards[measure.hazard].hits
    if measure.against not in (OWN, INPUT):
        return True
    rule = site.behaviour
    return isinstance(rule, Rule) and (measure.against == OWN or any(i.name == measure.input for i in rule.inputs))
