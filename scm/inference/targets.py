"""Each target's own share of an outcome."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from scm.model import SupplyChain


@dataclass(frozen=True)
class TargetOutcome:
    """`risk` is what the chain's would be with this as its only target. `loss` is None in a model without losses."""

    risk: float
    loss: float | None
    days_short: float | None = None


def target_outcomes(chain: SupplyChain, marginals: Mapping[str, Mapping[str, float]]) -> dict[str, TargetOutcome]:
    def outcome(name: str) -> TargetOutcome:
        amounts, chances = chain.losses_of(name), marginals[name]
        last = chances[chain[name].states[-1]]
        if not amounts:
            return TargetOutcome(last, None, chain.objective.days_short(last))
        loss = math.fsum(amount * chances[state] for state, amount in amounts.items())
        return TargetOutcome(min(1.0, loss / max(amounts.values())), loss, chain.objective.days_short(last))

    return {name: outcome(name) for name in chain.targets}
