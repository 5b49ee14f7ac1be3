"""The part of a model that bears on one of its targets."""

from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache

from scm.model.chain import SupplyChain
from scm.model.plan import FrozenMap
from scm.text import shortened


@lru_cache(maxsize=4)
def narrowed(chain: SupplyChain, target: str) -> SupplyChain:
    """One of the targets, with only what can affect it. Other targets that supply it stay, and are not for sale."""
    kept, nothing = chain.upstream_of(target), FrozenMap[float]()
    participants = (
        replace(p, loss=nothing, daily_loss=None, costs=nothing)
        if p.name != target and p.name in chain.target_weights
        else p
        for p in chain.participants
        if p.name in kept
    )
    hazards = {
        hazard.name: replace(hazard, hits=hits)
        for hazard in chain.hazards
        if (hits := FrozenMap((name, chance) for name, chance in hazard.hits.items() if name in kept))
    }
    dropped = chain.names.keys() - kept - hazards.keys()
    return replace(
        chain,
        name=f"{shortened(target, 18)} in {shortened(chain.name, 40)}",
        target=target,
        further_targets=(),
        participants=tuple(participants),
        hazards=tuple(hazards.values()),
        measures=tuple(
            replace(m, customers=tuple(filter(kept.__contains__, m.customers)))
            for m in filter(None, (measure.without(dropped) for measure in chain.measures))
            if not (m.customers and kept.isdisjoint(m.customers))
        ),
        scenarios=(),
    )


def within(chain: SupplyChain, plan: Mapping[str, str]) -> dict[str, str]:
    """The part of a plan that a narrowed chain knows."""
    return {name: state for name, state in plan.items() if name in chain.names}
