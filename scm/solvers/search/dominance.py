"""Dropping partial plans that a cheaper one beats whatever is decided later.

Merits have one row a criterion and one column a plan. Each function returns the plans to keep. Keeping a beaten
plan only costs time, so plans are compared with their likeliest rivals instead of with all.
"""

import numpy as np

from scm.arrays import Flags, Floats, Indices
from scm.clock import checkpoint
from scm.solvers.search.curve import staircase
from scm.tolerances import LAST_PLACE

BUCKETS = 4096
BLOCK, WINDOW = 256, 2048
SCORES = 6


def best_by_one(costs: Floats, merits: Floats) -> Indices:
    checkpoint(8, 5 * len(costs) + 40 * min(len(costs), 2 * BUCKETS))
    if len(costs) < 2 * BUCKETS or costs.max() == 0:
        return staircase(costs, merits)
    # Sorting is the slow part, so first drop what the best of a cheaper bucket beats.
    bucket = (costs * (BUCKETS / costs.max())).astype(np.intp)
    best = np.full(BUCKETS + 2, -np.inf)
    np.maximum.at(best[1:], bucket, merits)
    hopeful = np.flatnonzero(merits > np.maximum.accumulate(best)[bucket])
    return hopeful[staircase(costs[hopeful], merits[hopeful])]


def hull(costs: Floats, merits: Floats) -> Indices:
    """The plans that are best at some rate of exchange between cost and merit."""
    keep = best_by_one(costs, merits)
    while len(keep) > 2:
        spent, gained = np.diff(costs[keep]), np.diff(merits[keep])
        corner = gained[:-1] * spent[1:] > gained[1:] * spent[:-1]
        if corner.all():
            break
        keep = keep[np.concatenate([[True], corner, [True]])]
    return keep


def extremes(costs: Floats, merits: Floats) -> Indices:
    """For a figure that the risk is linear in, with a slope of unknown sign: the highest and lowest so far."""
    if len(merits) == 1:
        return np.union1d(best_by_one(costs, merits[0]), best_by_one(costs, -merits[0]))
    checkpoint(50, merits.size * 100)
    order = np.argsort(costs, kind="stable")
    _, first = np.unique(merits[:, order].round(15), axis=1, return_index=True)
    return order[first]


def best_by_some(costs: Floats, merits: Floats, weightings: Floats) -> Indices:
    """The plans that beat every cheaper one under at least one of these weightings of the criteria."""
    order = np.lexsort((-weightings.mean(axis=0) @ merits, costs))
    keep, best = [], np.full((len(weightings), 1), -np.inf)
    for block in np.array_split(order, 1 + len(order) * len(weightings) // 2**15):
        scores = weightings @ merits[:, block]
        checkpoint(20, scores.size * (1.5 + len(merits) / 40) + 60 * len(block))
        hopeful = (scores > best).any(axis=0)
        records = np.maximum.accumulate(np.hstack([best, scores[:, hopeful]]), axis=1)
        keep.append(block[hopeful][(records[:, 1:] > records[:, :-1]).any(axis=0)])
        best = records[:, -1:]
    return np.concatenate(keep)


def best_by_many(costs: Floats, merits: Floats, odds: Floats | None) -> Indices:
    """With `odds`, a lead in the first criterion makes up for lagging in another, which weighs at most that much."""
    scores = _score_weights(len(merits), odds) @ merits
    alive = np.lexsort((-scores[0], costs))
    by_plan = np.ascontiguousarray(merits.T)

    def beaten(plans: Indices, rivals: Indices) -> Flags:
        lead = by_plan[rivals] - by_plan[plans]
        if odds is None:
            return np.asarray(lead.min(axis=1) >= -LAST_PLACE)
        return np.asarray(lead[:, 0] + np.minimum(lead[:, 1:], 0) @ odds[1:] >= -LAST_PLACE)

    for score in scores:
        checkpoint(25, len(alive) * (25 + 3 * len(merits)))
        ranked, places = score[alive], np.arange(len(alive))
        leader = np.maximum.accumulate(np.where(ranked >= np.maximum.accumulate(ranked), places, 0))
        alive = alive[np.concatenate([[True], ~beaten(alive[1:], alive[leader[:-1]])])]
    kept = alive[:0]
    for start in range(0, len(alive), BLOCK):
        block = alive[start : start + BLOCK]
        recent = kept[-WINDOW:]
        checkpoint(80, len(block) * (1.5 * (len(recent) + len(block)) + 4 * len(merits)))
        rivals = np.concatenate([recent, block])
        eligible = np.arange(len(rivals)) < np.arange(len(recent), len(rivals))[:, None]
        by_score = np.argsort(-scores[0, rivals])
        rivals, eligible = rivals[by_score], eligible.take(by_score, axis=1)
        for score in scores:
            eligible &= score[rivals] >= score[block, None] - LAST_PLACE * len(merits)
        stays = np.ones(len(block), dtype=bool)
        for _ in range(4):
            doubted = np.flatnonzero(stays & eligible.any(axis=1))
            if not len(doubted):
                break
            strongest = eligible[doubted].argmax(axis=1)
            stays[doubted] = ~beaten(block[doubted], rivals[strongest])
            eligible[doubted, strongest] = False
        kept = np.concatenate([kept, block[stays]])
    return kept


def _score_weights(criteria: int, odds: Floats | None) -> Floats:
    """Weightings under each of which a plan must be at least as good, if it is to beat another."""
    if criteria < SCORES:
        weights = np.vstack([np.full(criteria, 0.5), np.eye(criteria)])
    else:
        picks = np.random.default_rng(0).random((SCORES - 2, criteria)) < (0.5 if odds is not None else 2 / criteria)
        weights = np.vstack([np.full(criteria, 0.5), np.eye(1, criteria), picks])
    if odds is not None:
        weights *= odds
        weights[:, 0] = 1
    return weights
