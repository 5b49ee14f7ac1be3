"""The sections of Insights that say where the risk comes from."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import streamlit as st

from scm.analysis.answer import Answer
from scm.analysis.criticality import criticality
from scm.analysis.dependence import narrowed, within
from scm.analysis.sensitivity import tornado
from scm.charts.rankings import (
    PROTECTED,
    criticality_chart,
    hazards_chart,
    measures_chart,
    rankings,
    shared_suppliers_chart,
)
from scm.charts.sensitivity import tornado_chart
from scm.charts.theme import Chart
from scm.errors import SolverError
from scm.inference import risks
from scm.model import SupplyChain
from scm.narrative.gains import all_of
from scm.narrative.main_findings import main_findings
from scm.narrative.tables import ResultTable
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

    @property
    def in_place(self) -> Mapping[str, str]:
        return self.forced if session().memory.get("with-plan") else self.shocks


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
    if with_switch:
        st.toggle("With the plan in place", **remembered("with-plan", False))
    forced, shocks = (within(chain, plan) for plan in (answer.scenario.forced, answer.constraints.shocks))
    return Scope(chain, forced, shocks)


def measures(answer: Answer) -> None:
    _section(
        answer,
        lambda chain, plan: measures_chart(chain, plan, answer.solution.plan),
        "Every measure, with and without it",
        "Each bar is one measure, funded or not while all else stays as it is.",
        "Measures against the same cause overlap, so the best plan is not simply the top of this list.",
    )


def hazards(answer: Answer) -> None:
    _section(
        answer,
        hazards_chart,
        "Every hazard, absent and striking",
        "Each bar is what would go if that hazard never struck.",
        "Causes overlap, so the bars do not add up.",
    )


def shared_suppliers(answer: Answer) -> None:
    words, picture = st.columns(COLUMNS, gap="large")
    with words:
        say(f"Each bar is the {answer.chain.objective.name} that would go if that supplier never failed.")
        say("That includes what it passes on from its own suppliers, so the bars do not add up.")
        with_plan = st.toggle("With the plan in place", **remembered("with-plan", False))
    drawn = shared_suppliers_chart(answer.chain, answer.scenario.forced if with_plan else answer.constraints.shocks)
    with picture:
        components.chart(drawn)
    _details("Every shared supplier, and its targets", drawn.name, drawn.numbers)


def participants(answer: Answer) -> None:
    words, picture = st.columns(COLUMNS, gap="large")
    with words:
        scope = _choose_scope(answer)
        chain, wordings = scope.chain, rankings(scope.chain)
        # The browser knows a choice by its label, so each wording needs a widget of its own.
        choice = remembered(f"{chain.objective.noun}-ranking", PROTECTED, wordings)
        ranking = st.radio("Rank by", format_func=wordings.__getitem__, **choice)
    entries = criticality(chain, scope.in_place)
    drawn = criticality_chart(chain, entries, ranking, answer.solution.plan)
    with picture:
        components.chart(drawn)
    notice(weak_spots(chain, entries, plan=scope.in_place))
    _details("Every participant, protected and failed", drawn.name, drawn.numbers)


def probabilities(answer: Answer) -> None:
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
            components.chart(tornado_chart(scope.chain, swings, risk))
        except SolverError as error:
            notice(error.worded("page"))


def _section(
    answer: Answer, draw: Callable[[SupplyChain, Mapping[str, str]], Chart], details: str, *sentences: str
) -> None:
    words, picture = st.columns(COLUMNS, gap="large")
    with words:
        for sentence in sentences:
            say(sentence)
        scope = _choose_scope(answer)
    drawn = draw(scope.chain, scope.in_place)
    with picture:
        components.chart(drawn)
    _details(details, drawn.name, drawn.numbers)


def _details(title: str, key: str, numbers: Callable[[], ResultTable]) -> None:
    details = st.expander(title, key=key, on_change="rerun")
    if details.open:
        with details:
            table(numbers())
