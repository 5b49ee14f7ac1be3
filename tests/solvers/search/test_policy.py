"""Measures, hazards and several targets, against an enumeration of their definitions."""

import math
import random

import numpy as np
import pytest

from scm.inference import risks
from scm.inference.exact import ExactEvaluator
from scm.inference.lowering import compile_network
from scm.model import Constraints, Plan, Rule, SupplyChain
from scm.model.generator import generate
from scm.solvers import Options, frontier, solve
from scm.solvers.problem import problem_for
from scm.solvers.search import join_order, merging, parts, splitting, strategy
from scm.solvers.search.curve import Curve
from scm.solvers.search.relaxation import relaxed
from scm.solvers.search.splitting import steps_under
from scm.solvers.search.tree_bound import TreeBound
from scm.tasks import Task, once
from tests.chains import random_chain, random_plan, ruled, varied_policy
from tests.oracle import Enumeration, least_risk, prices, steps
from tests.solvers.search.frontiers import assert_is_the_frontier, assert_the_algorithms_agree, use_only


@pytest.mark.parametrize("algorithm", [strategy.SWEEP, strategy.MERGING])
@pytest.mark.parametrize("seed", range(120))
def test_each_algorithm_finds_the_frontier(algorithm, seed, monkeypatch):
    use_only(monkeypatch, algorithm)
    monkeypatch.setattr(merging, "MOST_JOINTS", 1024 * (seed % 8 < 4))
    chain = varied_policy(seed)
    assert_is_the_frontier(chain, frontier(chain))


@pytest.mark.parametrize("seed", range(60))
def test_every_bound_lies_under_the_frontier(seed, monkeypatch):
    monkeypatch.setattr(parts, "MOST_CASES", [16, 0][seed % 3 == 0])
    monkeypatch.setattr(splitting, "WIDTH", [200, 2][seed % 5 == 0])
    chain = varied_policy(seed)
    problem, plans = problem_for(chain), Enumeration(chain).plans()
    guides = problem.network.encode([{}, random.Random(seed).choice(plans)[2]])
    easier = Curve(*merging.merge(problem.with_network(relaxed(problem.network, 0))))
    buyers, bounds = [splitting.Buyer(part) for part in parts.parts_of(problem.network)], [(easier.costs, easier.risks)]

    def split_and_tighten():
        for guide in guides:
            split = splitting.Split(buyers, problem.prices, guide)
            bounds.append(split.bound())
            for part in range(len(buyers)):
                split.tighten(part, (seed + part) % len(splitting.SHARES))
                bounds.append(split.bound())

    Task(once(split_and_tighten)).advance(math.inf)
    assert len(bounds) == 3 + 2 * len(buyers)
    for costs, lows in bounds:
        for cost, risk in steps(plans):
            assert lows[problem.money(costs) <= cost * (1 + 1e-12)].min() <= risk + 1e-12


@pytest.mark.parametrize("seed", range(20))
def test_the_cheap_bound_of_a_tree_is_the_hull_of_its_frontier(seed):
    chain = generate([4, 2, 1], seed=seed, rules=True, sharing=0, measures=5 * (seed % 2))
    problem, expected = problem_for(chain), np.array(steps(Enumeration(chain).plans()))
    costs, risks = np.array(TreeBound(problem.network).hull(problem.prices)).T
    for rate in np.geomspace(1e-6, 1e-1, 30):
        assert (risks + rate * problem.money(costs)).min() == pytest.approx((expected @ [rate, 1]).min(), abs=1e-12)


@pytest.mark.parametrize("seed", range(30))
def test_without_a_proof_the_bound_of_a_sum_holds_and_proves_only_the_best(seed, monkeypatch):
    use_only(monkeypatch)
    chain = varied_policy(seed)
    found = frontier(chain)
    for cost, risk in steps(Enumeration(chain).plans()):
        assert found.bound_at(cost) <= risk + 1e-12
        assert found.at(cost).risk <= risk + 1e-12 or not found.proven_at(cost)


