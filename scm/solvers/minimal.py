"""Taking out of plans what does not help."""

import numpy as np

from scm.arrays import FREE, Choices, Floats, Indices
from scm.clock import checkpoint
from scm.inference.evaluator import Evaluator
from scm.tolerances import NO_GAIN


def without_idle_items(evaluator: Evaluator, choices: Choices) -> Choices:
    """The same plans, less every intervention that can be dropped without raising the risk."""
    network = evaluator.network
    choices = choices.copy()
    _release_cut_off(evaluator, choices)
    nothing = np.zeros((len(network.nodes), network.most_states), dtype=bool)
    open_rows = np.flatnonzero((choices != FREE).any(axis=1))
    while len(open_rows):
        still_open = []
        for rows in np.array_split(open_rows, 1 + len(open_rows) * nothing.size // 2**19):
            changes = evaluator.changes(choices[rows], nothing)
            loss = np.where(choices[rows] == FREE, np.inf, changes.released - changes.risk[:, None])
            idle = (loss <= NO_GAIN).any(axis=1)
            checkpoint(40, 5 * loss.size + 50 * loss[idle].size)
            _drop_most(evaluator, choices, rows[idle], loss[idle], changes.risk[idle])
            still_open.append(rows[idle])
        open_rows = np.concatenate(still_open)
    return choices


def _drop_most(evaluator: Evaluator, choices: Choices, rows: Indices, loss: Floats, risks: Floats) -> None:
    """Drop all that are idle on their own, or else ever fewer: of two alternative suppliers, only one can go."""
    rank = loss.argsort(axis=1).argsort(axis=1)
    counts = (loss <= NO_GAIN).sum(axis=1)
    while len(rows):
        trial = np.where(rank < counts[:, None], np.int8(FREE), choices[rows])
        safe = counts == 1
        safe[~safe] = evaluator.risks(trial[~safe]) <= risks[~safe] + NO_GAIN
        choices[rows[safe]] = trial[safe]
        rows, rank, risks, counts = rows[~safe], rank[~safe], risks[~safe], counts[~safe] // 2


def _release_cut_off(evaluator: Evaluator, choices: Choices) -> None:
    """Those whose every path to the target is cut can all go at once."""
    network = evaluator.network
    reaches, free = np.zeros(choices.shape[::-1], dtype=bool), choices.T == FREE
    reaches[list(network.targets)] = True
    for position in reversed(range(len(network.nodes))):
        if parents := list(network.nodes[position].parents):
            checkpoint(5, len(parents) * len(choices))
            reaches[parents] |= reaches[position] & free[position]
    choices[~reaches.T] = FREE
