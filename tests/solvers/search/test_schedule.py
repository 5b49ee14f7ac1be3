"""What the search promises on any machine. Time is faked: each look at the clock takes a random moment."""

import itertools
import json
import math
import random
import types
from dataclasses import replace

import numpy as np
import pytest

import scm
from scm import clock
from scm.analysis.answer import Answer
from scm.cli import main
from scm.inference.exact import ExactEvaluator
from scm.model import Constraints, Plan, SupplyChain
from scm.model.generator import generate
from scm.narrative.answer import verdict_card
from scm.narrative.frontier import frontier_table, proof_text
from scm.solvers import frontier
from scm.solvers.exact import solution_at
from scm.solvers.search import curve, enumeration, front, strategy, sweep
from scm.solvers.search.curve import Curve
from scm.solvers.search.findings import Findings
from scm.solvers.search.shortlist import Shortlist
from tests.chains import diamond, random_policy, ruled
from tests.oracle import Enumeration, steps

HARD = {
    "hazards": lambda: generate([16, 12, 6, 1], rules=True, sharing=0.6, hazards=3, measures=30),
    "targets": lambda: generate([20, 12, 8, 8], rules=True, sharing=0.9),
    "tables": lambda: generate([20, 14, 8, 1], seed=2),
}


def machine(monkeypatch, seconds_a_look, seed=0):
    rng = random.Random(seed)
    moments = itertools.accumulate(2 * seconds_a_look * rng.random() for _ in itertools.count())
    monkeypatch.setattr(clock, "time", types.SimpleNamespace(perf_counter=lambda: next(moments)))


@pytest.fixture
def short_turns(monkeypatch):
    for name in ("HEAD_START", "HEAD_START_OF_A_SUM", "FIRST_PLANS", "FIRST_EVALUATIONS", "TURN"):
        monkeypatch.setattr(strategy, name, getattr(strategy, name) / 20)


@pytest.mark.usefixtures("short_turns")
@pytest.mark.parametrize("shape", HARD)
def test_a_slower_machine_takes_the_same_steps_later(shape, monkeypatch):
    chain, logs, raise_bound = HARD[shape](), [], Findings.raise_bound
    monkeypatch.setattr(Findings, "raise_bound", lambda *given: (logs[-1].append(given[2].sum()), raise_bound(*given)))
    monkeypatch.setattr(Findings, "_evaluate", logged(Findings._evaluate, logs))
    for speed, seconds in ((1e-4, 3), (5e-4, 3), (3e-3, 75)):
        machine(monkeypatch, speed, seed=seconds)
        logs.append([])
        assert not frontier(chain, seconds).optimal
    fast, slow, patient = logs
    assert 0 < len(slow) < len(patient) <= len(fast)
    assert (fast[: len(slow)], fast[: len(patient)]) == (slow, patient)


def logged(evaluate, logs):
    return lambda findings, plans: (logs[-1].append(plans.tobytes()), evaluate(findings, plans))


@pytest.mark.usefixtures("short_turns")
@pytest.mark.parametrize("shape", HARD)
def test_more_time_never_gives_a_worse_curve_or_a_weaker_bound(shape, monkeypatch):
    monkeypatch.setattr(curve, "MOST_PLANS", 30)
    chain, found = HARD[shape](), []
    for seconds in (0.02, 0.1, 0.25, 0.5, 1, 1.5):
        machine(monkeypatch, 4e-5)
        found.append(frontier(chain, seconds))
    budgets = sorted({cost for one in found for cost in (*one.points.costs, *(cost for cost, _ in one.bounds))})
    risks = np.array([[one.points.risks[one.index_at(budget)] for budget in budgets] for one in found])
    bounds = np.array([[one.bound_at(budget) for budget in budgets] for one in found])
    assert np.diff(risks, axis=0).max() <= 1e-12
    assert np.diff(bounds, axis=0).min() >= -1e-12
    assert (risks[-1] < risks[0]).any()
    assert (bounds[-1] > bounds[0]).any()


