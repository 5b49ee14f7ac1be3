"""What each measure removes for its cost, and how much of the risk each hazard causes."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from scm.analysis.criticality import gain, rate, rate_heading
from scm.analysis.figures import Entry, Figures, Money, Risk, change_of, outcome_heading, risk_of
from scm.analysis.measures import description
from scm.analysis.plans import held
from scm.inference import evaluator_for, single_changes
from scm.model import SupplyChain
from scm.model.policy import STRIKES


@dataclass(frozen=True)
class MeasureValue:
    """One level of a measure, against none of that measure, with the rest of a plan in place."""

    name: str
    level: str
    cost: float
    risk_without: float
    risk_with: float
    in_plan: bool

    @property
    def removed(self) -> float:
        return gain(self.risk_without, self.risk_with)

    @property
    def removed_per_cost(self) -> float | None:
        return self.removed / self.cost if self.cost else None


@dataclass(frozen=True)
class HazardShare:
    """`probability` is that of a strike, with the plan in place."""

    name: str
    probability: float
    risk: float
    risk_if_absent: float
    risk_if_strikes: float

    @property
    def caused(self) -> float:
        """The risk that would go if it never struck."""
        return gain(self.risk, self.risk_if_absent)

    @property
    def share(self) -> float:
        return self.caused / self.risk if self.caused and self.risk else 0.0


def measure_values(chain: SupplyChain, plan: Mapping[str, str]) -> list[MeasureValue]:
    """Every level of every measure, the best value for money first. What helps for free comes before all."""
    changes, network, found = single_changes(chain, plan), evaluator_for(chain).network, []
    for measure in chain.measures:
        for level in measure.levels:
            without = bought = float(changes.risk[0])
            if (node := network.index.get(measure.name)) is not None:
                without = float(changes.released[0, node])
                bought = float(changes.forced[0, node, network.nodes[node].states.index(level.name)])
            in_plan = plan.get(measure.name) == level.name
            found.append(MeasureValue(measure.name, level.name, level.cost, without, bought, in_plan))

    def merit(value: MeasureValue) -> tuple[float, float]:
        return math.inf if value.removed > 0 and not value.cost else value.removed_per_cost or 0, value.removed

    return sorted(found, key=merit, reverse=True)


def hazard_shares(chain: SupplyChain, plan: Mapping[str, str]) -> list[HazardShare]:
    """Every hazard, the one that causes most first. Causes overlap, so the shares need not add up."""
    changes, index = single_changes(chain, plan), evaluator_for(chain).network.index
    chances = {hazard.name: hazard.probability for hazard in chain.hazards}
    for treaty in chain.measures:
        if treaty.name in plan and not treaty.participant:
            chances[treaty.hazard] *= 1 - treaty.level(plan[treaty.name]).cuts
    risk, found = float(changes.risk[0]), []
    for name, chance in chances.items():
        absent, strikes = changes.forced[0, index[name], :2].tolist() if name in index else (risk, risk)
        found.append(HazardShare(name, float(plan[name] == STRIKES) if name in plan else chance, risk, absent, strikes))
    return sorted(found, key=lambda entry: (-entry.caused, -entry.risk_if_strikes))


def level_name(chain: SupplyChain, value: MeasureValue) -> str:
    return held(chain, {value.name: value.level})[0]


def measure_figures(chain: SupplyChain, values: list[MeasureValue]) -> Figures:
    rows: list[list[Entry]] = [
        [
            level_name(chain, value),
            description(chain, value.name),
            Money(value.cost, chain.currency),
            risk_of(chain, value.risk_without),
            risk_of(chain, value.risk_with),
            None if value.removed_per_cost is None else rate(chain, value.removed_per_cost),
        ]
        for value in values
    ]
    outcomes = (f"{outcome_heading(chain)} {case} it" for case in ("without", "with"))
    return Figures(["Measure", "What it does", "Cost", *outcomes, rate_heading(chain)], rows)


def hazard_figures(chain: SupplyChain, shares: list[HazardShare]) -> Figures:
    rows: list[list[Entry]] = [
        [
            entry.name,
            Risk(entry.probability),
            risk_of(chain, entry.risk_if_absent),
            risk_of(chain, entry.risk_if_strikes),
            change_of(chain, entry.caused),
            Risk(entry.share) if entry.share >= 0 else None,
        ]
        for entry in shares
    ]
    outcomes = (f"{outcome_heading(chain)} if it {case}" for case in ("never strikes", "strikes"))
    return Figures(["Hazard", "Chance", *outcomes, "Would go if it never struck", "Share"], rows)
