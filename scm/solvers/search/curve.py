"""The best plans found so far."""

import numpy as np

from scm.arrays import FREE, Choices, Flags, Floats, Indices
from scm.clock import checkpoint
from scm.tolerances import NO_GAIN, SAME_RISK

# A curve with this many interventions in all its plans, or this many plans, can be printed in a moment.
MOST_ITEMS, MOST_PLANS = 250_000, 4_000


def staircase(costs: Floats, merits: Floats) -> Indices:
    """By rising cost, the entries with more merit than every cheaper one. Ties go to the earliest."""
    order = np.lexsort((-merits, costs))
    ranked = merits[order]
    rises = np.ones(len(order), dtype=bool)
    rises[1:] = ranked[1:] > np.maximum.accumulate(ranked)[:-1]
    return order[rises]


def main_steps(risks: Floats, sizes: Floats, most: float) -> Indices:
    """Some of these falling risks, whose sizes add up to at most `most`, beside the first and the last.

    Each that is left out is only a little below one that is kept, and the less so the smaller it is.
    """
    if len(risks) < 3 or sizes.sum() <= most:
        return np.arange(len(risks))
    heights = np.cumsum(-np.diff(np.log(risks + SAME_RISK), prepend=np.log(risks[0] + SAME_RISK)) / sizes)
    bands = 64 * most / sizes.min()
    while True:
        firsts = np.flatnonzero(np.diff(np.floor(heights / (heights[-1] or 1) * bands), prepend=-1))
        if sizes[firsts[1:]].sum() <= most:
            return np.union1d(firsts, len(risks) - 1)
        bands *= 0.8


class Curve:
    """Plans by rising cost and falling risk. It starts with a plan that costs nothing."""

    def __init__(self, costs: Floats, risks: Floats, choices: Choices) -> None:
        keep = staircase(costs, -risks)
        self.costs, self.risks, self.choices = costs[keep], risks[keep], choices[keep]

    def risk_at(self, costs: Floats) -> Floats:
        return self.risks[np.searchsorted(self.costs, costs, side="right") - 1]

    def improved_by(self, costs: Floats, risks: Floats) -> Flags:
        return risks < self.risk_at(costs) - NO_GAIN

    def add(self, costs: Floats, risks: Floats, choices: Choices) -> None:
        costs, risks = np.concatenate([self.costs, costs]), np.concatenate([self.risks, risks])
        keep = staircase(costs, -risks)
        self.costs, self.risks, self.choices = costs[keep], risks[keep], np.vstack([self.choices, choices])[keep]
        checkpoint(20, 30 * len(costs) + self.choices.size / 4)

    @property
    def fullness(self) -> float:
        """Its size, as a share of what can be printed in a moment."""
        return float(self._sizes().sum()) / MOST_ITEMS

    def thin(self) -> None:
        keep = main_steps(self.risks, self._sizes(), MOST_ITEMS)
        self.costs, self.risks, self.choices = self.costs[keep], self.risks[keep], self.choices[keep]

    def copy(self) -> "Curve":
        return Curve(self.costs, self.risks, self.choices)

    def _sizes(self) -> Floats:
        return np.asarray(np.maximum(np.count_nonzero(self.choices != FREE, axis=1), MOST_ITEMS / MOST_PLANS))
