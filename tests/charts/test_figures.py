import json
from dataclasses import replace

import plotly.graph_objects as go
import pytest

from scm.analysis.criticality import criticality
from scm.analysis.sensitivity import tornado
from scm.analysis.uncertainty import robustness
from scm.bundled import example
from scm.charts import comparisons
from scm.charts.frontier import Mark, frontier_chart
from scm.charts.funding import funding_chart
from scm.charts.layout import layout
from scm.charts.network import network_chart
from scm.charts.rankings import RANKINGS, criticality_chart
from scm.charts.sensitivity import inclusion_chart, tornado_chart
from scm.model import Constraints, Plan, Scenario
from scm.model.edits.participants import blank_chain
from scm.model.generator import generate
from scm.report.spreadsheets import as_csv
from scm.solvers import Options, frontier, solve
from tests.chains import AWKWARD_NAMES, diamond, random_chain


def every_chart(chain):
    curve = frontier(chain)
    point = curve.points[len(curve.points) // 2]
    spread = robustness(chain, point.cost, point.plan, Constraints(), [0, point.cost], draws=2)
    genetic = solve(chain, point.cost, Options(method="ga", generations=2, population=6))
    return [
        frontier_chart(chain, curve, point.cost, [Mark("Other", point.cost, genetic.point)]),
        frontier_chart(chain, curve, point.cost, spread=spread),
        frontier_chart(chain, replace(curve, optimal=False, bounds=((0, 0),)), point.cost),
        *(network_chart(chain, Scenario(plan=point.plan), ripple=ripple) for ripple in (False, True)),
        *(criticality_chart(chain, criticality(chain, {}), ranking) for ranking in RANKINGS),
        funding_chart(chain, curve, point.cost),
        tornado_chart(chain, tornado(chain, point.plan), point.risk),
        inclusion_chart(chain, spread, point.plan),
        comparisons.scenarios_chart(chain),
        comparisons.convergence_chart(chain, genetic, point.risk),
    ]


@pytest.mark.parametrize("chain", [example("antibiotic"), blank_chain(), random_chain(3)], ids=lambda chain: chain.name)
def test_every_chart_is_a_valid_plotly_figure_that_names_its_model_and_has_numbers(chain):
    for chart in every_chart(chain):
        assert chain.name in go.Figure(json.loads(json.dumps(chart.figure, allow_nan=False))).layout.title.subtitle.text
        assert chart.numbers().header[-1] in as_csv(chart.numbers()).decode()


def test_no_chart_passes_a_name_on_as_markup():
    chain = replace(
        diamond(AWKWARD_NAMES), name="<u>m", currency="<u>c", echelon_names=("<u>e",), scenarios=(Scenario("<u>s"),)
    )
    for chart in every_chart(chain):
        text = json.dumps(chart.figure["layout"]) + json.dumps(
            [{**trace, "customdata": None} for trace in chart.figure["data"]]
        )
        assert "<u>" not in text
        assert "<b>Bold" not in text


def test_only_the_links_into_a_forced_participant_are_dimmed():
    figure = network_chart(diamond(), Scenario(plan=Plan({"North": "operational"}))).figure
    where = layout(diamond()).positions
    (cut,) = [trace for trace in figure["data"] if trace["name"].startswith("Link cut")]
    assert list(zip(cut["x"], cut["y"], strict=True)) == [where["Resin",], where["North",], (None, None)]


@pytest.mark.parametrize("seed", range(5))
def test_a_tree_is_drawn_without_crossings(seed):
    routes = layout(generate([10, 5, 3, 1], rules=True, seed=seed, sharing=0)).routes.values()
    assert all((a[1] - c[1]) * (b[1] - d[1]) >= 0 for a, b in routes for c, d in routes if a[0] == c[0])


def test_grouping_keeps_everyone_in_exactly_one_dot():
    dots = layout(example("batteries-200")).positions
    assert len(dots) < 50
    assert sorted(name for dot in dots for name in dot) == sorted(example("batteries-200").by_name)
