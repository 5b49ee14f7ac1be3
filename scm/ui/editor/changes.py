"""Applying, undoing and redoing edits."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from scm.model import SupplyChain
from scm.model.hints import grown_tables
from scm.ui.display import notice, say
from scm.ui.session import session


def edit(function: Callable[..., SupplyChain], *arguments: Any, **fields: Any) -> None:
    """Apply an edit to the open model, unless it makes a table so long that the user should be asked first."""
    tab = session()
    edited = function(tab.chain, *arguments, **fields)
    tab.notices.clear()
    if warnings := grown_tables(tab.chain, edited):
        tab.memory["growth"] = tab.chain, edited, warnings
    else:
        tab.document.edit(edited)


def confirm_growth() -> None:
    tab = session()
    before, edited, warnings = tab.memory.get("growth", (None, None, ()))
    if before is tab.chain:
        notice([*warnings, "A rule needs only one figure for each input."], "warning", "This edit is not made yet")
        with st.container(horizontal=True):
            st.button("Make it anyway", on_click=tab.document.edit, args=(edited,))
            st.button("Leave it", on_click=lambda: tab.memory.pop("growth", None))


def undo_and_redo() -> None:
    tab = session()
    document = tab.document

    def step(back: bool) -> None:
        tab.problems.clear()
        tab.memory.pop("grids", None)
        document.move_to(document.history.undone() if back else document.history.redone())

    st.button("Undo", icon=":material/undo:", disabled=not document.history.past, on_click=step, args=(True,))
    st.button("Redo", icon=":material/redo:", disabled=not document.history.future, on_click=step, args=(False,))
    say(
        "Not saved"
        if document.save_problem
        else "All edits are saved"
        if document.revision
        else "An edit makes your own copy",
        "muted",
    )
