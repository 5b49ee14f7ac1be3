"""The row above every page: which model is open, and anything the user must know about it."""

from collections import Counter

import streamlit as st

from scm.formats.files import file_stem, serialise
from scm.ui import importing
from scm.ui.display import notice, say
from scm.ui.document import read_only_models
from scm.ui.inputs import tied
from scm.ui.session import session


def show() -> None:
    tab = session()
    labels = model_labels()
    by_label = {label: identifier for identifier, label in labels.items()}
    with st.container(horizontal=True, vertical_alignment="center", key="model-bar"):
        chosen = tied("model", labels[tab.document.id], lambda label: tab.open(by_label[label]), by_label)
        st.selectbox("Model", label_visibility="collapsed", width=330, **chosen)
        st.button(
            "Open a file",
            icon=":material/upload:",
            on_click=lambda: tab.memory.update(importing=not tab.memory.get("importing")),
        )
        say(tab.chain.description, "muted")
    with st.container(key="news"):
        if tab.notices:
            with st.container(horizontal=True, vertical_alignment="center"):
                notice(tab.notices)
                st.button("Dismiss", on_click=tab.notices.clear)
        _save_state()
        if tab.memory.get("importing"):
            with st.container(border=True):
                importing.panel()


def model_labels() -> dict[str, str]:
    tab = session()
    labels = {entry.id: entry.name for entry in tab.workspace.listing()}
    labels |= {
        key: f"{'File' if key == 'file' else 'Example'}: {chain.name}" for key, chain in read_only_models().items()
    }
    labels.setdefault(tab.document.id, f"{tab.chain.name} (not saved)")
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
    elif document.changed_elsewhere:
        with st.container(horizontal=True, vertical_alignment="center"):
            notice(
                ["This model was changed or deleted in another tab. If you edit it here, your version becomes a copy."],
                "warning",
            )
            st.button("Load the latest", on_click=tab.open, args=(document.id,))
