"""Timed models and shares, against closed forms, published figures, an enumeration of the definitions, and pgmpy."""

import json
import math
import random
from dataclasses import replace
from importlib.util import find_spec

import pytest

import scm
from scm import limits
from scm.formats.model_file import model_json
from scm.inference import infer, layers, risks
from scm.inference import timed as timed_inference
from scm.inference.choice import engine_for
from scm.inference.crosscheck import cross_check
from scm.inference.independent import IndependentEvaluator
from scm.model import FrozenMap, Hazard, Input, Level, Measure, Rule, SupplyChain
from tests.chains import ruled
from tests.timed_models import Definition, firm, needs, random_timed, timed


def random_plan(chain, seed):
    rng = random.Random(seed)
    names = [name for name in chain.names if name not in chain.targets]
    chance = {name: 0.6 if name in chain.measure_by_name else 0.15 for name in names}
    return {name: rng.choice(chain.states_of(name)) for name in names if rng.random() < chance[name]}


@pytest.mark.parametrize(("spread", "days_short"), [(1, 0.2 * 60 * math.exp(-30 / 60)), (0, 0.2 * (60 - 30))])
def test_one_supplier_and_one_stock(spread, days_short):
    chain = timed(firm("Resin", 0.2, 60, spread=spread), firm("Saline", None, None, needs("Resin", stock=30)))
    assert scm.solve(chain, 0).days_short == pytest.approx(days_short, rel=1e-12)


def test_a_stock_lasts_longer_against_a_small_share_unless_the_sources_share_a_cause():
    saline = firm("Saline", None, None, needs("North", "South", shares=[0.4, 0.6], stock=90))
    people = firm("North", 0.1, 300, spread=0), firm("South"), saline
    assert 365 * scm.risk(timed(*people)) == pytest.approx(0.4 * 0.1 * (300 - 225))
    flood = {"name": "Flood", "outages": {"per_year": 0.1, "days": 300, "spread": 0}, "hits": {"North": 1, "South": 1}}
    assert 365 * scm.risk(timed(firm("North"), *people[1:], hazards=[flood])) == pytest.approx(0.1 * (300 - 90))


def test_the_shortages_of_tucker_and_daskin():
    """Their lean chain for a generic drug (arXiv 2107.09167), and the same with a second supplier of the ingredient."""

    def stage(name, years_to_failure, years_to_recovery, *inputs):
        return firm(name, 1 / (years_to_failure + years_to_recovery), 365 * years_to_recovery, *inputs)

    def shortage(*suppliers):
        plant, line = stage("Plant", 28.2, 0.8, needs(*suppliers)), stage("Line", 8.5, 0.08, needs("Plant"))
        return round(100 * scm.risk(timed(*(stage(name, 17.3, 1.2) for name in suppliers), plant, line)), 1)

    assert (shortage("First"), shortage("First", "Second")) == (9.9, 4.1)


@pytest.mark.parametrize("seed", range(30))
def test_inference_matches_the_definitions(seed):
    chain = random_timed(seed, tree=seed % 6 == 0)
    truth, plans = Definition(chain), [{}, random_plan(chain, seed), random_plan(chain, seed + 1)]
    assert risks(chain, plans) == pytest.approx([truth.risk(plan) for plan in plans], abs=1e-11)
    outcome = infer(chain, plans[1])
    for name in chain.by_name:
        assert outcome.disruption(name) == pytest.approx(truth.short(name, plans[1]), abs=1e-11)
    network = engine_for(chain).evaluator.network
    changes = engine_for(chain).evaluator.changes(network.encode(plans[1:2]))
    for name in network.index.keys() - set(chain.targets):
        position, rest = network.index[name], {other: state for other, state in plans[1].items() if other != name}
        assert changes.released[0, position] == pytest.approx(truth.risk(rest), abs=1e-11)
        for state in chain.states_of(name):
            forced = changes.forced[0, position, network.nodes[position].states.index(state)]
            assert forced == pytest.approx(truth.risk(rest | {name: state}), abs=1e-11)


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.pgmpy
def test_pgmpy_agrees(seed):
    chain = random_timed(seed)
    assert cross_check(chain, random_plan(chain, seed)).ok


