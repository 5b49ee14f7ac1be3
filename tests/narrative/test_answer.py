import itertools
import random
from dataclasses import replace

import pytest

from scm.analysis.answer import Answer
from scm.analysis.budgets import budget_range
from scm.analysis.plans import effect_of
from scm.charts.frontier import frontier_chart
from scm.charts.network import network_chart
from scm.charts.theme import scaled
from scm.currency import money
from scm.inference.crosscheck import CheckedFigure, CrossCheck
from scm.model import Constraints, Plan, Scenario, SupplyChain
from scm.narrative.answer import headline_text, next_step_text, plan_proof_text
from scm.narrative.frontier import comparison_text, frontier_table, least_budget_text
from scm.narrative.methods import check_table
from scm.narrative.outcome_text import floor_text
from scm.narrative.plans import item_remark
from scm.narrative.quantities import Risk, told_apart
from scm.narrative.scenarios import distribution_table, scenario_table, scenarios_finding
from scm.narrative.tables import entry_text
from scm.narrative.what_if import whatif_sentence
from scm.solvers import frontier
from scm.solvers.exact import solution_at
from scm.text import percent
from tests.chains import diamond, ruled

CURVE = frontier(diamond())


def answer(budget):
    return Answer(diamond(), budget, Constraints(), CURVE, solution_at(CURVE, budget))


def funded(*names):
    return effect_of(diamond(), Scenario(plan=Plan(dict.fromkeys(names, "operational"))))


def test_the_answer_in_words():
    assert headline_text(answer(12.3)) == "With 12.3 k€, protect Resin: the risk falls from 15.4% to 6%."
    assert answer(12.3).left == 2.3
    assert next_step_text(answer(12.3)) == (
        "The next step needs 17.7 k€ more, 30 k€ in all. It adds North, "
        "drops Resin, and takes 6 points off the risk, to 0%."
    )
    assert headline_text(answer(9)) == "With 9 k€, no plan lowers the risk: it stays at 15.4%."
    assert next_step_text(answer(99)) == "More money buys nothing: 30 k€ already reaches the floor of 0%."
    assert least_budget_text(diamond(), CURVE, 0.06).startswith("The least budget that reaches 6% is 10 k€")
    assert budget_range(CURVE) == (33, 0.1)


def test_an_unproven_plan_is_held_against_the_proven_curve():
    def proof(plan_of, budget):
        return plan_proof_text(replace(answer(budget), solution=replace(solution_at(CURVE, plan_of), optimal=False)))

    assert proof(10, 30) == "The built-in search does 6 points better."
    assert proof(30, 30).startswith("This method gives no proof, but")


def test_a_hand_made_plan_is_measured_against_the_best():
    assert comparison_text(diamond(), CURVE, funded("Resin")) == "No plan does better for this money."
    assert comparison_text(diamond(), CURVE, funded("South")).startswith("The same risk could be had for 30 k€")
    assert [item_remark(diamond(), item)[:9] for item in funded("Resin", "North").items] == ["", "Pointless"]


def test_a_response_is_measured_against_no_action_under_the_same_shock():
    # With South out, the plant fails with North: 0.1 + 0.9 × 0.2 = 28%, or 20% once the resin is secured.
    response = Scenario("Secure resin", Plan({"Resin": "operational"}), Plan({"South": "disrupted"}))
    chain = replace(diamond(), scenarios=(response,))
    assert whatif_sentence(chain, response) == (
        "If South is disrupted, the risk with no action is 28%. If you protect Resin, it falls to 20%."
    )
    assert scenarios_finding(chain) == '"Secure resin" lowers the risk under its shocks from 28% to 20%'
    assert [list(map(entry_text, row[:3])) for row in scenario_table(chain).rows] == [
        ["No action (baseline)", "15.4%", ""],
        ["No action, South disrupted", "28%", ""],
        ["Secure resin", "20%", "−8 points"],
    ]
    assert list(map(str, distribution_table(chain, response).rows[1])) == ["disrupted", "28%", "20%", "−8 points"]
    assert "from 28% with the shocks alone" in network_chart(chain, response).figure["layout"]["title"]["text"].replace(
        "<br>", " "
    )
    shock = replace(chain, scenarios=(Scenario("Fire", shocks=response.shocks),))
    assert scenarios_finding(shock) == '"Fire" raises the risk from 15.4% to 28%'


def test_risks_that_are_said_to_differ_print_apart():
    # 1 − 0.75 × (1 − 0.00001) × (1 − 0.00002) is 25.00225%; without B's share it is 25.00075%.
    people = ruled("A", 1, 0.00001, cost=1), ruled("B", 1, 0.00002, cost=1), ruled("T", 2, 0.25, (["A"], 1), (["B"], 1))
    chain = SupplyChain("Close", "T", people)
    curve, only_a = frontier(chain), Scenario(plan=Plan({"A": "operational"}))
    found = Answer(chain, 1, Constraints(), curve, solution_at(curve, 1))
    assert headline_text(found).endswith("falls from 25.002% to 25.001%.")
    assert [str(row[1]) for row in frontier_table(chain, curve).rows] == ["25.002%", "25.001%", "25%"]
    assert "could reach 25.001% instead of 25.002%" in comparison_text(chain, curve, effect_of(chain, only_a))
    assert "from 25.002% to 25%" in frontier_chart(chain, curve, 1).figure["layout"]["title"]["text"]
    assert "The floor is 25%" in least_budget_text(chain, curve, 0.24999)
    assert floor_text(diamond(), 0.25, below=0.2500001) == "24.9%"


@pytest.mark.parametrize("start", [0, 0.25, 0.2505, 0.9985])
def test_no_two_risks_of_a_table_print_alike_unless_they_are_equal(start):
    rng = random.Random(0)
    for _ in range(300):
        risks = told_apart(*(Risk(start + rng.randint(0, 99) * 10.0 ** rng.randint(-11, -5)) for _ in range(8)))
        for one, other in itertools.combinations(risks, 2):
            assert (str(one) == str(other)) == (abs(one.value - other.value) < 1e-12)


def test_a_tiny_risk_is_not_drawn_or_listed_as_zero():
    assert scaled(3e-14) == 3e-12
    assert check_table(CrossCheck((CheckedFigure("T", "disrupted", 3e-14, 3e-14),))).rows[0][2] == "under 0.0000000001%"


def test_figures_keep_their_meaning_when_rounded():
    assert [percent(value) for value in (0, 0.0004, 0.119, 0.99996, 1)] == ["0%", "0.04%", "11.9%", "99.996%", "100%"]
    assert floor_text(diamond(), 0.12399) == "12.3%"
    assert money(2500000.01, "€") == "€2\u202f500\u202f000.01"
