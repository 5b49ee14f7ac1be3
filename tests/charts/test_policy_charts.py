import json
from dataclasses import replace

import plotly.graph_objects as go
import pytest

from scm.analysis.criticality import all_causes, criticality
from scm.analysis.sensitivity import tornado
from scm.analysis.uncertainty import robustness
from scm.bundled import example
from scm.charts.funding import funding_chart
from scm.charts.layout import layout
from scm.charts.marks import Role, marks_of
from scm.charts.network import network_chart
from scm.charts.rankings import RANKINGS, criticality_chart, measures_chart
from scm.charts.sensitivity import inclusion_chart, tornado_chart
from scm.model import Constraints, FrozenMap, Hazard, Level, Measure, Plan, Scenario
from scm.model.generator import generate
from scm.report.spreadsheets import as_csv
from scm.solvers import frontier
from tests.chains import diamond, random_policy
from tests.charts.chart_text import legend, title
from tests.worked_examples import two_products, with_options


def every_chart(chain):
    curve = frontier(chain)
    point = curve.points[len(curve.points) // 2]
    spread = robustness(chain, point.cost, point.plan, Constraints(), [0], draws=1)
    shocks = Plan({hazard.name: "strikes" for hazard in chain.hazards[:1]})
    return [
        *(measures_chart(chain, plan) for plan in ({}, point.plan | shocks)),
        *(criticality_chart(chain, all_causes(chain, plan)) for plan in ({}, point.plan | shocks)),
        *(criticality_chart(chain, criticality(chain, {}), ranking) for ranking in RANKINGS),
        *(network_chart(chain, Scenario("", point.plan, shocks), ripple=ripple) for ripple in (False, True)),
        funding_chart(chain, curve, point.cost),
        tornado_chart(chain, tornado(chain, point.plan), point.risk),
        inclusion_chart(chain, spread, point.plan),
    ]


@pytest.mark.parametrize(
    "chain", [example("medicines"), *(random_policy(seed, 1 + seed % 3) for seed in range(4))], ids=lambda c: c.name
)
def test_every_chart_is_valid_and_has_numbers(chain):
    for chart in every_chart(chain):
        assert chain.name in go.Figure(json.loads(json.dumps(chart.figure, allow_nan=False))).layout.title.subtitle.text
        assert chart.numbers().header[-1] in as_csv(chart.numbers()).decode()


def test_names_of_hazards_and_measures_stay_text():
    chain = replace(
        two_products(),
        period="<u>p",
        currency="<u>c",
        hazards=(Hazard("<u>h", 0.5, FrozenMap({"Ore": 1})),),
        measures=(
            Measure("<u>m", (Level("<u>a", 1, 0.5), Level("<u>b", 2, 0.9)), "own", ("Glass",)),
            Measure("<u>t", (Level("funded", 0, 0.5),), "hazard", hazard="<u>h"),
        ),
    )
    assert not any("<u>" in json.dumps(chart.figure) for chart in every_chart(chain))


def test_with_losses_the_charts_are_in_money():
    chain = two_products()
    assert title(network_chart(chain, Scenario())) == "2 targets: expected loss 74.8 M€ a year with no action"
    assert criticality_chart(chain, criticality(chain, {})).figure["data"][0]["x"] == pytest.approx([58.8, 14.8])
    assert title(tornado_chart(chain, tornado(chain, {}), 74.8 / 400)).endswith("expected loss by 58.8 M€")


def test_marks_follow_the_scenario():
    chain = with_options()
    idle = marks_of(chain, Scenario())
    assert (idle["Home"].role, idle["North"].offered, idle["South"].hazards) == (Role.UNOPENED, ("Wall",), ("Flood",))
    scenario = Scenario("", Plan({"Build": "funded", "South": "operational"}), Plan({"Flood": "strikes"}))
    busy = marks_of(chain, scenario)
    assert (busy["Home"].role, busy["Home"].bought) == (Role.OTHER, ("Build",))
    assert [name for name, marks in busy.items() if marks.striking] == ["North"]
    assert {"Not yet brought in", "Link that must be funded first"} <= legend(network_chart(chain, Scenario()))
    (key,) = network_chart(chain, Scenario()).figure["layout"]["annotations"]
    assert key["text"].split() == ["Hazard", "1:", "Flood"]
    assert {"Measure funded", "A hazard strikes here"} <= legend(network_chart(chain, scenario))
    assert "2 funded and Flood striking" in title(network_chart(chain, scenario))
    assert legend(network_chart(diamond(), Scenario())) == {"Target", "Thicker: more impact"}


def test_of_many_targets_those_that_lose_most_keep_their_own_dot(monkeypatch):
    monkeypatch.setattr("scm.charts.layout.MOST_UNGROUPED", 0)
    chain = generate([3, 20], rules=True, seed=1)
    people = (
        replace(p, loss=FrozenMap({p.states[-1]: 1000.0 ** chain.targets.index(p.name)}))
        if p.name in chain.targets
        else p
        for p in chain.participants
    )
    (group,) = (dot for dot in layout(replace(chain, participants=tuple(people))).boxes if len(dot) > 1)
    assert set(group) == set(chain.targets[:9])
