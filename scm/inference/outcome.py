"""Risk and distributions under a plan, exact where that fits in memory and estimated where it does not."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

from scm.errors import InputError
from scm.inference.evaluator import Evaluator, Interval
from scm.inference.exact import ExactEvaluator
from scm.inference.network import compile_network
from scm.inference.simulation import REPORT_DRAWS, REPORT_SEED, SEARCH_DRAWS, SEARCH_SEED, Simulator
from scm.model import SupplyChain

# Above this many cells a plan, simulation compares plans faster than exact inference.
SEARCH_CELLS = 2**18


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
def evaluator_for(chain: SupplyChain, everyone: bool = False) -> Evaluator:
    """The evaluator behind every figure that is reported."""
    if everyone and len(chain.relevant) == len(chain.participants):
        return evaluator_for(chain)
    exact = ExactEvaluator(compile_network(chain, everyone))
    return exact if exact.fits else Simulator(exact.network, REPORT_DRAWS, REPORT_SEED)


def search_evaluator(chain: SupplyChain) -> Evaluator:
    """The evaluator for trying many plans. What it favours is evaluated again before it is reported."""
    reporting = evaluator_for(chain)
    if isinstance(reporting, ExactEvaluator) and reporting.cells <= SEARCH_CELLS + 100 * len(chain.relevant):
        return reporting
    return Simulator(reporting.network, SEARCH_DRAWS, SEARCH_SEED)


def risks(chain: SupplyChain, plans: Sequence[Mapping[str, str]]) -> list[float]:
    """The target's risk under each plan, computed as one batch."""
    if problems := [problem for plan in plans for problem in chain.plan_problems(plan)]:
        raise InputError(*problems)
    evaluator = evaluator_for(chain)
    return [float(risk) for risk in evaluator.risks(evaluator.network.encode(plans))]


def infer(chain: SupplyChain, plan: Mapping[str, str]) -> Outcome:
    (risk,) = risks(chain, [plan])
    upstream, everyone = evaluator_for(chain), evaluator_for(chain, True)
    found, intervals = {}, {}
    # Where only bystanders are too tangled, those who matter still get exact figures.
    for evaluator in [everyone] if everyone.exact or everyone is upstream else [everyone, upstream]:
        network = evaluator.network
        for node, values in zip(network.nodes, evaluator.marginals(network.encode([plan])[0]), strict=True):
            found[node.name] = dict(zip(node.states, values.tolist(), strict=True))
            intervals[node.name] = evaluator.interval(float(values[-1]))
    marginals = {name: found[name] for name in chain.by_name}
    return Outcome(
        risk,
        marginals,
        upstream.exact,
        upstream.interval(risk),
        {name: span for name, span in intervals.items() if span},
    )
