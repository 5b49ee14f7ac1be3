"""See for yourself that the answer is right: another library's figures, and the methods side by side."""

from dataclasses import replace

import streamlit as st

from scm.charts.comparisons import convergence_chart
from scm.formats.files import file_stem
from scm.inference import checker_of
from scm.narrative.caption import Caption
from scm.narrative.methods import CHECKERS, agreement_text, check_table, comparison_table
from scm.report.nl_file import nl_file
from scm.solvers import Solution
from scm.ui.tab.session import session
from scm.ui.views import bad_years, conditions, method_controls, solving
from scm.ui.widgets import components
from scm.ui.widgets.display import say, table
from scm.ui.widgets.inputs import action
from scm.ui.work import page_side

tab = session()
chain, constraints = tab.chain, tab.view.constraints

conditions.banner()
answer = solving.answer_under_slider(constraints)
curve, budget = answer.frontier, answer.budget

st.subheader("Is the risk computed correctly?")
words, numbers = st.columns([1, 2.2], gap="large")
with words:
    say(CHECKERS[checker_of(chain)].how)
    check = page_side.cross_check(answer.scenario.forced)
    if check and check.ok:
        say(agreement_text(check), "strong")
if check:
    with numbers:
        table(check_table(check))

if chain.timed:
    bad_years.second_opinion(answer)

st.subheader("Do the methods agree?")
controls, results = st.columns([1, 2.2], gap="large")
setup = (chain.fingerprint, budget, constraints, tab.options)
with controls:
    say("Solves this budget with the paper's mathematical programme, its rounding heuristic and its genetic algorithm.")
    st.button("Compare methods", type="primary", on_click=lambda: tab.memory.update(compared=setup))
    method_controls.settings("pyomo", "ga")
    action(
        "Download the Pyomo model (.nl)",
        "nl",
        lambda: tab.send(
            f"{file_stem(chain.name, tab.options.formulation)}.nl", nl_file(chain, budget, tab.options, constraints)
        ),
    )

found: dict[str, Solution | str] = {"Built-in search (all budgets)": answer.solution}
with results:
    summary = st.container()
    for method in ("ga", "pyomo", "relax") if tab.memory.get("compared") == setup else ():
        options = replace(tab.options, method=method)
        job = solving.request_solve(budget, options, constraints)
        name = solving.name_of(options, job.value)
        found[name] = job.value or job.error or ("Cancelled." if page_side.is_cancelled(job) else "Solving…")
        if not job.error:
            page_side.progress(job, method, name, options.time_limit)
        if method == "pyomo":
            method_controls.couenne_advice(job)
        if job.value and job.value.history:
            components.chart(
                convergence_chart(chain, job.value, answer.solution.risk if answer.solution.optimal else None),
                Caption.of(replace(answer, solution=job.value)),
            )
    with summary:
        table(comparison_table(chain, found))
