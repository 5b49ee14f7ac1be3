"""What is said of a contract, against hand arithmetic. With no action, 0.2 × 106 days are short at 10 a day."""

from dataclasses import replace

import pytest

import scm
from scm.analysis.answer import Answer
from scm.analysis.business_case import removed_by_year
from scm.analysis.dependence import missing_alternatives
from scm.analysis.switching import COSTS, Switch, switching_values
from scm.charts.frontier import frontier_chart
from scm.model import Constraints, Level, Measure, Plan, Scenario, Stop
from scm.model.edits.participants import update
from scm.narrative.assumptions import lengths_caveat
from scm.narrative.business_case import options_table, switching_table, switching_text
from scm.narrative.measures import effect_text
from scm.narrative.net_benefit import cash_caveat
from scm.narrative.outcome_text import counting_notice, outlook_text
from scm.narrative.quantities import chance_of
from scm.narrative.scenarios import ripple_table
from scm.narrative.stops import stop_note
from scm.narrative.weak_spots import missing_alternative_text
from scm.solvers import frontier
from tests.timed_models import contract, counted, firm, needs, timed


def funded(chain):
    return Answer(chain, 100, Constraints(), scm.frontier(chain), scm.solve(chain, 100))


def test_the_share_and_the_delay_at_which_a_contract_just_pays():
    chain = contract()
    found = switching_values(funded(chain))
    # Over two years it saves 2 × 0.2 × 10 × its share × the days from its start to day 120, and it costs 100.
    assert found.contracts == (("Contract", True, pytest.approx(25 / 99), pytest.approx(120 - 25 / 0.4)),)
    assert switching_text(chain, found).endswith(
        '"Contract" still pays if Imports takes up to 57.5 days to start, '
        "or if it covers as little as 25.3% of the need."
    )


def test_a_year_gains_only_from_when_the_contract_is_ready():
    days = [365 * share for share in removed_by_year(funded(contract(ready_months=9)))]
    assert days == pytest.approx([0.25 * 7.92, 7.92])


def test_a_zero_is_not_called_never():
    chain = contract()
    assert "No single outage leaves Water short" in outlook_text(chain, chance_of(chain, 0.0))


def test_the_share_and_the_delay_have_rows_in_the_table():
    answer = funded(contract())
    assert [list(row) for row in switching_table(answer, switching_values(answer)).rows[-2:]] == [
        ["The share of the need that Imports can cover", "40%", '"Contract" itself still just pays at 25.3%'],
        ["How long Imports takes to start", "21 days", '"Contract" itself still just pays at 57.5 days'],
    ]


@pytest.mark.parametrize(("even", "cells"), [(17, ["17 times", "2.5 times"]), (2.8, ["+180%", "+150%"])])
def test_a_row_of_costs_has_one_unit_and_rivals_are_said_to_be_within_the_budget(even, cells):
    answer = funded(contract())
    found = replace(switching_values(answer), switches=(Switch(COSTS, 1, even, 2.5, None),), has_rivals=True)
    table = switching_table(answer, found)
    assert table.header[3] == "Another plan within the budget is better value at"
    assert list(table.rows[0][2:4]) == cells


def test_an_input_that_is_named_after_its_supplier_is_not_read_as_a_thing():
    works = [firm(name, None, None, needs("Plant", "Imports", name="Plant")) for name in "AB"]
    tanks = {"name": "Tanks", "cost": 1, "protects": ["A", "B"], "against": "input", "input": "Plant", "days": 30}
    measures = [tanks, {"name": "Contract", "cost": 1, "opens": "Imports"}]
    chain = counted(firm("Plant", 0.2, 120), firm("Imports"), *works, measures=measures)
    assert effect_text(chain, "Tanks", "funded") == "A and B each have 30 days more of supplies from Plant in stock"
    assert missing_alternative_text(chain, missing_alternatives(chain, {})[-1]).startswith(
        "B gets one input from Plant alone"
    )


def test_a_change_of_counting_that_moves_nothing_gives_one_figure():
    people = firm("Plant", 0.2, 120, spread=0), firm("Water", None, None, needs("Plant", stock=14))
    (notice,) = counting_notice(timed(*people), counted(*people))
    assert "With no action, the shortage stays at 21.2 days a year." in notice


