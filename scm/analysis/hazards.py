"""How much of the risk each hazard causes, and the risk if it strikes."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from scm.analysis.criticality import gain, hazard_causes
from scm.inference import risks, single_changes
from scm.model import Plan, Scenario, SupplyChain
from scm.model.policy import ABSENT, STRIKES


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


class Strike(NamedTuple):
    """One hazard made to strike or, if `hazard` is None, all of them kept away."""

    hazard: str | None
    chance: float
    chance_with_plan: float
    risk: float
    risk_with_plan: float


def strike_chances(chain: SupplyChain, plan: Mapping[str, str]) -> dict[str, float]:
    """Each hazard's chance, or its share of the time, after the measures in `plan` that make it rarer or shorter."""
    chances = {h.name: h.outages.chance_older_than(0) if h.outages else h.probability for h in chain.hazards}
    for treaty in chain.measures:
        if treaty.name in plan and not treaty.participants:
            level = treaty.level(plan[treaty.name])
            chances[treaty.hazard] *= 1 - getattr(level, level.effect)
    return chances


def hazard_shares(chain: SupplyChain, plan: Mapping[str, str]) -> list[HazardShare]:
    """Every hazard, the one that causes most first. Causes overlap, so the shares need not add up."""
    chances, found = strike_chances(chain, plan), []
    for one in hazard_causes(chain, single_changes(chain, plan)):
        chance = float(plan[one.name] == STRIKES) if one.name in plan else chances[one.name]
        found.append(HazardShare(one.name, chance, one.risk, one.risk_if_operational, one.risk_if_disrupted))
    return sorted(found, key=lambda entry: (-entry.caused, -entry.risk_if_strikes))


def strikes_in_turn(chain: SupplyChain, scenario: Scenario) -> list[Strike]:
    """Each hazard strikes in turn, and last none does. The scenario's shocks on everything else stay in place."""
    events = [Plan({hazard.name: STRIKES}) for hazard in chain.hazards]
    events.append(Plan(dict.fromkeys(chain.hazard_by_name, ABSENT)))
    before, after = (risks(chain, [start | event for event in events]) for start in (scenario.shocks, scenario.forced))

    def chances(plan: Plan) -> list[float]:
        each = list(strike_chances(chain, plan).values())
        return [*each, math.prod(1 - chance for chance in each)]

    return list(map(Strike, [*chain.hazard_by_name, None], chances(Plan()), chances(scenario.plan), before, after))
