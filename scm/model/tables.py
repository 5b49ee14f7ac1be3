"""Probabilities as arrays, with one axis per supplier and the participant's own states last."""

import itertools
import math
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from scm import limits
from scm.arrays import Floats
from scm.errors import InputError
from scm.model.chain import SupplyChain
from scm.model.participant import Participant, Rule, Table


def rule_array(
    own: Floats,
    suppliers: Sequence[Hashable],
    inputs: Iterable[tuple[Sequence[Hashable], float]],
    shares: Iterable[Mapping[Any, float]] = (),
) -> Floats:
    """A rule's full table. It grows exponentially with the suppliers, so callers check its size first."""
    levels = np.arange(len(own))
    grid = dict(zip(suppliers, np.ix_(*[levels] * len(suppliers)), strict=True))
    at_most = np.broadcast_to(np.cumsum(own), (len(own),) * (len(suppliers) + 1))
    for (sources, impact), shared in zip(inputs, itertools.chain(shares, itertools.repeat({})), strict=False):
        worse = {source: grid[source][..., None] > levels for source in sources}
        drawn = (
            sum(share * worse.pop(source) for source, share in shared.items()) / math.fsum(shared.values())
            if shared
            else 1
        )
        at_most = at_most * (1 - impact * math.prod(worse.values(), start=drawn))
    return np.diff(at_most, prepend=0.0)


def rule_table(rule: Rule) -> Floats:
    own, inputs = np.array(rule.own) / math.fsum(rule.own), [(needed.sources, needed.impact) for needed in rule.inputs]
    return tidy(rule_array(own, rule.suppliers, inputs, [needed.shares for needed in rule.inputs]))


def row_count(chain: SupplyChain, suppliers: Iterable[str]) -> int:
    return math.prod(len(chain[supplier].states) for supplier in suppliers)


def check_table_size(name: str, cells: int) -> None:
    if cells > limits.TABLE_CELLS:
        raise InputError(f"{name}: its table would have more than {limits.TABLE_CELLS:,} cells, which is the limit.")


def as_array(chain: SupplyChain, participant: Participant) -> Floats:
    behaviour = participant.behaviour
    if isinstance(behaviour, Table):
        shape = [len(chain[supplier].states) for supplier in behaviour.suppliers]
        return np.array(behaviour.rows, dtype=float).reshape([*shape, len(participant.states)])
    check_table_size(participant.name, row_count(chain, behaviour.suppliers) * len(participant.states))
    return rule_table(behaviour)


def tidy(values: Floats) -> Floats:
    """Computed probabilities without their rounding noise."""
    return np.clip(values.round(15), 0, 1) + 0.0


def as_table(suppliers: Sequence[str], values: Floats) -> Table:
    return Table(tuple(suppliers), tuple(map(tuple, values.reshape(-1, values.shape[-1]).tolist())))
