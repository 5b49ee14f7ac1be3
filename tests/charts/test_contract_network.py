"""Contracts, build times and stocks in the network."""

import pytest

from scm.bundled import example
from scm.charts.box_text import ems
from scm.charts.layout import layout
from scm.charts.network import network_chart
from scm.model import Plan, Scenario
from tests.charts.chart_text import overlap
from tests.timed_models import contract, counted, crowded, firm, needs

FUNDED = Scenario(plan=Plan({"Contract": "funded"}))


def spoken(chart, name):
    return next(box["spoken"] for box in chart.guide["boxes"] if box["name"] == name)


def link_labels(chart):
    trace = next(trace for trace in chart.figure["data"] if "shadow" in trace.get("textfont", {}))
    return list(zip(trace["text"], trace["x"], trace["y"], trace["textposition"], strict=True))


def test_a_supplier_that_is_being_built_says_when_it_is_ready_and_is_not_short():
    chart = network_chart(contract(ready_months=9), FUNDED)
    bars, names = chart.figure["data"][:2]
    place = names["text"].index('Imports<br><i style="font-size:10px">ready in 9 months</i>\u00a0\u00a0')
    assert bars["marker"]["color"][place] == 0
    assert spoken(chart, "Imports").startswith("Imports. Ready in 9 months, and supplies nothing until then")


@pytest.mark.parametrize("scenario", [Scenario(), FUNDED])
def test_a_supplier_is_never_called_short_for_not_being_brought_in(scenario):
    assert "365" not in spoken(network_chart(contract(), scenario), "Imports")


def test_a_screen_reader_gets_no_full_stop_where_the_hover_wraps():
    sentence = "Needs 100% from Plant, or else Imports (up to 40% after 21 days) (14 days of stock)"
    assert spoken(network_chart(contract(), Scenario()), "Water").endswith(sentence)


def test_a_lone_usual_supplier_has_no_label():
    assert [text for text, *_ in link_labels(network_chart(contract(), Scenario()))] == ["+40% after 21 d", "14 d"]


@pytest.mark.parametrize(("own", "total"), [(14, 44), (0, 30)])
def test_a_stock_includes_what_the_plan_adds(own, total):
    tanks = {"name": "Tanks", "cost": 1, "protects": "Water", "against": "input", "input": "gas", "days": 30}
    water = firm("Water", None, None, needs("Plant", name="gas", stock=own))
    chart = network_chart(
        counted(firm("Plant", 0.2, 120), water, measures=[tanks]), Scenario(plan=Plan({"Tanks": "funded"}))
    )
    assert [text for text, *_ in link_labels(chart)] == [f"{total} d"]
    assert f"({total} days of stock)" in spoken(chart, "Water")


@pytest.mark.parametrize("chain", [example("medical-oxygen"), crowded()], ids=["oxygen", "crowded"])
def test_no_share_is_printed_over_a_box_or_another_label(chain):
    taken = [(box.left, box.right, box.top, box.bottom) for box in layout(chain).boxes.values()]
    for text, x, y, side in reversed(link_labels(network_chart(chain, Scenario()))):
        lines = text.split("<br>")
        width, height = 10 * max(map(ems, lines)), 11 * len(lines)
        if side == "top left":
            taken.append((x - width, x, y - height, y))
        else:
            extent = (x - width / 2, x + width / 2, y - height / 2, y + height / 2)
            assert not any(overlap(extent, other) for other in taken), text
            taken.append(extent)


def test_a_crowded_gap_grows_and_keeps_its_shares_for_pointing():
    chain = crowded()
    chart, boxes = network_chart(chain, Scenario()), layout(chain).boxes
    ore, mill, maker, works = (boxes[(name,)] for name in ("Ore", "Mill", "Maker 0", "Works 0"))
    assert works.left - maker.right > 2 * (mill.left - ore.right)
    assert {text for text, *_ in link_labels(chart)} == {"7 d"}
    (held_back,) = chart.guide["traces"]
    assert set(held_back["text"]) >= {"60% +6%", "40%", "+30% after 14 d"}
    assert {chart.guide["boxes"][ends[0]]["name"] for ends in held_back["meta"]} == set(chain.targets)
    assert not network_chart(example("hospital-supplies"), Scenario()).guide["traces"]
