"""The genetic algorithm against the optimum, the built-in search against F1, and the cost of the insights."""

import statistics
import sys
from functools import partial

import scm
from benchmarks.scoring import Score, timed
from scm.analysis.criticality import criticality
from scm.analysis.uncertainty import robustness
from scm.bundled import example
from scm.inference import risks
from scm.model import Constraints
from scm.model.generator import generate

SHAPES = ([2, 1, 1], [3, 3, 1], [4, 4, 1], [6, 6, 1], [8, 8, 1], [9, 6, 4, 1], [11, 8, 5, 1], [13, 10, 6, 1])
BUDGETS = (120, 250, 400)


def main() -> int:
    score, gaps, seconds = Score(), [], []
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
        f1 = scm.solve(chain, 200, method="pyomo", formulation="f1")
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
