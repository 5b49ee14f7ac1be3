"""The order in which branches are joined. It changes no result, but each open axis at least doubles the work."""

import math
from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from scm.clock import checkpoint
from scm.solvers.search.front import Front, joined_links

# Up to this many branches with open axes are joined one by one, in the best of several orders.
FEW_BRANCHES = 12


@dataclass(frozen=True)
class JoinOrder:
    """`links` counts all the links of each shared supplier, and `fronts` holds the front that closes its axis."""

    links: Mapping[int, int]
    fronts: Mapping[int, Front]

    def fewer(self, parts: list[Front], join: Callable[[list[Front]], Front]) -> list[Front]:
        """Join the branches that hold all the links of one supplier, taking the one that leaves fewest axes open."""
        waiting = dict(enumerate(parts))
        holders: dict[int, set[int]] = defaultdict(set)
        for number, part in waiting.items():
            for axis in part.links:
                holders[axis].add(number)

        def width(axis: int) -> tuple[int, int, int] | None:
            links = joined_links(*(waiting[number].links for number in holders[axis]))
            if links.get(axis, 0) < self.links[axis] or len(holders[axis]) > FEW_BRANCHES:
                return None
            return len(links) + len(self._left_open(links)), len(holders[axis]), axis

        widths = {axis: width(axis) for axis in holders}
        while len(waiting) > FEW_BRANCHES and (ready := [found for found in widths.values() if found]):
            checkpoint(100 + len(widths) / 10)
            numbers = set(holders[min(ready)[-1]])
            touched = {axis for number in numbers for axis in waiting[number].links}
            joined = join([waiting.pop(number) for number in sorted(numbers)])
            waiting[min(numbers)] = joined
            for axis in touched | joined.links.keys():
                holders[axis] = (holders[axis] - numbers) | ({min(numbers)} if axis in joined.links else set())
                widths[axis] = width(axis)
        return list(waiting.values())

    def in_sequence(self, parts: list[Front]) -> list[Front]:
        """The order that keeps the fewest axes open, of several greedy ones."""
        if len(parts) < 3 or len(parts) > 300:
            return parts
        orders = []
        for first in range(min(len(parts), FEW_BRANCHES if len(parts) <= 40 else 1)):
            order, waiting, work = [first], set(range(len(parts))) - {first}, 0.0
            links = self._left_open(parts[first].links)
            while waiting:
                checkpoint(len(waiting) * (3 + len(links) / 2))
                after = {other: self._left_open(joined_links(links, parts[other].links)) for other in waiting}
                chosen = min(waiting, key=lambda other: (len(after[other]), len(parts[other]), other))
                work += math.pow(3, min(40, len(links.keys() | parts[chosen].links.keys()))) * len(order) ** 2
                links = after[chosen]
                order.append(chosen)
                waiting.remove(chosen)
            orders.append((work, order))
        return [parts[place] for place in min(orders)[1]]

    def _left_open(self, links: Mapping[int, int]) -> Mapping[int, int]:
        while complete := [axis for axis, count in links.items() if count == self.links[axis]]:
            rest = {axis: count for axis, count in links.items() if axis not in complete}
            links = joined_links(rest, *(self.fronts[axis].links for axis in complete))
        return links
