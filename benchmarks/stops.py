"""The best plans for a stop, on fresh seeds. Give the first seed as an argument to repeat a run."""

import math
import random
import sys
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import scm
from benchmarks.scoring import Score, busy_machine, peak_megabytes
from benchmarks.sums import LIMIT, Run
from scm.bundled import example
from scm.inference.stops.reach import lasting_state
from scm.model import Plan
from scm.model.generator import generate
from scm.model.stops import stoppable
from scm.solvers import Frontier

SEEDS, BUSY_SEEDS, DAYS = 10, 3, 120
SECTOR = [130, 80, 50, 25, 15]


def run_of(found: Frontier) -> Run:
    gaps = [100 * (1 - found.bound_at(point.cost) / point.risk) for point in found.points if point.risk]
    return Run(found.seconds, found.seconds, peak_megabytes(), found.optimal, gaps)


def the_example() -> list[Run]:
    chain = example("hospital-supplies")
    return [run_of(scm.frontier(chain, time_limit=LIMIT, stop=name, days=DAYS)) for name in stoppable(chain)]


def a_supplier_stops(seed: int) -> Run:
    """The supplier that reaches most others."""
    chain = generate(SECTOR, seed=seed, rules=True, sharing=1, measures=100, timed=True)
    lasting = lasting_state(chain, Plan())
    name = max(chain.by_name, key=lambda name: len(lasting.reached_by([name])))
    return run_of(scm.frontier(chain, time_limit=LIMIT, stop=name, days=DAYS))


def judge(score: Score, what: str, runs: list[Run]) -> None:
    proven = f"{sum(run.optimal for run in runs)} of {len(runs)} proven"
    score.at_most(f"{what}: {proven}; worst gap", max(max(run.gaps, default=0) for run in runs), 1, "%")
    score.at_most("  longest run", max(run.seconds for run in runs), LIMIT + 1, " s")
    score.at_most("  memory", max(run.megabytes for run in runs), 1000, " MB")


def main() -> int:
    score, first = Score(), int(sys.argv[1]) if sys.argv[1:] else random.randrange(10**6)
    score.note("First seed", str(first))
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
        slowest = max(run.seconds if run.optimal else math.inf for run in pool.submit(the_example).result())
        score.at_most("Every stop of the timed example: proven", slowest, 1, " s")
        sector = f"A supplier's stop among {sum(SECTOR)} participants"
        judge(score, sector, list(pool.map(a_supplier_stops, range(first, first + SEEDS))))
        with busy_machine():
            judge(
                score,
                "  beside three busy processes",
                list(pool.map(a_supplier_stops, range(first, first + BUSY_SEEDS))),
            )
    return score.status


if __name__ == "__main__":
    sys.exit(main())
