"""The functions behind `import scm`. See docs/python.md."""

import os
import warnings
from collections.abc import Iterable, Mapping
from pathlib import Path

from scm import solvers
from scm.formats.files import read_file, serialise, write_file
from scm.formats.reading import Reading
from scm.inference import evaluator_for, risks
from scm.model import Constraints, Plan, SupplyChain
from scm.solvers import Frontier, Options, Solution
from scm.solvers.dispatch import solve_in_full
from scm.solvers.options import TIME_LIMIT

States = Mapping[str, str] | None


def load(
    path: str | os.PathLike[str],
    *,
    target: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    worst: States = None,
) -> SupplyChain:
    """Read a model in any supported format. Warns of anything that had to be assumed."""
    pairs = [f"{name}={state}" for name, state in (worst or {}).items()]
    found = read_file(Path(path), Reading(target, encoding, decimal, pairs))
    for note in found.notes:
        warnings.warn(note, stacklevel=2)
    return found.chain


def save(chain: SupplyChain, path: str | os.PathLike[str]) -> tuple[str, ...]:
    """Write a model in the format that the file's name asks for. Returns what that format could not carry."""
    exported = serialise(chain, Path(path).name)
    write_file(Path(path), exported.content)
    return exported.notes


def risk(chain: SupplyChain, do: States = None) -> float:
    """The risk, from 0 to 1, with some states forced or measures bought. Warns if it is an estimate."""
    (value,) = risks(chain, [do or {}])
    if interval := evaluator_for(chain).interval(value):
        warnings.warn(
            f"This risk is estimated; its 95% interval is {interval[0]:.5f} to {interval[1]:.5f}.", stacklevel=2
        )
    return value


def frontier(
    chain: SupplyChain,
    *,
    time_limit: float = TIME_LIMIT,
    shocks: States = None,
    pinned: States = None,
    excluded: Iterable[str] = (),
) -> Frontier:
    """The least risk at every budget."""
    return solvers.frontier(chain, time_limit, _constraints(shocks, pinned, excluded))


def solve(
    chain: SupplyChain,
    budget: float,
    *,
    method: str = "exact",
    time_limit: float = TIME_LIMIT,
    formulation: str = "compact",
    solver: str | None = None,
    seed: int = 0,
    shocks: States = None,
    pinned: States = None,
    excluded: Iterable[str] = (),
) -> Solution:
    """The best plan that a method finds within one budget."""
    options = Options(method=method, time_limit=time_limit, formulation=formulation, solver=solver, seed=seed)
    return solve_in_full(chain, budget, options, _constraints(shocks, pinned, excluded))


def _constraints(shocks: States, pinned: States, excluded: Iterable[str]) -> Constraints:
    return Constraints(
        Plan(shocks or {}), Plan(pinned or {}), (excluded,) if isinstance(excluded, str) else tuple(excluded)
    )
