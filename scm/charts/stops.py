"""The timeline of a stop, and each supplier's days to survive beside its days to recover."""

from collections.abc import Sequence

from scm.analysis.stops import Survival
from scm.charts import theme
from scm.charts.rows import MOST_BARS, first_of, rows_height
from scm.charts.theme import Chart, Json, bars, label
from scm.inference import Phase
from scm.model import Scenario, SupplyChain
from scm.narrative.actions import stop_and_shocks
from scm.narrative.stops import spare_starts, stop_table, survival_finding, survival_table, with_and_without
from scm.text import days_text, listing, percent, shortened, significant

MOST_TARGETS, MOST_STARTS = 8, 4
# Each kind of phase has a pattern too, so that colour is not the only signal.
KINDS = {
    "Covered by stock, or not affected": (theme.BAND, ""),
    "Partly short": (theme.ORANGE, "/"),
    "Short": (theme.RED, ""),
}


def timeline_chart(chain: SupplyChain, scenario: Scenario) -> Chart:
    assert scenario.stop
    (before, after), length = with_and_without(chain, scenario), scenario.stop.days
    shown = sorted(before, key=lambda name: -(before[name].loss or before[name].days_short))[:MOST_TARGETS]
    cases = ((before, ", no action"), (after, ", with the plan")) if scenario.plan else ((before, ""),)
    rows = [(name + case, found[name]) for name in shown for found, case in cases]
    phases = [(row, phase) for row, (_, shortage) in enumerate(rows) for phase in shortage.phases]
    traces = []
    for kind, (series, (colour, pattern)) in enumerate(KINDS.items()):
        if own := [(row, phase) for row, phase in phases if _kind(phase) == kind]:
            texts = [percent(p.missing, 2) if kind == 1 and p.end - p.start > length / 12 else "" for _, p in own]
            trace = bars([p.end - p.start for _, p in own], colour, texts, series, y=[row for row, _ in own])
            hover = [
                label(f"Days {significant(p.start)} to {significant(p.end)}: {percent(p.missing)} is missing")
                for _, p in own
            ]
            trace["marker"] |= {
                "pattern": {"shape": pattern, "solidity": 0.12, "fgcolor": theme.PAPER, "bgcolor": colour}
            }
            inside = {"textposition": "inside", "insidetextanchor": "middle", "textfont": {"color": "#000001"}}
            traces.append(trace | inside | {"base": [p.start for _, p in own], "hovertext": hover, "hoverinfo": "text"})
    totals = [
        {"x": length, "y": row, "xanchor": "left", "showarrow": False, "text": f"{days_text(one.days_short, 3)} lost"}
        for row, (_, one) in enumerate(rows)
        if one.days_short
    ]
    count = sum(bool(one.days_short) for one in before.values())
    outcome = (
        f"{count:,} of {len(before):,} targets run{'s' * (count == 1)} short"
        if chain.further_targets
        else f"{chain.target} {'runs' if count else 'does not run'} short"
    )
    cause = stop_and_shocks(chain, scenario.stop, scenario.shocks)
    lines, labels = _starts(chain, scenario, length)
    average = "average " if any(one.worst_days_short for _, one in rows) else ""
    figure = theme.figure(
        chain,
        f"If {cause}, {outcome}{' with no action' * bool(scenario.plan)}",
        f"The {average}share of demand that is not met, while nothing else fails" + first_of(len(shown), len(before)),
        traces,
        rows_height(len(rows), 26) - 10 + 16 * len(labels),
        barmode="overlay",
        annotations=[*totals, *labels],
        shapes=lines,
        xaxis=theme.axis("Days since the stop began", range=[0, length], domain=[0, 0.8]),
        yaxis=theme.rows_axis([name for name, _ in rows], 36, 1)
        | {"range": [len(rows) - 0.5, -0.5 - 0.7 * len(labels)]},
    )
    return Chart("timeline", figure, lambda: stop_table(chain, scenario))


def _starts(chain: SupplyChain, scenario: Scenario, length: float) -> tuple[list[Json], list[Json]]:
    """A line on each day when a late spare begins, with its label on a row of its own above the bars."""
    lines, labels = [], []
    for number, (day, names) in enumerate(list(spare_starts(chain, scenario).items())[:MOST_STARTS]):
        top, style = -0.85 - 0.7 * number, {"color": theme.INK, "width": 1, "dash": "dot"}
        lines.append({"type": "line", "x0": day, "x1": day, "y0": 0, "y1": 1, "yref": "paper", "line": style})
        place = {"x": day, "y": top, "xanchor": "left" if day < length / 2 else "right", "showarrow": False}
        text = label(f"Day {significant(day)}: {shortened(listing(names, 2), 50)} {'start' if names[1:] else 'starts'}")
        labels.append(place | {"text": text, "font": {"size": 12}, "bgcolor": theme.PAPER})
    return lines, labels


def _kind(phase: Phase) -> int:
    return (phase.missing > 0) + (phase.missing == 1)


def survival_chart(chain: SupplyChain, found: Sequence[Survival], setting: str = "") -> Chart:
    limited = [one for one in found if one.survives is not None]
    shown, traces = limited[:MOST_BARS], []
    series = (
        ("Days to survive: the longest stop with no shortage", theme.BLUE, [one.survives for one in shown]),
        ("Usual days to recover", theme.ORANGE, [one.recovers for one in shown]),
    )
    for side, (name, colour, days) in enumerate(series):
        texts = [
            "" if value is None else significant(value) + (", too late" if side and one.is_too_late else "")
            for one, value in zip(shown, days, strict=True)
        ]
        traces.append(
            bars(
                [value or 0 for value in days],
                colour,
                texts,
                name,
                width=0.4,
                offset=0.4 * (side - 1),
                textfont={"size": 12},
            )
        )
    longest = max((value or 0 for _, _, days in series for value in days), default=0)
    figure = theme.figure(
        chain,
        survival_finding(found),
        f"One stop at a time{setting}" + first_of(len(shown), len(limited)),
        traces,
        rows_height(len(shown), 34),
        barmode="overlay",
        xaxis=theme.axis("Days", range=[0, 1.25 * longest or 1]),
        yaxis=theme.rows_axis([one.name for one in shown], lines=1),
    )
    return Chart("days-to-survive", figure, lambda: survival_table(found))
