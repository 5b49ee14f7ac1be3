"""Inference by simulation, for chains too tangled for exact inference.

Every plan meets the same random draws, so that plans can be compared finely. The draws of a node are the bits of a
Python integer, one integer for each "worse than state y", which makes a rule a few bitwise operations.
"""

import heapq
import math
from functools import cached_property

import numpy as np

from scm.arrays import FREE, Choices, Flags, Floats, Indices
from scm.clock import checkpoint, paced
from scm.inference.evaluator import Changes, Interval
from scm.inference.independent import IndependentEvaluator
from scm.inference.network import Network

Worse = tuple[int, ...]
MAX_BITS = 2**29
SEARCH_DRAWS, SEARCH_SEED = 2**16, 1
# A plan that was picked for doing well on one sample is reported on another.
REPORT_DRAWS, REPORT_SEED = 2**18, 2


class Simulator:
    exact = False

    def __init__(self, network: Network, draws: int, seed: int) -> None:
        self.network = network
        self.draws = draws_for(network, draws)
        self._seed = seed
        self._all = (1 << self.draws) - 1
        self._own: list[Worse] = []
        self._passes: list[list[int]] = []
        for position, node in enumerate(paced(network.nodes)):
            rng = self._generator(position)
            luck = rng.random(self.draws)
            self._own.append(tuple(_pack(luck >= edge) for edge in np.cumsum(node.values)[:-1]) if node.is_rule else ())
            self._passes.append([_pack(rng.random(self.draws, np.float32) < impact) for _, impact in node.inputs])

    def interval(self, risk: float) -> Interval:
        return interval_of(risk, self.draws)

    def risks(self, choices: Choices) -> Floats:
        risks = np.array([self._risk(self._run(row.tolist())) for row in choices])
        if (unseen := risks == 0).any():
            risks[unseen] = np.minimum(self._guide.risks(choices[unseen]), 0.5 / self.draws)
        return risks

    def marginals(self, row: Choices) -> list[Floats]:
        counts = (
            np.diff([0, *(self.draws - bits.bit_count() for bits in worse), self.draws])
            for worse in self._run(row.tolist())
        )
        return [
            np.where(seen, seen, np.minimum(guide * self.draws, 0.5)) / self.draws
            for seen, guide in zip(counts, self._guide.marginals(row), strict=True)
        ]

    @cached_property
    def _guide(self) -> IndependentEvaluator:
        """What no draw showed may still be possible. Its chance is then taken from here, up to half a draw."""
        return IndependentEvaluator(self.network)

    def changes(self, choices: Choices, wanted: Flags | None = None) -> Changes:
        risk, released = np.empty(len(choices)), np.empty(choices.shape)
        forced = np.full((*choices.shape, self.network.most_states), np.inf)
        for number, row in enumerate(choices.tolist()):
            states = self._run(row)
            risk[number] = released[number] = self._risk(states)
            for position, node in enumerate(self.network.nodes):
                for state in (s for s in range(node.size) if wanted is None or wanted[position, s]):
                    forced[number, position, state] = self._risk_with(
                        row, states, position, self._held(position, state)
                    )
                if row[position] != FREE:
                    released[number, position] = self._risk_with(row, states, position, self._draw(position, states))
        return Changes(risk, forced, released)

    def _generator(self, position: int) -> np.random.Generator:
        return np.random.default_rng([self._seed, position])

    def _risk(self, states: list[Worse]) -> float:
        counts = (
            stake * bits.bit_count()
            for target in self.network.targets
            for stake, bits in zip(self.network.stakes[:, target].tolist(), states[target], strict=False)
        )
        return min(1.0, self.network.least_risk + sum(counts) / self.draws)

    def _held(self, position: int, state: int) -> Worse:
        return tuple(self._all if state > level else 0 for level in range(self.network.nodes[position].size - 1))

    def _run(self, row: list[int]) -> list[Worse]:
        states: list[Worse] = []
        for position, state in enumerate(row):
            states.append(self._draw(position, states) if state == FREE else self._held(position, state))
        return states

    def _risk_with(self, row: list[int], before: list[Worse], position: int, value: Worse) -> float:
        """The risk after one node changes, following the change only as far as it reaches."""
        states, waiting, seen = list(before), [position], {position}
        while waiting:
            current = heapq.heappop(waiting)
            states[current] = value if current == position else self._draw(current, states)
            if states[current] != before[current]:
                for child in self.network.children[current]:
                    if row[child] == FREE and child not in seen:
                        seen.add(child)
                        heapq.heappush(waiting, child)
        return self._risk(states)

    def _draw(self, position: int, states: list[Worse]) -> Worse:
        node = self.network.nodes[position]
        passes = (1 + len(node.parents) + len(node.inputs)) * (node.size - 1)
        checkpoint(1, self.draws * passes / (100 if node.is_rule else 0.7))
        if not node.is_rule:
            rows = tuple(self._unpack(states[parent]) for parent in node.parents)
            luck = self._generator(position).random(self.draws)
            edges = np.cumsum(node.values, axis=-1)
            return tuple(_pack(luck >= edges[..., level][rows]) for level in range(node.size - 1))
        worse = []
        for level, bits in enumerate(self._own[position]):
            for (sources, _), passed in zip(node.inputs, self._passes[position], strict=True):
                for source in sources:
                    passed &= states[source][level]
                bits |= passed
            worse.append(bits)
        return tuple(worse)

    def _unpack(self, worse: Worse) -> Indices:
        packed = np.frombuffer(b"".join(bits.to_bytes(self.draws // 8) for bits in worse), np.uint8)
        states: Indices = np.unpackbits(packed).reshape(len(worse), -1).sum(axis=0, dtype=np.uint8)
        return states


def draws_for(network: Network, wanted: int) -> int:
    """As many of those that are wanted as fit in memory."""
    streams = sum(2 * (node.size - 1) + len(node.inputs) for node in network.nodes)
    return min(wanted, max(1024, MAX_BITS // streams // 8 * 8))


def interval_of(risk: float, draws: int) -> Interval:
    """Wilson's interval, which stays honest when few draws fail."""
    spread = 1.96**2 / draws
    middle = (risk + spread / 2) / (1 + spread)
    half = math.sqrt(spread * risk * (1 - risk) + spread**2 / 4) / (1 + spread)
    return max(0.0, min(risk, middle - half)), min(1.0, middle + half)


def _pack(flags: Flags) -> int:
    return int.from_bytes(np.packbits(flags).tobytes())
