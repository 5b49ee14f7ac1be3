"""The functions behind `import scm`. See docs/scripting.md."""

import os
import warnings
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from scm import solvers
from scm.analysis import stops
from scm.errors import InputError
from scm.formats.cells.frames import sheet_of
from scm.formats.files import File, file_at, parse_together, serialise, write_file
from scm.formats.reading import Reading
from scm.inference import interval_of, risks
from scm.model import Constraints, Plan, Stop, SupplyChain
from scm.model.stops import under_stop
from scm.solvers import Frontier, Options, Solution
from scm.solvers.dispatch import solve_in_full
from scm.solvers.options import TIME_LIMIT
from scm.text import quoted

if TYPE_CHECKING:
    from pandas import DataFrame

States = Mapping[str, str] | None
Names = str | Iterable[str]
Pairs = Mapping[str, str] | Iterable[tuple[str, str]]
Table: TypeAlias = "str | os.PathLike[str] | DataFrame"


def load(
    path: Table,
    *,
    target: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    worst: States = None,
    sheets: str | Iterable[str] = (),
    columns: Mapping[str, str | Iterable[str]] | None = None,
    ratings: Mapping[str, Mapping[str, float | str]] | None = None,
    defaults: Mapping[str, float | str] | None = None,
    same: Pairs = (),
    drop_links: Pairs = (),
    hazards: Mapping[str, tuple[float | str, float | str]] | None = None,
    with_tables: "Table | Sequence[Table]" = (),
    where: str | Iterable[str] = (),
    fill: Mapping[str, Mapping[str, float | str]] | None = None,
    keep: str | Iterable[str] = (),
    observed: str | None = None,
    years: int | str | None = None,
    discount: float | str | None = None,
    accept: bool = False,
) -> SupplyChain:
    """Read a model in any supported format, or a list from a DataFrame. Warns of anything that had to be assumed."""
    reading = Reading(
        target,
        encoding,
        decimal,
        _pairs("worst", worst or {}),
        _several(sheets),
        [f"{role}={heading}" for role, headings in (columns or {}).items() for heading in _several(headings)],
        [f"{role}:{pair}" for role, words in (ratings or {}).items() for pair in _pairs("ratings", words)],
        _pairs("defaults", defaults or {}),
        _pairs("same", same),
        _pairs("drop_links", drop_links),
        [f"{place}={':'.join(_several(chances))}" for place, chances in (hazards or {}).items()],
        _several(where),
        [f"{row}:{pair}" for row, entries in (fill or {}).items() for pair in _pairs("fill", entries)],
        _several(keep),
        _several(observed or ()),
        _several(() if years is None else years),
        _several(() if discount is None else discount),
        accept,
    )
    tables = [path, *(with_tables if isinstance(with_tables, list | tuple) else [with_tables])]
    found = parse_together([_file(table, number) for number, table in enumerate(tables, 1)], reading)
    for note in found.notes:
        warnings.warn(note.worded("python"), stacklevel=2)
    return found.chain


def _file(table: Any, number: int) -> File:
    if isinstance(table, str | os.PathLike):
        return file_at(Path(table))
    return f"Table {number}", sheet_of(table, "")


def _several(given: object) -> list[str]:
    return list(map(str, given)) if isinstance(given, Iterable) and not isinstance(given, str) else [str(given)]


def _pairs(name: str, given: Mapping[str, object] | Iterable[object]) -> list[str]:
    pairs = [_several(pair) for pair in (given.items() if isinstance(given, Mapping) else given)]
    if any(len(pair) != 2 for pair in pairs):
        raise InputError(f"{name} must be a mapping or a list of pairs, and is {quoted(given)}.")
    return ["=".join(pair) for pair in pairs]


def save(chain: SupplyChain, path: str | os.PathLike[str]) -> tuple[str, ...]:
    """Write a model in the format that the file's name asks for. Returns what that format could not carry."""
    exported = serialise(chain, Path(path).name)
    write_file(Path(path), exported.content)
    return exported.notes


def risk(chain: SupplyChain, do: States = None) -> float:
    """The risk, from 0 to 1, under the states and funded levels in `do`. Warns if the risk is estimated."""
    (value,) = risks(chain, [do or {}])
    if interval := interval_of(chain, value):
        warnings.warn(
            f"This risk is estimated; its 95% interval is {interval[0]:.5f} to {interval[1]:.5f}.", stacklevel=2
        )
    return value


def stress(chain: SupplyChain, stop: Names, days: float, *, plan: States = None, depth: float = 1.0) -> stops.Stress:
    """What a stop does to each target, under the funded levels and the shocks in `plan`. Warns of an estimate."""
    found = stops.stress(chain, _stop(stop, days, depth), Plan(plan or {}))
    if not found.exact:
        warnings.warn("Too much in this stop is left to chance to work it all out, so it is estimated.", stacklevel=2)
    return found


def _stop(names: Names, days: float, depth: float) -> Stop:
    return Stop(tuple(dict.fromkeys(_several(names))), days, depth)


def _judged_by(chain: SupplyChain, stop: Names | None, days: float | None, depth: float | None) -> SupplyChain:
    if stop is None and (days, depth) != (None, None):
        raise InputError("days and depth need a stop, to say what stops.")
    if stop is None:
        return chain
    if days is None:
        raise InputError("A stop needs days, to say how long it lasts, as in days=90.")
    return under_stop(chain, _stop(stop, days, 1.0 if depth is None else depth))


def frontier(
    chain: SupplyChain,
    *,
    time_limit: float = TIME_LIMIT,
    shocks: States = None,
    pinned: States = None,
    excluded: Iterable[str] = (),
    stop: Names | None = None,
    days: float | None = None,
    depth: float | None = None,
) -> Frontier:
    """The least risk at every budget. With a `stop` and its `days`, that is the risk in this stop."""
    return solvers.frontier(_judged_by(chain, stop, days, depth), time_limit, _constraints(shocks, pinned, excluded))


def solve(
    chain: SupplyChain,
    budget: float | None = None,
    *,
    method: str = "exact",
    time_limit: float = TIME_LIMIT,
    formulation: str = "compact",
    solver: str | None = None,
    seed: int = 0,
    shocks: States = None,
    pinned: States = None,
    excluded: Iterable[str] = (),
    stop: Names | None = None,
    days: float | None = None,
    depth: float | None = None,
) -> Solution:
    """The best plan that a method finds within one budget, which is the model's own unless it is given."""
    budget = chain.budget if budget is None else budget
    if budget is None:
        raise InputError("The model has no budget of its own. Give one, as in solve(chain, 100).")
    options = Options(method=method, time_limit=time_limit, formulation=formulation, solver=solver, seed=seed)
    return solve_in_full(_judged_by(chain, stop, days, depth), budget, options, _constraints(shocks, pinned, excluded))


def _constraints(shocks: States, pinned: States, excluded: Iterable[str]) -> Constraints:
    return Constraints(
        Plan(shocks or {}), Plan(pinned or {}), (excluded,) if isinstance(excluded, str) else tuple(excluded)
    )
