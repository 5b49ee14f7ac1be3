"""Variable elimination as a fixed list of array steps, which can also be run backwards for derivatives."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from scm.arrays import Floats
from scm.clock import checkpoint
from scm.inference.ordering import HOPELESS_CELLS, elimination_order

Shape = tuple[int, ...]


@dataclass(frozen=True)
class _Step:
    """Multiply two arrays, shaped to line up, and perhaps sum out the first axis."""

    left: int
    right: int
    left_shape: Shape
    right_shape: Shape
    sums: bool


class Contraction:
    """The sum, over all variables, of a product of factors. `cells` tells the work and memory beforehand.

    A factor has one axis per variable in its scope, and a last one for the batch, which may have length 1.
    """

    def __init__(self, scopes: Sequence[Sequence[int]], sizes: Sequence[int]) -> None:
        self._steps: list[_Step] = []
        order = elimination_order(scopes, sizes)
        if order is None:
            self.cells = HOPELESS_CELLS
            return
        rank = {variable: position for position, variable in enumerate(order)}
        self._sizes = [sizes[variable] for variable in order]
        self._axes = [(*sorted(range(len(scope)), key=lambda axis: rank[scope[axis]]), len(scope)) for scope in scopes]
        # After the factors comes a constant 1, which lets a lone factor be summed by the same kind of step.
        self._scopes = [*(sorted(rank[variable] for variable in scope) for scope in scopes), []]
        self.cells = sum(math.prod(sizes[variable] for variable in scope) for scope in scopes)
        buckets: list[list[int]] = [[] for _ in range(len(order) + 1)]
        for slot, scope in enumerate(self._scopes[:-1]):
            buckets[scope[0]].append(slot)
        for variable, bucket in enumerate(buckets):
            checkpoint()
            slots = sorted(bucket, key=lambda slot: len(self._scopes[slot]))
            result, *others = slots if len(slots) > 1 else [*slots, len(scopes)]
            for count, slot in enumerate(others, 1):
                result = self._add_step(result, slot, sums=count == len(others) and variable < len(order))
            if variable < len(order):
                buckets[self._scopes[result][0] if self._scopes[result] else -1].append(result)

    def _add_step(self, left: int, right: int, sums: bool) -> int:
        joint = sorted({*self._scopes[left], *self._scopes[right]})
        left_shape, right_shape = (
            (*(self._sizes[variable] if variable in self._scopes[slot] else 1 for variable in joint), -1)
            for slot in (left, right)
        )
        self._steps.append(_Step(left, right, left_shape, right_shape, sums))
        self._scopes.append(joint[1:] if sums else joint)
        self.cells += math.prod(self._sizes[variable] for variable in joint)
        return len(self._scopes) - 1

    def _forward(self, factors: Sequence[Floats]) -> list[Floats]:
        slots = [*(factor.transpose(axes) for factor, axes in zip(factors, self._axes, strict=True)), np.ones(1)]
        for step in self._steps:
            product = slots[step.left].reshape(step.left_shape) * slots[step.right].reshape(step.right_shape)
            checkpoint(3, product.size)
            slots.append(np.add.reduce(product) if step.sums else product)
        return slots

    def value(self, factors: Sequence[Floats]) -> Floats:
        return self._forward(factors)[-1]

    def gradients(self, factors: Sequence[Floats]) -> tuple[Floats, list[Floats]]:
        """The value, and its derivative by every entry of every factor."""
        slots = self._forward(factors)
        value = slots[-1]
        slopes = {len(slots) - 1: np.ones_like(value)}
        for step in reversed(self._steps):
            slots.pop()
            outer = slopes.pop(len(slots))
            if step.sums:
                outer = outer[None]
            for slot, shape, other, other_shape in (
                (step.left, step.left_shape, step.right, step.right_shape),
                (step.right, step.right_shape, step.left, step.left_shape),
            ):
                slope = outer * slots[other].reshape(other_shape)
                checkpoint(5, 1.5 * slope.size)
                if absent := tuple(axis for axis, length in enumerate(shape) if length == 1):
                    slope = np.add.reduce(slope, absent, keepdims=True)
                if slope.shape[:-1] != shape[:-1]:
                    slope = np.broadcast_to(slope, (*shape[:-1], len(value)))
                slopes[slot] = slope.reshape((*slots[slot].shape[:-1], -1))
        return value, [
            slopes[slot].transpose([axes.index(axis) for axis in range(len(axes))])
            for slot, axes in enumerate(self._axes)
        ]
