"""The browser component that shows a chart, and offers it for download."""

import html
import json
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st

from scm.charts.theme import DARK, Chart
from scm.formats.files import file_stem
from scm.report.pages import chart_page
from scm.report.spreadsheets import as_csv
from scm.ui.tab.session import session
from scm.ui.web.server import plotly_url

FRONTEND = Path(__file__).parents[1] / "frontend"
MARKUP = """<div class="rp-chart"><div role="img"><div class="rp-plot"></div></div>
    <nav><span>Download</span><button>PNG</button><button>SVG</button><button>HTML</button><button>CSV</button></nav></div>"""


@cache
def _component() -> Callable[..., Any]:
    script, styles = ((FRONTEND / name).read_text(encoding="utf-8") for name in ("chart.js", "chart.css"))
    return st.components.v2.component("ripple_chart", html=MARKUP, js=script, css=styles, isolate_styles=False)


def chart(drawn: Chart, key: str = "", on_click: Callable[[str], object] | None = None) -> None:
    key, tab = f"chart-{key or drawn.name}", session()
    stem = file_stem(tab.chain.name, drawn.name)
    title = html.unescape(drawn.figure["layout"]["title"]["text"].replace("<br>", " "))

    def export() -> None:
        if (kind := st.session_state[key].wanted) in ("csv", "html"):
            tab.send(f"{stem}.{kind}", as_csv(drawn.numbers()) if kind == "csv" else chart_page(drawn, title))

    def click() -> None:
        if on_click and (name := st.session_state[key].clicked) in tab.chain.names:
            on_click(name)

    data = {"figure": json.dumps(drawn.figure), "name": drawn.name, "stem": stem, "title": title}
    data |= {"script": plotly_url()}
    _component()(
        key=key,
        data={**data, "dark": DARK, "clickable": bool(on_click)},
        on_wanted_change=export,
        on_clicked_change=click,
    )
