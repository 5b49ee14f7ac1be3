"""Buying whatever removes the most risk for its price, until nothing more fits."""

import math

import numpy as np

from scm.arrays import FREE, Choices, Floats, Indices
from scm.clock import Clock
from scm.inference import evaluator_for, guide_for
from scm.inference.evaluator import Evaluator
from scm.model import SupplyChain
from scm.solvers.minimal import without_idle_items
from scm.solvers.problem import Problem, problem_for
from scm.solvers.results import Point
from scm.tolerances import NO_GAIN

# The plans on the way are kept as long as each is this much longer than the last, which bounds their number.
GROWTH = 1.01


def greedy_point(chain: SupplyChain, budget: float, clock: Clock) -> Point:
    problem, guide, evaluator = problem_for(chain, budget), guide_for(chain), evaluator_for(chain)
    choices = without_idle_items(guide, greedy(problem, guide, clock)[-1:])
    plan, risk = problem.network.decode(choices[0]), float(evaluator.risks(choices)[0])
    return Point(chain.cost_of(plan), risk, plan, evaluator.interval(risk))


def greedy(problem: Problem, evaluator: Evaluator, clock: Clock) -> Choices:
    """The plans on the way, from the empty one to the last. They may hold what a later purchase made idle.

    Gains are worked out afresh after each purchase. Where the time does not allow that, several are made at once.
    """
    plan = problem.network.no_choices()[0]
    plans, kept_at, bought = [plan.copy()], 0, 0
    while True:
        before = clock.elapsed
        nodes, states = _best_buys(problem, plan, evaluator)
        rounds_left = clock.left / max(clock.elapsed - before, 1e-9) / 2
        # Each round buys the same share more, so the early and weightiest purchases are made one by one.
        growth = (1 + len(nodes) / (bought + 1)) ** (1 / max(rounds_left, 1)) - 1
        count = max(1, math.floor((bought + 1) * growth + 0.5))
        for node, state in zip(nodes[:count].tolist(), states[:count].tolist(), strict=True):
            plan[node], bought = state, bought + 1
            if bought >= kept_at * GROWTH:
                plans.append(plan.copy())
                kept_at = bought
        if not len(nodes) or clock.left <= 0:
            return np.array(plans if kept_at == bought else [*plans, plan])


def _best_buys(problem: Problem, plan: Choices, evaluator: Evaluator) -> tuple[Indices, Indices]:
    """Nodes and their states, the best value first, as many as fit together."""
    paid = problem.paid(plan)
    extra, left = problem.prices - paid[:, None], problem.cap - paid.sum()
    affordable = extra <= left
    if not affordable.any():
        return np.empty(0, dtype=int), np.empty(0, dtype=int)
    changes = evaluator.changes(plan[None], affordable)
    gains: Floats = changes.risk[0] - changes.forced[0]
    # A state that is held already gives way only to a dearer one, so no purchase is ever undone.
    useful = affordable & (gains > NO_GAIN) & ((extra > 0) | (plan == FREE)[:, None])
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        value = np.where(useful, gains / extra, -1)
    nodes = np.flatnonzero(useful.any(axis=1))
    states = value[nodes].argmax(axis=1)
    order = np.lexsort((-gains[nodes, states], -value[nodes, states]))
    nodes, states = nodes[order], states[order]
    fitting = np.searchsorted(extra[nodes, states].cumsum(), left, side="right")
    return nodes[:fitting], states[:fitting]
