"""The best plan for a budget, and the whole curve of risk against budget."""

import streamlit as st

from scm.analysis.answer import constraints_text
from scm.analysis.plans import plan_figures
from scm.bundled import page_file
from scm.charts.frontier import frontier_chart
from scm.solvers import Options
from scm.ui.tab.session import session
from scm.ui.views import answer_parts, conditions, method_controls, solving
from scm.ui.widgets import components
from scm.ui.widgets.display import notice, say, table
from scm.ui.work import page_side

tab = session()
chain, constraints = tab.chain, tab.view.constraints

conditions.banner()
curve = solving.frontier(constraints)
headline, figures = st.container(key="headline"), st.container(gap="xsmall")
controls, picture = st.columns([1, 2.2], gap="large")

with controls:
    budget = solving.budget_control(curve, stacked=True)
    value = st.container(gap="xsmall") if curve.best_value else None
    answer_parts.least_budget(curve)
    method_controls.method_choice()

answer, job = solving.chosen_answer(curve, budget, constraints)
with headline:
    answer_parts.headline(answer)
    if not any(map(chain.for_sale, chain.names)):
        notice(["Nothing can be bought yet. For a plan, give participants a cost on the Model page."])
        if st.button("See who matters most, which needs no costs", type="primary"):
            st.switch_page(page_file("insights"))
with figures:
    answer_parts.answer_cards(answer)
    answer_parts.review_notice()
    page_side.cross_check(answer.scenario.forced)
if value:
    with value:
        answer_parts.best_value(answer.curve, budget)
with controls:
    with st.container():
        method_controls.solver_status(job)
    with st.container():
        marks = method_controls.sweep_and_marks(answer, job)
    if job:
        method_controls.settings(tab.options.method)
    conditions.editor()
with picture:
    components.chart(
        frontier_chart(chain, answer.curve, budget, marks, conditions=constraints_text(chain, constraints))
    )
    say(answer.next_step)

st.subheader("The plan")
if answer.solution.plan:
    table(plan_figures(chain, answer.effect, constraints.pinned))
else:
    say(f"{'Nothing' if chain.measures else 'Nobody'} is funded at this budget.", "muted")
answer_parts.downloads(answer, tab.options if job and job.value else Options())

answer_parts.who_gains(answer.scenario)

st.subheader("The chain under this plan")
answer_parts.network(answer.scenario)
