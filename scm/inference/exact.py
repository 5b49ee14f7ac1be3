"""Exact inference under interventions.

A rule never becomes a table. Its chance of being in state y or better is a product with one term per input, so it
gets a helper variable for y, one small factor per input, and a factor that takes differences between successive y.
This is the multiplicative factorisation of noisy-MAX (Díez and Galán, 2003), extended to alternative suppliers.
"""

from functools import cache, lru_cache

import numpy as np

from scm.arrays import FREE, Choices, Flags, Floats
from scm.inference.contraction import Contraction
from scm.inference.evaluator import Changes
from scm.inference.network import Network, Node

MAX_CELLS = 2**23
BATCH_CELLS = 2**22
# Differences leave rounding errors of this size where the truth is zero.
NOISE = 1e-14


class ExactEvaluator:
    exact = True

    def __init__(self, network: Network) -> None:
        self.network = network
        self._sizes = [node.size for node in network.nodes]
        self._scopes: list[tuple[int, ...]] = []
        self._factors: list[Floats] = []
        self._main: list[int] = []
        # Per node and input: the factor that holds the impact, and that factor's derivative by it.
        self._impacts: list[list[tuple[int, Floats]]] = []
        for position, node in enumerate(network.nodes):
            self._add_node(position, node)
        self._add_factor((network.target,), np.eye(self._sizes[network.target])[-1])
        self._contraction = _contraction(tuple(self._scopes), tuple(self._sizes))
        self.cells = self._contraction.cells

    @property
    def fits(self) -> bool:
        return self.cells <= MAX_CELLS

    def interval(self, risk: float) -> None:
        return None

    def risks(self, choices: Choices) -> Floats:
        parts = [
            np.broadcast_to(self._contraction.value(self._under(part)), len(part)) for part in self._batches(choices)
        ]
        return _probability(np.concatenate([np.empty(0), *parts]))

    def changes(self, choices: Choices, wanted: Flags | None = None) -> Changes:
        nodes = self.network.nodes
        risk, released = np.empty(len(choices)), np.empty(choices.shape)
        forced = np.full((*choices.shape, self.network.most_states), np.inf)
        start = 0
        for part in self._batches(choices):
            rows = slice(start, start := start + len(part))
            risk[rows], slopes = self._contraction.gradients(self._under(part))
            for position, (node, main) in enumerate(zip(nodes, self._main, strict=True)):
                slope = slopes[main]
                released[rows, position] = (slope * self._factors[main]).reshape(-1, slope.shape[-1]).sum(axis=0)
                held = slope[-1] if node.inputs else slope.reshape(-1, *slope.shape[-2:]).sum(axis=0)
                forced[rows, position, : node.size] = held.T
        return Changes(
            _probability(risk), np.where(np.isinf(forced), np.inf, _probability(forced)), _probability(released)
        )

    def marginals(self, row: Choices) -> list[Floats]:
        factors = self._under(row[None])
        factors[-1] = np.ones_like(factors[-1])
        _, slopes = self._contraction.gradients(factors)
        return [
            _probability((slopes[main] * factors[main]).reshape(-1, node.size).sum(axis=0))
            for node, main in zip(self.network.nodes, self._main, strict=True)
        ]

    def slopes(self, row: Choices) -> list[tuple[Floats, list[float]]]:
        """For each node, the risk's derivative by each of its `values` and by each of its impacts."""
        _, slopes = self._contraction.gradients(self._under(row[None]))
        found = []
        for node, state, main, impacts in zip(self.network.nodes, row, self._main, self._impacts, strict=True):
            slope = slopes[main][..., 0] * (state == FREE)
            if node.inputs:
                slope = np.cumsum((slope * _differences(node.size)).sum(axis=1)[::-1])[::-1]
            found.append((slope, [float((slopes[slot][..., 0] * shape).sum()) for slot, shape in impacts]))
        return found

    def _add_factor(self, scope: tuple[int, ...], values: Floats) -> int:
        self._scopes.append(scope)
        self._factors.append(values[..., None])
        return len(self._factors) - 1

    def _add_variable(self, size: int) -> int:
        self._sizes.append(size)
        return len(self._sizes) - 1

    def _add_node(self, position: int, node: Node) -> None:
        self._impacts.append([])
        if not node.inputs:
            self._main.append(self._add_factor((*node.parents, position), node.values))
            return
        level = self._add_variable(node.size)
        self._main.append(
            self._add_factor((level, position), _differences(node.size) * np.cumsum(node.values)[:, None])
        )
        worse = np.triu(np.ones((node.size, node.size)), 1)
        for sources, impact in node.inputs:
            if len(sources) == 1:
                self._impacts[-1].append((self._add_factor((level, sources[0]), 1 - impact * worse), -worse))
                continue
            # 1 − impact × (all sources worse) is a sum of two products, told apart by one more helper.
            term = self._add_variable(2)
            self._impacts[-1].append((self._add_factor((term,), np.array([1, -impact])), np.array([0.0, -1.0])))
            for source in sources:
                self._add_factor((term, level, source), np.stack([np.ones_like(worse), worse]))

    def _batches(self, choices: Choices) -> list[Choices]:
        size = max(1, BATCH_CELLS // self.cells)
        return [choices[start : start + size] for start in range(0, len(choices), size)]

    def _under(self, choices: Choices) -> list[Floats]:
        factors = list(self._factors)
        for position in np.flatnonzero((choices != FREE).any(axis=0)).tolist():
            node, main, states = self.network.nodes[position], self._main[position], choices[:, position]
            levels = np.arange(node.size)
            held = levels[:, None] == states
            if node.inputs:
                # At the last level every input's factor is 1, so the links drop out.
                held = (levels == node.size - 1)[:, None, None] & held
            factors[main] = np.where(states == FREE, factors[main], held)
        return factors


@lru_cache(maxsize=16)
def _contraction(scopes: tuple[tuple[int, ...], ...], sizes: tuple[int, ...]) -> Contraction:
    return Contraction(scopes, sizes)


@cache
def _differences(size: int) -> Floats:
    return np.eye(size) - np.eye(size, k=1)


def _probability(values: Floats) -> Floats:
    return np.where(values < NOISE, 0.0, np.minimum(values, 1.0))
