"""What one stop does under one plan: to each target day by day, and the first day on which each can run short."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

from scm.errors import InputError
from scm.inference.stops import shortfall
from scm.inference.stops.draws import Worst
from scm.inference.stops.kernel import Course, Runner, funding_of
from scm.inference.stops.reach import lasting_state, shocks_in
from scm.inference.stops.route import Stoppage
from scm.model import Plan, Stop, SupplyChain
from scm.model.participant import Spare
from scm.model.stops import problems_of, stopped_by
from scm.tolerances import SAME_RISK


class Phase(NamedTuple):
    """From day `start` until day `end`, this share of a target's demand is not met."""

    start: float
    end: float
    missing: float


@dataclass(frozen=True)
class Shortage:
    """What a stop does to one target, as the mean over the draws. It is not `exact` if those had to be sampled.

    Where the draws make a difference, `worst` has the phases if they all go badly.
    """

    phases: tuple[Phase, ...]
    daily_loss: float | None
    exact: bool = True
    worst: tuple[Phase, ...] = ()

    @property
    def worst_days_short(self) -> float | None:
        """None if chance makes no difference within the stop."""
        days = replace(self, phases=self.worst).days_short
        return days if days > self.days_short * (1 + SAME_RISK) else None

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
        def cut(phases: tuple[Phase, ...]) -> tuple[Phase, ...]:
            return tuple(phase._replace(end=min(phase.end, day)) for phase in phases if phase.start < day)

        return replace(self, phases=cut(self.phases), worst=cut(self.worst))


def shortages_in(chain: SupplyChain, stop: Stop, forced: Plan) -> dict[str, Shortage]:
    """By target, the one with the greatest daily loss first. `forced` has the plan and any shocks."""
    if problems := [*problems_of(chain, stop), *chain.plan_problems(forced)]:
        raise InputError(*problems)
    found = _without_end(chain, stop.names, stop.depth, forced)
    return {name: shortage.until(stop.days) for name, shortage in found.items()}


@lru_cache(maxsize=32)
def _without_end(chain: SupplyChain, names: tuple[str, ...], depth: float, forced: Plan) -> dict[str, Shortage]:
    """A shorter stop is the first part of a longer one, so one answer serves every length."""
    ranked = sorted(chain.targets, key=lambda target: -(chain[target].daily_loss or 0))
    found, funding = {}, funding_of(chain, forced)
    for runner, targets in runners_to(stoppage_of(chain, names, depth, forced), ranked):
        course, at_worst = runner.course(funding), Course(runner.route, funding, Worst())
        for target in targets:
            mean = shortfall.mean(course.draws.distribution(course.of(target)))
            worst = _phases(at_worst.of(target).values[0]) if course.of(target).draws else ()
            found[target] = Shortage(_phases(mean), chain[target].daily_loss, runner.exact, worst)
    return {target: found[target] for target in ranked}


def _phases(found: shortfall.Shortfall) -> tuple[Phase, ...]:
    return tuple(Phase(*span) for span in shortfall.spans(found))


def stoppage_of(chain: SupplyChain, names: tuple[str, ...], depth: float, forced: Mapping[str, str]) -> Stoppage:
    return Stoppage(lasting_state(chain, shocks_in(chain, forced)), stopped_by(chain, names), depth)


def runners_to(stoppage: Stoppage, names: Iterable[str]) -> Iterator[tuple[Runner, list[str]]]:
    """One route for them all or, if that would have to be sampled, a route for each."""
    listed = list(names)
    joint = Runner(stoppage.route_to(listed))
    if joint.exact or len(listed) == 1:
        yield joint, listed
    else:
        yield from ((Runner(stoppage.route_to([name])), [name]) for name in listed)


def first_days(chain: SupplyChain, stop: Stop, forced: Mapping[str, str]) -> dict[str, float]:
    """The day on which each participant can first run short, if the stop can reach it and there is such a day."""
    stoppage = stoppage_of(chain, stop.names, stop.depth, forced)
    return _first_days(stoppage, funding_of(chain, forced), stoppage.reached)


def spares_called_on(chain: SupplyChain, stop: Stop, forced: Mapping[str, str]) -> list[Spare]:
    """Those that start late, and within the stop, to make up for what it takes away. The earliest comes first."""
    route = stoppage_of(chain, stop.names, stop.depth, forced).route_to(chain.targets)
    found = Course(route, funding_of(chain, forced), Worst()).called_on
    return sorted((spare for spare in found if spare.delay < stop.days), key=lambda spare: (spare.delay, spare.source))


def days_to_survive(chain: SupplyChain, forced: Mapping[str, str]) -> dict[str, float | None]:
    """For each participant and hazard, the longest full stop with no shortage at any target, if there is a limit."""
    lasting, funding, found = lasting_state(chain, shocks_in(chain, forced)), funding_of(chain, forced), {}
    for name in (*chain.by_name, *chain.hazard_by_name):
        stoppage = Stoppage(lasting, [name])
        days = _first_days(stoppage, funding, stoppage.reached & chain.target_weights.keys())
        found[name] = min(days.values(), default=None)
    return found


def _first_days(stoppage: Stoppage, funding: Mapping[str, int], names: set[str]) -> dict[str, float]:
    course = Course(stoppage.route_to(names), funding, Worst())
    days = {name: shortfall.first_day(course.of(name).values[0]) for name in names}
    return {name: day for name, day in days.items() if day is not None}
