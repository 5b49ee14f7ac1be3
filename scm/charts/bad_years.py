"""The exceedance curve: how many days short one year in so many passes."""

from typing import Any

import numpy as np

from scm.analysis.bad_years import BadYears
from scm.charts import theme
from scm.charts.theme import Chart, label, scatter
from scm.model import SupplyChain
from scm.narrative.bad_years import cases_of, exceedance_table, played_text
from scm.text import days_text, significant
from scm.years.playing import LEAST_BAD_YEARS

RAREST, TICKS = 500, (2, 5, 10, 20, 50, 100, 200, 500)


def exceedance_chart(chain: SupplyChain, found: BadYears, height: int = 380) -> Chart:
    cases = {title: case.played for title, case in cases_of(found).items()}
    rarest = min(RAREST, found.no_action.played.years // LEAST_BAD_YEARS)
    years = sorted({*np.geomspace(1.5, rarest, 40).round(1).tolist(), *(n for n in TICKS if n <= rarest)})
    traces: list[dict[str, Any]] = []
    for (title, played), (colour, dash) in zip(
        cases.items(), ((theme.RED, "dash"), (theme.BLUE, "solid")), strict=False
    ):
        days, low, high = map(list, zip(*filter(None, map(played.one_in, years)), strict=True))
        hover = [label(f"One year in {n:g}: over {days_text(value, 3)}") for n, value in zip(years, days, strict=True)]
        traces += [
            scatter(years, low, "lines", line={"width": 0}),
            scatter(
                years,
                high,
                "lines",
                "" if traces else "95% interval",
                line={"width": 0},
                fill="tonexty",
                fillcolor=theme.BAND,
            ),
            scatter(years, days, "lines", title, hover, line={"color": colour, "width": 2.5, "dash": dash}),
        ]
    named = min(20, rarest)
    before, *after = (one.days for played in cases.values() if (one := played.one_in(named)))
    planned = "".join(f", or {significant(days)} with the plan" for days in after)
    figure = theme.figure(
        chain,
        f"One year in {named} is short by over {days_text(before, 3)}{planned}"
        if before
        else f"Not even one year in {named} is short",
        played_text(found).removesuffix("."),
        traces,
        height,
        xaxis=theme.axis("One year in", type="log", tickvals=[n for n in TICKS if n <= rarest]),
        yaxis=theme.axis("Days short in that year", rangemode="tozero"),
    )
    return Chart("bad-years", figure, lambda: exceedance_table(chain, found, years))
