"""What is in the best plan at each budget."""

from functools import partial

from scm.analysis.budgets import budget_range
from scm.charts import theme
from scm.charts.rows import first_of, purchase_noun, rows_height
from scm.charts.theme import Chart, bars, label, rows_axis, scatter
from scm.model import SupplyChain
from scm.narrative.budgets import budget_entry, budget_text
from scm.narrative.tables import Entry, ResultTable
from scm.solvers import Frontier
from scm.text import counted

MOST_MAP_ROWS = 30


def funding_chart(chain: SupplyChain, frontier: Frontier, budget: float) -> Chart:
    """For each participant or measure, the ranges of budget in which it is funded."""
    top = max(budget_range(frontier)[0], budget * 1.03)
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
    amount, entry = partial(budget_text, chain, frontier), partial(budget_entry, chain, frontier)
    traces = []
    for stays, colour, width, series in (
        (True, theme.BLUE, 0.7, "Funded from here on"),
        (False, theme.ORANGE, 0.4, "Funded, then dropped"),
    ):
        own = [
            (row, start, end) for row, name in enumerate(names) for start, end in spans[name] if (end == top) == stays
        ]
        hover = [
            label(f"{names[row]}: from {amount(start)}" + ("" if stays else f", dropped at {amount(end)}"))
            for row, start, end in own
        ]
        placing = {"y": [row for row, _, _ in own], "base": [start for _, start, _ in own], "width": width}
        trace = bars([end - start for _, start, end in own], colour, [], series, **placing)
        traces.append(
            trace | {"hovertext": hover, "hoverinfo": "text", "marker": {"color": colour, "line": {"width": 0}}}
        )
    line = {"color": theme.INK, "width": 1.5, "dash": "dot"}
    traces.append(scatter([budget] * 2, [-0.5, len(names) - 0.5], "lines", f"Budget: {amount(budget)}", line=line))
    who = "What" if chain.measures else "Who"
    staying = sum(own[-1][1] == top for own in spans.values())
    figure = theme.figure(
        chain,
        f"Of {counted(len(spans), purchase_noun(chain))} funded at some budget, "
        f"{staying:,} {'is' if staying == 1 else 'are'} in the largest plan"
        if spans
        else "Nothing is funded at any budget",
        f"{who} is in the best plan{'' if frontier.optimal else ' found'} at each budget"
        + first_of(len(names), len(spans)),
        traces,
        rows_height(len(names), 22),
        barmode="overlay",
        xaxis=theme.budget_axis(chain, range=[0, top]),
        yaxis=rows_axis(names, lines=1),
    )

    def numbers() -> ResultTable:
        rows: list[list[Entry]] = [
            [name, entry(start), None if end == top else entry(end)]
            for name, own in spans.items()
            for start, end in own
        ]
        return ResultTable([purchase_noun(chain).capitalize(), "Funded from", "Dropped at"], rows)

    return Chart("who-is-funded", figure, numbers)
