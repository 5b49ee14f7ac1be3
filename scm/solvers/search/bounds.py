"""Lower bounds, in steps from the quickest to the tightest. A step that runs out of time can be taken again."""

from typing import Protocol

import numpy as np

from scm.solvers.problem import Problem
from scm.solvers.search.curve import Curve
from scm.solvers.search.findings import Findings
from scm.solvers.search.merging import merge
from scm.solvers.search.relaxation import relaxed
from scm.solvers.search.splitting import Splitter

# The share of shared suppliers that keep all their links, and the width of a front.
RELAXATIONS = (
    (0, 256),
    (0.2, 512),
    (0.3, 1024),
    (0.4, 1024),
    (0.5, 2048),
    (0.6, 2048),
    (0.7, 4096),
    (0.85, 4096),
    (1, 8192),
)
# Prices are split for the plans that get these shares of all that money can do.
SPLITS = (0.5, 0.25, 0.75, 0.9, 0.1, 0.62, 0.38, 0.98, 0.82, 0.18, 0.44, 0.56, 0.69, 0.31, 0.04)


class Bounds(Protocol):
    steps_left: int

    def step(self) -> Curve | None:
        """Raise the findings' bound. Returns any plans that are worth a try."""


def bounds_for(problem: Problem, findings: Findings) -> Bounds:
    return _BySplitting(problem, findings) if problem.network.is_a_sum else _ByRelaxing(problem, findings)


class _ByRelaxing:
    def __init__(self, problem: Problem, findings: Findings) -> None:
        self._problem, self._findings, self.steps_left = problem, findings, len(RELAXATIONS)

    def step(self) -> Curve:
        share, width = RELAXATIONS[-self.steps_left]
        curve = Curve(*merge(self._problem.with_network(relaxed(self._problem.network, share)), width))
        self._findings.raise_bound(curve.costs, curve.risks)
        self.steps_left -= 1
        return curve


class _BySplitting:
    def __init__(self, problem: Problem, findings: Findings) -> None:
        self._splitter, self._findings = Splitter(problem), findings
        self._shares = (1, 0.9, 1) if findings.one_budget else SPLITS
        self.steps_left = len(self._shares)

    def step(self) -> None:
        curve = self._findings.curve
        wanted = curve.risks[0] + self._shares[-self.steps_left] * (curve.risks[-1] - curve.risks[0])
        self._findings.raise_bound(*self._splitter.bound(curve.choices[np.abs(curve.risks - wanted).argmin()]))
        self.steps_left -= 1
