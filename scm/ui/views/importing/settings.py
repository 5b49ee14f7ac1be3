"""How an upload is read, where that is no open question: its encoding, its decimal mark, and the choices kept."""

import streamlit as st

from scm.formats.reading import FLAGS, Reading
from scm.ui.views.importing.upload import Upload
from scm.ui.widgets.inputs import tied

ENCODINGS = {
    "Work it out": None,
    "Western European": "cp1252",
    "Central European": "cp1250",
    "Cyrillic": "cp1251",
    "Greek": "cp1253",
    "Turkish": "cp1254",
    "Baltic": "cp1257",
    "Japanese": "cp932",
    "Chinese": "gb18030",
    "Mac Roman": "mac_roman",
}
DECIMALS = {"Ask if in doubt": None, "Point: 1,200 is twelve hundred": ".", "Comma: 1.200 is twelve hundred": ","}


def show(upload: Upload, kept: Reading) -> None:
    with st.expander("How to read it"):
        _choice(upload, "Encoding", "encoding", ENCODINGS)
        _choice(upload, "Decimal mark", "decimal", DECIMALS)
        _kept_choices(upload, kept)


def _choice(upload: Upload, label: str, name: str, options: dict[str, str | None]) -> None:
    current = getattr(upload.chosen, name)
    options = options if current in options.values() else {**options, current: current}

    def choose(option: str) -> None:
        upload.chosen = Reading.from_json({**upload.chosen.to_json(), name: options[option]})

    shown = next(option for option, value in options.items() if value == current)
    st.selectbox(label, **tied(f"{name}-{upload.id}", shown, choose, options))


def _kept_choices(upload: Upload, kept: Reading) -> None:
    entries = {f"{flag[2:]} {entry}": (name, entry) for name, flag in FLAGS.items() for entry in getattr(kept, name)}
    in_force = [label for label, (name, entry) in entries.items() if entry in getattr(upload.chosen, name)]

    def choose(labels: list[str]) -> None:
        for label in set(labels).symmetric_difference(in_force):
            change = upload.chosen.adding if label in labels else upload.chosen.without
            upload.chosen = change(*entries[label])

    if entries:
        label = "Choices kept from the last import. Take one out to be asked again"
        st.multiselect(label, **tied(f"kept-{upload.id}", in_force, choose, entries))
