"""Parts of an answer that several pages show."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from scm.analysis.answer import Answer
from scm.analysis.budgets import paying
from scm.analysis.business_case import cheaper_and_better
from scm.analysis.gains import gains
from scm.charts.gains import gains_chart
from scm.charts.layout import layout, needs_grouping
from scm.charts.network import network_chart
from scm.formats import typed
from scm.model import Scenario
from scm.narrative.answer import headline_text
from scm.narrative.business_case import cheaper_plan_text
from scm.narrative.caption import Caption
from scm.narrative.frontier import least_budget_text
from scm.narrative.gains import gains_table, largest, unhelped_text
from scm.narrative.net_benefit import best_value_text
from scm.solvers import Frontier
from scm.ui.tab.session import session
from scm.ui.widgets import components
from scm.ui.widgets.display import say, table
from scm.ui.widgets.inputs import remembered, text_field


def headline(answer: Answer) -> None:
    say(headline_text(answer), "lead", follows="headline")


def cheaper_plan(answer: Answer) -> None:
    """The proof is about the least loss. The greatest net benefit can lie at a lower cost."""
    with st.container(horizontal=True, vertical_alignment="center", key="cheaper"):
        say(cheaper_plan_text(answer), follows="cheaper")
        if best := cheaper_and_better(answer):
            st.button("Go to the cheaper plan", on_click=partial(session().change_view, budget=best.point.cost))


def least_budget(curve: Frontier) -> None:
    tab = session()
    chain, objective = tab.chain, tab.chain.objective
    goal: typed.Goal | None = tab.memory.get("goal")
    goal = goal if goal and goal.fits(chain) else None

    def set_goal(text: str) -> None:
        tab.memory["goal"] = typed.parse_goal(chain, text, tab.decimal) if text.strip() else None

    if objective.in_days:
        label, hint = "What would it take to be short only…", "such as 5 days a year"
    elif objective.in_money:
        label, hint = "What would it take to reach an expected loss of…", "an amount, or a risk such as 5%"
    else:
        label, hint = f"What would it take to reach {objective.article} {objective.name} of… (%)", "for example 5"
    text_field(label, "goal", goal.text(chain) if goal else "", set_goal, placeholder=hint)
    if goal and "goal" not in tab.problems:
        say(least_budget_text(chain, curve, goal.risk(chain), goal.is_loss))
        if point := curve.cheapest_for(goal.risk(chain)):
            st.button("Use that budget", on_click=lambda: tab.change_view(budget=point.cost))


def best_value(curve: Frontier, budget: float) -> None:
    tab = session()
    say(best_value_text(tab.chain, curve))
    if best := paying(tab.chain, curve):
        go = partial(tab.change_view, budget=best.cost)
        st.button("Go to the greatest net benefit", on_click=go, disabled=budget == best.cost)


def who_gains(answer: Answer) -> None:
    chain, scenario = answer.chain, answer.scenario
    if not (chain.further_targets and scenario.plan):
        return
    found = gains(chain, scenario)
    st.subheader("Who gains")
    say(unhelped_text(found))
    picture, numbers = st.columns(2, gap="large")
    with picture:
        components.chart(gains_chart(chain, scenario), Caption.of(answer))
    with numbers:
        table(gains_table(chain, largest(found)), whole=True)


def network(
    scenario: Scenario,
    caption: Caption,
    ripple: bool = False,
    on_click: Callable[[str], object] | None = None,
    selected: str | None = None,
) -> list[str]:
    """Returns those that have a box of their own."""
    chain, memory, focus = session().chain, session().memory, None
    if needs_grouping(chain):
        names = list(chain.by_name)
        searched = remembered("focus", None, names)
        searched["index"] = None  # Only a box without a default can be cleared.
        focus = st.selectbox(
            "Find a participant, and show its neighbourhood",
            placeholder="The whole chain, with minor suppliers grouped",
            **searched,
        )
    # After an edit, boxes keep the order that they had.
    seen, order, latest = memory.get("layout", (None, (), ()))
    order = order if seen is chain else latest
    drawn = network_chart(chain, scenario, focus, ripple, titled=False, selected=selected, order=order)
    memory["layout"] = chain, order, layout(chain, None, order).order
    components.chart(drawn, caption, on_click=on_click)
    return [box["name"] for box in drawn.guide["boxes"] if box["name"]]
