"""What is legal in a chain but probably not meant."""

import itertools
from collections.abc import Iterator

import numpy as np

from scm.clock import checkpoint
from scm.currency import money
from scm.model.chain import SupplyChain
from scm.model.counting import share_after
from scm.model.edits.participants import awaits_funding
from scm.model.participant import Participant, Rule, Table
from scm.model.policy import INPUT, OWN, Hazard, Level, Measure
from scm.model.tables import as_array
from scm.text import counted, listing, months_text, percent, percents_apart, quoted
from scm.tolerances import SAME_RISK

LONG_TABLE = 32


def hints(chain: SupplyChain) -> list[str]:
    rules = _cannot_matter, _worse_state_costs_more, _worse_supplier_helps
    return [
        *(hint for participant in chain.participants for rule in rules for hint in rule(chain, participant)),
        *_never_stop(chain),
        *_never_supplied(chain),
        *(f"{h.name} cannot affect the risk: {why}." for h in chain.hazards if (why := _why_harmless(chain, h))),
        *(f"{m.name} cannot affect the risk: {why}." for m in chain.measures if (why := _why_useless(chain, m))),
        *(hint for measure in chain.measures for hint in _dearer_level_helps_no_more(chain, measure)),
    ]


def _any_target(chain: SupplyChain) -> str:
    return "any target" if chain.further_targets else chain.target


def _no_path(chain: SupplyChain, name: str) -> str:
    return f"{name} has no path to {_any_target(chain)}"


def _cannot_matter(chain: SupplyChain, participant: Participant) -> Iterator[str]:
    if participant.name not in chain.relevant:
        yield f"{_no_path(chain, participant.name)}, so it cannot affect the risk and is never funded."


def _never_stop(chain: SupplyChain) -> Iterator[str]:
    suppliers = (p for p in chain.participants if chain.timed and chain.customers[p.name])
    names = [p.name for p in suppliers if not (p.outages or p.suppliers or p.name in chain.hazards_on)]
    if names[1:]:
        yield f"{listing(names, 30)} never stop: they have no outages and no suppliers, and no hazard hits them."
    elif names:
        yield f"{names[0]} never stops: it has no outages and no suppliers, and no hazard hits it."


def _never_supplied(chain: SupplyChain) -> Iterator[str]:
    for p in chain.participants:
        for needed in p.behaviour.inputs if isinstance(p.behaviour, Rule) else ():
            closed = [source for source in needed.sources if awaits_funding(chain, source, p.name)]
            if needed.impact and len(closed) == len(needed.sources):
                yield (
                    f"{p.name} depends on {listing(needed.sources, word='or')}, not yet brought in, "
                    "with no available alternative. With no action, that input is always lost."
                )
            elif needed.impact and set(needed.sources) <= {*closed, *needed.shares}:
                for source in (source for source in closed if source in needed.shares):
                    yield (
                        f"{p.name} gets {percent(needed.shares[source])} of an input from {source}, not yet brought "
                        "in, with no standby. With no action, that share is always lost."
                    )


def _why_harmless(chain: SupplyChain, hazard: Hazard) -> str:
    victims = [name for name, chance in hazard.hits.items() if chance]
    if not victims:
        return "it hits nobody"
    return f"nobody that it hits has a path to {_any_target(chain)}" if chain.relevant.isdisjoint(victims) else ""


def _why_useless(chain: SupplyChain, measure: Measure) -> str:
    if not any(map(_size, measure.levels)):
        return "it adds no days of stock" if measure.levels[0].effect == "days" else "its effect is 0%"
    if measure.ready_months and not share_after(chain, measure.ready_months):
        ready, years = months_text(measure.ready_months), counted(chain.years or 1, "year")
        return f"it is ready after {ready}, and the appraisal ends after {years}"
    reasons = [_why_useless_at(chain, measure, name) for name in measure.participants or ("",)]
    return listing(list(dict.fromkeys(reasons))) if all(reasons) else ""


def _why_useless_at(chain: SupplyChain, measure: Measure, name: str) -> str:
    if name and name not in chain.relevant:
        return _no_path(chain, name)
    if measure.hazard:
        hazard = chain.hazard_by_name[measure.hazard]
        strikes = hazard.outages.days_a_year if hazard.outages else hazard.probability
        harmless = not strikes or _why_harmless(chain, hazard) or (name and not hazard.hits[name])
        return f"{hazard.name} does no harm{f' to {name}' if name else ''}" if harmless else ""
    if isinstance(rule := chain[name].behaviour, Rule):
        if measure.against == OWN and chain.objective.in_days:
            return "" if chain[name].rate and chain[name].length else f"{name} has no outages of its own"
        if measure.against == OWN and not any(rule.own[1:]):
            return f"{name} has an own chance of 0%"
        if measure.against == INPUT and not any(i.impact for i in rule.inputs if i.name == measure.input):
            return f"the impact of {quoted(measure.input)} on {name} is 0%"
    return ""


def _size(level: Level) -> float:
    return float(getattr(level, level.effect))


def _dearer_level_helps_no_more(chain: SupplyChain, measure: Measure) -> Iterator[str]:
    prices = {level.name: level.price(chain.annuity) for level in measure.levels}
    for level in measure.levels:
        cheaper = (
            one for one in measure.levels if one.effect == level.effect and prices[one.name] < prices[level.name]
        )
        if better := next((one for one in cheaper if _size(one) >= _size(level)), None):
            yield (
                f"{measure.name}: {quoted(level.name)} costs {money(prices[level.name], chain.currency)}, "
                f"but helps no more than {quoted(better.name)} at {money(prices[better.name], chain.currency)}."
            )


def _worse_state_costs_more(chain: SupplyChain, participant: Participant) -> Iterator[str]:
    costs = chain.for_sale(participant.name)
    for better, worse in itertools.pairwise(state for state in participant.states if state in costs):
        if costs[worse] > costs[better]:
            yield (
                f'{participant.name}: "{worse}" costs {money(costs[worse], chain.currency)}, '
                f'more than the better state "{better}" at {money(costs[better], chain.currency)}.'
            )


def _worse_supplier_helps(chain: SupplyChain, participant: Participant) -> Iterator[str]:
    if not isinstance(participant.behaviour, Table):
        return
    checkpoint()
    fails = as_array(chain, participant)[..., -1]
    for axis, supplier in enumerate(participant.suppliers):
        change = np.diff(fails, axis=axis)
        if change.min() < -SAME_RISK:
            row = np.unravel_index(change.argmin(), change.shape)
            better, worse = chain[supplier].states[row[axis] : row[axis] + 2]
            before, after = percents_apart(fails[row], fails[row] + change[row])
            yield (
                f"{participant.name}: its risk can fall from {before} to {after} "
                f'when {supplier} worsens from "{better}" to "{worse}".'
            )


def grown_tables(before: SupplyChain, after: SupplyChain) -> list[str]:
    """A warning for each table that an edit makes longer than anyone would want to fill in."""
    old, new = (
        {p.name: len(p.behaviour.rows) for p in chain.participants if isinstance(p.behaviour, Table)}
        for chain in (before, after)
    )
    return [
        f"The table of {name} would have {rows:,} rows to fill in."
        for name, rows in new.items()
        if name in before.by_name and rows > max(LONG_TABLE, old.get(name, 0))
    ]
