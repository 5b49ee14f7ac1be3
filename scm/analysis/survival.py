"""Days to survive: how long a stop can last before a shortage can begin, as in Simchi-Levi's stress test.

It follows the stocks downstream from the stop, and asks only whether a shortage is possible. So it needs no rates.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from scm.analysis.dependence import closed_to, unopened
from scm.analysis.stops import hits_of
from scm.clock import checkpoint
from scm.model import Hazard, Input, Level, Participant, Rule, SupplyChain
from scm.model.policy import EVERYTHING, HAZARD, INPUT, OWN, STRIKES

NEVER = math.inf


class Survival(NamedTuple):
    """`survives` is None if no stop is too long. `recovers` is the mean length of its outages, if it has any."""

    name: str
    survives: float | None
    recovers: float | None

    @property
    def is_too_late(self) -> bool:
        return self.survives is not None and self.recovers is not None and self.recovers > self.survives


def survivals(chain: SupplyChain, forced: Mapping[str, str]) -> list[Survival]:
    """Every participant and hazard. Those that recover latest against what they survive come first."""
    stocks, found = _Stocks(chain, forced), []
    causes: list[Participant | Hazard] = [*chain.participants, *chain.hazards]
    for item in causes:
        days = min(stocks.first_days(item.name, chain.targets).values(), default=NEVER)
        cause = (item.name, OWN, "") if item.name in chain.by_name else ("", HAZARD, item.name)
        factor = math.prod(1 - (level.shortens or 0) for level in stocks.levels(*cause))
        found.append(
            Survival(
                item.name, None if days == NEVER else days, item.length * factor if item.rate and item.length else None
            )
        )
    return sorted(found, key=lambda one: NEVER if one.survives is None else one.survives - (one.recovers or 0))


def first_days(chain: SupplyChain, forced: Mapping[str, str], name: str) -> dict[str, float]:
    """The day on which each participant can first run short in a stop of this name, if there is such a day."""
    return {who: day for who, day in _Stocks(chain, forced).first_days(name, chain.by_name).items() if day < NEVER}


class _Stocks:
    def __init__(self, chain: SupplyChain, forced: Mapping[str, str]) -> None:
        self.chain, self.forced = chain, forced
        self.closed, self.lacking = unopened(chain, forced), closed_to(chain, forced)
        self.struck = [hazard for hazard in chain.hazards if forced.get(hazard.name) == STRIKES]
        self.order = {p.name: place for place, p in enumerate(chain.downstream_order)}
        self.stop, self.hits, self.reached = "", dict[str, float](), set[str]()
        self.days: dict[tuple[str, float], float] = {}
        # Without any stop, a participant is either short from the start or never.
        self.calm: dict[str, float] = {}
        for p in chain.downstream_order:
            self.calm[p.name] = self._day(p, 0)

    def levels(self, name: str, cause: str, which: str = "") -> list[Level]:
        measures = self.chain.measures_against.get((name, cause, which), ())
        return [measure.level(self.forced[measure.name]) for measure in measures if measure.name in self.forced]

    def first_days(self, stop: str, names: Iterable[str]) -> dict[str, float]:
        """For those of the `names` that lie downstream of the stop."""
        self.stop, self.hits, self.days = stop, dict(hits_of(self.chain, stop)), {}
        self.reached, waiting = set(self.hits), list(self.hits)
        while waiting:
            waiting += (fresh := set(self.chain.customers[waiting.pop()]) - self.reached)
            self.reached |= fresh
        people = [self.chain[name] for name in sorted(self.reached, key=self.order.__getitem__)]
        wanted = [name for name in names if name in self.reached]
        backlogs = defaultdict[str, set[float]](set, {name: {0.0} for name in wanted})
        for p in reversed(people):
            checkpoint()
            for backlog in backlogs[p.name]:
                for _, behind in self._inputs(p, backlog):
                    for source, days in behind.items():
                        backlogs[source].add(days)
        for p in people:
            checkpoint()
            self.days |= {(p.name, backlog): self._day(p, backlog) for backlog in backlogs[p.name]}
        return {name: self.days[name, 0] for name in wanted}

    def _covered(self, stock: float | None, *cause: str) -> float:
        """The days that a stock and the measures against one cause cover. One that always works covers any."""
        return (stock or 0) + sum(
            NEVER if one.effect == "cuts" and one.cuts == 1 else one.days or 0 for one in self.levels(*cause)
        )

    def _inputs(self, p: Participant, backlog: float) -> Iterator[tuple[Input, dict[str, float]]]:
        """For each input that can fail, the backlog at each source that would give the participant this backlog."""
        assert isinstance(p.behaviour, Rule)
        own = backlog + self._covered(p.stock, p.name, EVERYTHING)
        for needed in p.behaviour.inputs:
            if needed.impact and (days := own + self._covered(needed.stock, p.name, INPUT, needed.name)) < NEVER:
                lost = math.fsum(share for source, share in needed.shares.items() if source in self.reached) or 1
                yield needed, {s: round(days / (lost if s in needed.shares else 1), 9) for s in needed.sources}

    def _day(self, p: Participant, backlog: float) -> float:
        """The first day on which its backlog can pass this many days."""
        if p.name in self.forced or p.name in self.closed:
            return NEVER if self.forced.get(p.name) == p.states[0] else 0
        days, lacking = [NEVER], self.lacking(p.name)
        for hazard in (one for one in self.struck if one.hits.get(p.name) and one.name != self.stop):
            if self._covered(0, p.name, EVERYTHING) + self._covered(0, p.name, HAZARD, hazard.name) < NEVER:
                return 0
        if self.hits.get(p.name):
            days.append(
                backlog + self._covered(p.stock, p.name, EVERYTHING) + self._covered(0, p.name, HAZARD, self.stop)
            )
        for needed, behind in self._inputs(p, backlog):
            of = {
                s: 0 if s in lacking else self.days[s, b] if s in self.reached else self.calm[s]
                for s, b in behind.items()
            }
            drawn = min((of.pop(source) for source in needed.shares), default=0)
            days.append(max([drawn, *of.values()]))
        return min(days)
