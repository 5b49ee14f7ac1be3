"""Small models with measures, hazards and losses, and what the tests of several layers make of a model."""

from dataclasses import replace

from scm.analysis.answer import Answer
from scm.model import (
    Constraints,
    FrozenMap,
    Hazard,
    Input,
    Level,
    Measure,
    Participant,
    Rule,
    SupplyChain,
)
from scm.model.edits.participants import update
from scm.model.participant import TWO_STATES
from scm.solvers import frontier
from scm.solvers.exact import solution_at
from tests.chains import diamond, ruled


def firm(name, echelon, own, *inputs, **more):
    return Participant(name, echelon, TWO_STATES, Rule((1 - own, own), inputs), **more)


def shops(losses=True):
    """The resin fails 10% of the time, and the ban adds 0.9 × 0.25 × 0.8: 28% in all. The masks lose 100, gowns 50."""
    people = (
        firm("Resin", 1, 0.1),
        firm("Home", 1, 0),
        firm("Masks", 2, 0, Input(("Resin",), 0.9, "resin"), loss=FrozenMap({"disrupted": 100} if losses else {})),
        firm("Gowns", 2, 0, Input(("Resin", "Home"), 0.5), loss=FrozenMap({"disrupted": 50} if losses else {})),
    )
    measures = (
        Measure("Stock", (Level("30 days", 4, 0.4), Level("90 days", 6, 0.8)), "input", ("Masks",), "resin"),
        Measure("Build", (Level("funded", 30),), opens="Home"),
        Measure("Treaty", (Level("funded", 40, 0.6),), "hazard", hazard="Ban"),
        Measure("Waiver", (Level("funded", 50, 0.5),), "hazard", ("Resin",), hazard="Ban"),
        Measure("Spares", (Level("funded", 60, 0.7),), "own", ("Resin",)),
        Measure("Aid", (Level("funded", 70, 0.2),), "everything", ("Resin",), note="A guess"),
    )
    ban = Hazard("Ban", 0.25, FrozenMap({"Resin": 0.8}), note="Trade survey")
    policy = {"hazards": (ban,), "measures": measures, "further_targets": ("Gowns",), "period": "year"}
    return SupplyChain("Shops", "Masks", people, currency="M€", **policy)


def two_products():
    """Ore reaches both. They lose 100 × 0.1 and 300 × (1 − 0.98 × 0.8) = 64.8, which is 74.8 in all."""
    return SupplyChain(
        "Two products",
        "Pills",
        (
            ruled("Ore", 1, 0.1),
            ruled("Glass", 1, 0.2),
            replace(ruled("Pills", 2, 0, (["Ore"], 1)), loss=FrozenMap({"disrupted": 100})),
            replace(ruled("Vials", 2, 0, (["Ore"], 0.2), (["Glass"], 1)), loss=FrozenMap({"disrupted": 300})),
        ),
        currency="M€",
        period="year",
        further_targets=("Vials",),
    )


def with_options():
    """The diamond, with a flood on both alternatives and a third that is not open."""
    chain = diamond()
    plant = replace(chain["Plant"], behaviour=Rule((1, 0), (Input(("North", "South", "Home"), 1, "fabric"),)))
    return replace(
        chain,
        participants=(*chain.participants[:-1], ruled("Home", 2, 0.1, (["Resin"], 1)), plant),
        hazards=(Hazard("Flood", 0.1, FrozenMap({"North": 0.5, "South": 0.5})),),
        measures=(
            Measure("Build", (Level("funded", 20),), opens="Home"),
            Measure("Wall", (Level("funded", 5, 0.8),), "hazard", ("North",), hazard="Flood"),
        ),
    )


def each_probability_scaled(chain, factor):
    def moved(row, state):
        value, rest = min(1, row[state] * factor), [0 if s == state else p for s, p in enumerate(row)]
        rest[0] += not sum(rest)
        return tuple(value if s == state else p / sum(rest) * (1 - value) for s, p in enumerate(rest))

    def swapped(items, index, item):
        return (*items[:index], item, *items[index + 1 :])

    for p in chain.participants:
        old, states = p.behaviour, range(1, len(p.states))
        if isinstance(old, Rule):
            news = [replace(old, own=moved(old.own, state)) for state in states]
            news += [
                replace(old, inputs=swapped(old.inputs, n, replace(i, impact=min(1, i.impact * factor))))
                for n, i in enumerate(old.inputs)
            ]
        else:
            news = [
                replace(old, rows=swapped(old.rows, n, moved(row, s))) for n, row in enumerate(old.rows) for s in states
            ]
        yield from (update(chain, p.name, behaviour=new) for new in news)


def answer_for(chain, budget=12, constraints=None):
    constraints = constraints or Constraints()
    curve = frontier(chain, constraints=constraints)
    return Answer(chain, budget, constraints, curve, solution_at(curve, budget))
