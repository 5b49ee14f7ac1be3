"""Timing, and reporting each figure beside its target."""

import contextlib
import resource
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterator


def timed(work: Callable[[], object], repeats: int = 1) -> float:
    """The median of several runs, in seconds."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def peak_megabytes() -> float:
    """The most memory that this process has held."""
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


@contextlib.contextmanager
def busy_machine(count: int = 3) -> Iterator[None]:
    """Inside, this many other processes compete for the processors."""
    others = [subprocess.Popen([sys.executable, "-c", "while True: pass"]) for _ in range(count)]
    try:
        yield
    finally:
        for other in others:
            other.kill()
            other.wait()


class Score:
    """Prints figures as they come. `status` is 1 once any has missed its target."""

    def __init__(self) -> None:
        self.status = 0

    def note(self, what: str, figure: str) -> None:
        print(f"{what:72} {figure}", flush=True)

    def at_most(self, what: str, value: float, target: float, unit: str = "") -> None:
        self._judge(what, f"{value:.3g}{unit}", f"at most {target:g}{unit}", value <= target)

    def at_least(self, what: str, value: float, target: float, unit: str = "") -> None:
        self._judge(what, f"{value:.4g}{unit}", f"at least {target:g}{unit}", value >= target)

    def _judge(self, what: str, figure: str, target: str, met: bool) -> None:
        self.status |= not met
        self.note(what, f"{figure:12} {target:20} {'met' if met else 'MISSED'}")
