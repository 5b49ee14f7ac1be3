"""The What-if page's stop of a given length."""

from dataclasses import replace

import streamlit as st

from scm.analysis.stops import stoppable
from scm.charts.stops import timeline_chart
from scm.currency import money
from scm.errors import InputError
from scm.formats.cells.durations import parse_days
from scm.model import Constraints, Scenario, Stop
from scm.model.time_rules import stop_problems
from scm.narrative.stops import stop_remark, stop_table, stop_text
from scm.solvers import Frontier
from scm.text import days_text
from scm.ui.tab.session import session
from scm.ui.views import solving
from scm.ui.widgets import components
from scm.ui.widgets.display import say, table
from scm.ui.widgets.inputs import text_field, tied

FIRST_DAYS = 180
# The slider's positions. A longer or an odd length can be typed.
LENGTHS = (*range(5, 365, 5), 365)


def chooser() -> None:
    tab = session()
    chain, stop = tab.chain, tab.view.stop

    def choose(name: str | None) -> None:
        tab.change_view(stop=Stop(name, stop.days if stop else FIRST_DAYS) if name else None)

    def label(name: str) -> str:
        return (
            name
            if name in chain.by_name
            else f"{name} ({'hazard' if name in chain.hazard_by_name else 'everyone there'})"
        )

    box = tied("stop", stop and stop.name, choose, dict.fromkeys([*stoppable(chain), *([stop.name] if stop else [])]))
    box["index"] = None  # Only a box without a default can be cleared.
    st.selectbox("What if this stops?", format_func=label, placeholder="A country, a hazard or a participant", **box)


def scenario_of(curve: Frontier, budget: float) -> tuple[Scenario, str]:
    """The what-if with its stop, and what to call its plan. Until the analyst makes a plan, the best one stands in."""
    tab = session()
    scenario = replace(tab.view.whatif, stop=tab.view.stop)
    if scenario.plan:
        return scenario, "your plan"
    best = solving.built_in_answer(curve, budget, Constraints(scenario.shocks)).solution.plan
    return replace(scenario, plan=best), f"the best plan for {money(budget, tab.chain.money)}"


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
    data = {"name": stop.name, "value": stop.days, "days": days, "answers": answers}
    components.component("length")(key="length", data=data, on_days_change=moved)
    text_field("Or type the length", "stop-days", days_text(stop.days), lambda text: set_days(parse_days(text)))


def pictures(scenario: Scenario) -> None:
    chain = session().chain
    components.chart(timeline_chart(chain, scenario))
    table(stop_table(chain, scenario), whole=len(chain.targets) <= 12)
    if remark := stop_remark(chain, scenario):
        say(remark, "muted")
