"""Single points of failure: those whose failure alone at least halves some target's chance to keep running."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import lru_cache

import numpy as np

from scm.analysis.dependence import narrowed, within
from scm.arrays import Flags, Floats, Indices
from scm.clock import checkpoint
from scm.inference import evaluator_for, single_changes
from scm.inference.evaluator import Changes, Evaluator
from scm.inference.exact import ExactEvaluator
from scm.inference.network import Network
from scm.inference.simulation import REPORT_SEED, SEARCH_DRAWS, Simulator
from scm.model import Plan, SupplyChain
from scm.tolerances import SAME_RISK

# Each target takes a pass over all that is upstream of it. Together the passes visit about this many nodes at most.
MOST_NODES, NODES_A_TARGET = 200_000, 20


def halves_escape(before: float, after: Floats) -> Flags:
    """Which chances of disruption leave at most half of the chance to escape that there was before."""
    return np.asarray((after > before + SAME_RISK) & (1 - after <= (1 - before) / 2))


def checked_targets(chain: SupplyChain) -> list[str]:
    """Every target or, where that would take too long, those with the greatest losses."""
    return list(_upstreams(chain))


def fatal_to(chain: SupplyChain, plan: Mapping[str, str], changes: Changes) -> Mapping[str, tuple[str, ...]]:
    """For each single point of failure, the targets that it is one for. `changes` are the plan's single changes."""
    network = evaluator_for(chain).network
    if chain.further_targets or any(chain.target_weights[chain.target][:-1]):
        return _target_by_target(chain, Plan(plan))
    return dict.fromkeys(_fatal(chain, network, changes), (chain.target,))


@lru_cache(maxsize=8)
def _target_by_target(chain: SupplyChain, plan: Plan) -> dict[str, tuple[str, ...]]:
    found, whole = defaultdict(list), evaluator_for(chain).network
    if chain.timed:
        for target in checked_targets(chain):
            alone = narrowed(chain, target)
            for name in _fatal(chain, evaluator_for(alone).network, single_changes(alone, within(alone, plan))):
                found[name].append(target)
        return {name: tuple(targets) for name, targets in found.items()}
    row = whole.encode([plan])
    for (target, members), evaluator in zip(_upstreams(chain).items(), _evaluators(chain), strict=True):
        checkpoint()
        for name in _fatal(chain, evaluator.network, evaluator.changes(row[:, members])):
            found[name].append(target)
    return {name: tuple(targets) for name, targets in found.items()}


def _fatal(chain: SupplyChain, network: Network, changes: Changes) -> Iterator[str]:
    failed = changes.forced[0, np.arange(len(network.nodes)), [node.size - 1 for node in network.nodes]]
    for position in np.flatnonzero(halves_escape(float(changes.risk[0]), failed)).tolist():
        if (name := network.nodes[position].name) in chain.by_name and name not in chain.target_weights:
            yield name


@lru_cache(maxsize=4)
def _upstreams(chain: SupplyChain) -> dict[str, Indices]:
    network, found, visited = evaluator_for(chain).network, {}, 0
    nodes = dict(zip(chain.targets, network.targets, strict=True))
    for target in sorted(chain.targets, key=lambda name: -chain.target_weights[name][-1]):
        checkpoint()
        if visited > MOST_NODES:
            break
        found[target] = network.upstream_of([nodes[target]])
        visited += len(found[target]) + NODES_A_TARGET
    return found


@lru_cache(maxsize=2)
def _evaluators(chain: SupplyChain) -> list[Evaluator]:
    """For each target that is checked, one whose risk is that target's chance of being in its last state."""
    whole, found = evaluator_for(chain).network, list[Evaluator]()
    for members in _upstreams(chain).values():
        checkpoint()
        nodes = whole.nodes_among(members)
        exact = ExactEvaluator(Network(nodes, {len(nodes) - 1: np.eye(nodes[-1].size)[-1]}))
        found.append(exact if exact.fits else Simulator(exact.network, SEARCH_DRAWS, REPORT_SEED))
    return found
