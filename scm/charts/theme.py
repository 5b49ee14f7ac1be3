"""One look for every chart. Figures are drawn for white; a dark page swaps the colours in DARK."""

import html
import math
import textwrap
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

from scm.currency import Currency, money
from scm.model import SupplyChain
from scm.model.risk_units import PERCENT, Unit
from scm.narrative.caption import Caption
from scm.narrative.tables import ResultTable
from scm.text import shortened

Json = dict[str, Any]

# After Okabe and Ito's palette, which colour-blind readers can tell apart.
BLUE, ORANGE, GREEN, RED, PURPLE = "#0072b2", "#e69f00", "#009e73", "#c44e00", "#b0508a"
INK, MUTED, GRID, LINK, PAPER = "#1c2733", "#5b6875", "#e6eaee", "#93a0ad", "#ffffff"
CUT_LINK, BAND, NEUTRAL = "#ccd3da", "rgba(0,114,178,0.16)", "#eef1f4"
DARK = {
    BLUE: "#56b4e9",
    GREEN: "#2cc59a",
    RED: "#f58a45",
    PURPLE: "#e08fc0",
    INK: "#e8edf2",
    MUTED: "#a3b0bd",
    GRID: "#28323d",
    LINK: "#71808f",
    CUT_LINK: "#3a4652",
    BAND: "rgba(86,180,233,0.2)",
    NEUTRAL: "#3a4652",
    PAPER: "#10161d",
}
# Installed fonts of one width only. A font that the page loads is missing from a saved picture, whose labels would
# then be measured in one font and drawn in another.
FONT = "Arial, Helvetica, Liberation Sans, sans-serif"
# A saved chart is at least 900 pixels wide.
CAPTION_LETTERS, CAPTION_LINES, NOTE_LINE_PIXELS = 130, 20, 16


@dataclass(frozen=True)
class Chart:
    """`name` goes into file names. The numbers are worked out only when someone downloads them.

    Labels are laid out for the `least_width`. In less room the whole chart shrinks, so that they never collide.
    """

    name: str
    figure: Json
    numbers: Callable[[], ResultTable]
    least_width: float = field(default=640, kw_only=True)


@lru_cache(maxsize=4096)
def label(text: str, width: int = 0, lines: int = 3) -> str:
    """Users' text for Plotly, which would otherwise read tags in it; wrapped if `width` is given."""
    parts = textwrap.wrap(text, width) if width else [text]
    if len(parts) > lines:
        parts = [*parts[: lines - 1], shortened(" ".join(parts[lines - 1 :]), width)]
    return "<br>".join(html.escape(part, quote=False) for part in parts)


def axis(title: str = "", /, **settings: Any) -> Json:
    plain = {"gridcolor": GRID, "linecolor": LINK, "zeroline": False, "automargin": True, "fixedrange": True}
    # Figures stand in full: "10k" on an axis in k€ reads as ten thousand euros.
    in_full = {"exponentformat": "none", "separatethousands": True}
    return {"title": {"text": label(title), "standoff": 8, "font": {"size": 13}}, **plain, **in_full, **settings}


def percent_axis(title: str, /, ticksuffix: str = "%", **settings: Any) -> Json:
    """An axis that ends at 100 at most. What `range` asks for beyond that stays free, as room for labels."""
    low, high = settings.get("range", (0, 0))
    if "range" not in settings:
        settings["autorangeoptions"] = {"clipmin": 0, "clipmax": 100}
    if high > 100:
        settings |= {"range": [low, 100], "domain": [0, (100 - low) / (high - low)]}
    if ticksuffix and low < -high / 20:
        # No chance is negative, so the room on that side has no ticks.
        settings["tickvals"] = [tick for tick in _round_ticks(low, high) if 0 <= tick <= 100]
    return axis(title, ticksuffix=ticksuffix, **settings)


def unit_axis(title: str, unit: Unit, **settings: Any) -> Json:
    if unit == PERCENT:
        return percent_axis(title, **settings)
    return (
        axis(title, **settings) if unit.symbol in title.lower().split() else _amount_axis(title, unit.symbol, settings)
    )


def _round_ticks(low: float, high: float) -> list[float]:
    unit = 10.0 ** math.floor(math.log10((high - low) / 6))
    step = next(unit * size for size in (1, 2, 5, 10) if unit * size >= (high - low) / 6)
    return [float(f"{step * n:.13g}") for n in range(math.ceil(low / step), math.floor(high / step) + 1)]


def _amount_axis(title: str, symbol: str, settings: Json) -> Json:
    """Values are plotted in the model's own unit, and the ticks are written in the one that its results use."""
    if isinstance(symbol, Currency) and symbol.shift and "range" in settings:
        ticks = _round_ticks(*settings["range"])
        settings |= {"tickvals": ticks, "ticktext": [money(tick / 10**symbol.shift) for tick in ticks]}
        symbol = symbol.unit
    return axis(f"{title} ({symbol})" if symbol else title, **settings)


