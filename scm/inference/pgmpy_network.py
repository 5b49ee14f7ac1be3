"""A second opinion from pgmpy, built from the model's definition. It shares no inference code with ours.

A rule becomes a chain of small helper nodes, one per supplier, so that it never needs its full table. Measures
scale the figures that they act on, with no switches or guards, so the lowering is checked too.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import partial

from scm.inference.pgmpy_builder import NetworkBuilder, drawn_with, passed_on
from scm.model import Hazard, Input, Participant, Rule, SupplyChain
from scm.model.participant import certainly
from scm.model.policy import EVERYTHING, HAZARD, INPUT, OWN, STRIKES


def pgmpy_distributions(chain: SupplyChain, plan: Mapping[str, str], names: Sequence[str]) -> dict[str, list[float]]:
    builder, needed = _Builder(chain, plan), chain.upstream_of(*names, cut=plan)
    for participant in chain.downstream_order:
        if participant.name in needed:
            builder.add(participant)
    return builder.distributions(names)


class _Builder(NetworkBuilder):
    def __init__(self, chain: SupplyChain, plan: Mapping[str, str]) -> None:
        super().__init__()
        self._chain, self._plan = chain, plan
        self._place = {participant.name: place for place, participant in enumerate(chain.participants)}
        unfunded = [measure for measure in chain.measures if measure.name not in plan]
        self._closed = {measure.opens for measure in unfunded if not measure.customers}
        self._barred = {(measure.opens, customer) for measure in unfunded for customer in measure.customers}
        # The share of each cause that the measures in the plan leave.
        self._left: dict[tuple[str, str, str], float] = defaultdict(lambda: 1.0)
        for measure in (measure for measure in chain.measures if measure.name in plan):
            for name in measure.protects or [""]:
                cause = name, measure.against, measure.input or measure.hazard
                self._left[cause] *= 1 - measure.level(plan[measure.name]).cuts

    def add(self, participant: Participant) -> None:
        """A forced participant loses its suppliers. pgmpy's own do-query errs when a parent and child are forced."""
        name, size = participant.name, len(participant.states)
        if name in self._plan or name in self._closed:
            state = participant.states.index(self._plan.get(name, participant.states[-1]))
            self.nodes[name] = self.node([], [certainly(state, size)])
            return
        node = self._behaviour(participant)
        for hazard in self._chain.hazards_on.get(name, ()):
            chance = hazard.hits[name] * self._left[name, HAZARD, hazard.name]
            rows = [passed_on(chance * strikes, size, state, size - 1) for state in range(size) for strikes in (0, 1)]
            node = self.node([node, self._hazard(hazard)], rows)
        if (left := self._left[name, EVERYTHING, ""]) < 1:
            node = self.node([node], [_scaled_down(certainly(state, size), left) for state in range(size)])
        self.nodes[name] = node

    def _behaviour(self, participant: Participant) -> str:
        name, size, behaviour = participant.name, len(participant.states), participant.behaviour
        if not isinstance(behaviour, Rule):
            return self.node([self._source(supplier, name) for supplier in behaviour.suppliers], behaviour.rows)
        node = self.node([], [_scaled_down(behaviour.own, self._left[name, OWN, ""])])
        # Customers of the same suppliers take them in the same order, which keeps the network narrow.
        for needed in sorted(behaviour.inputs, key=lambda needed: self._place[needed.sources[0]]):
            best, *others = self._alternatives(needed, name, size)
            for other in others:
                best = self.pair(best, other, lambda one, another: certainly(min(one, another), size))
            node = self.pair(node, best, partial(passed_on, needed.impact * self._left[name, INPUT, needed.name], size))
        return node

    def _source(self, supplier: str, customer: str) -> str:
        size = len(self._chain[supplier].states)
        return (
            self.node([], [certainly(size - 1, size)]) if (supplier, customer) in self._barred else self.nodes[supplier]
        )

    def _alternatives(self, needed: Input, customer: str, size: int) -> list[str]:
        drawn, so_far = list[str](), 0.0
        for source, share in needed.shares.items():
            node, so_far = self._source(source, customer), so_far + share
            drawn = [self.pair(drawn[0], node, partial(drawn_with, share / so_far, size)) if drawn else node]
        return [*drawn, *(self._source(name, customer) for name in needed.sources if name not in needed.shares)]

    def _hazard(self, hazard: Hazard) -> str:
        if hazard.name not in self.nodes:
            chance = hazard.probability * self._left["", HAZARD, hazard.name]
            chance = self._plan[hazard.name] == STRIKES if hazard.name in self._plan else chance
            self.nodes[hazard.name] = self.node([], [[1 - chance, chance]])
        return self.nodes[hazard.name]


def _scaled_down(row: Sequence[float], left: float) -> list[float]:
    """The first state takes what the others lose."""
    return [row[0] + sum(row[1:]) * (1 - left), *(chance * left for chance in row[1:])]
