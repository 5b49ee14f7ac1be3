"""Our browser components: the slider, the bridge for the address and downloads, and a watch on saves."""

import base64
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st

from scm.text import around_amount, money
from scm.ui.tab.address import query_string
from scm.ui.tab.session import session
from scm.ui.widgets.chart import chart as chart

FRONTEND = Path(__file__).parents[1] / "frontend"
MARKUP = {
    "slider": """<div class="rp-slider"><label for="budget-slider">Budget <output></output></label>
        <input id="budget-slider" type="range" min="0" aria-label="Budget"><p><span></span><span></span></p></div>""",
    "bridge": "<span>\n</span>",
    "watch": "<span>\n</span>",
}


@cache
def _component(name: str) -> Callable[..., Any]:
    script = (FRONTEND / f"{name}.js").read_text(encoding="utf-8")
    return st.components.v2.component(f"ripple_{name}", html=MARKUP[name], js=script, isolate_styles=False)


def slider(budget: float, top: float, step: float) -> None:
    tab, currency = session(), session().chain.currency

    def moved() -> None:
        if sent := st.session_state["slider"].moved:
            tab.change_view(budget=max(0.0, float(sent["value"])))

    # The browser sends its next value once the ticket of the last one has come back.
    ticket = (st.session_state.get("slider", {}).get("moved") or {}).get("ticket", "")
    data = {"value": budget, "text": money(budget, currency), "top": top, "step": step}
    data |= {"around": around_amount(currency)}
    _component("slider")(
        key="slider", data={**data, "ends": ["0", money(top, currency)], "ticket": ticket}, on_moved_change=moved
    )


@st.fragment
def watch() -> None:
    """Redraw the page when another tab saves the open model."""
    if session().document.changed_elsewhere:
        st.rerun()
    _component("watch")(key="watch", on_asked_change=lambda: None)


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
    data = {"query": query_string(tab.model_id, tab.view), "files": files, "run": tab.runs}
    _component("bridge")(key="bridge", data=data, on_saved_change=saved)
