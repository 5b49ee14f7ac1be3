"""Hazards, which hit several participants at once, and measures, which help in part."""

from collections.abc import Container
from dataclasses import dataclass, field, replace

from scm.model.budget import total
from scm.model.outages import Outages, outages_of
from scm.model.plan import FrozenMap

ABSENT, STRIKES = HAZARD_STATES = ("absent", "strikes")
# The level of a measure that has only one.
FUNDED = "funded"
OWN, INPUT, HAZARD, EVERYTHING = CAUSES = ("own", "input", "hazard", "everything")


@dataclass(frozen=True)
class Hazard:
    """If it strikes, each participant in `hits` is put in its last state with the chance given there.

    In a timed model it has outages in place of a probability.
    """

    name: str
    probability: float = 0.0
    hits: FrozenMap[float] = field(default_factory=FrozenMap)
    note: str = ""
    extras: str = ""
    rate: float | None = None
    length: float | None = None
    spread: float | None = None
    depth: float | None = None

    @property
    def outages(self) -> Outages | None:
        return outages_of(self.rate, self.length, self.spread, self.depth)


@dataclass(frozen=True)
class Level:
    """Once funded, it blocks its measure's cause with the chance `cuts`. Bringing in a supplier always works.

    In a timed model it may instead add `days` to a stock, or take the share `shortens` off the length of outages.
    """

    name: str
    cost: float
    cuts: float = 1.0
    yearly: float | None = None
    days: float | None = None
    shortens: float | None = None

    @property
    def effect(self) -> str:
        """The name of the field that says what it does."""
        return "days" if self.days is not None else "shortens" if self.shortens is not None else "cuts"

    def price(self, annuity: float) -> float:
        """Its whole-life cost. The running cost is rounded, so that prices stay short and add up exactly."""
        return total(self.cost, float(f"{self.yearly * annuity:.4g}")) if self.yearly else self.cost


@dataclass(frozen=True)
class Measure:
    """At most one level is bought. It either `opens` a participant, or works `against` one cause.

    It has the same effect at each participant that it `protects`, and a chance is drawn for each on its own.

    `against` a hazard with nobody in `protects`, it makes the hazard itself rarer. `settled` is never stored: a
    search's conditions set it to the level that is in force, or to "" for none, and the measure is then not for sale.
    """

    name: str
    levels: tuple[Level, ...]
    against: str = ""
    protects: tuple[str, ...] = ()
    input: str = ""
    hazard: str = ""
    opens: str = ""
    note: str = ""
    extras: str = ""
    settled: str | None = None
    # If there are any, only these customers must do without the supplier that it brings in.
    customers: tuple[str, ...] = ()
    ready_months: float | None = None

    @property
    def participants(self) -> tuple[str, ...]:
        """Whom it acts on, if anyone."""
        return (self.opens,) if self.opens else self.protects

    @property
    def acts_on(self) -> tuple[str, ...]:
        """Its participants, or else its hazard."""
        return self.participants or (self.hazard,)

    def without(self, names: Container[str]) -> "Measure | None":
        """The measure at its other places, or None if it has none left."""
        if all(name in names for name in self.acts_on):
            return None
        return replace(self, protects=tuple(name for name in self.protects if name not in names))

    def title_of(self, level: str) -> str:
        """What one level is called. One that came from a row of options has a whole name of its own."""
        words = level.casefold().split()
        is_whole = len(words) > 2 and level[0].isupper() and not set(self.name.casefold().split()).isdisjoint(words)
        return self.name if len(self.levels) == 1 else level if is_whole else f"{self.name} ({level})"

    def level(self, name: str) -> Level:
        return next(level for level in self.levels if level.name == name)
