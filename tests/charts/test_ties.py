"""A chain of two equal halves has no single leader in anything."""

import pytest

from scm.analysis.criticality import all_causes, criticality
from scm.analysis.sensitivity import tornado
from scm.bundled import example
from scm.charts.comparisons import scenarios_chart
from scm.charts.gains import gains_chart
from scm.charts.network import network_chart
from scm.charts.rankings import RANKINGS, criticality_chart, measures_chart
from scm.charts.sensitivity import tornado_chart
from scm.model import FrozenMap, Hazard, Level, Measure, Plan, Scenario, SupplyChain
from tests.chains import ruled
from tests.charts.chart_text import legend, title

SIDES = "East", "West"


def twins(west=0.2):
    suppliers = ruled("East", 1, 0.2, cost=5), ruled("West", 1, west, cost=5)
    return SupplyChain(
        "Twins",
        "Masks",
        (*suppliers, *(ruled(name, 2, 0, (["East"], 0.5), (["West"], 0.5)) for name in ("Masks", "Gowns"))),
        further_targets=("Gowns",),
        hazards=tuple(Hazard(f"{side} flood", 0.1, FrozenMap({side: 0.5})) for side in SIDES),
        measures=tuple(Measure(f"{side} spares", (Level("funded", 2, 0.5),), "own", (side,)) for side in SIDES),
        scenarios=tuple(Scenario(side, Plan({side: "operational"})) for side in SIDES),
    )


@pytest.mark.parametrize(("west", "tied"), [(0.2, True), (0.2001, False)])
def test_every_title_names_a_tie_and_only_a_tie(west, tied):
    chain = twins(west)
    charts = [
        *(criticality_chart(chain, criticality(chain, {}), ranking) for ranking in RANKINGS),
        measures_chart(chain, {}),
        criticality_chart(chain, all_causes(chain, {})),
        tornado_chart(chain, tornado(chain, {}), 0.2),
        scenarios_chart(chain),
    ]
    for text in map(title, charts):
        assert ("East" in text and "West" in text, text.endswith("(a tie)")) == (tied, tied), text


def test_targets_that_gain_alike_have_no_leader():
    assert title(gains_chart(twins(), twins().scenarios[0])) == "Both targets gain, by the same amount"


def test_nobody_is_beyond_control_where_a_measure_may_help():
    chain = example("mask-options")
    for model in (chain, example("face-masks")):
        labels = criticality_chart(model, criticality(model, {})).figure["data"][0]["text"]
        assert any("cannot be funded" in label for label in labels) == (not model.measures)
        assert ("Cannot be funded" in legend(network_chart(model, Scenario()))) == (not model.measures)
