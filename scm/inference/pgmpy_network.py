"""A second opinion from pgmpy, built from the model's definition. It shares no inference code with ours.

A rule becomes a chain of small helper nodes, one per supplier, so that it never needs its full table. Measures
scale the figures that they act on, with no switches or guards, so the lowering is checked too.
"""

import itertools
import math
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from functools import partial

import networkx as nx
from pgmpy.factors.discrete import TabularCPD
from pgmpy.inference import VariableElimination
from pgmpy.models import DiscreteBayesianNetwork

from scm.errors import SolverError
from scm.model import Hazard, Participant, Rule, SupplyChain
from scm.model.participant import certainly
from scm.model.policy import EVERYTHING, HAZARD, INPUT, OWN, STRIKES

MAX_CELLS = 2**23
MAX_NODES = 4_000


def pgmpy_distributions(chain: SupplyChain, plan: Mapping[str, str], names: Sequence[str]) -> dict[str, list[float]]:
    builder, needed = _Builder(chain, plan), chain.upstream_of(*names, cut=plan)
    for participant in chain.downstream_order:
        if participant.name in needed:
            builder.add(participant)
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
    def __init__(self, chain: SupplyChain, plan: Mapping[str, str]) -> None:
        self._chain, self._plan = chain, plan
        self.network = DiscreteBayesianNetwork()
        self.nodes: dict[str, str] = {}
        self.sizes: dict[str, int] = {}
        self._place = {participant.name: place for place, participant in enumerate(chain.participants)}
        self._closed = {measure.opens for measure in chain.measures if measure.name not in plan}
        # The share of each cause that the measures in the plan leave.
        self._left: dict[tuple[str, str, str], float] = defaultdict(lambda: 1.0)
        for measure in (measure for measure in chain.measures if measure.name in plan):
            cause = measure.protects, measure.against, measure.input or measure.hazard
            self._left[cause] *= 1 - measure.level(plan[measure.name]).cuts

    def add(self, participant: Participant) -> None:
        """A forced participant loses its suppliers. pgmpy's own do-query errs when a parent and child are forced."""
        name, size = participant.name, len(participant.states)
        if name in self._plan or name in self._closed:
            state = participant.states.index(self._plan.get(name, participant.states[-1]))
            self.nodes[name] = self._node([], [certainly(state, size)])
            return
        node = self._behaviour(participant)
        for hazard in self._chain.hazards_on.get(name, ()):
            chance = hazard.hits[name] * self._left[name, HAZARD, hazard.name]
            rows = [_passed_on(chance * strikes, size, state, size - 1) for state in range(size) for strikes in (0, 1)]
            node = self._node([node, self._hazard(hazard)], rows)
        if (left := self._left[name, EVERYTHING, ""]) < 1:
            node = self._node([node], [_scaled_down(certainly(state, size), left) for state in range(size)])
        self.nodes[name] = node

    def _behaviour(self, participant: Participant) -> str:
        name, size, behaviour = participant.name, len(participant.states), participant.behaviour
        if not isinstance(behaviour, Rule):
            return self._node([self.nodes[supplier] for supplier in behaviour.suppliers], behaviour.rows)
        node = self._node([], [_scaled_down(behaviour.own, self._left[name, OWN, ""])])
        # Customers of the same suppliers take them in the same order, which keeps the network narrow.
        for needed in sorted(behaviour.inputs, key=lambda needed: self._place[needed.sources[0]]):
            best, *others = (self.nodes[source] for source in needed.sources)
            for other in others:
                best = self._pair(best, other, lambda one, another: certainly(min(one, another), size))
            node = self._pair(
                node, best, partial(_passed_on, needed.impact * self._left[name, INPUT, needed.name], size)
            )
        return node

    def _hazard(self, hazard: Hazard) -> str:
        if hazard.name not in self.nodes:
            chance = hazard.probability * self._left["", HAZARD, hazard.name]
            chance = self._plan[hazard.name] == STRIKES if hazard.name in self._plan else chance
            self.nodes[hazard.name] = self._node([], [[1 - chance, chance]])
        return self.nodes[hazard.name]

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


def _scaled_down(row: Sequence[float], left: float) -> list[float]:
    """The first state takes what the others lose."""
    return [row[0] + sum(row[1:]) * (1 - left), *(chance * left for chance in row[1:])]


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
