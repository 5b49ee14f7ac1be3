"""Why this plan, and how sure it is."""

from scm.analysis.answer import slider_range
from scm.analysis.criticality import Criticality, criticality_figures
from scm.analysis.figures import Entry, Figures, Money, Risk, change_of, risk_of
from scm.analysis.sensitivity import Swing
from scm.analysis.uncertainty import Robustness
from scm.charts import theme
from scm.charts.theme import Chart, bars, hundred, label, rows_axis, scatter
from scm.model import Plan, SupplyChain
from scm.solvers import Frontier
from scm.text import money, percent, percents_apart, points, shortened, significant
from scm.tolerances import SAME_RISK

MOST_BARS = 15
MOST_MAP_ROWS = 30
RANKINGS = ("Risk removed if secured", "Risk removed per cost", "Risk added if it fails")


def _height(rows: int, row_pixels: int = 26) -> int:
    return 165 + row_pixels * max(rows, 2)


def _first_of(shown: int, count: int) -> str:
    return f". The first {shown} of {count:,}" if shown < count else ""


def _padded(values: list[float], room: float = 0.3) -> list[float]:
    """An axis range with room for the figures beside the bars."""
    low, high = min([0, *values]), max([0, *values])
    return [low - (high - low) * room * (low < 0), high + (high - low) * room or 1]


def criticality_chart(chain: SupplyChain, entries: list[Criticality], ranking: str = RANKINGS[0]) -> Chart:
    per_unit = f"points per {chain.currency or 'unit of cost'}"

    def moved(entry: Criticality, risk: float) -> str:
        return f"risk {percents_apart(risk, entry.risk)[0]}"

    if ranking == RANKINGS[0]:
        scored = [
            (
                change_of(chain, e.removed).value,
                e,
                moved(e, e.risk_if_operational) + (" (beyond control)" if e.cost is None else ""),
            )
            for e in entries
        ]
        unit, finding = "points", "Securing {} removes the most risk"
    elif ranking == RANKINGS[1]:
        rates = [(e, e.removed_per_cost and e.removed_per_cost * (abs(e.removed) > SAME_RISK)) for e in entries]
        scored = [
            (r, e, f"{significant(hundred(r), 2)}, costs {money(e.cost or 0, chain.currency)}")
            for e, r in rates
            if r is not None
        ]
        unit, finding = per_unit, "Securing {} is the best value for money"
    else:
        scored = [
            (change_of(chain, e.risk_if_disrupted - e.risk).value, e, moved(e, e.risk_if_disrupted)) for e in entries
        ]
        unit, finding = "points", "A failure of {} would hurt the most"
    shown = sorted(scored, key=lambda entry: -hundred(entry[0]))[:MOST_BARS]
    values = [hundred(value) for value, _, _ in shown]
    start = (
        f"One participant at a time, from a risk of {risk_of(chain, entries[0].risk)}" if entries else "No suppliers"
    )
    figure = theme.figure(
        chain,
        finding.format(shortened(shown[0][1].name, 40)) if shown and values[0] > 0 else "No participant stands out",
        start + _first_of(len(shown), len(scored)),
        [bars(values, theme.RED if ranking == RANKINGS[2] else theme.BLUE, [text for _, _, text in shown])],
        _height(len(shown)) - 30,
        xaxis=theme.axis(f"{ranking} ({unit})", range=_padded(values, 0.45)),
        yaxis=rows_axis([entry.name for _, entry, _ in shown], lines=1),
    )
    return Chart("criticality", figure, lambda: criticality_figures(chain, entries))


