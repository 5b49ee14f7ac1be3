"""What must hold before a formulation is built, or an inequality added. None of this needs Pyomo."""

import math

import numpy as np

from scm.arrays import FREE, Choices, Floats
from scm.errors import SolverError
from scm.inference.network import Network, full_table
from scm.inference.sweep_order import sweep_order
from scm.solvers.minlp.instance import Instance

MAX_TERMS = 40_000
NAMES = {"f1": "F1", "f2": "F2", "compact": "compact"}


def terms(network: Network, formulation: str) -> float:
    """About how many products the formulation holds."""
    nodes = network.nodes
    tables = sum(node.size * math.prod(nodes[parent].size for parent in node.parents) for node in nodes)
    if formulation == "f1":
        return tables
    if formulation == "f2":
        return tables + math.prod(node.size for node in nodes[:-1])
    if network.tables:
        return sum(nodes[position].values[..., -1].size for position in network.tables)
    if tables > MAX_TERMS:
        return tables  # Each stage holds its node's table, so there is no need to order them.
    stages = sweep_order(network, MAX_TERMS)
    return sum(stage.cells for stage in stages) if len(stages) == len(nodes) else math.inf


def check_size(network: Network, formulation: str) -> None:
    if terms(network, formulation) > MAX_TERMS:
        other = 'the formulation "compact" or ' if terms(network, "compact") <= MAX_TERMS else ""
        raise SolverError(
            f"The {NAMES[formulation]} formulation of this model would have more than {MAX_TERMS:,} terms, "
            f"too many to build. Use {other}the built-in search."
        )


def suppliers_are_enough(instance: Instance) -> bool:
    """Whether the budget buys every direct supplier of the target, and the target is then at its safest.

    The latter is assumption 5 of Liu et al. (2022). Inequality VI2 is valid only under both.
    """
    target = instance.network.nodes[-1]
    if not instance.affords((parent, 0) for parent in target.parents):
        return False
    return target.is_rule or bool(target.values[..., -1].flat[0] <= target.values[..., -1].min())


def f1_is_exact(network: Network) -> bool:
    """F1 multiplies the suppliers' marginals, which is right when no two paths start from one source."""
    return all(len(children) <= 1 for children in network.children)


def f1_objective(network: Network, row: Choices) -> float:
    """Equation (1), echelon by echelon."""
    marginals: list[Floats] = []
    for node, state in zip(network.nodes, row, strict=True):
        table = full_table(node)
        for parent in node.parents:
            table = np.tensordot(marginals[parent], table, 1)
        marginals.append(table if state == FREE else np.eye(node.size)[state])
    return float(marginals[-1][-1])
