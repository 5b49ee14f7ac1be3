"""Measures and outcomes in words. The figures are worked out by hand."""

from dataclasses import replace

import pytest

from scm.analysis.budgets import opening_budget
from scm.analysis.gains import gains
from scm.analysis.plans import effect_of
from scm.bundled import example
from scm.charts.frontier import frontier_chart
from scm.charts.gains import gains_chart
from scm.charts.theme import plotted, risk_axis
from scm.inference.crosscheck import CheckedFigure, CrossCheck
from scm.model import Constraints, FrozenMap, Hazard, Level, Measure, Plan, Scenario
from scm.model.edits.measures import add_measure
from scm.narrative.actions import decision_text, option_text, order_text
from scm.narrative.answer import headline_text, next_step_text
from scm.narrative.frontier import least_budget_text
from scm.narrative.gains import gains_table, largest, unhelped_text
from scm.narrative.hazards import stress_note, stress_table
from scm.narrative.measures import description, effect_text
from scm.narrative.methods import check_text
from scm.narrative.net_benefit import best_value_text, net_benefit
from scm.narrative.outcome_text import floor_text
from scm.narrative.plans import plan_table
from scm.narrative.quantities import chance_of, change_of, risk_of, told_apart
from scm.narrative.tables import entry_text
from scm.solvers import frontier
from tests.worked_examples import answer_for, shops


def test_each_kind_of_measure_says_what_it_is_and_does():
    chain = shops()
    assert [(description(chain, m), effect_text(chain, m, m.levels[-1])) for m in chain.measures] == [
        ("Covers a loss of resin at Masks", "a loss of resin gets through to Masks 18% of the time, not 90%"),
        ("Brings in Home as a supplier", "Home can supply Gowns"),
        ("Makes Ban rarer", "Ban strikes 10% of the time, not 25%"),
        ("Guards Resin against Ban", "when Ban strikes, it hits Resin 40% of the time, not 80%"),
        ("Protects Resin from its own failures", "Resin fails on its own 3% of the time, not 10%"),
        ("Aids Resin, whatever the cause", "Resin is kept operational in 20% of the cases in which it would not be"),
    ]


@pytest.mark.parametrize(
    ("chain", "heading", "figure", "change", "place"),
    [
        (example("face-masks"), "Risk", "20%", "−10 points", 20),
        (shops(losses=False), "Average risk", "20%", "−10 points", 20),
        (shops(), "Expected loss a year", "30 M€ a year", "−15 M€", 30),
        (replace(shops(), period="5 years"), "Expected loss per 5 years", "30 M€ per 5 years", "−15 M€", 30),
    ],
)
def test_an_outcome_is_worded_and_plotted_as_what_it_is(chain, heading, figure, change, place):
    assert (chain.objective.heading, risk_of(chain, 0.2).in_full, str(change_of(chain, -0.1))) == (
        heading,
        figure,
        change,
    )
    assert (plotted(chain, 0.2), str(chance_of(chain, 0.2))) == (place, "20%")
    assert ("ticksuffix" in risk_axis(chain)) == figure.endswith("%")


def test_losses_that_differ_print_apart():
    assert list(map(str, told_apart(risk_of(shops(), 0.2), risk_of(shops(), 0.2002)))) == ["30 M€", "30.03 M€"]


def texts(figures):
    return [list(map(entry_text, row)) for row in figures.rows]


STOCKED = Scenario(plan=Plan({"Stock": "90 days"}))


def test_a_plan_goes_by_the_analysts_names():
    chain, plan = shops(), {"Treaty": "funded", "Stock": "90 days", "Resin": "operational"}
    assert order_text(chain, plan) == "Fund: Treaty; Stock (90 days); Protect Resin"
    assert order_text(chain, plan | {"Aid": "funded"}, 3) == "Fund: Treaty; Stock (90 days); and 2 others"
    assert decision_text(chain, plan, 2, "ing") == 'funding "Treaty" and 2 others'
    assert decision_text(chain, {"Resin": "operational"}) == "protect Resin"
    assert decision_text(chain, {}) == "fund nothing"


