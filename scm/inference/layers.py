"""Chances passed downstream a layer at a time, taking each node's suppliers as independent, and derivatives back.

Arrays are indexed by plan, level and node, and hold the chance of being worse than that level. Such chances are only
multiplied and added, never subtracted, so the smallest keep their digits.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from scm.arrays import Floats, Indices
from scm.inference.network import ALWAYS, Network, Node

# A product's derivative divides by one factor. These stand in for a factor of zero, far below any rounding error.
LEAST_LOG, LEAST_FACTOR = -50.0, 1e-150


def worse_than(distribution: Floats) -> Floats:
    """From the chance of each state to the chance of being worse than each but the last."""
    return np.cumsum(distribution[..., :0:-1], axis=-1)[..., ::-1]


def by_state(worse: Floats) -> Floats:
    """The reverse of `worse_than`."""
    chances = np.empty((*worse.shape[:-1], worse.shape[-1] + 1))
    chances[..., 0], chances[..., 1:] = 1, worse
    chances[..., :-1] -= worse
    return chances


class RuleLayer:
    """Rules with inputs, none of which supplies another."""

    def __init__(self, positions: Sequence[int], nodes: Sequence[Node]) -> None:
        self.nodes = np.array(positions)
        inputs = [needed for node in nodes for needed in node.inputs]
        self.sources = np.array([source for sources, _ in inputs for source in sources])
        self._impacts = np.array([impact for _, impact in inputs])
        self._inputs_each = np.array([len(node.inputs) for node in nodes])
        self._first_inputs = self._inputs_each.cumsum() - self._inputs_each
        self._has_alternatives = len(inputs) < len(self.sources)
        if self._has_alternatives:
            self._sources_each = np.array([len(sources) for sources, _ in inputs])
            self._first_sources = self._sources_each.cumsum() - self._sources_each
        self.cells = len(self.sources)

    def _lost(self, supplied: Floats) -> Floats:
        """An input is lost when all its sources are."""
        return np.multiply.reduceat(supplied, self._first_sources, axis=-1) if self._has_alternatives else supplied

    def _spared(self, lost: Floats, own: Floats) -> tuple[Floats, Floats]:
        """The logarithm of the chance that each input spares its node, and that every cause does."""
        each = np.maximum(np.log1p(lost * -self._impacts), LEAST_LOG)
        return each, np.add.reduceat(each, self._first_inputs, axis=-1) + own.take(self.nodes, axis=-1)

    def forward(self, worse: Floats, own: Floats) -> Floats:
        """`own` is the logarithm of the chance that each node's own draw is at a level or better."""
        return 0.0 - np.expm1(self._spared(self._lost(worse.take(self.sources, axis=-1)), own)[1])

    def _by_passed(self, lost: Floats, own: Floats, outer: Floats) -> Floats:
        each, whole = self._spared(lost, own)
        return outer.repeat(self._inputs_each, axis=-1) * np.exp(whole.repeat(self._inputs_each, axis=-1) - each)

    def backward(self, worse: Floats, own: Floats, outer: Floats) -> Floats:
        """From the derivative by each node to that by each of `sources`."""
        supplied = worse.take(self.sources, axis=-1)
        by_lost: Floats = self._by_passed(self._lost(supplied), own, outer) * self._impacts
        if not self._has_alternatives:
            return by_lost
        supplied = np.maximum(supplied, LEAST_FACTOR)
        return np.asarray((by_lost * self._lost(supplied)).repeat(self._sources_each, axis=-1) / supplied)

    def slopes(self, worse: Floats, own: Floats, outer: Floats) -> Iterator[tuple[Floats, list[float]]]:
        """For one plan: each node's derivative by its own chances of being worse, and by its impacts."""
        lost = self._lost(worse.take(self.sources, axis=-1))
        by_own = outer * np.exp(self._spared(lost, np.zeros_like(own))[1])
        by_impact = np.split((self._by_passed(lost, own, outer) * lost)[0].sum(axis=0), self._first_inputs[1:])
        return zip(by_own[0].T, (part.tolist() for part in by_impact), strict=True)


