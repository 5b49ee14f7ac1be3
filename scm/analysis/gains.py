"""Who gains from a plan: each target before and after."""

from collections.abc import Sequence
from dataclasses import dataclass

from scm.analysis.plans import effect_of, reference_of
from scm.inference import Outcome, target_outcomes
from scm.model import Scenario, SupplyChain
from scm.tolerances import SAME_RISK


@dataclass(frozen=True)
class Gain:
    """The risk of one target, or of several together. `weight` is their greatest loss, or else their number."""

    name: str
    weight: float
    before: float
    after: float

    @property
    def saved(self) -> float:
        return self.weight * (self.before - self.after)

    @property
    def worse_off(self) -> bool:
        return self.after > self.before + SAME_RISK

    @property
    def unhelped(self) -> bool:
        return self.after > SAME_RISK and self.after >= self.before - SAME_RISK


def gains(chain: SupplyChain, scenario: Scenario) -> list[Gain]:
    """Every target. Those with most to lose come first, so that the order stays while the budget moves."""
    return gains_between(chain, reference_of(chain, scenario).outcome, effect_of(chain, scenario).outcome)


def gains_between(chain: SupplyChain, *outcomes: Outcome) -> list[Gain]:
    before, after = (target_outcomes(chain, outcome.marginals) for outcome in outcomes)
    found = (
        Gain(name, max(chain.losses_of(name).values(), default=1), before[name].risk, after[name].risk)
        for name in chain.targets
    )
    return sorted(found, key=lambda gain: -gain.weight * gain.before)


def together(name: str, found: Sequence[Gain]) -> Gain:
    weight = sum(gain.weight for gain in found)
    before, after = sum(g.weight * g.before for g in found), sum(g.weight * g.after for g in found)
    return Gain(name, weight, before / weight, after / weight)
