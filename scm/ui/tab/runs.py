"""Redrawing a page from the server, without harm to a click or an entry that comes at the same moment.

Each request from the browser names a page and holds every widget's value, so one that a timer sends can repeat an
entry or overrule it. Therefore the server does the waiting, in the thread that has just drawn the page. It waits after
the run and not within it: until a run ends, Streamlit leaves the last page's remains on screen and holds up dialogs.
"""

import importlib
import threading
from typing import Any, NoReturn

from scm.private_names import private_name
from scm.ui.tab.session import Session

RUNNER = "streamlit.runtime.scriptrunner.script_runner"
REQUESTS = "streamlit.runtime.scriptrunner_utils.script_requests"
ScriptRequests = private_name(REQUESTS, "ScriptRequests")
ScriptRequest = private_name(REQUESTS, "ScriptRequest")
RERUN = private_name(REQUESTS, "ScriptRequestType.RERUN")
CONTINUE = private_name(REQUESTS, "ScriptRequestType.CONTINUE")
RerunData = private_name(REQUESTS, "RerunData")
RerunException = private_name("streamlit.runtime.scriptrunner", "RerunException")
run_context = private_name("streamlit.runtime.scriptrunner", "get_script_run_ctx")
SafeSessionState = private_name("streamlit.runtime.state", "SafeSessionState")
WidgetStates = private_name("streamlit.proto.WidgetStates_pb2", "WidgetStates")

POLL_SECONDS = 0.5


def redraw() -> NoReturn:
    """Draw the whole page again. `st.rerun` would be merged with a waiting click on another page, and overrule it."""
    raise RerunException(_same_page())


def redraw_on_news(tab: Session) -> None:
    """Once this run has ended, call the tab's `watches` until one has news, or the browser asks for something."""
    run_context().script_requests.watching = tab


def _same_page() -> Any:
    context = run_context()
    return RerunData(
        query_string=context.query_string,
        page_script_hash=context.page_script_hash,
        context_info=context.context_info,
        # With None, Streamlit would send the values that the last run set again, over what is being typed.
        widget_states=WidgetStates(),
    )


class WaitingRequests(ScriptRequests):  # type: ignore[misc, valid-type]
    """A tab's queue of requests. Streamlit's own ends the thread as soon as it is empty."""

    def __init__(self) -> None:
        super().__init__()
        self.watching: Session | None = None
        self._asked = threading.Event()

    def request_rerun(self, new_data: Any) -> bool:
        accepted: bool = super().request_rerun(new_data)
        self._asked.set()
        return accepted

    def request_stop(self) -> None:
        super().request_stop()
        self._asked.set()

    def on_scriptrunner_ready(self) -> Any:
        tab, self.watching = self.watching, None
        self._asked.clear()
        while tab and tab.watches and self._state is CONTINUE:
            if self._asked.wait(POLL_SECONDS):
                self._asked.clear()
            elif any(has_news() for has_news in tab.watches):
                # Past the queue. A click that has just come stays in it as it is, and interrupts this redraw.
                return ScriptRequest(RERUN, _same_page())
        return super().on_scriptrunner_ready()


def _uninterrupted_state(state: object, yield_callback: object) -> Any:
    """Streamlit turns to a newer request whenever the tab's state is read, even in the middle of a widget's callback.

    It never calls that callback again, so the entry would stay in its box without being applied. With this state, a
    run gives way only where it draws something.
    """
    return SafeSessionState(state, lambda: None)


def take_charge_of_runs() -> None:
    """Call this before the server starts."""
    for name in ("request_rerun", "request_stop", "on_scriptrunner_ready", "_state"):
        private_name(REQUESTS, name, on=ScriptRequests())
    for name, ours in (("ScriptRequests", WaitingRequests), ("SafeSessionState", _uninterrupted_state)):
        private_name(RUNNER, name)
        setattr(importlib.import_module(RUNNER), name, ours)
