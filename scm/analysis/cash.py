"""What a plan takes in cash, as against its whole-life cost."""

from collections.abc import Mapping
from typing import NamedTuple

from scm.model import SupplyChain
from scm.model.budget import total


class Cash(NamedTuple):
    up_front: float
    yearly: float


def cash_of(chain: SupplyChain, plan: Mapping[str, str]) -> Cash:
    levels = [chain.measure_by_name[name].level(state) for name, state in plan.items() if name in chain.measure_by_name]
    protections = [chain[name].costs[state] for name, state in plan.items() if name in chain.by_name]
    return Cash(total(*protections, *(one.cost for one in levels)), total(*(one.yearly or 0 for one in levels)))
