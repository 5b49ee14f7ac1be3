"""Tables of who matters: each participant protected and failed, and the suppliers that targets share."""

from scm.analysis.criticality import Criticality, SharedSupplier
from scm.analysis.dependence import target_names
from scm.model import SupplyChain
from scm.narrative.quantities import Money, change_of, risk_of
from scm.narrative.rates import rate, rate_heading
from scm.narrative.tables import Entry, ResultTable
from scm.text import counted, listing


def criticality_table(chain: SupplyChain, entries: list[Criticality]) -> ResultTable:
    def fatal(entry: Criticality) -> str:
        return f"for {listing(entry.fatal_to, 4)}" if chain.further_targets else "yes"

    rows: list[list[Entry]] = [
        [
            entry.name if entry.is_open else f"{entry.name} (not yet brought in)",
            risk_of(chain, entry.risk_if_operational),
            risk_of(chain, entry.risk_if_disrupted),
            None if entry.cost is None else Money(entry.cost, chain.money),
            None if entry.removed_per_cost is None else rate(chain, entry.removed_per_cost),
            fatal(entry) if entry.fatal_to else "",
        ]
        for entry in entries
    ]
    outcomes = (f"{chain.objective.heading} if {case}" for case in ("it never fails", "it fails"))
    who = "Participant" if all(entry.name in chain.by_name for entry in entries) else "Participant or hazard"
    return ResultTable([who, *outcomes, "Cost", rate_heading(chain), "Single point of failure"], rows)


def shared_supplier_table(chain: SupplyChain, shared: list[SharedSupplier]) -> ResultTable:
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
    outcomes = "Would go if it never failed", f"{chain.objective.heading} if it fails"
    return ResultTable(["Shared supplier", *outcomes, "Targets", "Which"], rows)


def _some_targets(chain: SupplyChain, entry: SharedSupplier, most: int = 5) -> str:
    names = target_names(chain, entry.reach, most)
    rest = entry.target_count - len(names)
    return listing([*names, counted(rest, "other")] if rest else names)
