"""Measures, hazards and several targets: what is proven, how wide the gaps are, and how time and memory grow.

Every run draws fresh seeds, so that nothing is tuned to them. Give the first seed as an argument to repeat a run.
"""

import math
import random
import statistics
import sys
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from typing import Any, NamedTuple

import scm
from benchmarks.scoring import Score, busy_machine, peak_megabytes
from scm.model.generator import generate

LIMIT, SEEDS, BUSY_SEEDS = 10, 10, 3
HAZARDS: list[tuple[list[int], dict[str, Any]]] = [
    ([14, 10, 5, 1], {"measures": 30, "sharing": 0.35}),
    ([70, 22, 7, 1], {"measures": 60, "sharing": 0.02}),
]
# Parts, makers, depots and shops. Every shop is a target.
TARGETS = ([20, 8, 5, 5], [200, 80, 50, 50], [2000, 800, 500, 500])


class Run(NamedTuple):
    seconds: float
    first_seconds: float
    megabytes: float
    optimal: bool
    gaps: list[float]


def measure(echelons: list[int], settings: dict[str, Any], seed: int) -> Run:
    """Gaps to the bound are taken at the budgets that achieve 25%, 50% and 75% of the largest fall in risk."""
    shown: list[float] = []
    chain = generate(echelons, seed=seed, rules=True, **settings)
    found = scm.solvers.frontier(chain, LIMIT, progress=lambda curve: shown.append(curve.seconds))
    risks = found.points.risks
    points = [found.cheapest_for(risks[0] + share * (risks[-1] - risks[0])) for share in (0.25, 0.5, 0.75)]
    gaps = [100 * (1 - found.bound_at(point.cost) / point.risk) for point in points if point]
    return Run(found.seconds, min([*shown, found.seconds]), peak_megabytes(), found.optimal, gaps)


def worst_excess_when_busy(seed: int) -> float:
    """How far, in percent, plans found beside busy processes lie above those of a search with four times the time."""
    chain = generate(TARGETS[1], seed=seed, rules=True, sharing=0.5)
    with busy_machine():
        hurried = scm.solvers.frontier(chain, LIMIT)
    known = scm.solvers.frontier(chain, 4 * LIMIT)
    risks = known.points.risks
    points = [known.cheapest_for(risks[0] + share * (risks[-1] - risks[0])) for share in (0.1, 0.25, 0.5, 0.75)]
    return max(100 * (hurried.at(point.cost).risk / point.risk - 1) for point in points if point)


def main() -> int:
    score, first = Score(), int(sys.argv[1]) if sys.argv[1:] else random.randrange(10**6)
    score.note("First seed", str(first))
    shapes = [(f"3 hazards on {sum(sizes)} participants", sizes, {"hazards": 3, **more}) for sizes, more in HAZARDS]
    shapes += [(f"{sizes[-1]} targets of {sum(sizes):,} participants", sizes, {"sharing": 0.2}) for sizes in TARGETS]
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:

        def runs(echelons: list[int], settings: dict[str, Any], count: int) -> list[Run]:
            return [pool.submit(measure, echelons, settings, first + number).result() for number in range(count)]

        found = runs([260, 70, 19, 1], {"measures": 150, "sharing": 0}, SEEDS)
        slowest = max(run.seconds if run.optimal else math.inf for run in found)
        score.at_most("150 measures on 350 participants: proven", slowest, 1, " s")
        score.at_most("  memory", max(run.megabytes for run in found), 1000, " MB")
        for what, sizes, settings in shapes:
            found = runs(sizes, settings, SEEDS)
            judge_gaps(score, what, found, median=3 if "hazards" in settings else 5, worst=15)
            score.at_most("  first curve", max(run.first_seconds for run in found), 2, " s")
            score.at_most("  memory", max(run.megabytes for run in found), 1000, " MB")
            with busy_machine():
                judge_gaps(score, "  beside three busy processes", runs(sizes, settings, BUSY_SEEDS), 25, 25)
        excess = max(pool.map(worst_excess_when_busy, range(first, first + BUSY_SEEDS)))
        score.at_most("50 tangled targets beside three busy processes: above the known plans", excess, 5, "%")
    return score.status


def judge_gaps(score: Score, what: str, found: list[Run], median: float, worst: float) -> None:
    gaps = [gap for run in found if not run.optimal for gap in run.gaps] or [0]
    proven = f"{sum(run.optimal for run in found)} of {len(found)} proven"
    score.at_most(f"{what}: {proven}; median gap of the rest", statistics.median(gaps), median, "%")
    score.at_most("  worst gap", max(gaps), worst, "%")
    score.at_most("  longest run", max(run.seconds for run in found), LIMIT + 1, " s")


if __name__ == "__main__":
    sys.exit(main())
