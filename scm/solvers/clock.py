"""Time limits."""

import time


class OutOfTimeError(Exception):
    """The deadline has passed."""


class TooLargeError(Exception):
    """An algorithm would need more memory than it may take."""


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

    def share(self, fraction: float, most: float = float("inf")) -> "Clock":
        """A clock for part of the time that is left."""
        return Clock(min(self.left * fraction, most))

    def check(self) -> None:
        if self.left <= 0:
            raise OutOfTimeError
