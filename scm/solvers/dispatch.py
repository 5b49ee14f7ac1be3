"""The way in to every method, which also applies the constraints."""

import importlib
from dataclasses import replace

from scm.clock import Clock
from scm.model import Constraints, Plan, SupplyChain
from scm.model.budget import checked_budget, over_budget, spendable, total
from scm.solvers.exact import solution_at
from scm.solvers.greedy import greedy_point
from scm.solvers.options import TIME_LIMIT, Options
from scm.solvers.results import Frontier, Point, Solution
from scm.solvers.search.strategy import Progress, search
from scm.tolerances import SAME_RISK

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
    clock = Clock(Options(time_limit=time_limit).time_limit)
    with clock.required("evaluate this model"):
        restricted = constraints.applied_to(chain)
    paid = chain.cost_of(constraints.pinned)

    def with_pins(found: Frontier) -> Frontier:
        if not constraints.pinned:
            return found
        bounds = tuple((total(paid, cost), risk) for cost, risk in found.bounds)
        return replace(found, points=found.points.with_pinned(constraints.pinned, paid), bounds=bounds)

    report = (lambda found: progress(with_pins(found))) if progress else None
    return with_pins(search(restricted, clock.left, progress=report))


def solve(chain: SupplyChain, budget: float, options: Options, constraints: Constraints = UNCONSTRAINED) -> Solution:
    """The best plan that a method finds within one budget."""
    clock = Clock(options.time_limit)
    with clock.required("evaluate this model"):
        restricted, left = remaining(chain, budget, constraints)
    method = importlib.import_module(f"scm.solvers.{MODULES[options.method]}")
    found: Solution = method.solve(restricted, left, options.within(clock))
    better = found.better and _with_pins(chain, found.better, constraints.pinned)
    return replace(found, **vars(_with_pins(chain, found.point, constraints.pinned)), better=better)


def read_off(chain: SupplyChain, curve: Frontier, budget: float, constraints: Constraints, seconds: float) -> Solution:
    """A frontier's answer for one budget. An unproven curve has gaps between its plans, which buying greedily fills."""
    found = solution_at(curve, budget)
    if not curve.optimal:
        with Clock(seconds).attempt():
            bought = greedy_point(*remaining(chain, budget, constraints), Clock(seconds / 2))
            if bought.risk < found.risk - SAME_RISK:
                figures = vars(_with_pins(chain, bought, constraints.pinned))
                return replace(found, **figures, objective=bought.risk, bound=min(bought.risk, curve.bound_at(budget)))
    return found


def _with_pins(chain: SupplyChain, point: Point, pinned: Plan) -> Point:
    return replace(point, plan=pinned | point.plan, cost=chain.cost_of(pinned | point.plan))


def remaining(chain: SupplyChain, budget: float, constraints: Constraints) -> tuple[SupplyChain, float]:
    """The chain and the budget that are left once the constraints are met."""
    restricted = constraints.applied_to(chain)
    paid = chain.cost_of(constraints.pinned)
    if paid > spendable(checked_budget(budget)):
        raise over_budget(paid, budget)
    return restricted, max(0.0, total(budget, -paid))