def test_with_losses_the_answer_leads_with_money():
    # With no action 0.28 × (90 + 25) = 32.2 is lost. The stock saves 0.28 × 72 = 20.16, for 6.
    found = answer_for(shops(), 10)
    assert headline_text(found) == (
        'With 10 M€, fund "Stock (90 days)": the expected loss falls from 32.2 to 12 M€ a year.'
    )
    assert str(net_benefit(found)) == "+14.2 M€"
    assert best_value_text(shops(), found.frontier) == (
        "The greatest net benefit is at a budget of 6 M€: it saves 20.2 M€ a year, which is 14.2 M€ more than it costs."
    )
    assert "benefit found is" in best_value_text(shops(), replace(found.frontier, optimal=False))
    star = frontier_chart(shops(), found.frontier, 10).figure["data"][-1]
    assert (star["x"], star["y"]) == ([6], [pytest.approx(12.04)])
    assert "It changes to Stock (90 days), and takes 10.1 M€ off the expected loss" in next_step_text(
        answer_for(shops(), 4)
    )
    assert least_budget_text(shops(), found.frontier, 25 / 150, as_loss=True) == (
        'The least budget that reaches 25 M€ a year is 4 M€: fund "Stock (30 days)", '
        "for an expected loss of 22.1 M€ a year."
    )
    assert "a risk of 14.7% and an expected loss of 22.1 M€" in least_budget_text(shops(), found.frontier, 0.15)
    assert floor_text(shops(), 12.39 / 150) == "12.3 M€"


def test_without_losses_it_is_the_average_risk():
    # (0.28 × 0.9 + 0.28 × 0.5) / 2, and then (0.28 × 0.18 + 0.28 × 0.5) / 2.
    found = answer_for(shops(losses=False), 10)
    assert headline_text(found) == 'With 10 M€, fund "Stock (90 days)": the average risk falls from 19.6% to 9.52%.'
    assert (found.net_benefit, best_value_text(found.chain, found.frontier)) == (None, "")


def test_a_model_opens_at_the_best_value_and_a_plan_that_loses_money_says_so():
    assert opening_budget(shops(), frontier(shops())) == 6
    # The treaty takes 0.15 × 0.72 × 115 = 12.42 off the losses, for 40.
    treaty = answer_for(shops(), 40, Constraints(pinned=Plan({"Treaty": "funded"})))
    assert headline_text(treaty).endswith("19.8 M€ a year. This plan costs more than it saves.")


def test_a_proposed_name_says_what_the_measure_does():
    chain = replace(shops(), measures=())
    for measure in shops().measures:
        chain = add_measure(chain, replace(measure, name="", levels=(Level("funded", 1),)))
    plan = dict.fromkeys(chain.measure_by_name, "funded")
    assert order_text(chain, plan) == (
        "Fund: Stockpile resin at Masks; Bring in Home; Make Ban rarer; Guard Resin against Ban; Protect Resin; "
        "Aid for Resin"
    )


def test_the_plan_table_has_the_headlines_words_and_says_what_a_shock_overrules():
    plan = Plan({"Stock": "90 days", "Treaty": "funded", "Waiver": "funded"})

    def remarks(**shocks):
        rows = texts(plan_table(shops(), effect_of(shops(), Scenario("", plan, Plan(shocks)))))
        return {row[0]: row[-1] for row in rows}

    assert remarks(Ban="strikes") == {
        "Stock (90 days)": "",
        "Waiver": "It costs more than it saves",
        "Treaty": "Pointless here: Ban is assumed to strike, so making it rarer cannot help",
    }
    assert remarks(Ban="absent")["Waiver"] == "Pointless here: Ban is assumed not to strike"
    assert "Resin is assumed to be disrupted" in remarks(Resin="disrupted")["Waiver"]


