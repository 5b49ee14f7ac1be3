"""A chain as numbered nodes and arrays, which is what inference and search work on."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import Literal, NamedTuple

import numpy as np

from scm.arrays import FREE, Choices, Floats, Indices, Texts
from scm.clock import checkpoint
from scm.errors import SolverError
from scm.model import Plan
from scm.model.tables import rule_array

# In place of a node: an event that is impossible, or certain.
NEVER, ALWAYS = -1, -2
Inputs = tuple[tuple[tuple[int, ...], float], ...]


class Source(NamedTuple):
    """A figure of the analyst's model: whose it is and, for an impact or a hit, of which input or on whom."""

    kind: Literal["values", "impact", "hit", "cuts"]
    owner: str
    which: int | str = ""


class Place(NamedTuple):
    """Where such a figure stands: in a node's `values`, or as the impact of one of its inputs."""

    node: int
    input: int | None = None


@dataclass(frozen=True, eq=False)
class Node:
    """`values` is a rule's own distribution, or a table with one axis per parent and its own last.

    A table without parents is the same thing as a rule without inputs, and is held as one. A node that only the
    lowering knows has no name, and no plan can speak of it.

    A table with `picks` only copies one of its parents. For each state of the first parent, `picks` has the index of
    that one among the parents, or NEVER or ALWAYS for the first or the last state.
    """

    name: str
    states: tuple[str, ...]
    parents: tuple[int, ...]
    values: Floats
    inputs: Inputs = ()
    picks: tuple[int, ...] = ()

    @classmethod
    def picking(cls, chooser: int, options: Sequence[int], size: int) -> "Node":
        """It has the state of the option that the state of `chooser` stands for."""
        parents = (chooser, *dict.fromkeys(option for option in options if option >= 0))
        picks = tuple(parents.index(option, 1) if option >= 0 else option for option in options)
        return cls("", (), parents, _picking_table(picks, size), picks=picks)

    @classmethod
    def rule(cls, name: str, states: tuple[str, ...], own: Floats, inputs: Inputs) -> "Node":
        return cls(name, states, tuple(dict.fromkeys(s for sources, _ in inputs for s in sources)), own, inputs)

    @property
    def size(self) -> int:
        return int(self.values.shape[-1])

    @property
    def is_rule(self) -> bool:
        return self.values.ndim == 1

    @property
    def links(self) -> Iterable[int]:
        """Its parents, each as often as it is a source."""
        return (source for sources, _ in self.inputs for source in sources) if self.is_rule else self.parents

    def given(self, parent: int, state: int) -> "Node":
        """This node with a parent fixed, and no longer linked. For a rule, the state is the first or the last."""
        checkpoint()
        if not self.is_rule:
            values = np.moveaxis(self.values, self.parents.index(parent), 0)[state]
            return Node(self.name, self.states, tuple(other for other in self.parents if other != parent), values)
        own, inputs = self.values, []
        for sources, impact in self.inputs:
            if parent not in sources:
                inputs.append((sources, impact))
            elif state and len(sources) > 1:
                inputs.append((tuple(source for source in sources if source != parent), impact))
            elif state:
                own = own * (1 - impact) + impact * np.eye(self.size)[-1]
        return Node.rule(self.name, self.states, own, tuple(inputs))

    def renumbered(self, index: Mapping[int, int]) -> "Node":
        inputs = tuple((tuple(index[source] for source in sources), impact) for sources, impact in self.inputs)
        return replace(self, parents=tuple(index[parent] for parent in self.parents), inputs=inputs)


