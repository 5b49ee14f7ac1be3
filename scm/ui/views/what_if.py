"""The controls of the What-if page."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import streamlit as st

from scm.bundled import page_file
from scm.charts.comparisons import scenarios_chart
from scm.currency import money
from scm.errors import InputError
from scm.model import Constraints, Plan, Scenario
from scm.model.edits.scenarios import drop_scenario, keep_scenario
from scm.model.policy import ABSENT, STRIKES
from scm.narrative.actions import constraints_text, named, shock_text
from scm.narrative.answer import headline_text, plan_proof_text
from scm.narrative.caption import Caption
from scm.narrative.caveats import review_text
from scm.narrative.hazards import stress_note, stress_table
from scm.narrative.scenarios import compared_risks, saved_stops, scenario_problems, scenario_table
from scm.narrative.stops import stops_table
from scm.text import quoted
from scm.ui.tab.session import session
from scm.ui.tab.what_if_settings import (
    after_click,
    setting_of,
    settings_for,
    stop_after_click,
    with_hazards,
    with_measures,
    with_setting,
)
from scm.ui.views import method_controls, solving
from scm.ui.widgets import components
from scm.ui.widgets.display import notice, say, table
from scm.ui.widgets.inputs import attempt, once, remembered, tied
from scm.ui.widgets.next_clicks import next_clicks

CLICKS = {"fund": "Funds it", "shock": "Makes it fail"}
CLICKS_IN_A_STOP = {"stop": "Adds it to the stop", "fund": "Funds it"}


def click(name: str) -> None:
    tab = session()
    if name in tab.chain.by_name:
        tab.memory["who"] = name
    kind = tab.memory.get("stop-click-kind", "stop") if tab.view.stop else tab.memory["click-kind"]
    if tab.view.stop and kind == "stop":
        tab.change_view(stop=stop_after_click(tab.view.stop, name))
    else:
        attempt("click", lambda: tab.change_view(whatif=after_click(tab.chain, tab.view.whatif, name, kind)))


def measures_and_hazards() -> None:
    tab = session()
    chain, whatif = tab.chain, tab.view.whatif
    if chain.measures:
        levels = [(measure.name, level.name) for measure in chain.measures for level in measure.levels]
        st.multiselect(
            "Switch on measures",
            wrap=True,
            format_func=lambda pair: f"{named(chain, *pair)}, {money(chain.cost_of(dict([pair])), chain.money)}",
            **tied(
                "measures-on",
                [pair for pair in whatif.plan.items() if pair[0] in chain.measure_by_name],
                lambda chosen: tab.change_view(whatif=with_measures(tab.chain, tab.view.whatif, chosen)),
                levels,
            ),
        )
    # In a timed model a hazard is a stop of some length, unless the address has asked for one without end.
    if chain.hazards and (not chain.timed or chain.hazard_by_name.keys() & whatif.shocks.keys()):
        st.multiselect(
            "Make a hazard strike",
            wrap=True,
            format_func=lambda pair: shock_text(chain, *pair),
            **tied(
                "hazards-on",
                [pair for pair in whatif.shocks.items() if pair[0] in chain.hazard_by_name],
                lambda chosen: tab.change_view(whatif=with_hazards(tab.chain, tab.view.whatif, chosen)),
                [(name, state) for state in (STRIKES, ABSENT) for name in chain.hazard_by_name],
            ),
        )


def stress() -> None:
    tab = session()
    if tab.chain.hazards:
        st.subheader("If a hazard strikes")
        table(stress_table(tab.chain, tab.view.whatif))
        say(stress_note(tab.chain, tab.view.whatif), "muted")


def send_next_clicks(names: Sequence[str], budget: float) -> None:
    """Call it last on the page, since it also tells the browser that the page is drawn."""
    tab = session()
    answers = next_clicks(tab.chain, tab.view.whatif, tab.memory.get("click-kind", "fund"), budget, tuple(names))
    with st.container(key="clicks-holder"):
        components.component("clicks")(key="clicks", data={"json": answers, "run": tab.runs})


def toggles() -> None:
    tab = session()
    key, kinds, failure = "click-kind", CLICKS, "A shock is free, and can hit anyone."
    if tab.view.stop:
        key, kinds, failure = "stop-click-kind", CLICKS_IN_A_STOP, "Whatever is added stops for the same days."
    st.radio(
        "A click in the network",
        format_func=kinds.__getitem__,
        horizontal=True,
        help=f"Funding protects a participant, at its cost. {failure} Click again to undo.",
        **remembered(key, next(iter(kinds)), kinds),
    )
    notice(tab.problems.pop("click", ()), "warning")
    names = [p.name for p in tab.chain.downstream_order if p.name not in tab.chain.target_weights]
    if not names:
        return
    name = st.selectbox("Or choose a participant", **remembered("who", names[0], names))
    settings = settings_for(tab.chain, name)
    by_label = {label: setting for setting, label in settings.items()}

    def change(label: str) -> None:
        tab.change_view(whatif=with_setting(tab.view.whatif, name, by_label[label]))

    st.selectbox("Set it to", **tied(f"setting-{name}", settings[setting_of(tab.view.whatif, name)], change, by_label))


def best_response(budget: float, allowed: Constraints) -> None:
    """Its own conditions come on top of those that are `allowed`."""
    tab = session()
    chain, whatif = tab.chain, tab.view.whatif
    left, right = st.columns([1, 2], gap="medium")
    with left:
        kept = st.multiselect("Require: parts of your plan that must stay", **remembered("keep", [], whatif.plan))
        everyone = [*chain.measure_by_name, *(p.name for p in chain.downstream_order)]
        names = [name for name in everyone if chain.for_sale(name) and name not in kept]
        barred = st.multiselect("Rule out: may not be funded", **remembered("bar", [], names))
        method_controls.method_choice()
    pinned = allowed.pinned | {name: whatif.plan[name] for name in kept}
    constraints = Constraints(allowed.shocks, pinned, tuple(dict.fromkeys([*allowed.excluded, *barred])))
    with right:
        try:
            curve = solving.frontier(constraints, "response", tab.view.stop)
            answer, job = solving.chosen_answer(curve, budget, constraints, tab.view.stop)
        except InputError as error:
            notice(error.worded("page"), "error")
            return
        say(headline_text(answer), "strong")
        conditions = constraints_text(chain, replace(constraints, shocks=Plan()))
        say(f"{plan_proof_text(answer)} {conditions}".strip(), "muted")
        if caution := review_text(chain):
            say(caution, "muted")
        method_controls.solver_status(answer, job)
        with st.container(horizontal=True):
            st.button("Try this plan above", on_click=tab.try_out, args=(answer.solution.plan, whatif.shocks))
            hint = "It needs a shock, or an option that is required or ruled out. That page is for the average year."
            if st.button(
                "Explore these conditions on the Budget page",
                disabled=not constraints,
                help=hint if tab.view.stop else None,
            ):
                tab.change_view(constraints=constraints)
                st.switch_page(page_file("budget"))


def scenarios(shown: Scenario) -> None:
    tab = session()
    chain, (left, right) = tab.chain, st.columns([1, 2], gap="medium")

    def keep() -> None:
        scenario = replace(shown, name=st.session_state["scenario-name"].strip())
        tab.edit(lambda model: keep_scenario(model, scenario))
        st.session_state["scenario-name"] = ""

    def delete(name: str) -> None:
        tab.edit(lambda model: drop_scenario(model, name))
        tab.memory["deleted-scenario"] = tab.chain, name

    def load(scenario: Scenario) -> None:
        tab.change_view(whatif=Scenario("", scenario.plan, scenario.shocks), stop=scenario.stop)

    with left:
        with st.form("keep-scenario", border=False):
            st.text_input(
                "Name this what-if", key="scenario-name", placeholder="for example Port closed", autocomplete="off"
            )
            st.form_submit_button("Keep it with the model", on_click=lambda: attempt("keep-scenario", keep))
        notice(tab.problems.pop("keep-scenario", ()), "error")
        if kept := {scenario.name: scenario for scenario in chain.scenarios}:
            chosen = kept[st.selectbox("Kept scenarios", **remembered("scenario", next(iter(kept)), kept))]
            problems = scenario_problems(chain, chosen)
            notice(problems, "warning", "An edit has made this scenario invalid")
            with st.container(horizontal=True):
                st.button("Load", on_click=load, args=(chosen,), disabled=bool(problems))
                once("Delete", f"scenario-{chosen.name}", partial(delete, chosen.name))
        after, deleted = tab.memory.get("deleted-scenario", (None, ""))
        if after is chain:
            with st.container(horizontal=True, vertical_alignment="center"):
                notice([f"The scenario {quoted(deleted)} was deleted."])
                once("Undo", "undo-scenario", tab.document.undo, icon=":material/undo:")
    with right:
        table(stops_table(chain, saved_stops(chain)))
        if len(chain.scenarios) > len(saved_stops(chain)):
            compared = tuple(one for one in compared_risks(chain) if one.forced)
            components.chart(scenarios_chart(chain), Caption(chain, scenarios=compared))
            table(scenario_table(chain))
        elif not chain.scenarios:
            say(
                "No scenarios yet. Keep a what-if under a name to compare it with others, and to show it in the note.",
                "muted",
            )
