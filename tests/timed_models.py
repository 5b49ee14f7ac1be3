"""Timed models, and what their definitions give by plain enumeration. Nothing here uses the lowering."""

import itertools
import json
import math
import random
from collections import defaultdict
from functools import cache

from scipy import integrate, stats

from scm.formats.model_file import model_json
from scm.model import Plan, Stop


def timed(*participants, **more):
    """A model from the entries of its file. Each is in an echelon of its own, and the last is the target."""
    return model_json.read(json.dumps(_document(*participants, **more)))


def _document(*participants, **more):
    people = [{"echelon": number, "inputs": [], **entry} for number, entry in enumerate(participants, 1)]
    document = {"format": 3, "name": "Timed", "timed": True, "targets": [people[-1]["name"]], "participants": people}
    return document | more


def counted(*participants, **more):
    return timed(*participants, format=4, counting="one by one", **more)


def firm(name, per_year=None, days=None, *inputs, spread=None, depth=None, **more):
    outages = {"per_year": per_year, "days": days} | ({} if spread is None else {"spread": spread})
    outages |= {} if depth is None else {"depth": depth}
    return {"name": name, "inputs": list(inputs), **({"outages": outages} if per_year else {}), **more}


def needs(*sources, impact=1, **more):
    return {"from": list(sources), "impact": impact, **more}


def random_timed(seed, tree=False):
    """Four or five participants, with every key of format 3 turning up in some."""
    return model_json.read(json.dumps(_random_document(seed, tree)))


def random_programmes(seed, tree=False):
    return model_json.read(json.dumps(_with_programmes(_random_document(seed, tree), random.Random(seed))))


def _with_programmes(document, rng):
    people, hits = document["participants"], {h["name"]: h["hits"] for h in document["hazards"]}
    for measure in (measure for measure in document["measures"] if "protects" in measure):
        sites = [
            p["name"]
            for p in people
            if ("hazard" not in measure or p["name"] in hits[measure["hazard"]])
            and ("input" not in measure or any(one["name"] == measure["input"] for one in p["inputs"]))
        ]
        measure["protects"] = list(dict.fromkeys([measure["protects"], *rng.sample(sites, min(2, len(sites)))]))
    return document | {"format": 4}


def random_counted(seed):
    """Counted one by one, with every key of format 4 turning up in some."""
    document, rng = _random_document(seed, tree=False), random.Random(seed)
    for owner in (*document["participants"], *document["hazards"]):
        if "outages" in owner:
            owner["outages"]["per_year"] /= 5
            owner["outages"] |= {"depth": rng.choice([0.3, 0.8])} if rng.random() < 0.4 else {}
        for needed in (needed for needed in owner.get("inputs", ()) if "shares" in needed):
            needed["spare"] = [rng.choice([0, 0.2] if share else [0.4, 1]) for share in needed["shares"]]
            needed["delays"] = [rng.choice([0, 7, 21]) for _ in needed["shares"]]
    for measure in document["measures"] if "appraisal" in document else ():
        measure |= {"ready_months": rng.choice([3, 18, 70])} if rng.random() < 0.6 else {}
    document |= {"format": 4, "counting": "one by one", "budget": 25}
    return model_json.read(json.dumps(_with_programmes(document, rng) if seed % 2 else document))


