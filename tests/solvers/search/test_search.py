import random
import re
from dataclasses import replace

import numpy as np
import pytest

from scm.errors import InputError
from scm.inference import risks
from scm.model import Constraints, Plan, SupplyChain, Table
from scm.model.generator import generate
from scm.solvers import Options, frontier, solve
from scm.solvers.exact import solution_at
from scm.solvers.problem import problem_for
from scm.solvers.search import enumeration, front, strategy, sweep
from scm.solvers.search.curve import Curve, main_steps
from scm.solvers.search.merging import merge
from scm.solvers.search.relaxation import relaxed
from tests.chains import ROOT, diamond, random_chain, ruled, twin_plants, with_spread_prices
from tests.oracle import Enumeration, least_risk, price, steps
from tests.solvers.search.frontiers import assert_is_the_frontier, assert_the_algorithms_agree, use_only


def test_the_diamond_by_hand():
    points = frontier(diamond()).points
    assert [(p.cost, dict(p.plan)) for p in points] == [
        (0, {}),
        (10, {"Resin": "operational"}),
        (30, {"North": "operational"}),
    ]
    assert points.risks == pytest.approx((0.154, 0.06, 0))


@pytest.mark.parametrize("algorithm", [strategy.SWEEP, strategy.MERGING, strategy.ENUMERATION])
@pytest.mark.parametrize("seed", range(150))
def test_each_algorithm_matches_enumeration(algorithm, seed, monkeypatch):
    use_only(monkeypatch, algorithm)
    if seed % 2:
        monkeypatch.setattr(sweep, "COMPLETIONS", 2)
        monkeypatch.setattr(sweep, "CHUNK_CELLS", 16)
        monkeypatch.setattr(front, "CHUNK_CELLS", 16)
        monkeypatch.setattr(enumeration, "FIRST_PLANS", 1)
    chain = random_chain(seed)
    assert_is_the_frontier(chain, frontier(chain))


@pytest.mark.parametrize("seed", range(12))
def test_bundles_of_shared_suppliers_match_enumeration(seed):
    chain = twin_plants(seed, parts=5, plants=2 + seed % 2, alternatives=seed % 4 > 1)
    assert_is_the_frontier(chain, frontier(chain))


@pytest.mark.parametrize("seed", range(40))
def test_the_two_algorithms_agree_beyond_the_reach_of_enumeration(seed, monkeypatch):
    chain = generate([9, 7, 4, 1], rules=True, seed=seed, sharing=0.8) if seed % 2 else random_chain(seed, 16, 0, 2, 4)
    assert_the_algorithms_agree(chain, monkeypatch)


def test_decimal_costs_fit_the_budget_that_they_add_up_to():
    parts = ruled("A", 1, 0.5, cost=0.1), ruled("B", 1, 0.5, cost=0.2)
    chain = SupplyChain("Cents", "T", (*parts, ruled("T", 2, 0, (["A"], 1), (["B"], 1))))
    assert solve(chain, 0.3, Options()).risk == 0
    assert solve(chain, 0.299999999, Options()).risk == 0.5


@pytest.mark.parametrize("algorithms", [[strategy.SWEEP], [strategy.MERGING], [strategy.ENUMERATION], []])
@pytest.mark.parametrize("seed", range(20))
def test_prices_over_twenty_orders_of_magnitude(seed, algorithms, monkeypatch):
    use_only(monkeypatch, *algorithms)
    chain = with_spread_prices(random_chain(seed, count=7, states=2), seed)
    plans, curve = Enumeration(chain).plans(), frontier(chain)
    assert curve.optimal == bool(algorithms)
    assert [point.cost for point in curve.points] == [price(chain, point.plan) for point in curve.points]
    for cost, risk in steps(plans)[-4:] + steps(plans)[:3]:
        for found in (solution_at(curve, cost), solve(chain, cost, Options())):
            assert found.cost <= cost * (1 + 1e-14)
            assert found.bound <= risk + 1e-12
            assert found.risk <= risk + 1e-12 or not algorithms


def test_a_price_that_means_never_leaves_the_small_ones_apart():
    parts = ruled("A", 1, 0.2, cost=3), ruled("B", 1, 0.5, cost=8), ruled("C", 1, 0.1, cost=1e17)
    found = solve(SupplyChain("Dear", "T", (*parts, ruled("T", 2, 0, ("A", 1), ("B", 1), ("C", 1)))), 3, Options())
    assert (list(found.plan), found.risk, found.optimal) == (["A"], pytest.approx(1 - 0.5 * 0.9), True)


def test_one_odd_table_leaves_a_large_chain_to_merging():
    chain = generate([200, 40, 6, 1], rules=True, sharing=0)
    old = next(p for p in chain.participants if p.echelon == 2 and len(p.suppliers) == 3)
    rows = tuple((1 - p, p) for p in (0.3, 0.1, 0.5, 0.2, 0.9, 0.01, 0.6, 0.7))
    mixed = tuple(replace(p, behaviour=Table(p.suppliers, rows)) if p is old else p for p in chain.participants)
    chain = replace(chain, participants=mixed)
    found = frontier(chain)
    assert (found.optimal, found.algorithm) == (True, strategy.MERGING)
    assert risks(chain, [point.plan for point in found.points]) == pytest.approx(found.points.risks, abs=1e-12)


