"""What a chain consists of, before it is checked."""

from dataclasses import dataclass

from scm.model.origin import Origin
from scm.model.participant import Participant
from scm.model.plan import Scenario
from scm.model.policy import Hazard, Measure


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
