"""Random outages, stocks and shares for a generated chain. Their figures are illustrative."""

import random
from dataclasses import replace
from typing import Any

from scm.errors import InputError
from scm.model.chain import SupplyChain
from scm.model.outages import DAYS_A_YEAR
from scm.model.participant import TWO_STATES, Input, Participant, Rule, certainly
from scm.model.plan import FrozenMap
from scm.model.policy import EVERYTHING, INPUT, OWN, Hazard, Level, Measure

LENGTHS, STOCKS = (10, 20, 45, 60, 120, 180), (7, 14, 30)


def with_random_time(chain: SupplyChain, rng: random.Random) -> SupplyChain:
    """Each chance becomes a share of the time. A third of the inputs get a stock, and most measures work on days."""

    def outages(chance: float) -> dict[str, Any]:
        length = rng.choice(LENGTHS)
        return {"rate": round(chance * DAYS_A_YEAR / length, 4), "length": length, "spread": rng.choice((0.5, 1, 1))}

    def stocked(needed: Input) -> Input:
        share = rng.randint(1, 9) / 10
        has_shares = len(needed.sources) == 2 and chain.not_brought_in.isdisjoint(needed.sources) and rng.random() < 0.4
        shares = FrozenMap(zip(needed.sources, (share, round(1 - share, 1)), strict=True) if has_shares else ())
        return replace(needed, shares=shares, stock=rng.choice(STOCKS) if rng.random() < 1 / 3 else None)

    def participant(p: Participant) -> Participant:
        if not isinstance(p.behaviour, Rule) or p.states != TWO_STATES:
            raise InputError("A timed chain needs rules with two states.")
        rule = Rule(certainly(0, 2), tuple(map(stocked, p.behaviour.inputs)))
        daily = max(p.loss.values()) / 100 if p.loss else None
        return replace(p, behaviour=rule, loss=FrozenMap(), daily_loss=daily, **outages(p.behaviour.own[-1]))

    def measure(m: Measure) -> Measure:
        levels = m.levels
        if m.against in (INPUT, EVERYTHING):
            levels = tuple(Level(one.name, one.cost, days=30 + 60 * number) for number, one in enumerate(levels))
        elif m.against == OWN and rng.random() < 0.5:
            levels = tuple(Level(one.name, one.cost, shortens=one.cuts) for one in levels)
        return replace(m, levels=levels)

    return replace(
        chain,
        timed=True,
        participants=tuple(map(participant, chain.participants)),
        hazards=tuple(Hazard(h.name, hits=h.hits, **outages(h.probability / 4)) for h in chain.hazards),
        measures=tuple(map(measure, chain.measures)),
    )
