"""Hazards, which hit several participants at once, and measures, which help in part."""

from dataclasses import dataclass, field

from scm.model.plan import FrozenMap

ABSENT, STRIKES = HAZARD_STATES = ("absent", "strikes")
# The level of a measure that has only one.
FUNDED = "funded"
OWN, INPUT, HAZARD, EVERYTHING = CAUSES = ("own", "input", "hazard", "everything")


@dataclass(frozen=True)
class Hazard:
    """If it strikes, each participant in `hits` is put in its last state with the chance given there."""

    name: str
    probability: float
    hits: FrozenMap[float] = field(default_factory=FrozenMap)
    note: str = ""
    extras: str = ""


@dataclass(frozen=True)
class Level:
    """Once bought, it blocks its measure's cause with probability `cuts`. Opening a supplier always works."""

    name: str
    cost: float
    cuts: float = 1.0


@dataclass(frozen=True)
class Measure:
    """At most one level is bought. It either `opens` a participant, or works `against` one cause.

    `against` a hazard with nobody in `protects`, it makes the hazard itself rarer. `settled` is never stored: a
    search's conditions set it to the level that is in force, or to "" for none, and the measure is then not for sale.
    """

    name: str
    levels: tuple[Level, ...]
    against: str = ""
    protects: str = ""
    input: str = ""
    hazard: str = ""
    opens: str = ""
    note: str = ""
    extras: str = ""
    settled: str | None = None

    @property
    def participant(self) -> str:
        """Whom it acts on, if anyone."""
        return self.opens or self.protects

    @property
    def costs(self) -> FrozenMap[float]:
        return FrozenMap((level.name, level.cost) for level in self.levels if self.settled is None)

    def level(self, name: str) -> Level:
        return next(level for level in self.levels if level.name == name)
