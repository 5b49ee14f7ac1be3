"""From the analyst's model to numbered nodes, in which buying a measure is an intervention like any other.

A measure becomes a *switch*: a node that is certain to be in its last state, "not bought", and can be put in one of
its levels at that level's cost. A *guard* follows the switch, and is in its first state with the chance `cuts`, or else
in its last. As one more alternative source of a cause, it blocks that cause with just this chance.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from scm.arrays import Floats
from scm.clock import paced
from scm.inference.network import Inputs, Network, Node, Place, Source
from scm.model import Input, Participant, Rule, SupplyChain
from scm.model.participant import certainly
from scm.model.policy import EVERYTHING, HAZARD, HAZARD_STATES, INPUT, OWN, Hazard, Measure
from scm.model.tables import as_array

NOT_BOUGHT = ""


def compile_network(chain: SupplyChain, everyone: bool = False) -> Network:
    """The targets and all that can affect them, with a target last; or `everyone`."""
    lowering = _Lowering(chain)
    for participant in paced([p for p in chain.downstream_order if everyone or p.name in chain.relevant]):
        lowering.add(participant)
    nodes = tuple(lowering.nodes)
    costs = {
        (position, nodes[position].states.index(state)): cost
        for name, position in lowering.index.items()
        for state, cost in chain.for_sale(name).items()
    }
    weights = {lowering.index[name]: np.array(shares) for name, shares in chain.target_weights.items()}
    return Network(nodes, weights, costs, tuple(lowering.common_causes), dict(lowering.places))


class _Lowering:
    def __init__(self, chain: SupplyChain) -> None:
        self.chain = chain
        self.nodes: list[Node] = []
        self.index: dict[str, int] = {}
        self.common_causes: list[int] = []
        self.places: dict[Source, list[Place]] = defaultdict(list)
        self._resized: dict[tuple[str, int], int] = {}

    def add(self, participant: Participant) -> None:
        """Its own draw and inputs, then the hazards, then aid against all of these, and last whether it is open."""
        name, size = participant.name, len(participant.states)
        causes: list[tuple[Source | None, list[int], float]] = []
        own, behaviour = _first_state(size), participant.behaviour
        hazards, aid, opener = (
            self.chain.hazards_on.get(name, ()),
            self._against(name, EVERYTHING),
            [measure for measure in self._against(name, "") if not measure.customers],
        )
        if isinstance(behaviour, Rule):
            # Rows may miss 1 by a millionth. Scaling them makes every way of summing agree.
            given = np.array(behaviour.own, dtype=float) / math.fsum(behaviour.own)
            if hardening := self._against(name, OWN):
                drawn = self._node(Node("", (), (), given), Source("values", name))
                causes.append((None, [drawn, *self._guards(hardening, size)], 1.0))
            else:
                own = given
            for number, needed in enumerate(behaviour.inputs):
                guards = self._guards(self._against(name, INPUT, needed.name), size)
                sources = [*self._alternatives(name, needed, size), *guards]
                causes.append((Source("impact", name, number), sources, needed.impact))
            origin = None if hardening else Source("values", name)
        else:
            values, parents = (
                as_array(self.chain, participant),
                tuple(self._source(s, name) for s in participant.suppliers),
            )
            values /= values.sum(axis=-1, keepdims=True)
            if not (hazards or aid or opener):
                self._node(Node(name, participant.states, parents, values), Source("values", name))
                return
            causes.append((None, [self._node(Node("", (), parents, values), Source("values", name))], 1.0))
            origin = None
        for hazard in hazards:
            sources = [self._hazard(hazard, size), *self._guards(self._against(name, HAZARD, hazard.name), size)]
            causes.append((Source("hit", hazard.name, name), sources, hazard.hits[name]))
        if aid:
            unaided = self._rule("", (), own, causes, origin)
            own, causes, origin = _first_state(size), [(None, [unaided, *self._guards(aid, size)], 1.0)], None
        # The guard of an opening is sound only once it is bought, so it is an input that has no alternative.
        causes += [(None, [guard], 1.0) for guard in self._guards(opener, size)]
        self._rule(name, participant.states, own, causes, origin)

    def _source(self, supplier: str, customer: str) -> int:
        """A supplier as this customer sees it: in its last state, until any agreement between them is funded."""
        node = self.index[supplier]
        deals = [measure for measure in self._against(supplier, "") if customer in measure.customers]
        if not deals:
            return node
        size = self.nodes[node].size
        return self._rule(
            "", (), _first_state(size), [(None, [one], 1.0) for one in (node, *self._guards(deals, size))]
        )

    def _alternatives(self, customer: str, needed: Input, size: int) -> list[int]:
        """The sources with shares count as one. Each in turn replaces those before it, by its part of the shares."""
        nodes = {source: self._source(source, customer) for source in needed.sources}
        drawn, so_far = list[int](), 0.0
        for source, share in needed.shares.items():
            so_far, node = so_far + share, nodes.pop(source)
            if drawn:
                draw = self._node(Node("", (), (), np.array([1 - share / so_far, share / so_far])))
                node = self._node(Node.picking(draw, [*drawn, node], size))
            drawn = [node]
        return [*drawn, *nodes.values()]

    def _against(self, participant: str, cause: str, which: str = "") -> Sequence[Measure]:
        return self.chain.measures_against.get((participant, cause, which), ())

    def _node(self, node: Node, origin: Source | None = None) -> int:
        position = len(self.nodes)
        self.nodes.append(node)
        if node.name:
            self.index[node.name] = position
        if origin:
            self.places[origin].append(Place(position))
        return position

    def _rule(
        self,
        name: str,
        states: tuple[str, ...],
        own: Floats,
        causes: Sequence[tuple[Source | None, list[int], float]],
        origin: Source | None = None,
    ) -> int:
        inputs: Inputs = tuple((tuple(sources), impact) for _, sources, impact in causes)
        position = self._node(Node.rule(name, states, own, inputs), origin)
        for number, (source, _, _) in enumerate(causes):
            if source:
                self.places[source].append(Place(position, number))
        return position

    def _guards(self, measures: Sequence[Measure], size: int) -> list[int]:
        guards = []
        for measure in measures:
            # The strongest level comes first, so that a worse state of the switch never helps.
            levels = sorted(measure.levels, key=lambda level: -level.cuts)
            if measure.name not in self.index:
                states = (*(level.name for level in levels), NOT_BOUGHT)
                self._node(
                    Node(measure.name, states, (), np.eye(len(states))[states.index(measure.settled or NOT_BOUGHT)])
                )
            table = _first_or_last([*(level.cuts for level in levels), 0.0], size)
            guards.append(self._node(Node("", (), (self.index[measure.name],), table), Source("cuts", measure.name)))
        return guards

    def _hazard(self, hazard: Hazard, size: int) -> int:
        """The hazard as a source with this many states."""
        if hazard.name not in self.index:
            treaties, chances = (
                self._against("", HAZARD, hazard.name),
                np.array([1 - hazard.probability, hazard.probability]),
            )
            drawn = self._node(
                Node("" if treaties else hazard.name, HAZARD_STATES, (), chances), Source("values", hazard.name)
            )
            self.common_causes.append(drawn)
            if treaties:
                self._rule(
                    hazard.name, HAZARD_STATES, _first_state(2), [(None, [drawn, *self._guards(treaties, 2)], 1.0)]
                )
            self._resized[hazard.name, 2] = self.index[hazard.name]
        if (hazard.name, size) not in self._resized:
            copy = Node("", (), (self.index[hazard.name],), _first_or_last([1.0, 0.0], size))
            self._resized[hazard.name, size] = self._node(copy)
        return self._resized[hazard.name, size]


@lru_cache
def _first_state(size: int) -> Floats:
    return np.array(certainly(0, size))


def _first_or_last(chances_of_first: Sequence[float], size: int) -> Floats:
    table = np.zeros((len(chances_of_first), size))
    table[:, 0], table[:, -1] = chances_of_first, np.subtract(1, chances_of_first)
    return table
