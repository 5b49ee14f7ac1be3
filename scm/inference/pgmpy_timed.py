"""A timed model under one plan as a network for pgmpy, built from the definitions and not from our lowering.

Each variable is a backlog, and its states are the bands between the numbers of days that are asked about it.
"""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import partial
from typing import NamedTuple

from scipy import stats

from scm.inference.pgmpy_builder import NetworkBuilder, drawn_with, passed_on
from scm.model import Hazard, Input, Participant, Rule, SupplyChain
from scm.model.outages import DAYS_A_YEAR
from scm.model.participant import certainly
from scm.model.policy import EVERYTHING, HAZARD, INPUT, OWN


class Backlog(NamedTuple):
    """The variable `node` is in state k when the backlog is longer than just the first k of `days`."""

    node: str
    days: tuple[float, ...]


class TimedBuilder(NetworkBuilder):
    """Its `nodes` has one variable, for whether the participant `name` is short."""

    def __init__(self, chain: SupplyChain, plan: Mapping[str, str], name: str) -> None:
        super().__init__()
        self._chain, self._plan = chain, plan
        self._funded = [(m, m.level(plan[m.name])) for m in chain.measures if m.name in plan]
        self._asked: dict[str, set[float]] = defaultdict(set, {name: {0.0}})
        self._made: dict[str, Backlog] = {}
        people = sorted(map(chain.__getitem__, chain.upstream_of(name)), key=lambda p: (p.echelon, p.name))
        for participant in reversed(people):
            self._ask(participant)
        for participant in people:
            self._made[participant.name] = self._participant(participant)
        self.nodes[name] = self._made[name].node

    def _effects(self, protects: str, against: str, which: str = "") -> tuple[float, float, float]:
        """The days of stock that the plan adds against a cause, and what it leaves of its length and of its chance."""
        levels = [
            level
            for m, level in self._funded
            if protects in (m.protects or [""]) and (m.against, m.input or m.hazard) == (against, which)
        ]
        length = math.prod(1 - (level.shortens or 0) for level in levels)
        chance = math.prod(1 - level.cuts for level in levels if level.effect == "cuts")
        return sum(level.days or 0 for level in levels), length, chance

    def _inner_days(self, p: Participant) -> tuple[float, ...]:
        stock = (p.stock or 0) + self._effects(p.name, EVERYTHING)[0]
        return tuple(days + stock for days in sorted(self._asked[p.name]))

    def _supply_days(self, p: Participant, needed: Input) -> tuple[float, ...]:
        stock = (needed.stock or 0) + self._effects(p.name, INPUT, needed.name)[0]
        return tuple(days + stock for days in self._inner_days(p))

    def _lost_with(self, needed: Input, source: str) -> float:
        def causes(name: str) -> set[str]:
            people = self._chain.upstream_of(name)
            hazards = {hazard.name for hazard in self._chain.hazards if people & hazard.hits.keys()}
            return hazards | {one for one in people if self._chain[one].outages}

        together = (
            share for other, share in needed.shares.items() if other == source or causes(other) & causes(source)
        )
        return math.fsum(together) if source in needed.shares else 1.0

    def _ask(self, p: Participant) -> None:
        for hazard in self._chain.hazards_on.get(p.name, ()):
            self._asked[hazard.name].update(map(_rounded, self._inner_days(p)))
        for needed in _inputs(p):
            for source in needed.sources:
                lost = self._lost_with(needed, source)
                self._asked[source].update(_rounded(days / lost) for days in self._supply_days(p, needed))

    def _participant(self, p: Participant) -> Backlog:
        days, inner = tuple(sorted(self._asked[p.name])), self._inner_days(p)
        closed = any(m.opens == p.name and not m.customers and m.name not in self._plan for m in self._chain.measures)
        if p.name in self._plan or closed:
            return Backlog(self._certain(days, self._plan.get(p.name) != p.states[0]), days)
        worst, size = self._outage(p, inner, self._effects(p.name, OWN)), len(days) + 1
        for needed in _inputs(p):
            chance = needed.impact * self._effects(p.name, INPUT, needed.name)[2]
            worst = self.pair(worst, self._input(p, needed), partial(passed_on, chance, size))
        for hazard in self._chain.hazards_on.get(p.name, ()):
            chance = hazard.hits[p.name] * self._effects(p.name, HAZARD, hazard.name)[2]
            worst = self.pair(worst, self._seen(self._hazard(hazard), inner), partial(passed_on, chance, size))
        left = self._effects(p.name, EVERYTHING)[2]
        return Backlog(self.node([worst], [passed_on(left, size, 0, state) for state in range(size)]), days)

    def _input(self, p: Participant, needed: Input) -> str:
        days, size = self._supply_days(p, needed), len(self._asked[p.name]) + 1

        def source(name: str) -> str:
            deals = (m for m in self._chain.measures if m.opens == name and p.name in m.customers)
            if any(deal.name not in self._plan for deal in deals):
                return self._certain(days, endless=True)
            return self._seen(self._made[name], [edge / self._lost_with(needed, name) for edge in days])

        best, so_far = self._certain(days, endless=True), 0.0
        for name, share in needed.shares.items():
            so_far += share
            best = self.pair(best, source(name), partial(drawn_with, share / so_far, size))
        for name in (name for name in needed.sources if name not in needed.shares):
            best = self.pair(best, source(name), lambda one, other: certainly(min(one, other), size))
        return best

    def _hazard(self, hazard: Hazard) -> Backlog:
        name, days = hazard.name, tuple(sorted(self._asked[hazard.name]))
        if name not in self._made:
            forced = name in self._plan and self._certain(days, self._plan[name] != self._chain.states_of(name)[0])
            self._made[name] = Backlog(forced or self._outage(hazard, days, self._effects("", HAZARD, name)), days)
        return self._made[name]

    def _outage(self, item: Participant | Hazard, days: Sequence[float], effects: tuple[float, float, float]) -> str:
        """The age of an outage: P(age > x) is the rate a day times the mean of max(length − x, 0)."""
        if not item.outages or not (mean := item.outages.length * effects[1]):
            return self._certain(days, endless=False)
        excess = [max(mean - edge, 0) for edge in days]
        if (spread := item.outages.spread) >= 1e-6:
            length, weighted = (stats.gamma(spread**-2 + more, scale=mean * spread**2) for more in (0, 1))
            excess = [mean * weighted.sf(edge) - edge * length.sf(edge) for edge in days]
        older = [1.0, *(effects[2] * item.outages.rate / DAYS_A_YEAR * one for one in excess), 0.0]
        return self.node([], [[max(0.0, older[band] - older[band + 1]) for band in range(len(days) + 1)]])

    def _certain(self, days: Sequence[float], endless: bool) -> str:
        return self.node([], [certainly(len(days) * endless, len(days) + 1)])

    def _seen(self, backlog: Backlog, days: Sequence[float]) -> str:
        """The same backlog in the bands between some of its days."""
        places = [backlog.days.index(_rounded(edge)) for edge in days]
        states = (sum(place < band for place in places) for band in range(len(backlog.days) + 1))
        return self.node([backlog.node], [certainly(state, len(days) + 1) for state in states])


def _inputs(participant: Participant) -> tuple[Input, ...]:
    return participant.behaviour.inputs if isinstance(participant.behaviour, Rule) else ()


def _rounded(days: float) -> float:
    return float(f"{days:.13g}")
