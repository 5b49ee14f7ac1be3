"""Plans, and the scenarios that analysts keep."""

from collections.abc import ItemsView, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple, TypeVar

Value = TypeVar("Value")


class FrozenMap(Mapping[str, Value]):
    """A mapping that cannot change, and so can be hashed."""

    def __init__(self, items: Mapping[str, Value] | Iterable[tuple[str, Value]] = ()) -> None:
        self._items = dict(items)

    def __getitem__(self, key: str) -> Value:
        return self._items[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._items)

    def __len__(self) -> int:
        return len(self._items)

    # Mapping's own versions look up each key in Python, which is slow on long plans.
    def items(self) -> ItemsView[str, Value]:
        return self._items.items()

    def __contains__(self, key: object) -> bool:
        return key in self._items

    def __hash__(self) -> int:
        return hash(frozenset(self._items.items()))

    def __repr__(self) -> str:
        return repr(self._items)


class Plan(FrozenMap[str]):
    """The options that are funded: the state that each named participant is kept in, or the level of each measure."""

    def __or__(self, other: Mapping[str, str]) -> "Plan":
        return Plan([*self.items(), *other.items()])

    def without(self, *names: str) -> "Plan":
        return Plan((name, state) for name, state in self.items() if name not in names)


class Stop(NamedTuple):
    """In a timed model: some participants, hazards or places stop together for this long, and nothing else fails.

    `depth` is the share of their output that is lost.
    """

    names: tuple[str, ...]
    days: float
    depth: float = 1.0


@dataclass(frozen=True)
class Scenario:
    """Options that are funded, and shocks that are not. A later edit of the chain may outdate one."""

    name: str = ""
    plan: Plan = field(default_factory=Plan)
    shocks: Plan = field(default_factory=Plan)
    stop: Stop | None = None

    @property
    def forced(self) -> Plan:
        return self.plan | self.shocks
