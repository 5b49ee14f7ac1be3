"""The grid of a participant's table."""

from collections.abc import Sequence
from dataclasses import replace

from scm.errors import InputError
from scm.formats.cells.by_kind import parse_percent
from scm.formats.cells.numbers import as_percent
from scm.formats.typed.grid import Applied, Grid, Place, Rows, abridged
from scm.model import Participant, SupplyChain, Table
from scm.model.budget import total
from scm.model.edits.participants import update
from scm.model.validation import distribution_problems, row_labels
from scm.tolerances import ROW_SUM


def table_grid(chain: SupplyChain, name: str) -> Grid:
    participant, table = chain[name], chain[name].behaviour
    assert isinstance(table, Table)
    names = zip(table.suppliers, abridged(table.suppliers), strict=True)
    labels = row_labels([replace(chain[supplier], name=short) for supplier, short in names])
    rows = [[label or "always", *map(as_percent, row)] for label, row in zip(labels, table.rows, strict=True)]
    return Grid(("When", *(f"{state} (%)" for state in participant.states)), rows, percent_from=1, wrap=True)


def with_table(chain: SupplyChain, name: str, rows: Rows) -> Applied:
    """A row has to add up, so it is applied whole or not at all."""
    participant, table, faults = chain[name], chain[name].behaviour, dict[Place, str]()
    assert isinstance(table, Table)
    values, columns = list(table.rows), dict[int, list[int]]()
    for row, column in table_grid(chain, name).changes(rows):
        columns.setdefault(row, []).append(column)
    for row, changed in columns.items():
        try:
            typed = _chances(participant, rows[row])
            if any(distribution_problems("", typed, participant.states)):
                added = as_percent(total(*typed))
                raise InputError(f'{name}, row "{rows[row][0]}": the chances add up to {added}, not 100%.')
            values[row] = typed
        except InputError as error:
            faults |= {(row, column): str(error) for column in changed}
    return Applied(update(chain, name, behaviour=replace(table, rows=tuple(values))), faults)


def normalised(participant: Participant, rows: Rows) -> Rows:
    """Each row that can be read but does not add up to 100%, scaled so that it does."""

    def scaled(row: Sequence[str]) -> Sequence[str]:
        try:
            values = _chances(participant, row)
        except InputError:
            return row
        if not sum(values) or abs(sum(values) - 1) <= ROW_SUM:
            return row
        return [row[0], *(as_percent(float(f"{value / sum(values):.9g}")) for value in values)]

    return list(map(scaled, rows))


def _chances(participant: Participant, row: Sequence[str]) -> tuple[float, ...]:
    values = []
    for state, text in zip(participant.states, row[1:], strict=True):
        try:
            values.append(parse_percent(text))
        except InputError as error:
            raise InputError(f'{participant.name}, row "{row[0]}", "{state}": {error}') from None
    return tuple(values)
