import numpy as np
import pytest

from scm.inference import infer
from scm.inference.lowering import compile_network
from scm.inference.simulation import Simulator
from scm.model.generator import generate
from tests.chains import diamond, random_chain, random_plan
from tests.oracle import Enumeration


@pytest.mark.parametrize("seed", range(20))
def test_estimates_lie_near_enumeration(seed):
    chain = random_chain(seed)
    truth, plan, network = Enumeration(chain), random_plan(chain, seed), compile_network(chain, everyone=True)
    marginals = Simulator(network, 2**16, seed).marginals(network.encode([plan])[0])
    for node, marginal in zip(network.nodes, marginals, strict=True):
        assert marginal == pytest.approx(truth.marginal(plan, node.name), abs=0.01)


@pytest.mark.parametrize("seed", range(10))
def test_following_a_change_equals_simulating_afresh(seed):
    chain = random_chain(seed)
    network = compile_network(chain)
    simulator, row = Simulator(network, 2048, seed), network.encode([random_plan(chain, seed)])
    changes = simulator.changes(row)
    for position, node in enumerate(network.nodes):
        variants = np.repeat(row, node.size + 1, axis=0)
        variants[:, position] = range(-1, node.size)
        assert simulator.risks(variants).tolist() == pytest.approx(
            [changes.released[0, position], *changes.forced[0, position, : node.size]], abs=0.5 / 2048
        )


def test_the_interval_covers_the_truth_about_19_times_in_20():
    network = compile_network(diamond())
    simulators = [Simulator(network, 2048, seed) for seed in range(400)]
    intervals = [simulator.interval(simulator.risks(network.no_choices())[0]) for simulator in simulators]
    assert 0.92 <= np.mean([low <= 0.154 <= high for low, high in intervals]) <= 0.98


def test_a_chain_too_tangled_for_exact_inference_is_marked_as_estimated():
    outcome = infer(generate([150, 80, 40, 10, 1], rules=True, sharing=1), {})
    assert not outcome.exact
    assert outcome.interval[0] < outcome.risk < outcome.interval[1]
