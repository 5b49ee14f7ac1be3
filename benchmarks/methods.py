"""Pyomo's proofs and time limit, the genetic algorithm, the built-in search against F1, and the insights' cost."""

import math
import statistics
import sys
import time
from functools import partial

import scm
from benchmarks.scoring import Score, timed
from scm.analysis.criticality import criticality
from scm.analysis.uncertainty import robustness
from scm.bundled import EXAMPLES, example
from scm.inference import risks
from scm.model import Constraints
from scm.model.generator import generate

SHAPES = ([2, 1, 1], [3, 3, 1], [4, 4, 1], [6, 6, 1], [8, 8, 1], [9, 6, 4, 1], [11, 8, 5, 1], [13, 10, 6, 1])
BUDGETS = (120, 250, 400)


def pyomo_proofs(score: Score) -> None:
    for name in EXAMPLES:
        if len((chain := example(name)).participants) <= 30:
            budget, started = scm.frontier(chain).points[-1].cost / 2, time.perf_counter()
            found = scm.solve(chain, budget, method="pyomo", solver="scip", time_limit=10)
            taken = time.perf_counter() - started if found.optimal else math.inf
            score.at_most(f"SCIP proves {name} at half its saturation budget", taken, 10, " s")


def pyomo_limits(score: Score, limit: float = 2) -> None:
    for what, chain, formulation in (
        ("compact, 30 participants", example("car-chips"), "compact"),
        ("compact, 1,000 in a line", generate([1] * 1000, rules=True), "compact"),
        ("F2, 15 participants", generate([7, 7, 1]), "f2"),
    ):
        for method in ("pyomo", "relax"):
            taken = timed(partial(scm.solve, chain, 200, method=method, formulation=formulation, time_limit=limit))
            score.at_most(f"{method} with a limit of {limit} s: {what}", taken, limit + 1, " s")


def main() -> int:
    score, gaps, seconds = Score(), [], []
    pyomo_proofs(score)
    pyomo_limits(score)
    for chain in (generate(shape, seed=seed) for shape in SHAPES for seed in (10, 11, 12)):
        best = scm.frontier(chain)
        for budget in BUDGETS:
            found = scm.solve(chain, budget, method="ga", time_limit=1.9)
            gaps.append(100 * (found.risk / best.at(budget).risk - 1))
            seconds.append(found.seconds)
    score.at_most(f"GA, 4 to 30 participants: mean gap over {len(gaps)} solves", statistics.mean(gaps), 0.5, "%")
    score.note(
        "GA: solves that missed the optimum, and the worst gap", f"{sum(gap > 1e-7 for gap in gaps)}, {max(gaps):.1f}%"
    )
    score.at_most("GA: slowest solve", max(seconds), 2, " s")

    ratios = []
    for chain in (generate([5, 4, 1], seed=seed) for seed in range(5)):
        f1 = scm.solve(chain, 200, method="pyomo", formulation="f1", solver="scip")
        ratios.append(f1.seconds / statistics.median(scm.frontier(chain).seconds for _ in range(5)))
    score.at_least(
        f"10 participants: F1 by {f1.solver} for one budget, over all budgets built in",
        statistics.median(ratios),
        100,
        "×",
    )
    score.note("  the five instances", ", ".join(f"{ratio:.0f}×" for ratio in sorted(ratios)))

    large = generate([260, 70, 19, 1], rules=True, sharing=0.01)
    one = timed(lambda: risks(large, [{}]), 21)
    score.at_most(
        "Criticality of 350 participants, over one inference", timed(lambda: criticality(large, {}), 21) / one, 10, "×"
    )
    for name, chain in (
        ("20 generated", generate([10, 6, 3, 1], rules=True)),
        *((n, example(n)) for n in ("face-masks", "car-chips")),
    ):
        plan = scm.frontier(chain).at(200).plan
        taken = timed(partial(robustness, chain, 200, plan, Constraints(), range(0, 750, 5)))
        if len(chain.participants) <= 20:
            score.at_most(f"200 draws, {name}", taken, 5, " s")
        else:
            score.note(f"200 draws, {name}", f"{taken:.3g} s")
    return score.status


if __name__ == "__main__":
    sys.exit(main())
