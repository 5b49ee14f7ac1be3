"""The row above every page: which model is open, and anything the user must know about it."""

import datetime
from collections import Counter
from html import escape

import streamlit as st

from scm.formats.files import file_stem, serialise
from scm.ui.tab.document import read_only_models
from scm.ui.tab.session import Unopened, session
from scm.ui.tab.workspace import DamagedError
from scm.ui.views import new_model
from scm.ui.views.importing import panel as importing
from scm.ui.widgets.components import FRONTEND
from scm.ui.widgets.display import notice, say
from scm.ui.widgets.inputs import action, tied


def show() -> None:
    tab = session()
    labels = model_labels()
    by_label = {label: identifier for identifier, label in labels.items()}
    st.html(FRONTEND / "editor.css")
    with st.container(horizontal=True, vertical_alignment="center", key="model-bar"):
        chosen = tied("model", labels[tab.model_id], lambda label: tab.open(by_label[label]), by_label)
        st.selectbox("Model", label_visibility="collapsed", width=330, **chosen)
        new_model.menu()
        st.button("Open a file", icon=":material/upload:", on_click=importing.toggle, args=(False,))
        if tab.chain.import_choices and not tab.unopened:
            st.button("Update from a list", icon=":material/sync:", on_click=importing.toggle, args=(True,))
        if tab.chain.description and not tab.unopened:
            st.html(f'<details class="rp-about rp-muted"><summary>{escape(tab.chain.description)}</summary></details>')
    with st.container(key="news"):
        if tab.notices:
            with st.container(horizontal=True, vertical_alignment="center"):
                notice(tab.notices)
                st.button("Dismiss", on_click=tab.notices.clear)
        _save_state()
        importing.last_update()
        if tab.memory.get("importing"):
            with st.container(border=True):
                importing.panel()


def explain_unopened(unopened: Unopened) -> None:
    error = unopened.error
    if not isinstance(error, DamagedError):
        say("This model cannot be opened.", "lead")
        notice([*error.problems[:5], "Choose another model above, or open a file."], "error")
        return
    say(f'"{error.name}" cannot be opened, because its saved file is damaged.', "lead")
    if error.last_good is None:
        say("No earlier version of it is kept. Open a copy that you exported, or choose another model above.")
    else:
        say(f"Its last good version is kept, from {datetime.datetime.fromtimestamp(error.last_good):%Y-%m-%d %H:%M}.")
        action("Restore the last good version", "restore", lambda: session().restore(unopened.id), type="primary")
    notice(error.problems[:5], "error", f"What is wrong in {unopened.id}.json")


def model_labels() -> dict[str, str]:
    tab = session()
    labels = {entry.id: entry.name for entry in tab.workspace.listing()}
    labels |= {
        key: f"{'File' if key == 'file' else 'From the paper' if key.startswith('paper-') else 'Example'}: {chain.name}"
        for key, chain in read_only_models().items()
    }
    labels.setdefault(tab.document.id, f"{tab.chain.name} (not saved)")
    labels.setdefault(tab.model_id, "Model not found")
    times = Counter(labels.values())
    return {key: label if times[label] == 1 else f"{label} [{key[:6]}]" for key, label in labels.items()}


def _save_state() -> None:
    tab = session()
    document, chain = tab.document, tab.chain
    if document.save_problem:
        notice(
            [document.save_problem, "Your edits are still in this tab. Download the model to keep them."],
            "error",
            "Not saved",
        )
        with st.container(horizontal=True):
            name = f"{file_stem(chain.name)}.json"
            st.download_button(
                "Download the model", lambda: serialise(chain, name).content, name, type="primary", on_click="ignore"
            )
            st.button("Try to save again", on_click=document.save)
    elif document.out_of_date and not tab.unopened:
        with st.container(horizontal=True, vertical_alignment="center"):
            kept = "The figures below are from the version that this tab still has."
            notice([f"{document.out_of_date} {kept}"], "warning", "This model is no longer saved")
            st.button("Keep this version", on_click=document.save)
