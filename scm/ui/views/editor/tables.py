"""A participant's table, in a grid of our own, because Streamlit's cannot shade the cells that are edited."""

from collections.abc import Collection, Mapping
from functools import partial

import streamlit as st

from scm.formats import typed
from scm.formats.cells.numbers import as_percent
from scm.formats.typed import Place
from scm.model import Participant, SupplyChain, Table
from scm.model.edits.origins import typed_over
from scm.text import counted
from scm.ui.tab.session import session
from scm.ui.views.editor.changes import edit
from scm.ui.widgets.components import component
from scm.ui.widgets.display import notice, say
from scm.ui.widgets.inputs import attempt

MOST_EDITABLE_ROWS = 5_000
KEY = "table"


def show(participant: Participant, table: Table) -> None:
    tab, name = session(), participant.name
    if len(table.rows) > MOST_EDITABLE_ROWS:
        say(f"Its table has {counted(len(table.rows), 'row')}. Edit it in the Excel workbook, under Export.")
        return
    say(f"The chance of each state of {name}. When you type one, the rest of its row makes room.", "muted")
    notice(tab.problems.pop(KEY, ()), "error", "Not applied")
    notice(tab.memory.pop("table-notes", ()))
    data = {
        "name": name,
        "suppliers": table.suppliers,
        "states": participant.states,
        "conditions": typed.conditions(tab.chain, name),
        "rows": [list(map(as_percent, row)) for row in table.rows],
        "ticket": st.session_state.get("table-ticket", 0),
    }
    component("table")(key=KEY, data=data, on_typed_change=_apply)


def _with_cells(chain: SupplyChain, name: str, cells: Mapping[Place, str], earlier: Collection[Place]) -> SupplyChain:
    """The rows that were typed are kept by value, so one that Undo has taken back no longer counts."""
    tab, edited = session(), typed.with_cells(chain, name, cells, earlier)
    table, rows = edited[name].behaviour, tab.memory.setdefault(tab.drafts.key("typed-rows", name), {})
    assert isinstance(table, Table)
    rows.update({row: table.rows[row] for row, _ in cells})
    return typed_over(edited, name, rows)


def _apply() -> None:
    memory = session().memory
    for entry in st.session_state[KEY].typed or ():
        if entry["ticket"] > st.session_state.get("table-ticket", 0):
            st.session_state["table-ticket"], name = entry["ticket"], entry["name"]
            cells = {(row, state): text for row, state, text in entry["cells"]}
            earlier = memory.get(("typed in", name), set())
            attempt(KEY, partial(edit, _with_cells, name, cells, earlier))
            # Only the row in hand remembers what was typed in it.
            memory["typed in", name] = {place for place in earlier if place[0] == min(cells)[0]} | set(cells)
            memory["table-notes"] = list(dict.fromkeys(filter(None, map(typed.percent_doubt, cells.values()))))
