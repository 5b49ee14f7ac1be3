"""Risk and distributions under a plan, exact where that fits in memory and estimated where it does not."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from scm.arrays import FREE, Choices, Floats
from scm.errors import InputError
from scm.inference.elimination import Elimination
from scm.inference.evaluator import Changes, Evaluator, Interval
from scm.inference.exact import MAX_CELLS, ExactEvaluator, resolved
from scm.inference.independent import IndependentEvaluator
from scm.inference.lowering import compile_network
from scm.inference.network import Network
from scm.inference.simulation import REPORT_DRAWS, REPORT_SEED, SEARCH_DRAWS, SEARCH_SEED, Simulator
from scm.inference.timed import TimedEvaluator, shortages
from scm.model import SupplyChain
from scm.tolerances import NO_GAIN, SAME_RISK

# Above this many cells a plan, simulation compares plans faster than exact inference.
SEARCH_CELLS = 2**18
# Above this many nodes, simulation and elimination are both too slow to steer a search.
SEARCH_NODES = 500
MOST_SECOND_LOOKS = 200


@dataclass(frozen=True)
class Outcome:
    """The target's risk and everyone's distribution. An estimated risk has a 95% `interval`."""

    risk: float
    marginals: Mapping[str, Mapping[str, float]]
    exact: bool
    interval: Interval | None
    # The 95% interval of each participant's chance of disruption, for those whose figures are estimates.
    intervals: Mapping[str, Interval]

    @property
    def marginals_exact(self) -> bool:
        return not self.intervals

    def disruption(self, name: str) -> float:
        """A participant's chance of being in its last state."""
        return list(self.marginals[name].values())[-1]


@lru_cache(maxsize=4)
def evaluator_for(chain: SupplyChain) -> Evaluator:
    """The evaluator behind every figure that is reported."""
    if chain.timed:
        return TimedEvaluator(chain)
    exact = ExactEvaluator(compile_network(chain))
    return exact if exact.fits else Simulator(exact.network, REPORT_DRAWS, REPORT_SEED)


@lru_cache(maxsize=4)
def guide_for(chain: SupplyChain) -> Evaluator:
    """The evaluator that tells what each purchase gains: exact where that is quick, and never noisy."""
    reporting = evaluator_for(chain)
    if isinstance(reporting, TimedEvaluator) and reporting.is_quick:
        return reporting
    if isinstance(reporting, ExactEvaluator):
        nodes, cells = reporting.eliminated
        if nodes <= SEARCH_NODES and cells <= SEARCH_CELLS:
            return reporting
    return IndependentEvaluator(reporting.network)


def search_evaluator(chain: SupplyChain) -> Evaluator:
    """The evaluator for trying many plans. What it favours is evaluated again before it is reported."""
    guide = guide_for(chain)
    if guide.exact or chain.timed or len(guide.network.nodes) > SEARCH_NODES or len(guide.network.targets) > 1:
        return guide
    return Simulator(guide.network, SEARCH_DRAWS, SEARCH_SEED)


def risks(chain: SupplyChain, plans: Sequence[Mapping[str, str]]) -> list[float]:
    """The target's risk under each plan, computed as one batch."""
    if problems := [problem for plan in plans for problem in chain.plan_problems(plan)]:
        raise InputError(*problems)
    evaluator = evaluator_for(chain)
    return [float(risk) for risk in evaluator.risks(evaluator.network.encode(plans))]


def single_changes(chain: SupplyChain, plan: Mapping[str, str], releases_only: bool = False) -> Changes:
    """The risk after each single change to a plan, for showing. The arrays have one row."""
    evaluator = evaluator_for(chain)
    row, shape = evaluator.network.encode([plan]), (len(evaluator.network.nodes), evaluator.network.most_states)
    changes = evaluator.changes(row, np.full(shape, not releases_only))
    # A change is a difference, which cannot tell a tiny risk from none. The last column stands for releasing a node.
    after = np.hstack([changes.forced[0], changes.released.T])
    nodes, states = np.nonzero(after < SAME_RISK)
    after[nodes, states] = NO_GAIN
    nodes, states = nodes[:MOST_SECOND_LOOKS], states[:MOST_SECOND_LOOKS]
    changed = row.repeat(len(nodes), axis=0)
    changed[np.arange(len(nodes)), nodes] = np.where(states == shape[1], FREE, states)
    after[nodes, states] = evaluator.risks(changed)
    return Changes(changes.risk, after[None, :, :-1], after[None, :, -1])


def infer(chain: SupplyChain, plan: Mapping[str, str]) -> Outcome:
    (risk,) = risks(chain, [plan])
    upstream = evaluator_for(chain)
    found, intervals = {}, dict[str, Interval | None]()
    if chain.timed:
        for name, (chance, intervals[name]) in shortages(chain, plan, chain.by_name).items():
            found[name] = dict(zip(chain[name].states, (1 - chance, chance), strict=True))
    # Where only bystanders are too tangled, those who matter still get exact figures.
    has_bystanders = len(chain.relevant) < len(chain.participants)
    for source in [] if chain.timed else [_everyone(chain), upstream] if has_bystanders else [upstream]:
        network = source.network
        for node, values in zip(network.nodes, source.marginals(network.encode([plan])[0]), strict=True):
            if node.name in chain.by_name and (node.name not in found or intervals[node.name]):
                found[node.name] = dict(zip(node.states, values.tolist(), strict=True))
                intervals[node.name] = source.interval(float(values[-1]))
    return Outcome(
        risk,
        {name: found[name] for name in chain.by_name},
        upstream.exact,
        upstream.interval(risk),
        {name: span for name, span in intervals.items() if span},
    )


class _AllAtOnce:
    """Everyone's distribution from one elimination."""

    def __init__(self, network: Network) -> None:
        self.network, self.elimination = network, Elimination(network.nodes)
        self._guide = IndependentEvaluator(network)

    def marginals(self, row: Choices) -> list[Floats]:
        return list(map(resolved, self.elimination.marginals(row), self._guide.marginals(row)))

    def interval(self, risk: float) -> None:
        return None


@lru_cache(maxsize=4)
def _everyone(chain: SupplyChain) -> _AllAtOnce | Simulator:
    exact = _AllAtOnce(compile_network(chain, everyone=True))
    return exact if exact.elimination.cells <= MAX_CELLS else Simulator(exact.network, REPORT_DRAWS, REPORT_SEED)
