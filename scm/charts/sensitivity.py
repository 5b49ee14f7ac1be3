"""How the answer moves when the figures are off."""

from scm.analysis.ties import leaders
from scm.analysis.uncertainty import Robustness
from scm.charts import theme
from scm.charts.rows import MOST_BARS, beside, first_of, purchase_noun, rows_height
from scm.charts.theme import Chart, bars, label, plotted, rows_axis, scaled
from scm.inference import Swing
from scm.model import Plan, SupplyChain
from scm.narrative.quantities import Risk, change_of, risk_of
from scm.narrative.sensitivity import figure_label, figure_value, swing_table
from scm.narrative.tables import Entry, ResultTable
from scm.narrative.ties import names_text, tie_mark
from scm.text import counted, percent, shortened
from scm.tolerances import SAME_RISK


def tornado_chart(chain: SupplyChain, swings: list[Swing], risk: float) -> Chart:
    traces, name, middle = [], chain.objective.name, plotted(chain, risk)
    outcomes = beside(chain, [end for s in swings for end in (s.risk_at_low, s.risk_at_high)], risk)
    for side, word, series, colour, ends in (
        (0, "lower", "That figure lowered by half", theme.BLUE, [(s.low, s.risk_at_low) for s in swings]),
        (1, "higher", "That figure raised by half", theme.RED, [(s.high, s.risk_at_high) for s in swings]),
    ):
        own = list(zip(ends, outcomes[side::2], strict=True))
        text = [f"if {word}: {outcome}" if abs(moved - risk) > SAME_RISK else "" for (_, moved), outcome in own]
        hover = [
            f"At {figure_value(chain, swing.of, value)}, the {name} is {outcome}"
            for swing, ((value, _), outcome) in zip(swings, own, strict=True)
        ]
        trace = bars([plotted(chain, moved - risk) for _, moved in ends], colour, text, series, base=middle)
        traces.append(trace | {"hovertext": list(map(label, hover)), "hoverinfo": "text"})
    reach = (
        plotted(chain, max((abs(end - risk) for s in swings for end in (s.risk_at_low, s.risk_at_high)), default=0.01))
        * 2.8
    )
    labels = [f"{shortened(figure_label(chain, s.of), 120)} ({figure_value(chain, s.of, s.value)})" for s in swings]
    finding = f"No single figure moves the {name}"
    if swings:
        first = leaders((swing.of.owner, swing.width) for swing in swings)
        owner = f"{'at' if all(owner in chain.by_name for owner in first) else 'of'} {names_text(first)}"
        finding = f"One figure {owner} moves the {name} by {change_of(chain, swings[0].width).size}"
        finding += tie_mark(first)
    figure = theme.figure(
        chain,
        finding,
        f"The {name} of {risk_of(chain, risk).in_full} under this plan, when one figure is off by half",
        traces,
        rows_height(len(swings), 54 if max(map(len, labels), default=0) > 76 else 36),
        barmode="overlay",
        xaxis=theme.risk_axis(chain, range=[middle - reach, middle + reach]),
        yaxis=rows_axis(labels, 48, 3),
    )
    return Chart("sensitivity", figure, lambda: swing_table(chain, swings))


def inclusion_chart(chain: SupplyChain, spread: Robustness, plan: Plan) -> Chart:
    names = list(spread.shares)[:MOST_BARS]
    traces, percents = [], [Risk(spread.shares[name]) for name in names]
    for series, colour, inside in (("In the recommended plan", theme.BLUE, True), ("Not in it", theme.ORANGE, False)):
        rows = [row for row, name in enumerate(names) if (name in plan) == inside]
        shares = [spread.shares[names[row]] for row in rows]
        text = [f"{percents[row]}{', recommended' * inside}" for row in rows]
        traces.append(bars(list(map(scaled, shares)), colour, text, series, y=rows))
    figure = theme.figure(
        chain,
        f"The recommended plan is the best{'' if spread.proven else ' found'} in {percent(spread.share_best)} "
        f"of {counted(len(spread.regrets), 'trial')}",
        f"How often each {purchase_noun(chain)} is in the best plan" + first_of(len(names), len(spread.shares)),
        traces,
        rows_height(len(names)),
        barmode="overlay",
        xaxis=theme.percent_axis("Share of trials", range=[0, 145]),
        yaxis=rows_axis(names, lines=1),
    )
    numbers: list[list[Entry]] = [
        [name, Risk(share), "yes" if name in plan else "no"] for name, share in spread.shares.items()
    ]
    return Chart(
        "how-often-funded",
        figure,
        lambda: ResultTable([purchase_noun(chain).capitalize(), "Share of trials", "Recommended"], numbers),
    )
