import itertools
from dataclasses import replace

import networkx as nx
import pytest

from scm.bundled import example
from scm.charts.box_text import ems, fitted
from scm.charts.layout import JOIN, layout
from scm.charts.network import network_chart
from scm.model import Plan, Scenario
from scm.model.edits.links import set_suppliers
from scm.model.edits.participants import blank_chain
from scm.model.generator import generate
from scm.model.tables import as_array, as_table
from tests.chains import AWKWARD_NAMES, diamond, random_chain
from tests.charts.chart_text import overlap

EXAMPLES = ["face-masks", "mask-options", "car-chips", "medicines", "antibiotic", "batteries-200"]
EXAMPLES += ["paper-1-4-1", "paper-2-3-1", "paper-3-2-1", "paper-4-1-1"]
CHAINS = [
    *map(example, EXAMPLES),
    *map(random_chain, range(8)),
    *(generate(shape, rules=True, seed=3) for shape in ([30, 14, 5, 2], [2] * 9 + [1], [12, 1])),
    diamond(AWKWARD_NAMES),
    blank_chain(),
]


def lines(figure, named=""):
    """Each drawn line as its points, with its trace and the boxes that it belongs to."""
    for trace in figure["data"]:
        if trace.get("mode") == "lines" and trace["name"].startswith(named):
            runs = itertools.groupby(zip(trace["x"], trace["y"], strict=True), lambda point: point[0] is None)
            yield from zip([list(run) for gap, run in runs if not gap], itertools.repeat(trace), trace["meta"])


@pytest.mark.parametrize("chain", CHAINS, ids=lambda chain: chain.name)
def test_boxes_and_joins_stand_apart_and_no_link_crosses_a_box(chain):
    placed = layout(chain)
    boxes = [(box.left, box.right, box.top, box.bottom) for box in placed.boxes.values()]
    gates = [link.gate for link in placed.links if link.need.has_alternatives]
    joins = [(x - JOIN / 2, x + JOIN / 2, y - JOIN / 2, y + JOIN / 2) for x, y in gates]
    assert not any(overlap(*pair) for pair in itertools.combinations(boxes + joins, 2))
    assert all(a > -1e-6 and b < placed.width + 1e-6 and c >= 0 and d <= placed.height for a, b, c, d in boxes)
    for link in placed.links:
        customer = placed.boxes[link.need.customer]
        assert link.port[0] == customer.left
        assert customer.top < link.port[1] < customer.bottom
        for source, route in zip(link.need.sources, link.routes, strict=True):
            assert route[0] == pytest.approx((placed.boxes[source].right, placed.boxes[source].middle))
            assert route[-1] == pytest.approx(link.gate)
            for (x, y), (next_x, next_y) in itertools.pairwise([*route, link.port]):
                assert x < next_x
                assert not any(overlap((x, next_x, *sorted([y, next_y])), box) for box in boxes)
    for dot, box in placed.boxes.items():
        assert (len(placed.names[dot]) + 1) * 1.3 * placed.font_size < box.bottom - box.top


@pytest.mark.parametrize("chain", CHAINS, ids=lambda chain: chain.name)
def test_a_box_lights_up_those_with_a_path_to_it(chain):
    graph = nx.DiGraph((supplier, p.name) for p in chain.participants for supplier in p.suppliers)
    graph.add_nodes_from(chain.by_name)
    dots = list(layout(chain).boxes)
    for dot, box in zip(dots, network_chart(chain, Scenario()).guide["boxes"], strict=True):
        above = set(dot).union(*(nx.ancestors(graph, name) for name in dot))
        assert box["upstream"] == [index for index, other in enumerate(dots) if above.intersection(other)]


def test_alternatives_join_and_other_inputs_enter_apart():
    links = [link for link in layout(example("face-masks")).links if link.need.customer == ("Mask plant",)]
    assert len({link.port for link in links}) == 5
    assert [link.need.sources for link in links if link.need.has_alternatives] == [
        (("Melt-blown North",), ("Melt-blown South",))
    ]


def test_an_alternative_outside_the_neighbourhood_still_shows_as_a_join():
    links = layout(example("face-masks"), "Melt-blown North").links
    assert [link.need.sources for link in links if link.need.has_alternatives] == [(("Melt-blown North",),)]


