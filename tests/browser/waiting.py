"""Knowing when the dashboard has answered, however long that takes."""

import os
import time
from weakref import WeakKeyDictionary

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

# Only a failure waits this long. On a busy machine, a worker can take minutes to import pgmpy.
PATIENCE_SECONDS = int(os.environ.get("SCM_TEST_PATIENCE", "300"))
# Widgets hold an entry back for up to 200 ms. A page's timers fire in order, so theirs come before this one.
AFTER_WIDGETS = "() => new Promise(resolve => setTimeout(resolve, 250))"
AFTER_QUEUED_WORK = "() => new Promise(resolve => requestIdleCallback(resolve, {timeout: 10000}))"
AT_REST = "document.querySelector('[data-testid=stApp]')?.dataset.testScriptState === 'notRunning'"


class Requests:
    """A page's requests to be redrawn. Streamlit shows nothing of one until the server has got round to it."""

    def __init__(self):
        self.count, self.open, self._started = 0, False, False

    def listen(self, socket):
        self.open = False
        socket.on("framesent", self._sent)
        socket.on("framereceived", self._received)

    def _sent(self, frame):
        message = BackMsg.FromString(frame)
        if message.HasField("rerun_script"):
            self.count, self.open, self._started = self.count + 1, True, False

    def _received(self, frame):
        message = ForwardMsg.FromString(frame)
        if message.HasField("new_session"):
            self._started = True
        elif self._started and message.HasField("script_finished"):
            self.open = self.open and message.script_finished == ForwardMsg.FINISHED_EARLY_FOR_RERUN


_REQUESTS = WeakKeyDictionary()


def follow_requests(page):
    """Call this before the page opens the dashboard. Benchmarks do not, as listening slows the browser."""
    page.on("websocket", requests_of(page).listen)


def requests_of(page):
    return _REQUESTS.setdefault(page, Requests())


def wait_until(condition, page=None):
    """A page's events arrive only while Playwright does the waiting."""
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not (result := condition()):
        assert time.monotonic() < deadline, "it did not happen in time"
        page.wait_for_timeout(50) if page else time.sleep(0.1)
    return result


def settle(page):
    """Wait until all that the page has to ask is asked, answered and drawn."""
    requests, answered = requests_of(page), None
    page.evaluate(AFTER_QUEUED_WORK)
    page.evaluate(AFTER_WIDGETS)
    while answered != requests.count:
        wait_until(lambda: not requests.open, page)
        answered = requests.count
        page.evaluate(AFTER_QUEUED_WORK)
        page.wait_for_function(AT_REST, polling=50)
