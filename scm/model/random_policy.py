"""Random hazards and measures for a generated chain. Their figures are illustrative."""

import random
from collections.abc import Iterator, Sequence
from dataclasses import replace

from scm import limits
from scm.errors import InputError
from scm.model.chain import SupplyChain
from scm.model.participant import Participant, Rule
from scm.model.plan import FrozenMap
from scm.model.policy import EVERYTHING, FUNDED, HAZARD, INPUT, OWN, Hazard, Level, Measure

# A hazard hits this share of the participants, but no more than this many.
SHARE_HIT, MOST_HIT = 0.28, 15


def with_random_policy(chain: SupplyChain, measures: int, hazards: int, rng: random.Random) -> SupplyChain:
    """With measures, only one participant in ten can still be protected, as no government can buy many guarantees."""
    if min(measures, hazards) < 0 or measures + hazards > limits.MEASURES:
        raise InputError(
            f"There would be {measures:,} measures and {hazards:,} hazards. "
            f"Each runs from 0 up, to {limits.MEASURES:,} together."
        )
    names, hit = list(chain.by_name), min(MOST_HIT, round(SHARE_HIT * len(chain.participants)) + 1)
    drawn = [
        Hazard(
            f"H{n + 1}",
            round(rng.uniform(0.02, 0.08), 3),
            FrozenMap((name, _share(rng)) for name in rng.sample(names, hit)),
        )
        for n in range(hazards)
    ]
    people = [
        replace(_with_named_inputs(p), costs=p.costs if rng.random() < 0.1 else FrozenMap()) if measures else p
        for p in chain.participants
    ]
    kinds = list(_kinds(people, drawn))
    chosen = rng.sample(kinds, min(measures, len(kinds)))
    chosen += rng.choices([kind for kind in kinds if not kind.opens], k=measures - len(chosen))
    priced = (replace(kind, name=f"M{n + 1}", levels=_levels(kind, rng)) for n, kind in enumerate(chosen))
    return replace(chain, participants=tuple(people), hazards=tuple(drawn), measures=tuple(priced))


def _share(rng: random.Random) -> float:
    return round(rng.uniform(0.3, 0.9), 2)


def _with_named_inputs(participant: Participant) -> Participant:
    if not isinstance(rule := participant.behaviour, Rule):
        return participant
    inputs = tuple(replace(needed, name=f"part {number}") for number, needed in enumerate(rule.inputs, 1))
    return replace(participant, behaviour=replace(rule, inputs=inputs))


def _kinds(people: Sequence[Participant], hazards: Sequence[Hazard]) -> Iterator[Measure]:
    """Every measure that could be offered, as yet with no name or levels."""
    spares = set[str]()
    for p in people:
        yield Measure("", (), EVERYTHING, (p.name,))
        if isinstance(p.behaviour, Rule):
            yield Measure("", (), OWN, (p.name,))
            yield from (Measure("", (), INPUT, (p.name,), needed.name) for needed in p.behaviour.inputs)
            spares.update(needed.sources[-1] for needed in p.behaviour.inputs if len(needed.sources) > 1)
    yield from (Measure("", (), opens=p.name) for p in people if p.name in spares and not p.costs)
    for hazard in hazards:
        yield from (Measure("", (), HAZARD, who, hazard=hazard.name) for who in ((), *zip(hazard.hits)))


def _levels(kind: Measure, rng: random.Random) -> tuple[Level, ...]:
    cost, cuts = float(rng.randint(5, 60)), _share(rng)
    if kind.opens:
        return (Level(FUNDED, cost),)
    if rng.random() < 0.25:
        return Level("small", cost // 2, round(cuts * 0.6, 2)), Level("large", cost, cuts)
    return (Level(FUNDED, cost, cuts),)
