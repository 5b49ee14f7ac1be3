from dataclasses import replace

import pytest

from scm.analysis.answer import Answer, comparison_text, least_budget_text, percent_floor, slider_range
from scm.analysis.plans import effect_of
from scm.analysis.toggles import after_click
from scm.errors import InputError
from scm.model import Constraints, Plan, Scenario
from scm.solvers import frontier
from scm.solvers.exact import solution_at
from scm.text import money, percent
from tests.chains import diamond, random_chain, random_plan
from tests.oracle import Enumeration

CURVE = frontier(diamond())


def answer(budget):
    return Answer(diamond(), budget, Constraints(), CURVE, solution_at(CURVE, budget))


def funded(*names):
    return effect_of(diamond(), Scenario(plan=Plan(dict.fromkeys(names, "operational"))))


def test_the_answer_in_words():
    assert answer(12.3).sentence == "With 12.3 k€, protect Resin: the risk falls from 15.4% to 6%."
    assert answer(12.3).left == 2.3
    assert answer(12.3).next_step == (
        "The next step needs 17.7 k€ more, 30 k€ in all. It adds North, "
        "drops Resin, and takes 6 points off the risk, to 0%."
    )
    assert answer(9).sentence == "With 9 k€, no plan lowers the risk: it stays at 15.4%."
    assert answer(99).next_step == "More money buys nothing: 30 k€ already reaches the floor of 0%."
    assert least_budget_text(diamond(), CURVE, 0.06).startswith("The least budget that reaches 6% is 10 k€")
    assert slider_range(CURVE) == (33, 0.1)


def test_an_unproven_plan_is_held_against_the_proven_curve():
    def proof(plan_of, budget):
        return replace(answer(budget), solution=replace(solution_at(CURVE, plan_of), optimal=False)).proof

    assert proof(10, 30) == "The built-in search does 6 points better."
    assert proof(30, 30).startswith("This method gives no proof, but")


def test_a_hand_made_plan_is_measured_against_the_best():
    assert comparison_text(diamond(), CURVE, funded("Resin")) == "No plan does better for this money."
    assert comparison_text(diamond(), CURVE, funded("South")).startswith("The same risk could be had for 30 k€")
    assert [item.remark[:9] for item in funded("Resin", "North").items] == ["", "Pointless"]


@pytest.mark.parametrize("seed", range(15))
def test_the_risk_that_returns_matches_enumeration(seed):
    chain = random_chain(seed)
    forced, truth = Plan(random_plan(chain, seed)), Enumeration(chain)
    plan = Plan((name, state) for name, state in forced.items() if state in chain[name].costs)
    returns = {item.name: item.returns for item in effect_of(chain, Scenario("", plan, forced.without(*plan))).items}
    assert returns == pytest.approx(
        {name: truth.risk(forced.without(name)) - truth.risk(forced) for name in plan}, abs=1e-12
    )


def test_clicks_keep_interventions_and_shocks_apart():
    shocked = after_click(diamond(), after_click(diamond(), Scenario(), "Resin", "fund"), "Resin", "shock")
    assert (shocked.plan, shocked.shocks) == ({}, {"Resin": "disrupted"})
    assert after_click(diamond(), shocked, "Resin", "shock") == Scenario()
    with pytest.raises(InputError, match="target"):
        after_click(diamond(), shocked, "Plant", "shock")


def test_figures_keep_their_meaning_when_rounded():
    assert [percent(value) for value in (0, 0.0004, 0.119, 0.99996, 1)] == ["0%", "0.04%", "11.9%", "99.996%", "100%"]
    assert percent_floor(0.12399) == "12.3%"
    assert money(2500000.01, "€") == "2\u202f500\u202f000.01 €"
