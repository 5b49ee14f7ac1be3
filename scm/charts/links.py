"""The network's links, in a few traces. For each line or mark, `meta` has its customer's box and then its sources'."""

from bisect import bisect
from collections import defaultdict
from collections.abc import Mapping, Sequence

from scm.charts import theme
from scm.charts.layout import JOIN, Layout, Position
from scm.charts.link_labels import CROWD, label_traces
from scm.charts.marks import Marks
from scm.charts.theme import Json, scatter
from scm.model import Scenario

# A trace has one width, so impacts fall into classes.
IMPACT_STEPS, WIDTHS = (0.25, 0.5, 0.75), (0.8, 1.4, 2.2, 3.2)
STYLES = {
    "dot": (theme.CUT_LINK, "Link that no longer counts"),
    "dash": (theme.LINK, "Link that must be funded first"),
    "solid": (theme.LINK, "Thicker: more impact"),
}
ARROW = 8


def link_traces(placed: Layout, scenario: Scenario, marks: Mapping[str, Marks]) -> list[Json]:
    forced, place = scenario.forced, {dot: index for index, dot in enumerate(placed.boxes)}
    cut = {dot for dot in place if all(name in forced for name in dot)}
    closed = {dot for dot in place if not any(marks[name].is_open for name in dot)}
    lines: dict[tuple[str, float], list[tuple[Sequence[Position], list[int]]]] = defaultdict(list)
    heads, joins = [], []
    for link in placed.links:
        need = link.need
        width = WIDTHS[bisect(IMPACT_STEPS, need.impact)]
        ends = [place[dot] for dot in (need.customer, *need.sources)]
        styles = [
            ("dot", WIDTHS[1])
            if need.customer in cut
            else ("dash", WIDTHS[1])
            if {source, need.customer} & closed or (not source[1:] and source[0] in marks[need.customer[0]].waits_for)
            else ("solid", width)
            for source in need.sources
        ]
        stem = (link.port[0] - ARROW / 2, link.port[1])
        if need.has_alternatives:
            for style, route, source in zip(styles, link.routes, ends[1:], strict=True):
                lines[style].append((route, [ends[0], source]))
            lines[("solid", width) if ("solid", width) in styles else styles[0]].append(([link.gate, stem], ends))
            joins.append((link.gate, ends, "+" if need.shares else "or"))
        else:
            lines[styles[0]].append(([*link.routes[0], stem], ends))
        colour = theme.CUT_LINK if need.customer in cut else theme.MUTED
        heads.append((link.port, ends, colour, theme.PAPER if need.by_table else colour))
    traces, heaviest = [], max((width for dash, width in lines if dash == "solid"), default=0)
    # Many links are drawn thinner, or they would run together.
    thinning = 2 if placed.links[CROWD:] or any(link.is_crowded for link in placed.links) else 1
    for (dash, width), drawn in sorted(lines.items()):
        colour, meaning = STYLES[dash]
        x, y = ([v for route, _ in drawn for v in (*(round(stop[axis], 1) for stop in route), None)] for axis in (0, 1))
        line = {"color": colour, "width": width / thinning, "dash": dash, "simplify": False}
        named = dash != "solid" or width == heaviest
        traces.append(scatter(x, y, "lines", meaning * named, line=line, meta=[ends for _, ends in drawn]))
    if heads:
        tips, meta, colours, fills = map(list, zip(*heads, strict=True))
        marker = {"symbol": "arrow-right", "size": ARROW - 1, "color": fills, "line": {"color": colours, "width": 1}}
        traces.append(scatter([x for x, _ in tips], [y for _, y in tips], "markers", marker=marker, meta=meta))
    if any(link.need.by_table for link in placed.links):
        marker = {
            "symbol": "arrow-right",
            "size": ARROW,
            "color": theme.PAPER,
            "line": {"color": theme.MUTED, "width": 1},
        }
        traces.append(scatter([None], [None], "markers", "Combined by a table", marker=marker))
    if joins:
        gates, meta, words = map(list, zip(*joins, strict=True))
        x, y = map(list, zip(*gates, strict=True))
        marker = {"size": JOIN - 2, "color": theme.PAPER, "line": {"color": theme.INK, "width": 1}}
        font = {"size": 10, "color": theme.INK, "weight": 600}
        traces.append(scatter(x, y, "markers+text", marker=marker, text=words, textfont=font, meta=meta))
    return traces if placed.links[CROWD:] else traces + label_traces(placed, marks)
