"""What the network says of each participant. How that is drawn is up to the chart."""

from collections import defaultdict
from dataclasses import dataclass
from enum import StrEnum

from scm.analysis.dependence import closed_to, unopened
from scm.model import Scenario, SupplyChain
from scm.model.policy import STRIKES


class Role(StrEnum):
    """A participant has the first of these that fits it."""

    TARGET = "Target"
    FUNDED = "Funded"
    SHOCKED = "Shocked"
    UNOPENED = "Not yet brought in"
    BEYOND_CONTROL = "Cannot be funded"
    OTHER = "Other participant"


@dataclass(frozen=True)
class Marks:
    """The measures that act on a participant, and the hazards that can hit it. `striking` are some of the `hazards`."""

    role: Role
    is_open: bool
    offered: tuple[str, ...]
    bought: tuple[str, ...]
    hazards: tuple[str, ...]
    striking: tuple[str, ...]
    # The suppliers that it must do without until a measure brings them in.
    waits_for: frozenset[str]


def marks_of(chain: SupplyChain, scenario: Scenario) -> dict[str, Marks]:
    forced, measures = scenario.forced, defaultdict(list)
    for measure in chain.measures:
        for name in measure.participants:
            measures[name].append(measure.name)
    closed, lacking, found = unopened(chain, forced), closed_to(chain, forced), {}
    for p in chain.participants:
        own = measures.get(p.name, ())
        fits = [p.name in names for names in (chain.target_weights, scenario.plan, scenario.shocks, closed)]
        # A forced state overrides every hazard.
        hazards = [h.name for h in chain.hazards_on.get(p.name, ()) if h.hits[p.name] and p.name not in forced]
        found[p.name] = Marks(
            list(Role)[[*fits, not (p.costs or chain.measures), True].index(True)],
            p.name not in closed,
            tuple(name for name in own if name not in forced),
            tuple(name for name in own if name in forced),
            tuple(hazards),
            tuple(name for name in hazards if forced.get(name) == STRIKES),
            frozenset(p.suppliers).intersection(lacking(p.name)),
        )
    return found
