"""Choosing a method and its settings, and showing what it reports."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from scm.analysis.answer import Answer
from scm.analysis.budgets import budget_range, sweep_budgets
from scm.charts.frontier import Mark
from scm.narrative.frontier import better_plan_text
from scm.solvers import Solution
from scm.solvers.minlp.claims import SOLVER_NAMES
from scm.solvers.minlp.locate import HOW_TO_GET_COUENNE
from scm.solvers.minlp.premises import NAMES
from scm.solvers.options import GA_SETTINGS, SOLVERS
from scm.ui.tab.session import session
from scm.ui.views import solving
from scm.ui.widgets import amounts
from scm.ui.widgets.display import notice, say
from scm.ui.widgets.inputs import action, remembered, tied
from scm.ui.work import page_side
from scm.ui.work.job_queue import Job

LABELS = {"exact": "Exact, built-in (instant)", "pyomo": "Exact, Pyomo + Couenne or SCIP", "ga": "Genetic algorithm"}
FORMULATION_HELP = (
    "F1 and F2 are the models of Liu et al. (2022). F1 takes suppliers as independent, so its objective can differ "
    "from the true risk. Compact has F2's objective in a form that solves much faster."
)
GA_SLIDERS = {"population": (10, 500), "generations": (10, 2000), "patience": (10, 1000), "elite": (0, 9)}
SEED_HELP = "It starts the random numbers. The same seed gives the same result."
MOST_MARKS = 200


def _set(name: str, value: object) -> None:
    changes: dict[str, Any] = {name: value}
    session().options = replace(session().options, **changes)


def _option(name: str, options: Iterable[str] | None = None) -> dict[str, Any]:
    return tied(f"option-{name}", getattr(session().options, name), partial(_set, name), options)


def method_choice() -> None:
    st.radio("Method", format_func=LABELS.__getitem__, horizontal=True, **_option("method", LABELS))


def settings(*methods: str) -> None:
    with st.expander("Advanced", key="advanced", on_change="rerun"):
        st.select_slider("Time limit (seconds)", [1, 2, 5, 10, 30, 60, 120, 300, 600], **_option("time_limit"))
        if "pyomo" in methods:
            st.radio(
                "Formulation",
                format_func=NAMES.__getitem__,
                horizontal=True,
                help=FORMULATION_HELP,
                **_option("formulation", ["compact", "f1", "f2"]),
            )
            solver = tied(
                "option-solver",
                session().options.solver or "",
                lambda name: _set("solver", name or None),
                ["", *SOLVERS],
            )
            st.radio(
                "Solver",
                format_func=lambda name: SOLVER_NAMES.get(name, "Couenne if installed"),
                horizontal=True,
                **solver,
            )
            st.checkbox("VI1: never fund a supplier whose customers are all funded", **_option("vi1"))
            st.checkbox("VI2: fund all direct suppliers when that is affordable and safest", **_option("vi2"))
        if "ga" in methods:
            st.number_input("Seed", min_value=0, step=1, help=SEED_HELP, **_option("seed"))
            for name, (least, most) in GA_SLIDERS.items():
                st.slider(name.capitalize(), least, most, help=f"The {GA_SETTINGS[name]}.", **_option(name))
            for name in ("crossover", "mutation"):
                st.slider(
                    f"{name.capitalize()} rate", 0.0, 1.0, step=0.05, help=f"The {GA_SETTINGS[name]}.", **_option(name)
                )


def solver_status(answer: Answer, job: Job[Solution] | None) -> None:
    tab = session()
    if job is None:
        return
    name, found = solving.name_of(tab.options, job.value, plain=True), job.value
    page_side.progress(job, "solve", name, tab.options.time_limit)
    if found is None:
        say("The answer shown is the built-in search's.", "muted")
        couenne_advice(job)
        return
    say(f"Solved by the {name[0].lower()}{name[1:]} in {found.seconds:.1f} s.", "muted")
    notice(found.notes, "warning")
    if better := found.better or answer.better:
        notice([better_plan_text(tab.chain, found, better)])
        st.button("Use the better plan", on_click=_set, args=("method", "exact"))
    couenne_advice(job)


def couenne_advice(job: Job[Solution]) -> None:
    """SCIP also runs when it is asked for, or when Couenne fails. The solution's notes say so then."""
    asked = session().options.solver
    stood_in = asked is None and job.value and job.value.solver == "scip"
    if not (stood_in or (asked == "couenne" and job.error)) or not solving.couenne_is_missing():
        return
    if stood_in:
        say("SCIP ran because Couenne is not installed.", "muted")
    with st.popover("How to install Couenne", type="tertiary", key="couenne-advice"):
        say(f"For whoever looks after this installation. {HOW_TO_GET_COUENNE}")


def sweep_and_marks(answer: Answer, job: Job[Solution] | None) -> list[Mark]:
    """The sweep's controls, and every result of the slower methods for this model and these conditions."""
    tab, context = session(), (answer.chain.fingerprint, answer.constraints)
    if tab.memory.get("marks", (None,))[0] != context:
        tab.memory["marks"] = context, {}
    marks: dict[tuple[str, float], Mark] = tab.memory["marks"][1]
    if job is not None:
        solved = {answer.budget: job}
        _sweep_controls(answer, (context, tab.options))
        budgets = tab.memory["sweep"][1] if tab.memory.get("sweep", (None,))[0] == (context, tab.options) else []
        for number, budget in enumerate(budgets, 1):
            solved[budget] = step = solving.request_solve(budget, tab.options, answer.constraints)
            if step.value is None:
                page_side.progress(step, "sweep", f"Budget {number} of {len(budgets)}", tab.options.time_limit)
                break
        for budget, done in solved.items():
            if done.value:
                name = solving.name_of(tab.options, done.value, plain=True)
                marks[name, budget] = Mark(name, budget, done.value.point)
    return list(marks.values())[-MOST_MARKS:]


def _sweep_controls(answer: Answer, context: object) -> None:
    memory, least = session().memory, answer.frontier.points.costs[0]
    ends = {"from": memory.get("sweep-from", least), "to": memory.get("sweep-to", budget_range(answer.frontier)[0])}

    def set_end(end: str, amount: float) -> None:
        memory[f"sweep-{end}"] = amount

    def start() -> None:
        low, high = sorted(max(least, amount) for amount in ends.values())
        memory["sweep"] = context, sweep_budgets(low, high, memory["sweep-count"])

    with st.container(horizontal=True):
        action("Sweep budgets", "sweep", start, help="Solve a range of budgets with this method, one after another.")
        with st.popover("Range"):
            for end, amount in ends.items():
                amounts.amount_field(end.capitalize(), f"sweep-{end}", amount, partial(set_end, end))
            st.slider("Number of budgets", 2, 30, **remembered("sweep-count", 8))
