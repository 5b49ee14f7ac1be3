"""Improving a curve by adding, dropping and swapping single interventions."""

from collections.abc import Callable, Iterator

import numpy as np

from scm.arrays import FREE, Choices, Floats
from scm.clock import checkpoint
from scm.inference.evaluator import Evaluator
from scm.solvers.problem import Problem
from scm.solvers.search.curve import Curve, staircase
from scm.solvers.search.findings import Findings
from scm.solvers.search.shortlist import LEAST_RISK, Shortlist
from scm.tasks import SECOND, work_done

BATCH_WORK = 0.05 * SECOND
MAX_BATCH_CELLS = 2**19
MAX_CURVE_CELLS = 2**25
TAKEN_AT_ONCE = 64
# With one budget in view, only the plans nearest to it are worth the time.
NEAR_THE_BUDGET = 6


class LocalSearch:
    """Keeps its own curve, since its evaluator may be a simulation. The findings watch that curve."""

    evaluator: Evaluator
    curve: Curve

    def __init__(self, problem: Problem, make_evaluator: Callable[[], Evaluator], findings: Findings) -> None:
        self._problem, self._make_evaluator, self._findings = problem, make_evaluator, findings
        self._one_budget = findings.one_budget
        self._sources: list[Shortlist] = []
        self._expanded: set[int] = set()
        self._batch = 0

    def watch(self, source: Curve) -> None:
        """Take in the plans of this curve too. The latest source goes first."""
        self._sources.insert(0, Shortlist(source, self._one_budget))

    def step(self) -> bool:
        """Take in some plans, and try the neighbours of some. Returns whether there were any."""
        if not self._batch:
            self.evaluator, nothing, self._batch = self._make_evaluator(), self._problem.network.no_choices(), 1
            self.curve = Curve(np.zeros(1), self.evaluator.risks(nothing), nothing)
            self._findings.watch(self.curve)
        before, took = work_done(), False
        for source in list(self._sources):
            while work_done() < before + BATCH_WORK and len(plans := source.take(TAKEN_AT_ONCE)):
                self._add(plans)
                took = True
        before = work_done()
        if len(plans := self._unexpanded()):
            self._expand(plans)
            self._expanded.update(hash(plan.tobytes()) for plan in plans)
            if work_done() - before < BATCH_WORK and self._batch * self._problem.prices.size < MAX_BATCH_CELLS:
                self._batch = max(self._batch, 2 * len(plans))
        return took or len(plans) > 0

    def _add(self, choices: Choices) -> None:
        costs = self._problem.costs(choices)
        fits = costs <= self._problem.cap
        self.curve.add(costs[fits], self.evaluator.risks(choices[fits]), choices[fits])
        if self.curve.choices.size > MAX_CURVE_CELLS:
            self.curve.thin()

    def _room(self) -> Floats:
        """How much a new plan could gain in the step that follows each plan: its height times its width, as shares."""
        costs, risks = self.curve.costs, self.curve.risks
        heights = -np.diff(risks) / (risks[:-1] + LEAST_RISK * risks[0])
        return np.append(heights * np.diff(costs) / costs[1:], np.inf)

    def _unexpanded(self) -> Choices:
        """The curve's own plans first; then each less one intervention, which makes swaps; then less two."""
        rows = self.curve.choices
        level = list(
            rows[::-1][:NEAR_THE_BUDGET] if self._one_budget else rows[np.argsort(-self._room(), kind="stable")]
        )
        fresh: dict[int, Choices] = {}
        for dropped in range(3):
            following: list[Choices] = []
            for row in level:
                for plan in [row] if dropped == 0 else _each_less_one(row):
                    checkpoint(2, len(plan) / 4)
                    if (key := hash(plan.tobytes())) not in self._expanded:
                        fresh[key] = plan
                        if len(fresh) == self._batch:
                            return np.array(list(fresh.values()))
                    if (len(following) + 1) * len(plan) < 64 * MAX_BATCH_CELLS:
                        following.append(plan)
            if fresh:
                break
            level = following
        return np.array(list(fresh.values()))

    def _expand(self, plans: Choices) -> None:
        prices, paid = np.hstack([self._problem.prices, np.zeros((len(plans[0]), 1))]), self._problem.paid(plans)
        changes = self.evaluator.changes(plans, self._problem.prices <= self._problem.cap)
        # The last column stands for releasing a node.
        risks = np.concatenate([changes.forced, changes.released[..., None]], axis=-1)
        totals = (paid.sum(axis=1, keepdims=True) - paid)[..., None] + prices
        moves = np.nonzero((totals <= self._problem.cap) & self.curve.improved_by(totals, risks))
        rows, nodes, states = (part[staircase(totals[moves], -risks[moves])] for part in moves)
        moved = plans[rows]
        moved[np.arange(len(rows)), nodes] = np.where(states == prices.shape[1] - 1, FREE, states)
        checkpoint(60, 30 * risks.size)
        # The figures above only pick the moves: they may be first-order, and taking off a huge price loses small ones.
        self._add(moved)


def _each_less_one(row: Choices) -> Iterator[Choices]:
    for position in np.flatnonzero(row != FREE):
        plan = row.copy()
        plan[position] = FREE
        yield plan
