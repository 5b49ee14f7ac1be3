"""What the engines that lower a model to a network have in common: names go in and out by the network's nodes."""

from collections.abc import Sequence

import numpy as np

from scm.arrays import FREE
from scm.inference.engine import Engine, SingleChanges, States
from scm.inference.evaluator import Changes
from scm.inference.network import Network
from scm.lazy import lazy
from scm.tolerances import NO_GAIN, SAME_RISK

MOST_SECOND_LOOKS = 200


class NodeChanges(SingleChanges):
    """The changes of an evaluator's first plan. What is not in its network cannot affect the risk."""

    def __init__(self, network: Network, changes: Changes) -> None:
        self.risk, self.names = float(changes.risk[0]), network.index
        self._network, self._forced, self._released = network, changes.forced[0], changes.released[0]

    def if_set(self, name: str, state: str) -> float:
        node = self._network.index.get(name)
        if node is None:
            return self.risk
        return float(self._forced[node, self._network.nodes[node].states.index(state)])

    def if_released(self, name: str) -> float:
        node = self._network.index.get(name)
        return self.risk if node is None else float(self._released[node])


class NetworkEngine(Engine):
    def risks(self, plans: Sequence[States]) -> list[float]:
        return [float(risk) for risk in self.evaluator.risks(self.evaluator.network.encode(plans))]

    def single_changes(self, plan: States, releases_only: bool) -> SingleChanges:
        network = self.evaluator.network
        row, shape = network.encode([plan]), (len(network.nodes), network.most_states)
        changes = self.evaluator.changes(row, np.full(shape, not releases_only))
        # A change is a difference, which cannot tell a tiny risk from none. The last column is for releasing a node.
        after = np.hstack([changes.forced[0], changes.released.T])
        nodes, states = np.nonzero(after < SAME_RISK)
        after[nodes, states] = NO_GAIN
        nodes, states = nodes[:MOST_SECOND_LOOKS], states[:MOST_SECOND_LOOKS]
        changed = row.repeat(len(nodes), axis=0)
        changed[np.arange(len(nodes)), nodes] = np.where(states == shape[1], FREE, states)
        after[nodes, states] = self.evaluator.risks(changed)
        return NodeChanges(network, Changes(changes.risk, after[None, :, :-1], after[None, :, -1]))

    def size_upstream(self, target: str) -> int:
        return len(self.evaluator.network.upstream_of([self._target_nodes[target]]))

    @lazy
    def _target_nodes(self) -> dict[str, int]:
        return dict(zip(self.chain.targets, self.evaluator.network.targets, strict=True))
