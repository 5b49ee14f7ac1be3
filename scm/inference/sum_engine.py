"""What the engines that work stops out day by day have in common: the risk is a sum of terms."""

import math
from abc import abstractmethod
from collections.abc import Iterable, Iterator, Sequence, Set
from functools import lru_cache

import numpy as np

from scm.arrays import FREE
from scm.errors import SolverError
from scm.inference.engine import Checker, Engine, Form, Outcome, Part, SingleChanges, States
from scm.inference.network import Network, network_of_tables, too_many_combinations
from scm.inference.simulation import interval_of
from scm.inference.stops.draws import SAMPLES
from scm.inference.stops.kernel import funding_of
from scm.inference.stops.reach import Lasting, lasting_state, shocks_in
from scm.inference.stops.route import Stoppage
from scm.inference.stops.shortages import runners_to
from scm.inference.stops.tables import TableEvaluator
from scm.inference.stops.terms import Cause, Term
from scm.lazy import lazy
from scm.model import Plan, SupplyChain
from scm.years.stops import share_of_time_short

# With more participants, working out every shock would hold up a page.
QUICK_UP_TO = 40
# The most cells of one table that is handed to Pyomo.
MOST_COMBINATIONS = 20_000


class SumEngine(Engine):
    checker = Checker.FLOWS

    def __init__(self, chain: SupplyChain) -> None:
        super().__init__(chain)
        self.terms = lru_cache(maxsize=4)(self._terms)

    @abstractmethod
    def causes(self, lasting: Lasting, among: Set[str]) -> Iterator[tuple[Cause, Stoppage, Iterable[str]]]:
        """Each cause with its stoppage, and those for whom it counts. Only those `among` some participants matter."""

    def _terms(self, shocks: Plan) -> list[Term]:
        weights, lasting, terms = self.chain.target_weights, lasting_state(self.chain, shocks), []
        for cause, stoppage, names in self.causes(lasting, self.chain.relevant):
            for name in sorted(name for name in names if name in weights):
                only_falls = not (cause.counts_the_excess and name in lasting.exposed)
                terms.append(Term(cause, stoppage.route_to([name]), name, weights[name][-1], only_falls))
        return terms

    def risks(self, plans: Sequence[States]) -> list[float]:
        return [self.weighted(self.disruptions(plan, self.chain.targets)) for plan in plans]

    def weighted(self, shares: dict[str, float]) -> float:
        """The risk, from each target's share of the time short."""
        return min(1.0, math.fsum(own[-1] * shares[name] for name, own in self.chain.target_weights.items()))

    def disruptions(self, plan: States, names: Iterable[str]) -> dict[str, float]:
        return self._shares_of_time(plan, names)[0]

    def _shares_of_time(self, plan: States, names: Iterable[str]) -> tuple[dict[str, float], set[str]]:
        """By participant, and those whose figures are estimates."""
        shares, estimated, funding = dict.fromkeys(names, 0.0), set[str](), funding_of(self.chain, plan)
        lasting = lasting_state(self.chain, shocks_in(self.chain, plan))
        for cause, stoppage, counted in self.causes(lasting, self.chain.upstream_of(*shares)):
            for runner, group in runners_to(stoppage, sorted(name for name in counted if name in shares)):
                own = {name: funding[name] for name in (*runner.route.options, *cause.options) if name in funding}
                for weight, in_force in cause.in_stages(own):
                    course = runner.course(in_force)
                    for name in group:
                        shares[name] += weight * float(cause.share_of_time(course, name, in_force)[0])
                if not runner.exact:
                    estimated.update(group)
        return {name: min(share, 1.0) for name, share in shares.items()}, estimated

    def outcome(self, plan: States) -> Outcome:
        chain, (shares, estimated) = self.chain, self._shares_of_time(plan, self.chain.by_name)
        risk, exact = self.weighted(shares), estimated.isdisjoint(chain.targets)
        marginals = {name: dict(zip(chain[name].states, (1 - own, own), strict=True)) for name, own in shares.items()}
        intervals = {name: interval_of(shares[name], SAMPLES) for name in chain.by_name if name in estimated}
        return Outcome(risk, marginals, exact, None if exact else interval_of(risk, SAMPLES), intervals)

    def single_changes(self, plan: States, releases_only: bool) -> SingleChanges:
        return _TermChanges(self, Plan(plan), releases_only)

    @property
    def changes_are_quick(self) -> bool:
        return self.evaluator.exact and len(self.chain.participants) <= QUICK_UP_TO

    def size_upstream(self, target: str) -> int:
        return len(self.chain.upstream_of(target)) ** 2

    def second_opinion(self, plan: States, names: Sequence[str]) -> dict[str, list[float]]:
        shares = {name: share_of_time_short(self.chain, plan, name) for name in names if name in self.chain.targets}
        if all(share is None for share in shares.values()):
            raise SolverError("Too much in its stops is left to chance to run each of them through a second time.")
        return {name: [1 - share, share] for name, share in shares.items() if share is not None}

    @lazy
    def evaluator(self) -> TableEvaluator:
        return TableEvaluator(self.chain, self.terms(shocks_in(self.chain, {})))

    @property
    def form(self) -> Form:
        return Form.TABLES

    @property
    def guide(self) -> TableEvaluator:
        return self.evaluator

    @property
    def is_a_sum(self) -> bool:
        return True

    def parts(self) -> list[Part]:
        """None, since the tables bound themselves."""
        return []

    def network_for_pyomo(self) -> Network:
        tables, network = [], self.evaluator.network
        for table in self.evaluator.tables:
            if table.cells > MOST_COMBINATIONS:
                raise too_many_combinations(table.target, MOST_COMBINATIONS)
            values = table.filled([[*range(size - 1), FREE] for size in table.sizes])
            if most := float(values.max()):
                tables.append((table.columns, values / most, most))
        # A table that is never short takes up the rest of the weight, which must add up to 1.
        if (rest := 1 - sum(weight for _, _, weight in tables)) > 0:
            tables.append(([], np.zeros(()), rest))
        return network_of_tables(network, tables)


