"""Why this plan, and whether it would hold if the probabilities are off."""

import streamlit as st

from scm.analysis.criticality import criticality, criticality_figures, weak_spots
from scm.analysis.ranking import ranking_figures
from scm.analysis.sensitivity import tornado
from scm.charts.insights import RANKINGS, criticality_chart, funding_chart, tornado_chart
from scm.errors import SolverError
from scm.ui.tab.session import session
from scm.ui.views import conditions, solving, uncertainty
from scm.ui.widgets import components
from scm.ui.widgets.display import notice, say, table
from scm.ui.widgets.inputs import remembered
from scm.ui.work import page_side

tab = session()
chain, constraints = tab.chain, tab.view.constraints

conditions.banner()
answer = solving.answer_under_slider(constraints)
curve, budget = answer.frontier, answer.budget

st.subheader("Who matters most")
words, picture = st.columns([1, 2.2], gap="large")
with words:
    ranking = st.radio("Rank by", **remembered("ranking", RANKINGS[0], RANKINGS))
    with_plan = st.toggle("With the plan in place", **remembered("with-plan", False))
    entries = criticality(chain, answer.scenario.forced if with_plan else constraints.shocks)
with picture:
    components.chart(criticality_chart(chain, entries, ranking))
notice(weak_spots(chain, entries))
details = st.expander("Every participant, secured and failed", key="criticality", on_change="rerun")
if details.open:
    with details:
        table(criticality_figures(chain, entries))

st.subheader("Who is funded at which budget")
words, picture = st.columns([1, 2.2], gap="large")
with words:
    say("A bar that runs to the right edge is a safe pick: it stays in the best plan however much money is added.")
    say("A thin bar is a stopgap. A larger budget replaces it, often by protecting a customer further down the chain.")
with picture:
    components.chart(funding_chart(chain, curve, budget))

st.subheader("Runner-up plans")
job = page_side.request((budget, constraints), "runners_up", chain, budget, constraints)
with st.container():
    page_side.progress(job, "runners-up", "Looking for the next-best plans")
    if job.value:
        table(ranking_figures(chain, job.value))
        if not job.value.proven:
            say("These are the best that were found in the time allowed; others may lie between them.", "muted")

st.subheader("Which probabilities matter")
words, picture = st.columns([1, 2.2], gap="large")
with words:
    say(
        "Each row changes one probability while the plan stays as it is. "
        "Those at the top are the ones worth checking first."
    )
with picture:
    try:
        components.chart(tornado_chart(chain, tornado(chain, answer.scenario.forced), answer.solution.risk))
    except SolverError as error:
        notice(error.problems)

st.subheader("Would the plan hold if the probabilities are off?")
uncertainty.show(answer)
