"""The sections of Insights that say where the risk comes from. One that a model has no use for takes no room."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

import streamlit as st

from scm.analysis.answer import Answer
from scm.analysis.criticality import criticality, weak_spots
from scm.analysis.dependence import narrowed, within
from scm.analysis.figures import Figures, outcome_name
from scm.analysis.gains import all_of
from scm.analysis.sensitivity import tornado
from scm.charts.rankings import (
    RANKINGS,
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
    is_narrowed: bool
    # Whether the switch for the plan stands above the sections, since more than one follows it.
    has_controls: bool

    @property
    def in_place(self) -> Mapping[str, str]:
        return self.forced if session().memory.get("with-plan") else self.shocks


def choose_scope(answer: Answer) -> Scope:
    chain, target = answer.chain, None
    if has_controls := bool(chain.further_targets or chain.hazards or chain.measures):
        with st.container(horizontal=True, vertical_alignment="bottom", gap="large"):
            if chain.further_targets:
                # Only a box without a default can be cleared.
                box = remembered("one-target", None, chain.targets)
                box["index"] = None
                everyone = f"{all_of(len(chain.targets))} targets"
                target = st.selectbox("Narrow the view to one target", placeholder=everyone, width=360, **box)
            _plan_switch()
    if target:
        chain = narrowed(chain, target)
    forced, shocks = (within(chain, plan) for plan in (answer.scenario.forced, answer.constraints.shocks))
    return Scope(chain, forced, shocks, bool(target), has_controls)


def remind_of_all_targets(scope: Scope) -> None:
    if scope.is_narrowed:
        say("The plan serves all targets, so this section is not narrowed.", "muted")


def measures(scope: Scope) -> None:
    if scope.chain.measures:
        _section(
            "Which measures give most for their cost",
            measures_chart(scope.chain, scope.in_place),
            "Every measure, with and without it",
            "Each bar is one measure, bought or not while all else stays as it is.",
            "Measures against the same cause overlap, so the best plan is not simply the top of this list.",
        )


def hazards(scope: Scope) -> None:
    if scope.chain.hazards:
        _section(
            "What each hazard causes",
            hazards_chart(scope.chain, scope.in_place),
            "Every hazard, absent and striking",
            f"Each bar is the {outcome_name(scope.chain)} that would go if that hazard never struck.",
            "Causes overlap, so the bars do not add up.",
        )


def shared_suppliers(scope: Scope) -> None:
    if scope.chain.further_targets:
        _section(
            "Suppliers that several targets depend on",
            shared_suppliers_chart(scope.chain, scope.in_place),
            "Every shared supplier, and its targets",
            f"Each bar is the {outcome_name(scope.chain)} that would go if that supplier never failed, for any reason.",
            "That includes what it passes on from its own suppliers, so the bars do not add up.",
        )


def participants(scope: Scope) -> None:
    st.subheader("Who matters most")
    words, picture = st.columns(COLUMNS, gap="large")
    chain, wordings = scope.chain, rankings(scope.chain)
    with words:
        # The browser knows a choice by its label, so each wording needs a widget of its own.
        choice = remembered("loss-ranking" if chain.greatest_loss else "ranking", RANKINGS[0], wordings)
        ranking = st.radio("Rank by", format_func=wordings.__getitem__, **choice)
        if not scope.has_controls:
            _plan_switch()
    entries = criticality(chain, scope.in_place)
    drawn = criticality_chart(chain, entries, ranking)
    with picture:
        components.chart(drawn)
    notice(weak_spots(chain, entries, plan=scope.in_place))
    _details("Every participant, secured and failed", drawn.name, drawn.numbers)


def probabilities(scope: Scope) -> None:
    st.subheader("Which probabilities matter")
    words, picture = st.columns(COLUMNS, gap="large")
    with words:
        say(
            "Each row changes one probability while the plan stays as it is. "
            "Those at the top are the ones worth checking first."
        )
    with picture:
        try:
            swings, (risk,) = tornado(scope.chain, scope.forced), risks(scope.chain, [scope.forced])
            components.chart(tornado_chart(scope.chain, swings, risk))
        except SolverError as error:
            notice(error.problems)


def _plan_switch() -> None:
    st.toggle("With the plan in place", **remembered("with-plan", False))


def _section(title: str, drawn: Chart, details: str, *sentences: str) -> None:
    st.subheader(title)
    words, picture = st.columns(COLUMNS, gap="large")
    with words:
        for sentence in sentences:
            say(sentence)
    with picture:
        components.chart(drawn)
    _details(details, drawn.name, drawn.numbers)


def _details(title: str, key: str, numbers: Callable[[], Figures]) -> None:
    details = st.expander(title, key=key, on_change="rerun")
    if details.open:
        with details:
            table(numbers())
