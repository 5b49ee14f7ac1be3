"""Our browser components: the sliders, the table, and the bridge for the address and downloads."""

import base64
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st

from scm.ui.tab.address import query_string
from scm.ui.tab.session import session
from scm.ui.widgets.chart import chart as chart

FRONTEND = Path(__file__).parents[1] / "frontend"
MARKUP = {
    "slider": """<div class="rp-slider"><label for="budget-slider">Budget <output></output></label>
        <input id="budget-slider" type="range" min="0" aria-label="Budget"><p><span></span><span></span></p></div>""",
    "length": """<div class="rp-slider"><label for="length-slider">For how long <output></output></label>
        <input id="length-slider" type="range" min="0" aria-label="Length of the stop"></div>""",
    "clicks": "<span>\n</span>",
    "table": '<div class="rp-grid">\n</div>',
    "stops": "<span>\n</span>",
    "bridge": "<span>\n</span>",
}


@cache
def component(name: str) -> Callable[..., Any]:
    script = (FRONTEND / f"{name}.js").read_text(encoding="utf-8")
    return st.components.v2.component(f"ripple_{name}", html=MARKUP[name], js=script, isolate_styles=False)


def slider_ticket() -> str:
    """Which move of the slider this run answers."""
    return str((st.session_state.get("slider", {}).get("moved") or {}).get("ticket", ""))


def bridge() -> None:
    tab = session()

    def saved() -> None:
        for ticket in st.session_state["bridge"].saved or ():
            tab.downloads.pop(ticket, None)

    files = [
        {"ticket": t, "name": name, "content": base64.b64encode(data).decode()}
        for t, (name, data) in tab.downloads.items()
    ]
    # A page switch clears the address, so each run sends it anew.
    query = query_string(tab.model_id, tab.view, tab.options.method)
    data = {"query": query, "files": files, "run": tab.runs, "ticket": slider_ticket()}
    data |= {"created": tab.created, "watching": bool(tab.watches)}
    component("bridge")(key="bridge", data=data, on_saved_change=saved, on_reconnected_change=lambda: None)
