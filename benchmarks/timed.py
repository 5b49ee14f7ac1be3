"""Timed models: time and memory by size, on fresh seeds. Give the first seed as an argument to repeat a run."""

import math
import random
import statistics
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import scm
from benchmarks.scoring import Score, peak_megabytes
from benchmarks.sums import LIMIT, Run, measure
from scm.bundled import example
from scm.model.generator import generate
from scm.years.playing import play

SEEDS = 3
# Echelons, and the number of measures.
SIZES = (([19, 7, 3, 1], 15), ([220, 62, 17, 1], 130), ([2200, 640, 159, 1], 1300))
SHAPES = {"a tree": {"sharing": 0}, "three hazards and shared suppliers": {"sharing": 0.05, "hazards": 3}}


def the_example() -> Run:
    found = scm.frontier(example("hospital-supplies"), time_limit=LIMIT)
    return Run(found.seconds, found.seconds, peak_megabytes(), found.optimal, [])


def played(years: int) -> tuple[float, float]:
    """Seconds and megabytes."""
    start = time.perf_counter()
    play(example("hospital-supplies"), {}, years)
    return time.perf_counter() - start, peak_megabytes()


def played_at_size(seed: int) -> float:
    """Seconds for 20,000 years of 500 firms."""
    chain, start = (
        generate([320, 140, 39, 1], seed=seed, rules=True, sharing=0.05, hazards=3, timed=True),
        time.perf_counter(),
    )
    play(chain, {})
    return time.perf_counter() - start


def main() -> int:
    score, first = Score(), int(sys.argv[1]) if sys.argv[1:] else random.randrange(10**6)
    score.note("First seed", str(first))
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
        run = pool.submit(the_example).result()
        score.at_most("The timed example: proven", run.seconds if run.optimal else math.inf, 1, " s")
        (seconds, few), (_, many) = pool.map(played, (20_000, 1_000_000))
        score.at_most("  20,000 years of it", seconds, 5, " s")
        score.at_most(f"  memory for 1,000,000 years, over the {few:.0f} MB for 20,000", many / few, 1.1, "×")
        slowest = max(pool.map(played_at_size, range(first, first + SEEDS)))
        score.at_most("20,000 years of 500 firms", slowest, 60, " s")
        for shape, settings in SHAPES.items():
            for echelons, measures in SIZES:
                settings |= {"measures": measures, "timed": True}
                runs = [pool.submit(measure, echelons, settings, first + number).result() for number in range(SEEDS)]
                gaps = [gap for run in runs if not run.optimal for gap in run.gaps] or [0]
                what = f"{sum(echelons):,} participants, {shape}: {sum(run.optimal for run in runs)} of {SEEDS} proven"
                score.at_most(f"{what}; longest", max(run.seconds for run in runs), LIMIT + 1, " s")
                score.note("  first curve", f"{max(run.first_seconds for run in runs):.2g} s")
                score.note("  median and worst gap", f"{statistics.median(gaps):.2g}%, {max(gaps):.2g}%")
                if not settings["sharing"]:
                    score.at_most("  a tree's worst gap", max(gaps), 1, "%")
                score.at_most("  memory", max(run.megabytes for run in runs), 1000, " MB")
    return score.status


if __name__ == "__main__":
    sys.exit(main())
