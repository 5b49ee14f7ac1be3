"""The engine of a timed model whose outages are counted together: a network over the participants' backlogs."""

from collections.abc import Iterable, Sequence

from scm.inference.backlog_parts import backlog_parts
from scm.inference.engine import Form, Outcome, Part, States
from scm.inference.evaluator import Evaluator
from scm.inference.independent import IndependentEvaluator
from scm.inference.network import Network
from scm.inference.network_engine import NetworkEngine
from scm.inference.timed import TimedEvaluator, shortages, tabulated_network
from scm.lazy import lazy

# There is no backward pass, so each single change is evaluated. With more participants, that would hold up a page.
QUICK_UP_TO = 60


class BacklogEngine(NetworkEngine):
    @lazy
    def evaluator(self) -> TimedEvaluator:
        return TimedEvaluator(self.chain)

    @property
    def form(self) -> Form:
        network = self.evaluator.network
        return Form.TREE if network.exclusive and not network.rounded else Form.GUIDE

    def outcome(self, plan: States) -> Outcome:
        chain, (risk,) = self.chain, self.risks([plan])
        found = shortages(chain, plan, chain.by_name)
        marginals = {
            p.name: dict(zip(p.states, (1 - found[p.name][0], found[p.name][0]), strict=True))
            for p in chain.participants
        }
        intervals = {name: span for name, (_, span) in found.items() if span}
        return Outcome(risk, marginals, self.evaluator.exact, self.evaluator.interval(risk), intervals)

    def disruptions(self, plan: States, names: Iterable[str]) -> dict[str, float]:
        return {name: chance for name, (chance, _) in shortages(self.chain, plan, names).items()}

    @property
    def changes_are_quick(self) -> bool:
        return self.evaluator.exact and len(self.chain.participants) <= QUICK_UP_TO

    def second_opinion(self, plan: States, names: Sequence[str]) -> dict[str, list[float]]:
        from scm.inference.pgmpy_timed import TimedBuilder

        return {name: TimedBuilder(self.chain, plan, name).distributions([name])[name] for name in names}

    @lazy
    def guide(self) -> Evaluator:
        return self.evaluator if self.evaluator.is_quick else IndependentEvaluator(self.evaluator.network)

    @property
    def is_a_sum(self) -> bool:
        return self.evaluator.network.is_a_sum or not self.evaluator.network.exclusive

    def parts(self) -> list[Part]:
        whole = self.evaluator.network
        return [part for target in self.chain.targets for part in backlog_parts(self.chain, target, whole)]

    def network_for_pyomo(self) -> Network:
        return tabulated_network(self.chain, self.evaluator.network)
