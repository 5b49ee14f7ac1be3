"""Each target before and after a plan."""

from scm.analysis.gains import gains
from scm.charts import theme
from scm.charts.theme import Chart, bars, scaled
from scm.model import Scenario, SupplyChain
from scm.narrative.gains import gain_chances, gain_outcomes, gain_remark, gains_finding, gains_table, largest


def gains_chart(chain: SupplyChain, scenario: Scenario) -> Chart:
    everyone = gains(chain, scenario)
    # A timed model leads with days. The table beside the chart has the money.
    outcomes_of = gain_chances if chain.objective.in_days else gain_outcomes
    shown, rest = largest(everyone), ""
    if len(shown) < len(everyone):
        # As a bar, the sum of hundreds would dwarf all the others.
        before, after = outcomes_of(chain, shown[-1])
        rest = f". {shown.pop().name}: from {before.short} to {after.short}"
    outcomes = [risk for gain in shown for risk in outcomes_of(chain, gain)]
    traces, longest = [], 0.0
    for side, (name, colour) in enumerate((("With no action", theme.LINK), ("With the plan", theme.BLUE))):
        risks = outcomes[side::2]
        values = [scaled(risk.value, risk.unit) for risk in risks]
        text = [
            f"{risk.short}, {gain_remark(gain).lower()}" if side and gain_remark(gain) else risk.short
            for gain, risk in zip(shown, risks, strict=True)
        ]
        traces.append(bars(values, colour, text, name, width=0.4, offset=0.4 * (side - 1), textfont={"size": 12}))
        longest = max(longest, *values)
    objective = chain.objective
    # A single target's risk is no average.
    name, title = objective.name, objective.heading
    if objective.in_days or not objective.in_money:
        name = objective.words.noun
        title = f"{name.capitalize()} {objective.chance_unit.per_period}".strip()
    note = f"Each target's {name}"
    figure = theme.figure(
        chain,
        gains_finding(chain, everyone),
        note
        + (", estimated" if outcomes[0].interval else "")
        + (", under the shocks" if scenario.shocks else "")
        + rest,
        traces,
        170 + 38 * len(shown),
        xaxis=theme.unit_axis(title, outcomes[0].unit, range=[0, 1.35 * longest or 1]),
        yaxis=theme.rows_axis([gain.name for gain in shown], 24),
        barmode="overlay",
    )
    return Chart("who-gains", figure, lambda: gains_table(chain, everyone))
