"""The What-if page's stop of a given length."""

from dataclasses import replace

import streamlit as st

from scm.analysis.answer import Answer
from scm.analysis.stops import contenders
from scm.charts.stops import timeline_chart
from scm.errors import InputError
from scm.formats.cells.by_kind import parse_depth
from scm.formats.cells.durations import parse_days
from scm.formats.cells.numbers import as_percent
from scm.model import Scenario
from scm.model.stops import stoppable
from scm.model.time_rules import stop_problems
from scm.narrative.caption import Caption
from scm.narrative.stop_plans import AIMS, contenders_table, contenders_text, usual_plan_name
from scm.narrative.stops import stop_note, stop_table, stop_text
from scm.text import days_text
from scm.ui.tab.session import session
from scm.ui.tab.what_if_settings import first_stop
from scm.ui.widgets import components
from scm.ui.widgets.display import say, table
from scm.ui.widgets.inputs import text_field, tied

# The slider's positions. A longer or an odd length can be typed.
LENGTHS = (*range(5, 365, 5), 365)


def chooser() -> None:
    tab = session()
    chain, stop = tab.chain, tab.view.stop

    def choose(names: list[str]) -> None:
        if not names:
            tab.change_view(stop=None)
        else:
            tab.change_view(stop=stop._replace(names=tuple(names)) if stop else first_stop(chain, names[0]))

    def label(name: str) -> str:
        return (
            name
            if name in chain.by_name
            else f"{name} ({'hazard' if name in chain.hazard_by_name else 'everyone there'})"
        )

    chosen = list(stop.names) if stop else []
    st.multiselect(
        "What if this stops?",
        wrap=True,
        format_func=label,
        placeholder="A country, a hazard or a participant",
        **tied("stop", chosen, choose, dict.fromkeys([*stoppable(chain), *chosen])),
    )


def scenario_of(for_year: Answer) -> tuple[Scenario, str, Caption]:
    """The what-if with its stop, its plan's name and its caption. Until there is a plan, the best one stands in."""
    tab = session()
    scenario = replace(tab.view.whatif, stop=tab.view.stop)
    if scenario.plan:
        return scenario, "your plan", Caption.of_scenario(tab.chain, scenario)
    caption = replace(Caption.of(for_year), stop=scenario.stop)
    return replace(scenario, plan=for_year.solution.plan), usual_plan_name(for_year), caption


def length_control(scenario: Scenario, plan_name: str) -> None:
    tab, stop = session(), scenario.stop
    assert stop

    def set_days(days: float) -> None:
        if problems := list(stop_problems(tab.chain, changed := stop._replace(days=days))):
            raise InputError(*problems)
        tab.change_view(stop=changed)

    def moved() -> None:
        if days := st.session_state["length"].days:
            tab.problems.pop("stop-days", None)
            set_days(float(days))

    days = sorted({*LENGTHS, stop.days})
    answers = [
        [days_text(one), stop_text(tab.chain, replace(scenario, stop=stop._replace(days=one)), plan_name)]
        for one in days
    ]
    data = {"name": repr(stop.names), "value": stop.days, "days": days, "answers": answers}
    components.component("length")(key="length", data=data, on_days_change=moved)
    text_field("Or type the length", "stop-days", days_text(stop.days), lambda text: set_days(parse_days(text)))
    text_field(
        "Share of output lost (%)",
        "stop-depth",
        as_percent(stop.depth),
        lambda text: tab.change_view(stop=stop._replace(depth=parse_depth(text))),
    )


def pictures(scenario: Scenario, caption: Caption) -> None:
    chain = session().chain
    components.chart(timeline_chart(chain, scenario), caption)
    table(stop_table(chain, scenario), whole=len(chain.targets) <= 12)
    if note := stop_note(chain, scenario):
        say(note, "muted")


def best_plans(for_stop: Answer, for_year: Answer) -> None:
    tab = session()
    if not for_year.has_options:
        return
    found = contenders(for_stop, for_year, tab.view.whatif.plan)
    say(contenders_text(for_stop, found), "strong")
    table(contenders_table(for_stop.chain, found), whole=True)
    with st.container(horizontal=True):
        for one in (one for one in found if one.aim in AIMS):
            st.button(
                f"Try the plan for {AIMS[one.aim]}",
                on_click=tab.try_out,
                args=(one.plan, tab.view.whatif.shocks),
                disabled=not one.plan,
            )
