"""The shade of each box in the network, and the figure under its name."""

from collections.abc import Mapping, Sequence
from statistics import fmean
from typing import NamedTuple

from scm.analysis.plans import baseline_of
from scm.charts.marks import Marks
from scm.charts.needs import Dot
from scm.charts.theme import Json, label, scaled
from scm.inference import Outcome, first_days
from scm.model import Scenario, Stop, SupplyChain
from scm.narrative.quantities import Risk, chance_change_of
from scm.text import significant

# The fills are translucent, so that the page's own ink can be read on them in light and in dark.
COLOURS = [[0, "rgba(240,190,70,0.08)"], [0.4, "rgba(235,160,20,0.4)"], [1, "rgba(213,84,0,0.66)"]]


class Shading(NamedTuple):
    """`colours` are keys of a Plotly marker. `texts` are escaped. `meaning` follows "with" in the chart's note."""

    colours: Json
    texts: list[str]
    meaning: str


def _colours(shades: Sequence[float], darkest: float) -> Json:
    return {"color": list(map(scaled, shades)), "colorscale": COLOURS, "cmin": 0, "cmax": scaled(darkest) or 1}


def risk_shading(
    chain: SupplyChain,
    dots: Sequence[Dot],
    marks: Mapping[str, Marks],
    before: Outcome,
    after: Outcome,
    with_change: bool,
) -> Shading:
    members = [[name for name in dot if marks[name].has_figure] for dot in dots]
    start, now = (
        [fmean(list(map(outcome.disruption, names)) or [0]) for names in members] for outcome in (before, after)
    )
    # The scale comes from the baseline, so that colours keep their meaning while the budget moves.
    darkest = max(map(baseline_of(chain).outcome.disruption, chain.by_name.keys() - chain.not_brought_in), default=0)
    unit, meaning = chain.objective.chance_unit, f"their {chain.objective.words.figure}"
    texts = [f"<b>{label(Risk(value, unit=unit).short)}</b>" for value in now]
    if with_change:
        # A supplier that has just been brought in had no figure before.
        start = [
            end if dot[0] in chain.not_brought_in else begin for dot, begin, end in zip(dots, start, now, strict=True)
        ]
        changes = [chance_change_of(chain, end - begin) for begin, end in zip(start, now, strict=True)]
        texts = [f"{text} ({one.number})" if one.value else text for text, one in zip(texts, changes, strict=True)]
        # A shock can take a box far past the baseline. Halfway there, the baseline's shades still differ.
        darkest, meaning = max(darkest, min(0.5, max(now))), f"{meaning}, and its change in brackets"
    return Shading(_colours(now, darkest), texts, meaning)


def stop_shading(chain: SupplyChain, scenario: Scenario, stop: Stop, dots: Sequence[Dot]) -> Shading:
    """The sooner a participant runs short, the darker it is."""
    days = {name: day for name, day in first_days(chain, stop, scenario.forced).items() if day < stop.days}
    first = [min((days[name] for name in dot if name in days), default=None) for dot in dots]
    texts = ["" if day is None else f"<b>{f'day {significant(day)}' if day else 'at once'}</b>" for day in first]
    shades = [0 if day is None else 1 - 0.6 * day / stop.days for day in first]
    case = "with the plan" if scenario.plan else "with no action"
    return Shading(_colours(shades, 1), texts, f"the day on which each can run short, {case}")
