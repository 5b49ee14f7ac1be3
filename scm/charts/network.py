"""The chain as a picture."""

import math
from collections.abc import Mapping
from dataclasses import replace

from scm.analysis.figures import Risk, change_of, outcome_name, risk_of, told_apart
from scm.analysis.plans import baseline_of, effect_of, held, reference_of
from scm.analysis.scenarios import reference_name, ripple_figures
from scm.charts import theme
from scm.charts.badges import badges
from scm.charts.layout import Dot, Layout, Position, layout
from scm.charts.marks import Marks, Role, marks_of
from scm.charts.theme import Chart, Json, hundred, label, scatter
from scm.inference import Outcome
from scm.model import Scenario, SupplyChain
from scm.model.policy import STRIKES
from scm.text import counted, listing, money, percent, points, shortened

ROW_PIXELS = 60
# Labels are sized for the room that the narrowest chart has beside its colour bar.
NARROWEST_PIXELS, LETTER_PIXELS = 530, 5.8
RISK_COLOURS = [[0, "#fdf3dc"], [0.35, "#f3b544"], [0.7, "#d55e00"], [1, "#7d2500"]]
CHANGE_COLOURS = [[0, theme.BLUE], [0.5, theme.NEUTRAL], [1, theme.RED]]
SUPPLIER_GROUP, TARGET_GROUP = "Group of minor suppliers", "Group with minor targets"
SYMBOLS = {
    Role.TARGET: "star",
    Role.FUNDED: "square",
    Role.SHOCKED: "x",
    Role.UNOPENED: "hourglass",
    Role.BEYOND_CONTROL: "diamond",
    SUPPLIER_GROUP: "hexagon",
    TARGET_GROUP: "hexagram",
    Role.OTHER: "circle",
}
LINKS = {
    "solid": (theme.LINK, ""),
    "dot": (theme.CUT_LINK, "Link cut by a forced state"),
    "dash": (theme.LINK, "Link once opened"),
}
LEGEND_ROW_PIXELS = 20


