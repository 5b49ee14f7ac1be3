"""Long work for all browser tabs: a few processes at a time, shared results, and nothing left running unwanted."""

import contextlib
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
# A tab that has not asked for this long has been closed, and has not merely lost its connection for a moment.
ABANDONED_SECONDS = 75
# After this long it may be closed, and its work gives way to that of tabs that are still connected.
UNWATCHED_SECONDS = 4
# A process that stands by for a prompt job ends after this long without one.
STAND_BY_SECONDS = 120
Result = TypeVar("Result")


@dataclass(eq=False)
class Job(Generic[Result]):
    """`partial` is the last thing that the work published as progress. `owners` says when each tab last asked.

    A `prompt` job is one that a user sits and waits for. It starts at once, beside the solves and not behind them, and
    its result is not kept. Its function takes the arguments from "arguments", so that its process can start early.
    """

    key: Hashable
    call: tuple[Any, ...]
    owners: dict[str, float] = field(default_factory=dict)
    created: float = field(default_factory=time.monotonic)
    started: float | None = None
    partial: Any = None
    value: Result | None = None
    error: str = ""
    prompt: bool = False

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
        self._expected: dict[tuple[str, str], float] = {}

    def expect(self, owner: str, function: str) -> None:
        """Have a process stand by for a prompt job that is likely to come. To `keep_only`, the function is the key."""
        with self._lock:
            self._expected[owner, function] = time.monotonic() + STAND_BY_SECONDS
            self._wake()

    def _wake(self) -> None:
        if self._thread is None:
            self._thread = threading.Thread(target=self._run, daemon=True)
            self._thread.start()

    def want(self, owner: str, key: Hashable, function: str, *arguments: object, prompt: bool = False) -> Job[Any]:
        """The job for `key`, which is queued unless it is under way or its result is kept."""
        with self._lock:
            if key not in self._jobs and (value := self.results.get(key)) is not None:
                return Job(key, (), value=value)
            job = self._jobs.setdefault(key, Job(key, (function, *arguments), prompt=prompt))
            job.owners[owner] = time.monotonic()
            self._wake()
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
            self._expected = {
                asked: end for asked, end in self._expected.items() if asked[0] != owner or asked[1] in keys
            }

    def _run(self) -> None:
        workers: dict[Job[Any], Worker] = {}
        spares: dict[str, Worker] = {}
        while True:
            now = time.monotonic()
            with self._lock:
                for job in list(self._jobs.values()):
                    if job.value is not None or now - max(job.owners.values(), default=-1e18) > ABANDONED_SECONDS:
                        del self._jobs[job.key]
                        job.owners.clear()
                wanted = [job for job in self._jobs.values() if not job.done]
                unwatched = {job for job in wanted if now - max(job.owners.values()) > UNWATCHED_SECONDS}
                self._expected = {asked: end for asked, end in self._expected.items() if end > now}
                expected = {function for _, function in self._expected}
                if not (self._jobs or workers or expected or spares):
                    self._thread = None
                    return
            wanted.sort(key=lambda job: (job in unwatched, job not in workers))
            lanes = ([job for job in wanted if job.prompt == prompt] for prompt in (True, False))
            running = [job for lane in lanes for job in lane[:MAX_PROCESSES]]
            for job in [job for job in workers if job not in running]:
                workers.pop(job).stop()
                job.started = None
            for job in running:
                try:
                    if job in workers:
                        self._collect(job, workers[job])
                    elif job.prompt:
                        function = job.call[0]
                        workers[job] = spares.pop(function) if function in spares else Worker(function)
                        job.started = now
                        workers[job].send("arguments", job.call[1:])
                    elif now - job.created > SETTLE_SECONDS:
                        workers[job], job.started = Worker(*job.call), now
                except (RippleError, OSError) as error:
                    job.error = "\n".join(error.worded("page")) if isinstance(error, RippleError) else str(error)
            self._stand_by(spares, expected)
            time.sleep(0.05)

    def _stand_by(self, spares: dict[str, Worker], expected: Set[str]) -> None:
        for function in spares.keys() - expected:
            spares.pop(function).stop()
        for function in expected - spares.keys():
            with contextlib.suppress(OSError):  # The job itself will report it.
                spares[function] = Worker(function)

    def _collect(self, job: Job[Any], worker: Worker) -> None:
        if (partial := worker.take("progress")) is not None:
            job.partial = partial
        if worker.finished():
            value = worker.result()
            if not job.prompt:
                self.results.put(job.key, value)
            job.value = value


JOBS = Jobs()
