"""Adding, changing and removing measures and their levels."""

import itertools
from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import Any

from scm.errors import InputError
from scm.model.chain import SupplyChain
from scm.model.edits.appraisal import ready_for
from scm.model.edits.participants import update
from scm.model.edits.proposed_names import proposed_name, unused
from scm.model.edits.references import can_act_at, check_free, restated_scenarios
from scm.model.participant import Input, Rule
from scm.model.plan import FrozenMap
from scm.model.policy import FUNDED, INPUT, OWN, Level, Measure
from scm.text import quoted

# The figures that say what a level does, each at the value that it has when another is in use.
NO_EFFECT: dict[str, Any] = {"cuts": 1.0, "days": None, "shortens": None}


def add_measure(chain: SupplyChain, measure: Measure) -> SupplyChain:
    """Add a measure, with a proposed name if it has none. A supplier that it brings in loses its own costs."""
    check_free(chain, measure.name)
    chain = ready_for(chain, measure.ready_months, *(level.yearly for level in measure.levels))
    if measure.opens and not measure.customers:
        chain = update(chain, measure.opens, costs=FrozenMap())
    return replace(
        chain, measures=(*chain.measures, replace(measure, name=measure.name or proposed_name(chain, measure)))
    )


def update_measure(chain: SupplyChain, name: str, /, **fields: Any) -> SupplyChain:
    if "ready_months" in fields:
        fields["ready_months"] = fields["ready_months"] or None
        chain = ready_for(chain, fields["ready_months"])
    return replace(chain, measures=tuple(replace(m, **fields) if m.name == name else m for m in chain.measures))


def redirect_measure(chain: SupplyChain, name: str, like: Measure, effect: str = "cuts") -> SupplyChain:
    """Make a measure work against the same thing as `like`. It keeps its name, and its levels keep their figures."""
    levels = []
    for level in chain.measure_by_name[name].levels:
        if (level.effect == "days") != (effect == "days"):
            raise InputError(f"{name}: days of stock and a percentage cannot stand for each other. Add a new measure.")
        levels.append(replace(level, **(NO_EFFECT | {effect: getattr(level, level.effect)})))
    return update_measure(
        chain,
        name,
        against=like.against,
        protects=like.protects,
        input=like.input,
        hazard=like.hazard,
        levels=tuple(levels),
    )


def possible_sites(chain: SupplyChain, measure: Measure) -> list[str]:
    """Everyone at whom a measure of this kind could act, if need be after `with_input_at` has named their input."""
    if measure.against == INPUT:
        return list(_like_inputs(chain, measure))
    sites = (p for p in chain.downstream_order if can_act_at(measure, p, chain.hazard_by_name))
    return [p.name for p in sites if p.name in measure.protects or measure.against != OWN or p.fails_by_itself]


def _like_inputs(chain: SupplyChain, measure: Measure) -> dict[str, int]:
    """By customer, the number of its input that has the name, or else a supplier, of the one that is stocked."""
    stocked = (one for site in measure.protects for one in rule_of(chain, site).inputs if one.name == measure.input)
    suppliers = {source for needed in stocked for source in needed.sources}

    def likeness(needed: Input) -> tuple[bool, bool, bool]:
        same_name = needed.name.strip().casefold() == measure.input.strip().casefold()
        return needed.name == measure.input, same_name, not suppliers.isdisjoint(needed.sources)

    found = {}
    for p in chain.downstream_order:
        inputs = p.behaviour.inputs if isinstance(p.behaviour, Rule) else ()
        if alike := [needed for needed in inputs if any(likeness(needed))]:
            found[p.name] = inputs.index(max(alike, key=lambda needed: (likeness(needed), not needed.name.strip())))
    return found


