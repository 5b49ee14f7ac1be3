"""Time here is counted in looks at the clock, so these tests do not depend on the machine's speed."""

import itertools
import math
import random
import types

import pytest

import scm
from scm import clock
from scm.cli import main
from scm.errors import TimeLimitError
from scm.model import Constraints, SupplyChain
from scm.model.generator import generate
from scm.solvers import Options, frontier, solve
from scm.solvers.dispatch import read_off
from scm.solvers.search import curve, strategy
from scm.solvers.search.local_search import LocalSearch
from tests.chains import random_chain, ruled
from tests.oracle import Enumeration, least_risk


@pytest.fixture
def now(monkeypatch):
    """Each look takes a millisecond."""
    ticks = itertools.count()
    monkeypatch.setattr(clock, "time", types.SimpleNamespace(perf_counter=lambda: next(ticks) / 1000))
    return clock.time.perf_counter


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


@pytest.mark.parametrize("method", ["exact", "ga"])
@pytest.mark.parametrize("seed", range(25))
def test_wherever_the_time_runs_out_the_answer_is_true_and_on_time(now, seed, method, monkeypatch):
    monkeypatch.setattr(clock, "GRACE_SECONDS", 2)
    chain, limit = random_chain(seed, count=7), 0.001 * 1.35**seed
    truth, start = Enumeration(chain), now()
    found, best = solve(chain, 9, Options(method=method, time_limit=limit)), least_risk(truth.plans(), 9)
    assert now() - start < limit + 2.05
    assert found.risk == pytest.approx(truth.risk(found.plan), abs=1e-12)
    assert (found.bound or 0) <= best + 1e-12


@pytest.mark.parametrize("method", ["exact", "ga"])
def test_a_limit_too_short_for_one_evaluation_is_refused_on_time(now, method):
    chain = generate([1500, 300, 1], rules=True, seed=len(method))
    start = now()
    with pytest.raises(TimeLimitError, match="too short to evaluate this model"):
        solve(chain, 100, Options(method=method, time_limit=0.5))
    assert now() - start < 1


@pytest.mark.parametrize("seed", range(12))
def test_an_unproven_plan_is_no_worse_than_buying_greedily(seed, monkeypatch):
    monkeypatch.setattr(strategy, "_algorithms", lambda problem: [])
    monkeypatch.setattr(LocalSearch, "step", lambda self: False)
    chain, budget = generate([5, 3, 2, 1], rules=True, seed=seed), 60 + 20 * seed
    feeble = Options(method="ga", population=2, generations=1, elite=0)
    off_the_curve = read_off(chain, frontier(chain), budget, Constraints(), 600)
    for found in (solve(chain, budget, Options()), solve(chain, budget, feeble), off_the_curve):
        assert found.risk <= greedy_risk(chain, budget) + 1e-12


def test_the_budget_is_spent_on_a_plant_with_very_many_suppliers(monkeypatch):
    monkeypatch.setattr(strategy, "_algorithms", lambda problem: [])
    monkeypatch.setattr(LocalSearch, "step", lambda self: False)
    monkeypatch.setattr(curve, "MOST_ITEMS", 2000)
    rng = random.Random(0)
    chances = [rng.random() / 1000 for _ in range(1000)]
    parts = [ruled(f"S{n}", 1, chance, cost=2) for n, chance in enumerate(chances)]
    chain = SupplyChain("Star", "T", (*parts, ruled("T", 2, 0, *(([p.name], 1) for p in parts))))
    least = 1 - math.prod(1 - chance for chance in sorted(chances)[:700])
    for found in (solve(chain, 600, Options()), read_off(chain, frontier(chain), 600, Constraints(), 600)):
        assert (found.cost, found.risk) == (600, pytest.approx(least))


def test_a_briefing_names_what_its_time_limit_left_out(now, tmp_path):
    scm.save(generate([4, 3, 1], rules=True), tmp_path / "m.json")
    start = now()
    assert (
        main(["report", str(tmp_path / "m.json"), "--budget=90", "--time-limit=1", "-o", str(tmp_path / "b.html")]) == 0
    )
    assert now() - start < 1.5
    assert "left no room for" in (tmp_path / "b.html").read_text(encoding="utf-8")