@dataclass(frozen=True, eq=False)
class Network:
    """Nodes, each after its parents. The risk is the sum, over `targets`, of each state's weight times its chance.

    `costs` prices holding a node in a state. `common_causes` are nodes without parents that act on many others.

    The network of a timed model has a node for each edge of a participant, and may have had its edges `rounded`. It is
    `exclusive` if no plan uses any node by two paths, although several paths may lead from it.
    """

    nodes: tuple[Node, ...]
    targets: Mapping[int, Floats]
    costs: Mapping[tuple[int, int], float] = field(default_factory=dict)
    common_causes: tuple[int, ...] = ()
    places: Mapping[Source, list[Place]] = field(default_factory=dict)
    rounded: bool = False
    exclusive: bool = False
    # If every other node is an option, the tables over the options that the risk adds up, with their weights.
    tables: Mapping[int, float] = field(default_factory=dict)

    @cached_property
    def index(self) -> Mapping[str, int]:
        return {node.name: position for position, node in enumerate(self.nodes) if node.name}

    @property
    def is_a_sum(self) -> bool:
        """Whether the risk adds up over several targets, or over the ways that common causes can fall."""
        return len(self.targets) > 1 or bool(self.common_causes)

    @cached_property
    def with_one_target(self) -> "Network":
        """The same risk as the chance of the last node's last state, for methods that know only that.

        Nodes are added, each of which copies the one before or draws on one more target, in proportion to its weight.
        """
        (first, weights), *others = self.targets.items()
        if not others and not weights[:-1].any():
            return self
        nodes, so_far = list(self.nodes), weights[-1]
        nodes.append(_failing((first,), weights / so_far))
        for target, weights in others:
            fails = np.add.outer([0, so_far], weights)
            so_far += weights[-1]
            nodes.append(_failing((len(nodes) - 1, target), fails / so_far))
        return Network(tuple(nodes), {len(nodes) - 1: np.array([0.0, 1.0])}, self.costs, tables=self.tables)

    @cached_property
    def steps_to_target(self) -> list[int]:
        """The fewest links from each node to a target, counting only those into participants."""
        steps = [0] * len(self.nodes)
        for node in reversed(range(len(self.nodes))):
            if node not in self.targets:
                steps[node] = min((steps[c] + bool(self.nodes[c].name) for c in self.children[node]), default=0)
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
        for target, weights in self.targets.items():
            stakes[: len(weights) - 1, target] = np.diff(weights)
        return stakes

    @cached_property
    def least_risk(self) -> float:
        """What the first states count for, whatever happens."""
        return float(sum(weights[0] for weights in self.targets.values()))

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
        """Plans as rows. What is outside this network cannot affect it, and are left out."""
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
        states = [(*node.states, *[""] * (self.most_states - len(node.states))) for node in self.nodes]
        return np.array([node.name for node in self.nodes], dtype=object), np.array(states, dtype=object)


def network_of_tables(whole: Network, tables: Iterable[tuple[Sequence[int], Floats, float]]) -> Network:
    """The options of `whole`, and a target for each table. A table is its options, its chances and a weight."""
    for_sale = sorted({node for node, _ in whole.costs})
    nodes, targets = [whole.nodes[node] for node in for_sale], {}
    for options, chances, weight in tables:
        targets[len(nodes)] = np.array([0.0, weight])
        nodes.append(_failing(tuple(map(for_sale.index, options)), chances))
    costs = {(for_sale.index(node), state): cost for (node, state), cost in whole.costs.items()}
    return Network(tuple(nodes), targets, costs, tables={node: float(own[-1]) for node, own in targets.items()})


def too_many_combinations(target: str, most: int) -> SolverError:
    return SolverError(
        f"This timed model is too large for Pyomo: the options that reach {target} can be combined in more than "
        f"{most:,} ways. Use the built-in search."
    )


def full_table(node: Node) -> Floats:
    """A node's table over its parents. A rule's grows exponentially, so callers check its size first."""
    return rule_array(node.values, node.parents, node.inputs) if node.inputs else node.values


@lru_cache(maxsize=256)
def _picking_table(picks: tuple[int, ...], size: int) -> Floats:
    states = np.indices((size,) * max(0, *picks))
    fixed = {NEVER: 0, ALWAYS: size - 1}
    copied = [states[pick - 1] if pick > 0 else np.full(states.shape[1:], fixed[pick]) for pick in picks]
    return np.asarray(np.eye(size)[np.array(copied)])


def _failing(parents: tuple[int, ...], chances: Floats) -> Node:
    return Node("", (), parents, np.stack([1 - chances, chances], axis=-1))
