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
from scm.charts.network import network_chart
from scm.charts.rankings import RANKINGS, criticality_chart
from scm.charts.sensitivity import inclusion_chart, tornado_chart
from scm.model import Constraints, Scenario
from scm.model.edits.participants import blank_chain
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