def with_input_at(chain: SupplyChain, measure: Measure, sites: Sequence[str]) -> SupplyChain:
    """A stockpile knows its input by one name. So the input takes that name at each of these sites."""
    if measure.against != INPUT:
        return chain
    numbers = _like_inputs(chain, measure)
    for site in (site for site in sites if site in numbers):
        needed = rule_of(chain, site).inputs[numbers[site]]
        if needed.name == measure.input:
            continue
        if others := chain.measures_against.get((site, INPUT, needed.name)):
            raise InputError(
                f"{site} calls that input {quoted(needed.name)}, and {quoted(others[0].name)} stocks it under that "
                f"name. First give it one name at all these sites, under Participants."
            )
        chain = with_input(chain, site, numbers[site], replace(needed, name=measure.input))
    return chain


def set_sites(chain: SupplyChain, name: str, sites: Sequence[str]) -> SupplyChain:
    if not sites:
        raise InputError(f"{name} needs at least one site. To be rid of it, remove it.")
    return update_measure(with_input_at(chain, chain.measure_by_name[name], sites), name, protects=tuple(sites))


def remove_measure(chain: SupplyChain, name: str) -> SupplyChain:
    return replace(chain, measures=tuple(measure for measure in chain.measures if measure.name != name))


def with_named_input(chain: SupplyChain, name: str, index: int, label: str = "") -> tuple[SupplyChain, str]:
    """Name an input, so that a stockpile can refer to it. An unnamed one takes `label` or its first supplier's name."""
    inputs = rule_of(chain, name).inputs
    if inputs[index].name.strip():
        return chain, inputs[index].name
    taken = {needed.name.casefold() for needed in inputs}
    if label and label.casefold() in taken:
        raise InputError(f"{name} already has an input called {quoted(label)}.")
    label = label or unused(inputs[index].sources[0], taken)
    return with_input(chain, name, index, replace(inputs[index], name=label)), label


def update_level(chain: SupplyChain, measure: str, level: str, **fields: Any) -> SupplyChain:
    """A level has one effect, so a new one takes the place of the old."""
    if effects := NO_EFFECT.keys() & fields.keys():
        if any(fields[effect] is None for effect in effects):
            raise InputError(f"{measure} needs a figure for what it does. To be rid of it, remove it.")
        fields = NO_EFFECT | fields
    chain = ready_for(chain, fields.get("yearly"))
    levels = (replace(one, **fields) if one.name == level else one for one in chain.measure_by_name[measure].levels)
    name = fields.get("name", level)
    origins = tuple(replace(o, of=name) if (o.owner, o.of) == (measure, level) else o for o in chain.origins)
    scenarios = restated_scenarios(chain, measure, level, name)
    return replace(update_measure(chain, measure, levels=tuple(levels)), scenarios=scenarios, origins=origins)


def add_level(chain: SupplyChain, measure: str, level: Level) -> SupplyChain:
    """Add a level to a measure. Unnamed levels are numbered, including a level that was the only one so far."""
    chain = ready_for(chain, level.yearly)
    if chain.states_of(measure) == (FUNDED,):
        chain = update_level(chain, measure, FUNDED, name=_numbered([level.name]))
    named = replace(level, name=level.name or _numbered(chain.states_of(measure)))
    return update_measure(chain, measure, levels=(*chain.measure_by_name[measure].levels, named))


def remove_level(chain: SupplyChain, measure: str, level: str) -> SupplyChain:
    levels = tuple(one for one in chain.measure_by_name[measure].levels if one.name != level)
    return update_measure(chain, measure, levels=levels)


def rule_of(chain: SupplyChain, name: str) -> Rule:
    if not isinstance(rule := chain[name].behaviour, Rule):
        raise InputError(f"{name} has a table, and so no inputs.")
    return rule


def with_input(chain: SupplyChain, name: str, index: int, needed: Input) -> SupplyChain:
    rule = rule_of(chain, name)
    return update(
        chain, name, behaviour=replace(rule, inputs=(*rule.inputs[:index], needed, *rule.inputs[index + 1 :]))
    )


def _numbered(taken: Collection[str]) -> str:
    return next(name for number in itertools.count(1) if (name := f"level {number}") not in taken)
