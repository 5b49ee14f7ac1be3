"""Buying whatever removes the most risk for its price, until nothing more fits."""

import math
from collections.abc import Iterator

import numpy as np

from scm.arrays import FREE, Choices, Floats, Indices
from scm.clock import Clock, checkpoint
from scm.inference.choice import engine_for
from scm.inference.evaluator import Evaluator
from scm.model import SupplyChain
from scm.solvers.minimal import without_idle_items
from scm.solvers.problem import Problem, problem_for
from scm.solvers.results import Point
from scm.tolerances import NO_GAIN

# Each plan on the way that is kept is longer than the last by at least a share, which bounds their number.
# A rough pass keeps few, since each must be evaluated and the next pass will beat it.
ROUGH_GROWTH, LEAST_GROWTH = 0.4, 0.01
# Each pass has this many times the rounds of the one before.
FINER = 6
# What a purchase counts for, for each link further from the targets, up to so many links.
LEANS, DEEPEST_LEAN = (0.7, 1.4, 0.5, 2.0, 0.85, 1.2), 8


def greedy_point(chain: SupplyChain, budget: float, clock: Clock) -> Point:
    """The plan of the best pass that there is time for. The first pass is made whatever the clock says."""
    problem, guide, evaluator = problem_for(chain, budget), engine_for(chain).guide, engine_for(chain).evaluator
    passes = greedy_passes(problem, guide)
    plans = [next(passes)[-1]]
    with clock.attempt():
        plans.extend(found[-1] for found in passes)
    choices = without_idle_items(guide, plans[int(guide.risks(np.array(plans)).argmin())][None])
    plan, risk = problem.network.decode(choices[0]), float(evaluator.risks(choices)[0])
    return Point(chain.cost_of(plan), risk, plan, evaluator.interval(risk))


def greedy_passes(problem: Problem, evaluator: Evaluator) -> Iterator[Choices]:
    """The plans on the way from the empty one, for ever finer passes. They may hold what a later purchase made idle.

    The first pass works out the gains only once, and the last works them out afresh after every purchase.
    """
    rounds, one_by_one = 1, False
    while not one_by_one:
        plans, one_by_one = _pass(problem, evaluator, rounds)
        yield plans
        rounds *= FINER


def leaning_passes(problem: Problem, evaluator: Evaluator) -> Iterator[Choices]:
    """Passes that favour what is near the targets, or far from them.

    Funding one echelon can replace funding another. Single swaps seldom get from the one plan to the other.
    """
    steps = np.array(problem.network.steps_to_target)
    for_sale = steps[(problem.prices <= problem.cap).any(axis=1)]
    for lean in LEANS if len(set(for_sale.tolist())) > 1 else ():
        favour = lean ** np.minimum(steps - for_sale.min(), DEEPEST_LEAN)
        yield without_idle_items(evaluator, _pass(problem, evaluator, FINER**2, favour[:, None])[0])


def _pass(problem: Problem, evaluator: Evaluator, rounds: int, favour: Floats | float = 1) -> tuple[Choices, bool]:
    """Buy in about this many rounds. Also returns whether each round made a single purchase."""
    plan = problem.network.no_choices()[0]
    plans, kept_at, bought, done = [plan.copy()], 0, 0, 0
    spacing = 1 + max(LEAST_GROWTH, ROUGH_GROWTH / rounds)
    while done < 1 or rounds > 1:
        nodes, states = _best_buys(problem, plan, evaluator, favour)
        if not len(nodes):
            break
        # Each round buys the same share more, so the early and weightiest purchases are made one by one.
        growth = (1 + len(nodes) / (bought + 1)) ** (1 / max(rounds - done, 1)) - 1
        count, done = max(1, math.floor((bought + 1) * growth + 0.5)), done + 1
        for node, state in zip(nodes[:count].tolist(), states[:count].tolist(), strict=True):
            plan[node], bought = state, bought + 1
            if bought >= kept_at * spacing:
                plans.append(plan.copy())
                kept_at = bought
        checkpoint(60 + count, 30 * problem.prices.size)
    return np.array(plans if kept_at == bought else [*plans, plan]), rounds > 1 and done == bought


def _best_buys(
    problem: Problem, plan: Choices, evaluator: Evaluator, favour: Floats | float
) -> tuple[Indices, Indices]:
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
        value = np.where(useful, favour * gains / extra, -1)
    nodes = np.flatnonzero(useful.any(axis=1))
    states = value[nodes].argmax(axis=1)
    order = np.lexsort((-gains[nodes, states], -value[nodes, states]))
    nodes, states = nodes[order], states[order]
    fitting = np.searchsorted(extra[nodes, states].cumsum(), left, side="right")
    return nodes[:fitting], states[:fitting]
