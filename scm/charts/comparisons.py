"""Scenarios side by side, and the genetic algorithm's progress."""

from scm.charts import theme
from scm.charts.theme import Chart, bars, plotted, scatter
from scm.currency import money
from scm.model import SupplyChain
from scm.narrative.quantities import Risk
from scm.narrative.scenarios import compared_risks, scenario_table, scenarios_finding
from scm.narrative.tables import Entry, ResultTable
from scm.solvers import Solution


def scenarios_chart(chain: SupplyChain) -> Chart:
    risks = compared_risks(chain)
    values = [plotted(chain, risk.value) for risk in risks.values()]
    text = [
        f"{'estimated ' if risk.interval else ''}{risk.short} "
        + (f"for {money(chain.cost_of(scenario.plan), chain.money)}" if scenario.plan else "with no action")
        + (", under a shock" if scenario.shocks else "")
        for scenario, risk in risks.items()
    ]
    colours = [theme.BLUE if s.plan else theme.ORANGE if s.shocks else theme.LINK for s in risks]
    shocked = any(scenario.shocks and scenario.plan for scenario in risks)
    plain = f"{chain.objective.name.capitalize()} and cost of each scenario"
    figure = theme.figure(
        chain,
        scenarios_finding(chain),
        "Each plan is listed after no action under the same shocks" if shocked else plain,
        [bars(values, colours, text)],
        150 + 38 * len(risks),
        xaxis=theme.risk_axis(chain, range=[0, max(values) * 1.75 or 1]),
        yaxis=theme.rows_axis([scenario.name for scenario in risks]),
    )
    return Chart("scenarios", figure, lambda: scenario_table(chain))


def convergence_chart(chain: SupplyChain, solution: Solution, proven: float | None) -> Chart:
    generations = list(range(1, len(solution.history) + 1))
    best, mean = ([plotted(chain, entry[column]) for entry in solution.history] for column in (0, 1))
    traces = [
        scatter(generations, mean, "lines", "Mean of the generation", line={"color": theme.ORANGE, "width": 1}),
        scatter(generations, best, "lines", "Best so far", line={"color": theme.BLUE, "width": 2.5, "shape": "hv"}),
    ]
    if proven is not None:
        line = {"color": theme.INK, "width": 1.5, "dash": "dot"}
        traces.append(scatter([1, len(generations)], [plotted(chain, proven)] * 2, "lines", "Proven best", line=line))
    figure = theme.figure(
        chain,
        f"The genetic algorithm found its best plan in generation {best.index(best[-1]) + 1}",
        "The mean jumps where the population starts afresh" + ("" if solution.exact else ". Risks are estimated"),
        traces,
        360,
        xaxis=theme.axis("Generation"),
        yaxis=theme.risk_axis(chain),
    )
    rows: list[list[Entry]] = [
        [number, *(Risk(risk, unit=chain.objective.unit) for risk in entry)]
        for number, entry in enumerate(solution.history, 1)
    ]
    return Chart("convergence", figure, lambda: ResultTable(["Generation", "Best so far", "Mean"], rows))
