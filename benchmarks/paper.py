"""Reruns the designs of Tables 2 to 5 of Liu et al. (2022), with the built-in search beside them. Prints Markdown."""

import argparse
import itertools
import random
from collections.abc import Iterator, Sequence
from statistics import mean

from tqdm import tqdm

from scm.bundled import EXAMPLES, example
from scm.errors import SolverError
from scm.model import SupplyChain
from scm.model.generator import generate
from scm.solvers import Options, Solution, solve
from scm.solvers.minlp.locate import choose_solver
from scm.solvers.options import SOLVERS

CASES = [name for name in EXAMPLES if name.startswith("paper-")]
CASE_BUDGETS = range(0, 301, 50)
INEQUALITIES = {"": (False, False), "+VI1": (True, False), "+VI2": (False, True), "+VI1+VI2": (True, True)}
SMALL, ALL_SIZES = range(5, 11), range(4, 18)
Instance = tuple[SupplyChain, float]


def instances(size: int, count: int) -> list[Instance]:
    """Section 6.2: three echelons, two states, and a budget from 50|I|/4 to 75|I|/2."""
    echelons = [size // 2, size - 1 - size // 2, 1]
    seeds = range(100 * size, 100 * size + count)
    return [(generate(echelons, seed=s), round(random.Random(s).uniform(50 * size / 4, 75 * size / 2))) for s in seeds]


class Experiment:
    def __init__(self, time_limit: float, solver: str, count: int, bar: tqdm) -> None:
        self.time_limit, self.solver, self.count, self.bar = time_limit, solver, count, bar

    def run(
        self, cases: Sequence[Instance], method: str, formulation: str = "compact", cuts: str = "+VI1+VI2"
    ) -> list[Solution]:
        """Empty where the formulation is too large to build."""
        vi1, vi2 = INEQUALITIES[cuts]
        limit = self.time_limit
        options = Options(
            method=method, formulation=formulation, vi1=vi1, vi2=vi2, solver=self.solver, time_limit=limit
        )
        found = []
        for chain, budget in cases:
            try:
                found.append(solve(chain, budget, options))
            except SolverError as error:
                self.bar.set_postfix_str(str(error)[:40])
            self.bar.update()
        # A mean over only some of the instances could not be compared with its row.
        return found if len(found) == len(cases) else []

    def table_2(self) -> Iterator[Sequence[object]]:
        yield "Structure", "Budget", "Funded", "Risk", "Spent", "Built-in", "F1", "F2"
        for name, budget in itertools.product(CASES, CASE_BUDGETS):
            case = [(example(name), budget)]
            (best,) = self.run(case, "exact")
            funded = (
                ", ".join(who[-1] + ("" if state == "operational" else "s") for who, state in best.plan.items())
                or "none"
            )
            others = (cell(self.run(case, "pyomo", formulation, "")) for formulation in ("f1", "f2"))
            yield (
                name.removeprefix("paper-"),
                budget,
                funded,
                f"{best.risk:.4f}",
                f"{best.cost:g}",
                f"{best.seconds:.3f} s",
                *others,
            )

    def inequalities(self, formulation: str) -> Iterator[Sequence[object]]:
        yield "Size", "Built-in", *(formulation.upper() + cuts for cuts in INEQUALITIES)
        rows = []
        for size in SMALL:
            cases = instances(size, self.count)
            rows.append(
                [self.run(cases, "exact"), *(self.run(cases, "pyomo", formulation, cuts) for cuts in INEQUALITIES)]
            )
            yield size, *map(cell, rows[-1])
        yield "All", *(cell([found for row in column for found in row]) for column in zip(*rows, strict=True))

    def table_5(self) -> Iterator[Sequence[object]]:
        yield "Size", "Built-in", "F1+VI1+VI2", "F2+VI1+VI2", "GA"
        for size in ALL_SIZES:
            cases = instances(size, self.count)
            columns = [("exact",), ("pyomo", "f1"), ("pyomo", "f2"), ("ga",)]
            yield size, *(cell(self.run(cases, *column)) for column in columns)


def cell(found: Sequence[Solution]) -> str:
    """The mean true risk and time, and in brackets how many solves reached the time limit."""
    if not found:
        return "too large"
    late = sum(any("time limit" in note for note in solution.notes) for solution in found)
    return f"{mean(s.risk for s in found):.3f}, {mean(s.seconds for s in found):.2g} s" + (f" ({late})" if late else "")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--time-limit", type=float, default=10, help="seconds for each solve")
    parser.add_argument("--instances", type=int, default=5, help="random instances of each size")
    parser.add_argument("--solver", choices=SOLVERS)
    parser.add_argument("--tables", type=int, nargs="+", choices=range(2, 6), default=range(2, 6))
    arguments = parser.parse_args()
    count, solver = arguments.instances, choose_solver(arguments.solver)[0]
    solves = {2: 3 * len(CASES) * len(CASE_BUDGETS), 5: 4 * len(ALL_SIZES) * count} | dict.fromkeys(
        (3, 4), 5 * len(SMALL) * count
    )
    with tqdm(total=sum(solves[number] for number in arguments.tables), unit="solve") as bar:
        experiment = Experiment(arguments.time_limit, solver, count, bar)
        tables = {
            2: experiment.table_2(),
            3: experiment.inequalities("f1"),
            4: experiment.inequalities("f2"),
            5: experiment.table_5(),
        }
        for number in arguments.tables:
            header, *rows = tables[number]
            lines = (f"| {' | '.join(map(str, row))} |" for row in (header, ["---"] * len(header), *rows))
            bar.write("\n".join([f"### Table {number}", "", *lines, ""]))


if __name__ == "__main__":
    main()
