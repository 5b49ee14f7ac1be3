"""Parts of an answer that several pages show."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import streamlit as st

from scm.analysis.answer import Answer
from scm.analysis.budgets import paying
from scm.analysis.business_case import cheaper_and_better
from scm.analysis.gains import gains
from scm.charts.gains import gains_chart
from scm.charts.layout import needs_grouping
from scm.charts.network import network_chart
from scm.formats import typed
from scm.formats.files import file_stem
from scm.model import Scenario
from scm.narrative.answer import decision_sentence, headline_text
from scm.narrative.business_case import cheaper_plan_text
from scm.narrative.caveats import caveats
from scm.narrative.frontier import least_budget_text
from scm.narrative.gains import gains_table, largest, unhelped_text
from scm.narrative.net_benefit import best_value_text
from scm.narrative.quantities import Risk, change_of
from scm.narrative.what_if import budget_remark, whatif_risks
from scm.report.spreadsheets import results_workbook
from scm.solvers import Frontier, Options
from scm.text import listing, money
from scm.ui.tab.session import session
from scm.ui.widgets import components
from scm.ui.widgets.display import cards, notice, say, table
from scm.ui.widgets.inputs import remembered, text_field
from scm.ui.work import page_side


def _risk_card(label: str, risk: Risk, remark: str = "") -> tuple[str, str, str]:
    if risk.interval:
        remark = f"estimated; 95%: {risk.span}"
    kind = f"expected {risk.unit.per_period}".strip() if session().chain.objective.in_money else ""
    return label, risk.short, ", ".join(filter(None, [kind, remark]))


def headline(answer: Answer) -> None:
    say(headline_text(answer), "lead", follows="headline")
    if decision := decision_sentence(answer):
        say(decision, "decision", follows="decision")


def cheaper_plan(answer: Answer) -> None:
    """The proof is about the least loss. The greatest net benefit can lie at a lower cost."""
    with st.container(horizontal=True, vertical_alignment="center", key="cheaper"):
        say(cheaper_plan_text(answer), follows="cheaper")
        if best := cheaper_and_better(answer):
            st.button("Go to the cheaper plan", on_click=partial(session().change_view, budget=best.point.cost))


def whatif_cards(scenario: Scenario, budget: float) -> None:
    chain = session().chain
    (baseline, before, after), cost = whatif_risks(chain, scenario), chain.cost_of(scenario.plan)
    responds = bool(scenario.plan and scenario.shocks)
    difference = change_of(chain, after.value - before.value)
    gap = f"{difference.size} {'above' if difference.value > 0 else 'below'}" if difference.value else "the same as"
    change = f"{gap} {f'the {before.short} of the shocks alone' if responds else 'the baseline'}"
    # The sentence names the baseline too, unless it measures a plan against shocks.
    calm = _risk_card(f"Baseline {chain.objective.noun}", baseline, "with no shock and no action")
    cards(
        [
            *([calm] if responds else []),
            _risk_card(f"What-if {chain.objective.noun}", after, change),
            ("Cost", money(cost, chain.currency), budget_remark(chain, cost, budget)),
        ]
    )


def review_notice(reasons: bool = True) -> None:
    """It belongs beside every answer."""
    if lines := caveats(session().chain):
        notice([f"{lines[0]} Review them on the Model page.", *lines[1:]] if reasons else lines[:1], "warning")
    notice(_unapplied(), "warning")


def _unapplied() -> tuple[str, ...]:
    waiting = listing([draft.title for draft in session().drafts.values() if draft.refused])
    where = f"Some entries in {waiting}, on the Model page, were not applied."
    return (f"{where} This answer uses the earlier figures.",) if waiting else ()


def least_budget(curve: Frontier) -> None:
    tab = session()
    chain, objective = tab.chain, tab.chain.objective
    goal: typed.Goal | None = tab.memory.get("goal")
    goal = goal if goal and goal.fits(chain) else None

    def set_goal(text: str) -> None:
        tab.memory["goal"] = typed.parse_goal(chain, text, tab.decimal) if text.strip() else None

    if chain.timed:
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


def who_gains(scenario: Scenario) -> None:
    chain = session().chain
    if not (chain.further_targets and scenario.plan):
        return
    found = gains(chain, scenario)
    st.subheader("Who gains")
    say(unhelped_text(found))
    picture, numbers = st.columns(2, gap="large")
    with picture:
        components.chart(gains_chart(chain, scenario))
    with numbers:
        table(gains_table(chain, largest(found)), whole=True)


def network(
    scenario: Scenario,
    ripple: bool = False,
    on_click: Callable[[str], object] | None = None,
    selected: str | None = None,
) -> None:
    chain, focus = session().chain, None
    if needs_grouping(chain):
        names = list(chain.by_name)
        searched = remembered("focus", None, names)
        searched["index"] = None  # Only a box without a default can be cleared.
        focus = st.selectbox(
            "Find a participant, and show its neighbourhood",
            placeholder="The whole chain, with minor suppliers grouped",
            **searched,
        )
    components.chart(network_chart(chain, scenario, focus, ripple, titled=False, selected=selected), on_click=on_click)


def downloads(answer: Answer, options: Options) -> None:
    """The briefing takes seconds, so it is a job, whose file is sent when it is done."""
    tab, stem = session(), file_stem(answer.chain.name)
    answer = replace(answer, warnings=_unapplied())
    key = (
        answer.warnings,
        answer.chain,
        answer.budget,
        answer.constraints,
        answer.solution.plan,
        answer.solution.optimal,
        options,
    )
    with st.container(horizontal=True):
        hint = "One HTML file with the recommendation, the charts and the model. It opens offline and prints to A4."
        if st.button("Download the briefing", icon=":material/description:", type="primary", help=hint):
            tab.memory["briefing"] = key
        st.download_button(
            "Results in Excel",
            lambda: results_workbook(answer),
            f"{stem}-results.xlsx",
            on_click="ignore",
            icon=":material/table:",
        )
    if tab.memory.get("briefing") != key:
        tab.memory.pop("briefing", None)
        return
    job = page_side.request(key, "briefing", answer, options)
    page_side.progress(job, "briefing", "Writing the briefing")
    if job.value:
        del tab.memory["briefing"]
        tab.send(f"{stem}-briefing.html", job.value)
