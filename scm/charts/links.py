"""The network's links, in a few traces. For each line or mark, `meta` has its customer's box and then its sources'."""

from bisect import bisect
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence

from scm.charts import theme
from scm.charts.layout import JOIN, Layout, Position
from scm.charts.marks import Marks
from scm.charts.theme import Json, scatter
from scm.model import Scenario
from scm.model.participant import Spare
from scm.text import percent, significant

# A trace has one width, so impacts fall into classes.
IMPACT_STEPS, WIDTHS = (0.25, 0.5, 0.75), (0.8, 1.4, 2.2, 3.2)
STYLES = {
    "dot": (theme.CUT_LINK, "Link that no longer counts"),
    "dash": (theme.LINK, "Link that must be funded first"),
    "solid": (theme.LINK, "Thicker: more impact"),
}
ARROW = 8
# More links than this are drawn thinner, or they would run together.
CROWD = 80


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
    for (dash, width), drawn in sorted(lines.items()):
        colour, meaning = STYLES[dash]
        x, y = ([v for route, _ in drawn for v in (*(round(stop[axis], 1) for stop in route), None)] for axis in (0, 1))
        line = {"color": colour, "width": width / (2 if placed.links[CROWD:] else 1), "dash": dash, "simplify": False}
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
    return traces + _labels(placed)


def _labels(placed: Layout) -> list[Json]:
    """Each share beside its link, and each stock where the link enters its customer."""
    place, found = {dot: index for index, dot in enumerate(placed.boxes)}, []
    leaving = Counter(source for link in placed.links for source in link.need.sources)
    for link in placed.links if len(placed.links) <= CROWD else ():
        need, customer = link.need, place[link.need.customer]
        for share, terms, route, source in zip(need.shares, need.terms, link.routes, need.sources, strict=False):
            # Near the source the links of one input are furthest apart, unless other links leave it there too.
            along = 3 if leaving[source] == 1 else len(route) - 6
            x, y = route[along] if len(route) > 6 else ((route[0][0] + route[-1][0]) / 2, route[0][1])
            side = "top center" if y <= link.gate[1] + 1 else "bottom center"
            found.append((x, y, _share_label(share, terms), side, [customer, place[source]]))
        if need.stock:
            y = link.port[1] - (JOIN / 2 - 2) * need.has_alternatives
            ends = [customer, *(place[source] for source in need.sources)]
            found.append((link.port[0] - 5, y, f"{significant(need.stock)} d", "top left", ends))
    if not found:
        return []
    across, down, texts, sides, meta = map(list, zip(*found, strict=True))
    font = {"size": 10, "color": theme.INK, "shadow": "auto"}
    traces = [scatter(across, down, "text", text=texts, textposition=sides, textfont=font, meta=meta)]
    if any(link.need.stock for link in placed.links):
        traces.append(scatter([None], [None], "markers", "d: days of stock", marker={"color": theme.PAPER}))
    if any(terms for link in placed.links for terms in link.need.terms):
        traces.append(scatter([None], [None], "markers", "+: spare share of the need", marker={"color": theme.PAPER}))
    return traces


def _share_label(share: float, terms: Spare | None) -> str:
    if not (terms and terms.share):
        return percent(share) if share else "standby"
    spare = f"+{percent(terms.share)}" + (f" after {significant(terms.delay)} d" if terms.delay else "")
    return f"{percent(share)} {spare}" if share else spare
