"""F1, F2 and compact as Pyomo models. Constraints are named after the paper's equations.

Participants are numbered from 1 in echelon order, with the target last, and so are their states.
"""

import itertools
import math
from pathlib import Path
from typing import Any

import numpy as np
import pyomo.environ as pyo

from scm.errors import InputError
from scm.inference.network import Network, full_table
from scm.model import SupplyChain
from scm.solvers.minlp.budget_rows import add_budget
from scm.solvers.minlp.cells import add_cells
from scm.solvers.minlp.compact import add_flow
from scm.solvers.minlp.instance import Instance, instance_of
from scm.solvers.minlp.premises import check_size, suppliers_are_enough
from scm.solvers.options import Options

Model = Any
# The number of each formulation's budget constraint. The others follow it in the same order.
FIRST_EQUATION = {"f1": 6, "f2": 26, "compact": 26}


def build(instance: Instance, options: Options, relaxed: bool = False) -> Model:
    """The model. Its objective is a probability, and never above its `most_risk`."""
    network = instance.network
    check_size(network, options.formulation)
    model = pyo.ConcreteModel(options.formulation)
    first = FIRST_EQUATION[options.formulation]
    _add_decisions(model, instance, first, relaxed)
    if options.formulation == "compact":
        risk, model.most_risk = (add_cells if network.tables else add_flow)(model, instance)
        model.eq25_risk = pyo.Objective(expr=risk)
    else:
        model.most_risk = 1.0
        _add_tables(model, network, first)
        (_add_f1 if options.formulation == "f1" else _add_f2)(model, network)
    if options.vi1:
        successors = {i: [c + 1 for c in children] for i, children in enumerate(network.children, 1) if children}
        _constrain(model, "VI1", {i: model.z[i] <= len(s) - sum(model.z[c] for c in s) for i, s in successors.items()})
    if options.vi2 and suppliers_are_enough(instance):
        _constrain(model, "VI2", {p + 1: model.y[p + 1, 1] >= 1 for p in network.nodes[-1].parents})
    return model


def write_nl(chain: SupplyChain, budget: float, options: Options, path: Path) -> None:
    """Write the model in AMPL's format, with its constraints' and variables' names in .row and .col beside it."""
    if path.suffix != ".nl":
        raise InputError(f'The name "{path}" must end in .nl.')
    model = build(instance_of(chain, budget), options)
    try:
        model.write(str(path), format="nl", io_options={"symbolic_solver_labels": True})
    except OSError as error:
        raise InputError(f"{path} cannot be written: {error.strerror}.") from None


def _constrain(model: Model, name: str, rows: dict[Any, Any]) -> None:
    if rows:
        model.add_component(name, pyo.Constraint(list(rows), rule=rows))


def _add_decisions(model: Model, instance: Instance, first: int, relaxed: bool) -> None:
    nodes = dict(enumerate(instance.network.nodes, 1))
    domain = pyo.UnitInterval if relaxed else pyo.Binary
    model.z = pyo.Var(list(nodes), domain=domain, initialize=0)
    model.y = pyo.Var(
        [(i, s) for i, node in nodes.items() for s in range(1, node.size + 1)], domain=domain, initialize=0
    )
    for i, s in model.y:
        if (i - 1, s - 1) not in instance.prices:
            model.y[i, s].setub(0)
    add_budget(model, f"eq{first}_budget", instance, relaxed)
    one_state = {i: sum(model.y[i, s] for s in range(1, node.size + 1)) == model.z[i] for i, node in nodes.items()}
    _constrain(model, f"eq{first + 1}_one_state", one_state)
    model.add_component(f"eq{21 if first == 6 else 39}_target_is_free", pyo.Constraint(expr=model.z[len(nodes)] == 0))


def _add_tables(model: Model, network: Network, first: int) -> None:
    """P for those without suppliers and C for the rest: their given figures, or what an intervention makes them."""
    given: dict[str, dict[tuple[int, ...], float]] = {"P": {}, "C": {}}
    for i, node in enumerate(network.nodes, 1):
        for (g, s), entry in np.ndenumerate(full_table(node).reshape(-1, node.size)):
            if node.parents:
                given["C"][i, s + 1, g + 1] = float(entry)
            else:
                given["P"][i, s + 1] = float(entry)
    model.P = pyo.Var(list(model.y) if model.name == "f1" else list(given["P"]), bounds=(0, 1))
    model.C = pyo.Var(list(given["C"]), bounds=(0, 1))
    equations = itertools.count(first + 2)
    for letter, values in given.items():
        rows: dict[str, dict[tuple[int, ...], Any]] = {}
        for key, value in values.items():
            variable, y, z = model.component(letter)[key], model.y[key[:2]], model.z[key[0]]
            for meaning, row in (
                ("at_most_one", variable <= 2 - y),
                ("one_if_chosen", variable >= y),
                ("zero_if_other_chosen", variable <= 1 + y - z),
                ("at_most_given", variable <= value + z),
                ("at_least_given", variable >= value - z),
            ):
                rows.setdefault(meaning, {})[key] = row
        for meaning, family in rows.items():
            _constrain(model, f"eq{next(equations)}_{letter}_{meaning}", family)


def _add_f1(model: Model, network: Network) -> None:
    rows = {}
    for i, node in enumerate(network.nodes, 1):
        combinations = list(itertools.product(*(range(1, network.nodes[p].size + 1) for p in node.parents)))
        for s in range(1, node.size + 1) if node.parents else ():
            rows[i, s] = model.P[i, s] == sum(
                model.C[i, s, g] * math.prod(model.P[p + 1, t] for p, t in zip(node.parents, states, strict=True))
                for g, states in enumerate(combinations, 1)
            )
    _constrain(model, "eq18_marginal", rows)
    model.eq5_risk = pyo.Objective(expr=model.P[len(network.nodes), network.nodes[-1].size])


def _add_f2(model: Model, network: Network) -> None:
    nodes = network.nodes

    def entry(position: int, states: tuple[int, ...]) -> Any:
        row = 0
        for parent in nodes[position].parents:
            row = row * nodes[parent].size + states[parent]
        key = position + 1, states[position] + 1
        return model.C[*key, row + 1] if nodes[position].parents else model.P[key]

    joint = itertools.product(*(range(node.size) for node in nodes[:-1]), [nodes[-1].size - 1])
    model.eq25_risk = pyo.Objective(
        expr=sum(math.prod(entry(p, states) for p in range(len(nodes))) for states in joint)
    )
