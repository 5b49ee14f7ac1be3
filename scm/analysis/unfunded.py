"""The options that a plan does not fund, and what each would add to it."""

import math
from typing import NamedTuple

from scm.analysis.answer import Answer
from scm.inference import single_changes


class Unfunded(NamedTuple):
    """`removes` is the risk that would go if it were funded on top of the plan."""

    name: str
    state: str
    cost: float
    removes: float


def unfunded(answer: Answer) -> list[Unfunded]:
    """Those that could have been chosen, each at the level that does most for its cost. The greatest is first."""
    chain, forced = answer.chain, answer.scenario.forced
    names = [
        name
        for name in chain.names
        if chain.for_sale(name) and name not in forced and name not in answer.constraints.excluded
    ]
    if not names:
        return []
    changes = single_changes(chain, forced)
    found = []
    for name in names:
        levels = (
            Unfunded(name, state, cost, changes.risk - changes.if_set(name, state))
            for state, cost in chain.for_sale(name).items()
        )
        found.append(max(levels, key=lambda one: one.removes / (one.cost or math.ulp(1))))
    return sorted(found, key=lambda one: -one.removes)
