"""Method `exact` for one budget."""

from scm.model import SupplyChain
from scm.solvers.options import Options
from scm.solvers.results import Frontier, Solution
from scm.solvers.search.strategy import search


def solve(chain: SupplyChain, budget: float, options: Options) -> Solution:
    return solution_at(search(chain, options.time_limit, budget), budget)


def solution_at(frontier: Frontier, budget: float) -> Solution:
    point = frontier.at(budget)
    return Solution(
        plan=point.plan,
        risk=point.risk,
        cost=point.cost,
        optimal=frontier.proven_at(budget),
        bound=frontier.bound_at(budget),
        objective=point.risk,
        method="exact",
        solver=frontier.algorithm,
        seconds=frontier.seconds,
        exact=frontier.exact,
        interval=point.interval,
        loss=point.loss,
        days_short=point.days_short,
    )
