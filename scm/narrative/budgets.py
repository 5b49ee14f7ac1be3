"""A budget in print. Typed back in, it buys the same plan."""

import math

from scm.model import SupplyChain
from scm.model.budget import spendable
from scm.narrative.quantities import Money
from scm.solvers import Frontier
from scm.text import rounded_toward


def printed_budget(chain: SupplyChain, frontier: Frontier, budget: float) -> float:
    """It has the usual digits if they stay on the same step of the curve. Otherwise it is rounded to stay there."""
    costs, shown = frontier.points.costs, chain.money.shown(budget)
    if spendable(budget) < costs[0]:
        return budget
    step = frontier.index_at(budget)
    following = costs[step + 1] if step + 1 < len(costs) else math.inf
    if costs[step] <= spendable(shown) < following:
        return shown
    return rounded_toward(budget, following if shown < budget else costs[step])


def budget_entry(chain: SupplyChain, frontier: Frontier, budget: float) -> Money:
    """For a table. Files store the amount itself."""
    return Money(budget, chain.money.exactly, printed_budget(chain, frontier, budget))


def budget_text(chain: SupplyChain, frontier: Frontier, budget: float) -> str:
    return str(budget_entry(chain, frontier, budget))
