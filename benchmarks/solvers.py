"""Couenne against SCIP on the formulation `compact`: how each one's solves end. It needs Couenne. Prints Markdown."""

import argparse
from collections import Counter
from statistics import median

import scm
from scm.bundled import EXAMPLES, example
from scm.model import SupplyChain
from scm.model.generator import generate
from scm.solvers import Solution
from scm.solvers.options import SOLVERS, TIME_LIMIT

OUTCOMES = ("Proven", "False claim", "Out of time, with a plan", "No plan")
SHAPES = ([2, 2, 1], [3, 2, 1], [3, 3, 1], [4, 3, 1])
SEEDS = range(9000, 9020)
Case = tuple[SupplyChain, float]


def at_half_budget(chain: SupplyChain) -> Case:
    """Half the budget beyond which nothing is gained."""
    return chain, scm.frontier(chain).points[-1].cost / 2


def cases() -> dict[str, list[Case]]:
    paper = [example(name) for name in EXAMPLES if name.startswith("paper-")]
    draws = [(SHAPES[seed % len(SHAPES)], seed) for seed in SEEDS]
    chains = {
        "Generated, plain": [generate(shape, seed=seed) for shape, seed in draws],
        "Generated, with measures": [
            generate(shape, seed=seed, rules=True, measures=4, hazards=1) for shape, seed in draws
        ],
        "Generated, timed": [
            generate(shape, seed=seed, rules=True, measures=3, hazards=1, timed=True) for shape, seed in draws
        ],
    }
    for name in ("face-masks", "antibiotic", "car-chips"):
        chains[name] = [example(name)]
    groups: dict[str, list[Case]] = {
        "The paper's four": [(chain, budget) for chain in paper for budget in range(50, 301, 50)]
    }
    return groups | {name: list(map(at_half_budget, group)) for name, group in chains.items()}


def outcome(found: Solution) -> str:
    if found.optimal:
        return "Proven"
    if any("called" in note for note in found.notes):
        return "False claim"
    return "No plan" if found.objective is None else "Out of time, with a plan"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--time-limit", type=float, default=TIME_LIMIT, help="seconds for each solve")
    limit = parser.parse_args().time_limit
    print("| Models | Solver |", " | ".join(OUTCOMES), "| Median | Longest |\n" + "| --- " * (4 + len(OUTCOMES)) + "|")
    for name, solves in cases().items():
        for solver in SOLVERS:
            found = [scm.solve(*case, method="pyomo", solver=solver, time_limit=limit) for case in solves]
            counts, seconds = Counter(map(outcome, found)), [solution.seconds for solution in found]
            times = f"{median(seconds):.2g} s | {max(seconds):.2g} s |"
            print(f"| {name}", solver, *(counts[key] for key in OUTCOMES), times, sep=" | ", flush=True)


if __name__ == "__main__":
    main()
