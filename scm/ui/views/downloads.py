"""The note, the briefing and the Excel results. A document takes seconds, so a job makes it and then sends it."""

from dataclasses import replace

import streamlit as st

from scm.analysis.answer import Answer
from scm.formats.files import file_stem
from scm.model import Scenario
from scm.narrative.featured import on_offer
from scm.report.spreadsheets import results_workbook
from scm.solvers import Options
from scm.ui.tab.session import session
from scm.ui.views.assumed import unapplied
from scm.ui.widgets.display import say
from scm.ui.widgets.inputs import remembered, tied
from scm.ui.work import page_side

NOTE_HINT = "Two pages in Word, to edit and send. It shows the stop or the shocks that are set on the What-if page."
BRIEFING_HINT = "The full record: one HTML file with the note's content, every chart, the trials and the model."


def _title_and_scenario() -> Scenario | None:
    """Each widget's key names the model, or the browser would carry its entry over to the next."""
    tab = session()
    choices = on_offer(tab.chain, replace(tab.view.whatif, stop=tab.view.stop))
    with st.popover("Title and scenario", icon=":material/edit:"):
        title = tied(f"title-{tab.model_id}", tab.view.title, lambda text: tab.change_view(title=text))
        st.text_input("Title of the note and the briefing", placeholder=tab.chain.name, autocomplete="off", **title)
        chosen = None
        if first := next(iter(choices), None):
            key = f"featured-{tab.model_id}-{first}"
            chosen = choices[st.selectbox("Scenario that they show", **remembered(key, first, choices))]
        say("To show another scenario, set a stop or a shock on the What-if page.", "muted")
    return chosen


def show(answer: Answer, options: Options) -> None:
    tab, stem = session(), file_stem(answer.chain.name)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        wants_note = st.button("Download the note", icon=":material/description:", type="primary", help=NOTE_HINT)
        wants_briefing = st.button("Download the briefing", help=BRIEFING_HINT)
        featured = _title_and_scenario()
        answer = replace(answer, warnings=unapplied(), title=tab.view.title.strip(), featured=featured)
        st.download_button(
            "Results in Excel",
            lambda: results_workbook(answer),
            f"{stem}-results.xlsx",
            on_click="ignore",
            icon=":material/table:",
        )
    _write("note", wants_note, f"{stem}-note.docx", answer)
    _write("briefing", wants_briefing, f"{stem}-briefing.html", answer, options)


def _write(document: str, is_asked: bool, file_name: str, answer: Answer, *settings: Options) -> None:
    """A document that is under way is dropped if the answer changes."""
    tab, solution = session(), answer.solution
    inputs = answer.chain, answer.budget, answer.constraints, answer.warnings, answer.title, answer.featured
    wanted = (*inputs, solution.plan, solution.optimal, *settings)
    if not is_asked and tab.memory.get(document) != wanted:
        tab.memory.pop(document, None)
        return
    tab.memory[document] = wanted
    job = page_side.request(wanted, document, answer, *settings)
    page_side.progress(job, document, f"Writing the {document}")
    if job.value:
        del tab.memory[document]
        tab.send(file_name, job.value)
