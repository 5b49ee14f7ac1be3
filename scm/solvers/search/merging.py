"""Branch merging: work downstream, keeping for each branch only the partial plans that nothing cheaper beats."""

import heapq
import itertools
import math
from collections import defaultdict
from functools import cache, partial
from typing import Any

import numpy as np

from scm.arrays import FREE, Choices, Floats, Indices
from scm.clock import checkpoint
from scm.errors import TooLargeError
from scm.inference.network import NEVER
from scm.solvers.problem import Problem
from scm.solvers.search import dominance
from scm.solvers.search.front import Front, Origin, Pruning, add, close, fixed_front, multiply
from scm.solvers.search.join_order import FEW_BRANCHES, JoinOrder
from scm.solvers.search.structure import structure_of

MAX_PLAN_BYTES = 2**27
MOST_JOINTS = 1024


def merge(problem: Problem, width: int | None = None, hull: bool = False) -> tuple[Floats, Floats, Choices]:
    """The frontier's costs, risks and plans.

    With `width`, a monotone chain's fronts are held to that many plans by giving runs of them the lowest cost and
    the best values of any. The risks are then lower bounds, and the plans only suggestions.

    With `hull`, only the corners of the frontier's lower convex hull are sure to be found.
    """
    front = _Merger(problem, width, hull).run()
    if len(front) * len(problem.network.nodes) > MAX_PLAN_BYTES:
        raise TooLargeError
    choices = problem.network.no_choices(len(front))
    front.origin.write(choices, np.arange(len(front)))
    return (
        front.costs,
        np.clip(sum(weights[-1] for weights in problem.network.targets.values()) - front.values[0], 0, 1),
        choices,
    )


