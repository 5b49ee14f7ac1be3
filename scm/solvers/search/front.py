"""A branch's partial plans that are still worth keeping, and the ways to combine two branches."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from scm.arrays import FREE, Choices, Floats, Indices
from scm.solvers.clock import Clock, TooLargeError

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
        return replace(self, values=values)

    def spread_over(self, axes: tuple[int, ...]) -> Floats:
        sizes = dict(zip(self.axes, self.values.shape[1:], strict=False))
        return self.values.reshape(len(self.values), *(sizes.get(axis, 1) for axis in axes), len(self))


def fixed_front(values: Floats, links: Mapping[int, int] | None = None) -> Front:
    """A branch with nothing to decide."""
    return Front(np.zeros(1), values[..., None], links or {})


# Given the open axes, costs and values: the plans to keep, and their values.
Thin = Callable[[tuple[int, ...], Floats, Floats], tuple[Indices, Floats]]


def multiply(first: Front, second: Front, cap: float, thin: Thin, clock: Clock) -> Front:
    """Every pair of plans from two branches, with their values multiplied."""
    links = Counter(first.links) + Counter(second.links)
    axes = tuple(sorted(links))
    return _pairs(first, second, links, first.spread_over(axes)[None], second.spread_over(axes)[None], cap, thin, clock)


def close(front: Front, axis: int, supplier: Front, cap: float, thin: Thin, clock: Clock) -> Front:
    """Sum an axis out against each plan of its supplier, whose values here are the chances of each state."""
    links = Counter(front.links) + Counter(supplier.links)
    del links[axis]
    wider = tuple(sorted([*links, axis]))
    by_state = np.moveaxis(front.spread_over(wider), 1 + wider.index(axis), 0)
    chances = supplier.spread_over(tuple(sorted(links)))[:, None]
    return _pairs(front, supplier, links, by_state, chances, cap, thin, clock)


def _pairs(
    first: Front,
    second: Front,
    links: Mapping[int, int],
    left: Floats,
    right: Floats,
    cap: float,
    thin: Thin,
    clock: Clock,
) -> Front:
    """For every affordable pair of plans, the sum over the first axis of `left` times `right`."""
    axes = tuple(sorted(links))
    cells = int(np.prod(np.broadcast_shapes(left.shape[1:-1], right.shape[1:-1]), dtype=float))
    if cells > MAX_AXES_CELLS:
        raise TooLargeError
    total, step = len(first) * len(second), max(1, CHUNK_CELLS // max(cells, 4))
    batches: list[tuple[Indices, Floats, Floats]] = []
    settled = 0
    for start in range(0, total, step):
        clock.check()
        pairs = np.arange(start, min(total, start + step))
        ones, others = np.divmod(pairs, len(second))
        costs = first.costs[ones] + second.costs[others]
        if not (fits := costs <= cap).all():
            pairs, ones, others, costs = pairs[fits], ones[fits], others[fits], costs[fits]
        if len(pairs):
            values = left[0].take(ones, axis=-1) * right[0].take(others, axis=-1)
            for term in range(1, len(left)):
                values += left[term].take(ones, axis=-1) * right[term].take(others, axis=-1)
            keep, values = (
                thin(axes, costs, values)
                if min(len(first), len(second)) > 1 or len(left) > 1
                else (slice(None), values)
            )
            batches.append((pairs[keep], costs[keep], values))
        held = sum(len(batch[0]) for batch in batches)
        if len(batches) > 1 and (start + step >= total or held - settled > step):
            pairs, costs, values = (np.concatenate(column, axis=-1) for column in zip(*batches, strict=True))
            keep, values = thin(axes, costs, values)
            batches, settled = [(pairs[keep], costs[keep], values)], len(keep)
            if settled * max(cells, 16) > MAX_FRONT_CELLS:
                raise TooLargeError
    pairs, costs, values = batches[0]
    ones, others = np.divmod(pairs.astype(np.int64), len(second))
    parts = (first.origin, ones.astype(np.int32)), (second.origin, others.astype(np.int32))
    return Front(costs, values, links, Origin(tuple(part for part in parts if part[0].parts)))
