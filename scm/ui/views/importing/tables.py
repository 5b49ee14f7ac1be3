"""The tables of an upload, with a role above each column and a mark on each cell that has a problem."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from html import escape

import streamlit as st

from scm.formats.lists.opening import SHOWN_ROWS
from scm.formats.lists.survey import ROLES, UNUSED, ShownTable, Survey
from scm.text import listing, shortened
from scm.ui.views.importing.upload import Upload
from scm.ui.widgets.display import say
from scm.ui.widgets.inputs import remembered, tied

# In pixels. The same widths are in page.css, so that each box stands above its column.
COLUMN_WIDTH, NUMBER_WIDTH = 140, 40
MOST_TABLES, MOST_COLUMNS = 6, 60


def show(upload: Upload, survey: Survey) -> None:
    _sheets(upload, survey)
    marks = {d.place: ("rp-asked", d.worded("page")) for question in survey.questions for d in question.details}
    marks |= {problem.place: ("rp-wrong", problem.worded("page")) for problem in survey.problems}
    marks.pop("", None)
    is_needed = (
        not survey.timed
        or survey.problems
        or any(question.kind == "column" and not question.proposed for question in survey.questions)
    )
    if not is_needed and not st.toggle("Show the cells as they were read", **remembered(f"cells-{upload.id}", False)):
        return
    # Those with a problem are never folded away.
    shown = [t for n, t in enumerate(survey.tables) if n < MOST_TABLES or _has_problem(t, survey)]
    for number, table in enumerate(shown):
        _table(upload, table, number, marks)
    if others := [table.sheet for table in survey.tables if table not in shown]:
        say(f"Also read: {listing(others)}.", "muted")
    if shown:
        with st.expander("What the roles mean"):
            say(
                "\n".join(
                    f"{_label(role)}: {meaning[0].lower()}{meaning[1:]}."
                    for role, meaning in ROLES.items()
                    if role != UNUSED
                ),
                "muted",
            )


def _has_problem(table: ShownTable, survey: Survey) -> bool:
    places = {problem.place for problem in survey.problems}
    return any(place in places for row in table.rows for place in row.places if place)


def _label(role: str) -> str:
    return "Not read" if role == UNUSED else role.capitalize().replace("_", " ")


def _sheets(upload: Upload, survey: Survey) -> None:
    def choose(names: list[str]) -> None:
        upload.chosen = replace(upload.chosen, sheets=names)

    # Where the sheets are an open question, they are chosen there.
    if len(survey.sheets) > 1 and all(question.kind != "sheets" for question in upload.asked.values()):
        used = list(upload.chosen.sheets) or [sheet.name for sheet in survey.sheets if sheet.used]
        names = dict.fromkeys([*(sheet.name for sheet in survey.sheets), *used])
        st.multiselect("Sheets to read", **tied(f"sheets-{upload.id}", used, choose, names))


def _table(upload: Upload, table: ShownTable, number: int, marks: Mapping[str, tuple[str, str]]) -> None:
    roles = {_label(role): role for role in ROLES}
    chosen = {key: role for role, _, key in (entry.partition("=") for entry in upload.chosen.columns) if role in ROLES}

    def choose(key: str, label: str) -> None:
        upload.give_role(key, roles[label])

    layout = table.layout and f"Read as {table.layout}"
    say(
        ". ".join(
            filter(None, [table.sheet, layout, "The first rows are shown" if len(table.rows) >= SHOWN_ROWS else ""])
        ),
        "muted",
    )
    columns = table.columns[:MOST_COLUMNS]
    with st.container(key=f"upload-table-{number}", gap="xxsmall"):
        with st.container(horizontal=True, gap=None, width=NUMBER_WIDTH + COLUMN_WIDTH * len(columns)):
            for column in columns:
                # While the file is read again, the table on screen is still the one from before the choice.
                role = chosen.get(column.key, column.role) if upload.is_being_read else column.role
                box = tied(
                    f"role-{upload.id}-{table.sheet}-{column.letter}", _label(role), partial(choose, column.key), roles
                )
                label = f"Role of column {column.letter}{f' in table {number + 1}' * bool(number)}"
                st.selectbox(label, label_visibility="collapsed", width=COLUMN_WIDTH, **box)
        st.html(_html(replace(table, columns=columns), marks))
    if len(table.columns) > MOST_COLUMNS:
        say(f"Only the first {MOST_COLUMNS} columns are shown.", "muted")


def _html(table: ShownTable, marks: Mapping[str, tuple[str, str]]) -> str:
    def cell(text: str, place: str, role: str) -> str:
        kind, hint = marks.get(place, ("rp-unread" if role == UNUSED else "", text))
        return f'<td class="{kind}" title="{escape(shortened(hint, 400))}">{escape(shortened(text, 60))}</td>'

    head = "".join(
        f'<th title="{escape(c.heading)}"><small>{c.letter}</small> {escape(shortened(c.heading, 60))}</th>'
        for c in table.columns
    )
    roles = [column.role for column in table.columns]
    body = "".join(
        f"<tr><th>{row.number}</th>{''.join(map(cell, row.texts, row.places, roles))}</tr>" for row in table.rows
    )
    width = NUMBER_WIDTH + COLUMN_WIDTH * len(roles)
    return f'<table class="rp-upload" style="width: {width}px"><tr><th></th>{head}</tr>{body}</table>'