class _Merger:
    def __init__(self, problem: Problem, width: int | None, hull: bool) -> None:
        self.problem, self.width = problem, width
        self.best_by_one = dominance.hull if hull else dominance.best_by_one
        self.shape = structure_of(problem)
        self.nodes = problem.network.nodes
        self.fronts: dict[int, Front] = {}
        self.links = dict(self.shape.links)
        self.order = JoinOrder(self.links, self.fronts)
        self.odds, self.joints = cache(self.shape.odds), cache(self._joints)
        # A bundle is an axis too, numbered after the root.
        self.bundles = dict(enumerate(self.shape.bundles.items(), self.shape.root + 1))
        self.bundled = {member for members in self.shape.bundles.values() for member in members}

    def run(self) -> Front:
        for position in self.shape.order:
            checkpoint(60)
            front = self._rule(position) if self.nodes[position].is_rule else self._table(position)
            self.fronts[position] = self._with_purchases(position, front)
        parts = []
        for target, weights in self.problem.network.targets.items():
            front = self._link(target, levels := self.shape.levels(target))
            parts.append(front.with_values(np.tensordot(np.diff(weights)[None, -levels:], front.values, 1)))
        return self._combined(self.shape.root, parts, sign=1)

    def _thin(
        self, position: int, sign: int, axes: tuple[int, ...], costs: Floats, values: Floats
    ) -> tuple[Indices, Floats]:
        """`sign` is −1 while alternatives are combined, when values are chances of being worse."""
        merits = values.reshape(-1, len(costs)) if sign > 0 else -values.reshape(-1, len(costs))
        if not self.shape.ordered[position]:
            keep = dominance.extremes(costs, merits)
        elif len(merits) == 1:
            keep = self.best_by_one(costs, merits[0])
        elif position == self.shape.root and (joints := self.joints(axes)) is not None:
            keep = dominance.best_by_some(costs, merits, joints)
        else:
            keep = dominance.best_by_many(costs, merits, self._odds(position, sign, axes))
        values = values.take(keep, axis=-1)
        if self.width is None or len(keep) <= self.width:
            return keep, values
        starts = np.linspace(1, len(keep), self.width - 1, endpoint=False).astype(np.intp)
        starts = np.concatenate([[0], starts])
        return keep[starts], (np.maximum if sign > 0 else np.minimum).reduceat(values, starts, axis=-1)

    def _rule(self, position: int) -> Front:
        node, levels = self.nodes[position], self.shape.levels(position)
        parts = [fixed_front(np.cumsum(node.values)[:-1][-levels:])]
        for sources, impact in node.inputs:
            checkpoint(15 * len(sources))
            if sources[0] not in self.bundled:
                legs = [self._link(source, levels) for source in sources]
                worse = self._combined(position, [leg.with_values(1 - leg.values) for leg in legs], sign=-1)
                parts.append(worse.with_values(1 - impact * worse.values))
        for axis, (customers, members) in self.bundles.items():
            if position in customers:
                if position == customers[0]:
                    self.fronts[axis], self.links[axis] = self._bundle(customers, members), len(customers)
                spared = (np.arange(2 ** len(customers)) >> customers.index(position) & 1 == 0).astype(float)
                parts.append(fixed_front(spared[None], {axis: 1}))
        return self._combined(position, parts, sign=1)

    def _link(self, source: int, levels: int) -> Front:
        if self.links[source] == 1:
            front = self._take(source)
            return front.with_values(front.values[-levels:])
        own_levels = self.shape.levels(source)
        return fixed_front(np.tri(own_levels, own_levels + 1)[-levels:], {source: 1})

    def _take(self, source: int) -> Front:
        """In an exclusive network, another branch may want the same front, but no plan has both branches."""
        return self.fronts[source] if self.problem.network.exclusive else self.fronts.pop(source)

    def _by_purchase(self, position: int) -> Front:
        """A node that picks a parent by what is bought has the best plans of each parent, at that added price."""
        node = self.nodes[position]
        switch, idle = node.parents[0], int(self.nodes[node.parents[0]].values.argmax())
        offers = [(FREE, 0.0), *self.problem.offers[switch]]
        picks = (node.picks[idle if state == FREE else state] for state, _ in offers)
        fronts = [
            self.fronts[node.parents[pick]] if pick > 0 else fixed_front(np.array([float(pick == NEVER)]))
            for pick in picks
        ]
        costs = np.concatenate([front.costs + price for front, (_, price) in zip(fronts, offers, strict=True)])
        fitting = np.flatnonzero(costs <= self.problem.cap)
        keep, values = self._thin(
            position, 1, (), costs[fitting], np.hstack([front.values for front in fronts])[:, fitting]
        )
        keep, starts = fitting[keep], np.cumsum([0, *map(len, fronts)])
        which = np.searchsorted(starts, keep, side="right") - 1
        parts = tuple((front.origin, np.where(which == n, keep - starts[n], FREE)) for n, front in enumerate(fronts))
        return Front(
            costs[keep],
            values,
            {},
            Origin(parts, switch, np.array([state for state, _ in offers], dtype=np.int8)[which]),
        )

    def _table(self, position: int) -> Front:
        node = self.nodes[position]
        if self.problem.network.exclusive and node.picks and self.nodes[node.parents[0]].name:
            return self._by_purchase(position)
        at_most = np.cumsum(node.values, axis=-1)[..., :-1][..., -self.shape.levels(position) :]
        values = at_most.transpose([len(node.parents), *np.argsort(node.parents)])
        return self._close_all(position, fixed_front(values, dict.fromkeys(node.parents, 1)), sign=1)

    def _bundle(self, customers: tuple[int, ...], members: list[int]) -> Front:
        """The joint chance that each set of the customers is spared by all the members."""
        sets = np.arange(2 ** len(customers))
        criteria = _down_sets(len(customers)) @ _joint_from_spared(len(customers))

        def thin(axes: tuple[int, ...], costs: Floats, values: Floats) -> tuple[Indices, Floats]:
            merits = np.tensordot(criteria, values, 1).reshape(-1, len(costs))
            keep = dominance.best_by_many(costs, merits, None)
            return keep, values.take(keep, axis=-1)

        impacts = [dict(self.nodes[c].inputs) for c in customers]
        bundle = fixed_front(np.ones(len(sets)))
        for member in members:
            absorbed = np.prod([1 - impact[member,] * (sets >> bit & 1) for bit, impact in enumerate(impacts)], axis=0)
            front = self.fronts.pop(member)
            spared = front.with_values(1 - np.multiply.outer(1 - absorbed, 1 - front.values[0]))
            bundle = multiply(bundle, spared, Pruning(self.shape.downstream_cap[member], thin))
        return bundle

    def _chances(self, axis: int) -> Front:
        """A supplier's front, with the chance of each state in place of the cumulative ones."""
        front = self.fronts[axis]
        if axis in self.bundles:
            return front.with_values(np.tensordot(_joint_from_spared(self.links[axis]), front.values, 1))
        return front.with_values(np.diff(front.values, axis=0, prepend=0.0, append=1.0))

    def _joints(self, axes: tuple[int, ...]) -> Floats | None:
        """Every distribution that the plans upstream can give these axes, one a row; or None if there are too many."""
        involved, waiting = set(axes), list(axes)
        while waiting:
            fresh = self.fronts[waiting.pop()].links.keys() - involved
            involved |= fresh
            waiting += fresh
        if len(involved) > 16 or math.prod(len(self.fronts[axis]) for axis in involved) > MOST_JOINTS:
            return None
        label = {axis: number for number, axis in enumerate(involved)}
        operands: list[Any] = []
        for axis in involved:
            front = self._chances(axis)
            operands += [front.values, [label[axis], *(label[other] for other in front.axes), len(label) + label[axis]]]
        joints = np.einsum(
            *operands, [*range(len(label), 2 * len(label)), *(label[axis] for axis in axes)], optimize="greedy"
        )
        return np.asarray(joints.reshape(math.prod(joints.shape[: len(label)]), -1))

    def _close_all(self, position: int, front: Front, sign: int) -> Front:
        while complete := [axis for axis, count in front.links.items() if count == self.links[axis]]:
            axis = min(
                complete, key=lambda a: (len(self.fronts[a].links.keys() - front.links.keys()), len(self.fronts[a]))
            )
            front = close(front, axis, self._chances(axis), self._pruning(position, sign))
            self._take(axis)
        return front

    def _odds(self, position: int, sign: int, axes: tuple[int, ...]) -> Floats | None:
        return self.odds(axes) if sign > 0 and self.shape.unbacked[position] else None

    def _pruning(self, position: int, sign: int) -> Pruning:
        thin, odds = partial(self._thin, position, sign), partial(self._odds, position, sign)
        return Pruning(self.shape.cap[position], thin, odds)

    def _combined(self, position: int, parts: list[Front], sign: int) -> Front:
        """The product of some branches or, at the root, their sum.

        Those that share suppliers go first, so that axes close early. The independent ones follow, smallest first.
        """
        if len(parts) == 1:
            return self._close_all(position, parts[0], sign)
        alike: dict[tuple[int, ...], list[Front]] = defaultdict(list)
        for part in parts:
            alike[part.axes].append(part)
        independent = alike.pop((), [])
        parts = [
            self._close_all(position, self._smallest_first(position, group, sign), sign) for group in alike.values()
        ]
        if len(parts) > FEW_BRANCHES:
            parts = self.order.fewer(parts, partial(self._combined, position, sign=sign))
        independent += [part for part in parts if not part.links]
        tangle: Front | None = None
        for part in self.order.in_sequence([part for part in parts if part.links]):
            tangle = self._close_all(position, self._pair(position, tangle, part, sign), sign) if tangle else part
            if not tangle.links:
                independent.append(tangle)
                tangle = None
        if not independent:
            assert tangle
            return tangle
        rest = self._smallest_first(position, independent, sign)
        return self._pair(position, tangle, rest, sign) if tangle else rest

    def _pair(self, position: int, first: Front, second: Front, sign: int) -> Front:
        return (add if position == self.shape.root else multiply)(first, second, self._pruning(position, sign))

    def _smallest_first(self, position: int, parts: list[Front], sign: int) -> Front:
        numbers = itertools.count()
        heap = sorted((len(part), next(numbers), part) for part in parts)
        while len(heap) > 1:
            both = self._pair(position, heapq.heappop(heap)[2], heapq.heappop(heap)[2], sign)
            heapq.heappush(heap, (len(both), next(numbers), both))
        return heap[0][2]

    def _with_purchases(self, position: int, front: Front) -> Front:
        cap = self.shape.downstream_cap[position]
        offers = [(state, price) for state, price in self.problem.offers[position] if price <= cap]
        states = np.array([FREE] * len(front) + [state for state, _ in offers], dtype=np.int8)
        levels = np.arange(self.nodes[position].size - 1)[-len(front.values) :]
        held = (levels[:, None] >= states[len(front) :]).reshape(len(levels), *[1] * len(front.links), len(offers))
        values = np.concatenate([front.values, np.broadcast_to(held, (*front.values.shape[:-1], len(offers)))], axis=-1)
        costs = np.concatenate([front.costs, [price for _, price in offers]])
        keep, values = self._thin(position, 1, front.axes, costs, values)
        origin = Origin(((front.origin, np.where(keep < len(front), keep, FREE)),), position, states[keep])
        return Front(costs[keep], values, front.links, origin)


@cache
def _joint_from_spared(customers: int) -> Floats:
    """Turns the chance that each set of customers is spared into the chance that each set, and no other, is hit."""
    sets = np.arange(2**customers)
    return np.linalg.inv((sets[:, None] & sets == 0).astype(float)).round()


@cache
def _down_sets(customers: int) -> Floats:
    """The events about who is hit that stay true when fewer are. Their chances decide which bundle is better."""
    sets = range(2**customers)
    events = [
        event
        for event in itertools.product((0.0, 1.0), repeat=len(sets))
        if 0 < sum(event) < len(sets) and all(event[hit & other] for hit in sets if event[hit] for other in sets)
    ]
    return np.array(events)
