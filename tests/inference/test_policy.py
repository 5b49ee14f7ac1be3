"""Measures, hazards and several targets, against an enumeration of their definitions."""

import pytest

from scm.inference import infer, risks
from scm.inference.choice import engine_for
from scm.inference.crosscheck import cross_check
from scm.inference.lowering import compile_network
from scm.inference.simulation import Simulator
from scm.model import Plan
from tests.chains import random_plan, varied_policy
from tests.oracle import Enumeration


@pytest.mark.parametrize("seed", range(120))
def test_inference_matches_the_definitions(seed):
    chain = varied_policy(seed)
    truth, plans = Enumeration(chain), [{}, *(random_plan(chain, seed + offset) for offset in range(4))]
    assert risks(chain, plans) == pytest.approx([truth.risk(plan) for plan in plans], abs=1e-13)
    outcome = infer(chain, plans[1])
    assert outcome.marginals.keys() == chain.by_name.keys()
    for name, marginal in outcome.marginals.items():
        assert list(marginal.values()) == pytest.approx(truth.marginal(plans[1], name), abs=1e-13)
    network = engine_for(chain).evaluator.network
    changes = engine_for(chain).evaluator.changes(network.encode(plans[1:2]))
    for name in network.index.keys() - set(chain.targets):
        position, rest = network.index[name], Plan(plans[1]).without(name)
        assert changes.released[0, position] == pytest.approx(truth.risk(rest), abs=1e-13)
        for state in chain.states_of(name):
            forced = changes.forced[0, position, network.nodes[position].states.index(state)]
            assert forced == pytest.approx(truth.risk(rest | {name: state}), abs=1e-13)


@pytest.mark.parametrize("seed", range(24))
@pytest.mark.pgmpy
def test_pgmpy_and_simulation_agree(seed):
    chain = varied_policy(seed)
    plan, network = random_plan(chain, seed), compile_network(chain)
    assert cross_check(chain, plan).ok
    estimate = Simulator(network, 2**15, seed).risks(network.encode([plan]))[0]
    assert estimate == pytest.approx(Enumeration(chain).risk(plan), abs=0.012)
