"""The frontier and the answer for the open model, as the pages need them."""

import contextlib
import threading
from dataclasses import replace
from functools import lru_cache

import streamlit as st

from scm import solvers
from scm.analysis.answer import Answer
from scm.analysis.budgets import opening_budget
from scm.currency import short_label
from scm.errors import SolverError, TimeLimitError
from scm.model import Constraints, Stop, SupplyChain
from scm.model.budget import over_budget, spendable
from scm.model.stops import under_stop
from scm.narrative.methods import method_name, plain_method_name
from scm.solvers import Frontier, Options, Solution
from scm.solvers.dispatch import read_off
from scm.solvers.minlp.locate import find_couenne
from scm.solvers.options import TIME_LIMIT
from scm.ui.tab.session import session
from scm.ui.views import answer_parts, assumed
from scm.ui.widgets import amounts
from scm.ui.widgets.display import notice
from scm.ui.widgets.slider import slider
from scm.ui.work import page_side
from scm.ui.work.job_queue import JOBS, Job

# Most chains are proven sooner than a process starts, so the first try is made in the server, one at a time.
_FIRST_TRY = threading.Lock()
READ_OFF_SECONDS = 2
# A first try that is cut short can leave so few steps that the opening budget would be far off. It gets one more.
FEWEST_STEPS, SECOND_TRY_SECONDS = 6, 4
_read_off = lru_cache(maxsize=8)(read_off)


def judged_by(stop: Stop | None) -> SupplyChain:
    """The open model, with plans judged by this stop or else by the average year."""
    return under_stop(session().chain, stop)


def frontier(constraints: Constraints, slot: str = "frontier", stop: Stop | None = None) -> Frontier:
    """The best curve so far. If it is not proven, a search goes on in the background, with its progress shown here."""
    chain, status = judged_by(stop), st.container(key=f"status-{slot}")
    # The spinner has a place of its own. Otherwise the next run would show the progress bar twice until it ends.
    waiting = status.container()
    key = ("first try", chain.fingerprint, constraints)
    found: Frontier | None = JOBS.results.get(key)
    if found is None:
        with waiting, st.spinner("Solving every budget…"), _FIRST_TRY:
            found = JOBS.results.get(key) or _first_try(chain, constraints)
            JOBS.results.put(key, found)
    if found.optimal:
        return found
    job: Job[Frontier] = page_side.request((constraints, stop), "frontier", chain, TIME_LIMIT, constraints)
    with status:
        page_side.progress(job, slot, "Looking for better plans, and for a proof", TIME_LIMIT)
    return job.value or job.partial or found


def _first_try(chain: SupplyChain, constraints: Constraints) -> Frontier:
    """This limit is ours and not the user's, so it grows until there is a curve worth showing."""
    seconds = 1 + len(chain.participants) / 4000
    while seconds < TIME_LIMIT:
        with contextlib.suppress(TimeLimitError):
            found = solvers.frontier(chain, seconds, constraints)
            if found.optimal or len(found.points) >= FEWEST_STEPS or seconds >= SECOND_TRY_SECONDS:
                return found
        seconds *= 4
    return solvers.frontier(chain, TIME_LIMIT, constraints)


def budget_for(curve: Frontier) -> float:
    tab = session()
    budget = opening_budget(tab.chain, curve) if tab.view.budget is None else tab.view.budget
    # While nothing can be bought there is no sensible budget to settle on.
    if budget or tab.view.budget is not None:
        tab.view = replace(tab.view, budget=budget)
    return budget


def budget_control(curve: Frontier, answering: Constraints | None = None) -> float:
    tab, budget = session(), budget_for(curve)
    with st.container(horizontal=True, key="budget-control"):
        with st.container(key="slider-holder"):
            slider(budget, curve, answering)
        amounts.amount_field(
            "Exact amount",
            "amount",
            budget,
            lambda amount: tab.change_view(budget=amount),
            short_label(tab.chain.currency),
        )
    if spendable(budget) >= (least := curve.points.costs[0]):
        return budget
    problem = over_budget(least, budget, tab.chain.money.exactly)
    notice([f"{problem} The answer shown is for the least budget that covers them."], "warning")
    return least


def built_in_answer(curve: Frontier, budget: float, constraints: Constraints, stop: Stop | None = None) -> Answer:
    chain = judged_by(stop)
    return Answer(chain, budget, constraints, curve, _read_off(chain, curve, budget, constraints, READ_OFF_SECONDS))


def try_best_plan(curve: Frontier, budget: float, constraints: Constraints) -> None:
    """Make the plan that the Budget page would show the what-if."""
    session().try_out(built_in_answer(curve, budget, constraints).solution.plan, constraints.shocks)


def answer_under_slider(constraints: Constraints) -> Answer:
    """The top of a page that explains the built-in search's answer: its sentence, and the budget."""
    curve, headline = frontier(constraints), st.container(key="headline")
    answer = built_in_answer(curve, budget_control(curve, constraints), constraints)
    with headline:
        answer_parts.headline(answer)
        assumed.line()
    return answer


def request_solve(budget: float, options: Options, constraints: Constraints, stop: Stop | None = None) -> Job[Solution]:
    if options.method in ("pyomo", "relax") and options.solver == "couenne" and couenne_is_missing():
        # The solver's own refusal lists commands, which the page keeps behind a link.
        return Job(options, (), error="Couenne is not installed. Choose SCIP, which is built in, under Advanced.")
    return page_side.request(
        (budget, options, constraints, stop), "solve", judged_by(stop), budget, options, constraints
    )


def chosen_answer(
    curve: Frontier, budget: float, constraints: Constraints, stop: Stop | None = None
) -> tuple[Answer, Job[Solution] | None]:
    """The chosen method's answer and its job. Until that job is done, the built-in search's answer stands in."""
    answer, options = built_in_answer(curve, budget, constraints, stop), session().options
    if options.method == "exact":
        return answer, None
    job = request_solve(budget, options, constraints, stop)
    return replace(answer, solution=job.value) if job.value else answer, job


def name_of(options: Options, found: Solution | None = None, plain: bool = False) -> str:
    """The method, with the solver that gave the plan or, until there is one, the solver that starts."""
    name = plain_method_name if plain else method_name
    if found:
        return name(options, found.solver)
    return name(options, options.solver or ("scip" if couenne_is_missing() else "couenne"))


def couenne_is_missing() -> bool:
    try:
        return find_couenne() is None
    except SolverError:  # A wrong setting, which the solve itself reports.
        return False
