"""Playing the years through in the background, and showing what comes of it."""

from typing import TYPE_CHECKING

import streamlit as st

from scm.analysis.answer import Answer
from scm.analysis.bad_years import BadYears
from scm.charts.bad_years import exceedance_chart
from scm.narrative.bad_years import (
    bad_year_text,
    cases_of,
    disagreements,
    played_text,
    second_opinion_table,
    years_table,
)
from scm.narrative.caption import Caption
from scm.ui.tab.session import session
from scm.ui.widgets import components
from scm.ui.widgets.display import notice, say, table
from scm.ui.widgets.inputs import remembered
from scm.ui.work import page_side
from scm.ui.work.job_queue import Job
from scm.years.playing import REFILL_DAYS, YEARS

if TYPE_CHECKING:
    from streamlit.delta_generator import DeltaGenerator

# A larger chain takes minutes, so it is played only when the analyst asks.
MOST_UNASKED = 100


def _played(answer: Answer) -> BadYears | None:
    memory = session().memory
    if len(answer.chain.participants) > MOST_UNASKED and not memory.get("play"):
        st.button("Play the years through", on_click=lambda: memory.update(play=True))
        return None
    arguments = (
        answer.scenario,
        memory.get("years", YEARS),
        memory.get("refill", REFILL_DAYS),
        memory.get("year-seed", 0),
    )
    job: Job[BadYears] = page_side.request(arguments, "bad_years", answer.chain, *arguments)
    page_side.progress(job, "years", f"Playing {arguments[1]:,} years through")
    return job.value


def summary(answer: Answer, beside_the_answer: "DeltaGenerator") -> None:
    st.subheader("The bad year")
    if found := _played(answer):
        with beside_the_answer:
            notice(disagreements(answer.chain, found), "warning")
        say(bad_year_text(answer.chain, found))
        picture, numbers = st.columns(2, gap="large")
        with picture:
            components.chart(exceedance_chart(answer.chain, found), Caption.of(answer))
        with numbers:
            table(years_table(answer.chain, cases_of(found)))


def second_opinion(answer: Answer) -> None:
    st.subheader("Does playing the years through agree?")
    controls, results = st.columns([1, 2.2], gap="large")
    with controls:
        say("The exact figure takes every stock as full when an outage begins. Here stocks really drain and refill.")
        st.number_input(
            "Days to refill a stock", min_value=0, max_value=3650, step=30, **remembered("refill", REFILL_DAYS)
        )
        with st.expander("Advanced settings of the years"):
            st.select_slider("Years to play", [1000, 5000, YEARS, 100_000, 500_000], **remembered("years", YEARS))
            hint = "It starts the random numbers. The same seed plays the same years."
            st.number_input("Seed of the years", min_value=0, step=1, help=hint, **remembered("year-seed", 0))
    with results:
        if found := _played(answer):
            table(second_opinion_table(found))
            say(played_text(found), "muted")
            notice(disagreements(answer.chain, found), "warning")
