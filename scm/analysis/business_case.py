"""The few plans that a treasury expects to see side by side. All of it needs a model with losses."""

import itertools
import math
from dataclasses import replace
from enum import Enum, auto
from functools import lru_cache
from typing import NamedTuple

from scm.analysis.answer import Answer
from scm.inference import risks
from scm.model import Plan
from scm.model.counting import MONTHS_A_YEAR, stages
from scm.model.objective import Objective
from scm.solvers import Frontier, Point
from scm.tolerances import SAME_RISK


class Role(Enum):
    NOTHING = auto()
    THE_PLAN = auto()
    BEST_WITHIN = auto()
    BEST_OF_ALL = auto()


class Alternative(NamedTuple):
    """One plan, with all the roles that it has. `benefit` is the loss that it avoids over the appraisal."""

    roles: tuple[Role, ...]
    point: Point
    benefit: float

    @property
    def net_benefit(self) -> float:
        return self.benefit - self.point.cost


@lru_cache(maxsize=8)
def _best_so_far(frontier: Frontier, objective: Objective) -> list[int]:
    """For each step, the step up to it with the greatest net benefit. Of equals, that is the cheapest."""
    costs, risks, rounding = frontier.points.costs, frontier.points.risks, objective.benefit(SAME_RISK)

    def better(best: int, step: int) -> int:
        return step if objective.benefit(risks[best] - risks[step]) > costs[step] - costs[best] + rounding else best

    return list(itertools.accumulate(range(len(costs)), better))


def _valued(answer: Answer, point: Point) -> Alternative:
    return Alternative((), point, answer.chain.objective.benefit(answer.baseline.risk - point.risk))


def cheaper_and_better(answer: Answer) -> Alternative | None:
    """A step of the curve within the budget that has a greater net benefit than the plan, at a lower cost."""
    objective, frontier = answer.chain.objective, answer.frontier
    if not objective.has_net_benefit:
        return None
    best = _valued(answer, frontier.points[_best_so_far(frontier, objective)[frontier.index_at(answer.budget)]])
    is_better = best.net_benefit > (answer.net_benefit or 0) + objective.benefit(SAME_RISK)
    return best if is_better and best.point.cost < answer.solution.cost else None


def alternatives(answer: Answer) -> list[Alternative]:
    """The cheapest first."""
    objective, frontier, own = answer.chain.objective, answer.frontier, answer.solution.point
    steps = _best_so_far(frontier, objective)
    nothing = Point(0, answer.baseline.risk, Plan(), answer.baseline.outcome.interval)

    def best_with(step: int) -> Point:
        """The plan itself may beat a curve that is not proven. Required options rule out doing nothing."""
        rivals = sorted((frontier.points[step], own), key=lambda point: point.cost)
        return max(rivals, key=lambda point: _valued(answer, point).net_benefit)

    points = nothing, own, best_with(steps[frontier.index_at(answer.budget)]), best_with(steps[-1])
    found: dict[Plan, Alternative] = {}
    for role, point in zip(Role, points, strict=True):
        known = found.get(point.plan) or _valued(answer, point)
        found[point.plan] = known._replace(roles=(*known.roles, role))
    return sorted(found.values(), key=lambda one: one.point.cost)


def removed_by_year(answer: Answer) -> list[float]:
    """The risk that the plan removes in each year of the appraisal, as its measures become ready."""
    chain, forced = answer.chain, answer.scenario.forced
    found = stages(chain, (measure for measure in chain.measures if measure.name in forced))
    if not any(stage.unready for stage in found):
        return [answer.risk_removed] * int(chain.years or 1)
    at_once = replace(chain, measures=tuple(replace(measure, ready_months=None) for measure in chain.measures))
    idle, planned = (
        risks(at_once, [plan.without(*stage.unready) for stage in found])
        for plan in (answer.constraints.shocks, forced)
    )
    return [
        math.fsum(
            (before - after) * max(0, min(stage.end / MONTHS_A_YEAR, year + 1) - max(stage.start / MONTHS_A_YEAR, year))
            for stage, before, after in zip(found, idle, planned, strict=True)
        )
        for year in range(int(chain.years or 1))
    ]
