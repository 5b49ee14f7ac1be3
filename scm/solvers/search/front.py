"""A branch's partial plans that are still worth keeping, and the ways to combine two branches."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field

import numpy as np

from scm.arrays import FREE, Choices, Floats, Indices
from scm.clock import checkpoint
from scm.errors import TooLargeError
from scm.solvers.search.dominance import best_by_one
from scm.tolerances import SAME_RISK

SCREEN_FROM_CELLS = 2**15
CHUNK_CELLS = 2**21
MAX_FRONT_CELLS = 2**23
MAX_AXES_CELLS = 2**16


@dataclass(frozen=True)
class Origin:
    """How each partial plan was made: from which plan of each part (or none, FREE), buying which state of `node`."""

    parts: tuple[tuple["Origin", Indices], ...] = ()
    node: int = 0
    states: Choices | None = None

    def write(self, choices: Choices, plans: Indices) -> None:
        """Fill in one row of `choices` for each of these plans."""
        waiting = [(self, np.arange(len(plans)), plans)]
        while waiting:
            checkpoint(10, 10 * len(waiting[-1][1]))
            origin, rows, plans = waiting.pop()
            if origin.states is not None:
                choices[rows, origin.node] = origin.states[plans]
            for part, sources in origin.parts:
                picked = sources[plans]
                if (used := picked != FREE).any():
                    waiting.append((part, rows[used], picked[used]))


@dataclass(frozen=True)
class Front:
    """`values[level, *axes, plan]` is the chance that the branch's output is at that level or better.

    A shared supplier stays open as an axis until all its links are in the branch; `links` counts those so far.
    """

    costs: Floats
    values: Floats
    links: Mapping[int, int] = field(default_factory=dict)
    origin: Origin = field(default_factory=Origin)

    @property
    def axes(self) -> tuple[int, ...]:
        return tuple(sorted(self.links))

    def __len__(self) -> int:
        return len(self.costs)

    def with_values(self, values: Floats) -> "Front":
        return Front(self.costs, values, self.links, self.origin)

    def spread_over(self, axes: tuple[int, ...]) -> Floats:
        sizes = dict(zip(self.axes, self.values.shape[1:], strict=False))
        return self.values.reshape(len(self.values), *(sizes.get(axis, 1) for axis in axes), len(self))


def fixed_front(values: Floats, links: Mapping[int, int] | None = None) -> Front:
    """A branch with nothing to decide."""
    return Front(np.zeros(1), values[..., None], links or {})


Axes = tuple[int, ...]


@dataclass(frozen=True)
class Pruning:
    """`thin` takes the open axes, costs and values, and returns the plans to keep with their values."""

    cap: float
    thin: Callable[[Axes, Floats, Floats], tuple[Indices, Floats]]
    odds: Callable[[Axes], Floats | None] = lambda axes: None


def joined_links(*branches: Mapping[int, int]) -> dict[int, int]:
    links: dict[int, int] = {}
    for branch in branches:
        for axis, count in branch.items():
            links[axis] = links.get(axis, 0) + count
    return links


def multiply(first: Front, second: Front, pruning: Pruning) -> Front:
    """Every pair of plans from two branches, with their values multiplied."""
    links = joined_links(first.links, second.links)
    axes = tuple(sorted(links))
    return _pairs(first, second, links, first.spread_over(axes)[None], second.spread_over(axes)[None], pruning)


def add(first: Front, second: Front, pruning: Pruning) -> Front:
    """Every pair of plans from two parts of a sum, with their values added."""
    links = joined_links(first.links, second.links)
    left, right = (front.spread_over(tuple(sorted(links))) for front in (first, second))
    return _pairs(
        first, second, links, np.stack([left, np.ones_like(left)]), np.stack([np.ones_like(right), right]), pruning
    )


def close(front: Front, axis: int, supplier: Front, pruning: Pruning) -> Front:
    """Sum an axis out against each plan of its supplier, whose values here are the chances of each state."""
    links = joined_links(front.links, supplier.links)
    del links[axis]
    wider = tuple(sorted([*links, axis]))
    by_state = np.moveaxis(front.spread_over(wider), 1 + wider.index(axis), 0)
    return _pairs(front, supplier, links, by_state, supplier.spread_over(tuple(sorted(links)))[:, None], pruning)


def _pairs(
    first: Front, second: Front, links: Mapping[int, int], left: Floats, right: Floats, pruning: Pruning
) -> Front:
    """For every pair of plans worth keeping, the sum over the first axis of `left` times `right`."""
    axes = tuple(sorted(links))
    cells = math.prod(map(max, left.shape[1:-1], right.shape[1:-1]))
    if cells > MAX_AXES_CELLS:
        raise TooLargeError
    step = max(1, CHUNK_CELLS // max(cells, 4))
    screens = axes and len(first) * len(second) * cells > SCREEN_FROM_CELLS
    odds = pruning.odds(axes) if screens and (len(first) + len(second)) * cells <= MAX_FRONT_CELLS else None
    batches: list[tuple[Indices, Floats, Floats]] = []
    settled = 0

    def settle() -> int:
        pairs, costs, values = (np.concatenate(column, axis=-1) for column in zip(*batches, strict=True))
        keep, values = pruning.thin(axes, costs, values)
        batches[:] = [(pairs[keep], costs[keep], values)]
        if len(keep) * max(cells, 16) > MAX_FRONT_CELLS:
            raise TooLargeError
        return len(keep)

    for candidates, totals in _candidates(first.costs, second.costs, left, right, odds, pruning):
        for start in range(0, len(candidates), step):
            pairs, costs = candidates[start : start + step], totals[start : start + step]
            checkpoint(50, len(pairs) * (8 + 3 * cells * len(left)))
            ones, others = np.divmod(pairs, len(second))
            values = left[0].take(ones, axis=-1) * right[0].take(others, axis=-1)
            for term in range(1, len(left)):
                values += left[term].take(ones, axis=-1) * right[term].take(others, axis=-1)
            # Scaling a front that is already thin leaves little to drop.
            if min(len(first), len(second)) > 1 or len(left) > 1:
                keep, values = pruning.thin(axes, costs, values)
                pairs, costs = pairs[keep], costs[keep]
            batches.append((pairs, costs, values))
            if sum(len(batch[0]) for batch in batches) - settled > step:
                settled = settle()
    if len(batches) > 1:
        settle()
    pairs, costs, values = batches[0]
    ones, others = np.divmod(pairs, len(second))
    parts = (first.origin, ones.astype(np.int32)), (second.origin, others.astype(np.int32))
    return Front(costs, values, links, Origin(tuple(part for part in parts if part[0].parts)))


def _candidates(
    first: Floats, second: Floats, left: Floats, right: Floats, odds: Floats | None, pruning: Pruning
) -> Iterator[tuple[Indices, Floats]]:
    """The affordable pairs, by number, and their costs.

    With `odds`, two figures screen a pair before its values are worked out: its value while no shared supplier has
    failed, which is its best, and that less the most that their failures can take away, which is its worst.
    """
    rows = max(1, CHUNK_CELLS // 2 // len(second))
    if odds is not None:
        shape = np.broadcast_shapes(left.shape[:-1], right.shape[:-1])
        left, right = (np.broadcast_to(v, (*shape, v.shape[-1])).reshape(len(v), len(odds), -1) for v in (left, right))
    for start in range(0, len(first), rows):
        costs = (first[start : start + rows, None] + second).ravel()
        checkpoint(10, len(costs) * (3 if odds is None else 20 + len(odds) / 20))
        hopeful = costs <= pruning.cap
        if odds is not None:
            part = left[..., start : start + rows]
            best = (part[:, 0].T @ right[:, 0]).ravel()
            worst = best * (1 - odds.sum()) + np.tensordot(part * odds[:, None], right, ((0, 1), (0, 1))).ravel()
            # Its rounding error grows with the odds, and must never lift it above the same plan's best.
            worst -= SAME_RISK * odds.sum()
            leaders = best_by_one(costs, worst)
            hopeful &= best >= worst[leaders][np.searchsorted(costs[leaders], costs, side="right") - 1]
        pairs = np.flatnonzero(hopeful)
        yield pairs + start * len(second), costs[pairs]
