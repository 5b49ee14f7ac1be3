"""Easier chains whose risk is never higher, under any plan. Their frontiers are lower bounds."""

import math
from dataclasses import replace

import numpy as np

from scm.clock import checkpoint
from scm.inference.network import Network, Node
from scm.solvers.search.structure import is_monotone


def relaxed(network: Network, share: float) -> Network:
    """A monotone network in which only the most influential `share` of the shared suppliers keep all their links.

    The others keep their strongest link, and count as always operational on the rest.
    """
    nodes = [_monotone(node) for node in network.nodes]
    strength = _link_strengths(network)
    links = [sorted(children, key=lambda c: -strength[parent, c]) for parent, children in enumerate(network.children)]
    shared = [parent for parent, children in enumerate(links) if len(children) > 1]
    shared.sort(key=lambda parent: -sum(strength[parent, child] for child in links[parent][1:]))
    loosened = set(shared[math.ceil(share * len(shared)) :])
    reaching = {network.target}
    for parent in reversed(range(network.target)):
        live = [child for child in links[parent] if child in reaching and parent in nodes[child].parents]
        if live:
            reaching.add(parent)
        for child in live[1:] if parent in loosened else ():
            nodes[child] = _always_supplied(nodes[child], parent)
    return Network(tuple(nodes), network.target)


def _monotone(node: Node) -> Node:
    """Each row becomes as good as the best row with suppliers no better than its own."""
    checkpoint()
    if is_monotone(node, last_only=False):
        return node
    at_most = np.cumsum(node.values, axis=-1)
    for axis in range(len(node.parents)):
        at_most = np.flip(np.maximum.accumulate(np.flip(at_most, axis), axis), axis)
    return replace(node, values=np.diff(at_most, prepend=0.0))


def _always_supplied(node: Node, parent: int) -> Node:
    checkpoint()
    if not node.is_rule:
        values = np.moveaxis(node.values, node.parents.index(parent), 0)[0]
        return replace(node, parents=tuple(other for other in node.parents if other != parent), values=values)
    inputs = tuple((sources, impact) for sources, impact in node.inputs if parent not in sources)
    return replace(node, inputs=inputs, parents=tuple(dict.fromkeys(s for sources, _ in inputs for s in sources)))


def _link_strengths(network: Network) -> dict[tuple[int, int], float]:
    """Roughly how much risk each link carries to the target. It only steers which links to keep."""
    fails: list[float] = []
    passes: dict[tuple[int, int], float] = {}
    for position, node in enumerate(network.nodes):
        checkpoint()
        sound = 1 - float(node.values[..., -1].mean())
        for axis, parent in enumerate(node.parents):
            passes[parent, position] = 0.0 if node.is_rule else float(np.ptp(node.values[..., -1], axis=axis).mean())
        for sources, impact in node.inputs:
            sound *= 1 - impact * math.prod(fails[source] for source in sources)
            for source in sources:
                passes[source, position] += impact * math.prod(fails[other] for other in sources if other != source)
        fails.append(1 - sound)
    reach = [float(position == network.target) for position in range(len(fails))]
    for parent in reversed(range(network.target)):
        reach[parent] = min(1.0, sum(passes[parent, child] * reach[child] for child in network.children[parent]))
    return {(parent, child): fails[parent] * passed * reach[child] for (parent, child), passed in passes.items()}
