"""The sections of Insights that set the plan beside others: those at other budgets, and the runners-up."""

import streamlit as st

from scm.analysis.answer import Answer
from scm.charts.funding import funding_chart
from scm.narrative.caption import Caption
from scm.narrative.runners_up import ranking_table
from scm.ui.views.findings import COLUMNS
from scm.ui.widgets import components
from scm.ui.widgets.display import say, table
from scm.ui.work import page_side


def funding(answer: Answer) -> None:
    words, picture = st.columns(COLUMNS, gap="large")
    with words:
        say("A bar that runs to the right edge is a safe pick: it stays in the best plan however much money is added.")
        say("A thin bar is a stopgap. A larger budget replaces it, often by protecting a customer further down.")
    with picture:
        components.chart(funding_chart(answer.chain, answer.frontier, answer.budget), Caption.of(answer))


def runners_up(answer: Answer) -> None:
    chain, budget, constraints, best = answer.chain, answer.budget, answer.constraints, answer.solution
    st.subheader("Runner-up plans")
    key = budget, constraints, best.plan, best.optimal
    job = page_side.request(key, "runners_up", chain, budget, constraints, best)
    page_side.progress(job, "runners-up", "Looking for the next-best plans")
    if job.value:
        table(ranking_table(chain, job.value))
        if not job.value.proven:
            say("These are the best that were found in the time allowed; others may lie between them.", "muted")
