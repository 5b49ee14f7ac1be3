"""The questions that can be asked about a plan. Each goes to the model's engine."""

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache

from scm.clock import checkpoint
from scm.errors import InputError
from scm.inference.choice import engine_for
from scm.inference.engine import Outcome, SingleChanges, States
from scm.inference.evaluator import Interval
from scm.inference.swings import Swing
from scm.model import SupplyChain
from scm.model.narrowing import narrowed, within

# Each target takes a pass over all that is upstream of it. Together the passes visit about this many nodes at most.
MOST_NODES, NODES_A_TARGET = 200_000, 20


def risks(chain: SupplyChain, plans: Sequence[States]) -> list[float]:
    """The risk under each plan, computed as one batch."""
    _check(chain, plans)
    return engine_for(chain).risks(plans)


def infer(chain: SupplyChain, plan: States) -> Outcome:
    _check(chain, [plan])
    return engine_for(chain).outcome(plan)


def _check(chain: SupplyChain, plans: Sequence[States]) -> None:
    if problems := [problem for plan in plans for problem in chain.plan_problems(plan)]:
        raise InputError(*problems)


def disruptions(chain: SupplyChain, plan: States, names: Iterable[str]) -> dict[str, float]:
    """Each of these participants' chance of its last state, or its share of the time short."""
    return engine_for(chain).disruptions(plan, names)


def is_exact(chain: SupplyChain) -> bool:
    """False if the model is so tangled that its risks are estimates."""
    return engine_for(chain).evaluator.exact


def interval_of(chain: SupplyChain, risk: float) -> Interval | None:
    """The 95% interval around one of the model's risks, or None if they are exact."""
    return engine_for(chain).evaluator.interval(risk)


def single_changes(chain: SupplyChain, plan: States, releases_only: bool = False) -> SingleChanges:
    return engine_for(chain).single_changes(plan, releases_only)


def changes_are_quick(chain: SupplyChain) -> bool:
    return engine_for(chain).changes_are_quick


@lru_cache(maxsize=4)
def checked_targets(chain: SupplyChain) -> tuple[str, ...]:
    """Every target or, where a pass for each would take too long, those with the greatest losses."""
    engine, found, visited = engine_for(chain), [], 0
    for target in sorted(chain.targets, key=lambda name: -chain.target_weights[name][-1]):
        checkpoint()
        if visited > MOST_NODES:
            break
        found.append(target)
        visited += engine.size_upstream(target) + NODES_A_TARGET
    return tuple(found)


def changes_by_target(chain: SupplyChain, plan: States) -> Iterator[tuple[str, SingleChanges]]:
    """For each checked target, the single changes in its own chance of being in its last state."""
    targets = checked_targets(chain)
    changes = engine_for(chain).changes_by_target(plan, targets)
    if changes is None:
        models = (narrowed(chain, target) for target in targets)
        changes = (single_changes(alone, within(alone, plan)) for alone in models)
    return zip(targets, changes, strict=True)


def linear_swings(chain: SupplyChain, plan: States, most: int) -> list[Swing] | None:
    """How far each figure moves the risk, or None if each must be changed and tried."""
    return engine_for(chain).linear_swings(plan, most)
