"""Parts of an answer that several pages show."""

from collections.abc import Callable

import streamlit as st

from scm.analysis.answer import Answer, budget_remark, least_budget_text, whatif_risks
from scm.analysis.caveats import caveats
from scm.analysis.figures import Risk, change_of
from scm.charts.layout import needs_grouping
from scm.charts.network import network_chart
from scm.formats.files import file_stem
from scm.formats.numbers import as_percent
from scm.formats.typed import parse_percent
from scm.model import Scenario
from scm.report.spreadsheets import results_workbook
from scm.solvers import Frontier, Options
from scm.text import listing, money
from scm.ui.tab.session import session
from scm.ui.widgets import components
from scm.ui.widgets.display import cards, notice, say
from scm.ui.widgets.inputs import remembered, text_field
from scm.ui.work import page_side


def _risk_card(label: str, risk: Risk, remark: str = "") -> tuple[str, str, str]:
    if risk.interval:
        remark = f"estimated; 95%: {risk.span}"
    return label, risk.figure, remark


def answer_cards(answer: Answer) -> None:
    chain, shocked = answer.chain, "under the shocks" if answer.constraints.shocks else "with no action"
    before, after = answer.risks
    cards(
        [
            _risk_card("Risk now", before, shocked),
            _risk_card("Risk with the plan", after, f"that {chain.target} is {chain[chain.target].states[-1]}"),
            (
                "Spent",
                answer.money(answer.solution.cost),
                f"on {len(answer.solution.plan):,} of {len(chain.participants):,} participants",
            ),
            ("Left", answer.money(answer.left), f"of {answer.money(answer.budget)}"),
            (
                "Proven best",
                "Yes" if answer.solution.optimal else "No",
                "no plan does better" if answer.solution.optimal else answer.proof,
            ),
        ]
    )


def whatif_cards(scenario: Scenario, budget: float) -> None:
    chain = session().chain
    (baseline, before, after), cost = whatif_risks(chain, scenario), chain.cost_of(scenario.plan)
    responds = bool(scenario.plan and scenario.shocks)
    change = f"{change_of(chain, after.value - before.value)}{' against the shocks alone' if responds else ''}"
    cards(
        [
            _risk_card(
                "Baseline risk", baseline, "with no shock and no action" if scenario.shocks else "with no action"
            ),
            *([_risk_card("Under the shocks", before, "with no action")] if responds else []),
            _risk_card("What-if risk", after, change),
            ("Cost", money(cost, chain.currency), budget_remark(chain, cost, budget)),
        ]
    )


def review_notice(reasons: bool = True) -> None:
    """It belongs beside every answer."""
    if lines := caveats(session().chain):
        notice(lines if reasons else lines[:1], "warning")
    if waiting := [draft.title for draft in session().drafts.values() if draft.refused]:
        where = f"Some entries in {listing(waiting)}, on the Model page, were not applied."
        notice([f"{where} This answer uses the earlier figures."], "warning")


def least_budget(curve: Frontier) -> None:
    tab = session()
    goal = tab.memory.get("goal")

    def set_goal(text: str) -> None:
        tab.memory["goal"] = parse_percent(text) if text.strip() else None

    label = "What would it take to reach a risk of… (%)"
    text_field(label, "goal", "" if goal is None else as_percent(goal), set_goal, placeholder="for example 5")
    if goal is not None and "goal" not in tab.problems:
        say(least_budget_text(tab.chain, curve, goal))
        if point := curve.cheapest_for(goal):
            st.button("Use that budget", on_click=lambda: tab.change_view(budget=point.cost))


def network(scenario: Scenario, ripple: bool = False, on_click: Callable[[str], object] | None = None) -> None:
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
    components.chart(network_chart(chain, scenario, focus, ripple), on_click=on_click)


def downloads(answer: Answer, options: Options) -> None:
    """The briefing takes seconds, so it is a job, whose file is sent when it is done."""
    tab, stem = session(), file_stem(answer.chain.name)
    key = (answer.chain, answer.budget, answer.constraints, answer.solution.plan, answer.solution.optimal, options)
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
