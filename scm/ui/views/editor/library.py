"""Whole models: exporting one, and those in the workspace."""

import datetime
from dataclasses import replace
from functools import lru_cache

import streamlit as st

from scm.errors import InputError
from scm.formats.files import file_stem, serialise
from scm.narrative.tables import ResultTable
from scm.ui.tab.document import Document, read_only_models
from scm.ui.tab.session import session
from scm.ui.views.model_bar import model_labels
from scm.ui.widgets.display import notice, say, table
from scm.ui.widgets.inputs import action, once, remembered, text_field

FORMATS = {
    "json": "Model file (JSON): everything",
    "xlsx": "Excel workbook: everything, to edit by hand",
    "csv": "Supplier list (CSV)",
    "xdsl": "GeNIe (XDSL)",
    "bif": "BIF",
}
_serialised = lru_cache(maxsize=2)(serialise)


def export() -> None:
    chain = session().chain
    kind = st.radio("Format", format_func=FORMATS.__getitem__, **remembered("export-format", "json", FORMATS))
    name = f"{file_stem(chain.name)}.{kind}"
    try:
        exported = _serialised(chain, name)
    except InputError as error:
        notice(error.problems, "warning")
        return
    notice(exported.notes)
    st.download_button("Download", exported.content, name, type="primary", on_click="ignore")


def my_models() -> None:
    tab = session()
    entries = {entry.id: entry for entry in tab.workspace.listing()}
    if not entries:
        say("No models of your own yet. Start a new one, open a file, or edit an example.", "muted")
        return
    rows = [
        (e.name, e.participants, datetime.datetime.fromtimestamp(e.modified).strftime("%Y-%m-%d %H:%M"))
        for e in entries.values()
    ]
    table(ResultTable(["Model", "Participants", "Last saved"], rows))
    first = tab.document.id if tab.document.id in entries else next(iter(entries))
    labels = {key: label for key, label in model_labels().items() if key in entries}
    chosen = st.selectbox("Choose one", format_func=labels.__getitem__, **remembered("library", first, labels))

    def document() -> Document:
        return tab.document if chosen == tab.document.id else Document.open(tab.workspace, chosen)

    def rename(text: str) -> None:
        renamed = document()
        renamed.follow()
        renamed.edit(replace(renamed.chain, name=text.strip()))
        if renamed.save_problem:
            raise InputError(renamed.save_problem)

    def duplicate() -> None:
        chain = document().chain
        tab.workspace.add(replace(chain, name=tab.workspace.free_name(f"{chain.name} (copy)")))

    def delete() -> None:
        tab.workspace.delete(chosen)
        if chosen == tab.document.id:
            tab.open(next(iter(read_only_models())))
            tab.memory["section"] = "My models"

    text_field("Rename", f"rename-{chosen}", entries[chosen].name, rename)
    with st.container(horizontal=True):
        st.button("Open", on_click=tab.open, args=(chosen,), disabled=chosen == tab.document.id)
        action("Duplicate", f"duplicate-{chosen}", duplicate)
        with st.popover("Delete", key=f"delete-{chosen}"):
            say(f'Delete "{entries[chosen].name}"? Its file moves to the folder "deleted" in the workspace.')
            once("Yes, delete it", f"delete-{chosen}", delete, type="primary")
