"""The way in to every method, which also applies the constraints."""

import importlib
from dataclasses import replace

from scm.clock import Clock
from scm.inference import infer, risks
from scm.inference.targets import TargetOutcome, target_outcomes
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
    """The least risk at every budget. With required options, it starts at their cost."""
    clock = Clock(Options(time_limit=time_limit).time_limit)
    with clock.required("evaluate this model"):
        restricted = constraints.applied_to(chain)
        # The curve's first point may include required options, or what is free, so it cannot stand for doing nothing.
        unpinned = replace(constraints, pinned=Plan()).applied_to(chain) if constraints.pinned else restricted
        idle = risks(unpinned, [{}])[0] if chain.objective.has_net_benefit else 0.0
    paid = chain.cost_of(constraints.pinned)

    def completed(found: Frontier) -> Frontier:
        if constraints.pinned:
            bounds = tuple((total(paid, cost), risk) for cost, risk in found.bounds)
            points, no_choice = found.points.with_pinned(constraints.pinned, paid), total(paid, found.no_choice_below)
            found = replace(found, points=points, bounds=bounds, no_choice_below=no_choice)
        return found.valued(chain.objective, idle)

    report = (lambda found: progress(completed(found))) if progress else None
    return completed(search(restricted, clock.left, progress=report))


def solve(chain: SupplyChain, budget: float, options: Options, constraints: Constraints = UNCONSTRAINED) -> Solution:
    """The best plan that a method finds within one budget."""
    clock = Clock(options.time_limit)
    with clock.required("evaluate this model"):
        restricted, left = remaining(chain, budget, constraints)
    method = importlib.import_module(f"scm.solvers.{MODULES[options.method]}")
    found: Solution = method.solve(restricted, left, options.within(clock))
    better = found.better and _with_pins(chain, found.better, constraints.pinned)
    return replace(found, **_with_pins(chain, found.point, constraints.pinned).figures, better=better)


def solve_in_full(chain: SupplyChain, budget: float, options: Options, constraints: Constraints) -> Solution:
    """`solve`, with each target's own figures, within the same time limit."""
    if not chain.further_targets:
        found = solve(chain, budget, options, constraints)
        return replace(found, targets={chain.target: TargetOutcome(found.risk, found.loss, found.days_short)})
    clock = Clock(options.time_limit)
    with clock.required("evaluate this model"):
        remaining(chain, budget, constraints)
        risks(chain, [{}])
        ready = clock.elapsed
        infer(chain, constraints.shocks)
    # The same is worked out again with the plan in place, so the search leaves time for that.
    found = solve(chain, budget, options.within(Clock(clock.left - (clock.elapsed - ready))), constraints)
    return replace(found, targets=target_outcomes(chain, infer(chain, found.plan | constraints.shocks).marginals))


def read_off(chain: SupplyChain, curve: Frontier, budget: float, constraints: Constraints, seconds: float) -> Solution:
    """A frontier's answer for one budget. An unproven curve has gaps between its plans, which buying greedily fills."""
    found = solution_at(curve, budget)
    if not found.optimal:
        with Clock(seconds).attempt():
            bought = greedy_point(*remaining(chain, budget, constraints), Clock(seconds / 2))
            if bought.risk < found.risk - SAME_RISK:
                figures = _with_pins(chain, bought, constraints.pinned).figures
                bound, optimal = min(bought.risk, curve.bound_at(budget)), curve.proves(budget, bought.risk)
                return replace(found, **figures, objective=bought.risk, bound=bound, optimal=optimal)
    return found


def _with_pins(chain: SupplyChain, point: Point, pinned: Plan) -> Point:
    plan = pinned | point.plan
    return replace(
        point,
        plan=plan,
        cost=chain.cost_of(plan),
        loss=chain.objective.loss(point.risk),
        days_short=chain.objective.days_short(point.risk),
    )


def remaining(chain: SupplyChain, budget: float, constraints: Constraints) -> tuple[SupplyChain, float]:
    """The chain and the budget that are left once the constraints are met."""
    restricted = constraints.applied_to(chain)
    paid = chain.cost_of(constraints.pinned)
    if paid > spendable(checked_budget(budget)):
        raise over_budget(paid, budget, chain.money.exactly)
    return restricted, max(0.0, total(budget, -paid))
