"""All options in one table, to edit or to paste into."""

from collections.abc import Callable
from typing import TYPE_CHECKING

import pandas as pd
import streamlit as st

from scm.formats.typed.options import OPTION_HEADINGS, option_rows, with_option_rows
from scm.model.edits.options import KINDS, options_of
from scm.text import listing
from scm.ui.tab.session import session
from scm.ui.views.editor.changes import edit
from scm.ui.widgets.display import say
from scm.ui.widgets.inputs import action, remembered

if TYPE_CHECKING:
    from streamlit.delta_generator import DeltaGenerator

SPARE_ROWS = 3


def are_in_a_table() -> bool:
    return bool(session().memory.get("options-table"))


def or_one_by_one(show_one: Callable[[], None], wide: "DeltaGenerator") -> None:
    """The table needs the page's width."""
    if st.toggle("Show all options as a table, to edit or paste into", **remembered("options-table", False)):
        with wide:
            _table()
    else:
        show_one()


def _table() -> None:
    tab = session()
    chain, key = tab.chain, f"options-{tab.document.id}-{tab.document.step}"
    stored = option_rows(chain)
    rows = [*stored, *[[""] * len(OPTION_HEADINGS)] * SPARE_ROWS]

    def apply() -> None:
        changes = st.session_state[key]
        edited = [
            (
                place if place < len(stored) else None,
                dict(zip(OPTION_HEADINGS, row, strict=True)) | changes["edited_rows"].get(place, {}),
            )
            for place, row in enumerate(rows)
            if place not in changes["deleted_rows"]
        ]
        edited += [(None, cells) for cells in changes["added_rows"]]
        typed = [(place, [cells.get(heading) or "" for heading in OPTION_HEADINGS]) for place, cells in edited]
        edit(with_option_rows, typed, tab.decimal)

    unit = f" Costs are in {chain.currency}." if chain.currency else ""
    say(
        f"Type or paste one option in each row, and then apply the table. "
        f"The kinds are {listing([kind.lower() for kind in KINDS])}.{unit}",
        "muted",
    )
    frame = pd.DataFrame(rows, columns=list(OPTION_HEADINGS), dtype=str)
    st.data_editor(frame, num_rows="dynamic", hide_index=True, key=key, placeholder="")
    action("Apply the table", "apply-options", apply, type="primary")
    if others := chain.measure_by_name.keys() - {measure for measure, _ in options_of(chain)}:
        say(f"These fit no row, and stay as they are: {listing(sorted(others))}.", "muted")
