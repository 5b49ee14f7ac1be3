"""The best plans for a stop, against trying every plan."""

import contextlib
import itertools
import random

import numpy as np
import pytest

from scm.errors import TooLargeError
from scm.inference import risks
from scm.inference.choice import engine_for
from scm.model import Constraints, Plan, Stop
from scm.model.generator import generate
from scm.model.stops import under_stop
from scm.solvers import Options, frontier, solve
from scm.solvers.problem import problem_for
from scm.solvers.search import buckets, ranges
from scm.solvers.search.curve import Curve
from tests.day_loop import DayLoop
from tests.oracle import least_risk, priced_plans, steps
from tests.timed_models import random_case

DAYS = 60


def by_the_loop(chain, stop, shocks=(), pinned=(), excluded=()):
    def risk(plan):
        return DayLoop(chain, stop.names, plan | dict(shocks), stop.depth).risk(stop.days)

    return list(priced_plans(chain, risk, pinned, [*shocks, *excluded]))


@pytest.mark.parametrize("seed", range(20))
def test_the_curve_for_a_stop_is_that_of_the_plain_loop(seed):
    chain, stop, _ = random_case(seed, DAYS)
    found, expected = frontier(under_stop(chain, stop), 600), steps(by_the_loop(chain, stop))
    assert (found.optimal, found.best_value) == (True, None)
    assert np.array([(point.cost, point.days_short / DAYS) for point in found.points]) == pytest.approx(
        np.array(expected)
    )


@pytest.mark.parametrize(
    ("seed", "method"), [*itertools.product(range(12), ["exact", "ga"]), (2, "pyomo"), (4, "pyomo")]
)
def test_every_method_takes_a_stop_with_conditions(seed, method):
    (chain, stop, _), rng = random_case(seed, DAYS), random.Random(seed)
    required, barred = rng.sample([name for name in chain.names if chain.for_sale(name)], 2)
    shocked = rng.choice(sorted({*chain.by_name, *chain.hazard_by_name} - {*chain.targets, required, barred}))
    shocks = Plan({shocked: rng.choice(chain.states_of(shocked))} if seed % 2 else {})
    pinned = Plan({required: min(chain.for_sale(required))})
    plans = by_the_loop(chain, stop, shocks, pinned, [barred])
    budget, options = rng.choice(plans)[0], Options(method=method, generations=20, population=30, solver="scip")
    found = solve(under_stop(chain, stop), budget, options, Constraints(shocks, pinned, (barred,)))
    assert (found.optimal, found.risk) == (method != "ga", pytest.approx(least_risk(plans, budget), abs=1e-11))


def tangled(seed):
    """Thousands of plans. Their risks come from the kernel, which has tests of its own."""
    chain = generate([2, 3, 3], seed=seed, rules=True, sharing=0.6, measures=11, timed=True)
    stopped = under_stop(chain, Stop(("P1", "P2"), 120))
    plans = list(priced_plans(stopped, lambda plan: None))
    evaluator = engine_for(stopped).evaluator
    found = evaluator.risks(evaluator.network.encode(plan for _, _, plan in plans))
    return stopped, [(cost, risk, plan) for (cost, _, plan), risk in zip(plans, found, strict=True)]


def squeeze(monkeypatch, seed):
    """So that tables are too large, buckets are split and plans are dropped, in every combination."""
    monkeypatch.setattr(buckets, "TABLE_CELLS", [2**18, 64][seed % 2])
    monkeypatch.setattr(buckets, "BUCKET_CELLS", [2**17, 4][seed % 3 == 0])
    monkeypatch.setattr(ranges, "FIRST_WIDTH", 2)


@pytest.mark.parametrize("seed", range(12))
def test_ranges_give_the_frontier_however_little_room_they_have(seed, monkeypatch):
    squeeze(monkeypatch, seed)
    chain, plans = tangled(seed)
    found = frontier(chain, 600)
    assert (found.optimal, found.algorithm) == (True, "sum of tables")
    assert np.array([(point.cost, point.risk) for point in found.points]) == pytest.approx(np.array(steps(plans)))
    assert risks(chain, [point.plan for point in found.points]) == pytest.approx(found.points.risks, abs=1e-12)
    for budget in (0, found.points.costs[-1] / 2, found.points.costs[-1], 1e9):
        one, best = solve(chain, budget, Options(time_limit=600)), found.at(budget)
        assert (one.optimal, one.risk, one.cost) == (True, pytest.approx(best.risk, abs=1e-12), best.cost)


@pytest.mark.parametrize("seed", range(12))
def test_every_bound_of_a_range_lies_under_the_frontier(seed, monkeypatch):
    squeeze(monkeypatch, seed)
    monkeypatch.setattr(ranges, "MOST_WIDTH", 2)
    chain, plans = tangled(seed)
    problem, evaluator, bounds = problem_for(chain), engine_for(chain).evaluator, []
    nothing = problem.network.no_choices()
    curve = Curve(np.zeros(1), evaluator.risks(nothing), nothing)
    with contextlib.suppress(TooLargeError):
        ranges.RangeSearch(problem, evaluator.tables, curve, lambda *bound: bounds.append(bound), False).run()
    assert len(bounds) > 1
    for (costs, lows), (cost, risk) in itertools.product(bounds, steps(plans)):
        assert lows[np.searchsorted(problem.money(costs), cost, side="right") - 1] <= risk + 1e-12
