"""A risk that is a sum of terms. Each is what one stop does to one target, and depends on few options."""

import math
import operator
from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from scm.arrays import FREE, Floats
from scm.inference.stops import shortfall
from scm.inference.stops.kernel import Course, Funding, Runner, by_level, by_state, left_by_cuts
from scm.inference.stops.route import Route
from scm.inference.stops.shortfall import Shortfall
from scm.inference.stops.varying import each, each_pair, fixed
from scm.model import Hazard, Measure, Participant, SupplyChain
from scm.model.counting import stages
from scm.model.outages import Outages
from scm.model.policy import HAZARD, OWN


class Cause(ABC):
    """How the course of a stop counts towards the share of the time that a participant is short."""

    # The options that act on the cause itself, beside those on its route.
    options: tuple[str, ...] = ()
    # Whether only what it adds to a lasting shortfall counts. A purchase that lowers that one can then raise this.
    counts_the_excess = False

    def in_stages(self, funding: Funding) -> Iterator[tuple[float, Funding]]:
        """What is in force in each part of the time, with that part's weight."""
        yield 1.0, funding

    @abstractmethod
    def share_of_time(self, course: Course, name: str, funding: Funding) -> Floats: ...


class GivenStop(Cause):
    """Every funded measure is ready."""

    def __init__(self, days: float) -> None:
        self._days = days

    def share_of_time(self, course: Course, name: str, funding: Funding) -> Floats:
        return course.draws.mean(each(partial(shortfall.days_short, days=self._days), course.of(name))) / self._days


class _OverTheYears(Cause):
    """Until a measure is ready, the chain is as if it were not funded."""

    def __init__(self, chain: SupplyChain) -> None:
        self._chain = chain

    def in_stages(self, funding: Funding) -> Iterator[tuple[float, Funding]]:
        measures = self._chain.measure_by_name
        funded = (measures[name] for name, states in funding.items() if name in measures and np.any(states != FREE))
        for stage in stages(self._chain, funded):
            yield stage.weight, {name: states for name, states in funding.items() if name not in stage.unready}


class AllYear(_OverTheYears):
    """The lasting shortfall of a shock, or of a supplier that is not brought in."""

    def share_of_time(self, course: Course, name: str, funding: Funding) -> Floats:
        return course.draws.mean(each(shortfall.lasting, course.of(name)))


class Recurring(_OverTheYears):
    """The outages of one participant or hazard. Each day of the stop counts by how often an outage lasts that long."""

    counts_the_excess = True

    def __init__(self, chain: SupplyChain, item: Participant | Hazard, outages: Outages) -> None:
        super().__init__(chain)
        self._name, self._outages = item.name, outages
        cause = (item.name, OWN, "") if isinstance(item, Participant) else ("", HAZARD, item.name)
        self._measures: Sequence[Measure] = chain.measures_against.get(cause, ())
        self.options = (item.name, *(measure.name for measure in self._measures))

    def share_of_time(self, course: Course, name: str, funding: Funding) -> Floats:
        # A hazard can be assumed absent, as a participant can be protected.
        often, long = by_state(funding.get(self._name, FREE), [0.0, 0.0, 1.0]), fixed(1.0)
        for measure in self._measures:
            often = each_pair(operator.mul, often, by_level(funding, measure, left_by_cuts, min, 1.0))
            long = each_pair(
                operator.mul, long, by_level(funding, measure, lambda one: 1 - (one.shortens or 0), min, 1.0)
            )
        shares = each_pair(partial(_share_of_time, self._outages), course.of(name), long)
        return course.draws.mean(shares) * often.as_array()


@shortfall.remembered
def _share_of_time(outages: Outages, found: Shortfall, length_factor: float) -> float:
    older_than, lasting = outages.scaled(length_factor).chance_older_than, shortfall.lasting(found)
    parts = (
        (share - lasting) * (older_than(start) - older_than(end))
        for start, end, share in shortfall.spans(found)
        if share > lasting
    )
    return math.fsum(parts)


class Term:
    """It `only_falls` if no purchase can raise it."""

    def __init__(self, cause: Cause, route: Route, target: str, weight: float, only_falls: bool) -> None:
        self.cause, self.runner, self.target, self.weight = cause, Runner(route), target, weight
        self.options, self.only_falls = tuple(dict.fromkeys([*route.options, *cause.options])), only_falls

    def shares_of_time(self, funding: Funding, count: int) -> Floats:
        """For each of `count` plans. Times the `weight`, that is its part in the risk."""

        def share(course: Course, in_force: Funding) -> Floats:
            return self.cause.share_of_time(course, self.target, in_force)

        parts = (weight * self.runner.figures(share, own, count) for weight, own in self.cause.in_stages(funding))
        return sum(parts, np.zeros(count))
