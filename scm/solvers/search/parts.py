"""The risk as a sum of simpler parts: one for each group of targets and each way that the common causes can fall."""

import heapq
import itertools
from collections import defaultdict
from collections.abc import Iterator, Mapping

from scm.clock import checkpoint
from scm.inference.engine import Engine, Part
from scm.inference.network import Network, Node
from scm.solvers.search.relaxation import relaxed

MOST_CASES = 16
# A case that is rarer than this is not worth a part of its own.
LEAST_CHANCE = 2e-4


def simple_parts(engine: Engine) -> list[Part]:
    """The engine's parts, with each that is a sum taken apart further."""
    found = []
    for part in engine.parts():
        if part.network.is_a_sum:
            found += [Part(one.network, part.members[one.members]) for one in parts_of(part.network)]
        else:
            found.append(part)
    return found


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
