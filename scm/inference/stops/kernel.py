"""Following a stop down its route, for many plans and all draws at once."""

import math
import operator
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np

from scm.arrays import FREE, Floats, Indices
from scm.clock import checkpoint
from scm.errors import SolverError, TooLargeError
from scm.inference.stops import shortfall
from scm.inference.stops.draws import SAMPLES, Draws, Sample
from scm.inference.stops.route import Barrier, Need, Route, Station
from scm.inference.stops.shortfall import NONE, WHOLE, Shortfall
from scm.inference.stops.varying import Value, Varying, each_pair, fixed, joint_outcomes
from scm.model import Level, Measure, SupplyChain
from scm.model.participant import Spare

# In place of a level: the best that any level of the measure does. No plan has it, but a lower bound may.
BEST = -2
# For each option, the number of its level, FREE or BEST: one for all plans, or one for each. 0 protects a participant.
Funding = Mapping[str, int | Indices]
WORK_A_STATION = 40
# Draws with more outcomes than the first of these are merged. Above the second a route is tried out, to see whether
# merging keeps it below the third. That is tried with nothing funded and with all; other plans get some headroom.
FEW_OUTCOMES, UNTRIED_OUTCOMES, MOST_OUTCOMES, HEADROOM = 8, 2**6, 2**16, 2**8
# The kernel works on about this many plans times outcomes at once.
BATCH_CELLS = 2**19


def funding_of(chain: SupplyChain, states: Mapping[str, str]) -> dict[str, int]:
    """What one plan funds, with whatever the model's conditions have settled."""
    settled = {measure.name: measure.settled for measure in chain.measures if measure.settled}
    numbers = {
        name: chain.states_of(name).index(state) for name, state in {**chain.forced, **settled, **states}.items()
    }
    return {name: number for name, number in numbers.items() if name in chain.measure_by_name or number == 0}


def by_level(
    funding: Funding,
    measure: Measure,
    figure: Callable[[Level], float],
    best: Callable[[list[float]], float],
    unfunded: float,
) -> Varying[float]:
    """A figure of the level that each plan funds."""
    figures = list(map(figure, measure.levels))
    return by_state(funding.get(measure.name, FREE), [*figures, best(figures), unfunded])


def left_by_cuts(level: Level) -> float:
    return 1 - level.cuts if level.effect == "cuts" else 1.0


def by_state(states: int | Indices, values: Sequence[Value]) -> Varying[Value]:
    """The last two values are those of BEST and FREE."""
    return fixed(values[states]) if isinstance(states, int) else Varying(values, states.astype(np.intp) % len(values))


