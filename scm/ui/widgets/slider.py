"""The budget slider, and the answers that let the browser follow it without the server."""

import json
from functools import lru_cache

import streamlit as st

from scm.analysis.budgets import budget_range
from scm.charts.theme import plotted
from scm.currency import money
from scm.model import Constraints, SupplyChain
from scm.narrative.budgets import budget_text
from scm.solvers import Frontier
from scm.ui.tab.session import session
from scm.ui.widgets.components import component, slider_ticket
from scm.ui.widgets.slider_stops import slider_stops, stops, wording


def slider(budget: float, curve: Frontier, answering: Constraints | None = None) -> None:
    """Given the conditions that the page is `answering`, the browser swaps in the curve's answers by itself."""
    tab, chain, (top, step) = session(), session().chain, budget_range(curve)

    def moved() -> None:
        if sent := st.session_state["slider"].moved:
            tab.change_view(budget=max(0.0, float(sent["value"])))

    text = budget_text(chain, curve, budget)
    data = {"value": budget, "text": text, "top": top, "step": step, "ticket": slider_ticket()}
    more = " (type an amount for more)" if top < curve.points.costs[-1] else ""
    ends = ["0", money(top, chain.money) + more]
    component("slider")(key="slider", data={**data, "ends": ends}, on_moved_change=moved)
    # In a component of their own they are the same message from run to run, which Streamlit sends only once.
    with st.container(key="stops-holder"):
        component("stops")(key="stops", data={"json": stops_json(chain, curve, answering)})


@lru_cache(maxsize=8)
def stops_json(chain: SupplyChain, curve: Frontier, answering: Constraints | None) -> str:
    """Most texts are the same for many stops, so each is sent once and stops refer to it by number."""
    table: dict[str, object] = {"labels": [budget_text(chain, curve, budget) for budget in slider_stops(curve)]}
    if answering is not None:
        found = stops(chain, curve, answering)
        worded = [wording(answer) if answer else {} for answer in found.answers]
        numbers: dict[str, int] = {}
        table |= {
            "places": list(worded[-1]),
            "words": [[numbers.setdefault(text, len(numbers)) for text in texts.values()] for texts in worded],
            "texts": list(numbers),
            "heights": [answer and plotted(chain, answer.solution.risk) for answer in found.answers],
            "funded": found.funded,
        }
    return json.dumps(table, ensure_ascii=False, separators=(",", ":"))
