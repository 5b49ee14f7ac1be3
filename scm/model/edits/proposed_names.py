"""Proposed names for measures. Such a name says what the measure does, so it is renewed when that changes."""

import itertools
import re
from collections.abc import Collection

from scm.model.chain import SupplyChain
from scm.model.edits.references import all_renamed
from scm.model.policy import EVERYTHING, INPUT, OWN, Measure
from scm.text import listing


def proposed_name(chain: SupplyChain, measure: Measure) -> str:
    return unused(_proposal(measure), {taken.casefold() for taken in chain.names})


def has_proposed_name(measure: Measure) -> bool:
    # Stored models still have the earlier proposal for a second source, "Open X".
    proposals = {_proposal(measure), *[f"Open {measure.opens}"] * bool(measure.opens)}
    return not proposals.isdisjoint((measure.name, re.sub(r" \(\d+\)$", "", measure.name)))


def following(before: SupplyChain, after: SupplyChain) -> SupplyChain:
    """The edited chain, with a fresh name for each measure whose proposed one the edit has outdated."""
    taken, names = {name.casefold() for name in after.names}, {}
    for measure in after.measures:
        old = before.measure_by_name.get(measure.name)
        if old and has_proposed_name(old) and not has_proposed_name(measure):
            taken.discard(measure.name.casefold())
            names[measure.name] = unused(_proposal(measure), taken)
            taken.add(names[measure.name].casefold())
    return all_renamed(after, names) if names else after


def before_following(before: SupplyChain, after: SupplyChain) -> SupplyChain:
    """`after` as the edit itself left it, with the names that `following` replaced."""
    pairs = zip(before.measures, after.measures, strict=True) if len(before.measures) == len(after.measures) else ()
    names = {
        new.name: old.name
        for old, new in pairs
        if old.name not in after.names
        and has_proposed_name(old)
        and has_proposed_name(new)
        and _proposal(old) != _proposal(new)
    }
    return all_renamed(after, names) if names else after


def unused(name: str, taken: Collection[str]) -> str:
    options = itertools.chain([name], (f"{name} ({number})" for number in itertools.count(2)))
    return next(option for option in options if option.casefold() not in taken)


def _proposal(measure: Measure) -> str:
    who, effects = listing(measure.protects, 3), {level.effect for level in measure.levels}
    if measure.opens:
        return f"Bring in {measure.opens}"
    if effects == {"shortens"}:
        return f"Shorten {measure.hazard or f'outages at {who}'}"
    if measure.hazard:
        return f"Guard {who} against {measure.hazard}" if who else f"Make {measure.hazard} rarer"
    names = {
        OWN: f"Protect {who}",
        INPUT: f"Stockpile {measure.input} at {who}",
        EVERYTHING: f"Stockpile {who}" if effects == {"days"} else f"Aid for {who}",
    }
    return names[measure.against]
