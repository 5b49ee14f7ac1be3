"""Following a stop down its route, for many plans and all draws at once."""

import operator
import zlib
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache, partial

import numpy as np

from scm.arrays import FREE, Floats, Indices
from scm.clock import checkpoint
from scm.inference.stops import shortfall
from scm.inference.stops.route import Barrier, Need, Route, Station
from scm.inference.stops.shortfall import NONE, WHOLE, Shortfall
from scm.inference.stops.varying import Value, Varying, each, each_pair, fixed
from scm.model import Level, Measure, SupplyChain

SAMPLES, SEED = 4096, 2
# In place of a level: the best that any level of the measure does. No plan has it, but a lower bound may.
BEST = -2
# For each option, the number of its level, FREE or BEST: one for all plans, or one for each. 0 protects a participant.
Funding = Mapping[str, int | Indices]
WORK_A_STATION = 40


def funding_of(chain: SupplyChain, states: Mapping[str, str]) -> dict[str, int]:
    """What one plan funds, with whatever the model's conditions have settled."""
    settled = {measure.name: measure.settled for measure in chain.measures if measure.settled}
    numbers = {
        name: chain.states_of(name).index(state) for name, state in {**chain.forced, **settled, **states}.items()
    }
    return {name: number for name, number in numbers.items() if name in chain.measure_by_name or number == 0}


def cells_a_plan(route: Route) -> int:
    return 1 << route.draws if route.exact else SAMPLES


def by_level(
    funding: Funding,
    measure: Measure,
    figure: Callable[[Level], float],
    best: Callable[[list[float]], float],
    unfunded: float,
) -> Varying[float]:
    """A figure of the level that each plan funds."""
    figures = list(map(figure, measure.levels))
    return _by_state(funding.get(measure.name, FREE), [*figures, best(figures), unfunded])


def left_by_cuts(level: Level) -> float:
    return 1 - level.cuts if level.effect == "cuts" else 1.0


def _by_state(states: int | Indices, values: Sequence[Value]) -> Varying[Value]:
    """The last two values are those of BEST and FREE."""
    return fixed(values[states]) if isinstance(states, int) else Varying(values, states.astype(np.intp) % len(values))


class Course:
    """The shortfalls of everyone on a route. At its `worst`, every draw that can let a shortfall through does."""

    def __init__(self, route: Route, funding: Funding, worst: bool = False) -> None:
        self._funding, self._is_sampled, self._worst = funding, not route.exact, worst
        # For each axis of draws from the last to the first, the chance by plan that its shortfall gets through.
        self._chances: list[Floats] = []
        self._found: dict[str, Varying[Shortfall]] = {}
        for station in route.stations:
            checkpoint(WORK_A_STATION)
            self._found[station.name] = fixed(WHOLE) if station.is_shocked else self._output(station)

    def of(self, name: str) -> Varying[Shortfall]:
        return self._found.get(name) or fixed(NONE)

    def mean(self, figures: Varying[float]) -> Floats:
        """Over the draws: one figure for each plan, or a single one for them all."""
        found = figures.as_array()
        if self._is_sampled:
            return np.asarray(found.mean(axis=0)) if found.ndim > 1 else found
        while found.ndim > 1:
            chance = self._chances[found.ndim - 2]
            found = found[0] * (1 - chance) + found[1] * chance if len(found) > 1 else found[0]
        return found

    def mean_shortfall(self, name: str) -> Shortfall:
        """Over the draws, for a single plan."""
        found = self.of(name)
        weights = np.full(found.which.shape, 1 / found.which.size if self._is_sampled else 1.0)
        for draw, chance in enumerate(self._chances[: found.which.ndim - 1]):
            if found.which.shape[-2 - draw] > 1:
                weights *= np.where(_axis_of(draw), chance, 1 - chance)
        chances = np.bincount(found.which.ravel(), weights.ravel(), len(found.values))
        return shortfall.mean(zip(found.values, chances.tolist(), strict=True))

    def _output(self, station: Station) -> Varying[Shortfall]:
        causes = [self._behind(barrier, fixed(own)) for own, barrier in station.own]
        causes += [self._behind(need.barrier, self._missing(need)) for need in station.needs]
        found = causes[0] if causes else fixed(NONE)
        for cause in causes[1:]:
            found = each_pair(shortfall.greater, found, cause)
        found = self._once_funded(station.openers, self._behind(station.exit, found))
        if station.name not in self._funding:
            return found
        return _let_through(found, _by_state(self._funding[station.name], [False, False, True]))

    def _missing(self, need: Need) -> Varying[Shortfall]:
        def delivery(source: str) -> Varying[Shortfall]:
            return self._once_funded(need.deals[source], self.of(source))

        shares = need.needed.usual_shares
        missing = fixed(NONE)
        for source, share in shares.items():
            if len(shares) == 1:
                missing = delivery(source)
            else:
                missing = each_pair(partial(shortfall.plus_share, share=share), missing, delivery(source))
        for source, spare, delay in need.needed.spares:
            terms = {"spare": spare, "delay": delay if need.has_delays else 0.0}
            covered = partial(shortfall.less_spare, **terms, has_share=source in shares)
            missing = each_pair(covered, missing, delivery(source))
        return missing

    def _once_funded(self, measures: Sequence[Measure], found: Varying[Shortfall]) -> Varying[Shortfall]:
        for measure in measures:
            is_open = by_level(self._funding, measure, lambda level: 1.0, max, 0.0)
            found = each_pair(lambda own, funded: own if funded else WHOLE, found, is_open)
        return found

    def _behind(self, barrier: Barrier | None, found: Varying[Shortfall]) -> Varying[Shortfall]:
        if barrier is None or found.is_always(NONE):
            return found
        chance, stock = fixed(barrier.chance), fixed(barrier.stock)
        for measure in barrier.measures:
            chance = each_pair(operator.mul, chance, by_level(self._funding, measure, left_by_cuts, min, 1.0))
            days = by_level(self._funding, measure, lambda level: level.days or 0.0, max, 0.0)
            stock = each_pair(operator.add, stock, days)
        if not stock.is_always(0):
            found = each_pair(shortfall.behind_stock, found, stock)
        # A draw lets all of a shortfall through or none, so it may as well come after the stock.
        return found if chance.is_always(1) else _let_through(found, self._draw(barrier, chance))

    def _draw(self, barrier: Barrier, chance: Varying[float]) -> Varying[bool]:
        if self._worst or all(one in (0, 1) for one in chance.values):
            return each(bool, chance)
        if self._is_sampled:
            return Varying((False, True), (_luck(barrier.key) < chance.as_array()).astype(np.intp))
        self._chances.append(chance.as_array())
        return Varying((False, True), _axis_of(len(self._chances) - 1))


def _let_through(found: Varying[Shortfall], passes: Varying[bool]) -> Varying[Shortfall]:
    return each_pair(lambda own, does: own if does else NONE, found, passes)


def _axis_of(draw: int) -> Indices:
    """Whether a draw lets the shortfall through, along an axis of its own."""
    return np.arange(2).reshape(2, *[1] * (draw + 1))


@lru_cache(maxsize=256)
def _luck(key: object) -> Floats:
    """Evenly spread figures in a random order. A barrier gets the same ones under every plan."""
    rng = np.random.default_rng([SEED, zlib.crc32(repr(key).encode())])
    return (rng.permutation(SAMPLES)[:, None] + rng.random()) / SAMPLES
