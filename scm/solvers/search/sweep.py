"""The backward sweep: branch and bound over all budgets at once, for any tables.

Participants are decided from the target upstream. A partial plan is its cost and a table g, the risk for each state
of the cut. Many partial plans share one array, with the cut's states down and the plans across.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from scm.arrays import FREE, Choices, Floats, Indices
from scm.clock import checkpoint
from scm.errors import TooLargeError
from scm.inference.network import full_table
from scm.inference.sweep_order import Stage, sweep_order
from scm.solvers.problem import Problem
from scm.solvers.search.curve import Curve, staircase
from scm.tolerances import NO_GAIN

MAX_CUT_CELLS = 2**18
MAX_TOTAL_CELLS = 2**22
CHUNK_CELLS = 2**19
STACK_CELLS = 2**25
COMPLETIONS = 32


@dataclass(frozen=True)
class _Level:
    """How deciding one node turns g over one cut into g over the next."""

    node: int
    rows: Indices  # the cut's row, by (state of those who stay, state of the node)
    weights: Floats  # the node's table, by (state of those who stay, state of those who join, state of the node)


@dataclass(frozen=True)
class _Completions:
    """Every way to finish a plan for less than `beyond`, each with the distribution it gives the cut."""

    costs: Floats
    joints: Floats
    choices: Choices
    beyond: float


def sweep(problem: Problem, curve: Curve) -> Curve:
    """Improve `curve` until it is the frontier."""
    network = problem.network.with_one_target
    added = len(network.nodes) - len(problem.prices)
    problem = replace(
        problem, network=network, prices=np.pad(problem.prices, ((0, added), (0, 0)), constant_values=np.inf)
    )
    stages = sweep_order(network, MAX_CUT_CELLS)
    if len(stages) < len(network.nodes) or sum(stage.cells for stage in stages) > MAX_TOTAL_CELLS:
        raise TooLargeError
    levels = [_level(problem, stage) for stage in stages]
    completions = _all_completions(problem, levels)
    start = np.eye(network.nodes[-1].size)[-1][:, None]
    chunk = min(CHUNK_CELLS, STACK_CELLS // sum(1 + len(offers) for offers in problem.offers))
    stack = [(0, np.zeros(1), start, network.no_choices())]
    while stack:
        depth, costs, g, choices = stack.pop()
        costs, g, choices = _decide(problem, curve, levels[depth], costs, g, choices)
        tail = completions[depth + 1]
        checkpoint(150, 8 * g.size + len(costs) * (150 + 6 * len(tail.costs)))
        _enter(problem, curve, tail, costs, g, choices)
        if math.isinf(tail.beyond):
            continue
        # The cheap ways to finish are all entered, so whatever is left costs at least `beyond` more.
        least = costs + tail.beyond
        alive = np.flatnonzero((least <= problem.cap) & curve.improved_by(least, g.min(axis=0)))
        size = max(1, chunk // max(levels[depth + 1].weights.size, COMPLETIONS))
        if len(alive) > size:
            # The most promising go last, to be taken first and tighten the curve for the rest.
            alive = alive[np.argsort(curve.risk_at(costs[alive]) - tail.joints[0] @ g[:, alive])]
        for part in np.array_split(alive, math.ceil(len(alive) / size)) if len(alive) else ():
            stack.append((depth + 1, costs[part], g.take(part, axis=1), choices[part]))
    return curve


def _level(problem: Problem, stage: Stage) -> _Level:
    checkpoint(50, 3 * stage.cells)
    return _Level(stage.node, stage.rows(), stage.weights(full_table(problem.network.nodes[stage.node])))


def _decide(
    problem: Problem, curve: Curve, level: _Level, costs: Floats, g: Floats, choices: Choices
) -> tuple[Floats, Floats, Choices]:
    """Each partial plan with the node left alone, and with it fixed in each state that could pay."""
    by_state = g[level.rows]
    all_costs, all_g, all_choices = [costs], [level.weights @ by_state], [choices]
    lowest = by_state.min(axis=0)
    for state, price in problem.offers[level.node]:
        paid = costs + price
        useful = np.flatnonzero((paid <= problem.cap) & curve.improved_by(paid, lowest[state]))
        fixed = by_state[:, state].take(useful, axis=1)[:, None]
        # Fixing a node must beat leaving it alone in some state of the cut. This covers the paper's VI1.
        helps = (fixed < all_g[0].take(useful, axis=2) - NO_GAIN).any(axis=(0, 1))
        useful = useful[helps]
        marked = choices[useful]
        marked[:, level.node] = state
        all_costs.append(paid[useful])
        all_g.append(np.broadcast_to(fixed[..., helps], (*level.weights.shape[:2], len(useful))))
        all_choices.append(marked)
    costs = np.concatenate(all_costs)
    return costs, np.concatenate(all_g, axis=2).reshape(-1, len(costs)), np.concatenate(all_choices)


def _enter(problem: Problem, curve: Curve, tail: _Completions, costs: Floats, g: Floats, choices: Choices) -> None:
    risks = tail.joints @ g
    hopeful = np.flatnonzero(curve.improved_by(costs + tail.costs[0], risks.min(axis=0)))
    totals, risks = tail.costs[:, None] + costs[hopeful], risks[:, hopeful]
    ends, starts = np.nonzero((totals <= problem.cap) & curve.improved_by(totals, risks))
    if len(ends):
        best = staircase(totals[ends, starts], -risks[ends, starts])
        ends, starts = ends[best], starts[best]
        # The nodes that join several targets into one come last, and are in no plan.
        plans = np.maximum(choices[hopeful[starts]], tail.choices[ends])[:, : curve.choices.shape[1]]
        curve.add(totals[ends, starts], risks[ends, starts], plans)


def _all_completions(problem: Problem, levels: list[_Level]) -> list[_Completions]:
    """For each depth, the cheapest ways to decide all that lies further upstream."""
    found = [_Completions(np.zeros(1), np.ones((1, 1)), problem.network.no_choices(), math.inf)]
    for level in reversed(levels):
        checkpoint(300, COMPLETIONS * level.rows.size)
        later = found[-1]
        staying, joining, size = level.weights.shape
        upstream = later.joints.reshape(-1, staying, joining)
        options = [(FREE, 0.0), *problem.offers[level.node]]
        costs = np.concatenate([later.costs + price for _, price in options])
        order = np.argsort(costs, kind="stable")
        most = max(1, min(COMPLETIONS, MAX_CUT_CELLS // 4 // level.rows.size))
        beyond = min(later.beyond, costs[order[most]] if len(order) > most else math.inf)
        # The empty completion comes first and always stays, even if others that cost nothing do not fit.
        order = order[: max(1, np.count_nonzero(costs < beyond))]
        joints = np.zeros((len(order), staying * size))
        choices = later.choices[order % len(later.costs)]
        for number, (option, source) in enumerate(zip(*np.divmod(order, len(later.costs)), strict=True)):
            state = choices[number, level.node] = options[option][0]
            if state == FREE:
                joints[number, level.rows] = (upstream[source, :, None] @ level.weights)[:, 0]
            else:
                joints[number, level.rows[:, state]] = upstream[source].sum(axis=1)
        found.append(_Completions(costs[order], joints, choices, float(beyond)))
    return found[::-1]
