"""How sure the analyst is, and what follows from it."""

from dataclasses import replace

import streamlit as st

from scm.analysis.answer import Answer
from scm.analysis.budgets import budget_range
from scm.analysis.uncertainty import DEFAULT_CONFIDENCE, DRAWS, LEAST_PAGE_DRAWS, Robustness, band_budgets, patience
from scm.charts.frontier import frontier_chart
from scm.charts.sensitivity import inclusion_chart
from scm.model.edits.participants import update
from scm.narrative.caption import Caption
from scm.narrative.uncertainty import CONFIDENCE_LABELS, regret_text, shortfall, worst_case_text
from scm.text import listing
from scm.ui.tab.session import session
from scm.ui.widgets import components
from scm.ui.widgets.display import say
from scm.ui.widgets.inputs import remembered, tied
from scm.ui.work import page_side
from scm.ui.work.job_queue import Job


def show(answer: Answer) -> None:
    chain, plan, constraints = answer.chain, answer.solution.plan, answer.constraints
    st.subheader("If all figures are off at once")
    controls, results = st.columns([1, 2.2], gap="large")
    with controls:
        _confidence()
        draws = st.select_slider("Trials", [20, 50, 100, DRAWS, 500, 1000], **remembered("draws", DRAWS))
        with st.expander("Advanced"):
            hint = "It starts the random numbers. The same seed gives the same trials."
            seed = st.number_input("Seed", min_value=0, step=1, help=hint, **remembered("draw-seed", 0))
    budgets = band_budgets(answer.frontier.points.costs, budget_range(answer.frontier)[0])
    arguments = answer.budget, plan, constraints, budgets, draws, seed, patience(chain, draws), LEAST_PAGE_DRAWS
    confidence = chain.confidence, chain.origins, *(p.confidence for p in chain.participants)
    job: Job[Robustness] = page_side.request((confidence, arguments), "robustness", chain, *arguments)
    with results:
        page_side.progress(job, "draws", f"Solving {draws} versions of the chain")
        if spread := job.value:
            say(regret_text(chain, spread), "lead")
            say(worst_case_text(chain, spread))
            if remark := shortfall(spread, draws):
                say(remark, "muted")
            caption = Caption.of(answer)
            components.chart(frontier_chart(chain, answer.frontier, answer.budget, spread=spread), caption)
            components.chart(inclusion_chart(chain, spread, plan), caption)


def _confidence() -> None:
    tab = session()
    chain, names = tab.chain, list(tab.chain.by_name)
    overall = tied(
        "confidence",
        chain.confidence or DEFAULT_CONFIDENCE,
        lambda level: tab.edit(lambda model: replace(model, confidence=level)),
        CONFIDENCE_LABELS,
    )
    st.radio(
        "How sure are the figures?",
        format_func=CONFIDENCE_LABELS.__getitem__,
        help="This is saved with the model."
        + (" It also covers hazards, and how well measures work." if chain.hazards or chain.measures else ""),
        **overall,
    )
    with st.expander("For one participant"):
        name = st.selectbox("Participant", **remembered("confidence-of", names[0], names))
        own = tied(
            "own-confidence",
            chain[name].confidence,
            lambda level: tab.edit(lambda model: update(model, name, confidence=level)),
            ["", *CONFIDENCE_LABELS],
        )
        st.radio(
            "How sure are its figures?",
            format_func=lambda level: CONFIDENCE_LABELS.get(level, "As for the model"),
            **own,
        )
    if exceptions := [f"{p.name} ({p.confidence})" for p in chain.participants if p.confidence]:
        say(f"Except for {listing(exceptions)}.", "muted")
