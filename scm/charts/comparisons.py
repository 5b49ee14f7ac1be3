"""Scenarios side by side, and the genetic algorithm's progress."""

from scm.analysis.figures import Entry, Figures, Risk
from scm.analysis.scenarios import compare, scenario_figures
from scm.charts import theme
from scm.charts.theme import Chart, bars, hundred, scatter
from scm.model import SupplyChain
from scm.solvers import Solution
from scm.text import money, percent, shortened


def scenarios_chart(chain: SupplyChain) -> Chart:
    valid = [(entry.scenario, entry.effect) for entry in compare(chain) if entry.effect]
    values = [hundred(effect.outcome.risk) for _, effect in valid]
    text = [
        (
            f"{'' if effect.outcome.exact else 'estimated '}{percent(effect.outcome.risk)} "
            f"for {money(effect.cost, chain.currency)}"
        )
        + (", with a shock" if scenario.shocks else "")
        for scenario, effect in valid
    ]
    colours = [theme.LINK, *(theme.ORANGE if scenario.shocks else theme.BLUE for scenario, _ in valid[1:])]
    figure = theme.figure(
        chain,
        f'"{shortened(valid[values.index(min(values))][0].name, 40)}" has the lowest risk',
        "Risk and cost of each scenario",
        [bars(values, colours, text)],
        135 + 38 * len(valid),
        xaxis=theme.risk_axis(chain, range=[0, max(values) * 1.6 or 1]),
        yaxis=theme.rows_axis([scenario.name for scenario, _ in valid]),
    )
    return Chart("scenarios", figure, lambda: scenario_figures(chain))


def convergence_chart(chain: SupplyChain, solution: Solution, proven: float | None) -> Chart:
    generations = list(range(1, len(solution.history) + 1))
    best, mean = ([hundred(entry[column]) for entry in solution.history] for column in (0, 1))
    traces = [
        scatter(generations, mean, "lines", "Mean of the generation", line={"color": theme.ORANGE, "width": 1}),
        scatter(generations, best, "lines", "Best so far", line={"color": theme.BLUE, "width": 2.5, "shape": "hv"}),
    ]
    if proven is not None:
        line = {"color": theme.INK, "width": 1.5, "dash": "dot"}
        traces.append(scatter([1, len(generations)], [hundred(proven)] * 2, "lines", "Proven best", line=line))
    figure = theme.figure(
        chain,
        f"The genetic algorithm found its best plan in generation {best.index(best[-1]) + 1}",
        "The mean jumps where the population starts afresh" + ("" if solution.exact else ". Risks are estimated"),
        traces,
        360,
        xaxis=theme.axis("Generation"),
        yaxis=theme.risk_axis(chain),
    )
    rows: list[list[Entry]] = [[number, *map(Risk, entry)] for number, entry in enumerate(solution.history, 1)]
    return Chart("convergence", figure, lambda: Figures(["Generation", "Best so far", "Mean"], rows))
