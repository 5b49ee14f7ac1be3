"""Exact inference in a timed model.

A target that no cause reaches by two paths follows from the network for all plans, whose nodes are then independent.
Any other target is lowered again for each choice of stocks, which leaves it few edges, and is eliminated as usual.
"""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import lru_cache

import numpy as np

from scm.arrays import FREE, Choices, Flags, Floats, Indices
from scm.clock import checkpoint
from scm.errors import SolverError
from scm.inference.evaluator import Changes, Evaluator, Interval
from scm.inference.exact import MAX_CELLS, ExactEvaluator
from scm.inference.independent import IndependentEvaluator
from scm.inference.network import Network, network_of_tables, too_many_combinations
from scm.inference.paths import is_a_tree
from scm.inference.simulation import REPORT_DRAWS, REPORT_SEED, Simulator, draws_for, interval_of
from scm.inference.stock_lowering import UNSET, Scope, StockLowering
from scm.model import SupplyChain

# Exactness is decided with no stock bought and with all. The plans between these may take this much more memory.
HEADROOM = 8
MOST_COMBINATIONS = 5_000
REMEMBERED_NODES = 200_000
# Lowering and ordering take this much work for each node. It is counted even if their result is remembered.
WORK_A_NODE = 30
Settled = tuple[tuple[str, str], ...]


def network_for_all_plans(chain: SupplyChain) -> Network:
    """Its nodes are taken as independent. That is exact in a tree, and a guide for the search elsewhere."""
    weights = {name: shares[-1] for name, shares in chain.target_weights.items()}
    lowering = StockLowering(chain, Scope(weights, gated=chain.names))
    return lowering.network(rounded=lowering.rounded, exclusive=is_a_tree(chain, chain.targets))


def tabulated_network(chain: SupplyChain, whole: Network) -> Network:
    """For Pyomo: each target as a table over the options that reach it. Its cuts over the edges would be too wide."""
    for_sale, tables = sorted({node for node, _ in whole.costs}), []
    for name, (position, weights) in zip(chain.targets, whole.targets.items(), strict=True):
        options = np.intersect1d(whole.upstream_of([position]), for_sale).astype(int)
        sizes = [whole.nodes[node].size for node in options]
        if math.prod(sizes) > MOST_COMBINATIONS:
            raise too_many_combinations(name, MOST_COMBINATIONS)
        plans = whole.no_choices(math.prod(sizes))
        for node, states in zip(options, np.indices(sizes).reshape(len(sizes), len(plans)), strict=True):
            plans[:, node] = np.where(states == whole.nodes[node].states.index(UNSET), FREE, states)
        tables.append((options.tolist(), Knot(chain, name, whole).risks(plans).reshape(sizes), float(weights[-1])))
    return network_of_tables(whole, tables)


