"""The chain as a picture."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

from scm.analysis.plans import effect_of, reference_of
from scm.charts import theme
from scm.charts.badges import SUPPLIER_GROUP, badges, hazard_key, kind_of, outline
from scm.charts.box_text import ems, fitted
from scm.charts.layout import LEAST_WIDTH, Layout, Order, layout
from scm.charts.link_labels import pointing_traces
from scm.charts.links import link_traces
from scm.charts.marks import Marks, marks_of
from scm.charts.needs import Dot
from scm.charts.shading import Shading, risk_shading, stop_shading
from scm.charts.theme import Chart, Json, label, scatter
from scm.currency import money
from scm.inference import Outcome
from scm.model import Scenario, SupplyChain
from scm.model.participant import Rule
from scm.model.policy import STRIKES
from scm.model.stops import under_stop
from scm.narrative.actions import option_names, stop_and_shocks
from scm.narrative.overview import input_text
from scm.narrative.quantities import disruption_of, risk_of, told_apart
from scm.narrative.scenarios import reference_name, ripple_table
from scm.text import counted, days_text, listing, months_text, percent, rate_text, shortened

MARGIN, BORDER, LINE_PIXELS, LEGEND_ROW_PIXELS = 2, 8, 16, 21
MOST_NEEDS, PAPER_WIDTH = 6, 660
HOVER_LETTERS, HOVER_LINES, KEY_LETTERS, KEY_LINES = 56, 5, 100, 5


@dataclass(frozen=True)
class NetworkChart(Chart):
    """`guide` is what a page needs to light up, zoom and mark the figure. Boxes are known by their place in it."""

    guide: Json


def network_chart(
    chain: SupplyChain,
    scenario: Scenario,
    focus: str | None = None,
    ripple: bool = False,
    titled: bool = True,
    selected: str | None = None,
    order: Order = (),
) -> NetworkChart:
    """Boxes are shaded by their chance of disruption and, with `ripple`, show its change from `reference_of`.

    `titled` and `selected` act on the page alone. Exports have the title, and no box outlined as selected.
    """
    placed, marks = layout(chain, focus, order), marks_of(chain, scenario)
    stop, scenario = scenario.stop, replace(scenario, stop=None)
    chain = under_stop(chain, stop or chain.stop)
    before, after = reference_of(chain, scenario).outcome, effect_of(chain, scenario).outcome
    ripple = ripple and bool(scenario.forced) and not stop
    dots = list(placed.boxes)
    shading = (
        stop_shading(chain, scenario, stop, dots) if stop else risk_shading(chain, dots, marks, before, after, ripple)
    )
    described = [_described(chain, scenario, marks, dot, before, after) for dot in dots]
    boxes = _boxes(chain, scenario, placed, marks, shading, list(map(_hover, described)))
    traces = [*boxes, *link_traces(placed, scenario, marks), *badges(chain, scenario, placed, marks)]
    note = f"Around {shortened(focus, 30)}" if focus else counted(len(chain.participants), "participant")
    note += f", with {shading.meaning}"
    note += ", against the shocks alone" if ripple and scenario.plan and scenario.shocks else ""
    note += "" if after.marginals_exact else ". Figures are estimated"
    if treaties := [m.name for m in chain.measures if not m.participants and m.name in scenario.forced]:
        note += f". Also in force: {listing(treaties, 3)}"
    whose = counted(len(chain.targets), "target") if chain.further_targets else shortened(chain.target, 40)
    title = (
        f"Who runs short if {stop_and_shocks(chain, stop, scenario.shocks)}"
        if stop
        else f"{whose}: {_finding(chain, scenario, before, after)}"
    )
    figure = theme.figure(chain, title, note, traces, 0)
    frame = figure["layout"]
    frame |= _frame(chain, placed, traces, frame["margin"]["t"] - 14)
    subtitle = frame["title"]["subtitle"]
    note_lines = subtitle["text"].count("<br>") + 1
    untitled = _frame(chain, placed, traces, 6 + LINE_PIXELS * note_lines)
    untitled["title"] = {
        **frame["title"],
        **subtitle,
        "subtitle": {"text": ""},
        "pad": {"l": 8, "t": 4 + 10 * (note_lines - 1)},
    }
    guide = _guide(chain, placed, marks, described, selected)
    guide["layout"] = {} if titled else untitled
    width = placed.width + 2 * (BORDER + MARGIN)
    return NetworkChart("network", figure, lambda: ripple_table(chain, scenario), guide, least_width=width)


def _frame(chain: SupplyChain, placed: Layout, traces: list[Json], top: int) -> Json:
    """The axes, and the room for headings and legend. Both must fit even where a wide chain is squeezed onto paper."""
    size = min(12.0, 12 * 1.25 * LEAST_WIDTH / placed.width)
    box = next(iter(placed.boxes.values()))
    room = (box.right - box.left + 2 * BORDER) * LEAST_WIDTH / placed.width / size
    headings = [fitted(chain.echelon_name(echelon), room) for echelon in placed.columns]
    top += 4 + LINE_PIXELS * max(map(len, headings))
    entries = [45 + 12 * ems(trace["name"]) for trace in traces if trace["showlegend"]]
    # Plotly's legend is one row if that fits, and otherwise has columns as wide as its widest entry.
    rows = 1 if sum(entries) < LEAST_WIDTH else math.ceil(len(entries) / max(1, LEAST_WIDTH // max(entries)))
    bottom, annotations = 8 + LEGEND_ROW_PIXELS * rows, []
    if key := label(hazard_key(chain), KEY_LETTERS, KEY_LINES):
        bottom += 4 + LINE_PIXELS * (1 + key.count("<br>"))
        place = {"x": 0, "y": 0, "xref": "paper", "yref": "paper", "xanchor": "left", "yanchor": "top", "xshift": 6}
        annotations.append({"text": key, "align": "left", "showarrow": False, "font": {"size": 12}, **place})
    return {
        "annotations": annotations,
        "height": round(top + placed.height + BORDER + bottom),
        "margin": {"l": MARGIN, "r": MARGIN, "t": top, "b": bottom},
        "xaxis": theme.axis(
            range=[-BORDER, placed.width + BORDER],
            tickvals=list(placed.columns.values()),
            ticktext=["<br>".join(lines) for lines in headings],
            tickfont={"size": size, "weight": 600},
            **{"side": "top", "showgrid": False, "tickangle": 0, "automargin": False},
        ),
        "yaxis": theme.axis(range=[placed.height + BORDER / 2, -BORDER / 2], visible=False),
    }


def _boxes(
    chain: SupplyChain,
    scenario: Scenario,
    placed: Layout,
    marks: Mapping[str, Marks],
    shading: Shading,
    hover: list[str],
) -> list[Json]:
    """The boxes, as one trace of bars, which is far quicker than shapes, and their labels."""
    dots, boxes = list(placed.boxes), placed.boxes.values()
    outlines = [outline(scenario, marks, dot) for dot in dots]
    bars = {
        **{"type": "bar", "orientation": "h", "name": "", "showlegend": False},
        "base": [box.left for box in boxes],
        "x": [box.right - box.left for box in boxes],
        "y": [box.middle for box in boxes],
        "width": [box.bottom - box.top for box in boxes],
        "marker": {
            **shading.colours,
            "line": {key: [line[key] for line in outlines] for key in ("color", "width")},
            "cornerradius": 5,
        },
        "hoverinfo": "text",
        "hovertext": hover,
        "meta": [[index] for index in range(len(dots))],
    }
    texts = [
        "<br>".join([*placed.names[dot], _caption(scenario, marks, dot, number)])
        for dot, number in zip(dots, shading.texts, strict=True)
    ]
    labels = {"text": texts, "textfont": {"size": placed.font_size, "color": theme.INK}}
    if placed.width > PAPER_WIDTH:
        # On paper the boxes are narrower than they were laid out. A bar shrinks its own label, but draws half as fast.
        return [bars | labels | {"textposition": "inside", "insidetextanchor": "middle", "textangle": 0}]
    x = [(box.left + box.right) / 2 for box in boxes]
    return [bars, scatter(x, [box.middle for box in boxes], "text", meta=bars["meta"]) | labels]


def _guide(
    chain: SupplyChain, placed: Layout, marks: Mapping[str, Marks], described: list[list[str]], selected: str | None
) -> Json:
    boxes = [
        {
            "name": None if dot[1:] else dot[0],
            "spoken": ". ".join(lines),
            "upstream": upstream,
            "participants": [name for name in dot if chain.for_sale(name)],
            "measures": [measure for name in dot for measure in (*marks[name].offered, *marks[name].bought)],
            "selected": selected in dot,
        }
        for dot, lines, upstream in zip(placed.boxes, described, placed.upstream, strict=True)
    ]
    exposed = [{hazard for name in dot for hazard in marks[name].hazards} for dot in placed.boxes]
    hazards = [
        {"name": shortened(name, 40), "hits": [index for index, names in enumerate(exposed) if name in names]}
        for name in chain.hazard_by_name
    ]
    return {"boxes": boxes, "hazards": hazards, "traces": pointing_traces(placed)}


def _finding(chain: SupplyChain, scenario: Scenario, before: Outcome, after: Outcome) -> str:
    start, end = told_apart(replace(risk_of(chain, before.risk), interval=None), risk_of(chain, after.risk))
    outcome = f"{chain.objective.name} {end.in_full}"
    if not scenario.forced:
        return f"{outcome} with no action"
    striking = [name for name, state in scenario.shocks.items() if name in chain.hazard_by_name and state == STRIKES]
    counts = (len(scenario.plan), "funded"), (len(scenario.shocks) - len(striking), "shocked")
    causes = [f"{count} {word}" for count, word in counts if count]
    if striking:
        causes.append(f"{counted(len(striking), 'hazard') if striking[1:] else shortened(striking[0], 24)} striking")
    alone = " with the shocks alone" if scenario.plan and scenario.shocks else ""
    return f"{outcome} with {listing(causes)}, from {start}{alone}"


def _caption(scenario: Scenario, marks: Mapping[str, Marks], dot: Dot, figure: str) -> str:
    """What stands under a box's name."""
    if len(dot) > 1:
        funded = sum((name in scenario.plan) + len(marks[name].bought) for name in dot)
        counts = (funded, "funded"), (sum(name in scenario.shocks for name in dot), "shocked")
        return "<br>".join(f"{count} {word}" for count, word in counts if count) or "\u00a0"
    if not marks[dot[0]].is_open:
        return "<i>not brought in</i>"
    if months := marks[dot[0]].ready_months:
        # Smaller and to the left, to keep clear of the measure's sign.
        return f'<i style="font-size:10px">ready in {months_text(months)}</i>\u00a0\u00a0'
    return figure or "\u00a0"


