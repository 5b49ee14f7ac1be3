"""A stop of a given length. It is the same model with one cause left, so the usual inference answers it."""

import itertools
import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

from scm import limits
from scm.clock import checkpoint
from scm.errors import InputError
from scm.inference.paths import lost_shares
from scm.inference.timed import shortages, turning_days
from scm.model import FrozenMap, Hazard, Plan, Stop, SupplyChain
from scm.model.edits.hazards import places, residents
from scm.model.edits.measures import rule_of
from scm.model.edits.proposed_names import unused
from scm.model.policy import OWN, STRIKES
from scm.model.time_rules import stop_problems
from scm.text import quoted, suggestion
from scm.tolerances import SAME_RISK


class Phase(NamedTuple):
    """From day `start` until day `end`, this share of a target's demand is not met."""

    start: float
    end: float
    missing: float


@dataclass(frozen=True)
class Shortage:
    """What a stop does to one target. It is not `exact` if the chain is too tangled."""

    phases: tuple[Phase, ...]
    daily_loss: float | None
    exact: bool = True

    @property
    def days_short(self) -> float:
        return math.fsum((phase.end - phase.start) * phase.missing for phase in self.phases)

    @property
    def first_day(self) -> float | None:
        return next((phase.start for phase in self.phases if phase.missing), None)

    @property
    def loss(self) -> float | None:
        return self.daily_loss and self.daily_loss * self.days_short

    def until(self, day: float) -> "Shortage":
        return replace(self, phases=tuple(p._replace(end=min(p.end, day)) for p in self.phases if p.start < day))


def stoppable(chain: SupplyChain) -> list[str]:
    """The places, the hazards and the participants. Where a place has another's name, that other is meant."""
    return list(dict.fromkeys([*places(chain), *chain.hazard_by_name, *(p.name for p in chain.downstream_order)]))


def hits_of(chain: SupplyChain, name: str) -> Mapping[str, float]:
    """Whom a stop of this name reaches, each with its chance."""
    if name in chain.hazard_by_name:
        return chain.hazard_by_name[name].hits
    if stopped := [name] if name in chain.by_name else residents(chain, name):
        return dict.fromkeys(stopped, 1.0)
    advice = suggestion(name, stoppable(chain))
    raise InputError(f"There is no participant, hazard or place called {quoted(name)}.{advice}")


def problems_of(chain: SupplyChain, stop: Stop) -> list[str]:
    try:
        hits_of(chain, stop.name)
    except InputError as error:
        return [*stop_problems(chain, stop), *error.problems]
    return list(stop_problems(chain, stop))


def shortages_in(chain: SupplyChain, stop: Stop, forced: Plan) -> dict[str, Shortage]:
    """By target, the one with the greatest daily loss first. `forced` has the plan and any shocks."""
    if problems := [*problems_of(chain, stop), *chain.plan_problems(forced)]:
        raise InputError(*problems)
    return {name: shortage.until(stop.days) for name, shortage in _without_end(chain, stop.name, forced).items()}


def drained_jointly(chain: SupplyChain, stop: Stop, forced: Plan) -> list[str]:
    """Those who get shares of one input from several suppliers that the stop can reach. See `lost_shares`."""
    alone = _with_one_cause(chain, stop.name, forced)
    found = (
        customer
        for (customer, number), lost in lost_shares(alone).items()
        if any(0 < share < lost[source] for source, share in rule_of(alone, customer).inputs[number].shares.items())
    )
    return list(dict.fromkeys(found))


def loss_of(found: Mapping[str, Shortage]) -> float | None:
    losses = [shortage.loss for shortage in found.values() if shortage.loss is not None]
    return math.fsum(losses) if losses else None


@lru_cache(maxsize=32)
def _without_end(chain: SupplyChain, name: str, forced: Plan) -> dict[str, Shortage]:
    """A shorter stop is the first part of a longer one, so one answer serves every length."""
    alone = _with_one_cause(chain, name, forced)
    cause = alone.hazards[0].name
    plan = {key: state for key, state in forced.items() if key in alone.names and key != cause}
    starts = sorted({0.0, *(day for day in turning_days(alone, plan, cause) if day < limits.STOP_DAYS)})
    phases: dict[str, list[Phase]] = {target: [] for target in chain.targets}
    exact = True
    for start, end in itertools.pairwise([*starts, math.inf]):
        checkpoint()
        for target, (chance, interval) in shortages(alone, plan, chain.targets, {cause: start}).items():
            own, missing, exact = phases[target], round(chance, 12), exact and not interval
            is_same = own and abs(own[-1].missing - missing) <= SAME_RISK
            own.append(own.pop()._replace(end=end) if is_same else Phase(start, end, missing))
    ranked = sorted(chain.targets, key=lambda target: -(chain[target].daily_loss or 0))
    return {target: Shortage(tuple(phases[target]), chain[target].daily_loss, exact) for target in ranked}


@lru_cache(maxsize=4)
def _with_one_cause(chain: SupplyChain, name: str, forced: Plan) -> SupplyChain:
    """The stop is a hazard, and nothing else fails but for the shocks. Making it rarer or shorter does not help."""
    hits = FrozenMap(hits_of(chain, name))
    struck = [hazard for hazard in chain.hazards if forced.get(hazard.name) == STRIKES and hazard.name != name]
    title = name if name in chain.hazard_by_name else unused("The stop", {key.casefold() for key in chain.names})
    causes = {"", title, *(hazard.name for hazard in struck)}
    return replace(
        chain,
        participants=tuple(replace(p, rate=None, length=None, spread=None) for p in chain.participants),
        hazards=(Hazard(title, hits=hits, rate=1, length=1), *struck),
        measures=tuple(m for m in chain.measures if m.participant and m.against != OWN and m.hazard in causes),
        scenarios=(),
        origins=(),
    )