class _TermChanges(SingleChanges):
    """Options are changed in one batch for each term. A shock makes other terms, so it is worked out when asked for."""

    def __init__(self, engine: SumEngine, plan: Plan, releases_only: bool) -> None:
        self._engine, self._plan, self._releases_only = engine, plan, releases_only
        chain = engine.chain
        self._shocks, self._funding = shocks_in(chain, plan), funding_of(chain, plan)
        self._shares = dict.fromkeys(chain.targets, 0.0)
        self._more: dict[tuple[str, int], dict[str, float]] = {}
        for term in engine.terms(self._shocks):
            self._add(term)
        self.risk, self.names = self._risk_with({}), chain.names

    def _add(self, term: Term) -> None:
        moves = [(name, state) for name in term.options for state in self._other_states(name)]
        funding = {name: np.full(1 + len(moves), self._funding.get(name, FREE)) for name in term.options}
        for row, (name, state) in enumerate(moves, 1):
            funding[name][row] = state
        now, *after = term.shares_of_time(funding, 1 + len(moves)).tolist()
        self._shares[term.target] += now
        for move, value in zip(moves, after, strict=True):
            more = self._more.setdefault(move, {})
            more[term.target] = more.get(term.target, 0.0) + value - now

    def _other_states(self, name: str) -> list[int]:
        measure = self._engine.chain.measure_by_name.get(name)
        levels = 0 if self._releases_only else len(measure.levels) if measure else 1
        return [state for state in (*range(levels), FREE) if state != self._funding.get(name, FREE)]

    def _risk_with(self, more: dict[str, float]) -> float:
        return self._engine.weighted(
            {name: min(1.0, max(0.0, own + more.get(name, 0))) for name, own in self._shares.items()}
        )

    def if_set(self, name: str, state: str) -> float:
        return self._after(name, self._plan | {name: state}, self._engine.chain.states_of(name).index(state))

    def if_released(self, name: str) -> float:
        return self._after(name, self._plan.without(name), FREE)

    def _after(self, name: str, plan: Plan, state: int) -> float:
        chain = self._engine.chain
        if name in self._shocks or (name not in chain.measure_by_name and state > 0):
            return self._engine.risks([plan])[0]
        return self._risk_with(self._more[name, state]) if (name, state) in self._more else self.risk
