"""The chain as a picture."""

from scm.analysis.figures import Risk, change_of, told_apart
from scm.analysis.plans import baseline_of, effect_of, reference_of
from scm.analysis.scenarios import reference_name, ripple_figures
from scm.charts import theme
from scm.charts.layout import Dot, Layout, layout
from scm.charts.theme import Chart, Json, hundred, label, scatter
from scm.inference import Outcome
from scm.model import Scenario, SupplyChain
from scm.text import counted, listing, money, percent, points, shortened

ROW_PIXELS = 60
# Labels are sized for the room that the narrowest chart has beside its colour bar.
NARROWEST_PIXELS, LETTER_PIXELS = 530, 5.8
RISK_COLOURS = [[0, "#fdf3dc"], [0.35, "#f3b544"], [0.7, "#d55e00"], [1, "#7d2500"]]
CHANGE_COLOURS = [[0, theme.BLUE], [0.5, theme.NEUTRAL], [1, theme.RED]]
SYMBOLS = {
    "Target": "star",
    "Funded": "square",
    "Shocked": "x",
    "Beyond control": "diamond",
    "Group of minor suppliers": "hexagon",
    "Other participant": "circle",
}


def network_chart(chain: SupplyChain, scenario: Scenario, focus: str | None = None, ripple: bool = False) -> Chart:
    """Dots are coloured by their chance of disruption or, with `ripple`, by its change from `reference_of`."""
    placed, before, after = (
        layout(chain, focus),
        reference_of(chain, scenario).outcome,
        effect_of(chain, scenario).outcome,
    )
    ripple = ripple and bool(scenario.forced)
    dots, letters = list(placed.positions), int(NARROWEST_PIXELS / len(placed.echelons) / LETTER_PIXELS)
    x, y = ([position[axis] for position in placed.positions.values()] for axis in (0, 1))
    kinds = [_kind(chain, scenario, dot) for dot in dots]
    shades = [sum(after.disruption(n) - ripple * before.disruption(n) for n in dot) / len(dot) for dot in dots]
    if ripple:
        shades = [change_of(chain, shade).value for shade in shades]
    # The scale comes from the baseline, so that colours keep their meaning while the budget moves.
    scale = hundred(max(map(baseline_of(chain).outcome.disruption, chain.by_name))) or 1
    if ripple:
        scale = (
            hundred(max((abs(s) for s, kind in zip(shades, kinds, strict=True) if kind != "Shocked"), default=0)) or 1
        )
    marker = {
        "symbol": [SYMBOLS[kind] for kind in kinds],
        "size": [26 if kind in ("Target", "Group of minor suppliers") else 19 for kind in kinds],
        "line": {
            "color": [theme.BLUE if kind == "Funded" else theme.INK for kind in kinds],
            "width": [3.5 if kind == "Funded" else 1 for kind in kinds],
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
    hover = [_hover(chain, scenario, dot, before, after) for dot in dots]
    traces = [
        *_links(placed, scenario),
        scatter(
            x, y, "markers", hover=hover, marker=marker, customdata=[dot[0] if len(dot) == 1 else None for dot in dots]
        ),
        *(_legend_entry(kind) for kind in SYMBOLS if kind in kinds),
    ]
    if letters >= 8:
        names = [_caption(scenario, dot, shade, ripple, letters) for dot, shade in zip(dots, shades, strict=True)]
        font = {"size": 12, "shadow": ", ".join(f"{dx}px {dy}px 1px {theme.PAPER}" for dx in (-1, 1) for dy in (-1, 1))}
        traces.append(
            scatter(x, [row + 0.2 for row in y], "text", text=names, textposition="bottom center", textfont=font)
        )
    headings = [
        f"<b>{label(chain.echelon_name(e), letters - 3, 2) if letters >= 8 else e}</b>" for e in placed.echelons
    ]
    note = f"Around {shortened(focus, 30)}" if focus else counted(len(chain.participants), "participant")
    figure = theme.figure(
        chain,
        f"{shortened(chain.target, 40)}: {_finding(scenario, before, after)}",
        f"{note}. Arrows run from supplier to customer" + ("" if after.marginals_exact else ". Figures are estimated"),
        traces,
        int(max(placed.rows, 3) * ROW_PIXELS) + 215,
        xaxis=theme.axis(
            **{"range": [-0.5, len(headings) - 0.5], "tickvals": list(range(len(headings))), "ticktext": headings},
            **{"side": "top", "showgrid": False, "tickangle": 0, "automargin": False},
        ),
        yaxis=theme.axis(range=[max(placed.rows, 3) / 2 + 0.45, -max(placed.rows, 3) / 2 + 0.1], visible=False),
    )
    figure["layout"]["margin"] |= {"t": figure["layout"]["margin"]["t"] + 34, "b": 58}
    return Chart("network", figure, lambda: ripple_figures(chain, scenario))


def _finding(scenario: Scenario, before: Outcome, after: Outcome) -> str:
    start, end = told_apart(Risk(before.risk), Risk(after.risk, after.interval))
    if not scenario.forced:
        return f"risk {end} with no action"
    causes = [f"{len(plan)} {word}" for plan, word in ((scenario.plan, "funded"), (scenario.shocks, "shocked")) if plan]
    return f"risk {end} with {' and '.join(causes)}, from {start}" + (" with the shocks alone" * (len(causes) > 1))


def _kind(chain: SupplyChain, scenario: Scenario, dot: Dot) -> str:
    name = dot[0]
    tests = name == chain.target, name in scenario.plan, name in scenario.shocks, not chain[name].costs
    if len(dot) > 1:
        return "Group of minor suppliers"
    return next((kind for kind, holds in zip(SYMBOLS, tests, strict=False) if holds), "Other participant")


def _legend_entry(kind: str) -> Json:
    line = {"color": theme.BLUE, "width": 2.5} if kind == "Funded" else {"color": theme.INK, "width": 1}
    return scatter(
        [None],
        [None],
        "markers",
        kind,
        marker={"symbol": SYMBOLS[kind], "size": 11, "color": theme.PAPER, "line": line},
    )


def _caption(scenario: Scenario, dot: Dot, shade: float, ripple: bool, letters: int) -> str:
    if len(dot) > 1:
        counts = (
            (sum(name in plan for name in dot), word)
            for plan, word in ((scenario.plan, "funded"), (scenario.shocks, "shocked"))
        )
        return label(
            ", ".join([f"{len(dot):,} others", *(f"{count} {word}" for count, word in counts if count)]), letters, 2
        )
    figure = points(shade, signed=True).split()[0] if ripple else percent(shade)
    name = label(dot[0], letters, 2)
    if ripple and figure == "0":
        return name
    if "<br>" not in name:
        return f"{name}<br><b>{figure}</b>"
    return f"{name} <b>{figure}</b>" if len(name.rpartition("<br>")[2]) + len(figure) < letters else name


def _hover(chain: SupplyChain, scenario: Scenario, dot: Dot, before: Outcome, after: Outcome) -> str:
    if len(dot) > 1:
        return f"<b>{len(dot):,} minor suppliers</b><br>{label(listing(dot, 8), 48, 5)}<br>Search for one to see it."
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
    if chain[name].suppliers:
        lines.append(f"Supplied by {listing(chain[name].suppliers)}")
    return "<br>".join([f"<b>{label(name, 56)}</b>", *(label(line, 56) for line in lines)])


def _links(placed: Layout, scenario: Scenario) -> list[Json]:
    traces, forced = [], scenario.forced
    for cut, colour in ((True, theme.CUT_LINK), (False, theme.LINK)):
        routes = [route for (_, dot), route in placed.routes.items() if all(name in forced for name in dot) == cut]
        x, y = ([value for route in routes for value in (*(stop[axis] for stop in route), None)] for axis in (0, 1))
        line = {"color": colour, "width": 1.3, "dash": "dot" if cut else "solid"}
        traces.append(scatter(x, y, "lines", "Link cut by a forced state" if cut and routes else "", line=line))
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
