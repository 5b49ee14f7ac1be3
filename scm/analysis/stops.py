"""What stops mean: their loss, the days to survive beside the days to recover, and the best plans for one."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

from scm.analysis.answer import Answer
from scm.inference import Shortage, days_to_survive, risks, shortages_in
from scm.model import Hazard, Participant, Plan, Stop, SupplyChain
from scm.model.policy import HAZARD, OWN


class TargetStress(NamedTuple):
    days_short: float
    first_day: float | None
    loss: float | None


@dataclass(frozen=True)
class Stress:
    """What a stop does. `loss` is None in a model without losses. It is not `exact` if its draws were sampled."""

    loss: float | None
    targets: Mapping[str, TargetStress]
    exact: bool


def stress(chain: SupplyChain, stop: Stop, forced: Plan) -> Stress:
    found = shortages_in(chain, stop, forced)
    targets = {name: TargetStress(one.days_short, one.first_day, one.loss) for name, one in found.items()}
    return Stress(loss_of(found), targets, all(one.exact for one in found.values()))


def loss_of(found: Mapping[str, Shortage]) -> float | None:
    losses = [shortage.loss for shortage in found.values() if shortage.loss is not None]
    return math.fsum(losses) if losses else None


def by_harm(found: Mapping[str, Shortage]) -> list[str]:
    """The targets that run short, the one that loses most first."""
    short = (name for name, shortage in found.items() if shortage.days_short)
    return sorted(short, key=lambda name: -(found[name].loss or found[name].days_short))


def first_short(found: Mapping[str, Shortage]) -> str | None:
    """Of several that run short on the same day, the one that loses most."""
    return min(by_harm(found), key=lambda name: found[name].first_day or 0, default=None)


class Survival(NamedTuple):
    """`survives` is None if no stop is too long. `recovers` is the mean length of its outages, if it has any."""

    name: str
    survives: float | None
    recovers: float | None

    @property
    def is_too_late(self) -> bool:
        return self.survives is not None and self.recovers is not None and self.recovers > self.survives


def survivals(chain: SupplyChain, forced: Mapping[str, str]) -> list[Survival]:
    """Simchi-Levi's stress test, for every participant and hazard. Those that recover latest for it come first."""
    survives = days_to_survive(chain, forced)
    causes: list[Participant | Hazard] = [*chain.participants, *chain.hazards]
    found = [Survival(item.name, survives[item.name], _days_to_recover(chain, item, forced)) for item in causes]
    return sorted(found, key=lambda one: math.inf if one.survives is None else one.survives - (one.recovers or 0))


def _days_to_recover(chain: SupplyChain, item: Participant | Hazard, forced: Mapping[str, str]) -> float | None:
    if not (item.rate and item.length):
        return None
    cause = (item.name, OWN, "") if isinstance(item, Participant) else ("", HAZARD, item.name)
    funded = (m.level(forced[m.name]) for m in chain.measures_against.get(cause, ()) if m.name in forced)
    return item.length * math.prod(1 - (level.shortens or 0) for level in funded)


class Aim(Enum):
    NO_ACTION = auto()
    THE_STOP = auto()
    THE_YEAR = auto()
    OWN = auto()


class Contender(NamedTuple):
    """A plan, with its risk in the stop and in the average year. `proven` is that it is the best for its aim."""

    aim: Aim
    plan: Plan
    cost: float
    proven: bool
    in_the_stop: float
    in_the_year: float


def contenders(for_stop: Answer, for_year: Answer, own: Plan | None = None) -> list[Contender]:
    """Doing nothing, the best plan for each aim within one budget, and any plan of the analyst's own."""
    plans = {Aim.NO_ACTION: Plan(), Aim.THE_STOP: for_stop.solution.plan, Aim.THE_YEAR: for_year.solution.plan}
    if own:
        plans[Aim.OWN] = own
    proven = {Aim.THE_STOP: for_stop.proven_best, Aim.THE_YEAR: for_year.proven_best}
    forced = [plan | for_stop.constraints.shocks for plan in plans.values()]
    outcomes = zip(risks(for_stop.chain, forced), risks(for_year.chain, forced), strict=True)
    return [
        Contender(aim, plan, for_year.chain.cost_of(plan), proven.get(aim, False), *outcome)
        for (aim, plan), outcome in zip(plans.items(), outcomes, strict=True)
    ]