@pytest.mark.parametrize("seed", range(60))
def test_every_relaxation_bounds_enumeration_from_below(seed):
    chain = twin_plants(seed, parts=4) if seed % 10 == 0 else random_chain(seed)
    problem, expected = problem_for(chain), steps(Enumeration(chain).plans())
    for share, width in ((0, 100), (0.5, 3), (1, 2)):
        bound = Curve(*merge(problem.with_network(relaxed(problem.network, share)), width))
        costs = problem.money(bound.costs)
        for cost, risk in expected:
            assert bound.risks[costs <= cost * (1 + 1e-12)].min() <= risk + 1e-12


@pytest.mark.parametrize("seed", range(40))
def test_without_a_proof_the_curve_is_real_and_bounded_but_never_optimal(seed, monkeypatch):
    use_only(monkeypatch)
    chain, seen = random_chain(seed), []
    truth, found = Enumeration(chain), frontier(chain, progress=seen.append)
    assert seen
    assert not any(curve.optimal for curve in [found, *seen])
    for cost, risk in steps(truth.plans()):
        assert found.bound_at(cost) <= risk + 1e-12
        assert found.at(cost).risk <= risk + 1e-12 or not found.proven_at(cost)
    for point in found.points:
        assert point.risk == pytest.approx(truth.risk(point.plan), abs=1e-12)
        assert point.cost == price(chain, point.plan)
        assert all(truth.risk(point.plan.without(name)) > point.risk + 1e-14 for name in point.plan)


def test_thinning_a_curve_keeps_its_large_steps():
    gains = np.full(1000, 1e-5)
    gains[[137, 138, 611]] = 0.1
    kept = main_steps(0.9 - np.cumsum(gains), np.ones(1000), 20)
    assert len(kept) <= 22
    assert {0, 137, 138, 611} <= set(kept.tolist())


@pytest.mark.usefixtures("patient")
def test_a_time_limit_that_expires_gives_no_proof():
    found = frontier(generate([18, 13, 8, 1], seed=1), time_limit=1e-6)
    assert not found.optimal
    assert found.bound_at(300) <= found.at(300).risk < found.at(0).risk


@pytest.mark.parametrize("method", ["exact", "ga"])
@pytest.mark.parametrize("seed", range(30))
def test_constrained_solves_match_enumeration(method, seed):
    chain, rng = random_chain(seed, count=6), random.Random(seed)
    shocked, kept, barred = rng.sample([p for p in chain.participants if p.name != chain.target], 3)
    pinned = Plan((kept.name, state) for state in kept.costs)
    constraints = Constraints(Plan({shocked.name: rng.choice(shocked.states)}), pinned, (barred.name,))
    plans = Enumeration(chain).plans(constraints.shocks, pinned, constraints.excluded)
    budget = rng.choice(plans)[0]
    found = solve(chain, budget, Options(method=method, generations=25, population=60), constraints)
    assert found.risk == pytest.approx(least_risk(plans, budget), abs=1e-11)
    assert found.risk == pytest.approx(frontier(chain, constraints=constraints).at(budget).risk, abs=1e-11)
    assert found.cost <= budget * (1 + 1e-14)
    assert pinned.items() <= found.plan.items()
    assert not {shocked.name, barred.name} & found.plan.keys()


def test_pins_beyond_the_budget_are_refused():
    with pytest.raises(InputError, match=r"cost 30\sk€, more than the budget of 20\sk€"):
        solve(diamond(), 20, Options(), Constraints(pinned=Plan({"North": "operational"})))


def test_the_least_budget_for_a_risk():
    found = frontier(diamond(), constraints=Constraints(excluded=("North", "South")))
    assert [found.cheapest_for(risk).cost for risk in (0.2, 0.1, 0.06)] == [0, 10, 10]
    assert found.cheapest_for(0.059) is None


def test_the_tests_that_the_docs_name_exist():
    page, folder = (ROOT / "docs" / "search.md").read_text(encoding="utf-8"), "tests/solvers/search"
    assert f"`{folder}`" in page
    named = set(re.findall(r"`(test_\w+)`", page))
    sources = "".join(path.read_text(encoding="utf-8") for path in (ROOT / folder).glob("*.py"))
    assert named
    assert named - set(re.findall(r"def (test_\w+)", sources)) == set()


@pytest.mark.parametrize("seed", range(10))
def test_long_odds_do_not_round_a_plan_out_of_the_frontier(seed, monkeypatch):
    use_only(monkeypatch, strategy.MERGING)
    rng, names = random.Random(seed), "ABCDEF"
    parts = [ruled(name, 1, rng.uniform(0.85, 0.89)) for name in names]
    # The repeated input keeps the parts from forming a bundle.
    plants = [
        ruled(p, 2, 0.1, *((n, rng.random()) for n in names * times), cost=5) for p, times in (("X", 1), ("Y", 2))
    ]
    chain = SupplyChain("Likely failures", "T", (*parts, *plants, ruled("T", 3, 0.17, ("X", 0.8), ("Y", 0.6))))
    assert frontier(chain).at(10).risk == pytest.approx(0.17)
