"""The grids of costs and losses."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from scm.errors import InputError
from scm.formats.cells.numbers import parse_amount, unambiguous
from scm.formats.typed.grid import Applied, Grid, Place, Rows
from scm.model import FrozenMap, Participant, Rule, SupplyChain
from scm.model.draft import Draft
from scm.model.edits.participants import with_participants
from scm.model.fields import Field, field_named
from scm.model.figures import main_figure, with_main_figure
from scm.model.policy_rules import target_problems
from scm.text import quoted

NO_SUCH_STATE = "n/a"
# A timed model shows no states, so its grids have one column of amounts.
COST, DAILY_LOSS = field_named(Participant, "costs"), field_named(Participant, "daily_loss")


def _shows_states(chain: SupplyChain) -> bool:
    return field_named(Rule, "own").belongs_in(chain)


def cost_grid(chain: SupplyChain) -> Grid:
    """The grid of costs. It leaves out targets and second sources, which cannot be protected."""
    unheld = {*chain.targets, *chain.not_brought_in}
    people = [p for p in chain.downstream_order if p.name not in unheld]
    if not _shows_states(chain):
        return _column_grid(("Participant", "Cost to protect it"), people, COST)
    return _amount_grid("Participant", people, lambda p: p.costs)


def loss_grid(chain: SupplyChain) -> Grid:
    if DAILY_LOSS.belongs_in(chain):
        return _column_grid(("Target", DAILY_LOSS.title), [chain[name] for name in chain.targets], DAILY_LOSS)
    return _amount_grid("Target", [chain[name] for name in chain.targets], lambda p: p.loss)


def _column_grid(header: tuple[str, str], people: Sequence[Participant], field: Field) -> Grid:
    amounts = ((p.name, main_figure(p, field)) for p in people)
    return Grid(header, [[name, "" if amount is None else unambiguous(amount)] for name, amount in amounts])


def _with_column(chain: SupplyChain, grid: Grid, rows: Rows, decimal: str | None, field: Field) -> Applied:
    changed, faults = [], dict[Place, str]()
    for row, column in grid.changes(rows):
        name, text = rows[row]
        try:
            amount = parse_amount(text, chain.currency, decimal) if text.strip() else None
            if field is DAILY_LOSS and not amount:
                raise InputError("It must be more than 0, as long as the model has losses.")
            changed.append(with_main_figure(chain[name], field, amount))
        except InputError as error:
            faults[row, column] = f"{name}, {field.label}: {error}"
    return Applied(with_participants(chain, *changed), faults)


def _amount_grid(title: str, people: Sequence[Participant], of: Callable[[Participant], Mapping[str, float]]) -> Grid:
    """A column for each state that anyone has, from the best to the worst."""
    places = sorted((index / (len(p.states) - 1), state) for p in people for index, state in enumerate(p.states))
    states = tuple(dict.fromkeys(state for _, state in places))

    def cell(p: Participant, state: str) -> str:
        return unambiguous(of(p)[state]) if state in of(p) else "" if state in p.states else NO_SUCH_STATE

    return Grid((title, *states), [[p.name, *(cell(p, state) for state in states)] for p in people])


def with_costs(chain: SupplyChain, rows: Rows, decimal: str | None = None) -> Applied:
    if not _shows_states(chain):
        return _with_column(chain, cost_grid(chain), rows, decimal, COST)
    read, faults = _read_amounts(chain, cost_grid(chain), rows, decimal, "cost of", lambda p: p.costs)
    changed = (replace(chain[rows[row][0]], costs=costs) for row, costs in read.items())
    return Applied(with_participants(chain, *changed), faults)


def with_losses(chain: SupplyChain, rows: Rows, decimal: str | None = None) -> Applied:
    """Apply a grid of losses. A row is applied only once its losses rise as the target's state worsens."""
    if DAILY_LOSS.belongs_in(chain):
        return _with_column(chain, loss_grid(chain), rows, decimal, DAILY_LOSS)
    grid, changed = loss_grid(chain), []
    read, faults = _read_amounts(chain, grid, rows, decimal, "loss when", lambda p: p.loss)
    for row, loss in read.items():
        target = replace(chain[rows[row][0]], loss=loss)
        alone = Draft(chain.name, target.name, (target,))
        if problem := next(
            target_problems(alone, {target.name: target}),
            "" if loss else f"{target.name} needs a loss, as long as the model has losses.",
        ):
            faults = {(row, c): problem for c, text in enumerate(rows[row]) if text != grid.rows[row][c]} | faults
        else:
            changed.append(target)
    return Applied(with_participants(chain, *changed), dict(sorted(faults.items())))


def _read_amounts(
    chain: SupplyChain,
    grid: Grid,
    rows: Rows,
    decimal: str | None,
    what: str,
    of: Callable[[Participant], Mapping[str, float]],
) -> tuple[dict[int, FrozenMap[float]], dict[Place, str]]:
    """The amounts of each changed row, and the faults of the cells that keep their earlier one."""
    read, faults = dict[int, FrozenMap[float]](), dict[Place, str]()
    for row, column in grid.changes(rows):
        participant, text, state = chain[rows[row][0]], rows[row][column], grid.header[column]
        if state not in participant.states:
            if text.strip() not in ("", NO_SUCH_STATE):
                faults[row, column] = f"{participant.name} has no state {quoted(state)}, so that cell takes no amount."
            continue
        amounts = dict(read.get(row, of(participant)))
        try:
            if text.strip():
                amounts[state] = parse_amount(text, chain.currency, decimal)
            else:
                amounts.pop(state, None)
        except InputError as error:
            faults[row, column] = f'{participant.name}, {what} "{state}": {error}'
        read[row] = FrozenMap((s, amounts[s]) for s in participant.states if s in amounts)
    return read, faults
