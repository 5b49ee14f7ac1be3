"""A value that differs between plans and draws. Few of its values are distinct, and only those are computed with."""

import math
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any, Generic, NamedTuple, TypeVar

import numpy as np

from scm.arrays import Floats, Indices
from scm.clock import checkpoint

Value = TypeVar("Value", bound=Hashable)
_FIRST = np.zeros(1, dtype=np.intp)
# The work of a function on one pair of values.
WORK_A_PAIR = 3


class Varying(NamedTuple, Generic[Value]):
    """`which` numbers the `values`. It has an axis for each of its `draws`, which are in rising order.

    A last axis is for the plans, and has one entry if they are all alike.
    """

    values: Sequence[Value]
    which: Indices
    draws: tuple[int, ...] = ()

    @property
    def sizes(self) -> dict[int, int]:
        return dict(zip(self.draws, self.which.shape, strict=False))

    def is_always(self, value: Value) -> bool:
        return len(self.values) == 1 and self.values[0] == value

    def as_array(self) -> Floats:
        return np.array(self.values, dtype=float)[self.which]

    def spread_over(self, draws: Sequence[int]) -> Indices:
        sizes = self.sizes
        return self.which.reshape(*(sizes.get(draw, 1) for draw in draws), -1)


def fixed(value: Value) -> Varying[Value]:
    return Varying((value,), _FIRST)


def each(function: Callable[[Any], Value], given: Varying[Any]) -> Varying[Value]:
    return _distinct(map(function, given.values), given.which, given.draws)


def each_pair(function: Callable[[Any, Any], Value], first: Varying[Any], second: Varying[Any]) -> Varying[Value]:
    if len(second.values) == 1:
        return _distinct((function(one, second.values[0]) for one in first.values), first.which, first.draws)
    if len(first.values) == 1:
        return _distinct((function(first.values[0], other) for other in second.values), second.which, second.draws)
    width, draws = len(second.values), tuple(sorted({*first.draws, *second.draws}))
    pairs, which = occurring(first.spread_over(draws) * width + second.spread_over(draws), len(first.values) * width)
    results = (function(first.values[pair // width], second.values[pair % width]) for pair in pairs.tolist())
    return _distinct(results, which, draws)


def joint_outcomes(first: Varying[Any], second: Varying[Any]) -> int:
    """In how many ways the draws of both can fall."""
    return math.prod((first.sizes | second.sizes).values())


def occurring(numbers: Indices, limit: int) -> tuple[Indices, Indices]:
    """The numbers that occur, and each entry's place among them. Marking them is quicker than sorting."""
    if limit > 8 * numbers.size + 1024:
        found, places = np.unique(numbers, return_inverse=True)
        return found, places.reshape(numbers.shape)
    occurs = np.zeros(limit, dtype=bool)
    occurs[numbers] = True
    return np.flatnonzero(occurs), (occurs.cumsum() - 1)[numbers]


def _distinct(results: Iterable[Value], which: Indices, draws: tuple[int, ...]) -> Varying[Value]:
    numbers: dict[Value, int] = {}
    renumbered = [numbers.setdefault(result, len(numbers)) for result in results]
    if len(numbers) == 1:
        return Varying(tuple(numbers), _FIRST)
    checkpoint(10 + WORK_A_PAIR * len(renumbered), 4 * which.size)
    return Varying(tuple(numbers), which if len(numbers) == len(renumbered) else np.array(renumbered)[which], draws)