def network_chart(
    chain: SupplyChain,
    scenario: Scenario,
    focus: str | None = None,
    ripple: bool = False,
    titled: bool = True,
    selected: str | None = None,
) -> Chart:
    """Dots are coloured by their chance of disruption or, with `ripple`, by its change from `reference_of`."""
    placed, before, after = (
        layout(chain, focus),
        reference_of(chain, scenario).outcome,
        effect_of(chain, scenario).outcome,
    )
    ripple = ripple and bool(scenario.forced)
    dots, letters = list(placed.positions), int(NARROWEST_PIXELS / len(placed.echelons) / LETTER_PIXELS)
    x, y = ([position[axis] for position in placed.positions.values()] for axis in (0, 1))
    marks = marks_of(chain, scenario)
    kinds = [_kind(marks, dot) for dot in dots]
    # Until it is opened, a supplier is certain to deliver nothing. That is no risk, and would swamp the colours.
    openable = {measure.opens for measure in chain.measures}
    shades = [_shade([name for name in dot if marks[name].is_open], before, after, ripple) for dot in dots]
    if ripple:
        shades = [change_of(chain, shade).value for shade in shades]
        moved = zip(shades, kinds, dots, strict=True)
        scale = max((abs(s) for s, kind, dot in moved if kind != Role.SHOCKED and dot[0] not in openable), default=0)
    else:
        # The scale comes from the baseline, so that colours keep their meaning while the budget moves.
        scale = max(map(baseline_of(chain).outcome.disruption, chain.by_name.keys() - openable), default=0)
    scale = hundred(scale) or 1
    marker = {
        "symbol": [SYMBOLS[kind] for kind in kinds],
        "size": [26 if kind in (Role.TARGET, SUPPLIER_GROUP, TARGET_GROUP) else 19 for kind in kinds],
        "line": {
            "color": [theme.BLUE if kind == Role.FUNDED else theme.INK for kind in kinds],
            "width": [
                5 if dot == (selected,) else 3.5 if kind == Role.FUNDED else 1
                for kind, dot in zip(kinds, dots, strict=True)
            ],
        },
        "color": list(map(hundred, shades)),
        "opacity": 1,
        **{"colorscale": CHANGE_COLOURS if ripple else RISK_COLOURS, "cmin": -scale * ripple, "cmax": scale},
        "colorbar": {
            "title": {
                "text": "Change in chance of disruption (points)" if ripple else "Chance of disruption",
                "side": "right",
            },
            **{"ticksuffix": "" if ripple else "%", "thickness": 10, "len": 0.7, "outlinewidth": 0, "xpad": 4},
        },
    }
    hover = [_hover(chain, scenario, marks, dot, before, after) for dot in dots]
    traces = [
        *_links(placed, scenario, marks),
        scatter(
            x, y, "markers", hover=hover, marker=marker, customdata=[dot[0] if len(dot) == 1 else None for dot in dots]
        ),
        *(_legend_entry(kind) for kind in SYMBOLS if kind in kinds),
        *(extras := badges(chain, placed.positions, marks)),
    ]
    more_legend = LEGEND_ROW_PIXELS * math.ceil(sum(trace["showlegend"] for trace in extras) / 3)
    if letters >= 8:
        names = [
            _caption(scenario, marks, dot, shade, ripple, letters) for dot, shade in zip(dots, shades, strict=True)
        ]
        font = {"size": 12, "shadow": ", ".join(f"{dx}px {dy}px 1px {theme.PAPER}" for dx in (-1, 1) for dy in (-1, 1))}
        traces.append(
            scatter(x, [row + 0.2 for row in y], "text", text=names, textposition="bottom center", textfont=font)
        )
    headings = [
        f"<b>{label(chain.echelon_name(e), letters - 3, 2) if letters >= 8 else e}</b>" for e in placed.echelons
    ]
    note = f"Around {shortened(focus, 30)}" if focus else counted(len(chain.participants), "participant")
    note += ". Arrows run from supplier to customer" + ("" if after.marginals_exact else ". Figures are estimated")
    if treaties := [m.name for m in chain.measures if not m.participant and m.name in scenario.forced]:
        note += f". Also in force: {listing(treaties, 3)}"
    whose = counted(len(chain.targets), "target") if chain.further_targets else shortened(chain.target, 40)
    figure = theme.figure(
        chain,
        f"{whose}: {_finding(chain, scenario, before, after)}",
        note,
        traces,
        int(max(placed.rows, 3) * ROW_PIXELS) + 215 + more_legend,
        xaxis=theme.axis(
            **{"range": [-0.5, len(headings) - 0.5], "tickvals": list(range(len(headings))), "ticktext": headings},
            **{"side": "top", "showgrid": False, "tickangle": 0, "automargin": False},
        ),
        yaxis=theme.axis(range=[max(placed.rows, 3) / 2 + 0.45, -max(placed.rows, 3) / 2 + 0.1], visible=False),
    )
    figure["layout"]["margin"] |= {"t": figure["layout"]["margin"]["t"] + 34, "b": 58 + more_legend}
    figure["layout"]["meta"] = {"titled": titled}
    return Chart("network", figure, lambda: ripple_figures(chain, scenario))


def _finding(chain: SupplyChain, scenario: Scenario, before: Outcome, after: Outcome) -> str:
    start, end = told_apart(replace(risk_of(chain, before.risk), interval=None), risk_of(chain, after.risk))
    outcome = f"{outcome_name(chain)} {end.in_full}"
    if not scenario.forced:
        return f"{outcome} with no action"
    striking = [name for name, state in scenario.shocks.items() if name in chain.hazard_by_name and state == STRIKES]
    counts = (len(scenario.plan), "funded"), (len(scenario.shocks) - len(striking), "shocked")
    causes = [f"{count} {word}" for count, word in counts if count]
    if striking:
        causes.append(f"{counted(len(striking), 'hazard') if striking[1:] else shortened(striking[0], 24)} striking")
    alone = " with the shocks alone" * bool(scenario.plan and scenario.shocks)
    return f"{outcome} with {listing(causes)}, from {start}{alone}"


def _shade(names: list[str], before: Outcome, after: Outcome, ripple: bool) -> float:
    return sum(after.disruption(name) - ripple * before.disruption(name) for name in names) / max(len(names), 1)


def _kind(marks: Mapping[str, Marks], dot: Dot) -> str:
    if len(dot) == 1:
        return marks[dot[0]].role
    return TARGET_GROUP if any(marks[name].role == Role.TARGET for name in dot) else SUPPLIER_GROUP


def _legend_entry(kind: str) -> Json:
    line = {"color": theme.BLUE, "width": 2.5} if kind == Role.FUNDED else {"color": theme.INK, "width": 1}
    return scatter(
        [None],
        [None],
        "markers",
        str(kind),
        marker={"symbol": SYMBOLS[kind], "size": 11, "color": theme.PAPER, "line": line},
    )