def test_a_stop_says_how_long_the_plan_takes_to_put_in_place():
    scenario = Scenario(plan=Plan({"Contract": "funded"}), stop=Stop(("Plant",), 120))
    assert "before the stop begins. Putting it all in place takes 9 months." in stop_note(
        contract(ready_months=9), scenario
    )


@pytest.mark.parametrize(
    ("plan", "terms", "expected"),
    [
        ({}, {}, ["", "", "", "not brought in"]),
        ({"Contract": "funded"}, {}, ["", "0 days", "", "brought in"]),
        ({"Contract": "funded"}, {"ready_months": 6}, ["", "", "", "ready in 6 months"]),
    ],
)
def test_the_wait_for_a_supplier_is_not_listed_as_its_shortage(plan, terms, expected):
    rows = ripple_table(contract(**terms), Scenario(plan=Plan(plan))).texts()
    assert {name: figures for name, _, *figures in rows}["Imports"] == expected
    assert rows[0][0] == ("Water" if plan else "Plant")


def test_a_length_that_is_taken_as_a_mean_is_said_to_be_one():
    fixed = contract()
    varying = update(fixed, "Plant", spread=None)
    assert lengths_caveat(funded(fixed)) == ""
    # Exactly 20 days leave 6 short, 0.2 times a year and at 10 a day. A stockpile of 10 days covers those.
    stockpile = Measure("Tank", (Level("funded", 1, days=10),), "everything", ("Water",))
    short = replace(update(varying, "Plant", length=20), measures=(*varying.measures, stockpile))
    assert lengths_caveat(funded(short)).endswith("would be 12 with no action, and 0 a year with the plan.")
    # Outages that mostly outlast the stock and the delay cost about the same either way.
    assert lengths_caveat(funded(varying)) == ""


@pytest.mark.parametrize(("budget", "warns"), [(190, True), (200, False)])
def test_payments_that_fit_the_budget_only_with_discounting_are_added_up(budget, warns):
    # At 25%, 100 up front and 50 in each of two years are worth 100 + 50 + 40.
    chain = replace(contract(yearly=50), discount=0.25)
    answer = Answer(chain, budget, Constraints(), scm.frontier(chain), scm.solve(chain, budget))
    assert ("payments add up to 200 over 2 years" in cash_caveat(answer)) == warns


def with_a_trifle():
    """A last option adds a thousandth of a day of stock."""
    chain = contract(cost=100.04)
    trifle = Measure("Jar", (Level("funded", 50, days=0.001),), "everything", ("Water",))
    return replace(chain, measures=(*chain.measures, trifle))


def test_a_last_step_that_makes_no_change_is_not_where_money_stops_helping():
    chain = with_a_trifle()
    curve = scm.frontier(chain)
    assert [point.cost for point in curve.points][-2:] == [100.04, 150.04]
    title = frontier_chart(chain, curve, 200).figure["layout"]["title"]["text"].replace("<br>", " ")
    assert "Spending 100.04 takes" in title
    assert "more buys next to nothing" in title


def test_plans_that_differ_by_no_change_have_the_usual_digits():
    chain = with_a_trifle()
    answer = Answer(chain, 200, Constraints(), scm.frontier(chain), scm.solve(chain, 200))
    assert [row[3] for row in options_table(answer).texts()] == ["21.2 days", "13.3 days", "13.3 days"]


def test_a_cost_that_is_rounded_down_comes_with_the_budget_that_buys_it():
    chain = contract(cost=100.3, yearly=1)
    answer = Answer(chain, 50, Constraints(), scm.frontier(chain), scm.solve(chain, 50))
    title, _, cost, *_ = options_table(answer).texts()[-1]
    assert (title, cost) == ("Best value at any budget (needs a budget of 103)", "102")


def test_a_curve_that_starts_at_the_required_options_says_so():
    chain = with_a_trifle()
    curve = frontier(chain, 600, Constraints(pinned=Plan({"Jar": "funded"})))
    title = frontier_chart(chain, curve, 200).figure["layout"]["title"]["text"].replace("<br>", " ")
    assert "from 21.2 days with the required options to 13.3 days" in title
