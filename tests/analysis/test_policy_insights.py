"""Insights on models with measures, hazards and several targets, against enumeration."""

import json
from dataclasses import replace

import numpy as np
import pytest

import scm
from scm.analysis.criticality import criticality, shared_suppliers
from scm.analysis.dependence import target_names
from scm.analysis.hazards import hazard_shares
from scm.analysis.measures import measure_values
from scm.analysis.runners_up import runners_up
from scm.analysis.sensitivity import tornado
from scm.analysis.uncertainty import drawn_chain, robustness
from scm.cli import main
from scm.inference import risks
from scm.model import Constraints, FrozenMap, Input, Level, Measure, Plan, Rule
from scm.model.edits.participants import update
from scm.model.narrowing import narrowed, within
from scm.narrative.sensitivity import figure_label
from scm.narrative.uncertainty import regret_text, shortfall
from scm.narrative.weak_spots import weak_spots
from scm.solvers import Options, solve
from tests.chains import diamond, random_plan, random_policy
from tests.oracle import Enumeration, least_risk
from tests.worked_examples import each_probability_scaled, two_products, with_options

SEEDS = range(30)


def case(seed):
    chain = random_policy(seed, targets=1 + seed % 3)
    return chain, Enumeration(chain), random_plan(chain, seed)


@pytest.mark.parametrize("seed", SEEDS)
def test_measures_and_hazards_match_enumeration(seed):
    chain, truth, plan = case(seed)
    values = measure_values(chain, plan)
    assert len(values) == sum(len(measure.levels) for measure in chain.measures)
    for value in values:
        expected = truth.risk(Plan(plan).without(value.name)), truth.risk(plan | {value.name: value.level})
        assert (value.risk_without, value.risk_with) == pytest.approx(expected, abs=1e-12)
    rates = [value.removed / value.cost for value in values if value.cost]
    assert rates == sorted(rates, reverse=True)
    for entry in hazard_shares(chain, plan):
        absent, strikes = (truth.risk(plan | {entry.name: state}) for state in ("absent", "strikes"))
        expected = truth.risk(plan) - absent, strikes, truth.marginal(plan, entry.name)[1]
        assert (entry.caused, entry.risk_if_strikes, entry.probability) == pytest.approx(expected, abs=2e-12)


@pytest.mark.parametrize("seed", SEEDS)
def test_single_points_of_failure_are_judged_target_by_target(seed):
    chain, truth, plan = case(seed)
    entries = criticality(chain, plan)
    assert {entry.name for entry in entries} == chain.by_name.keys() - set(chain.targets)
    for entry in entries:
        failed = plan | {entry.name: chain[entry.name].states[-1]}
        assert entry.risk_if_disrupted == pytest.approx(truth.risk(failed), abs=1e-12)
        for target in chain.targets:
            before, after = (1 - truth.marginal(forced, target)[-1] for forced in (plan, failed))
            if abs(after - before / 2) > 1e-9:
                assert (target in entry.fatal_to) == (after < before / 2)


@pytest.mark.parametrize("seed", SEEDS)
def test_whoever_moves_several_targets_is_a_shared_supplier(seed):
    chain = random_policy(seed, targets=2, count=6)
    truth, plan = Enumeration(chain), random_plan(chain, seed)
    shared = {entry.name: entry for entry in shared_suppliers(chain, plan)}
    closed = {measure.opens for measure in chain.measures if measure.name not in plan}
    for name in chain.by_name.keys() - {*chain.targets, *closed}:
        secured = plan | {name: chain[name].states[0]}
        if all(not np.allclose(truth.marginal(plan, t), truth.marginal(secured, t)) for t in chain.targets):
            assert shared[name].caused == pytest.approx(truth.risk(plan) - truth.risk(secured), abs=2e-12)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_narrowed_chain_has_its_targets_own_risk(seed):
    chain, truth, plan = case(seed)
    for target in chain.targets:
        one, amounts = narrowed(chain, target), truth.amounts(target)
        expected = truth.marginal(plan, target) @ amounts / amounts.max()
        assert risks(one, [within(one, plan)]) == pytest.approx([expected], abs=1e-12)


def each_figure_scaled(chain, plan, factor):
    def swapped(field, old, new):
        return replace(chain, **{field: tuple(new if item is old else item for item in getattr(chain, field))})

    yield from each_probability_scaled(chain, factor)
    for h in chain.hazards:
        yield swapped("hazards", h, replace(h, probability=min(1, h.probability * factor)))
        for name, chance in h.hits.items():
            yield swapped("hazards", h, replace(h, hits=FrozenMap({**h.hits, name: min(1, chance * factor)})))
    for m in (m for m in chain.measures if m.name in plan and not m.opens):
        yield swapped(
            "measures", m, replace(m, levels=tuple(replace(v, cuts=min(1, v.cuts * factor)) for v in m.levels))
        )