def _hover(lines: list[str]) -> str:
    heading, *rest = (label(line, HOVER_LETTERS, HOVER_LINES) for line in lines)
    return "<br>".join([f"<b>{heading}</b>", *rest])


def _described(
    chain: SupplyChain, scenario: Scenario, marks: Mapping[str, Marks], dot: Dot, before: Outcome, after: Outcome
) -> list[str]:
    """A heading and sentences, for the hover and for screen readers."""
    if len(dot) > 1:
        who = "suppliers" if kind_of(marks, dot) == SUPPLIER_GROUP else "participants"
        return [f"{len(dot):,} minor {who}", listing(dot, 8), "Search for one to see it"]
    name = dot[0]
    lines = _figures_in_words(chain, scenario, name, before, after) if marks[name].has_figure else []
    if name in scenario.forced:
        lines.append(f"{'Protected' if name in scenario.plan else 'Shocked'}: it stays {scenario.forced[name]}")
    lines += [f"Cost to keep it {state}: {money(cost, chain.money)}" for state, cost in chain.for_sale(name).items()]
    if outages := chain[name].outages:
        lines.append(f"It stops {rate_text(outages.rate)}, for {days_text(outages.length)} on average")
        if outages.depth < 1:
            lines.append(f"It then loses {percent(outages.depth)} of its output")
    if stock := (chain[name].stock or 0) + marks[name].added_to_product:
        lines.append(f"It has {days_text(stock)} of its own product in stock")
    lines += _marks_in_words(chain, scenario, name, marks[name])
    if isinstance(rule := chain[name].behaviour, Rule):
        for needed in rule.inputs[:MOST_NEEDS]:
            stock = (needed.stock or 0) + marks[name].added_to(needed.name)
            lines.append(f"Needs {input_text(chain, replace(needed, stock=stock), 4)}")
        if rule.inputs[MOST_NEEDS:]:
            lines.append(f"and {counted(len(rule.inputs) - MOST_NEEDS, 'more input')}")
    elif chain[name].suppliers:
        lines.append(f"Supplied by {listing(chain[name].suppliers)}")
    return [name, *lines]


