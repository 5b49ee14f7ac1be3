"""Counting outages one by one: time and memory by size, on fresh seeds. An argument gives the first seed."""

import math
import random
import statistics
import sys
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from multiprocessing import get_context

import scm
from benchmarks.scoring import Score, busy_machine
from benchmarks.stops import run_of
from benchmarks.sums import LIMIT, Run, judge_gaps
from scm.bundled import example
from scm.model import Input, Participant, Rule, SupplyChain
from scm.model.generator import generate

SEEDS = 3
# Echelons, and the number of measures.
SIZES = (([15, 8, 4, 3], 20), ([170, 80, 35, 15], 130))
# This one has no first plan within the usual limit, so it gets the commands' own.
LARGEST, LONGER_LIMIT = ([1700, 800, 350, 150], 1300), 60


def with_real_terms(chain: SupplyChain, rng: random.Random) -> SupplyChain:
    """Every standby is late and partial. A third of the outages are partial, and half the measures are late."""

    def contracted(needed: Input) -> Input:
        standbys = [source for source in needed.sources if source not in needed.usual_shares]
        spare = {source: rng.choice((0.3, 0.5, 0.8)) for source in standbys}
        return needed.with_terms(spare, {source: rng.choice((7, 21, 45)) for source in standbys})

    def participant(p: Participant) -> Participant:
        assert isinstance(p.behaviour, Rule)
        rule = replace(p.behaviour, inputs=tuple(map(contracted, p.behaviour.inputs)))
        return replace(p, behaviour=rule, depth=rng.choice((None, None, 0.5)) if p.outages else None)

    measures = tuple(replace(m, ready_months=rng.choice((None, None, 6, 24))) for m in chain.measures)
    people = tuple(map(participant, chain.participants))
    return replace(chain, participants=people, measures=measures, years=10, discount=0.03)


def the_example() -> Run:
    return run_of(scm.frontier(example("medical-oxygen"), time_limit=LIMIT))


def a_sector(echelons: list[int], measures: int, seed: int, limit: float = LIMIT) -> Run:
    chain = generate(echelons, seed=seed, rules=True, sharing=0.3, measures=measures, hazards=3, timed=True)
    return run_of(scm.frontier(with_real_terms(chain, random.Random(seed)), time_limit=limit))


def main() -> int:
    score, first = Score(), int(sys.argv[1]) if sys.argv[1:] else random.randrange(10**6)
    score.note("First seed", str(first))
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:

        def judge(what: str, echelons: list[int], measures: int) -> None:
            runs = [pool.submit(a_sector, echelons, measures, first + number).result() for number in range(SEEDS)]
            judge_gaps(score, what, runs, median=10, worst=25)
            score.at_most("  memory", max(run.megabytes for run in runs), 1000, " MB")

        run = pool.submit(the_example).result()
        score.at_most("The example with contracts: proven", run.seconds if run.optimal else math.inf, 1, " s")
        for echelons, measures in SIZES:
            judge(f"{sum(echelons):,} participants", echelons, measures)
            with busy_machine():
                judge("  beside three busy processes", echelons, measures)
        run = pool.submit(a_sector, *LARGEST, first, LONGER_LIMIT).result()
        score.at_most(f"{sum(LARGEST[0]):,} participants: time", run.seconds, LONGER_LIMIT + 1, " s")
        score.note("  median and worst gap", f"{statistics.median(run.gaps):.2g}%, {max(run.gaps):.2g}%")
        score.at_most("  memory", run.megabytes, 1000, " MB")
    return score.status


if __name__ == "__main__":
    sys.exit(main())
