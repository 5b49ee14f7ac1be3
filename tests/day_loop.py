"""A stop as an analyst would play it: all of the chain, one day after another. It shares no code with the kernel."""

import itertools
import math

from tests.timed_models import older_than


class DayLoop:
    """`plan` has the funded levels and any shocks. `stopped` are participants and hazards."""

    def __init__(self, chain, stopped, plan, depth=1):
        self.chain, self.stopped, self.plan, self.depth = chain, stopped, plan, depth
        self.people = sorted(chain.participants, key=lambda p: p.echelon)
        self.struck = [h for h in chain.hazards if plan.get(h.name) == "strikes"]
        self.shocked = {name for h in self.struck for name, chance in h.hits.items() if chance}
        self.reached = {name for h in chain.hazards if h.name in stopped for name in h.hits if h.hits[name]}
        self.chances, self.full = {}, {}
        for p in self.people:
            if p.name in stopped or self.reached & set(p.suppliers):
                self.reached.add(p.name)
            if plan.get(p.name) == "disrupted" or self.shocked & set(p.suppliers):
                self.shocked.add(p.name)
            self._note((p.name, "own"), 1, p.stock, self.levels(p.name, "everything"))
            for number, needed in enumerate(p.behaviour.inputs):
                self._note((p.name, number), needed.impact, needed.stock, self.levels(p.name, "input", needed.name))
            for h in (h for h in chain.hazards if p.name in h.hits and (h.name in stopped or h in self.struck)):
                self._note((p.name, h.name), h.hits[p.name], 0, self.levels(p.name, "hazard", h.name))

    def levels(self, name, against, which=""):
        funded = [m for m in self.chain.measures if m.name in self.plan and m.against == against]
        own = [m for m in funded if name in (m.protects or [""]) and (m.input or m.hazard) == which]
        return [m.level(self.plan[m.name]) for m in own]

    def _note(self, key, chance, stock, levels):
        self.chances[key] = chance * math.prod(1 - one.cuts for one in levels if one.days is None)
        self.full[key] = (stock or 0) + sum(one.days or 0 for one in levels)

    def worlds(self):
        """Each way that the draws can fall, with its chance."""
        open_keys = [key for key, chance in self.chances.items() if 0 < chance < 1]
        for fall in itertools.product([False, True], repeat=len(open_keys)):
            passes = {key: chance == 1 for key, chance in self.chances.items()} | dict(
                zip(open_keys, fall, strict=True)
            )
            yield math.prod(self.chances[key] if passes[key] else 1 - self.chances[key] for key in open_keys), passes

    def shortfalls(self, day, passes, stocks):
        """Everyone's shortfall, and how fast each stock drains. Before the stop, `day` is None."""
        short, drains = {}, {}

        def behind(key, lacking):
            lacking *= passes[key]
            if stocks.get(key, 0) > 1e-11:
                drains[key] = lacking
                return 0
            drains[key] = lacking if day is None else 0
            return lacking

        for p in self.people:
            causes = [self.depth if p.name in self.stopped and day is not None else 0]
            for h in (h for h in self.chain.hazards if (p.name, h.name) in passes):
                causes.append(behind((p.name, h.name), 1 if h in self.struck else 0 if day is None else self.depth))
            for number, needed in enumerate(p.behaviour.inputs):
                causes.append(behind((p.name, number), self.missing(p.name, needed, short, day)))
            short[p.name] = behind((p.name, "own"), max(causes))
            if any(m.opens == p.name and not m.customers and m.name not in self.plan for m in self.chain.measures):
                short[p.name] = 1
            if p.name in self.plan:
                short[p.name] = float(self.plan[p.name] == "disrupted")
        return short, drains

    def missing(self, customer, needed, short, day):
        barred = {m.opens for m in self.chain.measures if customer in m.customers and m.name not in self.plan}
        own = {source: 1 if source in barred else short[source] for source in needed.sources}
        shares = needed.shares or {needed.sources[0]: 1}
        lacking = sum(share * own[source] for source, share in shares.items())
        for source in needed.sources:
            spare = needed.spare.get(source, 0 if source in shares else 1)
            waits = day is not None and day < needed.delays.get(source, 0) and self.reached & set(needed.sources)
            if not (waits and self.shocked.isdisjoint(needed.sources)) and not (source in shares and own[source]):
                lacking -= min(spare, lacking) * (1 - own[source])
        return lacking if lacking > 1e-13 else 0

    def spells(self, passes, days, daily=math.inf):
        """The start, the end and everyone's shortfall, for each day. A day is split where a stock runs out.

        After the first `daily` days, only stocks end a spell.
        """
        lasting, drains = self.shortfalls(None, passes, {})
        stocks, now = {key: 0 if drains[key] else full for key, full in self.full.items()}, 0
        while now < days:
            short, drains = self.shortfalls(now, passes, stocks)
            midnight = math.floor(now) + 1 if now < daily else math.inf
            end = min(midnight, days, *(now + stocks[key] / rate for key, rate in drains.items() if rate))
            stocks = {key: left - drains[key] * (end - now) if drains[key] else left for key, left in stocks.items()}
            yield now, end, short, lasting
            now = end

    def by_day(self, days):
        """For each participant, the days' supply that it lacks on each day, as the mean over the draws."""
        found = {p.name: [0.0] * math.ceil(days) for p in self.people}
        for chance, passes in self.worlds():
            for start, end, short, _ in self.spells(passes, days):
                for name, share in short.items():
                    found[name][math.floor(start)] += chance * share * (end - start)
        return found

    def risk(self, days):
        found, weights = self.by_day(days), {name: self.chain[name].daily_loss or 1 for name in self.chain.targets}
        return sum(weight * sum(found[name]) for name, weight in weights.items()) / sum(weights.values()) / days