class Knot:
    """The chance that one participant is short, for plans that are rows over the nodes of `network`."""

    def __init__(self, chain: SupplyChain, name: str, network: Network) -> None:
        self._chain, self._name, self._network = chain, name, network
        people = chain.upstream_of(name)
        names = {*people, *(hazard.name for one in people for hazard in chain.hazards_on.get(one, ()))}
        measures = [m for m in chain.measures if not names.isdisjoint(m.acts_on) and m.name in network.index]
        # These measures move edges or reshape outages. The others are switches in every lowering.
        moving = [m.name for m in measures if any(level.effect != "cuts" for level in m.levels)]
        self.moving = np.array([network.index[name] for name in moving], dtype=int)
        self._gates = np.array(sorted(network.index[name] for name in names if name in network.index), dtype=int)
        self._lowered = lru_cache(maxsize=max(4, REMEMBERED_NODES // (4 * len(chain.targets) * len(names))))(
            self._lower
        )
        extremes = network.no_choices(2)
        extremes[1, self.moving] = [len(network.nodes[node].states) - 2 for node in self.moving]
        tried = [self._network_for(self._settled(row), frozenset()) for row in extremes]
        self.exact, self._nodes = all(ExactEvaluator(one).fits for one in tried), len(tried[-1].nodes)
        # Every plan gets the same number of draws, so that one interval fits all.
        self.draws = REPORT_DRAWS if self.exact else min(draws_for(one, REPORT_DRAWS) for one in tried) // 16 * 8

    def risks(self, choices: Choices) -> Floats:
        found = np.empty(len(choices))
        for rows in _alike(choices[:, self.moving]):
            gated = self._gates[(choices[rows][:, self._gates] != FREE).any(axis=0)]
            evaluator, ours, theirs = self._evaluator(choices[rows[0]], gated)
            distinct, back = np.unique(choices[rows][:, ours], axis=0, return_inverse=True)
            plans = evaluator.network.no_choices(len(distinct))
            plans[:, theirs] = distinct
            found[rows] = evaluator.risks(plans)[back.ravel()]
        return found

    def differences(self, row: Choices, wanted: Flags | None) -> tuple[float, Floats, Floats]:
        """The chance under one plan, and what forcing each node into each state, or releasing it, adds to that."""
        nodes, states = len(row), self._network.most_states
        forced, released = np.zeros((nodes, states)), np.zeros(nodes)
        asked = np.ones((nodes, states), dtype=bool) if wanted is None else wanted
        evaluator, ours, theirs = self._evaluator(row, self._gates[(asked.any(axis=1) | (row != FREE))[self._gates]])
        plan, width = evaluator.network.no_choices(), min(states, evaluator.network.most_states)
        plan[0, theirs] = row[ours]
        inner_wanted = np.zeros((plan.shape[1], evaluator.network.most_states), dtype=bool)
        inner_wanted[theirs, :width] = asked[ours, :width]
        inner = evaluator.changes(plan, inner_wanted)
        risk = float(inner.risk[0])
        forced[ours, :width], released[ours] = inner.forced[0, theirs, :width] - risk, inner.released[0, theirs] - risk
        for node in self.moving.tolist():
            levels = [state for state in range(self._network.nodes[node].size - 1) if asked[node, state]]
            changed = np.repeat(row[None], len(levels) + 1, axis=0)
            changed[:, node] = [*levels, FREE]
            more = self.risks(changed) - risk
            forced[node, levels], released[node] = more[:-1], more[-1]
            forced[node, self._network.nodes[node].size - 1] = released[node]
        return risk, forced, released

    def _settled(self, row: Choices) -> Settled:
        nodes = self._network.nodes
        return tuple(
            (nodes[node].name, UNSET if row[node] == FREE else nodes[node].states[row[node]]) for node in self.moving
        )

    def _evaluator(self, row: Choices, gated: Indices) -> tuple[Evaluator, Indices, Indices]:
        checkpoint(WORK_A_NODE * self._nodes)
        return self._lowered(self._settled(row), frozenset(self._network.nodes[node].name for node in gated))

    def _network_for(self, settled: Settled, gated: frozenset[str]) -> Network:
        return StockLowering(self._chain, Scope({self._name: 1.0}, gated, dict(settled), joint=True)).network()

    def _lower(self, settled: Settled, gated: frozenset[str]) -> tuple[Evaluator, Indices, Indices]:
        """An evaluator, and the positions of its switches in the network for all plans and in its own."""
        network = self._network_for(settled, gated)
        ours, theirs = (
            np.array([one.index[name] for name in network.index], dtype=int) for one in (self._network, network)
        )
        if not self.exact:
            return Simulator(network, self.draws, REPORT_SEED), ours, theirs
        evaluator = ExactEvaluator(network)
        if evaluator.eliminated[1] > HEADROOM * MAX_CELLS:
            raise SolverError(f"With these stocks, the supply of {self._name} is too tangled to work out.")
        return evaluator, ours, theirs


def _alike(rows: Choices) -> Iterator[Indices]:
    """The numbers of the rows, in groups of equal ones."""
    groups: dict[bytes, list[int]] = {}
    for number, row in enumerate(rows):
        groups.setdefault(row.tobytes(), []).append(number)
    return map(np.array, groups.values())


class TimedEvaluator:
    """The risk is the sum of the targets' shares: those of the plain ones together, and one for each knot."""

    def __init__(self, chain: SupplyChain) -> None:
        self.network = network = network_for_all_plans(chain)
        self._knots: list[tuple[float, Knot]] = []
        plain = {}
        for name, (position, weights) in zip(chain.targets, network.targets.items(), strict=True):
            if not network.rounded and (network.exclusive or is_a_tree(chain, [name])):
                plain[position] = weights
            else:
                self._knots.append((float(weights[-1]), Knot(chain, name, network)))
        self._plain = IndependentEvaluator(replace(network, targets=plain)) if plain else None
        self.exact = all(knot.exact for _, knot in self._knots)

    @property
    def is_quick(self) -> bool:
        return not self._knots

    def interval(self, risk: float) -> Interval | None:
        return None if self.exact else interval_of(risk, min(knot.draws for _, knot in self._knots))

    def risks(self, choices: Choices) -> Floats:
        plain = self._plain.risks(choices) if self._plain else np.zeros(len(choices))
        return np.minimum(sum((weight * knot.risks(choices) for weight, knot in self._knots), plain), 1)

    def changes(self, choices: Choices, wanted: Flags | None = None) -> Changes:
        if self._plain:
            plain = self._plain.changes(choices)
            risk, forced, released = plain.risk, plain.forced, plain.released
        else:
            risk, released = np.zeros(len(choices)), np.zeros(choices.shape)
            lacks = np.arange(self.network.most_states) >= np.array([node.size for node in self.network.nodes])[:, None]
            forced = np.repeat(np.where(lacks, np.inf, 0)[None], len(choices), axis=0)
        for number, row in enumerate(choices):
            for weight, knot in self._knots:
                own, more_if_forced, more_if_released = knot.differences(row, wanted)
                risk[number] += weight * own
                forced[number] += weight * (own + more_if_forced)
                released[number] += weight * (own + more_if_released)
        if wanted is not None and self._knots:
            forced[:, ~wanted] = np.inf
        return Changes(risk, np.maximum(forced, 0), np.maximum(released, 0))


def shortages(
    chain: SupplyChain, plan: Mapping[str, str], names: Iterable[str]
) -> dict[str, tuple[float, Interval | None]]:
    """For each of these participants, its chance of being short under one plan, with an interval if estimated."""
    forced = {name: state for name, state in plan.items() if name not in chain.measure_by_name}
    settled = {m.name: plan.get(m.name, m.settled or UNSET) for m in chain.measures}

    def lowered(targets: Iterable[str], joint: bool) -> tuple[Network, Choices]:
        lowering = StockLowering(chain, Scope(dict.fromkeys(targets, 1.0), forced, settled, joint))
        network = lowering.network(rounded=lowering.rounded)
        return network, network.encode([forced])

    names, found = list(names), dict[str, tuple[float, Interval | None]]()
    if plain := [name for name in names if is_a_tree(chain, [name])]:
        network, row = lowered(plain, joint=False)
        chances = IndependentEvaluator(network).marginals(row[0])
        found = (
            {}
            if network.rounded
            else {name: (float(chances[node][-1]), None) for name, node in zip(plain, network.targets, strict=True)}
        )
    for name in (name for name in names if name not in found):
        network, row = lowered([name], joint=True)
        exact = ExactEvaluator(network)
        evaluator = exact if exact.fits else Simulator(network, REPORT_DRAWS, REPORT_SEED)
        chance = float(evaluator.risks(row)[0])
        found[name] = chance, evaluator.interval(chance)
    return found
