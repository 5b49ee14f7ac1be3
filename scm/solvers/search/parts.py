"""The risk as a sum of simpler parts: one for each group of targets and each way that the common causes can fall."""

import heapq
import itertools
import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from scm.arrays import Indices
from scm.clock import checkpoint
from scm.inference.network import Network, Node
from scm.inference.paths import links_apart_from, shared_hazards, spanning_tree
from scm.inference.stock_lowering import Scope, StockLowering
from scm.model import SupplyChain
from scm.model.outages import Outages
from scm.solvers.search.relaxation import relaxed

MOST_CASES, MOST_AGES, WHOLE_CASES_UP_TO = 16, 8, 60
# A case that is rarer than this is not worth a part of its own.
LEAST_CHANCE = 2e-4


@dataclass(frozen=True, eq=False)
class Part:
    """`members` are the positions of its nodes in the whole network. Its targets' weights include its case's chance."""

    network: Network
    members: Indices


def parts_for(chain: SupplyChain, network: Network) -> list[Part]:
    return (
        [part for name in chain.targets for part in _timed_parts(chain, name, network)]
        if chain.timed
        else parts_of(network)
    )


def _timed_parts(chain: SupplyChain, target: str, whole: Network) -> Iterator[Part]:
    """One target, cut to a tree: while no shared hazard is going on, and while each is, with its age rounded down."""
    cut, people = spanning_tree(chain, [target])
    hazards = [chain.hazard_by_name[name] for name in shared_hazards(chain, people) if name not in chain.forced]
    absent, weight = dict.fromkeys((hazard.name for hazard in hazards), -1.0), chain.target_weights[target][-1]
    scope = Scope({target: 1}, [name for name in people if chain.for_sale(name)], cut=cut, ages=absent)

    def part(lowering: StockLowering, event: int, chance: float) -> Part:
        network = lowering.network({event: weight * chance}, timed=True, exclusive=True)
        checkpoint(25 * len(network.nodes))
        # No plan speaks of a target's node, so it stands in for every node that is not a switch.
        return Part(network, np.array([whole.index.get(node.name, len(whole.nodes) - 1) for node in network.nodes]))

    calm, none_so_far = StockLowering(chain, scope), 1.0
    for hazard in hazards:
        assert hazard.outages
        # In a large tree, the few days on which a hazard is going on are not worth all its other causes again.
        own = replace(scope, cut=cut | links_apart_from(chain, hazard)) if len(people) > WHOLE_CASES_UP_TO else scope
        for least, most in itertools.pairwise([*_coarse(calm.edges[hazard.name], hazard.outages), math.inf]):
            lowering = StockLowering(chain, replace(own, ages=absent | {hazard.name: least}))
            yield part(
                lowering, lowering.both(lowering.short(target), lowering.aged_between(hazard, least, most)), none_so_far
            )
        none_so_far *= 1 - hazard.outages.chance_older_than(0)
    yield part(calm, calm.short(target), none_so_far)


def _coarse(edges: list[float], outages: Outages) -> list[float]:
    """At most MOST_AGES of the edges, and 0."""
    edges = sorted({0.0, *edges})
    chances = np.array([outages.chance_older_than(edge) for edge in edges])
    while len(edges) > MOST_AGES:
        # Without an edge, the ages up to the next count as the one before. That loses least where both steps are small.
        steps = -np.diff(chances, append=0)
        least = 1 + int((steps[:-1] * steps[1:]).argmin())
        edges, chances = edges[:least] + edges[least + 1 :], np.delete(chances, least)
    return edges


def parts_of(network: Network) -> list[Part]:
    """Monotone parts whose risks add up to no more than the network's, under any plan."""
    network, parts = relaxed(network, share=1), []
    for chance, striking in _cases(network):
        case = Network(_given(network, {cause: int(cause in striking) for cause in network.common_causes}), {})
        for group in _groups(network):
            members = case.upstream_of(group)
            checkpoint(20 + 5 * len(members))
            targets = {int(members.searchsorted(target)): chance * network.targets[target] for target in group}
            parts.append(Part(Network(case.nodes_among(members), targets), members))
    return parts


def _groups(network: Network) -> list[list[int]]:
    """Targets that hang on one node by single links share a part, since the loss is linear in that node's chance."""
    anchors: list[int] = []
    for position, node in enumerate(network.nodes):
        anchors.append(anchors[node.parents[0]] if len(node.parents) == 1 else position)
    groups = defaultdict(list)
    for target in network.targets:
        groups[anchors[target]].append(target)
    return list(groups.values())


def _cases(network: Network) -> Iterator[tuple[float, frozenset[int]]]:
    """Cases that exclude each other, with the causes that strike in each. One left undecided counts as absent.

    The case in which an undecided cause is likeliest to strike is split first.
    """
    chances = sorted(((float(network.nodes[cause].values[-1]), cause) for cause in network.common_causes), reverse=True)
    numbers = itertools.count()

    def entry(chance: float, striking: frozenset[int], decided: int) -> tuple[float, int, float, frozenset[int], int]:
        return (
            -chance * (chances[decided][0] if decided < len(chances) else 0),
            next(numbers),
            chance,
            striking,
            decided,
        )

    heap = [entry(1.0, frozenset(), 0)]
    while len(heap) < MOST_CASES + len(chances) and -heap[0][0] > LEAST_CHANCE:
        _, _, chance, striking, decided = heapq.heappop(heap)
        strikes, cause = chances[decided]
        heapq.heappush(heap, entry(chance * strikes, striking | {cause}, decided + 1))
        if strikes < 1:
            heapq.heappush(heap, entry(chance * (1 - strikes), striking, decided + 1))
    return ((chance, striking) for _, _, chance, striking, _ in heap)


def _given(network: Network, states: Mapping[int, int]) -> tuple[Node, ...]:
    """The nodes with some common causes known, and no link left from what is certain in consequence."""
    nodes, known = list(network.nodes), dict(states)
    buyable = {node for node, _ in network.costs}
    for position in range(len(nodes)) if states else ():
        node = nodes[position]
        for parent in (parent for parent in node.parents if parent in known):
            if parent in nodes[position].parents:
                nodes[position] = nodes[position].given(parent, known[parent])
        if nodes[position] is not node and not nodes[position].parents and position not in buyable:
            known.update((position, state) for state in (0, node.size - 1) if nodes[position].values[state] == 1)
    return tuple(nodes)
