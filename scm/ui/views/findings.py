"""The sections of Insights that say where the risk comes from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import streamlit as st

from scm.analysis.answer import Answer
from scm.analysis.criticality import all_causes
from scm.analysis.sensitivity import tornado
from scm.analysis.stops import survivals
from scm.charts.rankings import (
    PROTECTED,
    criticality_chart,
    measures_chart,
    rankings,
)
from scm.charts.sensitivity import tornado_chart
from scm.charts.stops import survival_chart
from scm.charts.theme import Chart
from scm.errors import SolverError
from scm.inference import risks
from scm.model import SupplyChain
from scm.model.narrowing import narrowed, within
from scm.narrative.caption import Caption
from scm.narrative.gains import all_of
from scm.narrative.main_findings import main_findings
from scm.narrative.weak_spots import weak_spots
from scm.ui.tab.session import session
from scm.ui.widgets import components
from scm.ui.widgets.display import notice, say, table
from scm.ui.widgets.inputs import remembered

COLUMNS = [1, 2.2]


@dataclass(frozen=True)
class Scope:
    """The chain that is looked at, which may be one target's part of the model, with the plan and the shocks on it."""

    chain: SupplyChain
    forced: Mapping[str, str]
    shocks: Mapping[str, str]
    caption: Caption

    @property
    def in_place(self) -> Mapping[str, str]:
        return self.forced if self.caption.in_place else self.shocks


def main(answer: Answer) -> None:
    found = main_findings(answer)
    for column, (heading, sentence) in zip(st.columns(len(found), border=True), found.items(), strict=True):
        with column, st.container(gap="xsmall"):
            say(heading, "strong")
            say(sentence)


def _choose_scope(answer: Answer, with_switch: bool = True) -> Scope:
    chain = answer.chain
    if chain.further_targets:
        # Only a box without a default can be cleared.
        box = remembered("one-target", None, chain.targets)
        box["index"] = None
        everyone = f"{all_of(len(chain.targets))} targets"
        if target := st.selectbox("Narrow the view to one target", placeholder=everyone, **box):
            chain = narrowed(chain, target)
    caption = Caption.of(answer)
    if with_switch:
        caption = replace(caption, in_place=st.toggle("With the plan in place", **remembered("with-plan", False)))
    forced, shocks = (within(chain, plan) for plan in (answer.scenario.forced, answer.constraints.shocks))
    return Scope(chain, forced, shocks, caption)


def measures(answer: Answer) -> None:
    words, picture = st.columns(COLUMNS, gap="large")
    with words:
        say("Each bar is one measure, funded or not while all else stays as it is.")
        say("Measures against the same cause overlap, so the best plan is not simply the top of this list.")
        scope = _choose_scope(answer)
    drawn = measures_chart(scope.chain, scope.in_place, answer.solution.plan)
    with picture:
        components.chart(drawn, scope.caption)
    _details("Every measure, with and without it", drawn)


def causes(answer: Answer) -> None:
    words, picture = st.columns(COLUMNS, gap="large")
    with words:
        say("A supplier's bar includes what it passes on from its own suppliers, so the bars do not add up.")
        scope = _choose_scope(answer)
        chain, wordings = scope.chain, rankings(scope.chain)
        # The browser knows a choice by its label, so each wording needs a widget of its own.
        choice = remembered(f"{chain.objective.noun}-ranking", PROTECTED, wordings)
        ranking = st.radio("Rank by", format_func=wordings.__getitem__, **choice)
    entries = all_causes(chain, scope.in_place)
    drawn = criticality_chart(chain, entries, ranking, answer.solution.plan)
    with picture:
        components.chart(drawn, scope.caption)
    notice(weak_spots(chain, entries, plan=scope.in_place))
    _details(f"Every participant{' and hazard' * bool(chain.hazards)}, in figures", drawn)
    if chain.timed:
        _survival(scope)


def _survival(scope: Scope) -> None:
    words, picture = st.columns(COLUMNS, gap="large")
    with words:
        say("The days to survive are the longest stop that the stocks can bridge before a target runs short.")
        say("They follow from the stocks and shares alone, so they need no outage figures.")
    found = [one for one in survivals(scope.chain, scope.in_place) if one.name not in scope.chain.target_weights]
    drawn = survival_chart(scope.chain, found, ", with the plan in place" if scope.in_place != scope.shocks else "")
    with picture:
        components.chart(drawn, scope.caption)
    _details("Every supplier's days to survive", drawn)


def figures(answer: Answer) -> None:
    words, picture = st.columns(COLUMNS, gap="large")
    with words:
        say(
            "Each row changes one figure while the plan stays as it is. "
            "Those at the top are the ones worth checking first."
        )
        scope = _choose_scope(answer, with_switch=False)
    with picture:
        try:
            swings, (risk,) = tornado(scope.chain, scope.forced), risks(scope.chain, [scope.forced])
            components.chart(tornado_chart(scope.chain, swings, risk), scope.caption)
        except SolverError as error:
            notice(error.worded("page"))


def _details(title: str, drawn: Chart) -> None:
    details = st.expander(title, key=drawn.name, on_change="rerun")
    if details.open:
        with details:
            table(drawn.numbers())


def topics(titles: Sequence[str]) -> Sequence[Any]:
    """The page's tabs. The open one is part of the view, so that it outlasts a reload and a visit to another page."""
    tab = session()
    if "insight" not in st.session_state and tab.view.topic in titles:
        st.session_state["insight"] = tab.view.topic
    tabs = st.tabs(titles, key="insight", on_change="rerun")
    is_open = (title for title, one in zip(titles[1:], tabs[1:], strict=True) if one.open)
    tab.view = replace(tab.view, topic=next(is_open, ""))
    return tabs
