"""Why this plan, and whether it would hold if the probabilities are off."""

import streamlit as st

from scm.analysis.ranking import ranking_figures
from scm.charts.funding import funding_chart
from scm.ui.tab.session import session
from scm.ui.views import conditions, findings, solving, uncertainty
from scm.ui.widgets import components
from scm.ui.widgets.display import say, table
from scm.ui.work import page_side

tab = session()
chain, constraints = tab.chain, tab.view.constraints

conditions.banner()
answer = solving.answer_under_slider(constraints)
curve, budget = answer.frontier, answer.budget

scope = findings.choose_scope(answer)
findings.measures(scope)
findings.hazards(scope)
findings.shared_suppliers(scope)
findings.participants(scope)

st.subheader("What is funded at which budget" if chain.measures else "Who is funded at which budget")
words, picture = st.columns([1, 2.2], gap="large")
with words:
    say("A bar that runs to the right edge is a safe pick: it stays in the best plan however much money is added.")
    say("A thin bar is a stopgap. A larger budget replaces it, often by protecting a customer further down the chain.")
    findings.remind_of_all_targets(scope)
with picture:
    components.chart(funding_chart(chain, curve, budget))

st.subheader("Runner-up plans")
findings.remind_of_all_targets(scope)
best = answer.solution
job = page_side.request((budget, constraints, best.plan, best.optimal), "runners_up", chain, budget, constraints, best)
with st.container():
    page_side.progress(job, "runners-up", "Looking for the next-best plans")
    if job.value:
        table(ranking_figures(chain, job.value))
        if not job.value.proven:
            say("These are the best that were found in the time allowed; others may lie between them.", "muted")

findings.probabilities(scope)

st.subheader("Would the plan hold if the probabilities are off?")
findings.remind_of_all_targets(scope)
uncertainty.show(answer)
