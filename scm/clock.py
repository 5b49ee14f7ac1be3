"""Time limits. Every long loop calls `checkpoint`, so a limit holds however deep in the work it runs out."""

import contextlib
import math
import time
from collections.abc import Iterator, Sequence
from contextvars import ContextVar
from typing import Protocol, TypeVar

from scm.errors import TimeLimitError
from scm.messages import Message, advise

# Work that has begun may finish this long after a user's limit. The rest of the promised second goes to printing.
GRACE_SECONDS = 0.4
CELLS_AN_OPERATION = 500
_deadline: ContextVar[float] = ContextVar("deadline", default=math.inf)
Item = TypeVar("Item")


class OutOfTimeError(Exception):
    """The deadline has passed."""


class Meter(Protocol):
    def count(self, work: float) -> None: ...


# The task that is running, if any. See tasks.py.
current_meter: ContextVar[Meter | None] = ContextVar("meter", default=None)


def deadline() -> float:
    return _deadline.get()


def has_passed(moment: float) -> bool:
    return time.perf_counter() > moment


def checkpoint(operations: float = 0, cells: float = 0) -> None:
    """A place where work may be stopped or paused, after about this many array operations on this many cells in all.

    Work whose result is cached counts nothing, or the same search would take other steps the second time.
    """
    if meter := current_meter.get():
        meter.count(operations + cells / CELLS_AN_OPERATION)
    elif time.perf_counter() > _deadline.get():
        raise OutOfTimeError


def paced(items: Sequence[Item]) -> Iterator[Item]:
    """Items that take about equally long. It gives up as soon as the rest clearly cannot fit."""
    start = time.perf_counter()
    for done, item in enumerate(items):
        checkpoint()
        now = time.perf_counter()
        ahead = (now - start) / done * (len(items) - done) if done > len(items) / 20 + 100 else 0
        if now + 0.8 * ahead > _deadline.get():
            raise OutOfTimeError
        yield item


class Clock:
    def __init__(self, seconds: float) -> None:
        self._start = time.perf_counter()
        self.seconds = seconds

    @property
    def elapsed(self) -> float:
        return time.perf_counter() - self._start

    @property
    def left(self) -> float:
        return self.seconds - self.elapsed

    def share(self, fraction: float, most: float = math.inf) -> "Clock":
        """A clock for part of the time that is left."""
        return Clock(min(self.left * fraction, most))

    def or_grace(self, fraction: float) -> "Clock":
        """This clock or, if it is too short, that part of the grace that follows a limit."""
        return Clock(max(self.left, min(self.left, 0) + GRACE_SECONDS * fraction))

    @contextlib.contextmanager
    def enforced(self, grace: float = 0) -> Iterator[None]:
        """Inside, a checkpoint raises OutOfTimeError once this clock, or one enforced around it, has run out."""
        token = _deadline.set(min(_deadline.get(), self._start + self.seconds + grace))
        try:
            yield
        finally:
            _deadline.reset(token)

    @contextlib.contextmanager
    def attempt(self) -> Iterator[None]:
        """Work that is dropped where it stands when the time is up."""
        with contextlib.suppress(OutOfTimeError), self.enforced():
            yield

    @contextlib.contextmanager
    def required(self, work: str) -> Iterator[None]:
        """Work without which there is no answer. `work` completes "too short to …"."""
        try:
            with self.enforced(GRACE_SECONDS):
                yield
        except OutOfTimeError:
            remedy = advise("Allow more time ({}).", "time_limit")
            raise TimeLimitError(Message(f"The time limit is too short to {work}.", remedy=remedy)) from None