def difference_axis(title: str, unit: Unit, **settings: Any) -> Json:
    """An axis of differences between two risks."""
    if unit == PERCENT:
        return percent_axis(f"{title} ({unit.difference_symbol})", "", **settings)
    return _amount_axis(title, unit.difference_symbol, settings)


def risk_axis(chain: SupplyChain, **settings: Any) -> Json:
    """The axis of the chain's objective. Its values come from `plotted`."""
    return unit_axis(chain.objective.axis_title, chain.objective.unit, **settings)


def plotted(chain: SupplyChain, risk: float) -> float:
    """Where a risk, or a difference of two, lies on `risk_axis`."""
    return scaled(risk, chain.objective.unit)


def budget_axis(chain: SupplyChain, **settings: Any) -> Json:
    return _amount_axis("Budget", chain.money, settings)


def rows_axis(labels: list[str], width: int = 34, lines: int = 2) -> Json:
    """Named rows, the first at the top. They are placed by number, so that alike or numeric names stay apart."""
    ticks = {"tickvals": list(range(len(labels))), "ticktext": [label(text, width, lines) for text in labels]}
    return axis(range=[len(labels) - 0.5, -0.5], showgrid=False, ticklabelstandoff=6, **ticks)


def figure(chain: SupplyChain, title: str, note: str, traces: list[Json], height: int, **layout: Any) -> Json:
    """The title states the finding, and the line under it names the model."""
    subtitle = {"text": label(f"{shortened(chain.name, 40)} · {note}", 105, 2), "font": {"size": 12, "color": MUTED}}
    heading = label(title, 72, 2)
    top = 72 + 20 * heading.count("<br>") + 15 * str(subtitle["text"]).count("<br>")
    return {
        "data": traces,
        "layout": {
            # The decimal mark and the space between thousands, as `money` writes them.
            "separators": ".\u202f",
            "title": {
                "text": heading,
                "subtitle": subtitle,
                "font": {"size": 16, "weight": 600},
                **{
                    "x": 0,
                    "xanchor": "left",
                    "y": 1,
                    "yanchor": "top",
                    "pad": {"l": 8, "t": 24 if "<br>" in heading else 10},
                },
            },
            "height": height,
            "margin": {"l": 10, "r": 16, "t": top, "b": 10},
            "font": {"family": FONT, "size": 13, "color": INK},
            "paper_bgcolor": PAPER,
            "plot_bgcolor": PAPER,
            "hovermode": "closest",
            "hoverlabel": {"bgcolor": PAPER, "bordercolor": LINK, "font": {"color": INK}, "align": "left"},
            "dragmode": False,
            "showlegend": True,
            "legend": {
                **{
                    "orientation": "h",
                    "x": 0,
                    "y": 0,
                    "yref": "container",
                    "yanchor": "bottom",
                    "traceorder": "normal",
                    # A taller legend would scroll, and be cut off in a picture.
                    "maxheight": 1,
                },
                **{"font": {"size": 12}, "itemclick": False, "itemdoubleclick": False},
            },
            **layout,
        },
    }


def captioned(chart: Chart, caption: Caption) -> Json:
    """What a download changes in the figure's layout: the caption stands under the note, and names the model."""
    layout = chart.figure["layout"]
    subtitle, lines = layout["title"]["subtitle"], label(caption.text, CAPTION_LETTERS, CAPTION_LINES)
    note = html.unescape(subtitle["text"].replace("<br>", " "))
    note = label(note.removeprefix(f"{shortened(caption.chain.name, 40)} · "), CAPTION_LETTERS)
    text = f"{note}<br>{lines}"
    room = NOTE_LINE_PIXELS * (text.count("<br>") - subtitle["text"].count("<br>"))
    return {
        "title": layout["title"] | {"subtitle": subtitle | {"text": text}},
        "margin": layout["margin"] | {"t": layout["margin"]["t"] + room},
        "height": layout["height"] + room,
    }


def scatter(
    x: list[Any], y: list[Any], mode: str, name: str = "", hover: list[str] | None = None, **style: Any
) -> Json:
    """A trace, which is in the legend if it has a name."""
    tips = {"hoverinfo": "text", "hovertext": hover} if hover else {"hoverinfo": "skip"}
    return {
        "type": "scatter",
        "x": x,
        "y": y,
        "mode": mode,
        "name": label(name),
        "showlegend": bool(name),
        **tips,
        **style,
    }


def bars(values: list[float], colour: str | list[str], text: list[str], name: str = "", **style: Any) -> Json:
    """Horizontal bars, one for each row of `rows_axis`, with their figures written beside them."""
    return {
        **{"type": "bar", "orientation": "h", "x": values, "y": list(range(len(values))), "marker": {"color": colour}},
        **{"text": list(map(label, text)), "textposition": "outside", "cliponaxis": False, "hoverinfo": "skip"},
        **{"width": 0.8, "name": label(name), "showlegend": bool(name), **style},
    }


def scaled(risk: float, unit: Unit = PERCENT) -> float:
    """In its unit, without the noise of binary fractions. Rounding to decimals would make a tiny risk 0."""
    return float(f"{risk * unit.scale:.13g}")
