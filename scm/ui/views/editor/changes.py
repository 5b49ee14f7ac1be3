"""Applying, undoing and redoing edits."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import streamlit as st

from scm.model import SupplyChain
from scm.model.edits.consequences import (
    outdated_scenarios,
    proposed_appraisal,
    side_effects,
    spread_of_states,
    unneeded_inputs,
    unsupplied_inputs,
)
from scm.model.edits.proposed_names import following
from scm.model.edits.undo_label import difference
from scm.model.hints import grown_tables
from scm.narrative.outcome_text import baseline_change_text, counting_notice
from scm.text import listing
from scm.ui.tab.runs import redraw
from scm.ui.tab.session import session
from scm.ui.widgets.display import notice, say

if TYPE_CHECKING:
    from streamlit.delta_generator import DeltaGenerator

# What to do once an edit is made.
Sequel = Callable[[SupplyChain], object] | None


def edit(function: Callable[..., SupplyChain], /, *arguments: Any, then: Sequel = None, **fields: Any) -> None:
    """Apply an edit to the open model, unless it has effects that the user should be asked about first."""
    tab = session()
    edited = tab.edited(lambda chain: function(chain, *arguments, **fields))
    if warnings := grown_tables(tab.chain, edited):
        warnings.append("A rule needs only one figure for each input.")
    if unsupplied := unsupplied_inputs(tab.chain, edited):
        warnings += [*unsupplied, baseline_change_text(tab.chain, edited)]
    if warnings := warnings + spread_of_states(tab.chain, edited) + side_effects(tab.chain, edited):
        tab.notices.clear()
        tab.memory["unconfirmed"] = tab.chain, edited, warnings, then
    else:
        commit(edited, then)


def commit(edited: SupplyChain, then: Sequel = None) -> None:
    tab = session()
    edited = following(tab.chain, edited)
    tab.notices[:] = [
        *unneeded_inputs(tab.chain, edited),
        *outdated_scenarios(tab.chain, edited),
        *proposed_appraisal(tab.chain, edited),
        *counting_notice(tab.chain, edited),
    ]
    _drop_unconfirmed()
    tab.document.edit(edited)
    if then:
        then(edited)


def _drop_unconfirmed() -> None:
    session().memory.pop("unconfirmed", None)


def confirm() -> None:
    tab = session()
    question = tab.memory.get("unconfirmed", (None,))
    if question[0] is tab.chain:
        _ask(*question)


# A dialog, since the button that led here may be far down the page.
@st.dialog("This edit is not made yet", on_dismiss=_drop_unconfirmed)
def _ask(before: SupplyChain, edited: SupplyChain, warnings: list[str], then: Sequel) -> None:
    notice(warnings, "warning")
    with st.container(horizontal=True):
        agreed, declined = st.button("Make it anyway"), st.button("Leave it")
    if agreed:
        tab = session()
        tab.document.follow()
        if before is tab.chain:
            commit(edited, then)
        else:
            tab.notices.append("Your edit was not made, because the model changed while you were asked. Make it again.")
    if agreed or declined:
        _drop_unconfirmed()
        redraw()


def undo_and_redo(buttons: "DeltaGenerator", words: "DeltaGenerator") -> None:
    """Call it after the editors, which bring their drafts up to date."""
    tab = session()
    history, unconfirmed = tab.document.history, tab.memory.get("unconfirmed", (None,))[0] is tab.chain
    drafts, undo = tab.drafts.waiting, _drop_unconfirmed if unconfirmed else tab.undo
    waiting = sum(draft.count for draft in drafts) + unconfirmed
    back = difference(history.past[-1], history.present) if history.past else ""
    if unconfirmed or tab.last_entry_was_refused:
        back = "what you last entered, which was not applied"
    forth = difference(history.present, history.future[0]) if history.future else ""
    with buttons:
        st.button("Undo", icon=":material/undo:", disabled=not back, on_click=undo)
        st.button("Redo", icon=":material/redo:", disabled=not forth, on_click=tab.redo)
        if tab.document.save_problem or tab.document.out_of_date:
            say("Not saved", "strong")
        elif waiting:
            say(f"{waiting:,} {'entry is' if waiting == 1 else 'entries are'} not applied", "strong")
        else:
            say("All edits are saved" if tab.document.revision else "An edit makes your own copy", "muted")
        if drafts:
            st.button("Discard", type="tertiary", on_click=tab.discard_entries)
    sentences = {
        "Waiting in": listing([draft.title for draft in drafts], 4),
        "Undo takes back": back,
        "Redo repeats": forth,
    }
    with words:
        say(" ".join(f"{start} {rest}." for start, rest in sentences.items() if rest), "muted")