@pytest.mark.parametrize("seed", range(20))
def test_without_stock_it_is_the_model_whose_probabilities_are_its_shares_of_time_down(seed):
    document = json.loads(model_json.write(random_timed(seed)))
    document["measures"] = [m for m in document["measures"] if "cuts" in m or "opens" in m]
    for entry in document["participants"]:
        for part in (entry, *entry["inputs"]):
            part.pop("stock", None)
        entry.pop("daily_loss", None)
    chain = model_json.read(json.dumps(document))
    del document["timed"]
    for entry in (*document["participants"], *document.get("hazards", ())):
        outages = entry.pop("outages", {"per_year": 0, "days": 0})
        down = outages["per_year"] * outages["days"] / 365
        entry |= (
            {"probability": down}
            if "hits" in entry
            else {"states": ["operational", "disrupted"], "own": [1 - down, down]}
        )
    untimed, plans = model_json.read(json.dumps(document)), [{}, random_plan(chain, seed)]
    assert risks(untimed, plans) == pytest.approx(risks(chain, plans), abs=1e-13)
    if seed <= 3 and find_spec("pgmpy"):
        assert cross_check(untimed, plans[1]).ok
    assert scm.frontier(untimed).points.risks == pytest.approx(scm.frontier(chain).points.risks, abs=1e-12)


def test_shares_standbys_and_agreements_by_hand():
    ore = Input(("North", "South", "Spare"), shares=FrozenMap({"North": 0.7, "South": 0.3}))
    people = ruled("North", 1, 0.1), ruled("South", 1, 0.2), ruled("Spare", 1, 0.5)
    plant, shop = replace(ruled("Plant", 2, 0), behaviour=Rule((1, 0), (ore,))), ruled("Shop", 2, 0, (["Spare"], 1))
    deal = Measure("Deal", (Level("funded", 5),), opens="Spare", customers=("Plant",))
    chain = SupplyChain("Shares", "Plant", (*people, plant, shop), measures=(deal,), hazards=(Hazard("Ban", 0),))
    assert risks(chain, [{}, {"Deal": "funded"}, {"North": "disrupted"}]) == pytest.approx([0.13, 0.065, 0.76])
    assert infer(chain, {}).disruption("Shop") == pytest.approx(0.5)


@pytest.mark.parametrize("seed", [1, 2, 5])
def test_a_tangled_model_is_estimated_and_says_so(seed, monkeypatch):
    monkeypatch.setattr(timed_inference.ExactEvaluator, "fits", False)
    chain = replace(random_timed(seed), name="Estimated")
    outcome = infer(chain, {})
    assert not outcome.exact
    assert outcome.interval[0] - 0.001 < Definition(chain).risk({}) < outcome.interval[1] + 0.001


def test_with_too_many_bands_the_figures_stay_exact_and_only_trying_all_plans_proves(monkeypatch):
    monkeypatch.setattr(limits, "BANDS", 2)
    stock = {"protects": "Saline", "against": "everything"}
    measures = [stock | {"name": f"Stock {days}", "days": days, "cost": days} for days in (10, 25, 60)]
    found = scm.frontier(timed(firm("Resin", 0.2, 60), firm("Saline", None, None, needs("Resin")), measures=measures))
    assert found.algorithm == "enumeration"
    assert [p.days_short for p in found.points] == pytest.approx([12 * math.exp(-p.cost / 60) for p in found.points])


@pytest.mark.parametrize("seed", range(20))
def test_going_through_the_picks_gives_what_summing_their_tables_gives(seed, monkeypatch):
    network = engine_for(chain := random_timed(seed)).evaluator.network
    plans = network.encode([random_plan(chain, seed + more) for more in range(3)])
    quick = IndependentEvaluator(network).changes(plans)
    monkeypatch.setattr(layers, "PickLayer", layers.TableLayer)
    plain = IndependentEvaluator(network).changes(plans)
    for part in ("risk", "forced", "released"):
        assert getattr(quick, part) == pytest.approx(getattr(plain, part), abs=1e-13)
