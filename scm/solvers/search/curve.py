"""The best plans found so far."""

import numpy as np

from scm.arrays import FREE, Choices, Flags, Floats, Indices
from scm.tolerances import NO_GAIN, SAME_RISK

# An unproven curve is thinned to this many interventions in all its plans, and this many plans, so that it can be
# evaluated and printed in a moment.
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


def coarse_first(risks: Floats) -> Indices:
    """An order of these falling risks in which those up to any place outline the curve evenly. The last is first."""
    heights = np.log((risks[0] + SAME_RISK) / (risks + SAME_RISK))
    # The finer the bands that it takes to set a risk apart from the one before, the later it comes.
    bands = (heights / (heights[-1] or 1) * 2.0**40).astype(np.int64)
    apart = np.append(0, bands[1:] ^ bands[:-1])
    apart[-1] = 2**41
    return np.argsort(-apart, kind="stable")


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

    def thinned(self) -> "Curve":
        sizes = np.maximum(np.count_nonzero(self.choices != FREE, axis=1), MOST_ITEMS / MOST_PLANS)
        keep = main_steps(self.risks, sizes, MOST_ITEMS)
        return Curve(self.costs[keep], self.risks[keep], self.choices[keep])
