"""Risk against budget."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

from scm.analysis.budgets import budget_range, paying
from scm.analysis.uncertainty import Robustness
from scm.charts import theme
from scm.charts.theme import Chart, Json, label, plotted, scatter
from scm.model import SupplyChain
from scm.narrative.actions import order_text
from scm.narrative.budgets import budget_entry, budget_text
from scm.narrative.frontier import Mark, frontier_table, proof_text
from scm.narrative.quantities import NEGLIGIBLE, Risk, risk_at, told_apart
from scm.narrative.tables import Entry, ResultTable
from scm.solvers import Frontier, Point

__all__ = ["Mark", "frontier_chart"]

MOST_HOVERS = 120


def frontier_chart(
    chain: SupplyChain,
    frontier: Frontier,
    budget: float,
    marks: Sequence[Mark] = (),
    spread: Robustness | None = None,
    conditions: str = "",
    height: int = 400,
) -> Chart:
    steps, name = frontier.points, chain.objective.name
    top = max(budget_range(frontier)[0], budget * 1.03, *(mark.budget * 1.03 for mark in marks))
    traces = [*_bands(chain, frontier, spread, top), *_curve(chain, frontier, top), *_best_value(chain, frontier)]
    styles = (("diamond-open", theme.RED), ("square-open", theme.GREEN), ("triangle-up-open", theme.PURPLE))
    for number, series in enumerate(dict.fromkeys(mark.series for mark in marks)):
        own, (symbol, colour) = [mark for mark in marks if mark.series == series], styles[number % len(styles)]
        x, y = [mark.budget for mark in own], [plotted(chain, mark.point.risk) for mark in own]
        marker = {"symbol": symbol, "color": colour, "size": 15, "line": {"width": 2.5}}
        traces.append(
            scatter(x, y, "markers", series, [_mark_hover(chain, frontier, mark) for mark in own], marker=marker)
        )
    highest = max(steps.risks[0], *(mark.point.risk for mark in marks), *(spread.high if spread else [0]))
    enough = _last_noticeable(frontier)
    end, is_last = budget_text(chain, frontier, enough.cost), enough.cost == steps.costs[-1]
    lead = chain.objective.unit
    if chain.objective.in_days:
        lead, name = chain.objective.chance_unit, "average shortage" if chain.further_targets else "shortage"
    first, last = told_apart(*(Risk(risk, unit=lead) for risk in (steps.risks[0], enough.risk)))
    ends = f"from {first}{' with the required options' if steps.costs[0] else ''} to {last.in_full}"
    title = f"Spending {end} takes the {'' if frontier.exact else 'estimated '}{name} {ends}"
    if frontier.optimal:
        title += "; more buys nothing" if is_last else "; more buys next to nothing"
    if len(steps) == 1:
        title = f"{'More money does not lower' if frontier.optimal else 'No plan was found that lowers'} the {name}"
    if spread:
        title = "How far the curve could move if the figures are off"
    mark = "Money stops helping at" if is_last else "Money hardly helps beyond"
    saturation = {
        **{"x": enough.cost, "y": plotted(chain, enough.risk)},
        **{"ax": 0, "ay": -60, "xanchor": "right", "align": "right"},
        **{"text": label(f"{mark} {end}" if frontier.optimal else f"Last step found: {end}", 20)},
        **{"font": {"size": 12, "color": theme.MUTED}, "arrowcolor": theme.MUTED, "arrowwidth": 1, "arrowhead": 0},
    }
    # The label lies to the left of the last step, so it has to clear the curve there.
    beside = frontier.at(max(steps.costs[0], enough.cost - top / 5)).risk
    if beside <= 0.8 * highest:
        saturation |= {"ayref": "y", "ay": plotted(chain, beside + 0.15 * highest)}
    elif steps.risks[-1] > 0.4 * highest:
        saturation["ay"] = 45
    proof, span = proof_text(chain, frontier), (-0.02 * highest, 1.12 * highest or 1 / chain.objective.unit.scale)
    figure = theme.figure(
        chain,
        title,
        f"{proof}. {conditions}" if conditions else proof,
        traces,
        height,
        xaxis=theme.budget_axis(chain, range=[-top / 100, top]),
        yaxis=theme.risk_axis(chain, range=[plotted(chain, end) for end in span]),
        shapes=_budget_shapes(chain, frontier, budget),
        annotations=[
            _budget_label(budget_text(chain, frontier, budget), budget, top),
            *([saturation] if len(steps) > 1 and enough.cost <= top else []),
        ],
    )
    if chain.objective.has_days_and_money:
        _add_days_axis(chain, figure, span)
    return Chart(
        "uncertainty-band" if spread else "risk-and-budget", figure, lambda: _numbers(chain, frontier, marks, spread)
    )


def _last_noticeable(frontier: Frontier) -> Point:
    """On a proven curve, the last steps are passed over if together they make no change."""
    last = frontier.points[-1]
    enough = frontier.cheapest_for(last.risk * (1 + NEGLIGIBLE)) if frontier.optimal else None
    return enough if enough and enough.cost > frontier.points.costs[0] else last


def _add_days_axis(chain: SupplyChain, figure: Json, span: tuple[float, float]) -> None:
    """Days and money are the same curve on two scales. Plotly draws an axis only if a trace uses it."""
    days = [theme.scaled(end, chain.objective.chance_unit) for end in span]
    figure["layout"]["yaxis2"] = theme.axis(
        chain.objective.words.heading, range=days, overlaying="y", side="right", showgrid=False, tickmode="auto"
    )
    figure["data"].append(scatter([None], [None], "markers", yaxis="y2"))


def _budget_shapes(chain: SupplyChain, frontier: Frontier, budget: float) -> list[Json]:
    """Shapes and not a trace, since Plotly can move them without drawing the whole chart again."""
    line = {"type": "line", "x0": budget, "x1": budget, "y0": 0, "y1": 1, "yref": "paper", "layer": "below"}
    shapes = [line | {"line": {"color": theme.ORANGE, "width": 1.5, "dash": "dot"}}]
    if budget >= frontier.points.costs[0]:
        anchor = {"xanchor": budget, "yanchor": plotted(chain, frontier.at(budget).risk)}
        size = {"xsizemode": "pixel", "ysizemode": "pixel", "x0": -7, "x1": 7, "y0": -7, "y1": 7}
        colours = {"fillcolor": theme.ORANGE, "line": {"color": theme.INK, "width": 1.5}}
        shapes.append({"type": "circle", "layer": "between", **anchor, **size, **colours})
    return shapes


def _budget_label(amount: str, budget: float, top: float) -> Json:
    side = "left" if budget < 0.75 * top else "right"
    place = {"x": budget, "y": 1, "yref": "paper", "xanchor": side, "yanchor": "top", "showarrow": False}
    return {"text": label(f"Budget: {amount}"), "font": {"size": 12}, "borderpad": 4, **place}


def _mark_hover(chain: SupplyChain, frontier: Frontier, mark: Mark) -> str:
    on_curve = frontier.at(max(mark.budget, frontier.points.costs[0]))
    return _hover(chain, frontier, mark.point, told_apart(risk_at(chain, mark.point), risk_at(chain, on_curve))[0])


def _hover(chain: SupplyChain, frontier: Frontier, point: Point, risk: Risk) -> str:
    objective = chain.objective
    days = f", {replace(risk, unit=objective.chance_unit).short} short" if objective.has_days_and_money else ""
    heading = label(f"{budget_text(chain, frontier, point.cost)}: {chain.objective.name} {risk.in_full}{days}")
    return f"<b>{heading}</b><br>{label(order_text(chain, point.plan, 8), 48, 8)}"


def _stairs(chain: SupplyChain, x: Sequence[float], y: Sequence[float], top: float, name: str, **style: object) -> Json:
    return scatter(
        [*x, max(top, x[-1])],
        [*(plotted(chain, risk) for risk in y), plotted(chain, y[-1])],
        "lines",
        name,
        None,
        **style,
    )


def _curve(chain: SupplyChain, frontier: Frontier, top: float) -> list[Json]:
    line = {"shape": "hv", "color": theme.BLUE, "width": 2.5}
    name = "Best plan" if frontier.optimal else "Best plan found"
    return [
        _stairs(chain, frontier.points.costs, frontier.points.risks, top, name, line=line),
        _dots(frontier, chain),
    ]


def _best_value(chain: SupplyChain, frontier: Frontier) -> list[Json]:
    if not (best := paying(chain, frontier)):
        return []
    name = f"Greatest net benefit{'' if frontier.optimal else ' found'}, at {budget_text(chain, frontier, best.cost)}"
    marker = {"symbol": "star", "size": 20, "color": theme.GREEN, "line": {"color": theme.INK, "width": 1}}
    return [scatter([best.cost], [best.loss], "markers", name, marker=marker)]


@lru_cache(maxsize=8)
def _dots(frontier: Frontier, chain: SupplyChain) -> Json:
    steps = frontier.points
    shown = [*steps[: -1 : 1 + len(steps) // MOST_HOVERS], steps[-1]]
    marker = {"size": 6 if len(steps) < 70 else 3, "color": theme.BLUE}
    risks = told_apart(*(risk_at(chain, point) for point in shown))
    hover = [_hover(chain, frontier, point, risk) for point, risk in zip(shown, risks, strict=True)]
    return scatter(
        [p.cost for p in shown], [plotted(chain, p.risk) for p in shown], "markers", hover=hover, marker=marker
    )


def _bands(chain: SupplyChain, frontier: Frontier, spread: Robustness | None, top: float) -> list[Json]:
    edge = {"shape": "hv", "width": 0}
    if spread:
        x, low, high, name = spread.budgets, spread.low, spread.high, "Range in 9 of 10 trials"
    elif not frontier.optimal:
        x = tuple(sorted({*frontier.points.costs, *(cost for cost, _ in frontier.bounds)}))
        high = tuple(frontier.points.risks[frontier.index_at(cost)] for cost in x)
        low, name = tuple(map(frontier.bound_at, x)), "Room for better plans, down to the lower bound"
    else:
        return []
    return [
        _stairs(chain, x, low, top, "", line=edge),
        _stairs(chain, x, high, top, name, line=edge, fill="tonexty", fillcolor=theme.BAND),
    ]


def _numbers(chain: SupplyChain, frontier: Frontier, marks: Sequence[Mark], spread: Robustness | None) -> ResultTable:
    if spread:
        band = zip(spread.budgets, spread.low, spread.high, strict=True)
        rows: list[list[Entry]] = [
            [
                budget_entry(chain, frontier, b),
                risk_at(chain, frontier.at(b)),
                *(Risk(r, unit=chain.objective.unit) for r in ends),
            ]
            for b, *ends in band
        ]
        return ResultTable(["Budget", chain.objective.heading, "5th percentile", "95th percentile"], rows)
    return frontier_table(chain, frontier, marks)
