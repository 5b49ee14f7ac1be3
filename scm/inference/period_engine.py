"""The engine of a model without time: a Bayesian network, exact where that fits in memory and estimated elsewhere."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from scm.arrays import Choices, Floats, Indices
from scm.clock import checkpoint
from scm.inference.elimination import Elimination
from scm.inference.engine import Form, Outcome, Part, SingleChanges, States
from scm.inference.evaluator import Evaluator, Interval
from scm.inference.exact import MAX_CELLS, ExactEvaluator, resolved
from scm.inference.independent import IndependentEvaluator
from scm.inference.lowering import compile_network
from scm.inference.network import Network
from scm.inference.network_engine import NetworkEngine, NodeChanges
from scm.inference.simulation import REPORT_DRAWS, REPORT_SEED, SEARCH_DRAWS, SEARCH_SEED, Simulator
from scm.inference.slopes import swings_by_slope
from scm.inference.swings import Swing
from scm.lazy import lazy
from scm.model import SupplyChain

# Above this many cells a plan, simulation compares plans faster than exact inference.
SEARCH_CELLS = 2**18
# Above this many nodes, simulation and elimination are both too slow to steer a search.
SEARCH_NODES = 500


class PeriodEngine(NetworkEngine):
    def __init__(self, chain: SupplyChain) -> None:
        super().__init__(chain)
        self.network = compile_network(chain)
        self._by_target: dict[str, tuple[Indices, Evaluator]] = {}

    @lazy
    def evaluator(self) -> ExactEvaluator | Simulator:
        return _exact_if_it_fits(self.network, REPORT_DRAWS)

    @property
    def form(self) -> Form:
        return Form.NETWORK

    def outcome(self, plan: States) -> Outcome:
        chain, (risk,) = self.chain, self.risks([plan])
        found, intervals = {}, dict[str, Interval | None]()
        # Where only bystanders are too tangled, those who matter still get exact figures.
        has_bystanders = len(chain.relevant) < len(chain.participants)
        sources: list[_AllAtOnce | ExactEvaluator | Simulator] = [self._everyone] if has_bystanders else []
        for source in (*sources, self.evaluator):
            network = source.network
            for node, values in zip(network.nodes, source.marginals(network.encode([plan])[0]), strict=True):
                if node.name in chain.by_name and (node.name not in found or intervals[node.name]):
                    found[node.name] = dict(zip(node.states, values.tolist(), strict=True))
                    intervals[node.name] = source.interval(float(values[-1]))
        return Outcome(
            risk,
            {name: found[name] for name in chain.by_name},
            self.evaluator.exact,
            self.evaluator.interval(risk),
            {name: span for name, span in intervals.items() if span},
        )

    @lazy
    def _everyone(self) -> "_AllAtOnce | Simulator":
        exact = _AllAtOnce(compile_network(self.chain, everyone=True))
        return exact if exact.elimination.cells <= MAX_CELLS else Simulator(exact.network, REPORT_DRAWS, REPORT_SEED)

    def disruptions(self, plan: States, names: Iterable[str]) -> dict[str, float]:
        outcome = self.outcome(plan)
        return {name: outcome.disruption(name) for name in names}

    @property
    def changes_are_quick(self) -> bool:
        return self.evaluator.exact

    def changes_by_target(self, plan: States, targets: Iterable[str]) -> Iterator[SingleChanges]:
        row = self.network.encode([plan])
        for target in targets:
            checkpoint()
            members, evaluator = self._alone(target)
            yield NodeChanges(evaluator.network, evaluator.changes(row[:, members]))

    def _alone(self, target: str) -> tuple[Indices, Evaluator]:
        """The nodes upstream of a target, and an evaluator whose risk is its chance of being in its last state."""
        if target not in self._by_target:
            members = self.network.upstream_of([self.network.index[target]])
            nodes = self.network.nodes_among(members)
            network = Network(nodes, {len(nodes) - 1: np.eye(nodes[-1].size)[-1]})
            self._by_target[target] = members, _exact_if_it_fits(network, SEARCH_DRAWS)
        return self._by_target[target]

    def linear_swings(self, plan: States, most: int) -> list[Swing] | None:
        if not isinstance(self.evaluator, ExactEvaluator):
            return None
        return swings_by_slope(self.chain, self.evaluator, plan, most)

    def second_opinion(self, plan: States, names: Sequence[str]) -> dict[str, list[float]]:
        from scm.inference.pgmpy_network import pgmpy_distributions

        return pgmpy_distributions(self.chain, plan, names)

    @lazy
    def guide(self) -> Evaluator:
        if isinstance(self.evaluator, ExactEvaluator):
            nodes, cells = self.evaluator.eliminated
            if nodes <= SEARCH_NODES and cells <= SEARCH_CELLS:
                return self.evaluator
        return IndependentEvaluator(self.network)

    def search_evaluator(self) -> Evaluator:
        if self.guide.exact or len(self.network.nodes) > SEARCH_NODES or len(self.network.targets) > 1:
            return self.guide
        return Simulator(self.network, SEARCH_DRAWS, SEARCH_SEED)

    @property
    def is_a_sum(self) -> bool:
        return self.network.is_a_sum

    def parts(self) -> list[Part]:
        return [Part(self.network, np.arange(len(self.network.nodes)))]

    def network_for_pyomo(self) -> Network:
        return self.network


def _exact_if_it_fits(network: Network, draws: int) -> ExactEvaluator | Simulator:
    exact = ExactEvaluator(network)
    return exact if exact.fits else Simulator(network, draws, REPORT_SEED)


class _AllAtOnce:
    """Everyone's distribution from one elimination."""

    def __init__(self, network: Network) -> None:
        self.network, self.elimination = network, Elimination(network.nodes)
        self._guide = IndependentEvaluator(network)

    def marginals(self, row: Choices) -> list[Floats]:
        return list(map(resolved, self.elimination.marginals(row), self._guide.marginals(row)))

    def interval(self, risk: float) -> None:
        return None
