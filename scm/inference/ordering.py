"""The order in which to sum variables out, which decides how large the intermediate tables grow."""

import heapq
import math
from collections.abc import Sequence

from scm.clock import checkpoint

# Past this, an order is useless whatever follows, so the search for it stops.
HOPELESS_CELLS = 2**34
EASY_CELLS = 2**10
# If the quick rule gets stuck with more variables to go, the slow one would take a minute to get stuck too.
FAR_FROM_DONE = 2_000


def elimination_order(scopes: Sequence[Sequence[int]], sizes: Sequence[int]) -> list[int] | None:
    """A good order for factors over `scopes`, or None if none was found that could fit any memory."""
    tries = [_greedy(scopes, sizes, by_fill=False)]
    if tries[0][0] > EASY_CELLS + 64 * len(sizes) and len(sizes) - len(tries[0][1]) < FAR_FROM_DONE:
        tries.append(_greedy(scopes, sizes, by_fill=True))
    cells, order = min(tries)
    return order if cells < HOPELESS_CELLS else None


def _greedy(scopes: Sequence[Sequence[int]], sizes: Sequence[int], by_fill: bool) -> tuple[int, list[int]]:
    """Always take the variable with the fewest neighbours, or the one that joins the fewest strangers."""
    neighbours: list[set[int]] = [set() for _ in sizes]
    for scope in scopes:
        for variable in scope:
            neighbours[variable].update(other for other in scope if other != variable)

    def score(variable: int) -> tuple[int, int, int]:
        near = neighbours[variable]
        if not by_fill:
            return 0, len(near), variable
        checkpoint()
        fill = len(near) ** 2 if len(near) > 40 else sum(len(near - neighbours[other]) - 1 for other in near)
        return fill, len(near), variable

    latest = {variable: score(variable) for variable in range(len(sizes))}
    heap = sorted(latest.values())
    order, cells = [], 0
    while heap and cells < HOPELESS_CELLS:
        entry = heapq.heappop(heap)
        variable = entry[-1]
        if latest.get(variable) != entry:
            continue
        checkpoint()
        del latest[variable]
        order.append(variable)
        near = neighbours[variable]
        cells += sizes[variable] * math.prod(sizes[other] for other in near)
        # Beside the neighbours, a score changes only for those who know both of two strangers that are now joined.
        touched = near.union(
            *(neighbours[a] & neighbours[b] for a in near if by_fill for b in near - neighbours[a] if a < b)
        )
        for other in near:
            neighbours[other] |= near
            neighbours[other] -= {other, variable}
        for other in touched - {variable}:
            latest[other] = score(other)
            heapq.heappush(heap, latest[other])
    return cells, order
