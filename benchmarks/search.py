"""The built-in search: time and memory by size. Each model is solved in a fresh process, for its peak memory."""

import math
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from typing import Any, NamedTuple

import scm
from benchmarks.scoring import Score, peak_megabytes, timed
from scm.bundled import ROOT
from scm.formats.model_file import model_json
from scm.model.generator import generate

TREE: dict[str, Any] = {"rules": True, "sharing": 0}
# What, echelons, the generator's settings, and the most seconds and megabytes for the slowest of five seeds.
PROVEN: list[tuple[str, list[int], dict[str, Any], float, int]] = [
    ("17, random tables", [8, 8, 1], {}, 0.1, 500),
    ("30, random tables", [13, 10, 6, 1], {}, 0.5, 500),
    ("40, rules, half share a source", [20, 13, 6, 1], {"rules": True}, 1, 1000),
    ("50, rules, a third share a source", [26, 15, 8, 1], {"rules": True, "sharing": 0.35}, 10, 1000),
    ("80, rules, a third share a source", [40, 28, 11, 1], {"rules": True, "sharing": 0.35}, 10, 1000),
    ("233, rules, one plant", [232, 1], TREE, 0.5, 1000),
    ("350, rules, nearly a tree", [260, 70, 19, 1], {"rules": True, "sharing": 0.01}, 0.5, 1000),
    ("500, rules, a tree", [380, 90, 23, 6, 1], TREE, 0.5, 1000),
]
GROWTH = [[380, 90, 23, 6, 1], [760, 180, 47, 12, 1], [1520, 360, 95, 24, 1], [3800, 900, 239, 60, 1]]
BEYOND: list[tuple[str, list[int], dict[str, Any]]] = [
    ("50, random tables", [24, 16, 9, 1], {}),
    ("103, rules, 40% share", [60, 30, 12, 1], {"rules": True, "sharing": 0.4}),
    ("200, rules, 70% share", [100, 60, 30, 9, 1], {"rules": True, "sharing": 0.7}),
]
BUDGETS, RACE_SECONDS = (200, 500), 8


class Run(NamedTuple):
    load_seconds: float
    seconds: float
    megabytes: float
    steps: int
    optimal: bool
    exact: bool
    at_budgets: list[tuple[float, float]]


def measure(echelons: list[int], settings: dict[str, Any], seed: int, limit: float) -> Run:
    text = model_json.write(generate(echelons, seed=seed, **settings))
    found = scm.frontier(model_json.read(text), time_limit=limit)
    peak = peak_megabytes()
    figures = [(found.at(budget).risk, found.bound_at(budget)) for budget in BUDGETS]
    return Run(
        timed(lambda: model_json.read(text)),
        found.seconds,
        peak,
        len(found.points),
        found.optimal,
        found.exact,
        figures,
    )


def main() -> int:
    score = Score()
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
        for what, echelons, settings, seconds, megabytes in PROVEN:
            runs = [pool.submit(measure, echelons, settings, seed, 20).result() for seed in range(5)]
            slowest = max(run.seconds if run.optimal else math.inf for run in runs)
            score.at_most(f"{what}: proven, up to {max(run.steps for run in runs)} steps", slowest, seconds, " s")
            score.at_most(f"{what}: memory", max(run.megabytes for run in runs), megabytes, " MB")
        for echelons in GROWTH:
            run = pool.submit(measure, echelons, TREE, 0, 60).result()
            figures = (
                f"load {run.load_seconds:.2f} s, solve {run.seconds:.2f} s, {run.megabytes:.0f} MB, {run.steps} steps"
            )
            score.note(f"Tree of {sum(echelons)}, {'proven' if run.optimal else 'NOT PROVEN'}", figures)
        for what, echelons, settings in BEYOND:
            run = pool.submit(measure, echelons, settings, 2, RACE_SECONDS).result()
            kind = "proven" if run.optimal else "bounded" if run.exact else "bounded and estimated"
            score.at_most(f"{what}: {kind} in {run.seconds:.1f} s; memory", run.megabytes, 1000, " MB")
            chain = generate(echelons, seed=2, **settings)
            for budget, (risk, bound) in zip(BUDGETS, run.at_budgets, strict=True):
                rival = pool.submit(scm.solve, chain, budget, method="ga", time_limit=RACE_SECONDS).result().risk
                score.at_most(
                    f"  at {budget}: risk {risk:.4f}, bound {bound:.4f}; over the GA's risk",
                    round(risk / rival, 9),
                    1,
                    "×",
                )
    command = [sys.executable, "-m", "scm", "risk", str(ROOT / "data" / "face-masks.json")]
    score.at_most(
        "scm risk, start-up included",
        timed(lambda: subprocess.run(command, check=True, capture_output=True), 5),
        1,
        " s",
    )
    return score.status


if __name__ == "__main__":
    sys.exit(main())
