"""What a plan does, and what each of its options contributes."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

from scm.inference import Outcome, infer, single_changes
from scm.model import Plan, Scenario, SupplyChain
from scm.model.counting import share_after
from scm.model.policy import ABSENT


@dataclass(frozen=True)
class Item:
    """An option of the plan, and how much risk returns without it. It is `cut_off` if others block its every path.

    `overruled_by` is the shock that leaves it nothing to do, as a name and a state.
    """

    name: str
    state: str
    cost: float
    risk_without: float
    returns: float
    cut_off: bool
    overruled_by: tuple[str, str] | None = None
    # The part of the appraisal in which it is ready.
    in_service: float = 1.0

    @property
    def saves_once_ready(self) -> float:
        """Before that it changes nothing, so all that it removes falls in the time after."""
        return self.returns / self.in_service if self.in_service else 0.0


@dataclass(frozen=True)
class Effect:
    outcome: Outcome
    cost: float
    items: tuple[Item, ...]

    @property
    def risk(self) -> float:
        return self.outcome.risk


@lru_cache(maxsize=64)
def effect_of(chain: SupplyChain, scenario: Scenario) -> Effect:
    forced, cost = scenario.forced, chain.cost_of(scenario.plan)
    outcome, reaching = infer(chain, forced), chain.upstream_of(*chain.targets, cut=forced)
    without: dict[str, float] = {}
    if scenario.plan:
        changes = single_changes(chain, forced, releases_only=True)
        without = {name: changes.if_released(name) for name in changes.names if name in scenario.plan}
    items = (
        Item(
            name,
            state,
            chain.for_sale(name)[state],
            risk,
            risk - outcome.risk,
            name in chain.by_name and name not in reaching,
            _overruling_shock(chain, name, scenario.shocks),
            share_after(chain, chain.measure_by_name[name].ready_months) if name in chain.measure_by_name else 1.0,
        )
        for name, state in scenario.plan.items()
        for risk in [without.get(name, outcome.risk)]
    )
    return Effect(outcome, cost, tuple(sorted(items, key=lambda item: -item.returns)))


def _overruling_shock(chain: SupplyChain, name: str, shocks: Mapping[str, str]) -> tuple[str, str] | None:
    if not (measure := chain.measure_by_name.get(name)):
        return None
    if measure.participants and all(who in shocks for who in measure.participants):
        who = measure.participants[0]
        if not measure.customers or shocks[who] == chain[who].states[-1]:
            return who, shocks[who]
    # A guard against a hazard still helps when the hazard is assumed to strike.
    if measure.hazard in shocks and (shocks[measure.hazard] == ABSENT or not measure.protects):
        return measure.hazard, shocks[measure.hazard]
    return None


def baseline_of(chain: SupplyChain, shocks: Mapping[str, str] | None = None) -> Effect:
    return effect_of(chain, Scenario(shocks=Plan(shocks or {})))


def reference_of(chain: SupplyChain, scenario: Scenario) -> Effect:
    """Like with like: a plan is measured against no action under its shocks, and shocks alone against the baseline."""
    return baseline_of(chain, scenario.shocks if scenario.plan else None)
