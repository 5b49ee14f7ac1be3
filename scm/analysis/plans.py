"""What a plan does, and what each of its interventions contributes."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

from scm.analysis.decisions import named, order_text
from scm.analysis.figures import (
    Entry,
    Figures,
    Money,
    Risk,
    Stake,
    change_of,
    outcome_heading,
    risk_of,
    stake_of,
    told_apart,
)
from scm.analysis.measures import effect_text
from scm.inference import Outcome, evaluator_for, infer, single_changes
from scm.model import Plan, Scenario, SupplyChain
from scm.model.policy import ABSENT
from scm.text import listing
from scm.tolerances import SAME_RISK


@dataclass(frozen=True)
class Item:
    """An intervention, and how much risk returns without it. It is `cut_off` if others block its every path.

    `overruled` is the shock that leaves it nothing to do, in words.
    """

    name: str
    state: str
    cost: float
    risk_without: float
    returns: float
    cut_off: bool
    overruled: str = ""

    @property
    def remark(self) -> str:
        if self.overruled:
            return f"Pointless here: {self.overruled}"
        if self.cut_off:
            return "Pointless: no path from it to the target is left open"
        if self.returns < -SAME_RISK:
            return "Harmful: the risk is lower without it"
        return "Pointless: the risk is the same without it" if self.returns <= SAME_RISK else ""


@dataclass(frozen=True)
class Effect:
    outcome: Outcome
    cost: float
    items: tuple[Item, ...]
    stake: Stake | None = None

    @property
    def risk(self) -> Risk:
        return Risk(self.outcome.risk, self.outcome.interval, stake=self.stake)


@lru_cache(maxsize=64)
def effect_of(chain: SupplyChain, scenario: Scenario) -> Effect:
    forced, cost = scenario.forced, chain.cost_of(scenario.plan)
    outcome, evaluator = infer(chain, forced), evaluator_for(chain)
    network, reaching = evaluator.network, chain.upstream_of(*chain.targets, cut=forced)
    without: dict[str, float] = {}
    if scenario.plan:
        released = single_changes(chain, forced, releases_only=True).released[0].tolist()
        without = {name: released[position] for name, position in network.index.items()}
    items = (
        Item(
            name,
            state,
            chain.for_sale(name)[state],
            risk,
            risk - outcome.risk,
            name in chain.by_name and name not in reaching,
            _overruled(chain, name, scenario.shocks),
        )
        for name, state in scenario.plan.items()
        for risk in [without.get(name, outcome.risk)]
    )
    return Effect(outcome, cost, tuple(sorted(items, key=lambda item: -item.returns)), stake_of(chain))


def _overruled(chain: SupplyChain, name: str, shocks: Mapping[str, str]) -> str:
    if not (measure := chain.measure_by_name.get(name)):
        return ""
    if measure.participant in shocks:
        return f"{measure.participant} is assumed to be {shocks[measure.participant]}, whatever is done"
    if shocks.get(measure.hazard) == ABSENT:
        return f"{measure.hazard} is assumed not to strike"
    if measure.hazard in shocks and not measure.protects:
        return f"{measure.hazard} is assumed to strike, so making it rarer cannot help"
    return ""


def baseline_of(chain: SupplyChain, shocks: Mapping[str, str] | None = None) -> Effect:
    return effect_of(chain, Scenario(shocks=Plan(shocks or {})))


def reference_of(chain: SupplyChain, scenario: Scenario) -> Effect:
    """Like with like: a plan is measured against no action under its shocks, and shocks alone against the baseline."""
    return baseline_of(chain, scenario.shocks if scenario.plan else None)


def plan_figures(chain: SupplyChain, effect: Effect, pinned: Mapping[str, str] | None = None) -> Figures:
    remarks = [
        ". ".join(filter(None, ["Pinned" if pinned and item.name in pinned else "", item.remark]))
        for item in effect.items
    ]
    columns = 6 if any(remarks) else 5
    rows: list[list[Entry]] = [
        [
            *(_in_words(chain, item) if chain.measures else (item.name, item.state)),
            Money(item.cost, chain.currency),
            told_apart(effect.risk, risk_of(chain, item.risk_without))[1],
            change_of(chain, item.returns),
            remark,
        ]
        for item, remark in zip(effect.items, remarks, strict=True)
    ]
    what = ["What to do", "What it does"] if chain.measures else ["Participant", "Held in state"]
    outcomes = [f"{outcome_heading(chain)} without it", "Rise if it is dropped"]
    return Figures([*what, "Cost", *outcomes, "Remark"][:columns], [row[:columns] for row in rows])


def _in_words(chain: SupplyChain, item: Item) -> tuple[str, str]:
    measure = chain.measure_by_name.get(item.name)
    action = order_text(chain, {item.name: item.state})
    if item.name not in action:
        action += f" ({item.name})"  # Lists and charts know it by its name.
    if measure is None:
        return action, f"it is held {item.state}, whatever happens"
    place = f"at {measure.protects}, " if measure.input else ""
    return action, place + effect_text(chain, measure, item.state)


def held(chain: SupplyChain, plan: Mapping[str, str]) -> list[str]:
    return [named(chain, name, state) for name, state in plan.items()]


def plan_text(chain: SupplyChain, plan: Mapping[str, str], most: int = 6) -> str:
    return listing(held(chain, plan), most) or ("nothing" if chain.measures else "nobody")
