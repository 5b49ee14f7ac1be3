"""What exact inference and simulation both offer."""

from dataclasses import dataclass
from typing import Protocol

from scm.arrays import Choices, Flags, Floats
from scm.inference.network import Network

Interval = tuple[float, float]


@dataclass(frozen=True)
class Changes:
    """The risk of each plan, and what it becomes when one participant is forced to a state, or left alone."""

    risk: Floats  # plan
    forced: Floats  # plan, node, state; infinite for a state that the node lacks
    released: Floats  # plan, node


class Evaluator(Protocol):
    network: Network
    exact: bool

    def risks(self, choices: Choices) -> Floats: ...

    def changes(self, choices: Choices, wanted: Flags | None = None) -> Changes:
        """Every single change to each plan. Forced states outside `wanted` (node, state) may be left infinite."""

    def interval(self, risk: float) -> Interval | None:
        """The 95% interval around a risk from this evaluator, or None if it is exact."""
