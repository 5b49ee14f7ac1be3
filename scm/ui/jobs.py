"""Long work for all browser tabs: a few processes at a time, shared results, and nothing left running unwanted."""

import os
import threading
import time
from collections import OrderedDict
from collections.abc import Hashable, Set
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

from scm.errors import RippleError
from scm.solvers import Frontier
from scm.worker import Worker

MAX_PROCESSES = min(4, max(2, (os.cpu_count() or 2) - 1))
MAX_RESULTS, MAX_RESULT_BYTES = 512, 2**28
# A slider passes many budgets on its way. Only the one that it rests on is worth a process.
SETTLE_SECONDS = 0.2
# A tab that has not asked for this long has been closed. Browsers wake a hidden tab about once a minute.
ABANDONED_SECONDS = 75
# After this long it is closed or hidden, and its work gives way to that of tabs that someone is looking at.
UNWATCHED_SECONDS = 4
Result = TypeVar("Result")


@dataclass(eq=False)
class Job(Generic[Result]):
    """`partial` is the last thing that the work published as progress. `owners` says when each tab last asked."""

    key: Hashable
    call: tuple[Any, ...]
    owners: dict[str, float] = field(default_factory=dict)
    created: float = field(default_factory=time.monotonic)
    started: float | None = None
    partial: Any = None
    value: Result | None = None
    error: str = ""

    @property
    def done(self) -> bool:
        return self.value is not None or bool(self.error)


class Results:
    """The most recently used results, within a count and a size."""

    def __init__(self) -> None:
        self._kept: OrderedDict[Hashable, tuple[Any, int]] = OrderedDict()
        self._lock = threading.Lock()

    def get(self, key: Hashable) -> Any:
        with self._lock:
            if key not in self._kept:
                return None
            self._kept.move_to_end(key)
            return self._kept[key][0]

    def put(self, key: Hashable, value: Any) -> None:
        size = value.points.nbytes if isinstance(value, Frontier) else len(value) if isinstance(value, bytes) else 0
        with self._lock:
            self._kept[key] = value, size
            while len(self._kept) > 1 and (
                len(self._kept) > MAX_RESULTS or sum(size for _, size in self._kept.values()) > MAX_RESULT_BYTES
            ):
                self._kept.popitem(last=False)


class Jobs:
    def __init__(self) -> None:
        self.results = Results()
        self._jobs: dict[Hashable, Job[Any]] = {}
        self._lock = threading.Lock()
        self._thread: threading.Thread | None = None

    def want(self, owner: str, key: Hashable, function: str, *arguments: object) -> Job[Any]:
        """The job for `key`, which is queued unless it is under way or its result is kept."""
        with self._lock:
            if key not in self._jobs and (value := self.results.get(key)) is not None:
                return Job(key, (), value=value)
            job = self._jobs.setdefault(key, Job(key, (function, *arguments)))
            job.owners[owner] = time.monotonic()
            if self._thread is None:
                self._thread = threading.Thread(target=self._run, daemon=True)
                self._thread.start()
            return job

    def still_wanted(self, owner: str, job: Job[Any]) -> None:
        with self._lock:
            if owner in job.owners:
                job.owners[owner] = time.monotonic()

    def keep_only(self, owner: str, keys: Set[Hashable]) -> None:
        """This tab has no more use for its other jobs. Those that nobody else wants are stopped."""
        with self._lock:
            for key in self._jobs.keys() - keys:
                self._jobs[key].owners.pop(owner, None)

    def _run(self) -> None:
        workers: dict[Job[Any], Worker] = {}
        while True:
            now = time.monotonic()
            with self._lock:
                for job in list(self._jobs.values()):
                    if job.value is not None or now - max(job.owners.values(), default=-1e18) > ABANDONED_SECONDS:
                        del self._jobs[job.key]
                        job.owners.clear()
                wanted = [job for job in self._jobs.values() if not job.done]
                unwatched = {job for job in wanted if now - max(job.owners.values()) > UNWATCHED_SECONDS}
                if not self._jobs and not workers:
                    self._thread = None
                    return
            running = sorted(wanted, key=lambda job: (job in unwatched, job not in workers))[:MAX_PROCESSES]
            for job in [job for job in workers if job not in running]:
                workers.pop(job).stop()
                job.started = None
            for job in running:
                try:
                    if job in workers:
                        self._collect(job, workers[job])
                    elif now - job.created > SETTLE_SECONDS:
                        workers[job], job.started = Worker(*job.call), now
                except (RippleError, OSError) as error:
                    job.error = str(error)
            time.sleep(0.05)

    def _collect(self, job: Job[Any], worker: Worker) -> None:
        if (partial := worker.take("progress")) is not None:
            job.partial = partial
        if worker.finished():
            value = worker.result()
            self.results.put(job.key, value)
            job.value = value


JOBS = Jobs()
