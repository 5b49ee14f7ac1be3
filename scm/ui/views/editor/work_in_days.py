"""Making a timed copy of the open model."""

import streamlit as st

from scm.formats.cells.durations import parse_days
from scm.model.edits.work_in_days import not_carried_over, obstacles, timed_copy
from scm.ui.tab.session import session
from scm.ui.widgets.display import notice, say
from scm.ui.widgets.inputs import attempt


def menu() -> None:
    """It takes no room beside a model that cannot have such a copy."""
    tab = session()
    chain = tab.chain
    if obstacles(chain):
        return

    def start() -> None:
        tab.create(timed_copy(chain, parse_days(st.session_state["typical-length"])))
        tab.notices += not_carried_over(chain)

    with st.popover("Work in days", icon=":material/schedule:", key=f"in-days-{tab.document.id}"):
        say("This makes a copy that takes outages, days of stock and losses by the day. This model stays as it is.")
        say(
            "Each chance becomes a share of the time. The new figures are flagged as assumed until you review them.",
            "muted",
        )
        with st.form("work-in-days", border=False):
            st.text_input(
                "How long a typical outage lasts",
                key="typical-length",
                placeholder="Such as 2 months",
                autocomplete="off",
            )
            st.form_submit_button("Make the copy", type="primary", on_click=attempt, args=("work-in-days", start))
        notice(tab.problems.pop("work-in-days", ()), "error")
