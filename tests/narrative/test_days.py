"""A timed model in words. A fixed outage of 100 days, once in two years, leaves (100 − stock) / 2 days short."""

import io
import pickle
from dataclasses import replace

import openpyxl
import pytest

import scm
from scm.analysis.answer import Answer
from scm.analysis.measures import measure_values
from scm.analysis.sensitivity import tornado
from scm.charts.frontier import frontier_chart
from scm.charts.network import network_chart
from scm.model import Constraints, Scenario
from scm.narrative.answer import answer_cards, headline_text, next_step_text
from scm.narrative.measures import effect_text, measure_table
from scm.narrative.net_benefit import best_value_text, period_text
from scm.narrative.plans import plan_table
from scm.narrative.sensitivity import swing_table
from scm.report.spreadsheets import results_workbook
from tests.timed_models import firm, needs, timed

STOCKPILE = {"name": "Stockpile", "against": "everything", "protects": "Saline", "cost": 100, "yearly": 20, "days": 60}
SPARES = {"name": "Spares", "against": "own", "protects": "Filler", "cost": 9000, "shortens": 0.25}
CHAIN = timed(
    firm("Filler", 0.5, 100, spread=0),
    firm("Saline", None, None, needs("Filler", stock=20), daily_loss=10),
    currency="k€",
    appraisal={"years": 5, "discount": 0},
    measures=[STOCKPILE, SPARES],
)
ANSWER = Answer(CHAIN, 200, Constraints(), scm.frontier(CHAIN), scm.solve(CHAIN, 200))


def test_the_answer_leads_with_days_and_counts_the_money_over_the_years():
    assert headline_text(ANSWER) == 'With €0.2m, fund "Stockpile": Saline is short 10 days a year instead of 40.'
    spent, loss, net, _ = answer_cards(ANSWER)
    assert loss[1:] == ("€0.1m", "a year, against €0.4m with no action")
    assert spent[1:] == ("€0.2m", "€0.1m up front, and €0.02m a year")
    assert net[1:] == ("+€1.3m", "€7.50 saved over 5 years for each €1 spent")
    assert "it saves €1.5m over 5 years" in best_value_text(CHAIN, ANSWER.frontier)
    assert "whole-life cost" in period_text(CHAIN)
    assert measure_table(CHAIN, measure_values(CHAIN, {})).rows[0][-1] == pytest.approx(7.5)


def test_the_plan_shows_its_cash_and_what_it_does():
    table = plan_table(CHAIN, ANSWER.effect)
    assert table.texts()[0][:5] == [
        "Stockpile",
        "Saline has 60 days of finished stock, not 0",
        "€0.1m",
        "€0.02m",
        "€0.2m",
    ]
    assert effect_text(CHAIN, "Spares", "funded") == "outages at Filler last 75 days, not 100"
    summary = dict(openpyxl.load_workbook(io.BytesIO(results_workbook(ANSWER)))["Summary"].values)
    assert summary["Shortage a year with the plan (days)"] == pytest.approx(10)


def test_sensitivity_varies_rates_lengths_and_losses():
    rows = {row[0]: row for row in swing_table(CHAIN, tornado(CHAIN, {})).rows}
    assert rows["How often Filler stops"][1] == "5 times in 10 years"
    outcomes = {label: [row[n].value * 3650 for n in (3, 5)] for label, row in rows.items()}
    assert outcomes == {
        "How long Filler stops for": pytest.approx([150, 650]),
        "How often Filler stops": pytest.approx([200, 600]),
        "The loss a day of Saline": pytest.approx([200, 600]),
    }


def test_the_charts_show_days_stocks_and_shares():
    layout = frontier_chart(CHAIN, ANSWER.frontier, 200).figure["layout"]
    assert layout["yaxis"]["range"][1] == pytest.approx(10 * layout["yaxis2"]["range"][1])
    shared = timed(
        firm("A", 1, 10),
        firm("B", 1, 10),
        firm("C"),
        firm("T", None, None, needs(*"ABC", shares=[0.7, 0.3, 0], stock=14)),
    )
    labels = {text for trace in network_chart(shared, Scenario()).figure["data"] for text in trace.get("text", ())}
    assert {"70%", "30%", "standby", "14 d", "+"} <= labels


def test_a_model_that_was_sent_to_a_worker_still_counts_in_days():
    assert (
        CHAIN.objective.words.figure == pickle.loads(pickle.dumps(CHAIN)).objective.words.figure == "days short a year"
    )


def test_a_great_step_is_named_behind_one_that_gains_next_to_nothing():
    chain = replace(
        CHAIN,
        measures=timed(
            *[firm("Filler", 0.5, 100), firm("Saline", None, None, needs("Filler"))],
            measures=[
                {"name": name, "protects": "Saline", "against": "everything", "days": days, "cost": cost}
                for name, days, cost in (("Shelf", 0.1, 90), ("Store", 40, 100))
            ],
        ).measures,
    )
    text = next_step_text(Answer(chain, 0, Constraints(), scm.frontier(chain), scm.solve(chain, 0)))
    # 40 days of stock save 20 days a year, at 10 k€ each.
    assert text.endswith("A budget of 100 k€ does far more, and takes off 200 k€.")
