"""Inference that takes each node's suppliers as independent. It is exact on a tree, and a quick guide elsewhere."""

from dataclasses import dataclass

import numpy as np

from scm.arrays import FREE, Choices, Flags, Floats
from scm.clock import checkpoint
from scm.inference.evaluator import Changes
from scm.inference.layers import LEAST_LOG, by_state, layers_of, worse_than
from scm.inference.network import Network

BATCH_CELLS, CACHED_CELLS = 2**22, 2**19


@dataclass(frozen=True)
class Pass:
    """By plan, level and node: the chance of being worse than the level, and the same if the node were left alone."""

    choices: Choices
    worse: Floats
    alone: Floats


class IndependentEvaluator:
    exact = False

    def __init__(self, network: Network) -> None:
        self.network = network
        self._layers = []
        for layer in layers_of(network):
            checkpoint()
            self._layers.append(layer)
        self._levels = np.arange(network.most_states - 1)[:, None]
        self._lacks = np.arange(network.most_states) >= np.array([node.size for node in network.nodes])[:, None]
        own = np.zeros(self._lacks.shape)
        for position, node in enumerate(network.nodes):
            if node.is_rule:
                own[position, : node.size] = node.values
        self._own = np.minimum(worse_than(own).T, 1)
        with np.errstate(divide="ignore"):
            self._own_spared = np.maximum(np.log1p(-self._own), LEAST_LOG)
        # The cells that one plan needs at a time, and the array steps that a batch takes.
        self._cells = len(self._levels) * (len(network.nodes) + sum(layer.cells for layer in self._layers))
        self._steps = len(self._layers)

    def interval(self, risk: float) -> None:
        return None

    def risks(self, choices: Choices) -> Floats:
        return np.concatenate([np.empty(0), *(self._risks(self._forward(part)) for part in self._batches(choices))])

    def changes(self, choices: Choices, wanted: Flags | None = None) -> Changes:
        """The risk is linear in one node's chances as long as only one path leads from it to the target."""
        risk, released, forced = (
            np.empty(len(choices)),
            np.empty(choices.shape),
            np.empty((len(choices), *self._lacks.shape)),
        )
        start = 0
        for part in self._batches(choices):
            rows, found = slice(start, start := start + len(part)), self._forward(part)
            risk[rows] = self._risks(found)
            forced[rows], released[rows] = self._differences(found, self._backward(found))
        checkpoint(60, 15 * forced.size)
        forced = np.where(self._lacks, np.inf, np.clip(risk[:, None, None] + forced, 0, 1))
        return Changes(risk, forced, np.clip(risk[:, None] + released, 0, 1))

    def marginals(self, row: Choices) -> list[Floats]:
        chances = np.maximum(by_state(self._forward(row[None]).worse[0].T), 0)
        return [own[: node.size] for node, own in zip(self.network.nodes, chances, strict=True)]

    def slopes(self, row: Choices) -> list[tuple[Floats, list[float]]]:
        """For each node, the risk's derivative by each of its `values`, up to a constant a row, and by its impacts."""
        found = self._forward(row[None])
        outer = self._backward(found) * self._passes_back(found)
        by_worse: list[tuple[Floats, list[float]]] = [(own, []) for own in outer[0].T]
        with np.errstate(divide="ignore"):
            for layer in self._layers:
                slopes = layer.slopes(found.worse, self._own_spared, outer.take(layer.nodes, axis=-1))
                for position, slope in zip(layer.nodes.tolist(), slopes, strict=True):
                    by_worse[position] = slope
        return [
            (weights_of_states(slope)[..., : node.size], impacts)
            for node, (slope, impacts) in zip(self.network.nodes, by_worse, strict=True)
        ]

    def _batches(self, choices: Choices) -> list[Choices]:
        """Small batches stay in the processor's cache, but each costs a fixed number of steps."""
        size = max(1, min(BATCH_CELLS // self._cells, max(CACHED_CELLS // self._cells, self._steps // 100)))
        return [choices[start : start + size] for start in range(0, len(choices), size)]

    def _risks(self, found: Pass) -> Floats:
        return np.minimum(
            found.worse.reshape(len(found.choices), -1) @ self.network.stakes.ravel() + self.network.least_risk, 1
        )

    def _forward(self, choices: Choices) -> Pass:
        free = (choices == FREE)[:, None]
        held = (choices[:, None] > self._levels).astype(float)
        worse = np.where(free, self._own, held)
        alone = np.repeat(self._own[None], len(choices), axis=0)
        with np.errstate(divide="ignore"):
            for number, layer in enumerate(self._layers):
                checkpoint(25, 5 * worse[..., 0].size * (layer.cells + len(layer.nodes)))
                values = self._corrected(number, choices, layer.forward(worse, self._own_spared))
                alone[..., layer.nodes] = values
                worse[..., layer.nodes] = values * free.take(layer.nodes, axis=-1) + held.take(layer.nodes, axis=-1)
        return Pass(choices, worse, alone)

    def _corrected(self, layer: int, choices: Choices, values: Floats) -> Floats:
        return values

    def _passes_back(self, found: Pass) -> Flags:
        """Which nodes depend on their suppliers in the way that their layer says."""
        return np.asarray((found.choices == FREE)[:, None])

    def _backward(self, found: Pass) -> Floats:
        """The risk's derivative by each entry of `found.worse`."""
        slopes, passes = np.repeat(self.network.stakes[None], len(found.choices), axis=0), self._passes_back(found)
        starts = np.arange(0, slopes.size, slopes.shape[-1])[:, None]
        with np.errstate(divide="ignore"):
            for layer in reversed(self._layers):
                checkpoint(35, 12 * slopes[..., 0].size * layer.cells)
                outer = slopes.take(layer.nodes, axis=-1) * passes.take(layer.nodes, axis=-1)
                if outer.any():
                    by_source = layer.backward(found.worse, self._own_spared, outer)
                    np.add.at(slopes.reshape(-1), (starts + layer.sources).ravel(), by_source.ravel())
        return slopes

    def _differences(self, found: Pass, slopes: Floats) -> tuple[Floats, Floats]:
        """What forcing each node into each state, and releasing it, adds to the risk."""
        now = (slopes * found.worse).sum(axis=1)
        return weights_of_states(slopes.swapaxes(1, 2)) - now[..., None], (slopes * found.alone).sum(axis=1) - now


def weights_of_states(by_level: Floats) -> Floats:
    """From a weight on being worse than each level to a weight on each state."""
    return np.concatenate([np.zeros((*by_level.shape[:-1], 1)), np.cumsum(by_level, axis=-1)], axis=-1)
