from dataclasses import replace

import numpy as np
import pytest

from scm.analysis.criticality import criticality
from scm.analysis.dependence import common_sources
from scm.analysis.runners_up import runners_up
from scm.analysis.sensitivity import tornado
from scm.analysis.single_points import halves_escape
from scm.analysis.uncertainty import drawn_chain, robustness
from scm.charts.funding import funding_chart
from scm.model import Constraints, Input, Participant, Plan, Rule, SupplyChain
from scm.model.edits.participants import update
from scm.narrative.uncertainty import regret_text
from scm.solvers import frontier
from tests.chains import diamond, random_chain, random_plan
from tests.oracle import Enumeration, least_risk
from tests.worked_examples import each_probability_scaled


@pytest.mark.parametrize("seed", range(20))
def test_criticality_matches_enumeration(seed):
    chain = random_chain(seed)
    truth, plan = Enumeration(chain), random_plan(chain, seed)
    entries = criticality(chain, plan)
    assert {entry.name for entry in entries} == chain.by_name.keys() - {chain.target}
    for entry in entries:
        first, *_, last = (truth.risk(plan | {entry.name: state}) for state in chain[entry.name].states)
        assert (entry.risk_if_operational, entry.risk_if_disrupted) == pytest.approx((first, last), abs=1e-12)


def test_the_diamonds_source_is_a_hidden_single_point_of_failure():
    entries = {entry.name: entry for entry in criticality(diamond(), {})}
    assert [name for name, entry in entries.items() if entry.single_point_of_failure] == ["Resin"]
    assert entries["Resin"].removed_per_cost == pytest.approx(0.094 / 10)
    assert [(found.source, found.alternatives) for found in common_sources(diamond())] == [
        ("Resin", ("North", "South"))
    ]
    assert common_sources(update(diamond(), "South", behaviour=Rule((0.7, 0.3)))) == []


@pytest.mark.parametrize("seed", range(16))
def test_the_tornado_matches_changing_each_probability(seed):
    chain = random_chain(seed, count=4)
    plan = dict(list(random_plan(chain, seed).items())[:1])
    lows, highs = ([Enumeration(other).risk(plan) for other in each_probability_scaled(chain, f)] for f in (0.5, 1.5))
    expected = sorted(
        (round(low, 10), round(high, 10)) for low, high in zip(lows, highs, strict=True) if abs(high - low) > 1e-12
    )
    found = sorted((round(s.risk_at_low, 10), round(s.risk_at_high, 10)) for s in tornado(chain, plan, most=1000))
    assert np.ravel(found) == pytest.approx(np.ravel(expected), abs=1e-9)


@pytest.mark.parametrize("seed", range(30))
def test_runners_up_are_the_next_best_plans_with_nothing_idle(seed):
    chain = random_chain(seed, count=6)
    plans = Enumeration(chain).plans()
    budget = sorted(cost for cost, _, _ in plans)[len(plans) // 2]
    lean = [
        risk
        for cost, risk, plan in plans
        if cost <= budget and not any(part.items() < plan.items() and other <= risk + 1e-13 for _, other, part in plans)
    ]
    ranking = runners_up(chain, budget, Constraints(), count=3)
    assert ranking.proven
    assert [found.risk for found in ranking.plans] == pytest.approx(sorted(lean)[:4], abs=1e-11)


def test_the_funding_map_of_the_diamond():
    rows = funding_chart(diamond(), frontier(diamond()), 0).numbers().rows
    assert [(name, start.value, end and end.value) for name, start, end in rows] == [
        ("Resin", 10, 30),
        ("North", 30, None),
    ]


def test_band_shares_and_regret_match_enumerating_each_draw():
    chain = replace(
        update(diamond(), "North", costs=diamond()["Resin"].costs, behaviour=Rule((0.8, 0.2))), confidence="guessed"
    )
    chain = update(
        chain,
        "Plant",
        behaviour=Rule(
            (1, 0), tuple(replace(chain["Plant"].behaviour.inputs[0], sources=(n,)) for n in ("North", "South"))
        ),
    )
    plan, rng = Plan({"North": "operational"}), np.random.default_rng(5)
    worlds = [Enumeration(drawn_chain(chain, rng)) for _ in range(30)]
    best = [least_risk(world.plans(), 10) for world in worlds]
    regrets = [world.risk(plan) - least for world, least in zip(worlds, best, strict=True)]
    found = robustness(chain, 10, plan, Constraints(), [10], draws=30, seed=5)
    assert found.regrets == pytest.approx(sorted(regrets), abs=1e-12)
    assert (*found.low, *found.high) == pytest.approx(np.quantile(best, [0.05, 0.95]))
    assert 0 < found.shares["Resin"] == np.mean(np.array(regrets) > 1e-12) < 1
    claimed = float(regret_text(chain, found).split()[4]) / 100
    assert sum(regret <= claimed for regret in regrets) >= 27


def test_draws_spread_as_the_words_say_and_spare_what_is_certain():
    chain, rng = (
        update(replace(diamond(), confidence="estimated"), "North", confidence="certain"),
        np.random.default_rng(0),
    )
    worlds = [drawn_chain(chain, rng) for _ in range(1000)]
    ratios = np.array([world["Resin"].behaviour.own[1] / world["Resin"].behaviour.own[0] * 9 for world in worlds])
    assert np.mean((ratios > 0.5) & (ratios < 2)) == pytest.approx(0.9, abs=0.03)
    assert all(world["North"] == chain["North"] and world["Plant"] == chain["Plant"] for world in worlds)


def test_nobody_is_a_single_point_of_failure_of_a_target_that_always_fails():
    ore = Participant("Ore", 1, ("good", "poor", "gone"), Rule((0.2651058006899682, 0.7348941993100319, 0)))
    inputs = Input(("Ore",), 0.3), Input(("Ore",), 0.09)
    chain = SupplyChain("Doomed", "T", (ore, Participant("T", 2, ore.states, Rule((0, 0, 1), inputs))))
    assert [entry.single_point_of_failure for entry in criticality(chain, {})] == [False]
    assert not halves_escape(1 - 2e-16, 1.0)
