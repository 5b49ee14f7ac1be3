"""Who matters: each participant protected and failed, and the suppliers that targets share."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

from scm.analysis.dependence import dependent_targets, unopened
from scm.analysis.single_points import fatal_to
from scm.inference import SingleChanges, single_changes
from scm.model import SupplyChain
from scm.tolerances import SAME_RISK


@dataclass(frozen=True)
class Criticality:
    """`cost` is that of the first state, or None if it cannot be bought.

    `fatal_to` are the targets whose chance to keep running its failure alone at least halves.
    """

    name: str
    risk: float
    risk_if_operational: float
    risk_if_disrupted: float
    cost: float | None
    fatal_to: tuple[str, ...] = ()
    is_open: bool = True

    @property
    def removed(self) -> float:
        return gain(self.risk, self.risk_if_operational)

    @property
    def removed_per_cost(self) -> float | None:
        return self.removed / self.cost if self.cost else None

    @property
    def single_point_of_failure(self) -> bool:
        return bool(self.fatal_to)


@dataclass(frozen=True)
class SharedSupplier:
    """`caused` is the risk that would go if it never failed. `reach` has a bit for each target that depends on it."""

    name: str
    caused: float
    risk_if_disrupted: float
    reach: int

    @property
    def target_count(self) -> int:
        return self.reach.bit_count()


def gain(before: float, after: float) -> float:
    return before - after if abs(before - after) > SAME_RISK else 0.0


def criticality(chain: SupplyChain, plan: Mapping[str, str]) -> list[Criticality]:
    """Everyone but the targets, by the risk that protecting them removes, with the rest of `plan` in place."""
    changes = single_changes(chain, plan)
    fatal, closed = fatal_to(chain, plan, changes), unopened(chain, plan)
    return [
        replace(e, fatal_to=fatal.get(e.name, ()), is_open=e.name not in closed)
        if e.name in fatal or e.name in closed
        else e
        for e in protected_and_failed(chain, changes)
    ]


def all_causes(chain: SupplyChain, plan: Mapping[str, str]) -> list[Criticality]:
    """The participants and the hazards in one ranking. A supplier that is not yet brought in causes nothing."""
    closed = chain.not_brought_in - {
        chain.measure_by_name[name].opens for name in plan if name in chain.measure_by_name
    }
    return _ranked(
        [
            *(entry for entry in criticality(chain, plan) if entry.name not in closed),
            *hazard_causes(chain, single_changes(chain, plan)),
        ]
    )


def hazard_causes(chain: SupplyChain, changes: SingleChanges) -> list[Criticality]:
    return _first_and_last(chain, changes, chain.hazard_by_name)


def _ranked(entries: list[Criticality]) -> list[Criticality]:
    return sorted(entries, key=lambda entry: (round(entry.risk_if_operational, 12), -entry.risk_if_disrupted))


def protected_and_failed(chain: SupplyChain, changes: SingleChanges) -> list[Criticality]:
    """The risks alone, which is quicker with several targets."""
    return _ranked(
        _first_and_last(chain, changes, (name for name in chain.by_name if name not in chain.target_weights))
    )


def _first_and_last(chain: SupplyChain, changes: SingleChanges, names: Iterable[str]) -> list[Criticality]:
    found = []
    for name in names:
        states = chain.states_of(name)
        risks = changes.if_set(name, states[0]), changes.if_set(name, states[-1])
        found.append(Criticality(name, changes.risk, *risks, chain.for_sale(name).get(states[0])))
    return found


def shared_suppliers(chain: SupplyChain, plan: Mapping[str, str]) -> list[SharedSupplier]:
    """Those whom several targets depend on, by the risk that they cause, with `plan` in place."""
    reach = dependent_targets(chain, plan)
    return [
        SharedSupplier(entry.name, entry.removed, entry.risk_if_disrupted, reach[entry.name])
        for entry in protected_and_failed(chain, single_changes(chain, plan))
        if reach[entry.name].bit_count() > 1
    ]


def single_points(entries: list[Criticality]) -> list[Criticality]:
    """Of failure, the most harmful first."""
    return sorted((entry for entry in entries if entry.fatal_to), key=lambda entry: -entry.risk_if_disrupted)
