"""Each target before and after a plan."""

from scm.analysis.figures import aligned
from scm.analysis.gains import gains, gains_figures, gains_finding, largest
from scm.charts import theme
from scm.charts.theme import Chart, bars, hundred
from scm.model import Scenario, SupplyChain


def gains_chart(chain: SupplyChain, scenario: Scenario) -> Chart:
    everyone = gains(chain, scenario)
    shown, rest = largest(everyone), ""
    if len(shown) < len(everyone):
        # As a bar, the sum of hundreds would dwarf all the others.
        before, after = shown[-1].outcomes(chain)
        rest = f". {shown.pop().name}: from {before.figure} to {after.figure}"
    outcomes = aligned(risk for gain in shown for risk in gain.outcomes(chain))
    traces, longest = [], 0.0
    for side, (name, colour) in enumerate((("With no action", theme.LINK), ("With the plan", theme.BLUE))):
        risks = outcomes[side::2]
        values = [risk.value * risk.stake.greatest if risk.stake else hundred(risk.value) for risk in risks]
        text = [
            f"{risk.figure}, {gain.remark.lower()}" if side and gain.remark else risk.figure
            for gain, risk in zip(shown, risks, strict=True)
        ]
        traces.append(bars(values, colour, text, name, width=0.4, offset=0.4 * (side - 1), textfont={"size": 12}))
        longest = max(longest, *values)
    scale: theme.Json = {"range": [0, 1.35 * longest or 1]}
    note = f"Each target's {'expected loss' if chain.greatest_loss else 'risk'}"
    figure = theme.figure(
        chain,
        gains_finding(chain, everyone),
        note
        + (", estimated" if outcomes[0].interval else "")
        + (", under the shocks" if scenario.shocks else "")
        + rest,
        traces,
        170 + 38 * len(shown),
        xaxis=theme.risk_axis(chain, **scale) if chain.greatest_loss else theme.percent_axis("Risk", **scale),
        yaxis=theme.rows_axis([gain.name for gain in shown], 24),
        barmode="overlay",
    )
    return Chart("who-gains", figure, lambda: gains_figures(chain, everyone))
