"""All that a formulation knows of a model: the numbered network, the prices and the budget."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from scm.inference.choice import engine_for
from scm.inference.network import Network
from scm.model import SupplyChain
from scm.model.budget import checked_budget, spendable, total

# A node's position and one of its states, both from 0.
Hold = tuple[int, int]


@dataclass(frozen=True, eq=False)
class Instance:
    """`prices` has only what is for sale and within the budget, so a "never buy this" price reaches no solver."""

    network: Network
    prices: Mapping[Hold, float]
    budget: float

    def affords(self, holds: Iterable[Hold]) -> bool:
        listed = list(holds)
        for_sale = all(hold in self.prices for hold in listed)
        return for_sale and total(*(self.prices[hold] for hold in listed)) <= spendable(self.budget)


def instance_of(chain: SupplyChain, budget: float) -> Instance:
    network = engine_for(chain).network_for_pyomo().with_one_target
    most = spendable(checked_budget(budget))
    prices = {hold: price for hold, price in network.costs.items() if price <= most}
    return Instance(network, prices, budget)
