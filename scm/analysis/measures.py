"""What each measure removes for its cost."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from scm.analysis.criticality import gain
from scm.inference import single_changes
from scm.model import SupplyChain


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


def measure_values(chain: SupplyChain, plan: Mapping[str, str]) -> list[MeasureValue]:
    """Every level of every measure, the best value for money first. What helps for free comes before all."""
    changes, found = single_changes(chain, plan), []
    for measure in chain.measures:
        for level in measure.levels:
            without, bought = changes.if_released(measure.name), changes.if_set(measure.name, level.name)
            in_plan = plan.get(measure.name) == level.name
            found.append(MeasureValue(measure.name, level.name, level.price(chain.annuity), without, bought, in_plan))

    def merit(value: MeasureValue) -> tuple[float, float]:
        return math.inf if value.removed > 0 and not value.cost else value.removed_per_cost or 0, value.removed

    return sorted(found, key=merit, reverse=True)
