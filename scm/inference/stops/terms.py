"""A risk that is a sum of terms. Each is what one stop does to one target, and depends on few options."""

from abc import ABC, abstractmethod
from functools import partial

from scm.arrays import Floats
from scm.inference.stops import shortfall
from scm.inference.stops.kernel import Course, Funding, Runner
from scm.inference.stops.route import Route
from scm.inference.stops.varying import each


class Cause(ABC):
    """How the course of a stop counts towards the share of the time that a participant is short."""

    # The options that act on the cause itself, beside those on its route.
    options: tuple[str, ...] = ()

    @abstractmethod
    def share_of_time(self, course: Course, name: str, funding: Funding) -> Floats: ...


class GivenStop(Cause):
    def __init__(self, days: float) -> None:
        self._days = days

    def share_of_time(self, course: Course, name: str, funding: Funding) -> Floats:
        return course.draws.mean(each(partial(shortfall.days_short, days=self._days), course.of(name))) / self._days


class Term:
    def __init__(self, cause: Cause, route: Route, target: str, weight: float) -> None:
        self.cause, self.runner, self.target, self.weight = cause, Runner(route), target, weight
        self.options = tuple(dict.fromkeys([*route.options, *cause.options]))

    def shares_of_time(self, funding: Funding, count: int) -> Floats:
        """For each of `count` plans. Times the `weight`, that is its part in the risk."""
        return self.runner.figures(
            lambda course, part: self.cause.share_of_time(course, self.target, part), funding, count
        )
