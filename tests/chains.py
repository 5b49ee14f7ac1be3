"""Chains for tests: small ones worked out by hand, and seeded awkward ones."""

import math
import random
from dataclasses import replace
from pathlib import Path

from scm.model import FrozenMap, Hazard, Input, Level, Measure, Participant, Rule, SupplyChain, Table

ROOT = Path(__file__).resolve().parents[1]
SAMPLES = ROOT / "tests" / "samples"
TWO = ("operational", "disrupted")
AWKWARD_NAMES = ["<b>Bold</b> & co", "$5 to $6 *mill*", "[x](y) :red[z]", "=1+1", "Société Łódź #2"]


def ruled(name, echelon, fails, *inputs, cost=None):
    needs = tuple(Input(tuple(sources), impact) for sources, impact in inputs)
    costs = FrozenMap({} if cost is None else {"operational": cost})
    return Participant(name, echelon, TWO, Rule((1 - fails, fails), needs), costs)


def diamond(names=("Resin", "North", "South", "Port", "Plant")):
    """Two alternatives on one source. Its risk is 0.1 + 0.9 × 0.2 × 0.3 = 0.154, and the port cannot affect it."""
    resin, north, south, port, plant = names
    return SupplyChain(
        "Diamond",
        plant,
        (
            ruled(resin, 1, 0.1, cost=10),
            ruled(north, 2, 0.2, ([resin], 1), cost=30),
            ruled(south, 2, 0.3, ([resin], 1), cost=40),
            ruled(port, 1, 0.5, cost=1),
            ruled(plant, 3, 0, ([north, south], 1)),
        ),
        currency="k€",
    )


def distribution(rng, size, small=False):
    weights = [rng.choice([0, 1, 1, 1, 1]) * rng.random() * (0.15 if small else 1) for _ in range(size)]
    weights[0] += 1 if small else 1e-3
    return tuple(weight / sum(weights) for weight in weights)


def random_chain(seed, count=None, tables=None, states=None, most_suppliers=3):
    """Any mix of tables and rules, with skipped echelons, bystanders, and zero, decimal or huge costs."""
    rng = random.Random(seed)
    states = states or rng.choice([2, 2, 3])
    count = count or rng.randint(2, 8 if states == 2 else 6)
    tables = rng.choice([0, 0, 0.25, 1]) if tables is None else tables
    prices = rng.choice(
        [range(1, 20), [0, 0, 1, 2, 5], [0.1, 0.2, 0.3, 0.7], [1e6, 2500000.01, 3e6], [1 / 3, 2 / 7, 1.0]]
    )
    small = rng.random() < 0.6
    made = []
    for number in range(count):
        tabled = rng.random() < tables
        size = rng.choice([2, states]) if tabled and tables == 1 else states
        unused = [p for p in made if not any(p.name in other.suppliers for other in made)]
        wanted = most_suppliers if number == count - 1 else rng.randint(0, most_suppliers)
        suppliers = list(dict.fromkeys(rng.choice(rng.choice([made, unused])) for _ in range(wanted) if made))
        names = [supplier.name for supplier in suppliers]
        if tabled:
            rows = tuple(distribution(rng, size) for _ in range(math.prod(len(s.states) for s in suppliers)))
            behaviour = Table(tuple(names), rows)
        else:
            inputs, waiting = [], names + names[: rng.random() < 0.1]
            while waiting:
                sources = dict.fromkeys(waiting.pop() for _ in range(min(len(waiting), rng.choice([1, 1, 1, 2, 3]))))
                inputs.append(Input(tuple(sources), rng.choice([1, 0, *(rng.random() for _ in range(8))])))
            behaviour = Rule(distribution(rng, size, small), tuple(inputs))
        labels = tuple(f"s{state}" for state in range(size))
        costs = {label: rng.choice(prices) for label in labels if rng.random() < (0.85 if label == "s0" else 0.3)}
        echelon = 1 + max((supplier.echelon for supplier in suppliers), default=0)
        made.append(Participant(f"N{number}", echelon, labels, behaviour, FrozenMap(costs)))
    target = made[-1].name
    rng.shuffle(made)
    return SupplyChain(f"Random {seed}", target, tuple(made))


