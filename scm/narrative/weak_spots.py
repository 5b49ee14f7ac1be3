"""Single points of failure, hidden common sources and alternatives that are not yet brought in, in sentences."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from scm.analysis.criticality import Criticality, single_points
from scm.analysis.dependence import CommonSource, MissingAlternative, common_sources, missing_alternatives
from scm.inference import checked_targets
from scm.model import SupplyChain
from scm.model.edits.proposed_names import has_proposed_name
from scm.text import counted, listing


def weak_spots(
    chain: SupplyChain, entries: list[Criticality], most: int = 8, plan: Mapping[str, str] | None = None
) -> list[str]:
    """Single points of failure and hidden common sources, in sentences. `plan` is that of the `entries`."""
    hidden, missing = common_sources(chain, plan), missing_alternatives(chain, plan or {})
    if chain.further_targets:
        hidden = _customers_together(hidden)
    sentences = [
        *_single_points_text(chain, entries, plan or {}),
        *(f"Hidden common source: {common_source_text(source)}" for source in hidden[:most]),
    ]
    if len(hidden) > most:
        sentences.append(f"There are {len(hidden) - most:,} more hidden common sources further upstream.")
    if not hidden:
        sentences.append("No input with alternative suppliers has a hidden common source.")
    sentences += [missing_alternative_text(chain, found) for found in missing[:most]]
    if len(missing) > most:
        sentences.append(f"The same is true of {counted(len(missing) - most, 'more input')}.")
    return sentences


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
    meaning = f"at least halves the chance that {whose} keeps running"
    sentences = [
        f"Single points of failure: {listing(names, 8 if chain.further_targets else 12)}. "
        f"A failure of any one {meaning}."
        if fatal
        else f"There is no single point of failure: no one failure {meaning}."
    ]
    if protected:
        sentences[0] += f" This leaves out {listing(protected)}, whose protection is taken to work."
    if chain.further_targets and (checked := len(checked_targets(chain))) < len(chain.targets):
        which = "those with the greatest losses" if chain.objective.in_money else "the first"
        sentences[0] += (
            f" This covers {checked:,} of the {len(chain.targets):,} targets, {which}. "
            "Narrow the view to check another."
        )
    return sentences


def common_source_text(found: CommonSource) -> str:
    names = [f"{name} (once brought in)" if name in found.unopened else name for name in found.alternatives]
    why = f"{found.source} can disrupt each" if found.is_hazard else f"each relies on {found.source}"
    verb = "could" if found.unopened else "can"
    return (
        f"{found.customer} {verb} get {_input_name(found.input, found.alternatives)} from {listing(names)}, but {why}."
    )


def missing_alternative_text(chain: SupplyChain, found: MissingAlternative) -> str:
    what = _input_name(found.input, [found.only_source, *found.unopened])
    now = f"gets {what} from {found.only_source} alone" if found.only_source else f"has no available source of {what}"
    later = [f"{name} is no alternative until {_opening(chain, measure)}" for name, measure in found.unopened.items()]
    return f"{found.customer} {now}: {listing(later, 3)}."


def _input_name(name: str, suppliers: Iterable[str | None]) -> str:
    """The name of a supplier says nothing of what is supplied."""
    return name if name and name not in suppliers else "one input"


def _opening(chain: SupplyChain, measure: str) -> str:
    return "it is brought in" if has_proposed_name(chain.measure_by_name[measure]) else f"{measure} is funded"


def _customers_together(sources: list[CommonSource]) -> list[CommonSource]:
    """Findings that differ only in their customer as one, for reading. Targets often buy from the same suppliers."""
    customers: dict[CommonSource, dict[str, None]] = {}
    for source in sources:
        customers.setdefault(replace(source, customer=""), {})[source.customer] = None
    return [replace(source, customer=listing(list(names), 4)) for source, names in customers.items()]
