"""The next-best plans at one budget, by Lawler's method: each plan found splits those that are left."""

import heapq
import itertools
from collections.abc import Callable
from dataclasses import dataclass, replace

from scm.clock import Clock
from scm.errors import TimeLimitError
from scm.inference import single_changes
from scm.model import Constraints, FrozenMap, Measure, Participant, Plan, SupplyChain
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
    best: Solution | None = None,
    count: int = 4,
    seconds: float = 60,
    progress: Callable[[float], None] | None = None,
) -> Ranking:
    """A plan counts as different only if no part of it does as well, so the best plus a useless extra is not listed.

    `best` is the answer that the reader has been given. A fresh search without a proof could fall short of it.
    """
    clock, numbers, proven = Clock(seconds), itertools.count(), True
    waiting: list[tuple[float, float, int, Solution, Plan, Barred]] = []

    def explore(pinned: Plan, barred: Barred) -> None:
        nonlocal proven
        options = Options(time_limit=max(0.1, clock.left / (16 if barred and not proven else 8)))
        try:
            found = solve(_not_for_sale(chain, barred), budget, options, replace(constraints, pinned=pinned))
        except TimeLimitError:
            if not barred:
                raise
            proven = False
            return
        add(found, pinned, barred)

    def add(found: Solution, pinned: Plan, barred: Barred) -> None:
        nonlocal proven
        proven &= found.optimal
        heapq.heappush(waiting, (round(found.risk, 12), found.cost, next(numbers), found, pinned, barred))

    if best:
        add(best, constraints.pinned, ())
    else:
        explore(constraints.pinned, ())
    seen: list[Plan] = []
    listed: list[Solution] = []
    while waiting and len(listed) <= count:
        *_, found, pinned, barred = heapq.heappop(waiting)
        worth = _worth(chain, found.plan, constraints)
        lean = all(returns > NO_GAIN for returns in worth.values())
        if (lean or found is best) and not any(plan.items() <= found.plan.items() for plan in seen):
            listed.append(found)
        seen.append(found.plan)
        # Dropping the least useful item, with all else kept, is quick and loses little. So that part comes first.
        names = sorted(worth.keys() - pinned.keys(), key=lambda name: (-worth[name], name))
        free = [(name, found.plan[name]) for name in names] if len(listed) <= count else []
        for place in reversed(range(len(free))):
            if clock.left <= 0:
                proven = False
                break
            explore(pinned | dict(free[:place]), (*barred, free[place]))
            if progress:
                progress(min(1.0, max(clock.elapsed / seconds, (len(listed) - place / len(free)) / count)))
    # Without a proof, a later search can beat an earlier one.
    return Ranking(tuple(sorted(listed, key=lambda found: round(found.risk, 12))), proven)


def _worth(chain: SupplyChain, plan: Plan, constraints: Constraints) -> dict[str, float]:
    """The risk that returns without each item that is not required."""
    changes = single_changes(chain, plan | constraints.shocks, releases_only=True)
    return {name: changes.if_released(name) - changes.risk for name in plan if name not in constraints.pinned}


def _not_for_sale(chain: SupplyChain, barred: Barred) -> SupplyChain:
    names = {name for name, _ in barred}

    def participant(p: Participant) -> Participant:
        return replace(p, costs=FrozenMap((s, cost) for s, cost in p.costs.items() if (p.name, s) not in barred))

    def measure(m: Measure) -> Measure:
        levels = tuple(level for level in m.levels if (m.name, level.name) not in barred)
        # A measure with no level left stays in the chain, since a supplier that it brings in must stay unavailable.
        return replace(m, levels=levels) if levels else replace(m, settled="")

    return replace(
        chain,
        participants=tuple(participant(p) if p.name in names else p for p in chain.participants),
        measures=tuple(measure(m) if m.name in names else m for m in chain.measures),
    )
