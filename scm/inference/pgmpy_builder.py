"""Making a network for pgmpy from small tables, and asking it."""

import itertools
import math
from collections.abc import Callable, Sequence

import networkx as nx
from pgmpy.factors.discrete import TabularCPD
from pgmpy.inference import VariableElimination
from pgmpy.models import DiscreteBayesianNetwork

from scm.errors import SolverError

MAX_CELLS = 2**23
MAX_NODES = 4_000


class NetworkBuilder:
    """`nodes` has the variable of each participant."""

    def __init__(self) -> None:
        self.network = DiscreteBayesianNetwork()
        self.nodes: dict[str, str] = {}
        self.sizes: dict[str, int] = {}

    def node(self, parents: list[str], rows: Sequence[Sequence[float]]) -> str:
        node = f"n{len(self.sizes)}"
        self.sizes[node] = len(rows[0])
        if len(self.sizes) > MAX_NODES:
            raise SolverError(f"This model is too large for pgmpy, which would need over {MAX_NODES:,} nodes for it.")
        self.network.add_node(node)
        for parent in parents:
            self.network.add_edge(parent, node)
        columns = [[row[state] / sum(row) for row in rows] for state in range(len(rows[0]))]
        self.network.add_cpds(TabularCPD(node, len(columns), columns, parents, [self.sizes[p] for p in parents]))
        return node

    def pair(self, first: str, second: str, row: Callable[[int, int], Sequence[float]]) -> str:
        states = range(self.sizes[first])
        return self.node([first, second], [row(*both) for both in itertools.product(states, states)])

    def distributions(self, names: Sequence[str]) -> dict[str, list[float]]:
        order, engine, found = self._elimination_order(), VariableElimination(self.network), {}
        for name in names:
            node = self.nodes[name]
            upstream = nx.ancestors(self.network, node)
            factor = engine.query([node], elimination_order=[n for n in order if n in upstream], show_progress=False)
            found[name] = [float(value) for value in factor.values]
        return found

    def _elimination_order(self) -> list[str]:
        _, decomposition = nx.approximation.treewidth_min_degree(nx.moral_graph(nx.DiGraph(self.network)))
        if max(math.prod(self.sizes[node] for node in bag) for bag in decomposition) > MAX_CELLS:
            raise SolverError("This model is too tangled for pgmpy's exact inference to fit in memory.")
        return list(dict.fromkeys(node for bag in decomposition for node in sorted(bag)))[::-1]


def drawn_with(chance: float, size: int, first: int, second: int) -> list[float]:
    """The state of the second source with this chance, and else that of the first."""
    return [(1 - chance) * (state == first) + chance * (state == second) for state in range(size)]


def passed_on(impact: float, size: int, so_far: int, supplied: int) -> list[float]:
    row = [0.0] * size
    row[so_far] += 1 - impact
    row[max(so_far, supplied)] += impact
    return row
