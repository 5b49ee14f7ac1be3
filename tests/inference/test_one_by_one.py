"""Counting outages one by one, against a plain loop, hand arithmetic, the network and the simulation."""

import math
import random
from dataclasses import replace

import numpy as np
import pytest

import scm
from scm.inference import Checker, cross_check, infer, risks, single_changes
from scm.model import Constraints, Plan, Stop
from scm.model.stops import under_stop
from scm.solvers import Options, frontier, solve
from scm.years.playing import play
from tests.day_loop import shares_of_the_year, yearly_risk
from tests.oracle import least_risk, priced_plans, steps
from tests.timed_models import contract, counted, firm, needs, random_case, random_counted, random_timed


@pytest.mark.parametrize("seed", range(60))
def test_everyones_days_short_are_those_of_the_plain_loop(seed):
    chain, _, forced = random_case(seed, 1, random_counted)
    outcome = infer(chain, forced)
    assert {name: outcome.disruption(name) for name in chain.by_name} == pytest.approx(
        shares_of_the_year(chain, forced), abs=1e-10
    )


@pytest.mark.parametrize("seed", range(30))
def test_the_flows_confirm_the_year_and_a_stop(seed):
    chain, stop, forced = random_case(seed, 80, random_counted)
    for model in (chain, under_stop(chain, stop)):
        checked = cross_check(model, forced)
        assert (checked.checker, checked.ok) == (Checker.FLOWS, True)


@pytest.mark.parametrize("targets", [["Water"], ["Water", "New plant"]])
def test_the_flows_confirm_a_spare_that_stands_in_for_a_source_that_is_not_brought_in(targets):
    chlorine = needs("New plant", "Imports", shares=[0.3, 0.7], spare=[0, 0.3], delays=[0, 20])
    people = firm("New plant", 0.5, 60, spread=0), firm("Imports"), firm("Water", None, None, chlorine)
    chain = counted(*people, measures=[{"name": "Build", "opens": "New plant", "cost": 1}], targets=targets)
    assert 365 * infer(chain, {}).disruption("Water") == pytest.approx(0.5 * 20 * 0.3)
    assert cross_check(chain, {}).ok


@pytest.mark.parametrize("seed", range(20))
def test_single_changes_are_those_of_the_changed_plans(seed):
    chain, _, forced = random_case(seed, 1, random_counted)
    changes = single_changes(chain, forced)
    for name in chain.names.keys() - set(chain.targets):
        plans = [forced.without(name), *(forced | {name: state} for state in chain.states_of(name))]
        found = [changes.if_released(name), *(changes.if_set(name, state) for state in chain.states_of(name))]
        assert found == pytest.approx(risks(chain, plans), abs=1e-12)


@pytest.mark.parametrize("seed", range(16))
def test_the_curve_is_that_of_trying_every_plan(seed):
    chain = random_counted(seed)
    found, expected = frontier(chain, 600), steps(list(priced_plans(chain, lambda plan: yearly_risk(chain, plan))))
    assert found.optimal
    assert np.array([(point.cost, point.risk) for point in found.points]) == pytest.approx(
        np.array(expected), abs=1e-10
    )


@pytest.mark.parametrize(
    ("seed", "method"), [*((s, m) for s in range(8) for m in ("exact", "ga")), (1, "pyomo"), (2, "pyomo")]
)
def test_every_method_takes_conditions(seed, method):
    chain, rng = random_counted(seed), random.Random(seed)
    required, barred = rng.sample([name for name in chain.names if chain.for_sale(name)], 2)
    shocked = rng.choice(sorted({*chain.by_name, *chain.hazard_by_name} - {*chain.targets, required, barred}))
    shocks, pinned = (
        Plan({shocked: rng.choice(chain.states_of(shocked))}),
        Plan({required: min(chain.for_sale(required))}),
    )
    plans = list(priced_plans(chain, lambda plan: yearly_risk(chain, {**plan, **shocks}), pinned, [shocked, barred]))
    budget, options = rng.choice(plans)[0], Options(method=method, generations=20, population=30, solver="scip")
    found = solve(chain, budget, options, Constraints(shocks, pinned, (barred,)))
    assert (found.optimal, found.risk) == (method != "ga", pytest.approx(least_risk(plans, budget), abs=1e-10))