def _figures_in_words(chain: SupplyChain, scenario: Scenario, name: str, before: Outcome, after: Outcome) -> list[str]:
    start, end = told_apart(
        replace(disruption_of(chain, before, name), interval=None), disruption_of(chain, after, name)
    )
    lines = [f"{chain.objective.words.figure.capitalize()}: {end}"]
    if scenario.forced and name not in chain.not_brought_in:
        lines.append(f"{reference_name(scenario)}: {start}")
    if len(chain[name].states) > 2:
        lines.append(", ".join(f"{state} {percent(chance)}" for state, chance in after.marginals[name].items()))
    return lines


def _marks_in_words(chain: SupplyChain, scenario: Scenario, name: str, marks: Marks) -> list[str]:
    hits = [
        f"{hazard}{', which strikes' * (hazard in marks.striking)} ({percent(chain.hazard_by_name[hazard].hits[name])})"
        for hazard in marks.hazards
    ]
    bought = option_names(
        chain, {measure: scenario.plan.get(measure) or scenario.shocks[measure] for measure in marks.bought}
    )
    lists = ("Measures funded:", bought), ("Measures on offer:", marks.offered), ("Can be hit by", hits)
    closed = [] if marks.is_open else ["Not yet brought in, so it supplies nothing"]
    if marks.ready_months:
        closed.append(f"Ready in {months_text(marks.ready_months)}, and supplies nothing until then")
    return [*closed, *(f"{words} {listing(items, 4)}" for words, items in lists if items)]
