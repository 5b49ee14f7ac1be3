"""Editable grids of text."""

from collections.abc import Callable
from dataclasses import dataclass

import pandas as pd
import streamlit as st

from scm.errors import InputError
from scm.formats.typed import Applied, Grid, Rows, abridged
from scm.formats.typed.grid import LONGEST_LABEL
from scm.model import SupplyChain
from scm.model.edits.rebasing import OvertakenError, in_earlier_names, renames
from scm.model.edits.references import all_renamed
from scm.ui.tab.drafts import GridDraft
from scm.ui.tab.session import session
from scm.ui.views.editor.changes import commit
from scm.ui.widgets import amounts
from scm.ui.widgets.display import notice

LABEL_PIXELS = 250
MARK = "⚠"


@dataclass(frozen=True)
class EditableGrid:
    """`what` names the grid to the user. `exists_in` is given the `owner` under the name that it has by then."""

    what: str
    of: Callable[[SupplyChain], Grid]
    apply: Callable[[SupplyChain, Rows], Applied]
    exists_in: Callable[[SupplyChain, str], bool] = lambda chain, owner: True
    owner: str = ""

    def show(self) -> None:
        tab = session()
        grid, key = self.of(tab.chain), tab.drafts.key(self.what, self.owner)
        if key not in tab.drafts.grids:
            tab.drafts.grids[key] = GridDraft(self.what, self.owner, grid, self.exists_in)
        draft = tab.drafts.grids[key]
        draft.follow(grid)
        if draft.widget not in st.session_state:
            draft.restart()

        def changed() -> None:
            rows = [list(row) for row in draft.start]
            for number, cells in st.session_state[widget]["edited_rows"].items():
                for column, text in cells.items():
                    rows[int(number)][int(column[1:])] = text or ""
            # The browser may repeat itself, or speak for a grid that has been replaced.
            if tab.drafts.grids.get(key) is draft and draft.widget == widget and rows != draft.typed:
                self._submit(draft, draft.with_typed(rows))

        def enter_again() -> None:
            self._submit(draft, draft.entries)
            draft.restart()

        widget, marked = draft.widget, draft.marked_rows
        # Columns go by number, because a state may be called anything.
        titles = enumerate(abridged(grid.header))
        columns = {f"c{n}": st.column_config.TextColumn(title, disabled=n == 0) for n, title in titles}
        for n, texts in enumerate(zip(*draft.start, strict=True)):
            if max(map(len, texts)) > LONGEST_LABEL:
                columns[f"c{n}"].update({"width": LABEL_PIXELS, "pinned": n == 0})
        labels = [row[0] for row in draft.start]
        shown = [
            [f"{MARK} {label}" if n in marked else label, *draft.start[n][1:]]
            for n, label in enumerate(abridged(labels))
        ]
        frame = pd.DataFrame(shown, columns=list(columns), dtype=str)
        st.data_editor(
            frame,
            column_config=columns,
            hide_index=True,
            key=widget,
            on_change=changed,
            placeholder="",
        )
        if grid.percent_from is None:
            amounts.ask_decimal(key, (entry.text for entry in draft.refused.values()), enter_again)
        notice(draft.problems, "error", f"{MARK} Not applied")
        notice(draft.notes)

    def _submit(self, draft: GridDraft, rows: Rows) -> None:
        """The rows have the names that the page was drawn with, and another tab may have saved since."""
        tab = session()
        tab.document.follow()
        names = renames(tab.drafts.seen, tab.chain)
        chain = in_earlier_names(tab.chain, names)
        if not draft.fits(chain):
            tab.notices[:] = OvertakenError([draft.title]).problems
            return
        rows = draft.carried_to(self.of(chain), rows)
        try:
            applied = self.apply(chain, rows)
            edited = all_renamed(applied.chain, names) if names else applied.chain
        except InputError as error:
            applied, edited = Applied(chain, dict.fromkeys(draft.stored.changes(rows), str(error))), tab.chain
        draft.notes = (*draft.stored.doubts(rows), *applied.notes)
        commit(edited)
        draft.record(rows, applied.faults, self.of(applied.chain), tab.document.step)
