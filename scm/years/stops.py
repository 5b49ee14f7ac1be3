"""The second opinion on a sum of stops: each is run through the flows, once for each way that chance can fall."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from scm.arrays import Flags, Floats
from scm.clock import checkpoint
from scm.model import Level, Plan, SupplyChain
from scm.model.counting import stages
from scm.model.narrowing import narrowed, within
from scm.model.outages import Outages
from scm.model.policy import STRIKES
from scm.model.stops import stopped_by
from scm.years.flows import CLOSE, Cause, Chance, Copies

MOST_COPIES = 2**15


def share_of_time_short(chain: SupplyChain, forced: Mapping[str, str], target: str) -> float | None:
    """In the model's stop if it has one, and otherwise in the average year. None if too much is left to chance."""
    alone = narrowed(chain, target)
    plan, share = Plan(within(alone, forced)), 0.0
    for stage in stages(alone, (m for m in alone.measures if m.name in plan and not chain.stop)):
        stops = _Stops(alone, plan.without(*stage.unready))
        if stops.count > MOST_COPIES:
            return None
        share += stage.weight * stops.share_of_time_short()
    return min(share, 1.0)


class _Scripted(Cause):
    """It goes on for ever in the copies where it is on."""

    def __init__(self, outages: Outages, is_on: Flags) -> None:
        self.outages, self.is_on = outages, is_on
        self.left, self.age = np.full(len(is_on), math.inf), np.zeros(len(is_on))

    def advance(self, days: Floats) -> None:
        self.age += days


class _Stops(Copies):
    """It is built as one copy, which finds the causes and the chances. `_lay_out` then gives each its copies."""

    # In a sum of stops, every stop upstream of an input starts its delays, even that of a source that delivers nothing.
    follows_closed_sources = True

    def __init__(self, chain: SupplyChain, forced: Plan) -> None:
        self._chances: list[tuple[str, float, Chance]] = []
        self._stopped = stopped_by(chain, chain.stop.names) if chain.stop else ()
        # A hazard that is stopped is no longer assumed absent.
        absent = (name for name in self._stopped if name in chain.hazard_by_name and forced.get(name) != STRIKES)
        super().__init__(chain, forced.without(*absent), 1, 1, np.random.default_rng(0))
        # The first group has no stop, and shows the lasting state.
        self._groups = [(), *([self._stopped] if chain.stop else zip(self.causes))]
        self._open = [self._draws_reached(group) for group in self._groups]
        self.count = sum(2 ** len(draws) for draws in self._open)

    def _outages_of(self, name: str, outages: Outages | None, levels: Sequence[Level]) -> Outages | None:
        if not self.chain.stop:
            return super()._outages_of(name, outages, levels)
        return Outages(1, 1, depth=self.chain.stop.depth) if name in self._stopped else None

    def _cause(self, outages: Outages) -> Cause:
        return _Scripted(outages, np.zeros(1, dtype=bool))

    def _draw(self, firm: str, chance: float) -> Chance:
        fallen = Chance(chance)
        if 0 < chance < 1:
            self._chances.append((firm, chance, fallen))
        return fallen

    def _draws_reached(self, group: Sequence[str]) -> list[int]:
        chain = self.chain
        start = {*self.shocked, *chain.not_brought_in, *(supplier for supplier, _ in chain.agreements)}
        for name in group:
            start |= set(chain.hazard_by_name[name].hits) if name in chain.hazard_by_name else {name}
        return [n for n, (firm, _, _) in enumerate(self._chances) if not start.isdisjoint(chain.upstream_of(firm))]

    def _lay_out(self) -> tuple[Floats, list[slice]]:
        """The chance of each copy, and the copies of each group."""
        weights, places = np.ones(self.count), list[slice]()
        passes = np.ones((len(self._chances), self.count), dtype=bool)
        for draws in self._open:
            start = places[-1].stop if places else 0
            places.append(slice(start, start + 2 ** len(draws)))
            for bit, number in enumerate(draws):
                passes[number, places[-1]] = falls = np.arange(2 ** len(draws)) >> bit & 1
                weights[places[-1]] *= np.where(falls, self._chances[number][1], 1 - self._chances[number][1])
        for (_, _, fallen), own in zip(self._chances, passes, strict=True):
            fallen.passes = own
        self.full, self.nothing = np.ones(self.count), np.zeros(self.count)
        return weights, places

    def share_of_time_short(self) -> float:
        (weights, places), target, stop = self._lay_out(), self.chain.target, self.chain.stop
        self._fill([0.0] * len(self.stocks))
        lasting = 1 - self.deliveries()[target] * self.full
        # A stock that would refill has no shortfall in the lasting state.
        self._fill([np.where(stock.change > 0, stock.days, 0.0) for stock in self.stocks], refill=False)
        for name, cause in self.causes.items():
            is_on = np.zeros(self.count, dtype=bool)
            for place in (place for group, place in zip(self._groups, places, strict=True) if name in group):
                is_on[place] = True
            self.causes[name] = _Scripted(cause.outages, is_on)
        share, day = float(weights[places[0]] @ lasting[places[0]]), np.zeros(self.count)
        end = stop.days if stop else 1e9
        while day.min() < end - CLOSE:
            checkpoint()
            more = weights * (1 - self.deliveries()[target] - lasting)
            later = day + self.advance(end - day)
            for group, place in zip(self._groups[1:], places[1:], strict=True):
                share += self._part(group, more[place], day[place], later[place])
            day = later
        return share

    def _fill(self, levels: Sequence[Floats | float], refill: bool = True) -> None:
        for stock, level in zip(self.stocks, levels, strict=True):
            stock.level, stock.refill = level * self.full, float(refill)

    def _part(self, group: Sequence[str], more: Floats, start: Floats, end: Floats) -> float:
        """What these further shortfalls, each between two days of a stop, add to the share of the time short."""
        if self.chain.stop:
            return float(more @ (end - start)) / self.chain.stop.days
        older_than = self.causes[group[0]].outages.chance_older_than
        spells = zip(more.tolist(), start.tolist(), end.tolist(), strict=True)
        return math.fsum(share * (older_than(first) - older_than(last)) for share, first, last in spells if share)