def shares_of_the_year(chain, plan):
    """Counted one by one: each participant's share of the time short, month by month through the appraisal."""
    months = {}
    for month in range(12 * (chain.years or 1)):
        late = frozenset(m.name for m in chain.measures if (m.ready_months or 0) > month and m.name in plan)
        months[late] = months.get(late, 0) + (1 + (chain.discount or 0)) ** -(month // 12)
    found = dict.fromkeys(chain.by_name, 0.0)
    for late, weight in months.items():
        for name, share in _added_up(chain, {name: state for name, state in plan.items() if name not in late}):
            found[name] += share * weight / sum(months.values())
    return {name: min(1, share) for name, share in found.items()}


def _added_up(chain, plan):
    calm = DayLoop(chain, (), plan)
    for chance, passes in calm.worlds():
        yield from ((name, chance * share) for name, share in calm.shortfalls(None, passes, {})[0].items())
    longest = max(
        (days for p in chain.participants for one in p.behaviour.inputs for days in one.delays.values()), default=0
    )
    for item in (item for item in (*chain.participants, *chain.hazards) if item.rate and item.name not in plan):
        loop = DayLoop(chain, [item.name], plan, item.depth or 1)
        levels = loop.levels(item.name, "own") + loop.levels("", "hazard", item.name)
        rate = item.rate * math.prod(1 - one.cuts for one in levels if one.shortens is None)
        length = item.length * math.prod(1 - (one.shortens or 0) for one in levels)
        spread = 1 if item.spread is None else item.spread
        for chance, passes in loop.worlds():
            for start, end, short, lasting in loop.spells(passes, math.inf, longest):
                older = [0 if day == math.inf else older_than(1, length, spread, day) for day in (start, end)]
                yield from (
                    (name, chance * rate * (older[0] - older[1]) * (short[name] - lasting[name])) for name in short
                )


def yearly_risk(chain, plan):
    shares, weights = shares_of_the_year(chain, plan), {name: chain[name].daily_loss or 1 for name in chain.targets}
    return sum(weight * shares[name] for name, weight in weights.items()) / sum(weights.values())
