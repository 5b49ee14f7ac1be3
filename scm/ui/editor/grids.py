"""Editable grids of text.

Streamlit's data editor loses edits if its input changes under it. So a grid keeps the input that it started with,
until the model changes by some other way.
"""

import math
import secrets
from collections.abc import Callable
from dataclasses import dataclass, field

import pandas as pd
import streamlit as st

from scm.formats.typed import Grid, Rows
from scm.model import SupplyChain
from scm.ui.editor.changes import edit
from scm.ui.inputs import attempt, show_problems
from scm.ui.session import session

LABEL_PIXELS, LABEL_CHARACTERS = 220, 34


@dataclass
class _Draft:
    """`typed` is what is on screen, and `stored` is the grid of the model in force."""

    start: Rows
    typed: Rows
    stored: Grid
    widget: str = field(default_factory=lambda: f"grid-{secrets.token_hex(4)}")


def _wrapped_row_height(grid: Grid) -> int | None:
    """Long row labels wrap, or they would push the last state's column out of sight."""
    longest = max((len(row[0]) for row in grid.rows), default=0)
    if longest <= LABEL_CHARACTERS:
        return None
    # Streamlit wraps only in rows that are at least three lines high.
    return 8 + 18 * max(3, 1 + math.ceil(longest / LABEL_CHARACTERS))


@dataclass(frozen=True)
class EditableGrid:
    key: str
    of: Callable[[SupplyChain], Grid]
    apply: Callable[[SupplyChain, Rows], SupplyChain]

    def show(self) -> None:
        tab = session()
        grid, drafts = self.of(tab.chain), tab.memory.setdefault("grids", {})
        if self.key not in drafts or drafts[self.key].stored != grid:
            drafts[self.key] = _Draft(grid.rows, grid.rows, grid)
            tab.problems.pop(self.key, None)
        draft: _Draft = drafts[self.key]
        if draft.widget not in st.session_state:
            draft.start = draft.typed

        def changed() -> None:
            rows = [list(row) for row in draft.start]
            for number, cells in st.session_state[draft.widget]["edited_rows"].items():
                for column, text in cells.items():
                    rows[int(number)][int(column[1:])] = text or ""
            self._submit(draft, rows)

        # Columns go by number, because a state may be called anything.
        columns = {
            f"c{n}": st.column_config.TextColumn(title, disabled=n < grid.labels) for n, title in enumerate(grid.header)
        }
        row_height = _wrapped_row_height(grid)
        if row_height:
            columns["c0"].update({"width": LABEL_PIXELS, "pinned": True})
        frame = pd.DataFrame(draft.start, columns=list(columns), dtype=str)
        st.data_editor(
            frame,
            column_config=columns,
            hide_index=True,
            key=draft.widget,
            on_change=changed,
            placeholder="",
            row_height=row_height,
        )
        show_problems(self.key, "Not applied: the last valid figures stay in force")

    def rewrite(self, change: Callable[[Rows], Rows]) -> None:
        """Change what is typed in the grid, as if the user had."""
        drafts = session().memory["grids"]
        rows = change(drafts[self.key].typed)
        drafts[self.key] = _Draft(rows, rows, drafts[self.key].stored)
        self._submit(drafts[self.key], rows)

    def _submit(self, draft: _Draft, rows: Rows) -> None:
        draft.typed = rows
        attempt(self.key, lambda: edit(self.apply, rows))
        if self.key not in session().problems:
            draft.stored = self.of(session().chain)