def _caption(scenario: Scenario, marks: Mapping[str, Marks], dot: Dot, shade: float, ripple: bool, letters: int) -> str:
    if len(dot) > 1:
        funded = sum((name in scenario.plan) + len(marks[name].bought) for name in dot)
        counts = (funded, "funded"), (sum(name in scenario.shocks for name in dot), "shocked")
        return label(
            ", ".join([f"{len(dot):,} others", *(f"{count} {word}" for count, word in counts if count)]), letters, 2
        )
    if not marks[dot[0]].is_open:
        return f"{label(dot[0], letters, 1)}<br><i>not open</i>"
    figure = points(shade, signed=True).split()[0] if ripple else percent(shade)
    name = label(dot[0], letters, 2)
    if ripple and figure == "0":
        return name
    if "<br>" not in name:
        return f"{name}<br><b>{figure}</b>"
    return f"{name} <b>{figure}</b>" if len(name.rpartition("<br>")[2]) + len(figure) < letters else name


def _hover(
    chain: SupplyChain, scenario: Scenario, marks: Mapping[str, Marks], dot: Dot, before: Outcome, after: Outcome
) -> str:
    if len(dot) > 1:
        who = "suppliers" if _kind(marks, dot) == SUPPLIER_GROUP else "participants"
        return f"<b>{len(dot):,} minor {who}</b><br>{label(listing(dot, 8), 48, 5)}<br>Search for one to see it."
    name = dot[0]
    start, end = told_apart(Risk(before.disruption(name)), Risk(after.disruption(name), after.intervals.get(name)))
    lines = [f"Chance of disruption: {end}"]
    if scenario.forced:
        lines.append(f"{reference_name(scenario)}: {start}")
    if len(chain[name].states) > 2:
        lines.append(", ".join(f"{state} {percent(chance)}" for state, chance in after.marginals[name].items()))
    if name in scenario.forced:
        lines.append(f"{'Funded' if name in scenario.plan else 'Shocked'}: held {scenario.forced[name]}")
    lines += [f"Cost to hold {state}: {money(cost, chain.currency)}" for state, cost in chain.for_sale(name).items()]
    lines += _marks_in_words(chain, scenario, name, marks[name])
    if chain[name].suppliers:
        lines.append(f"Supplied by {listing(chain[name].suppliers)}")
    return "<br>".join([f"<b>{label(name, 56)}</b>", *(label(line, 56) for line in lines)])


def _marks_in_words(chain: SupplyChain, scenario: Scenario, name: str, marks: Marks) -> list[str]:
    hits = [
        f"{hazard}{', which strikes' * (hazard in marks.striking)} ({percent(chain.hazard_by_name[hazard].hits[name])})"
        for hazard in marks.hazards
    ]
    bought = held(chain, {measure: scenario.plan.get(measure) or scenario.shocks[measure] for measure in marks.bought})
    lists = ("Measures bought:", bought), ("Measures on offer:", marks.offered), ("Can be hit by", hits)
    closed = [] if marks.is_open else ["Not yet opened, so it supplies nothing"]
    return [*closed, *(f"{words} {listing(items, 4)}" for words, items in lists if items)]


def _links(placed: Layout, scenario: Scenario, marks: Mapping[str, Marks]) -> list[Json]:
    traces, forced = [], scenario.forced
    cut = {dot for dot in placed.positions if all(name in forced for name in dot)}
    closed = {dot for dot in placed.positions if not any(marks[name].is_open for name in dot)}
    by_dash: dict[str, list[list[Position]]] = {"dot": [], "solid": []}
    for (supplier, customer), route in placed.routes.items():
        dash = "dot" if customer in cut else "dash" if supplier in closed or customer in closed else "solid"
        by_dash.setdefault(dash, []).append(route)
    for dash, routes in by_dash.items():
        colour, meaning = LINKS[dash]
        x, y = ([value for route in routes for value in (*(stop[axis] for stop in route), None)] for axis in (0, 1))
        line = {"color": colour, "width": 1.3, "dash": dash}
        traces.append(scatter(x, y, "lines", meaning if routes else "", line=line))
        tips_x, tips_y = ([stop[axis] for route in routes for stop in route[-2:]] for axis in (0, 1))
        heads = {
            "symbol": "arrow",
            "angleref": "previous",
            "standoff": 13,
            "size": [0, 9] * len(routes),
            "color": colour,
        }
        traces.append(scatter(tips_x, tips_y, "markers", marker=heads | {"line": {"width": 0}, "opacity": 1}))
    return traces
