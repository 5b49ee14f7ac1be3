"""The budgets that a page offers."""

import math

from scm.analysis.value import paying
from scm.model import SupplyChain
from scm.solvers import Frontier
from scm.text import significant


def slider_range(frontier: Frontier) -> tuple[float, float]:
    """The top of the slider, a little past the last step, and a round step that gives it some hundreds of stops."""
    reach = frontier.points.costs[-1] * 1.08 or 1.0
    exponent = max(math.floor(math.log10(reach / 150)), -300)
    return float(f"{math.ceil(reach / 10.0 ** (exponent + 1))}e{exponent + 1}"), float(f"1e{exponent}")


def opening_budget(chain: SupplyChain, frontier: Frontier) -> float:
    """The budget with the best value if one pays, or else a round one that gets half of what money can do."""
    if best := paying(chain, frontier):
        return best.cost
    risks = frontier.points.risks
    point = frontier.cheapest_for(risks[0] - 0.55 * (risks[0] - risks[-1]))
    if not point or not point.cost:
        return 0.0
    exponent = math.floor(math.log10(point.cost)) - 1
    return float(f"{math.ceil(point.cost / 10.0**exponent)}e{exponent}")


def sweep_budgets(low: float, high: float, count: int) -> list[float]:
    return sorted({float(significant(low + (high - low) * step / (count - 1), 6)) for step in range(count)})
