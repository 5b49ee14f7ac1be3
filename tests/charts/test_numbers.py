"""The numbers behind a chart, and the budgets that it prints."""

import csv
import io
from dataclasses import replace

import pytest

from scm.analysis.bad_years import bad_years
from scm.bundled import example
from scm.charts.bad_years import exceedance_chart
from scm.charts.frontier import Mark, frontier_chart
from scm.charts.funding import funding_chart
from scm.formats.cells.numbers import parse_amount
from scm.model import Plan, Scenario, Stop
from scm.narrative.bad_years import bad_year_text, cases_of, years_table
from scm.narrative.net_benefit import best_value_text
from scm.narrative.quantities import chance_of
from scm.narrative.stops import stops_table
from scm.narrative.tables import ResultTable
from scm.report.spreadsheets import as_csv
from tests.charts.chart_text import legend, title
from tests.example_answers import NAMES, answer_at, curve_of


def downloaded(chart):
    return list(csv.DictReader(io.StringIO(as_csv(chart.numbers()).decode("utf-8-sig"))))


def test_a_row_that_does_not_fit_its_header_is_refused():
    with pytest.raises(ValueError, match="one entry for each of Cost and Loss"):
        ResultTable(["Cost", "Loss"], [[1]])


@pytest.mark.parametrize("name", NAMES)
def test_another_methods_row_has_the_figures_of_the_same_plan_on_the_curve_with_its_budget_and_proof(name):
    chain, curve = example(name), curve_of(name)
    budget, point = curve.points.costs[-1] * 2, replace(curve.points[-1], proven=False)
    marks = [Mark("Good", budget, point), Mark("Poor", budget, replace(curve.points[0], proven=False))]
    first, *_, last, good, poor = downloaded(frontier_chart(chain, curve, budget, marks))
    (column,) = (heading for heading in first if heading.startswith("Budget"))
    assert float(good[column]) == pytest.approx(budget)
    assert good == last | {"Series": "Good", column: good[column], "Proven best": "yes"}
    assert poor == first | {"Series": "Poor", column: good[column], "Proven best": "no"}


@pytest.mark.parametrize("name", NAMES)
def test_a_budget_in_a_chart_typed_back_in_buys_the_same_plan(name):
    chain, curve = example(name), curve_of(name)

    def bought(text):
        return curve.at(parse_amount(text, chain.currency, ".")).plan

    for point in curve.points[:: 1 + len(curve.points) // 12]:
        drawn = frontier_chart(chain, curve, point.cost)
        chosen, last = (note["text"].replace("<br>", " ") for note in drawn.figure["layout"]["annotations"])
        assert bought(chosen.removeprefix("Budget: ")) == point.plan
        assert chosen in legend(funding_chart(chain, curve, point.cost))
    assert bought(last.removeprefix("Money stops helping at ")) == curve.points[-1].plan
    for star in (entry for entry in legend(drawn) if entry.startswith("Greatest")):
        assert f"budget of {star.partition(', at ')[2]}:" in best_value_text(chain, curve)


def test_the_bad_year_has_the_answers_average_and_its_file_has_every_point_of_the_chart():
    answer = answer_at("hospital-supplies")
    chain, found = answer.chain, bad_years(answer.chain, answer.scenario, 2000)
    sentence, drawn = bad_year_text(chain, found), exceedance_chart(chain, found)
    average, _, one_in_20, _ = years_table(chain, cases_of(found)).texts()
    mean, *rows = downloaded(drawn)
    for case, column, effect in (("No action", 1, answer.baseline), ("With the plan", 3, answer.effect)):
        assert f"{average[column]} days" == chance_of(chain, effect.risk).short
        assert f"{average[column]} days in an average year, over {one_in_20[column].split()[0]} in" in sentence
        assert one_in_20[column].split()[0] in title(drawn)
        assert float(mean[f"{case}: days short"]) == pytest.approx(365 * effect.risk)
        low, high, line = drawn.figure["data"][3 * (column // 2) :][:3]
        assert [float(row["One year in"]) for row in rows] == line["x"]
        for heading, trace in (("days short", line), ("95% interval from", low), ("95% interval to", high)):
            assert [float(row[f"{case}: {heading}"]) for row in rows] == trace["y"]


def test_saved_stops_differ_by_their_cost_options_and_shocks():
    chain = example("hospital-supplies")
    measure, stop = chain.measures[0], Stop(("Resin works",), 90)
    plan, shocks = Plan({measure.name: measure.levels[0].name}), Plan({"Vial maker": chain["Vial maker"].states[-1]})
    found = stops_table(chain, [Scenario("Funded", plan, stop=stop), Scenario("Shocked", shocks=shocks, stop=stop)])
    funded, shocked = (dict(zip(found.header, row, strict=True)) for row in found.rows)
    assert (funded["Cost"].value, shocked["Cost"].value) == (chain.cost_of(plan), 0)
    assert measure.name in funded["Funded"]
    assert (funded["Shocks"], shocked["Funded"]) == ("", "nothing")
    assert shocked["Shocks"].startswith("Vial maker ")
