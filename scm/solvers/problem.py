"""What every search starts from: the network, and prices in whole units so that sums are exact."""

import math
import sys
from collections.abc import Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property

import numpy as np

from scm.arrays import FREE, Choices, Flags, Floats
from scm.clock import checkpoint
from scm.inference.choice import engine_for
from scm.inference.network import Network
from scm.model import SupplyChain
from scm.model.budget import spendable

# Whole numbers below this add up exactly in floating point. A larger sum is rounded, but only in its own last digits,
# so a huge price never blurs the plans that do without it.
EXACT_BELOW = 2.0**53
LARGEST_EXPONENT = 290


@dataclass(frozen=True, eq=False)
class Problem:
    """`prices[node, state]` is infinite for what is not for sale. `cap` is the most that a plan may cost."""

    network: Network
    prices: Floats
    cap: float
    decimals: int
    listed: Mapping[tuple[int, int], Decimal]

    @classmethod
    def priced(cls, network: Network, prices: Floats) -> "Problem":
        """With no budget, and prices that stand for no money."""
        return cls(network, prices, sys.float_info.max, 0, {})

    @cached_property
    def offers(self) -> list[list[tuple[int, float]]]:
        """For each node, the states within reach and their prices."""
        return [[(s, price) for s, price in enumerate(row) if price <= self.cap] for row in self.prices.tolist()]

    @property
    def prices_within_reach(self) -> Floats:
        return np.where(self.prices <= self.cap, self.prices, np.inf)

    @cached_property
    def _whole(self) -> bool:
        return bool((self.prices == self.prices.round()).all())

    @cached_property
    def _prices_or_nothing(self) -> Floats:
        """FREE picks the last column."""
        return np.hstack([self.prices, np.zeros((len(self.prices), 1))])

    def with_network(self, network: Network) -> "Problem":
        return replace(self, network=network)

    def paid(self, choices: Choices) -> Floats:
        """What each plan pays for each node."""
        return self._prices_or_nothing[np.arange(len(self.prices)), choices]

    def costs(self, choices: Choices) -> Floats:
        checkpoint(8 * len(choices), 3 * choices.size)
        return np.array([self.paid(row).sum() for row in choices])

    def money(self, units: Floats) -> Floats:
        """Units in the model's currency."""
        return np.array([float(Decimal(amount).scaleb(-self.decimals)) for amount in units.tolist()])

    def true_costs(self, choices: Choices, units: Floats) -> Floats:
        """Plans' costs in the model's currency, added afresh wherever their `units` may have been rounded."""
        costs = self.money(units)
        for row in np.flatnonzero((units >= EXACT_BELOW) | (not self._whole)):
            bought = np.flatnonzero(choices[row] != FREE)
            costs[row] = sum(
                self.listed[item] for item in zip(bought.tolist(), choices[row, bought].tolist(), strict=True)
            )
        return costs

    def holds_free_item(self, choices: Choices, units: Floats) -> Flags:
        """Which plans include an intervention that adds nothing to their cost, or nothing that survives rounding."""
        positions, states = np.nonzero(self.prices <= units.max() * 2 / EXACT_BELOW)
        unseen = self.prices[positions, states] <= units[:, None] * 2 / EXACT_BELOW
        return np.asarray(((choices[:, positions] == states) & unseen).any(axis=1))


def problem_for(chain: SupplyChain, budget: float = math.inf) -> Problem:
    network = engine_for(chain).evaluator.network
    listed = {place: Decimal(str(cost)).normalize() for place, cost in network.costs.items()}
    needed = max((-int(cost.as_tuple().exponent) for cost in listed.values() if cost), default=0)
    decimals = max(0, min(needed, LARGEST_EXPONENT - sum(listed.values(), Decimal(0)).adjusted()))
    prices = np.full((len(network.nodes), network.most_states), np.inf)
    for place, cost in listed.items():
        prices[place] = cost.scaleb(decimals)
    # Everything together costs less than this, in whatever order it is added.
    cap = min(2 * float(prices[np.isfinite(prices)].sum()), sys.float_info.max)
    if math.isfinite(spendable(budget)):
        cap = min(cap, float(Decimal(spendable(budget)).scaleb(decimals)))
    return Problem(network, prices, cap, decimals, listed)
