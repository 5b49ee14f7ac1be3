"""Couenne against SCIP on the formulation `compact`: how each one's solves end. It needs Couenne. Prints Markdown."""

import argparse
from collections import Counter

import scm
from scm.bundled import EXAMPLES, example
from scm.solvers import Solution
from scm.solvers.options import SOLVERS

OUTCOMES = ("Proven", "False claim", "Out of time, with a plan", "No plan")


def outcome(found: Solution) -> str:
    if found.optimal:
        return "Proven"
    if any("called" in note for note in found.notes):
        return "False claim"
    return "No plan" if found.objective is None else "Out of time, with a plan"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--time-limit", type=float, default=10, help="seconds for each solve")
    limit = parser.parse_args().time_limit
    cases = {"The paper's four": [(example(n), b) for n in EXAMPLES if "paper-" in n for b in range(50, 301, 50)]}
    for name in ("face-masks", "antibiotic", "car-chips"):
        cases[name] = [(example(name), scm.frontier(example(name)).points[-1].cost / 2)]
    print("| Models | Solver |", " | ".join(OUTCOMES), "| Longest |\n" + "| --- " * (3 + len(OUTCOMES)) + "|")
    for name, solves in cases.items():
        for solver in SOLVERS:
            found = [scm.solve(*case, method="pyomo", solver=solver, time_limit=limit) for case in solves]
            counts, longest = Counter(map(outcome, found)), max(solution.seconds for solution in found)
            print(f"| {name}", solver, *(counts[key] for key in OUTCOMES), f"{longest:.2g} s |", sep=" | ", flush=True)


if __name__ == "__main__":
    main()
