"""Exact inference under interventions.

Suppliers with no source in common are independent, so most nodes follow from their suppliers' chances alone. The
exception is a knot: a node that two paths from one source meet in. Its chances come from variable elimination over
everything upstream of it.
"""

from dataclasses import dataclass

import numpy as np

from scm.arrays import FREE, Choices, Flags, Floats, Indices
from scm.inference.elimination import Elimination
from scm.inference.independent import IndependentEvaluator, Pass, weights_of_states
from scm.inference.network import Network
from scm.tolerances import NO_GAIN

MAX_CELLS = 2**23
STEPS_A_NODE = 8


@dataclass(frozen=True)
class _Knot:
    """`members` are the knot and all upstream of it. `levels` are those of its chances that the risk depends on."""

    node: int
    members: Indices
    levels: list[int]
    elimination: Elimination


class ExactEvaluator(IndependentEvaluator):
    exact = True

    def __init__(self, network: Network) -> None:
        super().__init__(network)
        self._knots: dict[int, _Knot] = {}
        for node, levels in _knots(network).items():
            members = network.upstream_of([node])
            self._knots[node] = _Knot(node, members, levels, Elimination(network.nodes_among(members)))
        self._cells += max((knot.elimination.cells for knot in self._knots.values()), default=0)
        self._steps += STEPS_A_NODE * self.eliminated[0]
        self._is_knot = np.isin(np.arange(len(network.nodes)), list(self._knots))
        self._places = [
            np.flatnonzero(self._is_knot[layer.nodes]).tolist() if self._knots else [] for layer in self._layers
        ]

    @property
    def fits(self) -> bool:
        return all(knot.elimination.cells <= MAX_CELLS for knot in self._knots.values())

    @property
    def eliminated(self) -> tuple[int, int]:
        """The nodes and the cells that elimination works through. They set the time of a call, and of a plan."""
        knots = self._knots.values()
        return sum(len(knot.members) for knot in knots), sum(knot.elimination.cells for knot in knots)

    def marginals(self, row: Choices) -> list[Floats]:
        guide = super().marginals(row)
        found = list(guide)
        for knot in self._knots.values():
            for member, chances in zip(knot.members, knot.elimination.marginals(row[knot.members]), strict=True):
                found[member] = resolved(chances, guide[member])
        return found

    def slopes(self, row: Choices) -> list[tuple[Floats, list[float]]]:
        found, outer = super().slopes(row), self._backward(self._forward(row[None]))
        for knot in self._knots.values():
            inner = knot.elimination.slopes(row[knot.members], self._weights(knot, outer))
            for member, (by_value, by_impact) in zip(knot.members, inner, strict=True):
                found[member] = found[member][0] + by_value, np.add(found[member][1], by_impact).tolist()
        return found

    def _weights(self, knot: _Knot, slopes: Floats) -> Floats:
        return weights_of_states(slopes[..., knot.node])[:, : self.network.nodes[knot.node].size].T

    def _corrected(self, layer: int, choices: Choices, values: Floats) -> Floats:
        for place in self._places[layer]:
            knot = self._knots[self._layers[layer].nodes[place]]
            upstream = choices[:, knot.members]
            upstream[:, -1] = FREE
            states = np.arange(self.network.nodes[knot.node].size)[:, None]
            for level in knot.levels:
                chance = knot.elimination.mean(upstream, (states > level).astype(float))
                values[:, level, place] = resolved(chance, values[:, level, place])
        return values

    def _passes_back(self, found: Pass) -> Flags:
        return super()._passes_back(found) & ~self._is_knot

    def _differences(self, found: Pass, slopes: Floats) -> tuple[Floats, Floats]:
        forced, released = super()._differences(found, slopes)
        for knot in self._knots.values():
            inner_forced, inner_released = knot.elimination.differences(
                found.choices[:, knot.members], self._weights(knot, slopes), self.network.most_states
            )
            # The knot's own changes are counted already.
            forced[:, knot.members[:-1]] += inner_forced[:, :-1]
            released[:, knot.members[:-1]] += inner_released[:, :-1]
        return forced, released


def resolved(chances: Floats, guide: Floats) -> Floats:
    """Elimination takes differences, so it cannot tell a tiny chance from none. Independent suppliers can."""
    return np.where(chances < NO_GAIN, np.minimum(guide, NO_GAIN), np.minimum(chances, 1.0))


def _knots(network: Network) -> dict[int, list[int]]:
    """The knots that the risk is computed from, each with the levels that are needed of it."""
    needed = {node: np.flatnonzero(network.stakes[:, node]).tolist() for node in network.targets}
    knots = {}
    for position in reversed(range(len(network.nodes))):
        if position in needed and position in network.meeting_points:
            knots[position] = needed[position]
        elif position in needed:
            for parent in network.nodes[position].parents:
                needed[parent] = list(range(network.nodes[parent].size - 1))
    return knots
