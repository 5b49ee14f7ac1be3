"""Build and edit a chain. Every valid edit is saved at once."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from scm.model import Scenario
from scm.model.hints import hints
from scm.narrative.caption import Caption
from scm.narrative.outcome_text import outlook_text
from scm.narrative.overview import summary_text
from scm.narrative.quantities import baseline_risk
from scm.ui.tab.session import session
from scm.ui.views import answer_parts, assumed
from scm.ui.views.editor import (
    changes,
    growing,
    hazards,
    library,
    measures,
    participants,
    structure,
    work_in_days,
)
from scm.ui.widgets.display import notice, say
from scm.ui.widgets.inputs import remembered

editing, in_view = st.columns([1, 1.1], gap="large")
wide = st.container()
SECTIONS: dict[str, Callable[[], None]] = {
    "Participants": partial(participants.show, wide),
    "Costs": structure.costs,
    "Measures": measures.show,
    "Hazards": hazards.show,
    "Echelons": structure.echelons,
    "Details": structure.details,
    "Export": library.export,
    "My models": library.my_models,
}

chain = session().chain
with editing:
    with st.container(gap="xxsmall"):
        buttons, words = st.container(horizontal=True, vertical_alignment="center"), st.container(key="undo-words")
    shown = remembered("section", "Participants")
    section = st.segmented_control(
        "Section",
        list(SECTIONS),
        default=shown.pop("value"),
        required=True,
        wrap=True,
        label_visibility="collapsed",
        **shown,
    )
    with st.container():
        changes.confirm()
    SECTIONS[section or "Participants"]()
    changes.undo_and_redo(buttons, words)
    with buttons:
        work_in_days.menu()

with in_view, st.container(key="in-view"):
    say(outlook_text(chain, baseline_risk(chain), "With no action, "), "lead")
    assumed.line()
    say(summary_text(chain), "muted")
    growing.link_prompt()
    answer_parts.network(
        Scenario(), Caption(session().chain), on_click=participants.clicked, selected=session().memory.get("selected")
    )
    notice(hints(chain), heading="Hints")
