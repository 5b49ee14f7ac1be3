"""F2's objective as a linear programme, in which probability flows downstream over the sweep's cuts.

Let μ(x) be the chance of state x of the cut before participant i, whose table is c. Then

    μ(x) = free(x) + Σ_s held_s(x)        Σ_x held_s(x) = y_is
    μ'(x', s) = Σ c(s | x) free(x) + held_s(x), over the states of those who leave the cut

The total is 1, so a whole y sends all of it one way. The risk is the last entry of the last μ.

Each variable is a share of the most that its μ(x) can be under any plan, so that a solver can tell a chance of 10⁻¹⁰
from none.
"""

import itertools
from typing import Any

import numpy as np
import pyomo.environ as pyo

from scm.arrays import Floats
from scm.inference.network import full_table
from scm.inference.sweep_order import Stage, sweep_order
from scm.solvers.minlp.instance import Instance
from scm.solvers.minlp.premises import MAX_TERMS
from scm.tolerances import SOLVER_SLACK

# A state this rare could hide in the slack of Σ held = y, so it is tied to y by rows of its own.
# Such rows for every state would slow the solvers down.
RARE = 10 * SOLVER_SLACK


def add_flow(model: Any, instance: Instance) -> tuple[Any, float]:
    """Returns the risk, and the most that it can be."""
    model.free = pyo.Var(pyo.Any, dense=False, bounds=(0, 1))
    model.held = pyo.Var(pyo.Any, dense=False, bounds=(0, 1))
    for name in ("eq24_flow", "eq24_held", "eq24_rare"):
        model.add_component(name, pyo.Constraint(pyo.Any))
    # μ(x) is most[x] × shares[x].
    most, shares = np.ones(1), [1.0]
    for stage in reversed(sweep_order(instance.network, MAX_TERMS)):
        node = instance.network.nodes[stage.node]
        offered = [state for state in range(node.size) if (stage.node, state) in instance.prices]
        _split(model, stage.node + 1, [state + 1 for state in offered], most, shares)
        most, shares = _pass_on(model, stage, stage.weights(full_table(node)), offered, most)
    return float(most[-1]) * shares[-1], float(most[-1])


def _split(model: Any, i: int, offered: list[int], most: Floats, shares: list[Any]) -> None:
    """Each state of the cut meets participant i either free or held."""
    possible = np.flatnonzero(most).tolist()
    for x in possible:
        model.eq24_flow[i, x] = model.free[i, x] + sum(model.held[i, s, x] for s in offered) == shares[x]
        if offered and most[x] < RARE:
            model.eq24_rare[i, 0, x] = model.free[i, x] <= 1 - model.z[i]
            for s in offered:
                model.eq24_rare[i, s, x] = model.held[i, s, x] <= model.y[i, s]
    for s in offered:
        model.eq24_held[i, s] = sum(float(most[x]) * model.held[i, s, x] for x in possible) == model.y[i, s]


def _pass_on(model: Any, stage: Stage, table: Floats, offered: list[int], most: Floats) -> tuple[Floats, list[Any]]:
    """The next cut's μ. The axes of `table` are those who stay, those who leave and the participant."""
    i, places, before = stage.node + 1, stage.rows(), most.reshape(len(table), -1)
    highest = np.where(np.isin(np.arange(table.shape[-1]), offered), 1.0, table)
    inflow = highest * before[..., None]
    # The second limit holds because all chances together are at most 1.
    after = np.minimum(inflow.sum(axis=1), np.where(inflow > 0, highest, 0).max(axis=1))
    most, shares = np.zeros(places.size), [0.0] * places.size
    for staying, state in itertools.product(*map(range, places.shape)):
        place = places[staying, state]
        most[place] = after[staying, state]
        for leaving in np.flatnonzero(inflow[staying, :, state]).tolist():
            x, scale = staying * table.shape[1] + leaving, float(before[staying, leaving] / most[place])
            shares[place] += scale * float(table[staying, leaving, state]) * model.free[i, x]
            if state in offered:
                shares[place] += scale * model.held[i, state + 1, x]
    return most, shares
