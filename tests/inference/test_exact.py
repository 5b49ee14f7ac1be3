import numpy as np
import pytest

from scm.analysis.criticality import criticality
from scm.errors import InputError
from scm.inference import infer, risks
from scm.inference.choice import engine_for
from scm.model import SupplyChain
from scm.solvers import frontier
from tests.chains import diamond, random_chain, random_plan, ruled, with_tiny_risks
from tests.oracle import Enumeration


def test_a_shared_source_is_not_taken_as_independent():
    assert risks(diamond(), [{}, {"Resin": "operational"}, {"North": "operational"}]) == pytest.approx([0.154, 0.06, 0])


@pytest.mark.parametrize("seed", range(80))
def test_risks_and_marginals_match_enumeration(seed):
    chain = random_chain(seed)
    truth, plans = Enumeration(chain), [random_plan(chain, seed + offset) for offset in range(5)]
    assert risks(chain, plans) == pytest.approx([truth.risk(plan) for plan in plans], abs=1e-13)
    outcome = infer(chain, plans[0])
    assert outcome.exact
    for name, marginal in outcome.marginals.items():
        assert list(marginal.values()) == pytest.approx(truth.marginal(plans[0], name), abs=1e-13)


@pytest.mark.parametrize("seed", range(40))
def test_one_pass_gives_every_single_change(seed):
    chain = random_chain(seed)
    truth, evaluator = Enumeration(chain), engine_for(chain).evaluator
    plans = [random_plan(chain, seed), {}]
    changes = evaluator.changes(evaluator.network.encode(plans))
    for row, plan in enumerate(plans):
        for position, node in enumerate(evaluator.network.nodes):
            rest = {name: state for name, state in plan.items() if name != node.name}
            assert changes.released[row, position] == pytest.approx(truth.risk(rest), abs=1e-13)
            expected = [truth.risk(rest | {node.name: state}) for state in node.states]
            assert changes.forced[row, position, : node.size] == pytest.approx(expected, abs=1e-13)


def test_a_rule_with_hundreds_of_inputs_and_alternatives():
    parts = [ruled(f"Part {n}", 1, 0.01) for n in range(200)]
    spares = [ruled(f"Spare {n}", 1, 0.99) for n in range(200)]
    plant = ruled("Plant", 2, 0.02, *(([p.name], 0.5) for p in parts), ([s.name for s in spares], 0.8))
    outcome = infer(SupplyChain("Wide", "Plant", (*parts, *spares, plant)), {"Part 7": "disrupted"})
    assert outcome.exact
    assert outcome.risk == pytest.approx(1 - 0.98 * 0.5 * 0.995**199 * (1 - 0.8 * 0.99**200), abs=1e-13)


def test_two_plants_that_list_the_same_suppliers_in_different_orders_stay_exact():
    parts = [ruled(f"Part {n}", 1, 0.01) for n in range(100)]
    shuffled = np.random.default_rng(0).permutation([part.name for part in parts]).tolist()
    plants = ruled("A", 2, 0, *(([p.name], 0.5) for p in parts)), ruled("B", 2, 0, *(([n], 0.5) for n in shuffled))
    outcome = infer(SupplyChain("Twins", "T", (*parts, *plants, ruled("T", 3, 0, (["A"], 1), (["B"], 1)))), {})
    assert outcome.exact
    assert outcome.risk == pytest.approx(1 - (1 - 0.01 * 0.75) ** 100, abs=1e-13)


@pytest.mark.parametrize(
    ("plan", "message"),
    [
        ({"Resn": "operational"}, 'Did you mean "Resin"'),
        ({"Resin": "up"}, 'no state "up"'),
        ({"Plant": "disrupted"}, "target"),
    ],
)
def test_a_bad_plan_is_explained(plan, message):
    with pytest.raises(InputError, match=message):
        infer(diamond(), plan)


@pytest.mark.parametrize("seed", range(60))
def test_a_risk_is_zero_only_if_it_is_impossible(seed):
    chain = with_tiny_risks(random_chain(seed, tables=0), seed)
    truth, plan = Enumeration(chain), random_plan(chain, seed)
    outcome = infer(chain, plan)
    assert (outcome.risk > 0) == (truth.risk(plan) > 0)
    for name in chain.by_name:
        assert (outcome.disruption(name) > 0) == (truth.marginal(plan, name)[-1] > 0)
    for entry in criticality(chain, plan):
        assert (entry.risk_if_operational > 0) == (truth.risk(plan | {entry.name: "s0"}) > 0)
    for point in frontier(chain).points:
        assert (point.risk > 0) == (truth.risk(point.plan) > 0)


def test_a_tree_keeps_the_digits_of_a_tiny_risk():
    mills = [ruled(name, 1, 1e-7) for name in "ABC"]
    assert risks(SupplyChain("Safe", "T", (*mills, ruled("T", 2, 0, ("ABC", 1)))), [{}]) == pytest.approx(
        [1e-21], abs=1e-33
    )
