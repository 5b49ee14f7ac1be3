"""The cheap bound of a part: cut it to a tree, and pass convex curves of cost against failure downstream.

Only last states count here. The curves are short, so plain lists are many times quicker than arrays.
"""

import itertools
import math
from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from scm.arrays import Choices, Floats
from scm.clock import checkpoint
from scm.inference.network import ALWAYS, Network, Node
from scm.solvers.search.relaxation import relaxed

# The corners of a convex curve, as (cost, value), by rising cost and falling value. The first costs nothing.
Hull = list[tuple[float, float]]
# A certain failure has no logarithm. A lower chance keeps the bound true.
NEARLY_CERTAIN = 1 - 1e-15


class TreeBound:
    def __init__(self, network: Network) -> None:
        self._nodes, self._targets = relaxed(network, share=0).nodes, network.targets
        self._exclusive = network.exclusive
        self._stakes = {target: float(weights[-1] - weights[-2]) for target, weights in self._targets.items()}
        # What hangs on each node. One with several customers divides its branch's costs among them by this.
        self._carried = defaultdict(float, self._stakes)
        for position in reversed(range(len(self._nodes))):
            for parent in self._nodes[position].parents:
                self._carried[parent] += self._carried[position]
        checkpoint(5 * len(self._nodes))

    def risk(self, plan: Choices) -> float:
        """The tree's risk under one plan: its hull if that plan is free and nothing else is for sale."""
        states = np.arange(max(node.size for node in self._nodes))
        return self.hull(np.where(plan[:, None] == states, 0.0, math.inf))[0][1]

    def hull(self, prices: Floats) -> Hull:
        """A convex curve of cost against risk that no plan gets below."""
        offers, hulls = prices.tolist(), dict[int, Hull]()

        def branch(source: int, carried: float) -> Hull:
            share = self._share(source, carried)
            return hulls[source] if share == 1 else [(cost * share, fails) for cost, fails in hulls[source]]

        for position, node in enumerate(self._nodes):
            if not (carried := self._carried[position]):
                continue
            if node.is_rule:
                inputs = [([branch(source, carried) for source in sources], impact) for sources, impact in _apart(node)]
                points = _any_fails(float(node.values[-1]), [(_all_fail(legs), impact) for legs, impact in inputs])
            elif node.picks:
                options = [
                    branch(node.parents[pick], carried) if pick > 0 else [(0.0, float(pick == ALWAYS))]
                    for pick in node.picks
                ]
                points = self._picked(node.parents[0], options, offers[node.parents[0]])
            else:
                points = self._table(node, offers, carried)
            if (price := min(offers[position][: node.size - 1])) < math.inf:
                points = [*(point for point in points if point[0] < price), (price, 0.0)]
            hulls[position] = _corners(points)
            checkpoint(4 + 3 * len(node.parents) + 1.2 * len(points))
        least = sum(float(weights[0]) for weights in self._targets.values())
        losses = [
            [(cost, stake * fails) for cost, fails in branch(target, stake)]
            for target, stake in self._stakes.items()
            if stake
        ]
        return added([[(0.0, least)], *losses])

    def _share(self, source: int, carried: float) -> float:
        return 1 if self._exclusive else carried / self._carried[source]

    def _picked(self, chooser: int, options: list[Hull], prices: list[float]) -> Hull:
        """One of several branches: drawn by chance, or picked by what is bought."""
        chances = zip(self._nodes[chooser].values.tolist(), options, strict=True)
        drawn = added([[(cost, chance * fails) for cost, fails in hull] for chance, hull in chances if chance])
        offered = [(price, hull) for price, hull in zip(prices, options, strict=False) if price < math.inf]
        return sorted([*drawn, *((price + cost, fails) for price, hull in offered for cost, fails in hull)])

    def _table(self, node: Node, offers: list[list[float]], carried: float) -> Hull:
        """A guard follows its switch. Any other table counts as its best row."""
        parent, fails = node.parents[0], node.values[..., -1]
        if len(node.parents) > 1 or self._nodes[parent].parents:
            return [(0.0, float(fails.min()))]
        share = self._share(parent, carried)
        rows = zip(offers[parent], fails.tolist(), strict=False)
        bought = [(price * share, chance) for price, chance in rows if price < math.inf]
        return sorted([(0.0, float(self._nodes[parent].values @ fails)), *bought])


def added(hulls: list[Hull]) -> Hull:
    """Convex curves add up by taking their edges from the steepest on."""
    edges = sorted(
        ((cost - paid) / (before - value), cost - paid, before - value)
        for hull in hulls
        for (paid, before), (cost, value) in itertools.pairwise(hull)
        if value < before
    )
    costs = itertools.accumulate((spent for _, spent, _ in edges), initial=0.0)
    # Added up from the far end, so that small values keep their digits.
    values = itertools.accumulate((gain for *_, gain in reversed(edges)), initial=sum(hull[-1][1] for hull in hulls))
    checkpoint(1.2 * len(edges))
    return list(zip(costs, reversed(list(values)), strict=True))


def _apart(node: Node) -> Iterable[tuple[tuple[int, ...], float]]:
    """The inputs, less any that shares a source with an earlier one and so is not independent of it."""
    used = set[int]()
    for sources, impact in node.inputs:
        if used.isdisjoint(sources):
            used.update(sources)
            yield sources, impact


def _all_fail(alternatives: list[Hull]) -> Hull:
    found, *others = alternatives
    for other in others:
        checkpoint(len(found) * len(other))
        found = _corners(sorted((cost + more, fails * too) for cost, fails in found for more, too in other))
    return found


def _any_fails(own: float, inputs: list[tuple[Hull, float]]) -> Hull:
    """The logarithms of the chances of being spared add up, and their hull holds the corners of the product's."""
    if not inputs:
        return [(0.0, own)]
    if len(inputs) == 1:
        return [(cost, own + (1 - own) * inputs[0][1] * fails) for cost, fails in inputs[0][0]]
    logs = [
        _corners([(cost, -math.log1p(-min(impact * fails, NEARLY_CERTAIN))) for cost, fails in hull])
        for hull, impact in inputs
    ]
    return [(cost, own - (1 - own) * math.expm1(-log)) for cost, log in added(logs)]


def _corners(points: Hull) -> Hull:
    """The lower convex hull of points that come by rising cost."""
    hull = points[:1]
    for cost, value in points:
        if value >= hull[-1][1]:
            continue
        if cost == hull[-1][0]:
            hull.pop()
        while len(hull) > 1:
            (first_cost, first), (second_cost, second) = hull[-2:]
            if (first - second) * (cost - second_cost) > (second - value) * (second_cost - first_cost):
                break
            hull.pop()
        hull.append((cost, value))
    return hull