def _random_document(seed, tree):
    rng = random.Random(seed)

    def outages():
        return {
            "per_year": rng.uniform(0.2, 1.5),
            "days": rng.choice([20, 60, 150]),
            "spread": rng.choice([0, 0.5, 1, 2]),
        }

    def some(chance, **entry):
        return entry if rng.random() < chance else {}

    people, unused, count = [], [], rng.choice([4, 5])
    for number in range(count):
        inputs = []
        for _ in range(rng.choice([1, 2]) * (number > 1)):
            pool = unused if tree else [p["name"] for p in people]
            sources = rng.sample(pool, min(len(pool), rng.choice([1, 2, 3]) if number < count - 1 or not tree else 9))
            unused = [name for name in unused if name not in sources]
            weights = [rng.choice([1, 2, 5] if place == 0 else [0, 1, 3]) for place in range(len(sources))]
            shares = some(0.6, shares=[weight / sum(weights) for weight in weights])
            label = f"part {len(inputs) * (rng.random() < 0.8)}"
            more = shares | some(0.5, stock=rng.choice([5, 30]))
            inputs += [needs(*sources, impact=rng.choice([1, 0.6]), name=label, **more)] if sources else []
        entry = {"name": f"P{number}", "inputs": inputs, **some(0.8, outages=outages()), **some(0.3, stock=10)}
        people.append(entry | some(0.2 * (number < count - 2), costs={"operational": rng.randint(5, 30)}))
        unused.append(f"P{number}")
    names = [p["name"] for p in people]
    hits = {name: rng.choice([1, 0.5]) for name in rng.sample(names, 1 if tree else 2)}
    hazards = [{"name": "H", "outages": outages(), "hits": hits}] * (seed % 3 > 0)
    kinds = [({"protects": name, "against": "everything"}, ["days", "days", "cuts"]) for name in names]
    kinds += [({"protects": name, "against": "own"}, ["shortens", "cuts"]) for name in names]
    for p in people:
        kinds += [
            ({"protects": p["name"], "against": "input", "input": i["name"]}, ["days", "days", "cuts"])
            for i in p["inputs"]
        ]
    for _ in hazards:
        kinds += [({"against": "hazard", "hazard": "H"}, ["shortens", "cuts"])] * 3
        kinds += [({"against": "hazard", "hazard": "H", "protects": name}, ["cuts"]) for name in hits]

    def level(effects):
        effect = rng.choice(effects)
        value = rng.choice([15, 40]) if effect == "days" else rng.choice([0.3, 0.8, 1])
        return {effect: value, "cost": rng.randint(1, 20), **some(0.5, yearly=rng.randint(1, 3))}

    measures = [
        aim | (level(effects) if rng.random() < 0.7 else {"levels": [level(effects) | {"name": n} for n in "ab"]})
        for aim, effects in rng.choices(kinds, k=3)
    ]
    links = [(source, p["name"]) for p in people for i in p["inputs"] for source in i["from"]]
    for source, customer in rng.sample(links, seed % 2):
        whom = {"for": [customer]} if "costs" in people[names.index(source)] or rng.random() < 0.6 else {}
        measures.append({"opens": source, "cost": 9, **whom})
    targets = names[-1:] if tree or seed % 4 else names[-2:]
    for name in targets if seed % 5 else ():
        people[names.index(name)]["daily_loss"] = rng.randint(1, 9)
    measures = [measure | {"name": f"M{number}"} for number, measure in enumerate(measures)]
    terms = some(0.5, appraisal={"years": 5, "discount": 0.04})
    return _document(*people, targets=targets, hazards=hazards, measures=measures, **terms)


def random_case(seed, days, make=random_timed):
    """A model, a stop in it, and a plan. Some have a shock too."""
    chain, rng = make(seed), random.Random(-seed)
    causes = [*chain.hazard_by_name, *(name for name in chain.by_name if name not in chain.targets)]
    stop = Stop(tuple(rng.sample(causes, rng.choice([1, 1, 2]))), days, rng.choice([1, 1, 0.4]))
    offers = {name: list(chain.for_sale(name)) for name in chain.names if chain.for_sale(name)}
    forced = {name: rng.choice(states) for name, states in offers.items() if rng.random() < 0.4}
    if seed % 4 == 1:
        name = rng.choice(causes)
        forced[name] = chain.states_of(name)[-1]
    return chain, stop, Plan(forced)


@cache
def older_than(rate, mean, spread, days):
    """The time that outages spend at ages over `days`, by integrating the chance that one lasts so long."""
    if not spread or not mean:
        return rate / 365 * max(mean - days, 0)
    length = stats.gamma(spread**-2, scale=mean * spread**2)
    return rate / 365 * (mean - integrate.quad(length.sf, 0, days, epsabs=1e-13, epsrel=1e-13, limit=200)[0])


class Definition:
    """Goes through every way that the causes and the draws can fall, and works out each backlog as a number."""

    def __init__(self, chain):
        self.chain = chain

    def lost_with(self, needed, source):
        def causes(name):
            own = {name} if self.chain[name].rate is not None else set()
            own |= {hazard.name for hazard in self.chain.hazards if name in hazard.hits}
            return own.union(*map(causes, self.chain[name].suppliers))

        return sum(share for other, share in needed.shares.items() if other == source or causes(other) & causes(source))

    def short(self, name, plan):
        """Each random choice is made when it is first needed, and an age only as finely as it is asked about."""
        total, waiting = 0.0, [({}, 1.0)]
        while waiting:
            known, chance = waiting.pop()
            try:
                total += chance * _World(self, plan, known).longer(name, 0)
            except _UndecidedError as error:
                key, options = error.args
                waiting += [(known | {key: value}, chance * part) for value, part in options if part > 0]
        return total

    def risk(self, plan):
        weights = {name: self.chain[name].daily_loss or 1 for name in self.chain.targets}
        return sum(weight * self.short(name, plan) for name, weight in weights.items()) / sum(weights.values())

    def prices(self):
        chain, found = self.chain, defaultdict(dict)
        annuity = sum((1 + (chain.discount or 0)) ** -year for year in range(chain.years or 1))
        for measure in chain.measures:
            found[measure.name] = {
                one.name: one.cost + float(f"{(one.yearly or 0) * annuity:.4g}") for one in measure.levels
            }
        return found | {p.name: dict(p.costs) for p in chain.participants if p.costs and p.name not in chain.targets}

    def plans(self, shocks=(), pinned=(), excluded=()):
        prices, shocks, pinned = self.prices(), dict(shocks), dict(pinned)
        free = [name for name in prices if name not in {*shocks, *pinned, *excluded}]
        found = []
        for states in itertools.product(*([None, *prices[name]] for name in free)):
            plan = pinned | {name: state for name, state in zip(free, states, strict=True) if state}
            found.append(
                (round(sum(prices[name][state] for name, state in plan.items()), 9), self.risk(plan | shocks), plan)
            )
        return found


