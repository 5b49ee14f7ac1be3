"""The briefing and the Excel results. The briefing takes seconds, so a job makes it and then sends it."""

from dataclasses import replace

import streamlit as st

from scm.analysis.answer import Answer
from scm.formats.files import file_stem
from scm.model import Scenario
from scm.narrative.actions import stop_clause
from scm.narrative.scenarios import scenario_problems
from scm.report.spreadsheets import results_workbook
from scm.solvers import Options
from scm.ui.tab.session import session
from scm.ui.views.assumed import unapplied
from scm.ui.widgets.display import say
from scm.ui.widgets.inputs import remembered
from scm.ui.work import page_side


def _title_and_scenario() -> tuple[str, Scenario | None]:
    tab = session()
    chain, stop = tab.chain, tab.view.stop
    offered = {f"If {stop_clause(chain, stop)}": Scenario(stop=stop)} if stop else {}
    offered |= {
        s.name: s for s in reversed(chain.scenarios) if (s.stop or s.shocks) and not scenario_problems(chain, s)
    }
    choices: dict[str, Scenario | None] = {**offered, "The worst hazard" if chain.hazards else "None": None}
    with st.popover("Its title and scenario", icon=":material/edit:"):
        title = st.text_input(
            "Title of the briefing", placeholder=chain.name, autocomplete="off", **remembered("title", "")
        )
        key = f"featured-{next(iter(choices))}"
        name = st.selectbox("Scenario on its first page", **remembered(key, next(iter(choices)), choices))
        if not offered:
            say("To offer another, set it up on the What-if page first.", "muted")
    return (title or "").strip(), choices[name]


def show(answer: Answer, options: Options) -> None:
    tab, stem = session(), file_stem(answer.chain.name)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        hint = "One HTML file with the recommendation, the charts and the model. It opens offline and prints to A4."
        asked = st.button("Download the briefing", icon=":material/description:", type="primary", help=hint)
        title, featured = _title_and_scenario()
        answer = replace(answer, warnings=unapplied(), title=title, featured=featured)
        st.download_button(
            "Results in Excel",
            lambda: results_workbook(answer),
            f"{stem}-results.xlsx",
            on_click="ignore",
            icon=":material/table:",
        )
    solution = answer.solution
    key = answer.warnings, answer.chain, answer.budget, answer.constraints, solution.plan, solution.optimal
    wanted = (*key, options, title, featured)
    if not asked and tab.memory.get("briefing") != wanted:
        tab.memory.pop("briefing", None)
        return
    tab.memory["briefing"] = wanted
    job = page_side.request(wanted, "briefing", answer, options)
    page_side.progress(job, "briefing", "Writing the briefing")
    if job.value:
        del tab.memory["briefing"]
        tab.send(f"{stem}-briefing.html", job.value)
