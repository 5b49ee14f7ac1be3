import random
import time
from dataclasses import replace

import pyomo.environ as pyo
import pytest

from scm.bundled import example
from scm.errors import SolverError
from scm.model import Constraints, FrozenMap, Participant, Plan, SupplyChain, Table
from scm.model.generator import generate
from scm.solvers import Options, solve
from scm.solvers.minlp import backends
from scm.solvers.minlp.claims import Claim, Judge, Report
from scm.solvers.minlp.formulations import build, write_nl
from scm.solvers.minlp.instance import instance_of
from scm.solvers.minlp.locate import find_couenne
from scm.solvers.search.strategy import search
from tests.chains import TWO, diamond, random_chain, random_policy, ruled
from tests.oracle import Enumeration, f1_objective, least_risk


def judged(chain, budget, options, report):
    judge = Judge(chain, instance_of(chain, budget), options, search(chain, 60, budget))
    return judge.verdict("scip", report).solution


def by_scip(chain, budget, **settings):
    """In this process, to spare each case the start of another."""
    options = Options(method="pyomo", **settings)
    return judged(chain, budget, options, backends.run(instance_of(chain, budget), options, None, time.time() + 60))


def plant_with(*suppliers):
    """Each supplier is (chance of failing, price), and is needed."""
    members = [ruled(f"S{n}", 1, fails, cost=cost) for n, (fails, cost) in enumerate(suppliers)]
    return SupplyChain("Star", "Plant", (*members, ruled("Plant", 2, 0, *(([m.name], 1) for m in members))))


def contrary():
    """The target is safest when its one supplier is down."""
    rival = Participant("Rival", 1, TWO, Table((), ((0.5, 0.5),)), FrozenMap({"operational": 2, "disrupted": 1}))
    return SupplyChain("Contrary", "T", (rival, Participant("T", 2, TWO, Table(("Rival",), ((0.2, 0.8), (0.9, 0.1))))))


def constraint_names(model):
    return [constraint.name for constraint in model.component_objects(pyo.Constraint)]


