"""Which budgets are worth showing: the range of the curve, the one to open at, and the one that pays best."""

import math

from scm.model import SupplyChain
from scm.solvers import Frontier
from scm.solvers.results import BestValue
from scm.text import significant
from scm.tolerances import SAME_RISK

MOST_STOPS = 400
# Steps that together remove less than this share of what money can remove are the curve's tail.
TAIL = 0.01
# A price this many times all that came before it means "never buy this".
PROHIBITIVE = 1000


def budget_range(frontier: Frontier) -> tuple[float, float]:
    """The top of the slider and of the charts' axes, a little past the last step worth showing, and a round step."""
    reach = _last_useful_cost(frontier) * 1.08 or 1.0
    exponent = max(math.floor(math.log10(reach / 150)), -300)
    tens = math.ceil(reach / 10.0 ** (exponent + 1))
    stride = next(stride for stride in (1, 2, 5) if tens * 10 <= MOST_STOPS * stride)
    return float(f"{tens}e{exponent + 1}"), float(f"{stride}e{exponent}")


def _last_useful_step(frontier: Frontier) -> int:
    """The last before a prohibitive price. One cheap step alone is no measure of what is dear, so it needs more."""
    costs = frontier.points.costs
    for index in range(1, len(costs) - 1):
        if costs[index + 1] > costs[index] * PROHIBITIVE ** (2 if index == 1 else 1):
            return index
    return len(costs) - 1


def _last_useful_cost(frontier: Frontier) -> float:
    """A tail is left out if it would take up most of the slider."""
    costs, risks, last = frontier.points.costs, frontier.points.risks, _last_useful_step(frontier)
    body = frontier.cheapest_for(risks[last] + TAIL * (risks[0] - risks[last]))
    enough = 1.25 * max(body.cost if body else 0, frontier.best_value.cost if frontier.best_value else 0)
    return enough if 0 < enough < costs[last] / 3 else costs[last]


def opening_budget(chain: SupplyChain, frontier: Frontier) -> float:
    """The model's own, or the best value if any pays, or else a round one that gets half of what money can do."""
    if chain.budget is not None:
        return chain.budget
    if best := paying(chain, frontier):
        return best.cost
    risks = frontier.points.risks
    point = frontier.cheapest_for(risks[0] - 0.55 * (risks[0] - risks[_last_useful_step(frontier)]))
    if not point or not point.cost:
        return 0.0
    exponent = math.floor(math.log10(point.cost)) - 1
    return float(f"{math.ceil(point.cost / 10.0**exponent)}e{exponent}")


def sweep_budgets(low: float, high: float, count: int) -> list[float]:
    return sorted({float(significant(low + (high - low) * step / (count - 1), 6)) for step in range(count)})


def paying(chain: SupplyChain, frontier: Frontier) -> BestValue | None:
    """The point with the greatest net benefit, if any spending pays."""
    best = frontier.best_value
    return best if best and best.cost and best.net_benefit > chain.objective.benefit(SAME_RISK) else None
