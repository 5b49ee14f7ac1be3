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
from scm.inference.network import Network, compile_network, full_table
from scm.inference.sweep_order import sweep_order
from scm.model import SupplyChain
from scm.model.budget import checked_budget, spendable
from scm.solvers.minlp.premises import MAX_TERMS, check_size, suppliers_are_enough
from scm.solvers.options import Options

Model = Any
# The number of each formulation's budget constraint. The others follow it in the same order.
FIRST_EQUATION = {"f1": 6, "f2": 26, "compact": 26}


def build(chain: SupplyChain, budget: float, options: Options, relaxed: bool = False) -> Model:
    network = compile_network(chain)
    check_size(network, options.formulation)
    model = pyo.ConcreteModel(options.formulation)
    first = FIRST_EQUATION[options.formulation]
    _add_decisions(model, chain, network, checked_budget(budget), first, relaxed)
    if options.formulation == "compact":
        _add_compact(model, network)
    else:
        _add_tables(model, network, first)
        (_add_f1 if options.formulation == "f1" else _add_f2)(model, network)
    if options.vi1:
        successors = {i: [c + 1 for c in children] for i, children in enumerate(network.children, 1) if children}
        _constrain(model, "VI1", {i: model.z[i] <= len(s) - sum(model.z[c] for c in s) for i, s in successors.items()})
    if options.vi2 and suppliers_are_enough(chain, network, budget):
        _constrain(model, "VI2", {p + 1: model.y[p + 1, 1] >= 1 for p in network.nodes[network.target].parents})
    return model


def write_nl(chain: SupplyChain, budget: float, options: Options, path: Path) -> None:
    """Write the model in AMPL's format, with its constraints' and variables' names in .row and .col beside it."""
    if path.suffix != ".nl":
        raise InputError(f'The name "{path}" must end in .nl.')
    try:
        build(chain, budget, options).write(str(path), format="nl", io_options={"symbolic_solver_labels": True})
    except OSError as error:
        raise InputError(f"{path} cannot be written: {error.strerror}.") from None


def _constrain(model: Model, name: str, rows: dict[Any, Any]) -> None:
    if rows:
        model.add_component(name, pyo.Constraint(list(rows), rule=rows))


def _add_decisions(
    model: Model, chain: SupplyChain, network: Network, budget: float, first: int, relaxed: bool
) -> None:
    nodes = dict(enumerate(network.nodes, 1))
    domain = pyo.UnitInterval if relaxed else pyo.Binary
    model.z = pyo.Var(list(nodes), domain=domain, initialize=0)
    model.y = pyo.Var(
        [(i, s) for i, node in nodes.items() for s in range(1, node.size + 1)], domain=domain, initialize=0
    )
    spent = []
    for i, s in model.y:
        cost = chain.for_sale(nodes[i].name).get(nodes[i].states[s - 1], math.inf)
        if cost <= spendable(budget):
            spent.append(cost * model.y[i, s])
        else:
            model.y[i, s].setub(0)
    # The target's own y is always 0. It keeps the sum from being empty when nothing is within reach.
    model.add_component(f"eq{first}_budget", pyo.Constraint(expr=sum(spent) + model.y[len(nodes), 1] <= budget))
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


def _add_compact(model: Model, network: Network) -> None:
    """F2's objective, factored along the sweep: g'(x) = (1 − z) Σ c(s | x) g(x, s) + Σ y(s) g(x, s)."""
    stages = sweep_order(network, MAX_TERMS)
    entries = [(s.node + 1, x) for s in stages for x in range(s.cells // s.sizes[s.node])]
    model.g = pyo.Var(entries, bounds=(0, 1))
    g: list[Any] = np.eye(network.nodes[network.target].size)[-1].tolist()
    rows = {}
    for stage in stages:
        i, weights = stage.node + 1, stage.weights(full_table(network.nodes[stage.node]))
        following: list[Any] = []
        for places, tables in zip(stage.rows().tolist(), weights.tolist(), strict=True):
            forced = sum(model.y[i, s] * g[place] for s, place in enumerate(places, 1) if model.y[i, s].ub)
            for table in tables:
                alone = sum(weight * g[place] for weight, place in zip(table, places, strict=True))
                rows[i, len(following)] = model.g[i, len(following)] == (1 - model.z[i]) * alone + forced
                # The target is never forced, so its entries are plain numbers, which keeps the next stage linear.
                following.append(alone if stage.node == network.target else model.g[i, len(following)])
        g = following
    _constrain(model, "eq24_factored", rows)
    model.eq25_risk = pyo.Objective(expr=model.g[entries[-1]])