class TableLayer:
    """Tables of one shape, none of which supplies another."""

    def __init__(self, positions: Sequence[int], nodes: Sequence[Node]) -> None:
        self.nodes = np.array(positions)
        self._parents: Indices = np.array([node.parents for node in nodes]).T
        self.sources = self._parents.ravel()
        *self._sizes, self._size = nodes[0].values.shape
        self._tables: Floats = worse_than(np.array([node.values for node in nodes])).reshape(1, len(nodes), -1)
        self.cells = 2 * self._tables.size

    def _summed(self, worse: Floats) -> tuple[list[Floats], list[Floats]]:
        """Each supplier's distribution, and the tables as one supplier after another is summed out."""
        chances, tables = [], [self._tables]
        for parents, size in zip(self._parents, self._sizes, strict=True):
            chances.append(by_state(worse[:, : size - 1].take(parents, axis=-1).swapaxes(1, 2)))
            tables[-1] = tables[-1].reshape(*tables[-1].shape[:2], size, -1)
            tables.append((chances[-1][:, :, None] @ tables[-1])[:, :, 0])
        return chances, tables

    def forward(self, worse: Floats, own: Floats) -> Floats:
        found = np.zeros((*worse.shape[:2], len(self.nodes)))
        found[:, : self._size - 1] = np.clip(self._summed(worse)[1][-1], 0, 1).swapaxes(1, 2)
        return found

    def _reversed(self, worse: Floats, outer: Floats) -> tuple[Floats, Floats]:
        chances, tables = self._summed(worse)
        by_table = outer[:, : self._size - 1].swapaxes(1, 2)
        by_source = np.zeros((*worse.shape[:2], *self._parents.shape))
        for place in reversed(range(len(chances))):
            by_chance = (tables[place] @ by_table[..., None])[..., 0]
            by_source[:, : self._sizes[place] - 1, place] = np.diff(by_chance).swapaxes(1, 2)
            by_table = (chances[place][..., None] * by_table[:, :, None]).reshape(*by_table.shape[:2], -1)
        return by_source.reshape(*worse.shape[:2], -1), by_table

    def backward(self, worse: Floats, own: Floats, outer: Floats) -> Floats:
        return self._reversed(worse, outer)[0]

    def slopes(self, worse: Floats, own: Floats, outer: Floats) -> Iterator[tuple[Floats, list[float]]]:
        return ((table.reshape(*self._sizes, -1), []) for table in self._reversed(worse, outer)[1][0])


class PickLayer(TableLayer):
    """Tables that copy one of their parents. Going through the few picks is quicker than summing the table out."""

    def __init__(self, positions: Sequence[int], nodes: Sequence[Node]) -> None:
        super().__init__(positions, nodes)
        picks = np.array([node.picks for node in nodes]).T
        self._is_a_parent, self._is_certain = picks > 0, (picks == ALWAYS).astype(float)
        self._picked = np.take_along_axis(self._parents, np.maximum(picks, 0), axis=0)
        self.sources = np.concatenate([self._parents[0], self._picked.ravel()])
        self.cells = len(self.sources)

    def _picks(self, worse: Floats) -> tuple[Floats, Floats]:
        """By plan, level, pick and node: the chance of that pick, and of being worse than the level after it."""
        chooser = worse[:, : self._sizes[0] - 1].take(self._parents[0], axis=-1)
        chances = by_state(chooser.swapaxes(1, 2)).swapaxes(1, 2)[:, None]
        picked = worse[:, : self._size - 1].take(self._picked, axis=-1)
        return chances, np.where(self._is_a_parent, picked, self._is_certain)

    def forward(self, worse: Floats, own: Floats) -> Floats:
        chances, picked = self._picks(worse)
        found = np.zeros((*worse.shape[:2], len(self.nodes)))
        found[:, : self._size - 1] = np.clip((chances * picked).sum(axis=2), 0, 1)
        return found

    def backward(self, worse: Floats, own: Floats, outer: Floats) -> Floats:
        chances, picked = self._picks(worse)
        outer = outer[:, : self._size - 1, None]
        by_source = np.zeros((*worse.shape[:2], 1 + len(self._picked), len(self.nodes)))
        by_source[:, : self._sizes[0] - 1, 0] = np.diff((outer * picked).sum(axis=1), axis=1)
        by_source[:, : self._size - 1, 1:] = outer * chances * self._is_a_parent
        return by_source.reshape(*worse.shape[:2], -1)


Layer = RuleLayer | TableLayer


def layers_of(network: Network) -> Iterator[Layer]:
    """Every node that has suppliers, each after them."""
    depths: list[int] = []
    groups: dict[tuple[int, tuple[int, ...], bool], list[int]] = defaultdict(list)
    for position, node in enumerate(network.nodes):
        depths.append(1 + max((depths[parent] for parent in node.parents), default=-1))
        if node.parents:
            groups[depths[-1], () if node.is_rule else node.values.shape, bool(node.picks)].append(position)
    for (_, shape, picks), positions in sorted(groups.items()):
        kind = PickLayer if picks else TableLayer if shape else RuleLayer
        yield kind(positions, [network.nodes[position] for position in positions])
