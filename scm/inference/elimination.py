"""Exact inference over a whole network by variable elimination.

A rule never becomes a table. Its chance of being in state y or better is a product with one term per input, so it
gets a helper variable for y, one small factor per input, and a factor that takes differences between successive y.
This is the multiplicative factorisation of noisy-MAX (Díez and Galán, 2003), extended to alternative suppliers.
"""

from collections.abc import Sequence
from functools import cache, lru_cache

import numpy as np

from scm.arrays import FREE, Choices, Floats
from scm.clock import checkpoint
from scm.inference.contraction import Contraction
from scm.inference.network import Node


class Elimination:
    """The mean of some weights on the last node's states. `weights` has a row a state, and a column a plan or one."""

    def __init__(self, nodes: Sequence[Node]) -> None:
        self._nodes = nodes
        self._sizes = [node.size for node in nodes]
        self._scopes: list[tuple[int, ...]] = []
        self._factors: list[Floats] = []
        self._main: list[int] = []
        # Per node and input: the factor that holds the impact, and that factor's derivative by it.
        self._impacts: list[list[tuple[int, Floats]]] = []
        for position, node in enumerate(nodes):
            checkpoint()
            self._add_node(position, node)
        self._contraction = _contraction((*self._scopes, (len(nodes) - 1,)), tuple(self._sizes))
        self.cells = self._contraction.cells

    def mean(self, choices: Choices, weights: Floats) -> Floats:
        return self._contraction.value([*self._under(choices), weights])

    def differences(self, choices: Choices, weights: Floats, most_states: int) -> tuple[Floats, Floats]:
        """What forcing each node into each state, and releasing it, adds to the mean."""
        mean, slopes = self._contraction.gradients([*self._under(choices), weights])
        forced, released = np.zeros((*choices.shape, most_states)), np.empty(choices.shape)
        checkpoint(10 * len(self._nodes), 10 * forced.size)
        for position, (node, main) in enumerate(zip(self._nodes, self._main, strict=True)):
            slope = slopes[main]
            released[:, position] = (slope * self._factors[main]).reshape(-1, slope.shape[-1]).sum(axis=0)
            held = slope[-1] if node.inputs else slope.reshape(-1, *slope.shape[-2:]).sum(axis=0)
            forced[:, position, : node.size] = held.T
        return forced - mean[:, None, None], released - mean[:, None]

    def marginals(self, row: Choices) -> list[Floats]:
        factors = [*self._under(row[None]), np.ones((self._nodes[-1].size, 1))]
        _, slopes = self._contraction.gradients(factors)
        return [
            (slopes[main] * factors[main]).reshape(-1, node.size).sum(axis=0)
            for node, main in zip(self._nodes, self._main, strict=True)
        ]

    def slopes(self, row: Choices, weights: Floats) -> list[tuple[Floats, list[float]]]:
        """For each node, the mean's derivative by each of its `values` and by each of its impacts."""
        _, slopes = self._contraction.gradients([*self._under(row[None]), weights])
        found = []
        for node, state, main, impacts in zip(self._nodes, row, self._main, self._impacts, strict=True):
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
        worse = _worse(node.size)
        for sources, impact in node.inputs:
            if len(sources) == 1:
                self._impacts[-1].append((self._add_factor((level, sources[0]), 1 - impact * worse), -worse))
                continue
            # 1 − impact × (all sources worse) is a sum of two products, told apart by one more helper.
            term = self._add_variable(2)
            self._impacts[-1].append((self._add_factor((term,), np.array([1, -impact])), np.array([0.0, -1.0])))
            for source in sources:
                self._add_factor((term, level, source), np.stack([np.ones_like(worse), worse]))

    def _under(self, choices: Choices) -> list[Floats]:
        factors, held_anywhere = list(self._factors), np.flatnonzero((choices != FREE).any(axis=0))
        checkpoint(10 * len(held_anywhere), 8 * len(held_anywhere) * len(choices))
        for position in held_anywhere.tolist():
            node, main, states = self._nodes[position], self._main[position], choices[:, position]
            levels = np.arange(node.size)
            held = levels[:, None] == states
            if node.inputs:
                # At the last level every input's factor is 1, so the links drop out.
                held = (levels == node.size - 1)[:, None, None] & held
            factors[main] = np.where(states == FREE, factors[main], held)
        return factors


@lru_cache(maxsize=256)
def _contraction(scopes: tuple[tuple[int, ...], ...], sizes: tuple[int, ...]) -> Contraction:
    return Contraction(scopes, sizes)


@cache
def _differences(size: int) -> Floats:
    return np.eye(size) - np.eye(size, k=1)


@cache
def _worse(size: int) -> Floats:
    return np.triu(np.ones((size, size)), 1)
