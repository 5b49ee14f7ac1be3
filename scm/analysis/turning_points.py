"""The figures that could change the advice: if one of them is off, another plan is the best for the budget."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from scm import limits
from scm.analysis.answer import Answer
from scm.analysis.sensitivity import tornado
from scm.analysis.switching import SECONDS_A_SEARCH, that_matter_most
from scm.analysis.varying import greatest, with_figure
from scm.clock import checkpoint
from scm.inference import Varied, risks
from scm.model import Plan, SupplyChain
from scm.model.budget import spendable
from scm.model.stops import under_stop
from scm.solvers import Point, frontier
from scm.solvers.dispatch import read_off
from scm.tolerances import SAME_RISK

# The length of the stop that plans are judged by.
STOP_LENGTH = Varied("stop", "")
MOST_REMAINING = 4
# Each figure is divided and multiplied by the near factor. If that finds little, the far one is tried.
NEAR, FAR = 2, 5
# A plan that does better by less than this share of the outcome is no reason to change the advice.
LEAST_GAIN = 0.01


class TurningPoint(NamedTuple):
    """In the `world` where a figure is `moved` from the value `given`, the `rival` leaves `gain` less risk."""

    of: Varied
    given: float
    moved: float
    world: SupplyChain
    rival: Plan
    gain: float


class TurningPoints(NamedTuple):
    """At most one for each participant, hazard or measure, the nearest first. Figures were off by up to `factor`."""

    found: list[TurningPoint]
    tried: list[Varied]
    factor: int
    proven: bool


def turning_points(answer: Answer) -> TurningPoints:
    figures = _figures(answer)
    by_owner: dict[str, TurningPoint] = {}
    for factor in (NEAR, FAR):
        found, proven = _off_by(answer, figures, factor)
        for point in sorted(found, key=lambda point: -point.gain * point.world.objective.unit.scale):
            by_owner.setdefault(point.of.owner, point)
        # Searches that end without a proof take all their time, so they are not made twice.
        if len(by_owner) > 1 or not proven:
            break
    return TurningPoints(list(by_owner.values()), list(figures), factor, proven)


def _off_by(answer: Answer, figures: dict[Varied, float], factor: int) -> tuple[list[TurningPoint], bool]:
    """What was found, and whether every search was proven."""
    found, proven, constraints = [], True, answer.constraints
    for figure, given in figures.items():
        for moved, world in _worlds(answer.chain, figure, given, factor):
            checkpoint()
            curve = frontier(world, SECONDS_A_SEARCH, constraints)
            best = read_off(world, curve, answer.budget, constraints, SECONDS_A_SEARCH / 4)
            (kept,) = risks(world, [answer.scenario.forced])
            proven &= best.optimal
            if kept - best.risk > max(SAME_RISK, LEAST_GAIN * kept):
                found.append(TurningPoint(figure, given, moved, world, best.plan, kept - best.risk))
    return found, proven


def cost_overrun(answer: Answer) -> tuple[int, Point] | None:
    """The least rise in all costs, in whole percent up to 100, at which the plan no longer fits; and what then does."""
    if not (cost := answer.solution.cost):
        return None
    rise = math.floor(100 * spendable(answer.budget) / cost) - 99
    worth = answer.budget / (1 + rise / 100)
    if rise > 100 or worth < answer.frontier.points.costs[0]:
        return None
    return rise, answer.frontier.at(worth)


def _figures(answer: Answer) -> dict[Varied, float]:
    """Those that move the plan's benefit most, and those that move the risk that it leaves most."""
    if answer.chain.stop:
        return {STOP_LENGTH: answer.chain.stop.days}
    remaining = tornado(answer.chain, answer.scenario.forced, MOST_REMAINING)
    return dict(that_matter_most(answer)) | {swing.of: swing.value for swing in remaining}


def _worlds(chain: SupplyChain, figure: Varied, given: float, factor: int) -> Iterator[tuple[float, SupplyChain]]:
    most = limits.STOP_DAYS if chain.stop else greatest(chain, figure)
    for value in (given / factor, min(most, given * factor)):
        if value == given:
            continue
        if chain.stop:
            yield value, under_stop(chain, chain.stop._replace(days=value))
        else:
            yield value, with_figure(chain, figure, value)