class _UndecidedError(Exception):
    pass


class _World:
    def __init__(self, definition, plan, known):
        self.definition, self.chain, self.plan, self.known = definition, definition.chain, plan, known

    def choice(self, key, options):
        if key not in self.known:
            raise _UndecidedError(key, options)
        return self.known[key]

    def happens(self, key, chance):
        return chance == 1 or self.choice(key, [(True, chance), (False, 1 - chance)])

    def levels(self, protects, against, which=""):
        funded = (
            m
            for m in self.chain.measures
            if m.name in self.plan
            and protects in (m.protects or [""])
            and (m.against, m.input or m.hazard) == (against, which)
        )
        return [measure.level(self.plan[measure.name]) for measure in funded]

    def gets_through(self, key, levels, chance=1):
        return self.happens(key, chance * math.prod(1 - one.cuts for one in levels if one.days is one.shortens is None))

    def older(self, item, levels, days):
        if item.rate is None:
            return False
        mean = item.length * math.prod(1 - (one.shortens or 0) for one in levels)
        answers = [(key[2], older) for key, older in self.known.items() if key[:2] == ("age", item.name)]
        least = max((edge for edge, older in answers if older), default=-1)
        most = min((edge for edge, older in answers if not older), default=math.inf)
        if least < days < most:
            spread = 1 if item.spread is None else item.spread
            high, middle, low = (
                1 if x < 0 else 0 if x == math.inf else older_than(item.rate, mean, spread, x)
                for x in (least, days, most)
            )
            chance = (middle - low) / (high - low)
            self.choice(("age", item.name, days), [(True, chance), (False, 1 - chance)])
        return days <= least and self.gets_through(("cut", item.name), levels)

    def longer(self, name, days):
        """Whether the backlog is longer than this many days."""
        p, measures = self.chain[name], self.chain.measures
        if name in self.plan:
            return self.plan[name] == "disrupted"
        if any(m.opens == name and not m.customers and m.name not in self.plan for m in measures):
            return True
        aid = self.levels(name, "everything")
        days += (p.stock or 0) + sum(one.days or 0 for one in aid)
        causes = itertools.chain(
            [self.older(p, self.levels(name, "own"), days)],
            (self.lacks(p, number, needed, days) for number, needed in enumerate(p.behaviour.inputs)),
            (self.hit(p, hazard, days) for hazard in self.chain.hazards if name in hazard.hits),
        )
        return any(causes) and self.gets_through(("aid", name), aid)

    def hit(self, p, hazard, days):
        strikes = self.plan.get(hazard.name) == "strikes" or (
            hazard.name not in self.plan and self.older(hazard, self.levels("", "hazard", hazard.name), days)
        )
        return strikes and self.gets_through(
            ("hit", p.name, hazard.name), self.levels(p.name, "hazard", hazard.name), hazard.hits[p.name]
        )

    def lacks(self, p, number, needed, days):
        levels = self.levels(p.name, "input", needed.name)
        days += (needed.stock or 0) + sum(one.days or 0 for one in levels)
        rates = {source: 1 for source in needed.sources if source not in needed.shares}
        if needed.shares:
            drawn = self.choice(("share", p.name, number), list(needed.shares.items()))
            rates[drawn] = self.definition.lost_with(needed, drawn)
        barred = {m.opens for m in self.chain.measures if p.name in m.customers and m.name not in self.plan}
        missing = all(source in barred or self.longer(source, days / rate) for source, rate in rates.items())
        return missing and self.gets_through(("impact", p.name, number), levels, needed.impact)


def contract(rate=0.2, **more):
    """The example that docs/method.md works by hand."""
    chlorine = needs("Plant", "Imports", shares=[1, 0], spare=[0, 0.4], delays=[0, 21], stock=14)
    return counted(
        firm("Plant", rate, 120, spread=0),
        firm("Imports"),
        firm("Water", None, None, chlorine, daily_loss=10),
        measures=[{"name": "Contract", "opens": "Imports", "cost": 100, **more}],
        appraisal={"years": 2, "discount": 0},
    )


def crowded():
    """Four works that each have three inputs from three of six makers: 36 links with figures in the last gap."""
    makers = [firm(f"Maker {number}", 0.1, 30, needs("Mill"), echelon=3) for number in range(6)]
    terms = {"shares": [0.6, 0.4, 0], "spare": [0.06, 0, 0.3], "delays": [0, 0, 14], "stock": 7}
    sources = itertools.combinations([maker["name"] for maker in makers], 3)
    works = [
        firm(f"Works {number}", None, None, *(needs(*next(sources), **terms) for _ in range(3)), echelon=4)
        for number in range(4)
    ]
    upstream = firm("Ore", 0.1, 30, echelon=1), firm("Mill", 0.1, 30, needs("Ore"), echelon=2)
    return counted(*upstream, *makers, *works, targets=[one["name"] for one in works])
