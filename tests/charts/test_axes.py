from dataclasses import replace

import pytest

from scm.analysis.criticality import criticality
from scm.bundled import example
from scm.charts.funding import funding_chart
from scm.charts.rankings import RANKINGS, criticality_chart
from scm.charts.theme import risk_axis
from scm.model import FrozenMap
from scm.solvers import frontier
from tests.chains import diamond


def test_a_risk_axis_has_no_tick_beyond_certainty_or_below_zero_and_keeps_room_for_labels():
    assert [risk_axis(diamond(), range=[0, 125])[key] for key in ("range", "domain")] == [[0, 100], [0, 0.8]]
    assert risk_axis(diamond(), range=[-20, 35])["tickvals"] == [0, 10, 20, 30]


@pytest.mark.parametrize("ranking", RANKINGS)
def test_each_bar_carries_its_own_length(ranking):
    chain = example("face-masks")
    figure = criticality_chart(chain, criticality(chain, {}), ranking).figure
    (bars,) = figure["data"]
    printed = [text.split()[0].rstrip(",") for text in bars["text"]]
    assert list(map(float, printed)) == pytest.approx(bars["x"], rel=0.05)
    assert figure["layout"]["xaxis"]["range"][1] <= 100


def test_without_costs_nobody_is_singled_out():
    chain = replace(diamond(), participants=tuple(replace(p, costs=FrozenMap()) for p in diamond().participants))
    assert "funded" not in str(criticality_chart(chain, criticality(chain, {})).figure)
    assert funding_chart(chain, frontier(chain), 0).figure["layout"]["title"]["text"].startswith("Nothing is funded")
