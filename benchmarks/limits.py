"""Whether each command keeps its time limit on the largest chains that are accepted."""

import itertools
import random
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import scm
from benchmarks.scoring import Score, timed
from scm import limits
from scm.model import FrozenMap, Input, Participant, Rule, SupplyChain
from scm.model.generator import generate
from scm.model.participant import TWO_STATES

LIMITS = (1, 8)
COMMANDS = (
    "frontier --json",
    "frontier",
    "solve --budget 5000",
    "solve --budget 5000 --method ga",
    "solve --budget 5000 --method pyomo",
    "explain --budget 5000",
    "report --budget 5000 -o briefing.html",
)


def line_or_star(line: bool) -> SupplyChain:
    rng, last, made = random.Random(0), limits.PARTICIPANTS - 1, []
    for number in range(last + 1):
        suppliers = range(number)[-1:] if line else range(number if number == last else 0)
        inputs = tuple(Input((f"P{supplier}",), rng.uniform(0.5, 1)) for supplier in suppliers)
        fails, costs = rng.uniform(0, 0.02 if line else 5e-5), FrozenMap({TWO_STATES[0]: rng.randint(20, 60)})
        echelon = number + 1 if line else 1 + (number == last)
        made.append(Participant(f"P{number}", echelon, TWO_STATES, Rule((1 - fails, fails), inputs), costs))
    return SupplyChain("Large", f"P{last}", tuple(made))


SHAPES = {
    "line": partial(line_or_star, line=True),
    "star": partial(line_or_star, line=False),
    "tree": partial(generate, [15_200, 3_600, 959, 200, 40, 1], rules=True, sharing=0),
    "tangle": partial(generate, [11_000, 6_000, 2_400, 550, 49, 1], rules=True, sharing=1),
}


def main() -> int:
    score = Score()
    with tempfile.TemporaryDirectory() as folder:
        for shape in sys.argv[1:] or SHAPES:
            scm.save(SHAPES[shape](), Path(folder) / "chain.json")
            load = [sys.executable, "-c", "import scm.cli; scm.load('chain.json')"]
            reading = timed(partial(subprocess.run, load, cwd=folder, check=True), 3)
            for limit, command in itertools.product(LIMITS, COMMANDS):
                taken, outcome = run(folder, f"{command} chain.json --time-limit {limit}")
                what = (
                    f"{shape}, {limit} s, {command.replace(' --budget 5000', '').split(' -o')[0]}: {outcome}; overrun"
                )
                score.at_most(what, taken - reading - limit, 1, " s")
    return score.status


def run(folder: str, line: str) -> tuple[float, str]:
    ended = []
    command = [sys.executable, "-m", "scm", *line.split()]
    taken = timed(lambda: ended.append(subprocess.run(command, cwd=folder, capture_output=True, text=True)))
    if ended[0].returncode not in (0, 2):
        raise RuntimeError(ended[0].stderr)
    return taken, "refused" if ended[0].returncode else "answered"


if __name__ == "__main__":
    sys.exit(main())
