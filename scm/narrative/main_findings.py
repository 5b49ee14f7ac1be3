"""The three things to know about a chain and its plan. None of them needs a further search."""

from collections.abc import Mapping

from scm.analysis.answer import Answer
from scm.analysis.criticality import criticality, hazard_causes, protected_and_failed, single_points
from scm.analysis.dependence import common_sources, unopened
from scm.analysis.measures import measure_values
from scm.analysis.ties import best_for_cost, leaders
from scm.currency import money
from scm.inference import is_exact, single_changes
from scm.model import SupplyChain
from scm.narrative.answer import risks_of
from scm.narrative.measures import level_name
from scm.narrative.quantities import change_of, risk_of, told_apart
from scm.narrative.ties import names_text, tie_mark
from scm.narrative.weak_spots import common_source_text
from scm.text import listing, percent
from scm.tolerances import SAME_RISK


def main_findings(answer: Answer) -> dict[str, str]:
    """A sentence under each heading."""
    chain, shocks = answer.chain, answer.constraints.shocks
    found = {
        "What helps most": _best_measure(chain, shocks) or _worst_cause(chain, shocks, suppliers_only=True),
        "Where the chain is weak": _worst_cause(chain, shocks)
        if chain.measures or chain.hazards
        else _weak_spot(chain, shocks),
    }
    if answer.solution.plan:
        found["What the plan leaves"] = what_remains(answer)
    else:
        found["What would hurt most"] = _worst_failure(chain, shocks)
    rough = "" if is_exact(chain) else " Risks are estimated."
    return {heading: sentence + rough for heading, sentence in found.items()}


def what_remains(answer: Answer) -> str:
    chain, forced = answer.chain, answer.scenario.forced
    start = f"The plan leaves the {chain.objective.name} at {risks_of(answer)[1].in_full}."
    return f"{start} {_worst_cause(chain, forced, planned=True)}"


def _would_go(chain: SupplyChain, size: str, planned: bool) -> str:
    """Findings stand side by side, so each says whether it starts from the plan or from no action."""
    return f"Of that, {size} would go" if planned else f"With no action, {size} of the {chain.objective.name} would go"


def _best_measure(chain: SupplyChain, plan: Mapping[str, str]) -> str:
    values = {level_name(chain, value): value for value in measure_values(chain, plan)} if chain.measures else {}
    first = best_for_cost([(name, value.removed, value.cost) for name, value in values.items()])
    if len(first) != 1:
        return f"{names_text(first, 'and')} give most for their cost{tie_mark(first)}." if first else ""
    best = values[first[0]]
    return (
        f"{first[0]} gives most for its cost: it takes {change_of(chain, best.removed).size} "
        f"off the {chain.objective.name}{' a year' * chain.has_yearly_costs} for {money(best.cost, chain.money)}."
    )


def _worst_cause(
    chain: SupplyChain, plan: Mapping[str, str], planned: bool = False, suppliers_only: bool = False
) -> str:
    changes, closed = single_changes(chain, plan), unopened(chain, plan)
    hazards = [] if suppliers_only else hazard_causes(chain, changes)
    # Protecting a second source would also bring it in, which is no cause of the risk.
    entries = [e for e in (*protected_and_failed(chain, changes), *hazards) if e.name not in closed]
    worst = max(entries, key=lambda entry: entry.removed, default=None)
    if not worst or worst.removed <= 0:
        return f"Protecting any one supplier would not lower the {chain.objective.name}."
    first = leaders((entry.name, entry.removed) for entry in entries)
    size = percent(worst.removed / worst.risk) if hazards else change_of(chain, worst.removed).size
    never = "never struck" if chain.hazard_by_name.keys() >= set(first) else "never failed"
    if any(chain[name].suppliers for name in first if name in chain.by_name):
        never += ", even for lack of supplies"
    is_all = planned and worst.risk - worst.removed <= SAME_RISK
    return (
        f"{'All of that would go' if is_all else _would_go(chain, size, planned)} if {names_text(first)} {never}, "
        f"the most for any {'supplier or hazard' if hazards else 'supplier'}{tie_mark(first)}."
    )


def _weak_spot(chain: SupplyChain, plan: Mapping[str, str]) -> str:
    if hidden := common_sources(chain, plan):
        return common_source_text(hidden[0])
    fatal = single_points(criticality(chain, plan))
    if not fatal:
        return "No single point of failure was found, and no hidden common source behind alternative suppliers."
    what = "are single points" if fatal[1:] else "is a single point"
    return f"{listing([entry.name for entry in fatal], 4)} {what} of failure."


def _worst_failure(chain: SupplyChain, plan: Mapping[str, str]) -> str:
    entries = protected_and_failed(chain, single_changes(chain, plan))
    worst = max(entries, key=lambda entry: entry.risk_if_disrupted, default=None)
    if not worst or worst.risk_if_disrupted <= worst.risk + SAME_RISK:
        return f"No one supplier's failure would raise the {chain.objective.name}."
    first = leaders((entry.name, entry.risk_if_disrupted) for entry in entries)
    before, after = told_apart(risk_of(chain, worst.risk), risk_of(chain, worst.risk_if_disrupted))
    return (
        f"A failure of {names_text(first)} would raise the {chain.objective.name} "
        f"from {before.short} to {after.in_full}{tie_mark(first)}."
    )
