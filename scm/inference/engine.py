"""What each kind of mathematics must give: answers by name for the analyses, and a form of the problem for solvers."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum, auto

from scm.arrays import Indices
from scm.inference.evaluator import Evaluator, Interval
from scm.inference.network import Network
from scm.inference.swings import Swing
from scm.model import SupplyChain

States = Mapping[str, str]


@dataclass(frozen=True)
class Outcome:
    """The target's risk and everyone's distribution. An estimated risk has a 95% `interval`."""

    risk: float
    marginals: Mapping[str, Mapping[str, float]]
    exact: bool
    interval: Interval | None
    # The 95% interval of each participant's chance of disruption, for those whose figures are estimates.
    intervals: Mapping[str, Interval]

    @property
    def marginals_exact(self) -> bool:
        return not self.intervals

    def disruption(self, name: str) -> float:
        """A participant's chance of being in its last state."""
        return list(self.marginals[name].values())[-1]


class SingleChanges(ABC):
    """The `risk` of one plan, and what it becomes after any one change. Only changes to `names` can move it."""

    risk: float
    names: Iterable[str]

    @abstractmethod
    def if_set(self, name: str, state: str) -> float:
        """With a participant or a hazard forced into a state, or a measure funded at a level."""

    @abstractmethod
    def if_released(self, name: str) -> float:
        """With this name taken out of the plan."""


class Checker(Enum):
    """A program that gives a second opinion, and shares no inference with the engine."""

    PGMPY = auto()
    FLOWS = auto()


class Form(Enum):
    """How the evaluator's network relates to the risk. That decides which proofs and bounds are valid."""

    # It is a Bayesian network with just this risk.
    NETWORK = auto()
    # It has this risk if its nodes are taken as independent, since no plan uses a node by two paths.
    TREE = auto()
    # It only guides the search.
    GUIDE = auto()
    # It only lists the options. The evaluator has the risk as a sum of tables over them.
    TABLES = auto()


@dataclass(frozen=True, eq=False)
class Part:
    """`members` are the positions of its nodes in the whole network. Its targets' weights include its case's chance."""

    network: Network
    members: Indices


class Engine(ABC):
    """The mathematics of one model."""

    checker = Checker.PGMPY

    def __init__(self, chain: SupplyChain) -> None:
        self.chain = chain

    # By name.

    @abstractmethod
    def risks(self, plans: Sequence[States]) -> list[float]: ...

    @abstractmethod
    def outcome(self, plan: States) -> Outcome: ...

    @abstractmethod
    def disruptions(self, plan: States, names: Iterable[str]) -> dict[str, float]:
        """Each of these participants' chance of its last state, or its share of the time short."""

    @abstractmethod
    def single_changes(self, plan: States, releases_only: bool) -> SingleChanges: ...

    @property
    @abstractmethod
    def changes_are_quick(self) -> bool:
        """Whether every single change is exact, and can be worked out while a page is drawn."""

    @abstractmethod
    def size_upstream(self, target: str) -> int:
        """Roughly the work of one pass over all that can affect a target."""

    def changes_by_target(self, plan: States, targets: Iterable[str]) -> Iterator[SingleChanges] | None:
        """The changes in each target's own disruption, if there is a quicker way than a model for each target."""
        return None

    def linear_swings(self, plan: States, most: int) -> list[Swing] | None:
        """How far each figure moves the risk, if the risk is linear in its figures so that slopes tell that."""
        return None

    @abstractmethod
    def second_opinion(self, plan: States, names: Sequence[str]) -> dict[str, list[float]]:
        """These participants' distributions, from the `checker`. Those that are too much for it are left out."""

    # For solvers.

    @property
    @abstractmethod
    def evaluator(self) -> Evaluator:
        """It gives the same figures as `risks`, for plans that are rows over the nodes of its network."""

    @property
    @abstractmethod
    def form(self) -> Form: ...

    @property
    @abstractmethod
    def guide(self) -> Evaluator:
        """The evaluator that tells what each purchase gains: exact where that is quick, and never noisy."""

    def search_evaluator(self) -> Evaluator:
        """The evaluator for trying many plans. What it favours is evaluated again before it is reported."""
        return self.guide

    @property
    @abstractmethod
    def is_a_sum(self) -> bool:
        """Whether the risk adds up over several targets or cases, so that a bound must take it apart."""

    @abstractmethod
    def parts(self) -> list[Part]:
        """Networks whose risks add up to no more than the model's, under any plan."""

    @abstractmethod
    def network_for_pyomo(self) -> Network:
        """A Bayesian network with just the model's risk and options."""
