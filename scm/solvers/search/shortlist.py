"""The plans of a curve that still wait for a slower evaluation, the most useful first."""

import numpy as np

from scm.arrays import FREE, Choices, Floats, Indices
from scm.clock import checkpoint
from scm.solvers.search.curve import MOST_ITEMS, Curve, staircase
from scm.tolerances import NO_GAIN

# With one budget in view, only the dearest plans can be the answer.
NEAR_THE_BUDGET = 12
# A gain counts as a share of the risk, but a risk counts as no less than this share of the risk with no action.
LEAST_RISK = 0.01


class Shortlist:
    """Hands out each plan of `source` once. The source may go on improving, and its risks may be mere estimates."""

    def __init__(self, source: Curve, one_budget: bool) -> None:
        self._source, self._one_budget = source, one_budget
        # The curve that the plans handed out so far would make, by the source's own figures.
        self._costs, self._risks = np.zeros(1), np.full(1, np.inf)

    def take(self, count: int, margin: float = 0) -> Choices:
        """Up to `count` plans. One that gains less than the share `margin` on those already taken goes on waiting."""
        source, rows, items = self._source, list[int](), 0
        while len(rows) < count and items < MOST_ITEMS / 4 and len(found := self._best_in_each_gap(margin)):
            sizes = items + np.count_nonzero(source.choices[found[: count - len(rows)]] != FREE, axis=1).cumsum()
            found = found[: 1 + np.searchsorted(sizes[:-1], MOST_ITEMS / 4)]
            self._note(source.costs[found], source.risks[found])
            rows, items = rows + found.tolist(), sizes[len(found) - 1]
        taken = source.choices[rows]
        # Not before this: the source may change during a pause.
        checkpoint(100 + 20 * len(rows) ** 0.5, 200 * len(source.costs))
        return taken

    def _note(self, costs: Floats, risks: Floats) -> None:
        costs, risks = np.append(self._costs, costs), np.append(self._risks, risks)
        keep = staircase(costs, -risks)
        self._costs, self._risks = costs[keep], risks[keep]

    def _best_in_each_gap(self, margin: float) -> Indices:
        """A plan's use is what it gains, times the range of budgets over which it would be the best one taken."""
        costs, risks = self._source.costs, self._source.risks
        gaps = np.searchsorted(self._costs, costs, side="right") - 1
        before = np.minimum(self._risks[gaps], risks[0])
        gains = (before - risks) / (before + LEAST_RISK * risks[0] + NO_GAIN)
        waiting = (risks < self._risks[gaps] - NO_GAIN) & (gains >= margin)
        waiting[: -NEAR_THE_BUDGET if self._one_budget else 0] = False
        # The best plan of all is the answer for every larger budget.
        if waiting[-1]:
            return np.array([len(costs) - 1])
        rows = np.flatnonzero(waiting)
        beaten_at = np.append(self._costs, costs[-1])[np.searchsorted(-self._risks, -risks[rows])]
        use = gains[rows] * (np.log1p(beaten_at) - np.log1p(costs[rows]))
        ranked = rows[np.argsort(-use, kind="stable")]
        return ranked[np.sort(np.unique(gaps[ranked], return_index=True)[1])]
