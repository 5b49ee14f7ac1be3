"""Try a plan or a shock by hand, find the best response, and keep scenarios."""

import streamlit as st

from scm.analysis.answer import comparison_text, constraints_text, whatif_sentence
from scm.analysis.plans import effect_of, plan_figures
from scm.analysis.scenarios import distribution_figures, ripple_figures
from scm.charts.frontier import Mark, frontier_chart
from scm.model import Constraints
from scm.solvers import Point
from scm.ui import answer_views, background, components, solving, what_if_views
from scm.ui.display import notice, say, table
from scm.ui.session import session

tab = session()
chain, whatif = tab.chain, tab.view.whatif
shocked = Constraints(whatif.shocks)
effect = effect_of(chain, whatif)
curve = solving.frontier(shocked)
budget = solving.budget_for(curve)

with st.container(key="headline"):
    say(whatif_sentence(chain, whatif), "lead")
with st.container(gap="xsmall"):
    answer_views.whatif_cards(whatif, budget)
    answer_views.review_notice()
    background.cross_check(whatif.forced)

controls, picture = st.columns([1, 2.2], gap="large")
with controls:
    what_if_views.toggles()
    with st.container(horizontal=True):
        st.button("Start from the best plan", on_click=tab.try_out, args=(curve.at(budget).plan, whatif.shocks))
        st.button("Start from nothing", on_click=tab.try_out, args=({}, {}))
    solving.budget_control(curve, stacked=True)
    if whatif.plan:
        notice([comparison_text(chain, curve, effect)])
with picture:
    answer_views.network(whatif, ripple=True, on_click=what_if_views.click)
    say(
        "Funding or shocking a participant forces its state and cuts its incoming links. "
        "It is not an observation, so it says nothing about its suppliers.",
        "muted",
    )

st.subheader("Your plan against the best")
numbers, picture = st.columns([1, 1.25], gap="large")
with numbers:
    table(distribution_figures(chain, whatif))
    table(plan_figures(chain, effect))
    details = st.expander("Every participant's change", key="ripple", on_change="rerun")
    if details.open:
        with details:
            table(ripple_figures(chain, whatif))
with picture:
    mine = Mark("Your plan", effect.cost, Point(effect.cost, effect.outcome.risk, whatif.plan, effect.outcome.interval))
    components.chart(frontier_chart(chain, curve, budget, [mine], conditions=constraints_text(chain, shocked)))

st.subheader("Best response")
say("Keeps the shocks above, and spends the budget as well as possible.", "muted")
what_if_views.best_response(budget)

st.subheader("Scenarios")
what_if_views.scenarios()
