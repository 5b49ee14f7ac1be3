"""A stop as an analyst would play it: all of the chain, one day after another. It shares no code with the kernel."""

import itertools
import math


def listed(names):
    return [names] if isinstance(names, str) else list(names)


class DayLoop:
    """`plan` has the funded levels and any shocks. `stopped` are participants and hazards."""

    def __init__(self, chain, stopped, plan, depth=1):
        self.chain, self.stopped, self.plan, self.depth = chain, stopped, plan, depth
        self.people = sorted(chain.participants, key=lambda p: p.echelon)
        self.struck = [h for h in chain.hazards if plan.get(h.name) == "strikes"]
        self.shocked = {name for h in self.struck for name, chance in h.hits.items() if chance}
        self.chances, self.full = {}, {}
        for p in self.people:
            if plan.get(p.name) == "disrupted" or self.shocked & set(p.suppliers):
                self.shocked.add(p.name)
            self._note((p.name, "own"), 1, p.stock, self.levels(p.name, "everything"))
            for number, needed in enumerate(p.behaviour.inputs):
                self._note((p.name, number), needed.impact, needed.stock, self.levels(p.name, "input", needed.name))
            for h in (h for h in chain.hazards if p.name in h.hits and (h.name in stopped or h in self.struck)):
                self._note((p.name, h.name), h.hits[p.name], 0, self.levels(p.name, "hazard", h.name))

    def levels(self, name, against, which=""):
        funded = [m for m in self.chain.measures if m.name in self.plan and m.against == against]
        own = [m for m in funded if name in (listed(m.protects) or [""]) and (m.input or m.hazard) == which]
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
            spare = getattr(needed, "spare", {}).get(source, 0 if source in shares else 1)
            waits = day is not None and day < getattr(needed, "delays", {}).get(source, 0)
            if not (waits and self.shocked.isdisjoint(needed.sources)) and not (source in shares and own[source]):
                lacking -= min(spare, lacking) * (1 - own[source])
        return lacking if lacking > 1e-13 else 0

    def spells(self, passes, days):
        """The start, the end and everyone's shortfall, for each day. A day is split where a stock runs out."""
        lasting, drains = self.shortfalls(None, passes, {})
        stocks, now = {key: 0 if drains[key] else full for key, full in self.full.items()}, 0
        while now < days:
            short, drains = self.shortfalls(now, passes, stocks)
            end = min(math.floor(now) + 1, days, *(now + stocks[key] / rate for key, rate in drains.items() if rate))
            stocks = {key: left - drains[key] * (end - now) for key, left in stocks.items()}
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
