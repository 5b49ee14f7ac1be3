"""Jobs as a page sees them: asking for one, showing its progress, and cancelling it."""

import time
from collections.abc import Hashable
from typing import Any

import streamlit as st

from scm.inference import CrossCheck
from scm.model import Plan
from scm.narrative.methods import check_mark, check_text
from scm.solvers import Frontier
from scm.ui.tab.session import session
from scm.ui.widgets.display import notice, say
from scm.ui.work.job_queue import JOBS, Job
from scm.ui.work.pgmpy_checker import CHECKER

# Waiting this long for a result is less of a disturbance than a progress bar.
PROMPT_SECONDS = 1.0


def request(key: Hashable, task: str, *arguments: object) -> Job[Any]:
    """A job for the open model. It is stopped as soon as the page is drawn without asking for it."""
    tab, key = session(), (task, session().chain.fingerprint, key)
    cancelled: dict[Hashable, Job[Any]] = tab.memory.setdefault("cancelled", {})
    if key in cancelled:
        return cancelled[key]
    tab.wanted.add(key)
    return _noted(JOBS.want(tab.id, key, f"scm.ui.work.worker_side:{task}", *arguments))


def _noted(job: Job[Any]) -> Job[Any]:
    """A job can end while the page is being drawn without its result. `progress` must then draw it again."""
    if not job.done:
        session().awaited.add(job.key)
    return job


def expect(function: str) -> None:
    """A prompt job is likely, for as long as the page goes on saying so."""
    session().wanted.add(function)
    JOBS.expect(session().id, function)


def prompt(key: Hashable, function: str, *arguments: object) -> Job[Any]:
    """A job that the user waits for. If it is quick, it is done on return. The caller keeps the result."""
    tab = session()
    if key in tab.memory.setdefault("cancelled", {}):
        cancelled: Job[Any] = tab.memory["cancelled"][key]
        return cancelled
    tab.wanted.add(key)
    job = JOBS.want(tab.id, key, function, *arguments, prompt=True)
    while not job.done and time.monotonic() - job.created < PROMPT_SECONDS:
        time.sleep(0.02)
    return _noted(job)


def is_cancelled(job: Job[Any]) -> bool:
    return job.key in session().memory.get("cancelled", {})


def progress(job: Job[Any], slot: str, doing: str, seconds: float = 0) -> None:
    """A bar that redraws the page when there is news. Without `seconds`, the job reports how far it is."""
    tab, seen = session(), job.partial
    if job.error:
        notice([job.error], "error")
    elif is_cancelled(job):
        with st.container(horizontal=True, vertical_alignment="center"):
            say("Cancelled.", "muted")
            st.button("Start again", key=f"resume-{slot}", on_click=lambda: tab.memory["cancelled"].pop(job.key, None))
    elif not job.done or job.key in tab.awaited:
        with st.container(horizontal=True, vertical_alignment="center", key=f"progress-{slot}"):
            bar = st.container().progress(*_how_far(job, doing, seconds))
            st.button("Cancel", key=f"cancel-{slot}", on_click=lambda: tab.memory["cancelled"].update({job.key: job}))

        def has_news() -> bool:
            if job.done or not job.owners or (isinstance(job.partial, Frontier) and job.partial is not seen):
                return True
            JOBS.still_wanted(tab.id, job)
            bar.progress(*_how_far(job, doing, seconds))
            return False

        tab.watches.append(has_news)


def _how_far(job: Job[Any], doing: str, seconds: float) -> tuple[float, str]:
    """A progress bar's share and text."""
    elapsed = time.monotonic() - job.started if job.started else 0
    share = elapsed / seconds if seconds else job.partial or 0.0
    limit = f" of at most {seconds:g}" if seconds else ""
    clock = f"{elapsed:.0f} s{limit}" if job.started else "waiting for its turn"
    return min(1.0, share), f"{doing}: {clock}"


def cross_check(plan: Plan) -> CrossCheck | None:
    """The mark that the second opinion agrees. The check starts only once the page has been at rest for a moment."""
    chain = session().chain
    found = CHECKER.known(chain, plan)
    if found is None:
        say("Checking with a separate program…", "muted")
        session().watches.append(lambda: CHECKER.ask(chain, plan) is not None)
    elif isinstance(found, str):
        say(f"Not cross-checked. {found}", "muted")
    elif found.ok:
        say(check_mark(chain, found), "muted")
    else:
        notice([check_text(chain, found)], "error", "The cross-check failed")
    return found if isinstance(found, CrossCheck) else None