def assert_tornado_is_exact(chain, plan):
    lows, highs = ([Enumeration(c).risk(plan) for c in each_figure_scaled(chain, plan, f)] for f in (0.5, 1.5))
    expected = sorted((round(a, 10), round(b, 10)) for a, b in zip(lows, highs, strict=True) if abs(a - b) > 1e-12)
    found = sorted((round(s.risk_at_low, 10), round(s.risk_at_high, 10)) for s in tornado(chain, plan, most=1000))
    assert np.ravel(found) == pytest.approx(np.ravel(expected), abs=1e-9)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_tornado_matches_changing_each_figure(seed):
    chain = random_policy(seed, targets=1 + seed % 2, count=4)
    plan = dict(list(random_plan(chain, seed).items())[-2:]) | {m.name: m.levels[-1].name for m in chain.measures[:3]}
    assert_tornado_is_exact(chain, plan)


def test_the_tornado_is_exact_for_a_measure_on_two_inputs_of_one_name():
    inputs = Input(("North",), 0.9, "fabric"), Input(("South",), 0.8, "fabric")
    stock = Measure("Stock", (Level("small", 1, 0.2), Level("large", 2, 0.6)), "input", ("Plant",), "fabric")
    chain = replace(update(diamond(), "Plant", behaviour=Rule((1, 0), inputs)), measures=(stock,))
    assert_tornado_is_exact(chain, {"Stock": "large"})
    (swing,) = (swing for swing in tornado(chain, {"Stock": "large"}) if swing.of.owner == "Stock")
    assert figure_label(chain, swing.of) == "Stock (large) works when it is needed"
    assert (swing.risk_at_low + swing.risk_at_high) / 2 != pytest.approx(Enumeration(chain).risk({"Stock": "large"}))


@pytest.mark.parametrize("seed", SEEDS)
def test_runners_up_include_measures_and_their_levels(seed):
    chain, truth, _ = case(seed)
    plans = truth.plans()
    budget = sorted(cost for cost, _, _ in plans)[len(plans) // 2]
    lean = [
        risk
        for cost, risk, plan in plans
        if cost <= budget and not any(part.items() < plan.items() and other <= risk + 1e-13 for _, other, part in plans)
    ]
    ranking = runners_up(chain, budget, Constraints(), solve(chain, budget, Options()) if seed % 2 else None, count=3)
    assert ranking.proven
    assert [found.risk for found in ranking.plans] == pytest.approx(sorted(lean)[:4], abs=1e-11)


def test_shared_suppliers_and_single_points_by_hand():
    chain = two_products()
    (ore,) = shared_suppliers(chain, {})
    assert (ore.name, target_names(chain, ore.reach)) == ("Ore", ["Pills", "Vials"])
    assert ore.caused * 400 == pytest.approx(74.8 - 60)
    assert "Glass (for Vials) and Ore (for Pills)" in weak_spots(chain, criticality(chain, {}))[0]


def test_draws_move_hazards_hits_and_cuts_but_not_an_opening():
    rng = np.random.default_rng(0)
    worlds = [drawn_chain(with_options(), rng) for _ in range(600)]
    figures = np.array(
        [(w.hazards[0].probability, w.hazards[0].hits["North"], w.measures[1].levels[0].cuts) for w in worlds]
    )
    ratios = figures / (1 - figures) / [1 / 9, 1, 4]
    assert ((ratios > 0.5) & (ratios < 2)).mean(axis=0) == pytest.approx([0.9] * 3, abs=0.04)
    assert {world.measures[0].levels[0].cuts for world in worlds} == {1}
    certain = replace(with_options(), confidence="certain")
    assert drawn_chain(certain, rng) == certain


def test_regret_with_measures_matches_enumerating_each_draw():
    chain, plan, rng = with_options(), Plan({"Build": "funded"}), np.random.default_rng(1)
    worlds = [Enumeration(drawn_chain(chain, rng)) for _ in range(8)]
    regrets = sorted(world.risk(plan) - least_risk(world.plans(), 20) for world in worlds)
    found = robustness(chain, 20, plan, Constraints(), [20], draws=8, seed=1)
    assert found.regrets == pytest.approx(regrets, abs=1e-12)
    assert regret_text(chain, found).endswith("in all 8 trials.")
    assert "8 of the 200 trials" in shortfall(found, 200)


def explained(chain, folder, capsys, *flags):
    scm.save(chain, folder / "model.json")
    assert main(["explain", str(folder / "model.json"), *flags]) == 0
    return capsys.readouterr().out


def test_explain_reports_the_findings(tmp_path, capsys):
    data = json.loads(explained(two_products(), tmp_path, capsys, "--json"))
    assert (data["loss"], data["shared_suppliers"][0]["loss_caused"]) == pytest.approx((74.8, 14.8))
    assert "the expected loss is 74.8 M€ a year" in explained(two_products(), tmp_path, capsys)
    data, truth = json.loads(explained(with_options(), tmp_path, capsys, "--json")), Enumeration(with_options())
    assert data["hazards"][0]["risk_if_absent"] == pytest.approx(0.154)
    assert {m["name"]: m["risk_with"] for m in data["measures"]} == pytest.approx(
        {name: truth.risk({name: "funded"}) for name in ("Build", "Wall")}
    )
    assert data["unopened"] == {"Home": "Build"}