def random_policy(seed, targets=1, count=None):
    """A random chain with hazards and every kind of measure and, with several targets, perhaps losses."""
    rng = random.Random(seed)
    chain = random_chain(seed, count or rng.randint(max(2, targets), 5 + (targets > 1)))
    others = sorted(set(chain.by_name) - {chain.target})
    ends = [name for name in others if not chain.customers[name]]
    further = list(dict.fromkeys([*ends[: rng.randint(0, 3)], *rng.sample(others, len(others))]))[: targets - 1]
    with_losses, people = targets > 1 and rng.random() < 0.7, []
    for p in chain.participants:
        if isinstance(p.behaviour, Rule):
            inputs = tuple(replace(needed, name=f"part {rng.randint(1, 4)}") for needed in p.behaviour.inputs)
            p = replace(p, behaviour=replace(p.behaviour, inputs=inputs))
        if with_losses and p.name in (chain.target, *further):
            amounts = [*sorted(rng.choice([0, 0, rng.randint(1, 50)]) for _ in p.states[1:]), rng.randint(50, 900)]
            p = replace(p, loss=FrozenMap(zip(p.states, amounts, strict=True)))
        people.append(replace(p, costs=FrozenMap()) if rng.random() < 0.5 else p)

    def chance():
        return rng.choice([0, 1, *(round(rng.random(), 2) for _ in range(10))])

    hazards = [
        Hazard(
            f"H{n}", chance() / rng.choice([1, 5]), FrozenMap((p.name, chance()) for p in people if rng.random() < 0.6)
        )
        for n in range(rng.randint(0, 2))
    ]
    kinds = [{"against": "hazard", "hazard": h.name, "protects": who} for h in hazards for who in ["", *h.hits]]
    for p in people:
        kinds += [
            {"against": "everything", "protects": p.name},
            *[{"opens": p.name}][: not p.costs and rng.random() < 0.6],
        ]
        if isinstance(p.behaviour, Rule):
            kinds.append({"against": "own", "protects": p.name})
            kinds += [{"against": "input", "protects": p.name, "input": i.name} for i in p.behaviour.inputs]
    chosen = rng.sample(kinds, min(len(kinds), rng.randint(1, 5)))
    chosen += [kind for kind in chosen[:1] if "opens" not in kind and rng.random() < 0.3]
    measures = []
    for number, kind in enumerate(chosen):
        names = ["funded"] if "opens" in kind or rng.random() < 0.7 else ["small", "large"]
        levels = (Level(name, rng.choice([0, *range(1, 15)]), 1.0 if "opens" in kind else chance()) for name in names)
        # Some act at every site where they can.
        alike = [other.get("protects") for other in kinds if other | {"protects": ""} == kind | {"protects": ""}]
        sites = alike if kind.get("protects") and (seed + number) % 4 == 0 else [kind.get("protects")]
        protects = tuple(dict.fromkeys(filter(None, sites)))
        measures.append(Measure(f"M{number}", tuple(levels), **(kind | {"protects": protects})))
    return replace(
        chain,
        participants=tuple(people),
        hazards=tuple(hazards),
        measures=tuple(measures),
        further_targets=tuple(further),
    )


def with_tiny_risks(chain, seed):
    rng = random.Random(seed)

    def shrunk(p):
        rest = [chance * 10.0 ** -rng.choice([0, 6, 12, 20]) for chance in p.behaviour.own[1:]]
        return replace(p, behaviour=replace(p.behaviour, own=(1 - sum(rest), *rest)))

    return replace(chain, participants=tuple(map(shrunk, chain.participants)))


def with_spread_prices(chain, seed):
    """Small prices beside huge and minute ones."""
    rng = random.Random(seed)

    def price():
        return float(f"{rng.randint(1, 99)}e{rng.choice([0, 0, 0, -1, 15, 16, rng.randint(-8, 20)])}")

    priced = (replace(p, costs=FrozenMap((state, price()) for state in p.costs)) for p in chain.participants)
    return replace(chain, participants=tuple(priced))


def random_plan(chain, seed):
    rng = random.Random(seed)
    names = [name for name in chain.names if name not in chain.targets]
    return {name: rng.choice(chain.states_of(name)) for name in names if rng.random() < 0.35}


def twin_plants(seed, parts, plants=2, alternatives=False):
    """Many suppliers that all serve the same few plants."""
    rng = random.Random(seed)
    names, sites = [f"Part {n}" for n in range(parts)], [f"Plant {n}" for n in range(plants)]
    needs = [(sites, 0.9)] if alternatives else [([site], rng.random()) for site in sites]
    return SupplyChain(
        "Twins",
        "Shop",
        (
            ruled("Ore", 1, 0.2, cost=rng.randint(1, 9)),
            *(
                ruled(n, 2, rng.random() / 4, *[(["Ore"], 0.5)][: rng.random() < 0.3], cost=rng.randint(1, 9))
                for n in names
            ),
            *(ruled(s, 3, 0.02, *(([n], rng.random()) for n in names), cost=rng.randint(10, 40)) for s in sites),
            ruled("Shop", 4, 0.01, *needs),
        ),
    )


def varied_policy(seed):
    return random_policy(seed, targets=[1, 1, 2, 3][seed % 4])
