"""The order of a sweep from the target upstream. The cut is the undecided nodes that supply a decided one."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from scm.arrays import Floats, Indices
from scm.inference.network import Network


@dataclass(frozen=True)
class Stage:
    """One node leaves the cut. The next cut is those who stay, followed by the node's parents who join."""

    node: int
    parents: tuple[int, ...]
    cut: tuple[int, ...]
    staying: tuple[int, ...]
    joining: tuple[int, ...]
    sizes: Mapping[int, int]

    @property
    def cells(self) -> int:
        return math.prod(self._shape((*self.staying, *self.joining, self.node)))

    def _shape(self, nodes: tuple[int, ...]) -> list[int]:
        return [self.sizes[node] for node in nodes]

    def rows(self) -> Indices:
        """The cut's flat index, by (state of those who stay, state of the node)."""
        flat = np.arange(math.prod(self._shape(self.cut))).reshape(self._shape(self.cut))
        return np.moveaxis(flat, self.cut.index(self.node), -1).reshape(-1, self.sizes[self.node])

    def weights(self, table: Floats) -> Floats:
        """The node's table, by (state of those who stay, state of those who join, state of the node)."""
        axes, held = (*self.staying, *self.joining, self.node), (*self.parents, self.node)
        ordered = table.transpose([held.index(node) for node in axes if node in held])
        spread = ordered.reshape([self.sizes[node] if node in held else 1 for node in axes])
        staying = math.prod(self._shape(self.staying))
        return np.broadcast_to(spread, self._shape(axes)).reshape(staying, -1, self.sizes[self.node])


def sweep_order(network: Network, most_cells: int) -> list[Stage]:
    """Each node after all its customers, taking next whoever widens the cut least. Stops short if one is too wide."""
    nodes = network.nodes
    # Such a node can never be taken, and weighing it up again at every stage would take quadratic time.
    if any(len(node.parents) >= most_cells.bit_length() for node in nodes):
        return []
    sizes = {position: node.size for position, node in enumerate(nodes)}
    undecided_customers = [len(children) for children in network.children]
    cut: tuple[int, ...] = (len(nodes) - 1,)
    stages = []
    while cut:
        ready = {
            node: tuple(parent for parent in nodes[node].parents if parent not in cut)
            for node in cut
            if not undecided_customers[node]
        }
        node = min(ready, key=lambda node: (math.prod(sizes[parent] for parent in ready[node]), -node))
        stage = Stage(node, nodes[node].parents, cut, tuple(n for n in cut if n != node), ready[node], sizes)
        if stage.cells > most_cells:
            break
        stages.append(stage)
        cut = stage.staying + stage.joining
        for parent in stage.parents:
            undecided_customers[parent] -= 1
    return stages
