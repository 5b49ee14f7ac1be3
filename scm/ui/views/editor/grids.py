"""Editable grids of text."""

from collections.abc import Callable
from dataclasses import dataclass

import pandas as pd
import streamlit as st

from scm.errors import InputError
from scm.formats.typed import Applied, Grid, Rows, abridged
from scm.formats.typed.grid import LONGEST_LABEL
from scm.model import SupplyChain
from scm.ui.tab.drafts import Draft
from scm.ui.tab.session import session
from scm.ui.views.editor.changes import commit
from scm.ui.widgets import amounts
from scm.ui.widgets.display import notice

LABEL_PIXELS = 250
MARK = "⚠"


@dataclass(frozen=True)
class EditableGrid:
    """`title` names the grid, among the drafts and to the user."""

    title: str
    of: Callable[[SupplyChain], Grid]
    apply: Callable[[SupplyChain, Rows], Applied]
    exists_in: Callable[[SupplyChain], bool] = lambda chain: True

    @property
    def draft(self) -> Draft:
        return session().drafts[self.title]

    def show(self) -> None:
        tab = session()
        grid = self.of(tab.chain)
        if self.title not in tab.drafts:
            tab.drafts[self.title] = Draft(self.title, grid, self.exists_in)
        draft = self.draft
        draft.follow(grid)
        if draft.widget not in st.session_state:
            draft.restart()

        def changed() -> None:
            rows = [list(row) for row in draft.start]
            for number, cells in st.session_state[widget]["edited_rows"].items():
                for column, text in cells.items():
                    rows[int(number)][int(column[1:])] = text or ""
            # The browser may repeat itself, or speak for a grid that has been replaced.
            if tab.drafts.get(self.title) is draft and draft.widget == widget and rows != draft.typed:
                self._submit(draft.with_typed(rows))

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
            amounts.ask_decimal(
                self.title, (entry.text for entry in draft.refused.values()), lambda: self.rewrite(list)
            )
        notice(draft.problems, "error", f"{MARK} Not applied")
        notice(draft.notes)

    def rewrite(self, change: Callable[[Rows], Rows]) -> None:
        """Change what is typed in the grid, as if the user had."""
        self._submit(change(self.draft.entries))
        self.draft.restart()

    def _submit(self, rows: Rows) -> None:
        tab, draft = session(), self.draft
        try:
            applied = self.apply(tab.chain, rows)
        except InputError as error:
            applied = Applied(tab.chain, dict.fromkeys(draft.stored.changes(rows), str(error)))
        commit(applied.chain)
        draft.notes = draft.stored.doubts(rows) + applied.notes
        draft.record(rows, applied.faults, self.of(tab.chain), tab.document.step)
