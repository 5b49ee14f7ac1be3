"""The browser component that shows a chart, and offers it for download."""

import html
import json
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any
from uuid import uuid4

import streamlit as st

from scm.charts.network import NetworkChart
from scm.charts.theme import DARK, Chart, captioned
from scm.formats.files import file_stem
from scm.narrative.caption import Caption
from scm.report.pages import chart_page
from scm.report.spreadsheets import as_csv
from scm.ui.tab.session import session
from scm.ui.web.server import plotly_url

FRONTEND = Path(__file__).parents[1] / "frontend"
SCRIPTS = ("zoom.js", "network.js", "chart.js")


@cache
def _component() -> Callable[..., Any]:
    markup, styles, *scripts = (
        (FRONTEND / name).read_text(encoding="utf-8") for name in ("chart.html", "chart.css", *SCRIPTS)
    )
    return st.components.v2.component(
        "ripple_chart", html=markup, js="\n".join(scripts), css=styles, isolate_styles=False
    )


def chart(drawn: Chart, caption: Caption, key: str = "", on_click: Callable[[str], object] | None = None) -> None:
    """The `caption` goes into the downloaded pictures. On screen, the page around the chart says the same."""
    key, tab = f"chart-{key or drawn.name}", session()
    stem = file_stem(tab.chain.name, drawn.name)
    title = html.unescape(drawn.figure["layout"]["title"]["text"].replace("<br>", " "))
    saved = captioned(drawn, caption)

    def export() -> None:
        whole = replace(drawn, figure=drawn.figure | {"layout": drawn.figure["layout"] | saved})
        if (kind := st.session_state[key].wanted) in ("csv", "html"):
            tab.send(f"{stem}.{kind}", as_csv(drawn.numbers()) if kind == "csv" else chart_page(whole, title))

    def click() -> None:
        if on_click and (name := st.session_state[key].clicked) in tab.chain.names:
            on_click(name)

    data: dict[str, Any] = {"figure": json.dumps(drawn.figure), "name": drawn.name, "stem": stem, "title": title}
    data |= {"script": plotly_url(), "saved": saved, "leastWidth": drawn.least_width}
    # A network that was marked as stale must hear of the next figure, even if that is the same one.
    network = {"guide": drawn.guide, "sent": uuid4().hex} if isinstance(drawn, NetworkChart) else {}
    _component()(
        key=key,
        data={**data, **network, "dark": DARK, "clickable": bool(on_click)},
        on_wanted_change=export,
        on_clicked_change=click,
    )
