"""Try a plan or a shock by hand, find the best response, and keep scenarios."""

import streamlit as st

from scm.analysis.plans import effect_of
from scm.charts.frontier import Mark, frontier_chart
from scm.model import Constraints
from scm.narrative.actions import constraints_text
from scm.narrative.caption import Caption
from scm.narrative.frontier import comparison_text
from scm.narrative.plans import short_plan_table
from scm.narrative.scenarios import distribution_table, products_table, ripple_table
from scm.narrative.stops import stop_text
from scm.narrative.what_if import conditions_on_what_if, cost_card, whatif_cards, whatif_sentence
from scm.solvers import Point
from scm.ui.tab.session import session
from scm.ui.views import answer_parts, assumed, solving, stops, what_if
from scm.ui.widgets import components
from scm.ui.widgets.display import cards, notice, say, table
from scm.ui.work import page_side

tab = session()
chain, whatif, stop = tab.chain, tab.view.whatif, tab.view.stop
shocked = Constraints(whatif.shocks)
curve = solving.frontier(shocked)
budget = solving.budget_for(curve)
# A best plan is the one that the Budget page and the note recommend. Any plan can be tried by hand.
allowed = tab.view.constraints.with_shocks(whatif.shocks)
allowed_curve = curve if allowed == shocked else solving.frontier(allowed, "allowed")
enough = max(budget, allowed_curve.points.costs[0])

# While a stop is shown, plans are judged by it.
judged = solving.judged_by(stop)
effect = effect_of(judged, whatif)
own_caption = Caption(chain, whatif.plan, shocked, stop)
stopped, plan_name, caption = None, "", own_caption
if stop:
    for_year = solving.built_in_answer(allowed_curve, enough, allowed)
    stopped, plan_name, caption = stops.scenario_of(for_year)
with st.container(key="headline").container(key="stop-headline" if stopped else "what-if-headline"):
    say(stop_text(chain, stopped, plan_name) if stopped else whatif_sentence(chain, whatif), "lead", follows="what-if")
    assumed.line()
    notice(conditions_on_what_if(chain, tab.view.constraints, whatif.shocks))

controls, picture = st.columns([1, 2.5], gap="medium")
with picture:
    with st.container():
        judged_curve = curve
        if stopped:
            stops.pictures(stopped, caption)
            judged_curve = solving.frontier(shocked, "stop", stop)
            stop_curve = judged_curve if allowed == shocked else solving.frontier(allowed, "allowed-stop", stop)
            for_stop = solving.built_in_answer(stop_curve, enough, allowed, stop)
            stops.best_plans(for_stop, for_year)
    boxes = answer_parts.network(stopped or whatif, caption, ripple=True, on_click=what_if.click)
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
            cards([cost_card(chain, stopped.plan, budget, plan_name)])
        else:
            cards(whatif_cards(chain, whatif, budget), follow=True)
            page_side.cross_check(whatif.forced)
    what_if.measures_and_hazards()
    what_if.toggles()
    with st.container(horizontal=True):
        if not stopped:
            st.button("Start from the best plan", on_click=solving.try_best_plan, args=(allowed_curve, enough, allowed))
        st.button("Start from nothing", on_click=tab.try_out, args=({}, {}))
    solving.budget_control(curve)
    if whatif.plan:
        notice([comparison_text(judged, judged_curve, effect)])

what_if.stress()

st.subheader("Your plan against the best")
if conditions := constraints_text(judged, shocked):
    say(conditions, "muted")
numbers, picture = st.columns([1, 1.25], gap="large")
with numbers:
    if not (chain.further_targets or chain.objective.in_days):
        table(distribution_table(chain, whatif))
    table(short_plan_table(judged, effect, {}))
    details = st.expander("Every participant's change", key="ripple", on_change="rerun")
    if details.open:
        with details:
            table(ripple_table(judged, whatif))
with picture:
    mine = Mark(
        "No action" if stop and not whatif.plan else "Your plan",
        effect.cost,
        Point(effect.cost, effect.risk, whatif.plan, effect.outcome.interval),
    )
    components.chart(
        frontier_chart(judged, judged_curve, budget, [mine]), own_caption.beside_curve(judged_curve, budget)
    )


st.subheader("Best response")
say(f"Keeps the shocks above, and spends the budget as well as possible{judged.objective.words.setting}.", "muted")
what_if.best_response(enough, allowed)

st.subheader("Scenarios")
what_if.scenarios(stopped or whatif)
what_if.send_next_clicks([] if stopped else boxes, budget)
