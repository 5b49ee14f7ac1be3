"""What a chain consists of, before it is checked."""

from dataclasses import dataclass, field

from scm.model.origin import Origin
from scm.model.participant import Participant
from scm.model.plan import Plan, Scenario, Stop
from scm.model.policy import Hazard, Measure

ONE_BY_ONE = "one by one"


@dataclass(frozen=True)
class Draft:
    name: str
    target: str
    participants: tuple[Participant, ...]
    description: str = ""
    currency: str = ""
    echelon_names: tuple[str, ...] = ()
    scenarios: tuple[Scenario, ...] = ()
    confidence: str = ""
    extras: str = ""
    hazards: tuple[Hazard, ...] = ()
    measures: tuple[Measure, ...] = ()
    further_targets: tuple[str, ...] = ()
    period: str = ""
    # As JSON, what was settled when its list was imported, so that a newer list is read in the same way.
    import_choices: str = ""
    origins: tuple[Origin, ...] = ()
    timed: bool = False
    # The appraisal: over how many years yearly amounts count, and at what discount rate.
    years: int | None = None
    discount: float | None = None
    # ONE_BY_ONE, or nothing if outages are counted together.
    counting: str = ""
    budget: float | None = None
    # Never stored. In a timed model, the states that a search's conditions force on participants and hazards.
    forced: Plan = field(default_factory=Plan)
    # Never stored. If there is one, plans are judged by this stop and not by the average year.
    stop: Stop | None = None
