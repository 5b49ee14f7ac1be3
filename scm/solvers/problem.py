"""What every search starts from: the network, and prices in whole units so that sums are exact."""

import math
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property

import numpy as np

from scm.arrays import Choices, Flags, Floats
from scm.inference.network import Network, compile_network
from scm.model import SupplyChain
from scm.model.budget import spendable

# Whole numbers of this many digits add up exactly in floating point.
DIGITS = 15


@dataclass(frozen=True, eq=False)
class Problem:
    """`prices[node, state]` is infinite for what is not for sale. `cap` is the most that a plan may cost."""

    chain: SupplyChain
    network: Network
    prices: Floats
    cap: float
    decimals: int
    rounded: bool

    @cached_property
    def offers(self) -> list[list[tuple[int, float]]]:
        """For each node, the states within reach and their prices."""
        return [[(s, price) for s, price in enumerate(row) if price <= self.cap] for row in self.prices.tolist()]

    def with_network(self, network: Network) -> "Problem":
        return replace(self, network=network)

    def costs(self, choices: Choices) -> Floats:
        paid = np.hstack([self.prices, np.zeros((len(self.prices), 1))])
        return np.array([paid[np.arange(len(paid)), row].sum() for row in choices])

    def money(self, units: Floats) -> Floats:
        """Units in the model's currency."""
        return np.array([float(Decimal(int(amount)).scaleb(-self.decimals)) for amount in units])

    def plan_costs(self, choices: Choices, units: Floats) -> Floats:
        if self.rounded:
            return np.array([self.chain.cost_of(self.network.decode(row)) for row in choices])
        return self.money(units)

    def holds_free_item(self, choices: Choices) -> Flags:
        """Which plans include an intervention that costs nothing."""
        positions, states = np.nonzero(self.prices == 0)
        return np.asarray((choices[:, positions] == states).any(axis=1))


def problem_for(chain: SupplyChain, budget: float = math.inf) -> Problem:
    network = compile_network(chain)
    listed = {
        (position, node.states.index(state)): Decimal(str(cost)).normalize()
        for position, node in enumerate(network.nodes)
        for state, cost in chain.for_sale(node.name).items()
    }
    needed = max((-int(cost.as_tuple().exponent) for cost in listed.values() if cost), default=0)
    decimals = min(needed, DIGITS - 1 - sum(listed.values(), Decimal(0)).adjusted())
    prices = np.full((len(network.nodes), network.most_states), np.inf)
    for place, cost in listed.items():
        prices[place] = max(round(cost.scaleb(decimals)), cost > 0)
    cap = float(prices[np.isfinite(prices)].sum())
    if math.isfinite(spendable(budget)):
        # Rounded prices can overstate a plan by a unit each. True costs are compared with the budget afterwards.
        slack = len(network.nodes) if decimals < needed else 0
        cap = min(cap, float(Decimal(spendable(budget)).scaleb(decimals)) + slack)
    return Problem(chain, network, prices, cap, decimals, rounded=decimals < needed)