def test_the_bound_follows_a_large_step(monkeypatch):
    use_only(monkeypatch)
    suppliers = [ruled("Big", 1, 0.3, cost=100), *(ruled(f"S{n}", 1, 0.001 * n, cost=7) for n in range(1, 6))]
    makers = [ruled(name, 2, 0.05, *(([p.name], 1) for p in suppliers)) for name in "AB"]
    found = frontier(SupplyChain("Step", "A", (*suppliers, *makers), further_targets=("B",)))
    # With 90, only the small suppliers can be funded. A hull would give about 0.1.
    assert found.bound_at(90) == pytest.approx(1 - 0.7 * 0.95, rel=0.01)


@pytest.mark.parametrize("seed", range(40))
def test_the_parts_add_up_to_the_risk_where_no_worse_supplier_helps(seed):
    chain = varied_policy(seed)
    network, plan = (
        compile_network(chain),
        {n: s for n, s in random_plan(chain, seed).items() if n not in chain.hazard_by_name},
    )
    row, risk = network.encode([plan]), Enumeration(chain).risk(plan)
    total = sum(ExactEvaluator(part.network).risks(row[:, part.members])[0] for part in parts.parts_of(network))
    assert total <= risk + 1e-12
    if all(isinstance(p.behaviour, Rule) for p in chain.participants):
        assert total == pytest.approx(risk, abs=2 * parts.LEAST_CHANCE)


@pytest.mark.parametrize("method", ["exact", "ga"])
@pytest.mark.parametrize("seed", range(40))
def test_shocks_pins_and_exclusions(seed, method):
    chain, rng = varied_policy(seed), random.Random(seed)
    names = rng.sample(sorted(set(chain.names) - set(chain.targets)), len(chain.names) - len(chain.targets))
    costs = prices(chain)
    pinned = Plan((name, rng.choice(sorted(costs[name]))) for name in names[:2] if costs.get(name))
    shocks = Plan((name, rng.choice(chain.states_of(name))) for name in names[2:4])
    plans = Enumeration(chain).plans(shocks, pinned, names[4:6])
    budget, options = rng.choice(plans)[0], Options(method=method, generations=20, population=40)
    found = solve(chain, budget, options, Constraints(shocks, pinned, tuple(names[4:6])))
    assert found.risk == pytest.approx(least_risk(plans, budget), abs=1e-11)
    assert found.risk == pytest.approx(Enumeration(chain).risk(found.plan | shocks), abs=1e-12)
    assert pinned.items() <= found.plan.items()
    assert found.plan.keys() <= costs.keys()


@pytest.mark.parametrize("seed", range(24))
def test_the_two_algorithms_agree_beyond_the_reach_of_enumeration(seed, monkeypatch):
    chain = generate([5, 3, 1 + seed % 3], seed=seed, rules=True, sharing=0.7, measures=6, hazards=seed % 2)
    assert_the_algorithms_agree(chain, monkeypatch)


@pytest.mark.parametrize("seed", range(10))
def test_the_order_of_joining_changes_no_result(seed, monkeypatch):
    chain, found = generate([6, 5, 8], seed=seed, rules=True, sharing=0.9), []
    for few in (2, 100):
        monkeypatch.setattr(merging, "FEW_BRANCHES", few)
        monkeypatch.setattr(join_order, "FEW_BRANCHES", few)
        found.append(frontier(chain))
    assert found[0].points.costs == found[1].points.costs
    assert found[0].points.risks == pytest.approx(risks(chain, [point.plan for point in found[1].points]), abs=1e-12)


@pytest.mark.parametrize("seed", range(60))
@pytest.mark.parametrize("make", [random_chain, varied_policy])
def test_the_first_bound_of_any_chain_lies_under_its_frontier(make, seed):
    chain = make(seed)
    problem = problem_for(chain)
    costs, risks = steps_under(TreeBound(problem.network).hull(problem.prices_within_reach))
    for cost, risk in steps(Enumeration(chain).plans()):
        assert risks[problem.money(costs) <= cost * (1 + 1e-12)].min() <= risk + 1e-12
