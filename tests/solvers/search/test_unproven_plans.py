"""How good a plan is when no exact algorithm runs."""

import math
import random

import pytest

from scm.model import Constraints, SupplyChain
from scm.model.generator import generate
from scm.solvers import Options, frontier, solve
from scm.solvers.dispatch import read_off
from scm.solvers.search import curve, strategy
from scm.solvers.search.local_search import LocalSearch
from tests.chains import ruled
from tests.oracle import Enumeration


def greedy_risk(chain, budget):
    truth, plan = Enumeration(chain), {}
    while True:
        offers = [
            ((truth.risk(plan) - truth.risk(plan | {p.name: p.states[0]})) / cost, p)
            for p in chain.participants
            if p.name not in plan and (cost := chain.for_sale(p.name).get(p.states[0], math.inf)) <= budget
        ]
        value, best = max(offers, key=lambda offer: offer[0], default=(0, None))
        if value < 1e-13:
            return truth.risk(plan)
        plan[best.name], budget = best.states[0], budget - best.costs[best.states[0]]


@pytest.mark.parametrize("seed", range(12))
def test_an_unproven_plan_is_no_worse_than_buying_greedily(seed, monkeypatch):
    monkeypatch.setattr(strategy, "_algorithms", lambda *_: [])
    monkeypatch.setattr(LocalSearch, "step", lambda self: False)
    chain, budget = generate([5, 3, 2, 1], rules=True, seed=seed), 60 + 20 * seed
    feeble = Options(method="ga", population=2, generations=1, elite=0)
    off_the_curve = read_off(chain, frontier(chain), budget, Constraints(), 600)
    for found in (solve(chain, budget, Options()), solve(chain, budget, feeble), off_the_curve):
        assert found.risk <= greedy_risk(chain, budget) + 1e-12


def test_the_budget_is_spent_on_a_plant_with_very_many_suppliers(monkeypatch):
    monkeypatch.setattr(strategy, "_algorithms", lambda *_: [])
    monkeypatch.setattr(LocalSearch, "step", lambda self: False)
    monkeypatch.setattr(curve, "MOST_ITEMS", 2000)
    rng = random.Random(0)
    chances = [rng.random() / 1000 for _ in range(1000)]
    parts = [ruled(f"S{n}", 1, chance, cost=2) for n, chance in enumerate(chances)]
    chain = SupplyChain("Star", "T", (*parts, ruled("T", 2, 0, *(([p.name], 1) for p in parts))))
    least = 1 - math.prod(1 - chance for chance in sorted(chances)[:700])
    for found in (solve(chain, 600, Options()), read_off(chain, frontier(chain), 600, Constraints(), 600)):
        assert (found.cost, found.risk) == (600, pytest.approx(least))
