"""What each item of a plan contributes."""

import pytest

from scm.analysis.plans import effect_of
from scm.model import Plan, Scenario
from tests.chains import random_chain, random_plan
from tests.oracle import Enumeration


@pytest.mark.parametrize("seed", range(15))
def test_the_risk_that_returns_matches_enumeration(seed):
    chain = random_chain(seed)
    forced, truth = Plan(random_plan(chain, seed)), Enumeration(chain)
    plan = Plan((name, state) for name, state in forced.items() if state in chain[name].costs)
    returns = {item.name: item.returns for item in effect_of(chain, Scenario("", plan, forced.without(*plan))).items}
    assert returns == pytest.approx(
        {name: truth.risk(forced.without(name)) - truth.risk(forced) for name in plan}, abs=1e-12
    )
