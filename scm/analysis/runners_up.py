"""The next-best plans at one budget, by Lawler's method: each plan found splits those that are left."""

import heapq
import itertools
from collections.abc import Callable
from dataclasses import dataclass, replace

from scm.clock import Clock
from scm.errors import TimeLimitError
from scm.inference import risks
from scm.model import Constraints, FrozenMap, Plan, SupplyChain
from scm.model.edits.participants import with_participants
from scm.solvers import Options, Solution, solve
from scm.tolerances import NO_GAIN

Barred = tuple[tuple[str, str], ...]


@dataclass(frozen=True)
class Ranking:
    """The best plan first. Unless `proven`, better ones than those listed may have been missed."""

    plans: tuple[Solution, ...]
    proven: bool


def runners_up(
    chain: SupplyChain,
    budget: float,
    constraints: Constraints,
    count: int = 4,
    seconds: float = 60,
    progress: Callable[[float], None] | None = None,
) -> Ranking:
    """A plan counts as different only if no part of it does as well, so the best plus a useless extra is not listed."""
    clock, numbers, proven = Clock(seconds), itertools.count(), True
    waiting: list[tuple[float, float, int, Solution, Plan, Barred]] = []

    def explore(pinned: Plan, barred: Barred) -> None:
        nonlocal proven
        options = Options(time_limit=max(0.1, clock.left / 8))
        try:
            found = solve(_not_for_sale(chain, barred), budget, options, replace(constraints, pinned=pinned))
        except TimeLimitError:
            if not barred:
                raise
            proven = False
            return
        proven &= found.optimal
        heapq.heappush(waiting, (round(found.risk, 12), found.cost, next(numbers), found, pinned, barred))

    explore(constraints.pinned, ())
    seen: list[Plan] = []
    listed: list[Solution] = []
    while waiting and len(listed) <= count:
        *_, found, pinned, barred = heapq.heappop(waiting)
        lesser = [
            found.plan.without(name) | constraints.shocks for name in found.plan if name not in constraints.pinned
        ]
        lean = all(risk > found.risk + NO_GAIN for risk in risks(chain, lesser))
        if lean and not any(plan.items() <= found.plan.items() for plan in seen):
            listed.append(found)
        seen.append(found.plan)
        free = list(found.plan.without(*pinned).items()) if len(listed) <= count else []
        for place, item in enumerate(free):
            if clock.left <= 0:
                proven = False
                break
            explore(pinned | dict(free[:place]), (*barred, item))
            if progress:
                progress(min(1.0, (len(listed) - 1 + (place + 1) / len(free)) / count))
    return Ranking(tuple(listed), proven)


def _not_for_sale(chain: SupplyChain, barred: Barred) -> SupplyChain:
    changed = (
        replace(
            chain[name], costs=FrozenMap((s, cost) for s, cost in chain[name].costs.items() if (name, s) not in barred)
        )
        for name, _ in barred
    )
    return with_participants(chain, *changed)
