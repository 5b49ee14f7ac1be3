"""Who matters: each participant secured and failed, single points of failure, and hidden common sources."""

import operator
from collections.abc import Mapping
from dataclasses import dataclass
from functools import reduce

from scm.analysis.figures import Entry, Figures, Money, risk_of
from scm.clock import checkpoint
from scm.inference import evaluator_for, single_changes
from scm.model import Rule, SupplyChain
from scm.text import listing, significant
from scm.tolerances import SAME_RISK


@dataclass(frozen=True)
class Criticality:
    """`cost` is that of the first state, or None if it cannot be bought."""

    name: str
    risk: float
    risk_if_operational: float
    risk_if_disrupted: float
    cost: float | None

    @property
    def removed(self) -> float:
        gain = self.risk - self.risk_if_operational
        return gain if abs(gain) > SAME_RISK else 0.0

    @property
    def removed_per_cost(self) -> float | None:
        return self.removed / self.cost if self.cost else None

    @property
    def single_point_of_failure(self) -> bool:
        """Whether its failure alone at least halves the target's chance of escaping disruption."""
        return self.risk_if_disrupted > self.risk + SAME_RISK and 1 - self.risk_if_disrupted <= (1 - self.risk) / 2


@dataclass(frozen=True)
class CommonSource:
    """A participant that all the alternatives for one input depend on."""

    source: str
    customer: str
    input: str
    alternatives: tuple[str, ...]

    def __str__(self) -> str:
        what = self.input or "one input"
        return f"{self.customer} can get {what} from {listing(self.alternatives)}, but each relies on {self.source}."


def criticality(chain: SupplyChain, plan: Mapping[str, str]) -> list[Criticality]:
    """Everyone but the target, by the risk that securing them removes, with the rest of `plan` in place."""
    changes, index = single_changes(chain, plan), evaluator_for(chain).network.index
    risk, forced = float(changes.risk[0]), changes.forced[0].tolist()
    found = []
    for p in chain.participants:
        if p.name != chain.target:
            risks = forced[index[p.name]][: len(p.states)] if p.name in index else [risk]
            found.append(Criticality(p.name, risk, risks[0], risks[-1], p.costs.get(p.states[0])))
    return sorted(found, key=lambda entry: (round(entry.risk_if_operational, 12), -entry.risk_if_disrupted))


def common_sources(chain: SupplyChain) -> list[CommonSource]:
    """For each input with alternatives, the nearest participants upstream of them all."""
    names = [p.name for p in chain.downstream_order]
    # Each participant and all upstream of it, as the bits of their places in `names`.
    upstream: dict[str, int] = {}
    for place, p in enumerate(chain.downstream_order):
        upstream[p.name] = reduce(operator.or_, (upstream[supplier] for supplier in p.suppliers), 1 << place)
    found = []
    for customer in reversed(chain.downstream_order):
        if customer.name in chain.relevant and isinstance(customer.behaviour, Rule):
            for needed in (needed for needed in customer.behaviour.inputs if len(needed.sources) > 1):
                checkpoint()
                common, nearest = reduce(operator.and_, (upstream[source] for source in needed.sources)), []
                while common:
                    nearest.append(names[common.bit_length() - 1])
                    common &= ~upstream[nearest[-1]]
                found += [CommonSource(name, customer.name, needed.name, needed.sources) for name in sorted(nearest)]
    return found


def criticality_figures(chain: SupplyChain, entries: list[Criticality]) -> Figures:
    rows: list[list[Entry]] = [
        [
            entry.name,
            risk_of(chain, entry.risk_if_operational),
            risk_of(chain, entry.risk_if_disrupted),
            None if entry.cost is None else Money(entry.cost, chain.currency),
            None if entry.removed_per_cost is None else float(significant(entry.removed_per_cost * 100, 6)),
            "yes" if entry.single_point_of_failure else "",
        ]
        for entry in entries
    ]
    per_cost = f"Points removed per {chain.currency or 'unit of cost'}"
    return Figures(
        ["Participant", "Risk if secured", "Risk if it fails", "Cost", per_cost, "Single point of failure"], rows
    )


def weak_spots(chain: SupplyChain, entries: list[Criticality], most: int = 8) -> list[str]:
    """Single points of failure and hidden common sources, in sentences."""
    fatal = [e.name for e in sorted(entries, key=lambda e: -e.risk_if_disrupted) if e.single_point_of_failure]
    meaning = f"at least halves the chance that {chain.target} escapes disruption"
    hidden = common_sources(chain)
    sentences = [
        f"Single points of failure: {listing(fatal, 12)}. A failure of any one {meaning}."
        if fatal
        else f"There is no single point of failure: no one failure {meaning}.",
        *(f"Hidden common source: {source}" for source in hidden[:most]),
    ]
    if len(hidden) > most:
        sentences.append(f"There are {len(hidden) - most:,} more hidden common sources further upstream.")
    if not hidden:
        sentences.append("No input with alternative suppliers has a hidden common source.")
    return sentences
