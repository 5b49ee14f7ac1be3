"""A participant, and the two ways in which it can depend on its suppliers."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from scm.model.outages import Outages, outages_of
from scm.model.plan import FrozenMap

TWO_STATES = ("operational", "disrupted")
CONFIDENCE_LEVELS = ("certain", "measured", "estimated", GUESSED := "guessed")


@dataclass(frozen=True)
class Table:
    """A conditional probability table: a row per combination of suppliers' states, the last changing fastest."""

    suppliers: tuple[str, ...]
    rows: tuple[tuple[float, ...], ...]


class Spare(NamedTuple):
    """A further `share` of a customer's need that a source can deliver, once an outage has lasted `delay` days."""

    source: str
    share: float
    delay: float


@dataclass(frozen=True)
class Input:
    """Something a participant needs. It is as good as its best source, and passes on with probability `impact`.

    The sources in `shares` count as one, which is drawn by those shares. Any other is then a standby.
    `stock` is the days of it that the customer has. `spare` and `delays` have only the sources whose terms differ
    from the usual ones: a standby delivers all that is missing at once, and a source with a share nothing more.
    """

    sources: tuple[str, ...]
    impact: float = 1.0
    name: str = ""
    extras: str = ""
    shares: FrozenMap[float] = field(default_factory=FrozenMap)
    stock: float | None = None
    spare: FrozenMap[float] = field(default_factory=FrozenMap)
    delays: FrozenMap[float] = field(default_factory=FrozenMap)

    @cached_property
    def usual_shares(self) -> Mapping[str, float]:
        """Who delivers it while nothing has failed. Without shares, the first source has it all."""
        whole = math.fsum(self.shares.values())
        return {source: share / whole for source, share in self.shares.items()} or {self.sources[0]: 1.0}

    @cached_property
    def spares(self) -> tuple[Spare, ...]:
        """What can make up for missing supply, in the order in which it is called on."""
        return tuple(spare for spare in map(self.terms_of, self.sources) if spare.share)

    def terms_of(self, source: str) -> Spare:
        return Spare(source, self.spare.get(source, self.usual_spare(source)), self.delays.get(source, 0.0))

    def usual_spare(self, source: str) -> float:
        return 0.0 if source in self.usual_shares else 1.0

    def with_terms(self, spare: Mapping[str, float | None], delays: Mapping[str, float | None]) -> "Input":
        """With just these terms, as far as they are for its sources. They need shares, so it gets the usual ones."""
        own = {s: one for s in self.sources if (one := spare.get(s)) is not None and one != self.usual_spare(s)}
        waits = {source: days for source in self.sources if (days := delays.get(source))}
        shares = FrozenMap(self.usual_shares) if (own or waits) and not self.shares else self.shares
        return replace(self, shares=shares, spare=FrozenMap(own), delays=FrozenMap(waits))


@dataclass(frozen=True)
class Rule:
    """The participant ends in the worst of its own state and those that its inputs pass on."""

    own: tuple[float, ...]
    inputs: tuple[Input, ...] = ()

    @cached_property
    def suppliers(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(source for needed in self.inputs for source in needed.sources))


@dataclass(frozen=True)
class Participant:
    """A firm, site or route. Its states run from operational to fully disrupted.

    `review` says, for people alone, why it needs a look. `extras` holds, as JSON, keys of a model
    file that mean nothing here, so that saving does not lose them. `loss` is what each state of a target costs.
    """

    name: str
    echelon: int
    states: tuple[str, ...]
    behaviour: Table | Rule
    costs: FrozenMap[float] = field(default_factory=FrozenMap)
    confidence: str = ""
    review: str = ""
    extras: str = ""
    place: str = ""
    note: str = ""
    loss: FrozenMap[float] = field(default_factory=FrozenMap)
    # In a timed model: its own outages, the days of its product that it has in stock, and what a day short costs.
    rate: float | None = None
    length: float | None = None
    spread: float | None = None
    stock: float | None = None
    daily_loss: float | None = None
    depth: float | None = None

    @property
    def outages(self) -> Outages | None:
        return outages_of(self.rate, self.length, self.spread, self.depth)

    @property
    def fails_by_itself(self) -> bool:
        """False for one that only passes on what it gets, as a material does."""
        return bool(self.rate) or not isinstance(self.behaviour, Rule) or any(self.behaviour.own[1:])

    @property
    def suppliers(self) -> tuple[str, ...]:
        return self.behaviour.suppliers


def certainly(state: int, size: int) -> tuple[float, ...]:
    """The distribution that puts everything on one state."""
    return tuple(float(index == state) for index in range(size))
