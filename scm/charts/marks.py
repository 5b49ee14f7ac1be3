"""What the network says of each participant. How that is drawn is up to the chart."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum

from scm.analysis.dependence import closed_to, opened_late, unopened
from scm.model import Measure, Scenario, SupplyChain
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
    # The months until a funded measure has brought it in.
    ready_months: float
    # The days that funded measures add to its stocks, by input. Its own product has no name.
    added_stock: Mapping[str, float]

    @property
    def has_figure(self) -> bool:
        """Until it is brought in, a supplier is certain to deliver nothing. That is no shortage."""
        return self.is_open and not self.ready_months

    @property
    def added_to_product(self) -> float:
        return self.added_stock.get("", 0)

    def added_to(self, input_name: str) -> float:
        return self.added_stock.get(input_name, 0) if input_name else 0


def marks_of(chain: SupplyChain, scenario: Scenario) -> dict[str, Marks]:
    forced, measures = scenario.forced, defaultdict(list)
    for measure in chain.measures:
        for name in measure.participants:
            measures[name].append(measure.name)
    closed, lacking, found = unopened(chain, forced), closed_to(chain, forced), {}
    late = opened_late(chain, scenario)
    for p in chain.participants:
        own = measures.get(p.name, ())
        funded = [chain.measure_by_name[name] for name in own if name in forced]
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
            late.get(p.name, 0),
            _added_stock(funded, forced),
        )
    return found


def _added_stock(funded: list[Measure], forced: Mapping[str, str]) -> dict[str, float]:
    added: dict[str, float] = {}
    for measure in funded:
        if days := measure.level(forced[measure.name]).days:
            added[measure.input] = added.get(measure.input, 0) + days
    return added
