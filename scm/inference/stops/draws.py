"""What is left to chance in a stop: all the ways that it can fall, a sample of them, or just the worst."""

import math
import zlib
from collections.abc import Container, Sequence
from functools import lru_cache

import numpy as np

from scm.arrays import Floats, Indices
from scm.clock import checkpoint
from scm.inference.stops.varying import Value, Varying, each, occurring

SAMPLES, SEED = 4096, 2


class Draws:
    """Every way that they can fall. `chances` has a row for each outcome of a draw, and a column for each plan."""

    def __init__(self) -> None:
        self.chances: list[Floats] = []

    def passes(self, key: object, chance: Varying[float]) -> Varying[bool]:
        """Whether a shortfall gets through the barrier with this key."""
        if all(one in (0, 1) for one in chance.values):
            return each(bool, chance)
        return self._left_to_chance(key, chance.as_array())

    def _left_to_chance(self, key: object, chance: Floats) -> Varying[bool]:
        self.chances.append(np.array([1 - chance, chance]))
        return Varying((False, True), np.arange(2)[:, None], (len(self.chances) - 1,))

    def mean(self, figures: Varying[float]) -> Floats:
        """One figure for each plan, or a single one for them all."""
        found = figures.as_array()
        for draw in figures.draws:
            chances = self.chances[draw]
            found = (found * chances.reshape(len(chances), *[1] * (found.ndim - 2), -1)).sum(axis=0)
        return found

    def distribution(self, found: Varying[Value]) -> list[tuple[Value, float]]:
        """For a single plan: each value with its chance."""
        chances = np.bincount(found.which.ravel(), self._joint(found.draws).ravel(), len(found.values))
        return list(zip(found.values, chances.tolist(), strict=True))

    def merged(self, found: Varying[Value], shared: Container[int]) -> Varying[Value]:
        """The draws that nothing else depends on matter only through this value.

        So they become one draw, with an outcome for each distinct way in which the value can depend on the others.
        """
        own = [draw for draw in found.draws if draw not in shared]
        if not own:
            return found
        others, sizes = [draw for draw in found.draws if draw in shared], found.sizes
        outcomes, axes = math.prod(sizes[draw] for draw in own), [*map(found.draws.index, own), -1]
        rows = np.moveaxis(found.which, axes, range(len(axes))).reshape(outcomes * found.which.shape[-1], -1)
        distinct, places = _distinct_rows(rows, len(found.values))
        checkpoint(40, 20 * rows.size)
        if len(distinct) >= outcomes:
            return found
        places, joint = np.broadcast_arrays(places.reshape(outcomes, -1), self._joint(own))
        plans = joint.shape[1]
        chances = np.bincount((places * plans + np.arange(plans)).ravel(), joint.ravel(), len(distinct) * plans)
        self.chances.append(chances.astype(float).reshape(len(distinct), plans))
        which = distinct.T.reshape(*(sizes[draw] for draw in others), len(distinct), 1)
        return Varying(found.values, which, (*others, len(self.chances) - 1))

    def _joint(self, draws: Sequence[int]) -> Floats:
        joint = np.ones((1, 1))
        for draw in draws:
            joint = joint[:, None] * self.chances[draw]
            joint = joint.reshape(-1, joint.shape[-1])
        return joint


class Sample(Draws):
    """All draws are made together, as one with SAMPLES outcomes. Every plan meets the same ones."""

    def __init__(self) -> None:
        self.chances = [np.full((SAMPLES, 1), 1 / SAMPLES)]

    def _left_to_chance(self, key: object, chance: Floats) -> Varying[bool]:
        return Varying((False, True), (_luck(key) < chance).astype(np.intp), (0,))

    def merged(self, found: Varying[Value], shared: Container[int]) -> Varying[Value]:
        return found


class Worst(Draws):
    """Whatever can get through does."""

    def passes(self, key: object, chance: Varying[float]) -> Varying[bool]:
        return each(bool, chance)


def _distinct_rows(rows: Indices, limit: int) -> tuple[Indices, Indices]:
    if rows.shape[1] == 1:
        distinct, places = occurring(rows.ravel(), limit)
        return distinct[:, None], places
    whole_rows = np.ascontiguousarray(rows).view(np.dtype((np.void, rows.shape[1] * rows.itemsize))).ravel()
    _, first, places = np.unique(whole_rows, return_index=True, return_inverse=True)
    return rows[first], places


@lru_cache(maxsize=256)
def _luck(key: object) -> Floats:
    """Evenly spread figures in a random order."""
    rng = np.random.default_rng([SEED, zlib.crc32(repr(key).encode())])
    return (rng.permutation(SAMPLES)[:, None] + rng.random()) / SAMPLES
