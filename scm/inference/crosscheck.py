"""Our inference against a second opinion."""

import math
import warnings
from collections.abc import Mapping
from dataclasses import dataclass
from importlib.util import find_spec

from scm.errors import SolverError
from scm.inference.choice import engine_for
from scm.inference.engine import Checker
from scm.inference.questions import infer
from scm.model import SupplyChain
from scm.tolerances import CROSS_CHECK

# pgmpy answers one participant at a time, so a larger chain is checked at its target alone.
CHECK_EVERYONE_UP_TO = 40


@dataclass(frozen=True)
class CheckedFigure:
    participant: str
    state: str
    ours: float
    theirs: float

    @property
    def difference(self) -> float:
        gap = abs(self.ours - self.theirs)
        return 1.0 if math.isnan(gap) else gap


@dataclass(frozen=True)
class CrossCheck:
    """The target's figures come first."""

    figures: tuple[CheckedFigure, ...]
    checker: Checker = Checker.PGMPY

    @property
    def difference(self) -> float:
        return max(figure.difference for figure in self.figures)

    @property
    def ok(self) -> bool:
        return self.difference <= CROSS_CHECK


def cross_check(chain: SupplyChain, plan: Mapping[str, str]) -> CrossCheck:
    if checker_of(chain) is Checker.PGMPY and not find_spec("pgmpy"):
        raise SolverError(
            "The cross-check uses the library pgmpy, which is not installed. It needs Python 3.14 or older. "
            "The results do not depend on it."
        )
    ours = infer(chain, plan)
    if not ours.exact:
        raise SolverError(
            "This model is too tangled for exact inference, so its risks are estimates that cannot be confirmed."
        )
    everyone = ours.marginals_exact and len(chain.participants) <= CHECK_EVERYONE_UP_TO
    names = dict.fromkeys([*chain.targets[:CHECK_EVERYONE_UP_TO], *(chain.by_name if everyone else ())])
    with warnings.catch_warnings(action="ignore", category=FutureWarning):  # pgmpy warns about its own imports.
        theirs = engine_for(chain).second_opinion(plan, list(names))
    return CrossCheck(
        tuple(
            CheckedFigure(name, state, ours.marginals[name][state], value)
            for name, values in theirs.items()
            for state, value in zip(chain[name].states, values, strict=True)
        ),
        checker_of(chain),
    )


def checker_of(chain: SupplyChain) -> Checker:
    return engine_for(chain).checker
