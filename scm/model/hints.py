"""What is legal in a chain but probably not meant."""

import itertools
from collections.abc import Iterator

import numpy as np

from scm.clock import checkpoint
from scm.model.chain import SupplyChain
from scm.model.participant import Participant, Table
from scm.model.tables import as_array
from scm.text import money, percents_apart
from scm.tolerances import SAME_RISK

LONG_TABLE = 32


def hints(chain: SupplyChain) -> list[str]:
    return [
        hint
        for participant in chain.participants
        for rule in (_cannot_matter, _worse_state_costs_more, _worse_supplier_helps)
        for hint in rule(chain, participant)
    ]


def _cannot_matter(chain: SupplyChain, participant: Participant) -> Iterator[str]:
    if participant.name not in chain.relevant:
        yield f"{participant.name} has no path to {chain.target}, so it cannot affect the risk and is never funded."


def _worse_state_costs_more(chain: SupplyChain, participant: Participant) -> Iterator[str]:
    costs = chain.for_sale(participant.name)
    for better, worse in itertools.pairwise(state for state in participant.states if state in costs):
        if costs[worse] > costs[better]:
            yield (
                f'{participant.name}: "{worse}" costs {money(costs[worse], chain.currency)}, '
                f'more than the better state "{better}" at {money(costs[better], chain.currency)}.'
            )


def _worse_supplier_helps(chain: SupplyChain, participant: Participant) -> Iterator[str]:
    if not isinstance(participant.behaviour, Table):
        return
    checkpoint()
    fails = as_array(chain, participant)[..., -1]
    for axis, supplier in enumerate(participant.suppliers):
        change = np.diff(fails, axis=axis)
        if change.min() < -SAME_RISK:
            row = np.unravel_index(change.argmin(), change.shape)
            better, worse = chain[supplier].states[row[axis] : row[axis] + 2]
            before, after = percents_apart(fails[row], fails[row] + change[row])
            yield (
                f"{participant.name}: its risk can fall from {before} to {after} "
                f'when {supplier} worsens from "{better}" to "{worse}".'
            )


def grown_tables(before: SupplyChain, after: SupplyChain) -> list[str]:
    """A warning for each table that an edit makes longer than anyone would want to fill in."""
    old, new = (
        {p.name: len(p.behaviour.rows) for p in chain.participants if isinstance(p.behaviour, Table)}
        for chain in (before, after)
    )
    return [
        f"The table of {name} would have {rows:,} rows to fill in."
        for name, rows in new.items()
        if name in before.by_name and rows > max(LONG_TABLE, old.get(name, 0))
    ]