@pytest.mark.parametrize("inequalities", [True, False])
@pytest.mark.parametrize("formulation", ["compact", "f2", "f1"])
@pytest.mark.parametrize("seed", range(8))
def test_each_formulation_reaches_its_enumerated_optimum(seed, formulation, inequalities):
    chain = generate([2, 2, 1], seed=seed) if seed % 2 else random_chain(seed, count=4)
    plans = Enumeration(chain).plans()
    budget = sorted(cost for cost, _, _ in plans)[len(plans) // 2]
    found = by_scip(chain, budget, formulation=formulation, vi1=inequalities, vi2=inequalities)
    assert found.risk == pytest.approx(Enumeration(chain).risk(found.plan), abs=1e-12)
    if formulation == "f1":
        best = min(f1_objective(chain, plan) for cost, _, plan in plans if cost <= budget)
        assert found.objective == pytest.approx(best, abs=1e-6)
    else:
        assert found.optimal
        assert found.risk == pytest.approx(least_risk(plans, budget), abs=1e-12)


def test_compact_is_linear():
    model = build(instance_of(generate([3, 2, 1], states=3), 100), Options())
    assert {row.body.polynomial_degree() for row in model.component_data_objects(pyo.Constraint)} == {1}
    assert model.eq25_risk.polynomial_degree() == 1


@pytest.mark.parametrize("formulation", ["compact", "f1", "f2"])
@pytest.mark.parametrize(
    ("dear", "budget", "funded"),
    [(1e15, 5, ["S2"]), (1e300, 11, ["S1", "S2"]), (1e12, 1e12 + 5, ["S0", "S2"]), (1e12, 1e12 + 4, ["S0"])],
)
def test_small_prices_count_beside_a_huge_one(formulation, dear, budget, funded):
    found = by_scip(plant_with((0.5, dear), (0.1, 5), (0.2, 5)), budget, formulation=formulation)
    assert (sorted(found.plan), found.optimal) == (funded, True)


@pytest.mark.parametrize("seed", range(20))
def test_compact_finds_the_optimum_with_prices_over_twenty_orders_of_magnitude(seed):
    rng = random.Random(seed)
    prices = [float(f"{rng.randint(1, 999)}e{rng.randint(-6, 14)}") for _ in range(6)]
    chain = plant_with(*((rng.random() / 2, price) for price in prices))
    plans = Enumeration(chain).plans()
    budget = rng.choice(plans)[0]
    found = by_scip(chain, budget)
    assert found.risk == pytest.approx(min(risk for cost, risk, _ in plans if cost <= budget * (1 + 4e-15)), abs=1e-12)


def test_tiny_risks_are_told_apart():
    found = by_scip(plant_with((2e-11, 1), (6e-10, 2), (3e-11, 1)), 2)
    assert (list(found.plan), found.optimal) == (["S1"], True)


def test_a_claim_that_misses_by_a_hair_is_refuted_in_figures_that_differ():
    chain = plant_with((0.25, 1), (0.25 + 1e-10, 1))
    found = judged(chain, 1, Options(method="pyomo"), Report(Claim.OPTIMAL, {(0, 0): 1}, 0.25, 0.1))
    assert (found.optimal, list(found.better.plan)) == (False, ["S1"])
    assert "a risk of 25% against its 25.00000001%" in found.notes[0]


def test_scip_hands_over_each_better_plan_as_it_goes():
    chain, options, reports = example("face-masks"), Options(method="pyomo"), []
    last = backends.run(instance_of(chain, 200), options, None, time.time() + 60, reports.append)
    assert {report.claim for report in reports} == {Claim.TIME_LIMIT}
    assert reports[-1].chosen == pytest.approx(last.chosen)


def test_f1_shows_its_objective_beside_the_true_risk_and_proves_nothing():
    found = by_scip(diamond(), 0, formulation="f1")
    assert (found.objective, found.risk) == pytest.approx((0.28 * 0.37, 0.154))
    assert (found.optimal, found.bound) == (False, None)
    assert "share a source" in found.notes[0]


def test_vi2_is_added_only_when_its_premises_hold():
    def has_vi2(chain, budget, **settings):
        return "VI2" in constraint_names(build(instance_of(chain, budget), Options(**settings)))

    assert has_vi2(diamond(), 70)
    assert not has_vi2(diamond(), 69)
    assert not has_vi2(diamond(), 70, vi2=False)
    assert not has_vi2(Constraints(excluded=("South",)).applied_to(diamond()), 70)
    assert not has_vi2(contrary(), 70)
    assert by_scip(contrary(), 70).plan == {"Rival": "disrupted"}


def test_constraints_carry_the_papers_equation_numbers(tmp_path):
    def numbers(formulation):
        names = constraint_names(build(instance_of(diamond(), 10), Options(formulation=formulation, vi1=False)))
        return sorted(int(name.split("_")[0].removeprefix("eq")) for name in names)

    assert numbers("f1") == [*range(6, 19), 21]
    assert numbers("f2") == [*range(26, 38), 39]
    write_nl(diamond(), 10, Options(formulation="f1"), tmp_path / "model.nl")
    assert (tmp_path / "model.nl").read_text().startswith("g3")
    assert {"eq6_budget", "VI1[1]"} <= set((tmp_path / "model.row").read_text().split())


def test_too_large_a_formulation_is_refused_with_the_alternative():
    with pytest.raises(SolverError, match=r'F2 .* Use the formulation "compact" or the built-in search'):
        solve(generate([10, 6, 3, 1]), 100, Options(method="pyomo", formulation="f2", solver="scip"))


@pytest.mark.parametrize("method", ["pyomo", "relax"])
def test_a_solve_in_its_own_process_honours_constraints(method):
    constraints = Constraints(Plan({"Resin": "disrupted"}), Plan({"Port": "operational"}), ("North",))
    found = solve(diamond(), 41, Options(method=method, solver="scip"), constraints)
    assert (found.plan, found.cost, found.risk) == ({"Port": "operational", "South": "operational"}, 41, 0)
    assert (found.solver, found.optimal) == ("scip", method == "pyomo")


def test_rounding_is_repaired_to_fit_the_budget():
    report = Report(Claim.OPTIMAL, {(1, 0): 0.6, (2, 0): 0.9, (0, 0): 0.2}, 0.0, 0.1)
    found = judged(diamond(), 45, Options(method="relax"), report)
    assert (found.plan, found.optimal) == ({"South": "operational"}, False)


def test_rounding_spends_what_is_left_on_small_values():
    report = Report(Claim.OPTIMAL, {(0, 0): 0.6, (1, 0): 0.2, (2, 0): 0}, 0.0, 0.1)
    found = judged(plant_with((0.1, 1), (0.2, 1), (0.3, 1)), 3, Options(method="relax"), report)
    assert list(found.plan) == ["S0", "S1"]


def test_a_bound_above_a_known_plan_is_withheld():
    report = Report(Claim.TIME_LIMIT, {}, 0.03, 1.0)
    assert judged(diamond(), 10, Options(method="pyomo"), report).bound == 0.03
    assert judged(diamond(), 10, Options(method="pyomo"), replace(report, bound=0.1)).bound is None


@pytest.mark.skipif(not find_couenne(), reason="Couenne is not installed")
@pytest.mark.parametrize("formulation", ["compact", "f2", "f1"])
@pytest.mark.parametrize("seed", range(3))
def test_the_real_couenne_is_right_or_is_corrected(seed, formulation):
    chain = generate([2, 2, 1], seed=seed, sharing=0)
    best = least_risk(Enumeration(chain).plans(), 100)
    found = solve(chain, 100, Options(method="pyomo", formulation=formulation))
    assert found.solver == "couenne" or "SCIP took over" in found.notes[0]
    assert (found.optimal, found.risk) == (True, pytest.approx(best, abs=1e-12))


@pytest.mark.parametrize("formulation", ["compact", "f1"])
@pytest.mark.parametrize("seed", range(12))
def test_measures_hazards_and_several_targets(seed, formulation):
    chain = random_policy(seed, targets=1 + seed % 3, count=3)
    truth = Enumeration(chain)
    budget = sorted(cost for cost, _, _ in truth.plans())[len(truth.plans()) // 2]
    found = by_scip(chain, budget, formulation=formulation)
    assert found.risk == pytest.approx(truth.risk(found.plan), abs=1e-12)
    assert found.optimal or formulation == "f1"
    assert not found.optimal or found.risk == pytest.approx(least_risk(truth.plans(), budget), abs=1e-12)


@pytest.mark.parametrize("method", ["pyomo", "relax"])
def test_conditions_on_measures_and_hazards_reach_the_solver(method):
    chain = generate([2, 2, 1], rules=True, measures=5, hazards=1)
    pinned, shocks = Plan({"M1": chain.states_of("M1")[0]}), Plan({"H1": "strikes"})
    found = solve(chain, 130, Options(method=method, solver="scip"), Constraints(shocks, pinned, ("M2",)))
    best = least_risk(Enumeration(chain).plans(shocks, pinned, ["M2"]), 130)
    assert found.risk == pytest.approx(Enumeration(chain).risk(found.plan | shocks))
    assert (found.better or found).risk == pytest.approx(best)
    assert (found.optimal, "M1" in found.plan, "M2" in found.plan) == (method == "pyomo", True, False)