class Course:
    """The shortfalls of everyone on a route. It raises TooLargeError rather than hold more than `most_cells`."""

    def __init__(self, route: Route, funding: Funding, draws: Draws, most_cells: float = math.inf) -> None:
        self._funding, self.draws = funding, draws
        plans = max((len(states) for states in funding.values() if not isinstance(states, int)), default=1)
        self._most_outcomes, self.widest = most_cells / plans, 1
        self._found: dict[str, Varying[Shortfall]] = {}
        # For a single plan: the spares that make a difference once their delay has passed.
        self.called_on: set[Spare] = set()
        self._uses_left = route.uses.copy()
        # The participants whose draws must be kept apart, since customers of theirs are still to come.
        self._open: dict[str, tuple[int, ...]] = {}
        for station in route.stations:
            checkpoint(WORK_A_STATION)
            found = self._found[station.name] = fixed(WHOLE) if station.is_shocked else self._output(station)
            if found.draws and self._uses_left[station.name]:
                self._open[station.name] = found.draws

    def of(self, name: str) -> Varying[Shortfall]:
        return self._found.get(name) or fixed(NONE)

    def _output(self, station: Station) -> Varying[Shortfall]:
        found = fixed(NONE)
        for own, barrier in station.own:
            found = self._greater(found, self._behind(barrier, fixed(own)))
        for need in station.needs:
            found = self._greater(found, self._behind(need.barrier, self._missing(need, found), found))
        found = self._once_funded(station.openers, self._behind(station.exit, found))
        if station.name not in self._funding:
            return found
        return each_pair(_if_it_passes, found, by_state(self._funding[station.name], [False, False, True]))

    def _greater(self, so_far: Varying[Shortfall], cause: Varying[Shortfall]) -> Varying[Shortfall]:
        return cause if so_far.is_always(NONE) else self._combined(shortfall.greater, so_far, cause)

    def _missing(self, need: Need, so_far: Varying[Shortfall]) -> Varying[Shortfall]:
        shares, missing = need.needed.usual_shares, fixed(NONE)
        for source, share in shares.items():
            if len(shares) == 1:
                missing = self._delivery(need, source)
            else:
                added = partial(shortfall.plus_share, share=share)
                missing = self._combined(added, missing, self._delivery(need, source), so_far)
        for source, spare, delay in need.needed.spares:
            terms = {"spare": spare, "delay": delay if need.has_delays else 0.0}
            covered = partial(shortfall.less_spare, **terms, has_share=source in shares)
            before, missing = missing, self._combined(covered, missing, self._delivery(need, source), so_far)
            if terms["delay"] and missing.values != before.values:
                self.called_on.add(Spare(source, spare, delay))
        return missing

    def _delivery(self, need: Need, source: str) -> Varying[Shortfall]:
        self._uses_left[source] -= 1
        if not self._uses_left[source]:
            self._open.pop(source, None)
        return self._once_funded(need.deals[source], self.of(source))

    def _once_funded(self, measures: Sequence[Measure], found: Varying[Shortfall]) -> Varying[Shortfall]:
        for measure in measures:
            is_open = by_level(self._funding, measure, lambda level: 1.0, max, 0.0)
            found = each_pair(lambda own, funded: own if funded else WHOLE, found, is_open)
        return found

    def _behind(
        self, barrier: Barrier | None, found: Varying[Shortfall], *in_use: Varying[Shortfall]
    ) -> Varying[Shortfall]:
        if barrier is None or found.is_always(NONE):
            return found
        chance, stock = fixed(barrier.chance), fixed(barrier.stock)
        for measure in barrier.measures:
            chance = each_pair(operator.mul, chance, by_level(self._funding, measure, left_by_cuts, min, 1.0))
            days = by_level(self._funding, measure, lambda level: level.days or 0.0, max, 0.0)
            stock = each_pair(operator.add, stock, days)
        if not stock.is_always(0):
            found = each_pair(shortfall.behind_stock, found, stock)
        if chance.is_always(1):
            return found
        # A draw lets all of a shortfall through or none, so it may as well come after the stock.
        return self._combined(_if_it_passes, found, self.draws.passes(barrier.key, chance), *in_use)

    def _combined(
        self, rule: Callable[[Any, Any], Shortfall], first: Varying[Any], second: Varying[Any], *in_use: Varying[Any]
    ) -> Varying[Shortfall]:
        """The values `in_use` will be combined with the result later, as will those of the open participants."""
        if not (first.draws or second.draws):
            return each_pair(rule, first, second)
        outcomes = joint_outcomes(first, second)
        if outcomes > self._most_outcomes:
            raise TooLargeError
        self.widest, found = max(self.widest, outcomes), each_pair(rule, first, second)
        if outcomes <= FEW_OUTCOMES:
            return found
        shared = {draw for draws in (*self._open.values(), *(one.draws for one in in_use)) for draw in draws}
        return self.draws.merged(found, shared)


def _if_it_passes(own: Shortfall, passes: bool) -> Shortfall:
    return own if passes else NONE


class Runner:
    """Runs plans down one route. Whether it is `exact` does not depend on the plan, so all are compared alike.

    `outcomes` is about the most ways for the draws to fall that one plan needs at a time.
    """

    def __init__(self, route: Route) -> None:
        self.route, self.exact, self.outcomes = route, True, 2**route.draws
        if self.outcomes > UNTRIED_OUTCOMES:
            everything = {measure.name: 0 for station in route.stations for measure in station.measures}
            try:
                self.outcomes = max(Course(route, plan, Draws(), MOST_OUTCOMES).widest for plan in ({}, everything))
            except TooLargeError:
                self.exact, self.outcomes = False, SAMPLES
        self._batch = max(1, BATCH_CELLS // self.outcomes)

    def course(self, funding: Funding) -> Course:
        """For a single plan."""
        try:
            return Course(self.route, funding, Draws() if self.exact else Sample(), HEADROOM * MOST_OUTCOMES)
        except TooLargeError:
            raise SolverError("With this plan, too much in the stop is left to chance to work it out.") from None

    def figures(self, figure: Callable[[Course, Funding], Floats], funding: Funding, count: int) -> Floats:
        """A figure for each of `count` plans. Their draws merge less well together, so a batch may have to shrink."""
        found, done = np.empty(count), 0
        while done < count:
            size = min(self._batch, count - done)
            part = {name: _some(states, done, size) for name, states in funding.items()}
            try:
                draws = Draws() if self.exact else Sample()
                course = self.course(part) if size == 1 else Course(self.route, part, draws, 4 * BATCH_CELLS)
            except TooLargeError:
                self._batch = max(1, size // 4)
                continue
            found[done : done + size] = figure(course, part)
            done += size
        return found


def _some(states: int | Indices, start: int, size: int) -> int | Indices:
    if isinstance(states, int):
        return states
    part = states[start : start + size]
    return int(part[0]) if (part == part[0]).all() else part
