"""A chain as numbered nodes and arrays, which is what inference and search work on."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from scm.arrays import FREE, Choices, Floats, Indices, Texts
from scm.clock import paced
from scm.model import Participant, Plan, Rule, SupplyChain
from scm.model.tables import as_array, rule_array

Inputs = tuple[tuple[tuple[int, ...], float], ...]


@dataclass(frozen=True, eq=False)
class Node:
    """A participant. `values` is a rule's own distribution, or a table with one axis per parent and its own last.

    A table without suppliers is the same thing as a rule without inputs, and is held as one.
    """

    name: str
    states: tuple[str, ...]
    parents: tuple[int, ...]
    values: Floats
    inputs: Inputs = ()

    @property
    def size(self) -> int:
        return len(self.states)

    @property
    def is_rule(self) -> bool:
        return self.values.ndim == 1

    @property
    def links(self) -> Iterable[int]:
        """Its parents, each as often as it is a source."""
        return (source for sources, _ in self.inputs for source in sources) if self.is_rule else self.parents

    def renumbered(self, index: Mapping[int, int]) -> "Node":
        inputs = tuple((tuple(index[source] for source in sources), impact) for sources, impact in self.inputs)
        return Node(self.name, self.states, tuple(index[parent] for parent in self.parents), self.values, inputs)


@dataclass(frozen=True, eq=False)
class Network:
    """Nodes, each after its parents."""

    nodes: tuple[Node, ...]
    target: int

    @cached_property
    def index(self) -> Mapping[str, int]:
        return {node.name: position for position, node in enumerate(self.nodes)}

    @cached_property
    def steps_to_target(self) -> list[int]:
        """The fewest links from each node to the target."""
        steps = [0] * len(self.nodes)
        for node in reversed(range(self.target)):
            steps[node] = 1 + min(steps[child] for child in self.children[node])
        return steps

    @cached_property
    def children(self) -> list[list[int]]:
        found: list[list[int]] = [[] for _ in self.nodes]
        for position, node in enumerate(self.nodes):
            for parent in node.parents:
                found[parent].append(position)
        return found

    @cached_property
    def most_states(self) -> int:
        return max(node.size for node in self.nodes)

    @cached_property
    def stakes(self) -> Floats:
        """By level and node: what the chance of being worse than that level counts for in the risk."""
        stakes = np.zeros((self.most_states - 1, len(self.nodes)))
        stakes[self.nodes[self.target].size - 2, self.target] = 1
        return stakes

    @property
    def at_stake(self) -> list[int]:
        return [self.target]

    @cached_property
    def meeting_points(self) -> frozenset[int]:
        """The nodes in which two paths from one source meet, so that their suppliers are not independent."""
        upstream: list[int] = []
        found = set()
        for position, node in enumerate(self.nodes):
            bits = 1 << position
            for source in node.links:
                if bits & upstream[source]:
                    found.add(position)
                bits |= upstream[source]
            upstream.append(bits)
        return frozenset(found)

    def upstream_of(self, positions: Iterable[int]) -> Indices:
        """These nodes and all that reach them, in order."""
        waiting = list(positions)
        found = set(waiting)
        while waiting:
            fresh = [parent for parent in self.nodes[waiting.pop()].parents if parent not in found]
            found.update(fresh)
            waiting += fresh
        return np.array(sorted(found))

    def nodes_among(self, members: Indices) -> tuple[Node, ...]:
        """Some nodes, numbered afresh. All their parents are among them."""
        if len(members) == len(self.nodes):
            return self.nodes
        index = {position: place for place, position in enumerate(members.tolist())}
        return tuple(self.nodes[position].renumbered(index) for position in index)

    def no_choices(self, count: int = 1) -> Choices:
        return np.full((count, len(self.nodes)), FREE, dtype=np.int8)

    def encode(self, plans: Iterable[Mapping[str, str]]) -> Choices:
        """Plans as rows. Participants outside this network cannot affect it, and are left out."""
        listed = list(plans)
        choices = self.no_choices(len(listed))
        for row, plan in zip(choices, listed, strict=True):
            for name, state in plan.items():
                if (position := self.index.get(name)) is not None:
                    row[position] = self.nodes[position].states.index(state)
        return choices

    def decode(self, row: Choices) -> Plan:
        forced = np.flatnonzero(row != FREE)
        names, states = self._labels
        return Plan(zip(names[forced].tolist(), states[forced, row[forced]].tolist(), strict=True))

    @cached_property
    def _labels(self) -> tuple[Texts, Texts]:
        states = [(*node.states, *[""] * (self.most_states - node.size)) for node in self.nodes]
        return np.array([node.name for node in self.nodes], dtype=object), np.array(states, dtype=object)


def full_table(node: Node) -> Floats:
    """A node's table over its parents. A rule's grows exponentially, so callers check its size first."""
    return rule_array(node.values, node.parents, node.inputs) if node.inputs else node.values


@lru_cache(maxsize=4)
def compile_network(chain: SupplyChain, everyone: bool = False) -> Network:
    """The target and those who can affect it, with the target last; or `everyone`."""
    members = [p for p in chain.downstream_order if everyone or p.name in chain.relevant]
    index = {participant.name: position for position, participant in enumerate(members)}
    return Network(tuple(_node(chain, participant, index) for participant in paced(members)), index[chain.target])


def _node(chain: SupplyChain, participant: Participant, index: Mapping[str, int]) -> Node:
    behaviour = participant.behaviour
    inputs: Inputs = ()
    if isinstance(behaviour, Rule):
        values = np.array(behaviour.own, dtype=float)
        inputs = tuple((tuple(index[name] for name in needed.sources), needed.impact) for needed in behaviour.inputs)
    else:
        values = as_array(chain, participant)
    # Rows may miss 1 by a millionth. Scaling them makes every way of summing agree.
    values /= math.fsum(behaviour.own) if isinstance(behaviour, Rule) else values.sum(axis=-1, keepdims=True)
    parents = tuple(index[name] for name in participant.suppliers)
    return Node(participant.name, participant.states, parents, values, inputs)
