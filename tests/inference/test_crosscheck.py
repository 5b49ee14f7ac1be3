import pytest

from scm.inference import crosscheck
from scm.inference.crosscheck import cross_check
from scm.model import SupplyChain
from tests.chains import diamond, random_chain, random_plan, ruled
from tests.oracle import Enumeration


@pytest.mark.parametrize("seed", range(40))
@pytest.mark.pgmpy
def test_pgmpy_agrees_also_when_a_parent_and_its_child_are_fixed(seed):
    chain = random_chain(seed)
    plan = random_plan(chain, seed)
    for child in [p for p in chain.participants if p.suppliers and p.name != chain.target][:1]:
        plan |= {child.name: child.states[0], child.suppliers[0]: chain[child.suppliers[0]].states[-1]}
    check = cross_check(chain, plan)
    assert check.difference < 1e-9
    theirs = [figure.theirs for figure in check.figures if figure.participant == chain.target]
    assert theirs == pytest.approx(Enumeration(chain).marginal(plan, chain.target), abs=1e-9)


@pytest.mark.pgmpy
def test_pgmpy_handles_a_rule_with_200_suppliers():
    parts = [ruled(f"Part {n}", 1, 0.01) for n in range(200)]
    chain = SupplyChain("Wide", "Plant", (*parts, ruled("Plant", 2, 0, *(([p.name], 0.5) for p in parts))))
    assert cross_check(chain, {}).figures[0].theirs == pytest.approx(0.995**200, abs=1e-9)


@pytest.mark.pgmpy
def test_a_wrong_figure_of_ours_is_caught(monkeypatch):
    right = crosscheck.infer
    monkeypatch.setattr(crosscheck, "infer", lambda chain, plan: right(chain, {"Resin": "operational"}))
    check = cross_check(diamond(), {})
    assert not check.ok
    assert check.difference == pytest.approx(0.1)