def test_waiting_plans_come_once_each_and_the_first_outline_the_curve():
    costs = np.arange(1000.0)
    plans = np.column_stack(np.divmod(np.arange(1000), 100)).astype(np.int8)
    waiting = Shortlist(Curve(costs, 0.5 / (1 + costs / 100), plans), one_budget=False)
    first, rest = (waiting.take(count) @ [100, 1] for count in (24, 2000))
    assert first[0] == 999
    assert sorted([*first, *rest]) == list(range(1000))
    taken = np.sort(first)
    assert ((100 + taken[1:] - 1) / (100 + taken[:-1])).max() < 1.35


@pytest.mark.parametrize("seed", range(20))
def test_a_small_model_is_proven_when_nothing_cleverer_fits(seed, monkeypatch):
    monkeypatch.setattr(front, "MAX_AXES_CELLS", 0)
    monkeypatch.setattr(sweep, "MAX_TOTAL_CELLS", 0)
    chain = random_policy(seed, targets=1 + seed % 2)
    found, expected = frontier(chain, 600), steps(Enumeration(chain).plans())
    assert (found.optimal, found.algorithm) == (True, "enumeration")
    assert [found.at(cost).risk for cost, _ in expected] == pytest.approx([risk for _, risk in expected], abs=1e-12)


def test_a_hundred_thousand_plans_are_all_tried(monkeypatch):
    monkeypatch.setattr(strategy, "_algorithms", lambda *_: [strategy.ENUMERATION])
    parts = [ruled(f"S{n}", 1, 0.01 * (n + 1), cost=1) for n in range(17)]
    found = frontier(SupplyChain("Star", "T", (*parts, ruled("T", 2, 0, *(([p.name], 1) for p in parts)))), 600)
    assert found.optimal
    assert found.at(5).risk == pytest.approx(1 - math.prod(1 - 0.01 * n for n in range(1, 13)))


@pytest.fixture
def few_plans_tried(monkeypatch):
    monkeypatch.setattr(strategy, "_algorithms", lambda *_: [strategy.ENUMERATION])
    monkeypatch.setattr(enumeration, "FIRST_PLANS", 12)
    monkeypatch.setattr(enumeration, "MOST_PLANS", 12)


@pytest.mark.usefixtures("few_plans_tried")
def test_single_budgets_are_proven_and_called_so(tmp_path, capsys):
    chain = generate([4, 3, 2, 2], rules=True, sharing=0.9, seed=3)
    found, best = frontier(chain, 600), dict(steps(Enumeration(chain).plans()))
    proven = [point for point in found.points if point.proven]
    assert not found.optimal
    assert 3 < len(proven) < len(found.points)
    assert (proven[0].cost, proven[-1].cost) == (0, found.points.costs[-1])
    assert [point.risk for point in proven] == pytest.approx([best[point.cost] for point in proven], abs=1e-12)
    assert proof_text(chain, found) == f"Best plans found; {len(proven)} of {len(found.points)} steps proven"
    for point, row in zip(found.points, frontier_table(chain, found).rows, strict=True):
        answer = Answer(chain, point.cost, Constraints(), found, solution_at(found, point.cost))
        assert (verdict_card(answer).value, row[3]) == (
            ("Yes, proven", "yes") if point.proven else ("Not proven", "no")
        )
    scm.save(chain, tmp_path / "m.json")
    main(["frontier", str(tmp_path / "m.json"), "--json"])
    assert [point["proven"] for point in json.loads(capsys.readouterr().out)["points"]] == list(found.points.proven)


def test_where_risks_are_estimated_only_a_budget_that_leaves_no_choice_is_proven(monkeypatch):
    monkeypatch.setattr(ExactEvaluator, "fits", False)
    chain = replace(diamond(), name="Estimated")
    found = frontier(chain, 600)
    assert not found.exact
    assert [found.proven_at(budget) for budget in (0, 9.9, 10, 1000)] == [True, True, False, False]
    pinned = frontier(chain, 600, Constraints(pinned=Plan({"Resin": "operational"})))
    assert (pinned.points[0].cost, pinned.points[0].proven, pinned.proven_at(1000)) == (10, True, False)
