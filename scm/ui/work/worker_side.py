"""The functions that jobs run in their own processes."""

import time
from functools import partial

from scm import solvers
from scm.analysis import bad_years as years
from scm.analysis import runners_up as ranking
from scm.analysis import switching, uncertainty
from scm.analysis.answer import Answer
from scm.errors import RippleError
from scm.inference import cross_check
from scm.report.briefing import briefing as write_briefing
from scm.worker import publish, take

report = partial(publish, "progress")
IDLE_SECONDS = 60
# A document is made behind a progress bar that can be cancelled, so it has far longer than a search.
DOCUMENT_SECONDS = 600

solve = solvers.solve
frontier = partial(solvers.frontier, progress=report)
runners_up = partial(ranking.runners_up, progress=report)
robustness = partial(uncertainty.robustness, progress=report)
bad_years = partial(years.bad_years, progress=report)
switching_values = partial(switching.switching_values, progress=report)
briefing = partial(write_briefing, seconds=DOCUMENT_SECONDS, progress=report, waits_for_trials=True)


def note(answer: Answer) -> bytes:
    # Every job imports this module, and only this one needs python-docx.
    from scm.report.note import note as write_note

    return write_note(answer, DOCUMENT_SECONDS, report)


def check_plans() -> None:
    """Answer cross-checks until none has come for a while. pgmpy takes seconds to import, so one process serves all."""
    last = time.monotonic()
    while time.monotonic() - last < IDLE_SECONDS:
        if (question := take("question")) is None:
            time.sleep(0.05)
            continue
        try:
            publish("answer", cross_check(*question))
        except RippleError as error:
            publish("answer", str(error))
        last = time.monotonic()
