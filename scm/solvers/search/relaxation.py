"""Easier chains whose risk is never higher, under any plan. Their frontiers are lower bounds."""

import math
from dataclasses import replace

import numpy as np

from scm.clock import checkpoint
from scm.inference.network import Network, Node
from scm.solvers.search.structure import is_monotone


def relaxed(network: Network, share: float) -> Network:
    """A monotone network in which only the most influential `share` of the shared suppliers keep all their links.

    Of another's links whose paths meet again, the strongest stays. It counts as always operational on the rest.
    """
    if network.exclusive:
        return network
    nodes = [_monotone(node) for node in network.nodes]
    if share == 1:
        return replace(network, nodes=tuple(nodes))
    strength = _link_strengths(network)
    links = [sorted(children, key=lambda c: -strength[parent, c]) for parent, children in enumerate(network.children)]
    shared = [parent for parent, children in enumerate(links) if len(children) > 1]
    shared.sort(key=lambda parent: -sum(strength[parent, child] for child in links[parent][1:]))
    loosened = set(shared[math.ceil(share * len(shared)) :])
    # The targets that each node reaches, as bits.
    reached = dict.fromkeys(range(len(nodes)), 0) | {target: 1 << bit for bit, target in enumerate(network.targets)}
    linked = [set(node.parents) for node in nodes]
    for parent in reversed(range(len(nodes))):
        for child in (child for child in links[parent] if parent in linked[child]):
            if parent in loosened and reached[parent] & reached[child]:
                nodes[child] = nodes[child].given(parent, 0)
                linked[child] = set(nodes[child].parents)
            else:
                reached[parent] |= reached[child]
    return replace(network, nodes=tuple(nodes))


def _monotone(node: Node) -> Node:
    """Each row becomes as good as the best row with suppliers no better than its own."""
    checkpoint(1 if node.is_rule else 20, node.values.size * len(node.parents))
    if is_monotone(node, last_only=False):
        return node
    at_most = np.cumsum(node.values, axis=-1)
    for axis in range(len(node.parents)):
        at_most = np.flip(np.maximum.accumulate(np.flip(at_most, axis), axis), axis)
    return replace(node, values=np.diff(at_most, prepend=0.0))


def _link_strengths(network: Network) -> dict[tuple[int, int], float]:
    """Roughly how much risk each link carries to the target. It only steers which links to keep."""
    fails: list[float] = []
    passes: dict[tuple[int, int], float] = {}
    for position, node in enumerate(network.nodes):
        checkpoint(8 + 3 * len(node.parents))
        sound = 1 - float(node.values[..., -1].mean())
        for axis, parent in enumerate(node.parents):
            passes[parent, position] = 0.0 if node.is_rule else float(np.ptp(node.values[..., -1], axis=axis).mean())
        for sources, impact in node.inputs:
            sound *= 1 - impact * math.prod(fails[source] for source in sources)
            for source in sources:
                passes[source, position] += impact * math.prod(fails[other] for other in sources if other != source)
        fails.append(1 - sound)
    reach = [float(network.targets.get(position, [0])[-1]) for position in range(len(fails))]
    for parent in reversed(range(len(fails))):
        carried = sum(passes[parent, child] * reach[child] for child in network.children[parent])
        reach[parent] = min(1.0, reach[parent] + carried)
    return {(parent, child): fails[parent] * passed * reach[child] for (parent, child), passed in passes.items()}
