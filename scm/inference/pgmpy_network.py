"""A second opinion from pgmpy, built from the model's definition. It shares no inference code with ours.

A rule becomes a chain of small helper nodes, one per supplier, so that it never needs its full table.
"""

import itertools
import math
from collections.abc import Callable, Mapping, Sequence
from functools import partial

import networkx as nx
from pgmpy.factors.discrete import TabularCPD
from pgmpy.inference import VariableElimination
from pgmpy.models import DiscreteBayesianNetwork

from scm.errors import SolverError
from scm.model import Participant, Rule, SupplyChain
from scm.model.participant import certainly

MAX_CELLS = 2**23
MAX_NODES = 4_000


def pgmpy_distributions(chain: SupplyChain, plan: Mapping[str, str], names: Sequence[str]) -> dict[str, list[float]]:
    builder = _Builder(chain)
    needed = frozenset().union(*(chain.upstream_of(name, cut=plan) for name in names))
    for participant in chain.downstream_order:
        if participant.name in needed:
            builder.add(participant, plan.get(participant.name))
    network = builder.network
    if len(network) > MAX_NODES:
        raise SolverError(f"This model is too large for pgmpy, which would need {len(network):,} nodes for it.")
    order = _elimination_order(network, builder.sizes)
    engine = VariableElimination(network)
    found = {}
    for name in names:
        node = builder.nodes[name]
        upstream = nx.ancestors(network, node)
        factor = engine.query([node], elimination_order=[n for n in order if n in upstream], show_progress=False)
        found[name] = [float(value) for value in factor.values]
    return found


class _Builder:
    def __init__(self, chain: SupplyChain) -> None:
        self.network = DiscreteBayesianNetwork()
        self.nodes: dict[str, str] = {}
        self.sizes: dict[str, int] = {}
        self._place = {participant.name: place for place, participant in enumerate(chain.participants)}

    def add(self, participant: Participant, forced: str | None) -> None:
        """A forced participant loses its suppliers. pgmpy's own do-query errs when a parent and child are forced."""
        size, behaviour = len(participant.states), participant.behaviour
        if forced is not None:
            node = self._node([], [certainly(participant.states.index(forced), size)])
        elif isinstance(behaviour, Rule):
            node = self._node([], [behaviour.own])
            # Customers of the same suppliers take them in the same order, which keeps the network narrow.
            for needed in sorted(behaviour.inputs, key=lambda needed: self._place[needed.sources[0]]):
                best, *others = (self.nodes[source] for source in needed.sources)
                for other in others:
                    best = self._pair(best, other, lambda one, another: certainly(min(one, another), size))
                node = self._pair(node, best, partial(_passed_on, needed.impact, size))
        else:
            node = self._node([self.nodes[supplier] for supplier in behaviour.suppliers], behaviour.rows)
        self.nodes[participant.name] = node

    def _pair(self, first: str, second: str, row: Callable[[int, int], Sequence[float]]) -> str:
        states = range(self.sizes[first])
        return self._node([first, second], [row(*both) for both in itertools.product(states, states)])

    def _node(self, parents: list[str], rows: Sequence[Sequence[float]]) -> str:
        node = f"n{len(self.sizes)}"
        self.sizes[node] = len(rows[0])
        self.network.add_node(node)
        for parent in parents:
            self.network.add_edge(parent, node)
        columns = [[row[state] / sum(row) for row in rows] for state in range(len(rows[0]))]
        self.network.add_cpds(TabularCPD(node, len(columns), columns, parents, [self.sizes[p] for p in parents]))
        return node


def _passed_on(impact: float, size: int, so_far: int, supplied: int) -> list[float]:
    row = [0.0] * size
    row[so_far] += 1 - impact
    row[max(so_far, supplied)] += impact
    return row


def _elimination_order(network: DiscreteBayesianNetwork, sizes: Mapping[str, int]) -> list[str]:
    _, decomposition = nx.approximation.treewidth_min_degree(nx.moral_graph(nx.DiGraph(network)))
    if max(math.prod(sizes[node] for node in bag) for bag in decomposition) > MAX_CELLS:
        raise SolverError("This model is too tangled for pgmpy's exact inference to fit in memory.")
    return list(dict.fromkeys(node for bag in decomposition for node in sorted(bag)))[::-1]