def test_a_contract_by_hand():
    # The stock runs out on day 14. Everything is missing until day 21, and 60% after that.
    assert [point.days_short for point in scm.frontier(contract()).points] == pytest.approx([21.2, 0.2 * (7 + 59.4)])
    late = contract(ready_months=6)
    assert 365 * scm.risk(late, {"Contract": "funded"}) == pytest.approx(0.25 * 21.2 + 0.75 * 13.28)
    assert scm.stress(late, "Plant", 120, plan={"Contract": "funded"}).targets["Water"].days_short == pytest.approx(
        66.4
    )


def test_under_a_shock_a_contract_has_long_started():
    assert scm.risk(contract(), {"Plant": "disrupted", "Contract": "funded"}) == pytest.approx(0.6)
    assert scm.stress(contract(), "Imports", 10, plan={"Plant": "disrupted", "Contract": "funded"}).loss == 100


@pytest.mark.parametrize("more", [{}, {"ready_months": 9}])
def test_the_simulation_bears_a_contract_out(more):
    chain, plan = contract(0.05, **more), {"Contract": "funded"}
    mean = play(chain, plan, 100_000, refill_days=0, seed=1).mean
    assert mean.low < 365 * scm.risk(chain, plan) < mean.high < 1.1 * mean.low


def rarer(chain, factor):
    return replace(
        chain,
        participants=tuple(replace(p, rate=p.rate and p.rate * factor) for p in chain.participants),
        hazards=tuple(replace(h, rate=h.rate * factor) for h in chain.hazards),
    )


@pytest.mark.parametrize("seed", [0, 2, 4, 6, 10])
def test_the_simulations_mean_comes_close_where_outages_are_rare(seed):
    chain = rarer(random_counted(seed), 0.2)
    plan = {measure.name: measure.levels[0].name for measure in chain.measures}
    mean, exact = play(chain, plan, 60_000, refill_days=0, seed=1).mean, 365 * scm.risk(chain, plan)
    assert mean.days == pytest.approx(exact, abs=mean.high - mean.low + 0.04 * exact)


@pytest.mark.parametrize("seed", range(0, 20, 2))
def test_with_no_new_figure_it_comes_close_to_the_network_where_outages_are_rare(seed):
    together = rarer(random_timed(seed, tree=True), 1e-4)
    assert scm.risk(replace(together, counting="one by one")) == pytest.approx(scm.risk(together), rel=1e-3, abs=1e-8)


def test_no_target_is_short_for_more_than_the_whole_year():
    mills = [firm(f"Mill {number}", 2, 100) for number in range(3)]
    chain = counted(
        *mills,
        firm("Bread", None, None, *(needs(mill["name"]) for mill in mills)),
        firm("Cake", None, None, needs("Mill 0")),
        targets=["Bread", "Cake"],
        measures=[{"name": "Care", "protects": "Mill 0", "against": "own", "cuts": 0.5, "cost": 1}],
    )
    found = scm.frontier(chain)
    assert [point.days_short for point in found.points] == pytest.approx([(365 + 200) / 2, (365 + 100) / 2])
    assert [scm.risk(chain, point.plan) for point in found.points] == pytest.approx(found.points.risks)
    # The search adds the outages up without that limit, so it proves nothing here.
    assert not found.optimal


def test_a_given_stop_has_its_own_depth_whatever_the_usual_one():
    chain = counted(firm("Mill", 0.5, 20, depth=0.25), firm("Bread", None, None, needs("Mill", stock=5)))
    assert scm.risk(chain) * 365 == pytest.approx(0.5 * 0.25 * 20 * math.exp(-1))
    assert risks(under_stop(chain, Stop(("Mill",), 10)), [{}]) == [0.5]
