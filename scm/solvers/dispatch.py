"""The way in to every method, which also applies the constraints."""

import importlib
from dataclasses import replace

from scm.model import Constraints, SupplyChain
from scm.model.budget import checked_budget, over_budget, spendable, total
from scm.solvers.options import TIME_LIMIT, Options
from scm.solvers.results import Frontier, Solution
from scm.solvers.search.strategy import Progress, search

# Imported on first use, so that the built-in search starts quickly.
MODULES = {"exact": "exact", "ga": "genetic", "pyomo": "minlp.optimise", "relax": "minlp.optimise"}
UNCONSTRAINED = Constraints()


def frontier(
    chain: SupplyChain,
    time_limit: float = TIME_LIMIT,
    constraints: Constraints = UNCONSTRAINED,
    progress: Progress | None = None,
) -> Frontier:
    """The least risk at every budget. With pinned interventions, it starts at their cost."""
    seconds = Options(time_limit=time_limit).time_limit
    restricted = constraints.applied_to(chain)
    paid = chain.cost_of(constraints.pinned)

    def with_pins(found: Frontier) -> Frontier:
        if not constraints.pinned:
            return found
        bounds = tuple((total(paid, cost), risk) for cost, risk in found.bounds)
        return replace(found, points=found.points.with_pinned(constraints.pinned, paid), bounds=bounds)

    report = (lambda found: progress(with_pins(found))) if progress else None
    return with_pins(search(restricted, seconds, progress=report))


def solve(chain: SupplyChain, budget: float, options: Options, constraints: Constraints = UNCONSTRAINED) -> Solution:
    """The best plan that a method finds within one budget."""
    restricted, left = remaining(chain, budget, constraints)
    pinned = constraints.pinned
    found: Solution = importlib.import_module(f"scm.solvers.{MODULES[options.method]}").solve(restricted, left, options)
    better = found.better
    if better:
        better = replace(better, plan=pinned | better.plan, cost=chain.cost_of(pinned | better.plan))
    return replace(found, plan=pinned | found.plan, cost=chain.cost_of(pinned | found.plan), better=better)


def remaining(chain: SupplyChain, budget: float, constraints: Constraints) -> tuple[SupplyChain, float]:
    """The chain and the budget that are left once the constraints are met."""
    restricted = constraints.applied_to(chain)
    paid = chain.cost_of(constraints.pinned)
    if paid > spendable(checked_budget(budget)):
        raise over_budget(paid, budget)
    return restricted, max(0.0, total(budget, -paid))
