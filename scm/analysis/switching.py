"""Switching values: how far one figure can move before the plan stops paying, or another plan beats it."""

import itertools
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np

from scm.analysis.answer import Answer
from scm.analysis.gains import gains
from scm.analysis.sensitivity import tornado
from scm.analysis.varying import greatest, terms_given, with_figure
from scm.arrays import Floats
from scm.clock import checkpoint
from scm.inference import Varied, risks
from scm.model import Measure, SupplyChain
from scm.model.budget import spendable
from scm.solvers import Frontier, Point, frontier

# All costs together, as a multiple of those given.
COSTS = Varied("costs", "")
MOST_FIGURES, MOST_CANDIDATES, MOST_RIVALS, MOST_CONTRACTS = 4, 60, 40, 4
# A figure is tried at these multiples and fractions of its value. A switch is then pinned down between two of them.
FACTORS = (1.5, 3, 10, 100)
# Net benefits that differ by less than this share of the plan's cost count as equal.
TIE = 1e-9

# The chain is solved again at these multiples of a figure, and at each tie that is found.
SOLVED_AT, SECONDS_A_SEARCH = (0.01, 1 / 3, 3, 100), 1.0


@dataclass(frozen=True)
class Switch:
    """At `breaks_even` the plan's net benefit is zero, and at `ties` it equals the `rival`'s. None is no such value."""

    of: Varied
    value: float
    breaks_even: float | None
    ties: float | None
    rival: Point | None


class Contract(NamedTuple):
    """A measure that brings in a supplier. At this `spare` or this `delay`, it saves just what it costs."""

    name: str
    pays: bool
    spare: float | None
    delay: float | None


@dataclass(frozen=True)
class Switching:
    """A plan that `is_beaten` already has no tie to look for. Unless it is `proven`, a rival may have been missed."""

    switches: tuple[Switch, ...]
    pays: bool
    is_beaten: bool
    has_rivals: bool
    proven: bool
    contracts: tuple[Contract, ...] = ()


class _Moved:
    """One figure at other values. The `rivals` are the plans that have been met on the curve at any of them."""

    def __init__(self, answer: Answer, figure: Varied, value: float) -> None:
        self.answer, self.figure, self.value = answer, figure, value
        self.most = np.inf if figure == COSTS else greatest(answer.chain, figure)
        self.rivals = _rivals(answer, answer.chain, answer.frontier)[:MOST_RIVALS]
        self.proven = answer.frontier.optimal

    def _world(self, value: float) -> SupplyChain:
        checkpoint()
        return self.answer.chain if self.figure == COSTS else with_figure(self.answer.chain, self.figure, value)

    def net_benefits(self, points: Sequence[Point], value: float) -> Floats:
        world, shocks = self._world(value), self.answer.constraints.shocks
        start, *ends = risks(world, [shocks, *(point.plan | shocks for point in points)])
        costs = np.array([point.cost for point in points]) * (value if self.figure == COSTS else 1)
        return np.asarray(np.array([world.objective.benefit(start - end) for end in ends]) - costs)

    def lead(self, value: float) -> float:
        """By how much the plan beats its best rival."""
        own, *others = self.net_benefits([self.answer.solution.point, *self.rivals], value)
        return float(own - max(others, default=-np.inf) + TIE * self.answer.solution.cost)

    def _meets_a_new_rival(self, value: float) -> bool:
        """A plan that is off today's curve can be the best at another value. With all costs moved alike, none can."""
        if self.figure == COSTS:
            return False
        world = self._world(value)
        curve = frontier(world, SECONDS_A_SEARCH, self.answer.constraints)
        known = {point.plan for point in self.rivals}
        new = [point for point in _rivals(self.answer, world, curve)[:1] if point.plan not in known]
        self.rivals += new
        self.proven &= curve.optimal
        return bool(new)

    def _tie(self) -> float | None:
        for factor in SOLVED_AT:
            self._meets_a_new_rival(min(self.most, self.value * factor))
        while self.rivals and (found := _nearest_root(cache(self.lead), self.value, self.most)):
            if not self._meets_a_new_rival(found):
                return found
        return None

    def switch(self, is_beaten: bool) -> Switch:
        own = cache(lambda value: float(self.net_benefits([self.answer.solution.point], value)[0]))
        ties = None if is_beaten else self._tie()
        rival = None if ties is None else self.rivals[int(self.net_benefits(self.rivals, ties).argmax())]
        return Switch(self.figure, self.value, _nearest_root(own, self.value, self.most), ties, rival)


def switching_values(answer: Answer, progress: Callable[[float], None] = lambda done: None) -> Switching:
    moved = [_Moved(answer, figure, value) for figure, value in (*that_matter_most(answer), (COSTS, 1.0))]
    is_beaten, found = moved[-1].lead(1) < 0, []
    for one in moved:
        found.append(one.switch(is_beaten))
        progress(len(found) / len(moved))
    pays, has_rivals = (answer.net_benefit or 0) > 0, any(one.rivals for one in moved)
    contracts = tuple(_contract(answer, measure) for measure in _contracts_in(answer)[:MOST_CONTRACTS])
    return Switching(tuple(found), pays, is_beaten, has_rivals, all(one.proven for one in moved), contracts)


def _contracts_in(answer: Answer) -> list[Measure]:
    """Those of the plan that state a share or a delay, the one that saves most first."""
    measures = (answer.chain.measure_by_name.get(item.name) for item in answer.effect.items)
    return [measure for measure in measures if measure and measure.opens and terms_given(answer.chain, measure.opens)]


def _contract(answer: Answer, measure: Measure) -> Contract:
    chain, forced = answer.chain, answer.scenario.forced
    cost = chain.cost_of({measure.name: forced[measure.name]})

    def net_benefit(world: SupplyChain) -> float:
        checkpoint()
        without, with_it = risks(world, [forced.without(measure.name), forced])
        return world.objective.benefit(without - with_it) - cost

    def breaks_even(figure: Varied, value: float) -> float | None:
        moved = cache(lambda other: net_benefit(with_figure(chain, figure, other)))
        return _nearest_root(moved, value, greatest(chain, figure))

    found = {figure.kind: breaks_even(figure, value) for figure, value in terms_given(chain, measure.opens).items()}
    return Contract(measure.name, net_benefit(chain) > 0, found.get("spare"), found.get("delays"))


def _rivals(answer: Answer, world: SupplyChain, curve: Frontier) -> list[Point]:
    """The other plans on a curve that are within the budget, the greatest net benefit first."""
    points, benefit = curve.points, world.objective.benefit
    steps = [step for step, cost in enumerate(points.costs) if cost <= spendable(answer.budget)]
    steps.sort(key=lambda step: benefit(points.risks[step]) + points.costs[step])
    found = map(points.__getitem__, steps[: MOST_RIVALS + 2])
    return [point for point in found if point.plan not in (answer.solution.plan, {})]


def that_matter_most(answer: Answer) -> Sequence[tuple[Varied, float]]:
    """The figures that move the plan's benefit most. That is not the same as moving the risk that it leaves."""
    chain, moves, values = answer.chain, dict[Varied, float](), dict[Varied, float]()
    for sign, forced in ((1, answer.constraints.shocks), (-1, answer.scenario.forced)):
        for swing in tornado(chain, forced, MOST_CANDIDATES):
            moves[swing.of] = moves.get(swing.of, 0) + sign * (swing.risk_at_high - swing.risk_at_low)
            values[swing.of] = swing.value
    # A daily loss is among the swings already.
    for gain in (gain for gain in gains(chain, answer.scenario) if chain[gain.name].loss):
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
