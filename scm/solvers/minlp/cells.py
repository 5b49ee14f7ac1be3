"""The formulation compact for a sum of tables over the options: a linear programme with a variable for each cell.

A table's cells add up to y for each state of each of its options, so a whole plan leaves just its own cell at 1.
"""

from typing import Any

import numpy as np
import pyomo.environ as pyo

from scm.solvers.minlp.instance import Instance


def add_cells(model: Any, instance: Instance) -> tuple[Any, float]:
    """Returns the risk, and the most that it can be."""
    model.cell = pyo.Var(pyo.Any, dense=False, bounds=(0, 1))
    model.eq24_cells = pyo.Constraint(pyo.Any)
    nodes, risk, most = instance.network.nodes, 0 * model.z[1], 0.0
    for position, weight in instance.network.tables.items():
        options, values = nodes[position].parents, weight * nodes[position].values[..., -1]
        cells = [model.cell[position + 1, number] for number in range(values.size)]
        numbers = np.arange(values.size).reshape(values.shape)
        model.eq24_cells[position + 1, 0, 0] = sum(cells) == 1
        for axis, option in enumerate(options):
            unfunded = int(nodes[option].values.argmax())
            for state in (state for state in range(nodes[option].size) if state != unfunded):
                own = sum(cells[number] for number in numbers.take([state], axis).flat)
                model.eq24_cells[position + 1, option + 1, state + 1] = own == model.y[option + 1, state + 1]
        risk += sum(value * cell for value, cell in zip(values.ravel().tolist(), cells, strict=True) if value)
        most += float(values.max())
    return risk, most
