"""Who matters: each participant secured and failed, the suppliers that targets share, and the weak spots."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from scm.analysis.dependence import (
    common_sources,
    customers_together,
    dependent_targets,
    missing_alternatives,
    target_names,
    unopened,
)
from scm.analysis.figures import Entry, Figures, Money, change_of, outcome_heading, risk_of
from scm.analysis.single_points import checked_targets, fatal_to
from scm.inference import evaluator_for, single_changes
from scm.inference.evaluator import Changes
from scm.model import SupplyChain
from scm.text import counted, listing, significant
from scm.tolerances import SAME_RISK


@dataclass(frozen=True)
class Criticality:
    """`cost` is that of the first state, or None if it cannot be bought.

    `fatal_to` are the targets whose chance of escaping disruption its failure alone at least halves.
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
    """Everyone but the targets, by the risk that securing them removes, with the rest of `plan` in place."""
    changes = single_changes(chain, plan)
    fatal, closed = fatal_to(chain, plan, changes), unopened(chain, plan)
    return [
        replace(e, fatal_to=fatal.get(e.name, ()), is_open=e.name not in closed)
        if e.name in fatal or e.name in closed
        else e
        for e in secured_and_failed(chain, changes)
    ]


def secured_and_failed(chain: SupplyChain, changes: Changes) -> list[Criticality]:
    """The risks alone, which is quicker with several targets."""
    index, risk, forced = evaluator_for(chain).network.index, float(changes.risk[0]), changes.forced[0].tolist()
    found = []
    for p in chain.participants:
        if p.name not in chain.target_weights:
            risks = forced[index[p.name]][: len(p.states)] if p.name in index else [risk]
            found.append(Criticality(p.name, risk, risks[0], risks[-1], p.costs.get(p.states[0])))
    return sorted(found, key=lambda entry: (round(entry.risk_if_operational, 12), -entry.risk_if_disrupted))


def shared_suppliers(chain: SupplyChain, plan: Mapping[str, str]) -> list[SharedSupplier]:
    """Those whom several targets depend on, by the risk that they cause, with `plan` in place."""
    reach = dependent_targets(chain, plan)
    return [
        SharedSupplier(entry.name, entry.removed, entry.risk_if_disrupted, reach[entry.name])
        for entry in secured_and_failed(chain, single_changes(chain, plan))
        if reach[entry.name].bit_count() > 1
    ]


def rate(chain: SupplyChain, removed_per_cost: float) -> float:
    """In the unit of `rate_unit`."""
    return float(significant(removed_per_cost * (chain.greatest_loss or 100), 6))


def rate_unit(chain: SupplyChain, verb: str = "") -> str:
    per = f"per {chain.currency or 'unit of cost'}"
    words = (chain.currency or "loss", "saved", per) if chain.greatest_loss else ("points", verb, per)
    return " ".join(filter(None, words))


def rate_heading(chain: SupplyChain) -> str:
    unit = rate_unit(chain, "removed")
    return unit if chain.greatest_loss and chain.currency else unit[0].upper() + unit[1:]


def criticality_figures(chain: SupplyChain, entries: list[Criticality]) -> Figures:
    def fatal(entry: Criticality) -> str:
        return f"for {listing(entry.fatal_to, 4)}" if chain.further_targets else "yes"

    rows: list[list[Entry]] = [
        [
            entry.name if entry.is_open else f"{entry.name} (not yet opened)",
            risk_of(chain, entry.risk_if_operational),
            risk_of(chain, entry.risk_if_disrupted),
            None if entry.cost is None else Money(entry.cost, chain.currency),
            None if entry.removed_per_cost is None else rate(chain, entry.removed_per_cost),
            fatal(entry) if entry.fatal_to else "",
        ]
        for entry in entries
    ]
    outcomes = (f"{outcome_heading(chain)} if {case}" for case in ("secured", "it fails"))
    return Figures(["Participant", *outcomes, "Cost", rate_heading(chain), "Single point of failure"], rows)


def shared_supplier_figures(chain: SupplyChain, shared: list[SharedSupplier]) -> Figures:
    rows: list[list[Entry]] = [
        [
            entry.name,
            change_of(chain, entry.caused),
            risk_of(chain, entry.risk_if_disrupted),
            entry.target_count,
            _some_targets(chain, entry),
        ]
        for entry in shared
    ]
    outcomes = "Would go if it never failed", f"{outcome_heading(chain)} if it fails"
    return Figures(["Shared supplier", *outcomes, "Targets", "Which"], rows)


def _some_targets(chain: SupplyChain, entry: SharedSupplier, most: int = 5) -> str:
    names = target_names(chain, entry.reach, most)
    rest = entry.target_count - len(names)
    return listing([*names, counted(rest, "other")] if rest else names)


def weak_spots(
    chain: SupplyChain, entries: list[Criticality], most: int = 8, plan: Mapping[str, str] | None = None
) -> list[str]:
    """Single points of failure and hidden common sources, in sentences. `plan` is that of the `entries`."""
    hidden, missing = common_sources(chain, plan), missing_alternatives(chain, plan or {})
    if chain.further_targets:
        hidden = customers_together(hidden)
    sentences = [
        *_single_points_text(chain, entries, plan or {}),
        *(f"Hidden common source: {source}" for source in hidden[:most]),
    ]
    if len(hidden) > most:
        sentences.append(f"There are {len(hidden) - most:,} more hidden common sources further upstream.")
    if not hidden:
        sentences.append("No input with alternative suppliers has a hidden common source.")
    sentences += missing[:most]
    if len(missing) > most:
        sentences.append(f"The same holds for {counted(len(missing) - most, 'more input')}.")
    return sentences


def single_points(entries: list[Criticality]) -> list[Criticality]:
    """Of failure, the most harmful first."""
    return sorted((entry for entry in entries if entry.fatal_to), key=lambda entry: -entry.risk_if_disrupted)


def _single_points_text(chain: SupplyChain, entries: list[Criticality], plan: Mapping[str, str]) -> list[str]:
    protected = [e.name for e in entries if e.fatal_to and plan.get(e.name) == chain[e.name].states[0]]
    fatal = [entry for entry in single_points(entries) if entry.name not in protected]
    names, whose = [entry.name for entry in fatal], chain.target
    if chain.further_targets:
        names = [
            f"{e.name} (for {listing(e.fatal_to) if len(e.fatal_to) < 3 else counted(len(e.fatal_to), 'target')})"
            for e in fatal
        ]
        whose = "such a target" if fatal else "a target"
    meaning = f"at least halves the chance that {whose} escapes disruption"
    sentences = [
        f"Single points of failure: {listing(names, 8 if chain.further_targets else 12)}. "
        f"A failure of any one {meaning}."
        if fatal
        else f"There is no single point of failure: no one failure {meaning}."
    ]
    if protected:
        sentences[0] += f" This leaves out {listing(protected)}, whose protection is taken to hold."
    if chain.further_targets and (checked := len(checked_targets(chain))) < len(chain.targets):
        which = "those with the greatest losses" if chain.greatest_loss else "the first"
        sentences[0] += (
            f" This covers {checked:,} of the {len(chain.targets):,} targets, {which}. "
            "Narrow the view to check another."
        )
    return sentences