def test_links_are_thicker_with_more_impact():
    drawn = network_chart(example("face-masks"), Scenario())
    names = [box["name"] for box in drawn.guide["boxes"]]
    width = {names[ends[1]]: t["line"]["width"] for _, t, ends in lines(drawn.figure) if names[ends[0]] == "Mask plant"}
    assert width["Carton printer"] < width["Nose clip maker"] < width["Spunbond mill"] < width["Melt-blown North"]


def test_a_table_made_from_a_rule_has_its_impacts_and_claims_no_alternatives():
    chain = example("face-masks")
    tables = (replace(p, behaviour=as_table(p.suppliers, as_array(chain, p))) for p in chain.participants)
    needs = [link.need for link in layout(replace(chain, participants=tuple(tables))).links]
    impacts = {(need.sources[0][0], need.customer[0]): need.impact for need in needs}
    inputs = [(p.name, needed) for p in chain.participants for needed in p.behaviour.inputs]
    assert impacts == pytest.approx({(s, name): needed.impact for name, needed in inputs for s in needed.sources})
    assert not any(need.has_alternatives for need in needs)
    assert {need.customer[0] for need in needs if need.by_table} == {"Ear loop maker", "Nose clip maker", "Mask plant"}


def test_a_box_has_its_figure_and_a_ripple_shows_the_level_and_the_change():
    def captions(*arguments, **options):
        labels = network_chart(example("face-masks"), *arguments, **options).figure["data"][1]["text"]
        return {text.rpartition("<br>")[0]: text.rpartition("<br>")[2] for text in labels}

    # 1 − 0.93 × (1 − 0.7 × 0.04) is 9.604%.
    plain = captions(Scenario())
    assert (plain["Refinery"], plain["Resin works"]) == ("<b>4%</b>", "<b>9.6%</b>")
    ripple = captions(Scenario(plan=Plan({"Resin works": "operational"})), ripple=True)
    assert ripple["Refinery"] == "<b>4%</b>"
    assert ripple["Resin works"].startswith("<b>0%</b>")
    assert "−9.6" in ripple["Resin works"]


def test_only_the_links_into_a_forced_participant_are_dimmed():
    drawn = network_chart(diamond(), Scenario(plan=Plan({"North": "operational"})))
    ((_, _, ends),) = lines(drawn.figure, "Link that no longer")
    assert [drawn.guide["boxes"][end]["name"] for end in ends] == ["North", "Resin"]


@pytest.mark.parametrize("seed", range(5))
def test_a_tree_is_drawn_without_crossings(seed):
    links = layout(generate([10, 5, 3, 1], rules=True, seed=seed, sharing=0)).links
    ends = [(route[0], link.port) for link in links for route in link.routes]
    assert all((a[1] - c[1]) * (b[1] - d[1]) >= 0 for a, b in ends for c, d in ends if a[0] == c[0])


def test_grouping_keeps_everyone_in_exactly_one_box():
    dots = layout(example("batteries-200")).boxes
    assert len(dots) < 50
    assert sorted(name for dot in dots for name in dot) == sorted(example("batteries-200").by_name)


@pytest.mark.parametrize("start", ["Very long name " * 30, "W" * 200, "製造" * 40, "A " + "b" * 80])
def test_a_long_name_takes_two_lines_and_keeps_both_ends(start):
    first, last = fitted(f"{start} 17", 7)
    assert start.startswith(first)
    assert (last[0], last[-2:]) == ("…", "17")
    assert max(ems(first), ems(last)) <= 7


@pytest.mark.parametrize(("name", "height"), [("face-masks", 480), ("car-chips", 620)])
def test_the_examples_fit_a_screen(name, height):
    drawn = network_chart(example(name), Scenario(), titled=False)
    assert drawn.guide["layout"]["height"] < drawn.figure["layout"]["height"] <= height
    assert drawn.least_width <= 680
    assert drawn.guide["layout"]["title"]["text"] == drawn.figure["layout"]["title"]["subtitle"]["text"]


def test_a_chain_of_25_has_no_groups_and_keeps_its_order_when_a_link_is_added():
    chain = generate([20, 4, 1], rules=True, sharing=0.3)
    before = layout(chain)
    customer = chain.downstream_order[-2]
    stranger = next(p.name for p in chain.downstream_order if p.name not in customer.suppliers)
    after = layout(set_suppliers(chain, customer.name, [*customer.suppliers, stranger]), None, before.order)
    one, other = (
        sorted(found.boxes, key=lambda dot: (found.boxes[dot].left, found.boxes[dot].top)) for found in (before, after)
    )
    assert (len(one), one) == (25, other)
