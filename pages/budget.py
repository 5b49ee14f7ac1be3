"""The best plan for a budget, and the whole curve of risk against budget."""

import streamlit as st

from scm.bundled import page_file
from scm.charts.frontier import frontier_chart
from scm.narrative.answer import answer_cards, next_step_text
from scm.narrative.caption import Caption
from scm.narrative.net_benefit import cash_caveat, period_text
from scm.narrative.plans import needs_explaining, plan_table, short_plan_table
from scm.solvers import Options
from scm.ui.tab.session import session
from scm.ui.views import answer_parts, assumed, bad_years, conditions, downloads, method_controls, solving
from scm.ui.widgets import components
from scm.ui.widgets.display import cards, notice, say, table
from scm.ui.work import page_side

CURVE_PIXELS = 370

tab = session()
chain, constraints = tab.chain, tab.view.constraints

conditions.banner()
curve = solving.frontier(constraints)
headline = st.container(key="headline")
left, right = st.container(key="first-screen").columns([1, 1.4], gap="medium")

with left.container(gap="xsmall"):
    budget = solving.budget_control(curve, constraints if tab.options.method == "exact" else None)
    cheaper, picture, plan = st.container(), st.container(), st.container(key="plan", gap="xsmall")
    value = st.container(gap="xsmall")
    answer_parts.least_budget(curve)
with right:
    outcome, settings = st.container(gap="xsmall"), st.container(key="settings")
with settings:
    method_controls.method_choice()

answer, job = solving.chosen_answer(curve, budget, constraints)
caption = Caption.of(answer)
with headline:
    answer_parts.headline(answer)
    if not answer.has_options:
        notice(["There is nothing to fund yet. For a plan, add a measure or a cost on the Model page."])
        if st.button("See who matters most, which needs no costs", type="primary"):
            st.switch_page(page_file("insights"))
    assumed.line()
    second_opinion = st.container()
with settings:
    with st.container():
        method_controls.solver_status(answer, job)
    with st.container():
        marks = method_controls.sweep_and_marks(answer, job)
    if job:
        method_controls.settings(tab.options.method)
    conditions.editor()
with picture:
    if answer.has_options:
        components.chart(frontier_chart(chain, answer.curve, budget, marks, height=CURVE_PIXELS), caption)
with plan:
    if answer.solution.plan:
        table(short_plan_table(chain, answer.effect, constraints.pinned))
    elif answer.has_options:
        say(f"{'Nothing' if chain.measures else 'Nobody'} is funded at this budget.", "muted")
if chain.objective.in_money:
    with cheaper:
        answer_parts.cheaper_plan(answer)
with value:
    say(next_step_text(answer) if answer.has_options else "", follows="next step")
    if curve.best_value:
        answer_parts.best_value(answer.curve, budget)
    if period := period_text(chain):
        say(f"{period} {cash_caveat(answer)}".strip(), "muted")

with outcome:
    if answer.has_options:
        cards(answer_cards(answer), follow=True)
    with st.container():
        downloads.show(answer, tab.options if job and job.value else Options())
    answer_parts.network(answer.scenario, caption)
    with st.container(horizontal=True, key="meaning"):
        with st.container(key="definition", width="content"):
            say(f"Each box is a participant: a firm, a site or a country. {chain.objective.definition}", "muted")
        page_side.cross_check(answer.scenario.forced)

if answer.solution.plan and needs_explaining(chain):
    st.subheader("What each option does")
    table(plan_table(chain, answer.effect, constraints.pinned))
answer_parts.who_gains(answer)
if chain.timed:
    bad_years.summary(answer, second_opinion)
