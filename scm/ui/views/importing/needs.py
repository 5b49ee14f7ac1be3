"""An upload by what the model needs. Under each need, one choice says which column holds what, and in which unit."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from scm.formats.cells.units import unit_in
from scm.formats.lists.survey import UNUSED, Column, Question, ShownTable, Survey
from scm.narrative.read_back import LINKS, SETTINGS, Need, Part, taken_from
from scm.ui.views.importing import questions
from scm.ui.views.importing.upload import Upload
from scm.ui.widgets.display import say
from scm.ui.widgets.inputs import remembered, tied

NONE, AS_WRITTEN = "None", "As written"
_TIMES = ("hours", "days", "working days", "weeks", "months", "years")
_AMOUNTS = ("thousands", "millions")
UNITS = {
    **dict.fromkeys(("stock", "own_stock", "length", "days", "delay", "ready"), _TIMES),
    **dict.fromkeys(("cost", "yearly", "daily_loss"), _AMOUNTS),
    "rate": ("in 5 years", "in 10 years", "% a year", "years between"),
}


def show(upload: Upload, survey: Survey, needs: Sequence[Need], settings: Sequence[Question]) -> None:
    for number, need in enumerate(need for need in needs if need.parts or settings):
        with st.container(border=True, gap="xxsmall", key=f"need-{number}"):
            with st.container(horizontal=True, vertical_alignment="center", horizontal_alignment="distribute"):
                say(need.title, "strong")
                is_open = bool(need.parts) and st.toggle("Change", **remembered(f"change-{upload.id}-{number}", False))
            say("\n".join(filter(None, [*need.sentences, need.missing])))
            for part in need.parts:
                _part(upload, survey, part, is_open)
            for question in settings if need.title == SETTINGS else ():
                questions.ask(upload, question)


def _part(upload: Upload, survey: Survey, part: Part, is_open: bool) -> None:
    tables = [table for table in survey.tables if part.is_served_by(table)]
    for number, table in enumerate(tables):
        say(taken_from(part, table), "muted")
        if is_open:
            _columns(upload, part, table, f"{upload.id}-{part.name}-{number}")
    if is_open and not tables:
        _elsewhere(upload, part, (*survey.tables, *survey.other_tables))


def _elsewhere(upload: Upload, part: Part, tables: Sequence[ShownTable]) -> None:
    """Naming one column is enough to have its table read. The others are then found, and can be changed."""
    role, words = next(iter(part.roles.items()))
    keys = {
        f"{table.sheet}: {column.heading}".removeprefix(": "): column.key
        for table in tables
        for column in table.columns
    }

    def choose(label: str) -> None:
        if label in keys:
            upload.give_role(keys[label], role)

    box = tied(f"elsewhere-{upload.id}-{part.name}", NONE, choose, [NONE, *keys])
    st.selectbox(f"If the file has {part.name}, which column says this: {words.lower()}?", **box)


def _columns(upload: Upload, part: Part, table: ShownTable, key: str) -> None:
    taken = {column.role: column for column in reversed(table.columns)}
    named = {f"{column.letter}: {column.heading}": column for column in table.columns}

    def choose(role: str, label: str) -> None:
        if role in taken:
            upload.give_role(taken[role].key, UNUSED)
        if label in named:
            upload.give_role(named[label].key, role)

    def swap() -> None:
        upload.give_role(taken["supplies"].key, "participant")
        upload.give_role(taken["participant"].key, "supplies")

    if part is LINKS and "participant" in taken:
        st.button("The links run the other way", key=f"swap-{key}", on_click=swap)
    with st.container(horizontal=True, gap="xsmall"):
        for role, words in part.roles.items():
            shown = next((label for label, column in named.items() if column is taken.get(role)), NONE)
            with st.container(gap="xxsmall", width=200):
                st.selectbox(words, **tied(f"column-{key}-{role}", shown, partial(choose, role), [NONE, *named]))
                if role in taken and role in UNITS:
                    _unit(upload, taken[role], words, f"unit-{key}-{role}")


def _unit(upload: Upload, column: Column, words: str, key: str) -> None:
    units = UNITS[column.role]
    shown = next(
        (unit for unit in units if f"{column.role}={column.key} ({unit})" in upload.chosen.columns), AS_WRITTEN
    )

    def choose(unit: str) -> None:
        upload.give_role(column.key, column.role, "" if unit == AS_WRITTEN else unit)

    if units is not _AMOUNTS or not unit_in(column.heading).scale:
        st.selectbox(
            f"{words}: its unit", label_visibility="collapsed", **tied(key, shown, choose, [AS_WRITTEN, *units])
        )
