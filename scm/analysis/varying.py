"""Reading one figure of a model, and making the model with another value for it."""

import math
from collections.abc import Sequence
from dataclasses import replace

from scm.inference import Varied
from scm.model import FrozenMap, Rule, SupplyChain, Table
from scm.model.edits.hazards import update_hazard
from scm.model.edits.measures import rule_of, update_level, with_input
from scm.model.edits.participants import update
from scm.model.outages import DAYS_A_YEAR


def greatest(chain: SupplyChain, figure: Varied) -> float:
    """The most that a figure can be. Outages cannot fill more than a year."""
    if figure.kind in ("rate", "length"):
        other = getattr(chain.names[figure.owner], "length" if figure.kind == "rate" else "rate")
        return float(DAYS_A_YEAR / other)
    return math.inf if figure.kind in ("daily_loss", "loss") else 1


def with_figure(chain: SupplyChain, figure: Varied, value: float) -> SupplyChain:
    owner, which = figure.owner, figure.which
    if owner in chain.measure_by_name:
        return update_level(chain, owner, str(which), **{figure.kind: value})
    if owner in chain.hazard_by_name:
        if figure.kind == "hit":
            return update_hazard(chain, owner, hits=FrozenMap({**chain.hazard_by_name[owner].hits, str(which): value}))
        return update_hazard(chain, owner, **{"probability" if figure.kind == "strike" else figure.kind: value})
    match figure.kind:
        case "impact":
            return with_input(chain, owner, int(which), replace(rule_of(chain, owner).inputs[int(which)], impact=value))
        case "loss":
            loss = chain[owner].loss
            return update(
                chain, owner, loss=FrozenMap((s, value * one / max(loss.values())) for s, one in loss.items())
            )
        case "state":
            return update(chain, owner, behaviour=_with_chance(chain, figure, value))
    return update(chain, owner, **{figure.kind: value})


def _with_chance(chain: SupplyChain, figure: Varied, value: float) -> Rule | Table:
    behaviour, state = chain[figure.owner].behaviour, chain[figure.owner].states.index(str(figure.which))
    if isinstance(behaviour, Rule):
        return replace(behaviour, own=_giving_way(behaviour.own, state, value))
    row = 0
    for supplier, its_state in figure.given:
        row = row * len(chain[supplier].states) + chain[supplier].states.index(its_state)
    rows = behaviour.rows
    return replace(behaviour, rows=(*rows[:row], _giving_way(rows[row], state, value), *rows[row + 1 :]))


def _giving_way(row: Sequence[float], state: int, value: float) -> tuple[float, ...]:
    """The other states keep their proportions. If none of them is possible, the first takes up the slack."""
    others = [0 if index == state else chance for index, chance in enumerate(row)]
    others[0] += not any(others)
    return tuple(
        value if index == state else min(1, chance * (1 - value) / sum(others)) for index, chance in enumerate(others)
    )
