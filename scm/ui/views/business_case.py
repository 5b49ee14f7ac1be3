"""The section of Insights that makes the case for the money."""

import streamlit as st

from scm.analysis.answer import Answer
from scm.analysis.switching import Switching
from scm.narrative.business_case import BEST_VALUE, options_table, switching_note, switching_table, switching_text
from scm.narrative.net_benefit import period_text
from scm.ui.widgets.display import say, table
from scm.ui.work import page_side
from scm.ui.work.job_queue import Job


def show(answer: Answer) -> None:
    table(options_table(answer))
    say(f"{BEST_VALUE} {period_text(answer.chain)}", "muted")
    if not answer.solution.cost:
        return
    st.subheader("How far can the figures move?")
    key = answer.budget, answer.constraints, answer.solution.plan, answer.frontier.points.costs
    job: Job[Switching] = page_side.request(key, "switching_values", answer)
    page_side.progress(job, "switching", "Looking for the values at which the choice would switch")
    if found := job.value:
        say(switching_text(answer.chain, found), "strong")
        table(switching_table(answer, found))
        say(switching_note(found), "muted")
