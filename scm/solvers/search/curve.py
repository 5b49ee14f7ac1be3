"""The best plans found so far."""

import numpy as np

from scm.arrays import Choices, Flags, Floats, Indices

# A gain smaller than this is rounding noise.
NOISE = 1e-13


def staircase(costs: Floats, merits: Floats) -> Indices:
    """By rising cost, the entries with more merit than every cheaper one. Ties go to the earliest."""
    order = np.lexsort((-merits, costs))
    ranked = merits[order]
    rises = np.ones(len(order), dtype=bool)
    rises[1:] = ranked[1:] > np.maximum.accumulate(ranked)[:-1]
    return order[rises]


def main_steps(risks: Floats, most: int) -> Indices:
    """At most `most` of these falling risks, such that each one left out is only a little below one that is kept."""
    if len(risks) <= most:
        return np.arange(len(risks))
    heights = np.log(risks + 1e-9)
    levels = 64 * most
    while True:
        bands = np.floor((heights[0] - heights) / (heights[0] - heights[-1]) * levels)
        firsts = np.flatnonzero(np.diff(bands, prepend=-1))
        if len(firsts) <= most:
            return firsts
        levels = levels * 4 // 5


class Curve:
    """Plans by rising cost and falling risk. It starts with a plan that costs nothing."""

    def __init__(self, costs: Floats, risks: Floats, choices: Choices) -> None:
        keep = staircase(costs, -risks)
        self.costs, self.risks, self.choices = costs[keep], risks[keep], choices[keep]

    def risk_at(self, costs: Floats) -> Floats:
        return self.risks[np.searchsorted(self.costs, costs, side="right") - 1]

    def improved_by(self, costs: Floats, risks: Floats) -> Flags:
        return risks < self.risk_at(costs) - NOISE

    def add(self, costs: Floats, risks: Floats, choices: Choices) -> None:
        costs, risks = np.concatenate([self.costs, costs]), np.concatenate([self.risks, risks])
        keep = staircase(costs, -risks)
        self.costs, self.risks, self.choices = costs[keep], risks[keep], np.vstack([self.choices, choices])[keep]
