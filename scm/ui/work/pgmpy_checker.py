"""The pgmpy cross-check in the background, so that it never holds up a page."""

import threading
import time
from collections.abc import Hashable

from scm.inference import CrossCheck
from scm.model import Plan, SupplyChain
from scm.ui.work.job_queue import Results
from scm.worker import Worker

PATIENCE_SECONDS = 120


class Checker:
    """An answer that is text says why there is no check."""

    def __init__(self) -> None:
        self._answers = Results()
        self._lock = threading.Lock()
        self._worker: Worker | None = None
        self._asked: tuple[Hashable, float] | None = None

    def known(self, chain: SupplyChain, plan: Plan) -> CrossCheck | str | None:
        answer: CrossCheck | str | None = self._answers.get((chain.fingerprint, plan))
        return answer

    def ask(self, chain: SupplyChain, plan: Plan) -> CrossCheck | str | None:
        """Call this until it gives an answer."""
        with self._lock:
            self._collect()
            if self._asked is None and self.known(chain, plan) is None:
                try:
                    self._worker = self._worker or Worker("scm.ui.work.worker_side:check_plans")
                    self._worker.send("question", (chain, plan))
                    self._asked = (chain.fingerprint, plan), time.monotonic()
                except OSError as error:
                    self._answers.put((chain.fingerprint, plan), f"The check could not be started: {error.strerror}.")
        return self.known(chain, plan)

    def _collect(self) -> None:
        if self._worker is None:
            return
        ended = self._worker.finished()
        if self._asked:
            key, since = self._asked
            answer = self._worker.take("answer")
            if answer is None and (ended or time.monotonic() - since > PATIENCE_SECONDS):
                # A worker that retired just before the question came has not failed at it.
                retired, ended = self._worker.take("result"), True
                answer = None if retired else "The check did not finish on this model."
            if answer is not None:
                self._answers.put(key, answer)
            if answer is not None or ended:
                self._asked = None
        if ended:
            self._worker.stop()
            self._worker = None


CHECKER = Checker()
