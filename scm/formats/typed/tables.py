"""A participant's table, as it is typed. A typed figure stays as typed, and the rest of its row makes room."""

import itertools
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from scm.errors import InputError
from scm.formats.cells.by_kind import parse_percent
from scm.formats.cells.numbers import as_percent
from scm.formats.typed.grid import Place
from scm.model import SupplyChain, Table
from scm.model.budget import total
from scm.model.edits.participants import update
from scm.model.validation import row_labels
from scm.tolerances import ROW_SUM

# The figures that make room are rounded to this many decimals, unless they are tiny.
DECIMALS = 4


def conditions(chain: SupplyChain, name: str) -> list[tuple[str, ...]]:
    """The suppliers' states in each row."""
    return list(itertools.product(*(chain[supplier].states for supplier in chain[name].suppliers)))


def with_cells(
    chain: SupplyChain, name: str, cells: Mapping[Place, str], earlier: Collection[Place] = ()
) -> SupplyChain:
    """`cells` are by row and state. Those that were typed `earlier` stay too, as long as others can make room."""
    participant, table = chain[name], chain[name].behaviour
    assert isinstance(table, Table)
    rows, problems = list(table.rows), []
    labels = list(row_labels([chain[supplier] for supplier in table.suppliers]))
    for row, places in itertools.groupby(sorted(cells), lambda place: place[0]):
        try:
            typed = {state: parse_percent(cells[row, state]) for _, state in places}
            rows[row] = _with_room(rows[row], typed, {state for at, state in earlier if at == row})
        except InputError as error:
            problems.append(f'{participant.name}, row "{labels[row] or "always"}": {error}')
    if problems:
        raise InputError(*problems)
    return update(chain, name, behaviour=replace(table, rows=tuple(rows)))


def _with_room(row: Sequence[float], typed: Mapping[int, float], earlier: Collection[int]) -> tuple[float, ...]:
    kept = {state: row[state] for state in earlier} | dict(typed)
    if len(kept) == len(row) or total(*kept.values()) > 1:
        kept = dict(typed)
    rest, free = total(1, *(-chance for chance in kept.values())), [n for n in range(len(row)) if n not in kept]
    if rest < -ROW_SUM or (not free and rest > ROW_SUM):
        raise InputError(f"the chances add up to {as_percent(total(*kept.values()))}, not 100%.")
    rest, before = max(rest, 0), sum(row[state] for state in free)
    # They keep their proportions, and the largest of them takes up what rounding leaves.
    for state in sorted(free, key=lambda state: (row[state], -state))[:-1]:
        share = rest * row[state] / before if before else 0
        kept[state] = round(share, DECIMALS) if share > 100 * 10**-DECIMALS else float(f"{share:.2g}")
    last = max(0.0, total(1, *(-chance for chance in kept.values())))
    return tuple(kept.get(state, last) for state in range(len(row)))