def funding_chart(chain: SupplyChain, frontier: Frontier, budget: float) -> Chart:
    """For each participant, the ranges of budget in which it is funded."""
    top = max(slider_range(frontier)[0], budget * 1.03)
    edges = [*frontier.points.costs, top]
    spans = {name: [(edges[a], edges[b]) for a, b in runs] for name, runs in frontier.points.funded_spans().items()}
    longest = sorted(spans, key=lambda name: -sum(end - start for start, end in spans[name]))[:MOST_MAP_ROWS]
    names = sorted(
        longest,
        key=lambda name: (
            spans[name][-1][1] < top,
            spans[name][-1][0] if spans[name][-1][1] == top else spans[name][0][0],
        ),
    )
    traces = []
    for stays, colour, width, series in (
        (True, theme.BLUE, 0.7, "Funded from here on"),
        (False, theme.ORANGE, 0.4, "Funded, then dropped"),
    ):
        own = [
            (row, start, end) for row, name in enumerate(names) for start, end in spans[name] if (end == top) == stays
        ]
        hover = [
            label(
                f"{names[row]}: from {money(a, chain.currency)}"
                + ("" if stays else f" to under {money(b, chain.currency)}")
            )
            for row, a, b in own
        ]
        placing = {"y": [row for row, _, _ in own], "base": [start for _, start, _ in own], "width": width}
        trace = bars([end - start for _, start, end in own], colour, [], series, **placing)
        traces.append(
            trace | {"hovertext": hover, "hoverinfo": "text", "marker": {"color": colour, "line": {"width": 0}}}
        )
    line = {"color": theme.INK, "width": 1.5, "dash": "dot"}
    traces.append(
        scatter([budget] * 2, [-0.5, len(names) - 0.5], "lines", f"Budget: {money(budget, chain.currency)}", line=line)
    )
    staying = sum(own[-1][1] == top for own in spans.values())
    figure = theme.figure(
        chain,
        f"Of {len(spans):,} participants funded at some budget, {staying:,} stay in as money grows",
        f"Who is in the best plan{'' if frontier.optimal else ' found'} at each budget"
        + _first_of(len(names), len(spans)),
        traces,
        _height(len(names), 22),
        barmode="overlay",
        xaxis=theme.budget_axis(chain, range=[0, top]),
        yaxis=rows_axis(names, lines=1),
    )

    def numbers() -> Figures:
        rows: list[list[Entry]] = [
            [name, Money(start, chain.currency), None if end == top else Money(end, chain.currency)]
            for name, own in spans.items()
            for start, end in own
        ]
        return Figures(["Participant", "Funded from", "Dropped at"], rows)

    return Chart("who-is-funded", figure, numbers)


def tornado_chart(chain: SupplyChain, swings: list[Swing], risk: float) -> Chart:
    traces = []
    for word, series, colour, ends in (
        ("lower", "That chance lowered by half", theme.BLUE, [(s.low, s.risk_at_low) for s in swings]),
        ("higher", "That chance raised by half", theme.RED, [(s.high, s.risk_at_high) for s in swings]),
    ):
        text = [
            f"if {word}: {percents_apart(moved, risk)[0]}" if abs(moved - risk) > SAME_RISK else "" for _, moved in ends
        ]
        hover = [f"At {percent(value)}, the risk is {percents_apart(moved, risk)[0]}" for value, moved in ends]
        trace = bars([hundred(moved - risk) for _, moved in ends], colour, text, series, base=hundred(risk))
        traces.append(trace | {"hovertext": hover, "hoverinfo": "text"})
    reach = (
        hundred(max((abs(end - risk) for s in swings for end in (s.risk_at_low, s.risk_at_high)), default=0.01)) * 2.3
    )
    labels = [f"{shortened(swing.label, 120)} ({percent(swing.value)})" for swing in swings]
    finding = "No single probability moves the risk"
    if swings:
        finding = (
            f"One probability at {shortened(swings[0].participant, 30)} moves the risk by {points(swings[0].width)}"
        )
    figure = theme.figure(
        chain,
        finding,
        f"The risk of {percent(risk)} under this plan, when one probability is off by half",
        traces,
        _height(len(swings), 54 if max(map(len, labels), default=0) > 76 else 36),
        barmode="overlay",
        xaxis=theme.risk_axis(chain, range=[hundred(risk) - reach, hundred(risk) + reach]),
        yaxis=rows_axis(labels, 48, 3),
    )
    header = ["Chance that", "As given", "Lowered", "Risk when lowered", "Raised", "Risk when raised"]
    rows: list[list[Entry]] = [
        [s.label, *map(Risk, (s.value, s.low, s.risk_at_low, s.high, s.risk_at_high))] for s in swings
    ]
    return Chart("sensitivity", figure, lambda: Figures(header, rows))


def inclusion_chart(chain: SupplyChain, spread: Robustness, plan: Plan) -> Chart:
    names = list(spread.shares)[:MOST_BARS]
    traces = []
    for series, colour, inside in (("In the recommended plan", theme.BLUE, True), ("Not in it", theme.ORANGE, False)):
        rows = [row for row, name in enumerate(names) if (name in plan) == inside]
        shares = [spread.shares[names[row]] for row in rows]
        text = [f"{percent(share)}, recommended" if inside else percent(share) for share in shares]
        traces.append(bars(list(map(hundred, shares)), colour, text, series, y=rows))
    figure = theme.figure(
        chain,
        f"The recommended plan is the best in {percent(spread.share_best)} of {len(spread.regrets)} draws",
        "How often each participant is in the best plan" + _first_of(len(names), len(spread.shares)),
        traces,
        _height(len(names)),
        barmode="overlay",
        xaxis=theme.axis("Share of draws", range=[0, 145], tickvals=[0, 25, 50, 75, 100], ticksuffix="%"),
        yaxis=rows_axis(names, lines=1),
    )
    numbers: list[list[Entry]] = [
        [name, Risk(share), "yes" if name in plan else "no"] for name, share in spread.shares.items()
    ]
    return Chart("how-often-funded", figure, lambda: Figures(["Participant", "Share of draws", "Recommended"], numbers))
