"""What branch merging may assume about each node, from the shape of the chain downstream of it."""

import math
from collections import Counter, defaultdict
from functools import cached_property, lru_cache

import numpy as np

from scm.arrays import Floats
from scm.clock import checkpoint
from scm.inference.network import Node
from scm.solvers.problem import Problem
from scm.tolerances import NO_GAIN

# Suppliers with the same few customers are merged into one bundle, instead of each opening an axis.
BUNDLE_CUSTOMERS, BUNDLE_MEMBERS = 3, 4


def is_monotone(node: Node, last_only: bool) -> bool:
    """Whether a worse supplier never makes this node better: in any way, or in its chance of the last state.

    A node that picks one of its suppliers is monotone in each. What it picks by is no supplier.
    """
    if node.is_rule or node.picks:
        return True
    at_most = np.cumsum(node.values, axis=-1)[..., -2 if last_only else 0 : -1]
    return all(np.diff(at_most, axis=axis).max() <= NO_GAIN for axis in range(len(node.parents)))


class Structure:
    """Facts about the nodes that reach a target. The targets all supply `root`, which stands for their weighted sum.

    - `coarse`: only rules lie downstream, and only last states count. A rule is in its last state just when its own
      draw or a passed input is, so all that matters of such a node is whether it is in its last state.
    - `ordered`: everything downstream is monotone, so a better distribution of this node is never worse.
    - `unbacked`: coarse, and every alternative supplier downstream is `private`, so it only scales an impact.
    - `private`: it has one link, as has everything upstream of it.
    - `cap`: the price of making the node irrelevant or ideal. No best plan spends more on its branch.
    """

    def __init__(self, problem: Problem) -> None:
        self.nodes = nodes = problem.network.nodes
        self.root, targets = len(nodes), problem.network.targets
        self.order: list[int] = problem.network.upstream_of(targets).tolist()
        self.customers: dict[int, list[int]] = defaultdict(list, {target: [self.root] for target in targets})
        self.links = Counter([*targets, *(source for position in self.order for source in nodes[position].links)])
        if problem.network.exclusive:
            self.links = Counter(self.links.keys())
        self.private: dict[int, bool] = {}
        for position in self.order:
            self.private[position] = self.links[position] == 1 and all(map(self.private.get, nodes[position].parents))
        last_only = {target: not weights[:-1].any() for target, weights in targets.items()}
        self.coarse: dict[int, bool] = defaultdict(lambda: True, last_only)
        self.ordered: dict[int, bool] = defaultdict(lambda: True)
        self.unbacked: dict[int, bool] = defaultdict(lambda: True, last_only)
        self.cap = {self.root: problem.cap}
        self.downstream_cap: dict[int, float] = {}
        self._gate: dict[int, int] = {}
        for position in reversed(self.order):
            checkpoint()
            node = nodes[position]
            self._set_cap(problem, position)
            ordered = self.ordered[position] and is_monotone(node, self.coarse[position])
            for parent in node.parents:
                self.customers[parent].append(position)
                self.coarse[parent] &= self.coarse[position] and node.is_rule
                self.ordered[parent] &= ordered
                self.unbacked[parent] &= self.unbacked[position] and node.is_rule
            for sources, _ in node.inputs:
                entangled = sum(not self.private[source] for source in sources)
                for source in sources:
                    self.unbacked[source] &= entangled == (not self.private[source])

    def levels(self, position: int) -> int:
        """How many of the node's chances of "this state or better" matter."""
        return 1 if self.coarse[position] else self.nodes[position].size - 1

    def _set_cap(self, problem: Problem, position: int) -> None:
        # The gate is the nearest node that every path to the root goes through.
        gate, *others = customers = self.customers[position]
        for other in others:
            while gate != other:
                gate, other = self._gate[min(gate, other)], max(gate, other)
        self._gate[position] = gate
        cap = min(self.cap[gate], sum(self.cap[customer] for customer in customers))
        self.downstream_cap[position] = cap
        ideal = self.nodes[position].size - self.levels(position)
        own = float(problem.prices[position, :ideal].min()) if self.ordered[position] else math.inf
        self.cap[position] = min(cap, own)

    @cached_property
    def bundles(self) -> dict[tuple[int, ...], list[int]]:
        """Suppliers by their customers, where many are the sole source of one input of each of the same few."""
        sole: dict[int, list[int]] = defaultdict(list)
        for position in self.order:
            for sources, _ in self.nodes[position].inputs:
                if len(sources) == 1:
                    sole[sources[0]].append(position)
        groups = defaultdict(list)
        for supplier, customers in sole.items():
            if self.coarse[supplier] and 1 < len(set(customers)) == self.links[supplier] <= BUNDLE_CUSTOMERS:
                groups[tuple(customers)].append(supplier)
        return {customers: members for customers, members in groups.items() if len(members) >= BUNDLE_MEMBERS}

    @cached_property
    def _ancestry(self) -> dict[int, tuple[int, bool, float]]:
        """For each node: it and its ancestors as bits, whether all are coarse rules, and the most it can fail."""
        found: dict[int, tuple[int, bool, float]] = {}
        for position in self.order:
            node = self.nodes[position]
            bits, plain, sound = 1 << position, node.is_rule and self.coarse[position], 1 - float(node.values.flat[-1])
            for parent in node.parents:
                bits, plain = bits | found[parent][0], plain and found[parent][1]
            if not node.is_rule and all(self.private[parent] for parent in node.parents):
                # Whatever is bought upstream, this is one more independent source.
                plain, sound = self.coarse[position], 1 - float(node.values[..., -1].max())
            # Failures are positively associated, so taking inputs as independent can only overstate them.
            for sources, impact in node.inputs:
                sound *= 1 - impact * min(found[source][2] for source in sources)
            found[position] = bits, plain, 1 - sound
        return found

    def odds(self, axes: tuple[int, ...]) -> Floats | None:
        """How much each joint state of shared suppliers can weigh in the risk, next to "none has failed".

        For a branch with no alternative downstream, the event that it decides the target's fate only gets rarer as
        others fail. By Harris's inequality, each failure is then at most as likely as with no intervention at all.
        Returns None where that argument does not apply.
        """
        facts = [self._ancestry.get(axis, (0, False, 1.0)) for axis in axes]
        if not all(plain and fails < 0.9 for _, plain, fails in facts):
            return None
        families: list[tuple[int, list[int]]] = []
        for place, (bits, _, _) in enumerate(facts):
            members = [place]
            for related in [family for family in families if family[0] & bits]:
                families.remove(related)
                bits, members = bits | related[0], members + related[1]
            families.append((bits, members))
        failed = np.indices((2,) * len(axes)).reshape(len(axes), -1).astype(bool)
        odds = np.ones(failed.shape[1])
        for _, members in families:
            fails = np.array([facts[place][2] for place in members])
            rarest = np.where(failed[members], fails[:, None], 1.0).min(axis=0)
            odds *= np.where(failed[members].any(axis=0), rarest / np.prod(1 - fails), 1.0)
        return odds


@lru_cache(maxsize=1)
def structure_of(problem: Problem) -> Structure:
    return Structure(problem)
