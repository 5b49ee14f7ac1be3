"""The way from a stop to some participants: who is on it, and which stocks, chances and options act there."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from scm.inference.stops.reach import Lasting, inputs_of
from scm.inference.stops.shortfall import WHOLE, Shortfall, from_day_zero
from scm.model import Input, Measure, Participant
from scm.model.policy import EVERYTHING, HAZARD, INPUT


class Barrier(NamedTuple):
    """A shortfall gets through it with a chance, and then meets a stock. The measures add to either."""

    key: tuple[str, str | int]
    chance: float
    stock: float
    measures: Sequence[Measure]

    @property
    def is_a_draw(self) -> bool:
        """Whether some plan leaves it to chance."""
        levels = (level for measure in self.measures for level in measure.levels)
        return 0 < self.chance < 1 or any(level.effect == "cuts" and 0 < level.cuts < 1 for level in levels)


class Need(NamedTuple):
    """An input that can lack. `deals` has the agreements that each source waits for."""

    needed: Input
    barrier: Barrier
    deals: Mapping[str, Sequence[Measure]]
    has_delays: bool


@dataclass(frozen=True)
class Station:
    """One participant on the way. `own` is what the stop and the shocks do to it, each behind any barrier."""

    name: str
    is_shocked: bool
    own: Sequence[tuple[Shortfall, Barrier | None]] = ()
    needs: Sequence[Need] = ()
    exit: Barrier | None = None
    openers: Sequence[Measure] = ()

    @property
    def barriers(self) -> Iterator[Barrier]:
        everything = (*(barrier for _, barrier in self.own), *(need.barrier for need in self.needs), self.exit)
        return filter(None, everything)

    @property
    def measures(self) -> Iterator[Measure]:
        yield from (measure for barrier in self.barriers for measure in barrier.measures)
        yield from (measure for need in self.needs for deals in need.deals.values() for measure in deals)
        yield from self.openers


class Stoppage:
    """Some participants and hazards that stop on day 0 at one depth, and never start again."""

    def __init__(self, lasting: Lasting, stopped: Sequence[str], depth: float = 1.0) -> None:
        self.chain, self.lasting, self.stopped, self.depth = lasting.chain, lasting, frozenset(stopped), depth
        self.reached = lasting.reached_by(stopped)
        self._stations: dict[str, Station] = {}

    def can_be_short(self, name: str) -> bool:
        return name in self.reached or name in self.lasting.exposed

    def route_to(self, names: Iterable[str]) -> "Route":
        waiting = [name for name in names if self.can_be_short(name)]
        found = set(waiting)
        while waiting:
            sources = {source for need in self._station(waiting.pop()).needs for source in need.needed.sources}
            fresh = set(filter(self.can_be_short, sources)) - found
            found |= fresh
            waiting += fresh
        return Route([self._stations[name] for name in sorted(found, key=self.lasting.places.__getitem__)])

    def _station(self, name: str) -> Station:
        if name not in self._stations:
            is_shocked = name in self.lasting.shocks
            self._stations[name] = Station(name, True) if is_shocked else self._working(self.chain[name])
        return self._stations[name]

    def _working(self, participant: Participant) -> Station:
        name = participant.name
        own: list[tuple[Shortfall, Barrier | None]] = []
        if name in self.stopped:
            own.append((from_day_zero(self.depth), None))
        for hazard in self.chain.hazards_on.get(name, ()):
            lasts = hazard.name in self.lasting.shocks
            if hazard.hits[name] and (lasts or hazard.name in self.stopped):
                guard = Barrier((name, hazard.name), hazard.hits[name], 0, self._against(name, HAZARD, hazard.name))
                own.append((WHOLE if lasts else from_day_zero(self.depth), guard))
        needs = [
            self._need(name, number, needed)
            for number, needed in enumerate(inputs_of(participant))
            if self.lasting.can_lack(name, needed, self.reached)
        ]
        aid = Barrier((name, ""), 1, participant.stock or 0, self._against(name, EVERYTHING)) if own or needs else None
        openers = [measure for measure in self._against(name, "") if not measure.customers]
        return Station(name, False, own, needs, aid, openers)

    def _need(self, name: str, number: int, needed: Input) -> Need:
        barrier = Barrier((name, number), needed.impact, needed.stock or 0, self._against(name, INPUT, needed.name))
        deals = {source: self.chain.agreements.get((source, name), ()) for source in needed.sources}
        # A delay counts from the start of the stop. Against a lasting shortfall it has long passed.
        has_delays = self.lasting.shocked.isdisjoint(needed.sources) and not self.reached.isdisjoint(needed.sources)
        return Need(needed, barrier, deals, has_delays)

    def _against(self, name: str, cause: str, which: str = "") -> Sequence[Measure]:
        return self.chain.measures_against.get((name, cause, which), ())


class Route:
    """`stations` come each after its suppliers. Only its `options` can change what happens on it.

    `uses` counts how often each participant's deliveries are asked for.
    """

    def __init__(self, stations: Sequence[Station]) -> None:
        self.stations = stations
        self.draws = sum(barrier.is_a_draw for station in stations for barrier in station.barriers)
        self.uses = Counter[str]()
        for need in (need for station in stations for need in station.needs):
            self.uses.update([*need.needed.usual_shares, *(spare.source for spare in need.needed.spares)])
        people = (station.name for station in stations if not station.is_shocked)
        measures = (measure.name for station in stations for measure in station.measures)
        self.options = tuple(dict.fromkeys([*measures, *people]))
