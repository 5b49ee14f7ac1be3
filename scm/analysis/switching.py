"""Switching values: how far one figure can move before the plan stops paying, or another plan on the curve beats it."""

import itertools
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, partial

import numpy as np

from scm.analysis.answer import Answer
from scm.analysis.gains import gains
from scm.analysis.sensitivity import tornado
from scm.analysis.swings import Varied
from scm.analysis.varying import greatest, with_figure
from scm.arrays import Floats
from scm.clock import checkpoint
from scm.inference import risks
from scm.model import Plan
from scm.model.budget import spendable
from scm.solvers import Point

# All costs together, as a multiple of those given.
COSTS = Varied("costs", "")
MOST_FIGURES, MOST_CANDIDATES, MOST_RIVALS = 4, 60, 40
# A figure is tried at these multiples and fractions of its value. A switch is then pinned down between two of them.
FACTORS = (1.5, 3, 10, 100)
# Net benefits that differ by less than this share of the plan's cost count as equal.
TIE = 1e-9

# The net benefit of the plan, and then of each rival, at one value of a figure.
Benefits = Callable[[float], Floats]


@dataclass(frozen=True)
class Switch:
    """At `breaks_even` the plan's net benefit is zero, and at `ties` it equals the `rival`'s. None is no such value."""

    of: Varied
    value: float
    breaks_even: float | None
    ties: float | None
    rival: Point | None


@dataclass(frozen=True)
class Switching:
    """A plan that `is_beaten` already has no tie to look for. Its rivals are the other steps within the budget."""

    switches: tuple[Switch, ...]
    pays: bool
    is_beaten: bool
    has_rivals: bool


def switching_values(answer: Answer, progress: Callable[[float], None] = lambda done: None) -> Switching:
    rivals = _rivals(answer)
    costs = np.array([answer.solution.cost, *(point.cost for point in rivals)])
    plans = [Plan(), answer.solution.plan, *(point.plan for point in rivals)]

    def benefits(figure: Varied, value: float) -> Floats:
        checkpoint()
        world = answer.chain if figure == COSTS else with_figure(answer.chain, figure, value)
        start, *ends = risks(world, [plan | answer.constraints.shocks for plan in plans])
        avoided: Floats = np.array([world.objective.benefit(start - end) for end in ends])
        avoided -= costs * (value if figure == COSTS else 1)
        return avoided

    given, tie = benefits(COSTS, 1), TIE * answer.solution.cost
    is_beaten, found = bool((given[1:] > given[0] + tie).any()), []
    figures = [*_that_matter_most(answer), (COSTS, 1.0)]
    for number, (figure, value) in enumerate(figures, 1):
        at, most = cache(partial(benefits, figure)), np.inf if figure == COSTS else greatest(answer.chain, figure)
        ties = None if is_beaten or not rivals else _nearest_root(partial(_lead, at, tie), value, most)
        rival = None if ties is None else rivals[int(at(ties)[1:].argmax())]
        found.append(Switch(figure, value, _nearest_root(partial(_own, at), value, most), ties, rival))
        progress(number / len(figures))
    return Switching(tuple(found), bool(given[0] > 0), is_beaten, bool(rivals))


def _own(at: Benefits, value: float) -> float:
    return float(at(value)[0])


def _lead(at: Benefits, tie: float, value: float) -> float:
    return float(at(value)[0] - at(value)[1:].max() + tie)


def _rivals(answer: Answer) -> list[Point]:
    """On a long curve, the steps that are nearest in net benefit stand for all."""
    points, benefit = answer.frontier.points, answer.chain.objective.benefit
    steps = [step for step, cost in enumerate(points.costs) if cost <= spendable(answer.budget)]
    steps.sort(key=lambda step: benefit(points.risks[step]) + points.costs[step])
    return [
        point
        for point in map(points.__getitem__, steps[: MOST_RIVALS + 2])
        if point.plan not in (answer.solution.plan, {})
    ]


def _that_matter_most(answer: Answer) -> Sequence[tuple[Varied, float]]:
    """The figures that move the plan's benefit most. That is not the same as moving the risk that it leaves."""
    chain, moves, values = answer.chain, dict[Varied, float](), dict[Varied, float]()
    for sign, forced in ((1, answer.constraints.shocks), (-1, answer.scenario.forced)):
        for swing in tornado(chain, forced, MOST_CANDIDATES):
            moves[swing.of] = moves.get(swing.of, 0) + sign * (swing.risk_at_high - swing.risk_at_low)
            values[swing.of] = swing.value
    for gain in () if chain.timed else gains(chain, answer.scenario):
        figure = Varied("loss", gain.name)
        moves[figure], values[figure] = gain.saved / chain.objective.unit.scale, gain.weight
    ranked = sorted(moves, key=lambda figure: -abs(moves[figure]))
    return [(figure, values[figure]) for figure in ranked[:MOST_FIGURES]]


def _nearest_root(function: Callable[[float], float], value: float, most: float) -> float | None:
    """The nearest value, by ratio, at which the function changes its sign."""
    from scipy.optimize import brentq

    steps = [1, *FACTORS]
    for near, far in itertools.pairwise(steps):
        spans = [(value / far, value / near), (min(most, value * near), min(most, value * far))]
        roots = [
            float(brentq(function, low, high, xtol=1e-12, rtol=1e-7))
            for low, high in spans
            if (function(low) > 0) != (function(high) > 0)
        ]
        if roots:
            return min(roots, key=lambda root: max(root / value, value / root))
    return None
