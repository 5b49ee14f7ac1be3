"""Many copies of a timed chain at once, each stepping from one of its events to the next.

Between two events every flow is steady. An event is the start or the end of an outage,
a stock that runs out, or a spare that arrives. `timeline.py` plays the same copies through years of random outages.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from scm.arrays import Flags, Floats
from scm.model import Hazard, Input, Level, Participant, Rule, SupplyChain
from scm.model.outages import DAYS_A_YEAR, Outages
from scm.model.policy import EVERYTHING, HAZARD, INPUT, OWN, STRIKES

# Flows and days closer than this count as equal.
CLOSE = 1e-9


class Cause:
    """Outages with quiet times between them. It starts as it would be found on a random day."""

    def __init__(self, outages: Outages, copies: int, rng: np.random.Generator) -> None:
        self.outages, self.rng = outages, rng
        self.quiet = max(DAYS_A_YEAR / outages.rate - outages.length, 0)
        self.is_on: Flags = rng.random(copies) < outages.days_a_year / DAYS_A_YEAR
        # An outage that is met on a random day is likelier to be a long one.
        rest = rng.random(copies)
        whole = self._lengths(copies, biased=True)
        rest, self.age = rest * whole, (1 - rest) * whole
        self.left: Floats = np.where(self.is_on, rest, rng.exponential(self.quiet, copies))

    def _lengths(self, count: int, biased: bool = False) -> Floats:
        mean, spread = self.outages.length, self.outages.spread
        return (
            self.rng.gamma(spread**-2 + biased, mean * spread**2, count)
            if spread > 1e-6
            else np.full(count, float(mean))
        )

    def advance(self, days: Floats) -> None:
        self.left -= days
        self.age += days
        due = np.flatnonzero(self.left <= CLOSE)
        self.age[due] = 0
        self.is_on[due] = begins = ~self.is_on[due]
        self.left[due] = np.where(begins, self._lengths(len(due)), self.rng.exponential(self.quiet, len(due)))


class Chance:
    """Lets a shortfall through with a chance. `passes` says in which copies it does."""

    def __init__(self, chance: float) -> None:
        self.chance = chance
        self.passes: Flags = np.array([chance > 0])

    def __call__(self, flow: Floats) -> Floats:
        return np.where(self.passes, flow, 1.0)


class Stock:
    def __init__(self, days: float, refill_days: float, copies: int) -> None:
        self.days, self.refill = days, days / max(refill_days, CLOSE)
        self.level: Floats = np.full(copies, float(days))
        self.change: Floats = np.zeros(copies)

    def __call__(self, flow: Floats) -> Floats:
        if not self.days:
            return flow
        is_short, has_some = flow < 1 - CLOSE, self.level > CLOSE
        self.change = np.where(is_short, (flow - 1) * has_some, self.refill)
        return np.where(has_some, 1.0, flow)

    def lasts(self) -> Floats:
        days = np.full(len(self.level), np.inf)
        np.divide(self.level, -self.change, out=days, where=self.change < 0)
        return days

    def advance(self, days: Floats) -> None:
        self.level = np.clip(self.level + self.change * days, 0, self.days)


@dataclass(frozen=True)
class Supply:
    needed: Input
    chance: Chance
    stock: Stock
    # Where its spares have delays that count: all that can fail upstream of it.
    upstream: frozenset[str]


@dataclass(frozen=True)
class _Firm:
    """`causes` are its own outages and the hazards that hit it, each with the chance that it stops the firm."""

    name: str
    causes: Sequence[tuple[str, Chance]]
    supplies: Sequence[Supply]
    lacking: frozenset[str]
    chance: Chance
    stock: Stock


def flow_of(needed: Input, sources: Mapping[str, Floats], waited: Floats | float) -> Floats:
    """The usual shares arrive first. Each spare that is due then fills what it can of the rest."""
    flow = np.asarray(sum(share * sources[name] for name, share in needed.usual_shares.items()))
    for spare in needed.spares:
        offered = sources[spare.source]
        if spare.source in needed.usual_shares:
            offered = np.where(offered > 1 - CLOSE, 1.0, 0.0)
        flow = flow + np.minimum(spare.share, 1 - flow) * offered * (waited > spare.delay - CLOSE)
    return flow


class Copies:
    """`forced` has the plan and any shocks. A source is `closed` while no funded measure brings it in."""

    follows_closed_sources = False

    def __init__(
        self, chain: SupplyChain, forced: Mapping[str, str], refill_days: float, count: int, rng: np.random.Generator
    ) -> None:
        self.chain, self.forced, self.refill_days, self.count, self.rng = chain, forced, refill_days, count, rng
        self.causes: dict[str, Cause] = {}
        self.stocks: list[Stock] = []
        self.full, self.nothing = np.ones(count), np.zeros(count)
        self.closed = {name for name in chain.not_brought_in if not self._levels(name, "")}
        self.steady = {} if self.follows_closed_sources else dict.fromkeys(self.closed, self.nothing)
        self.steady |= {
            name: self.nothing if state in (STRIKES, "disrupted") else self.full for name, state in forced.items()
        }
        struck = (
            chain.hazard_by_name[name].hits
            for name, state in forced.items()
            if state == STRIKES and name in chain.hazard_by_name
        )
        self.shocked = {name for hits in struck for name, chance in hits.items() if chance}
        self.shocked |= {name for name, state in forced.items() if state == "disrupted" and name in chain.by_name}
        people = [p for p in chain.downstream_order if p.name in chain.relevant and p.name not in self.steady]
        self.firms = list(map(self._firm, people))

    def _levels(self, name: str, cause: str, which: str = "") -> list[Level]:
        measures = self.chain.measures_against.get((name, cause, which), ())
        return [measure.level(self.forced[measure.name]) for measure in measures if measure.name in self.forced]

    def _chance(self, firm: str, chance: float, levels: Sequence[Level]) -> Chance:
        return self._draw(firm, chance * math.prod(1 - one.cuts for one in levels if one.effect == "cuts"))

    def _draw(self, firm: str, chance: float) -> Chance:
        return Chance(chance)

    def _cause(self, outages: Outages) -> Cause:
        return Cause(outages, self.count, self.rng)

    def _upstream(self, needed: Input) -> frozenset[str]:
        """An input that a shock can reach has no delays, since those have long passed."""
        people = self.chain.upstream_of(*needed.sources) if needed.delays else frozenset()
        if not people.isdisjoint(self.shocked):
            return frozenset()
        return people | {
            hazard.name for name in people for hazard in self.chain.hazards_on.get(name, ()) if hazard.hits[name]
        }

    def _waited(self, supply: Supply) -> Floats | float:
        """A delay counts from the start of the oldest outage that is going on upstream of the input."""
        causes = [self.causes[name] for name in supply.upstream if name in self.causes]
        if not causes:
            return math.inf
        oldest = np.max([np.where(cause.is_on, cause.age, -1) for cause in causes], axis=0)
        return np.where(oldest < 0, math.inf, oldest)

    def _stock(self, days: float | None, levels: Sequence[Level]) -> Stock:
        stock = Stock((days or 0) + sum(level.days or 0 for level in levels), self.refill_days, self.count)
        if stock.days:
            self.stocks.append(stock)
        return stock

    def _can_happen(self, item: Participant | Hazard, levels: Sequence[Level]) -> bool:
        is_new = item.name not in self.causes and item.name not in self.steady
        if is_new and (outages := self._outages_of(item.name, item.outages, levels)):
            self.causes[item.name] = self._cause(outages)
        return item.name in self.causes or item.name in self.steady

    def _outages_of(self, name: str, outages: Outages | None, levels: Sequence[Level]) -> Outages | None:
        """Measures against a cause make its outages rarer or shorter."""
        if not outages:
            return None
        rate = outages.rate * math.prod(1 - one.cuts for one in levels if one.effect == "cuts")
        length = outages.length * math.prod(1 - (one.shortens or 0) for one in levels)
        return outages._replace(rate=rate, length=length) if rate and length else None

    def _firm(self, p: Participant) -> _Firm:
        assert isinstance(p.behaviour, Rule)
        causes = [(p.name, self._chance(p.name, 1, []))] if self._can_happen(p, self._levels(p.name, OWN)) else []
        causes += [
            (hazard.name, self._chance(p.name, hazard.hits[p.name], self._levels(p.name, HAZARD, hazard.name)))
            for hazard in self.chain.hazards_on.get(p.name, ())
            if self._can_happen(hazard, self._levels("", HAZARD, hazard.name))
        ]
        supplies = [
            Supply(
                needed,
                self._chance(p.name, needed.impact, levels),
                self._stock(needed.stock, levels),
                self._upstream(needed),
            )
            for needed in p.behaviour.inputs
            for levels in [self._levels(p.name, INPUT, needed.name)]
        ]
        lacking = frozenset(m.opens for m in self.chain.measures if p.name in m.customers and m.name not in self.forced)
        aid = self._levels(p.name, EVERYTHING)
        return _Firm(p.name, causes, supplies, lacking, self._chance(p.name, 1, aid), self._stock(p.stock, aid))

    def deliveries(self) -> dict[str, Floats]:
        """The share of its usual output that each participant delivers at present. The scarcest input sets it."""
        flows, self.next_spare = dict(self.steady), np.full(self.count, math.inf)
        for firm in self.firms:
            made = self.full
            for name, chance in firm.causes:
                cause = self.causes.get(name)
                flow = np.where(cause.is_on, 1 - cause.outages.depth, 1.0) if cause else flows[name]
                made = np.minimum(made, chance(flow))
            for supply in firm.supplies:
                sources = {
                    name: self.nothing if name in firm.lacking else flows[name] for name in supply.needed.sources
                }
                waited = self._waited(supply)
                flow = flow_of(supply.needed, sources, waited)
                for spare in supply.needed.spares if supply.upstream else ():
                    left = spare.delay - waited
                    self.next_spare = np.minimum(self.next_spare, np.where(left > CLOSE, left, math.inf))
                made = np.minimum(made, supply.stock(supply.chance(flow)))
            flows[firm.name] = self.nothing if firm.name in self.closed else firm.stock(firm.chance(made))
        return flows

    def advance(self, most: Floats) -> Floats:
        """Move each copy on to its next event, or by `most` days if that is sooner. Call `deliveries` first."""
        days: Floats = np.minimum(most, self.next_spare)
        for limit in (*(cause.left for cause in self.causes.values()), *(stock.lasts() for stock in self.stocks)):
            days = np.minimum(days, limit)
        for cause in self.causes.values():
            cause.advance(days)
        for stock in self.stocks:
            stock.advance(days)
        return days
