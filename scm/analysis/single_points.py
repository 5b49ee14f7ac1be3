"""Single points of failure: those whose failure alone at least halves some target's chance to keep running."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import lru_cache

from scm.inference import SingleChanges, changes_by_target
from scm.model import Plan, SupplyChain
from scm.tolerances import SAME_RISK


def halves_escape(before: float, after: float) -> bool:
    """Whether a chance of disruption leaves at most half of the chance to escape that there was before."""
    return after > before + SAME_RISK and 1 - after <= (1 - before) / 2


def fatal_to(chain: SupplyChain, plan: Mapping[str, str], changes: SingleChanges) -> Mapping[str, tuple[str, ...]]:
    """For each single point of failure, the targets that it is one for. `changes` are the plan's single changes."""
    if chain.further_targets or any(chain.target_weights[chain.target][:-1]):
        return _target_by_target(chain, Plan(plan))
    return dict.fromkeys(_fatal(chain, changes), (chain.target,))


@lru_cache(maxsize=8)
def _target_by_target(chain: SupplyChain, plan: Plan) -> dict[str, tuple[str, ...]]:
    found = defaultdict(list)
    for target, changes in changes_by_target(chain, plan):
        for name in _fatal(chain, changes):
            found[name].append(target)
    return {name: tuple(targets) for name, targets in found.items()}


def _fatal(chain: SupplyChain, changes: SingleChanges) -> Iterator[str]:
    for name in changes.names:
        is_supplier = name in chain.by_name and name not in chain.target_weights
        if is_supplier and halves_escape(changes.risk, changes.if_set(name, chain[name].states[-1])):
            yield name
