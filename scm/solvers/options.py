"""How to solve for one budget. Values are checked on construction."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from scm.clock import Clock
from scm.errors import InputError
from scm.model.checks import is_number
from scm.text import quoted

METHODS = ("exact", "pyomo", "relax", "ga")
FORMULATIONS = ("compact", "f1", "f2")
SOLVERS = ("couenne", "scip")
TIME_LIMIT = 60.0
MAX_TIME_LIMIT = 1_000_000

GA_SETTINGS = {
    "population": "number of plans in each generation",
    "generations": "greatest number of generations",
    "patience": "number of generations without a gain before it stops",
    "crossover": "chance that two parents are crossed",
    "mutation": "chance that a child mutates",
    "elite": "number of best plans that carry over unchanged",
}


@dataclass(frozen=True, kw_only=True)
class Options:
    """`solver=None` takes Couenne where it is installed, and SCIP otherwise.

    The genetic algorithm stops after `generations`, or after `patience` of them without a gain.
    """

    method: str = "exact"
    time_limit: float = TIME_LIMIT
    formulation: str = "compact"
    solver: str | None = None
    vi1: bool = True
    vi2: bool = True
    seed: int = 0
    population: int = 150
    generations: int = 400
    patience: int = 150
    crossover: float = 0.8
    mutation: float = 0.6
    elite: int = 4

    def __post_init__(self) -> None:
        if problems := list(self._problems()):
            raise InputError(*problems)

    def within(self, clock: Clock) -> "Options":
        """The same settings, limited to the time that is left. With none left, a method still gives its first plan."""
        return replace(self, time_limit=max(clock.left, 1e-9))

    def _problems(self) -> Iterator[str]:
        for name, allowed in (("method", METHODS), ("formulation", FORMULATIONS), ("solver", SOLVERS)):
            if (value := getattr(self, name)) not in allowed and (name, value) != ("solver", None):
                yield f"The {name} is {quoted(value)}, not one of {', '.join(allowed)}."
        if not (is_number(self.time_limit) and 0 < self.time_limit <= MAX_TIME_LIMIT):
            yield f"The time limit is {quoted(self.time_limit)}, not above 0 and up to {MAX_TIME_LIMIT:,} seconds."
        for name in ("crossover", "mutation"):
            if not (is_number(value := getattr(self, name)) and 0 <= value <= 1):
                yield f"The {name} rate is {quoted(value)}, not a number from 0 to 1."
        most_elite = self.population - 1 if type(self.population) is int else 0
        for name, least, most in (
            ("seed", 0, 2**63),
            ("population", 2, 5_000),
            ("generations", 1, 1_000_000),
            ("patience", 1, 1_000_000),
            ("elite", 0, max(most_elite, 0)),
        ):
            if type(value := getattr(self, name)) is not int or not least <= value <= most:
                yield f'The setting "{name}" is {quoted(value)}, not a whole number from {least} to {most:,}.'
