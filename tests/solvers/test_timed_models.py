"""Every method on timed models, against an enumeration of the definitions."""

import random

import pytest

from scm import limits
from scm.errors import SolverError
from scm.inference import backlog_parts
from scm.model import Constraints, Plan
from scm.model.generator import generate
from scm.solvers import Options, frontier, solve
from scm.solvers.search import strategy
from tests.oracle import least_risk, steps
from tests.timed_models import Definition, firm, random_programmes, random_timed, timed


@pytest.mark.parametrize("seed", range(20))
@pytest.mark.parametrize("make", [random_timed, random_programmes])
def test_the_curve_is_the_frontier(make, seed):
    chain = make(seed, tree=seed % 2)
    truth, found = Definition(chain), frontier(chain, 600)
    assert found.optimal
    for cost, risk in steps(truth.plans()):
        assert found.at(cost).risk == pytest.approx(risk, abs=1e-11)
    for point in found.points:
        assert point.cost == pytest.approx(sum(truth.prices()[name][state] for name, state in point.plan.items()))
        assert point.days_short == pytest.approx(365 * truth.risk(point.plan), abs=1e-8)


@pytest.mark.parametrize("seed", range(6))
def test_merging_agrees_with_trying_every_plan_on_larger_trees(seed, monkeypatch):
    chain = generate([6, 3, 1], seed=seed, rules=True, sharing=0, measures=8, timed=True)
    merged = frontier(chain, 600)
    monkeypatch.setattr(strategy, "_algorithms", lambda *_: [strategy.ENUMERATION])
    tried = frontier(chain, 600)
    assert (merged.algorithm, merged.points.costs) == (strategy.MERGING, tried.points.costs)
    assert merged.points.risks == pytest.approx(tried.points.risks, abs=1e-12)


@pytest.mark.parametrize("seed", range(20))
@pytest.mark.parametrize("make", [random_timed, random_programmes])
def test_the_bound_of_a_timed_model_lies_under_its_frontier(make, seed, monkeypatch):
    monkeypatch.setattr(strategy, "_algorithms", lambda *_: [])
    monkeypatch.setattr(backlog_parts, "MOST_AGES", [8, 2][seed % 2])
    monkeypatch.setattr(backlog_parts, "WHOLE_CASES_UP_TO", [60, 0][seed % 3 == 1])
    monkeypatch.setattr(limits, "BANDS", [128, 2][seed % 5 == 0])
    chain = make(100 + seed, tree=seed % 8 == 0)
    found = frontier(chain, 600)
    for cost, risk in steps(Definition(chain).plans()):
        assert found.bound_at(cost) <= risk + 1e-11


@pytest.mark.parametrize("method", ["exact", "ga"])
@pytest.mark.parametrize("seed", range(15))
def test_shocks_required_options_and_exclusions(seed, method):
    chain, rng = random_timed(seed), random.Random(seed)
    truth = Definition(chain)
    required, barred = rng.sample(sorted(truth.prices()), 2)
    shocked = rng.choice(sorted({*chain.by_name, *chain.hazard_by_name} - {*chain.targets, required, barred}))
    shocks, pinned = (
        Plan({shocked: rng.choice(chain.states_of(shocked))}),
        Plan({required: min(truth.prices()[required])}),
    )
    plans = truth.plans(shocks, pinned, [barred])
    budget, options = rng.choice(plans)[0], Options(method=method, generations=20, population=30)
    found = solve(chain, budget, options, Constraints(shocks, pinned, (barred,)))
    assert found.risk == pytest.approx(least_risk(plans, budget), abs=1e-11)


@pytest.mark.parametrize("seed", [0, 1, 2, 3])
def test_pyomo_proves_a_small_timed_model(seed):
    chain = random_timed(seed)
    plans = Definition(chain).plans()
    budget = sorted(cost for cost, _, _ in plans)[len(plans) // 2]
    found = solve(chain, budget, Options(method="pyomo", solver="scip", time_limit=600))
    assert (found.optimal, found.risk) == (True, pytest.approx(least_risk(plans, budget), abs=1e-11))


def test_pyomo_refuses_a_large_timed_model_clearly():
    chain = generate([40, 20, 8, 1], rules=True, measures=40, hazards=3, timed=True)
    with pytest.raises(SolverError, match="too large for Pyomo"):
        solve(chain, 100, Options(method="pyomo", solver="scip", time_limit=600))


def test_net_benefit_counts_the_loss_avoided_over_the_years():
    stock = {"name": "Stock", "protects": "Saline", "against": "everything", "days": 30, "cost": 700, "yearly": 90}
    saline = firm("Saline", 0.2, 60, spread=0, daily_loss=250)
    best = frontier(timed(saline, measures=[stock], appraisal={"years": 10, "discount": 0.03})).best_value
    # The annuity is 8.7861. The stock saves 0.2 × 30 days a year.
    assert (best.cost, best.net_benefit) == (1490.7, pytest.approx(8.786109 * 6 * 250 - 1490.7))
