"""Work that is counted instead of timed, and that can be paused at any checkpoint.

A schedule that looks only at counted work takes the same steps on every machine. A slower one just takes them later.
"""

import contextlib
import math
from collections.abc import Callable, Iterator

from greenlet import getcurrent, greenlet

from scm.clock import checkpoint, current_meter, deadline, has_passed

# About a second on a laptop. One unit is a small array operation.
SECOND = 1_000_000
# A task with a share of 1 does this much in its turn.
TURN = 0.02 * SECOND


class OutOfWorkError(Exception):
    """An attempt has used up its allowance."""


class Task:
    """Calls `step` again and again. A step returns False when there is nothing to do for now."""

    def __init__(self, step: Callable[[], bool], head_start: float = 0) -> None:
        self.work, self.give_up_at = 0.0, math.inf
        self._step, self._granted, self._deadline = step, head_start, math.inf
        self._runner: greenlet | None = None
        self._stepped = False

    def advance(self, work: float) -> bool:
        """Go on for this much more work. Returns whether there was anything to do.

        If the time runs out first, the task stays paused and keeps the rest of its grant.
        """
        self._granted += work
        self._deadline, self._stepped = deadline(), False
        while self.work < self._granted:
            checkpoint()
            if not self._runner:
                self._runner = greenlet(self._run)
            self._runner.switch()
            if not self._runner:
                # Work that was not needed is not saved up.
                self._granted = min(self._granted, self.work)
                return self._stepped
        return True

    def advance_until(self, is_done: Callable[[], bool], most: float) -> None:
        """Take turns until that holds, nothing is left to do, or the task has done `most` work in all."""
        while not is_done() and self.work < most and self.advance(TURN):
            pass

    def close(self) -> None:
        """Drop a paused step, and free its memory."""
        if self._runner:
            self._runner.throw()

    def count(self, work: float) -> None:
        self.work += work
        if self.work > self.give_up_at:
            raise OutOfWorkError
        if self.work >= self._granted or has_passed(self._deadline):
            getcurrent().parent.switch()

    def _run(self) -> None:
        current_meter.set(self)
        while self._step():
            self._stepped = True
            self.count(1)


def once(work: Callable[[], object]) -> Callable[[], bool]:
    """The step of a task that has just one thing to do."""
    waiting = [work]

    def step() -> bool:
        if not waiting:
            return False
        waiting.pop()()
        return True

    return step


def work_done() -> float:
    """What the running task has done so far."""
    task = current_meter.get()
    return task.work if isinstance(task, Task) else 0.0


@contextlib.contextmanager
def allowance(work: float) -> Iterator[None]:
    """Inside a task, raise OutOfWorkError at the first checkpoint after this much work."""
    task = current_meter.get()
    assert isinstance(task, Task)
    outer, task.give_up_at = task.give_up_at, min(task.give_up_at, task.work + work)
    try:
        yield
    finally:
        task.give_up_at = outer