def test_the_price_of_a_goal_names_the_whole_plan():
    curve = frontier(shops())
    assert least_budget_text(shops(), curve, curve.points.risks[-1]).count("other") == 0
    assert len(curve.points[-1].plan) == 6


def test_it_is_said_when_no_spending_pays():
    curve = answer_for(shops(), 10, Constraints(excluded=("Stock",))).frontier
    assert best_value_text(shops(), curve).startswith("No spending pays")
    assert best_value_text(shops(), replace(curve, optimal=False)).startswith("No spending was found that pays")


def test_a_plan_beside_an_unproven_curve_counts_as_found():
    found = answer_for(shops(), 10)
    poor = replace(frontier(shops(), constraints=Constraints(excluded=("Stock",))), optimal=False)
    assert vars(replace(found, frontier=poor).curve.best_value) == pytest.approx(
        {"cost": 6, "loss": 12.04, "net_benefit": 14.16}
    )


def test_a_cross_check_of_some_targets_says_so():
    masks, gowns = (CheckedFigure(name, "disrupted", 0.1, 0.1) for name in shops().targets)
    assert "figures for 1 of the 2 targets." in check_text(shops(), CrossCheck((masks,)))
    assert "these figures. " in check_text(shops(), CrossCheck((masks, gowns)))


def test_who_gains_names_the_unhelped_and_sums_the_rest():
    found = gains(shops(), STOCKED)
    assert texts(gains_table(shops(), found)) == [
        ["Masks", "25.2%", "5.04%", "25.2 M€", "5.04 M€", "−20.2 M€", ""],
        ["Gowns", "14%", "14%", "7 M€", "7 M€", "0 M€", "Not helped"],
    ]
    assert unhelped_text(found) == "The plan does not help Gowns."
    assert texts(gains_table(shops(), largest(found, 1)))[0][3:5] == ["32.2 M€", "12 M€"]
    assert gains_chart(shops(), STOCKED).figure["data"][1]["x"] == pytest.approx([5.04, 7])


def test_the_stress_table_shows_that_a_treaty_does_not_soften_a_strike():
    # The resin fails 82% of the time under the ban, and 10% without it. That loses 115, or 43 with the stock.
    whatif = Scenario("", STOCKED.plan | {"Treaty": "funded"}, Plan({"Ban": "absent"}))
    assert texts(stress_table(shops(), whatif)) == [
        ["Ban strikes", "25%", "10%", "94.3 M€", "35.3 M€", "−59 M€"],
        ["No hazard strikes", "75%", "90%", "11.5 M€", "4.3 M€", "−7.2 M€"],
    ]


def test_the_stress_table_keeps_the_shocks_on_other_hazards():
    # A fire stops the gowns, which loses 50. The masks lose 90 when the resin fails: 82% of the time under the ban.
    fire = Hazard("Fire", 0.1, FrozenMap({"Gowns": 1}))
    chain, banned = replace(shops(), hazards=(*shops().hazards, fire)), Scenario(shocks=Plan({"Ban": "strikes"}))
    losses = {row[0]: row[2].value * 150 for row in stress_table(chain, banned).rows}
    assert (losses["Fire strikes"], losses["No hazard strikes"]) == pytest.approx((50 + 0.82 * 90, 11.5))
    assert "it is still assumed that Ban strikes." in stress_note(chain, banned)
    assert "assumed" not in stress_note(chain, Scenario())


def test_a_numbered_proposed_name_keeps_its_number_and_level():
    spares = Measure("", (Level("few", 1, 0.2), Level("many", 2, 0.5)), "own", ("Resin",))
    chain = add_measure(add_measure(shops(), spares), spares)
    assert option_text(chain, "Protect Resin (2)", "many") == "Protect Resin (2) (many)"
    assert option_text(chain, "Build", "funded") == "Build"
