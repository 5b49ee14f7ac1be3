"""Try a plan or a shock by hand, find the best response, and keep scenarios."""

import streamlit as st

from scm.analysis.plans import effect_of
from scm.charts.frontier import Mark, frontier_chart
from scm.model import Constraints
from scm.narrative.actions import constraints_text
from scm.narrative.frontier import comparison_text
from scm.narrative.plans import short_plan_table
from scm.narrative.scenarios import distribution_table, products_table, ripple_table
from scm.narrative.stops import stop_text
from scm.narrative.what_if import whatif_cards, whatif_sentence
from scm.solvers import Point
from scm.ui.tab.session import session
from scm.ui.views import answer_parts, assumed, solving, stops, what_if
from scm.ui.widgets import components
from scm.ui.widgets.display import cards, notice, say, table
from scm.ui.work import page_side

tab = session()
chain, whatif = tab.chain, tab.view.whatif
shocked = Constraints(whatif.shocks)
effect = effect_of(chain, whatif)
curve = solving.frontier(shocked)
budget = solving.budget_for(curve)

stopped, plan_name = stops.scenario_of(curve, budget) if tab.view.stop else (None, "")
with st.container(key="headline"):
    say(stop_text(chain, stopped, plan_name) if stopped else whatif_sentence(chain, whatif), "lead", follows="what-if")
    assumed.line()

controls, picture = st.columns([1, 2.5], gap="medium")
with picture:
    with st.container():
        if stopped:
            stops.pictures(stopped)
    boxes = answer_parts.network(stopped or whatif, ripple=True, on_click=what_if.click)
    if chain.further_targets and not stopped:
        table(products_table(chain, whatif), whole=True)
    say(
        "A participant that is funded or shocked stays in that state, whatever its suppliers do. "
        "Its suppliers themselves are not affected.",
        "muted",
    )
with controls:
    if chain.timed:
        stops.chooser()
    with st.container(gap="xsmall"):
        if stopped:
            stops.length_control(stopped, plan_name)
        else:
            cards(whatif_cards(chain, whatif, budget), follow=True)
            page_side.cross_check(whatif.forced)
    what_if.measures_and_hazards()
    what_if.toggles()
    with st.container(horizontal=True):
        st.button("Start from the best plan", on_click=solving.try_best_plan, args=(curve, budget, shocked))
        st.button("Start from nothing", on_click=tab.try_out, args=({}, {}))
    solving.budget_control(curve)
    if whatif.plan:
        notice([comparison_text(chain, curve, effect)])

what_if.stress()

st.subheader("Your plan against the best")
numbers, picture = st.columns([1, 1.25], gap="large")
with numbers:
    if not (chain.further_targets or chain.timed):
        table(distribution_table(chain, whatif))
    table(short_plan_table(chain, effect, {}))
    details = st.expander("Every participant's change", key="ripple", on_change="rerun")
    if details.open:
        with details:
            table(ripple_table(chain, whatif))
with picture:
    mine = Mark("Your plan", effect.cost, Point(effect.cost, effect.risk, whatif.plan, effect.outcome.interval))
    components.chart(frontier_chart(chain, curve, budget, [mine], conditions=constraints_text(chain, shocked)))


st.subheader("Best response")
say("Keeps the shocks above, and spends the budget as well as possible.", "muted")
if stopped:
    say("That is for an average year. To find what helps most against this stop, switch on measures above.", "muted")
what_if.best_response(budget)

st.subheader("Scenarios")
what_if.scenarios(stopped or whatif)
what_if.send_next_clicks([] if stopped else boxes, budget)
