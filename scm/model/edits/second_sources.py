"""Second sources: new links that deliver only once a measure is funded."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from scm.errors import InputError
from scm.model.chain import SupplyChain
from scm.model.edits.echelons import with_room_for_link
from scm.model.edits.growing import Entry, beside
from scm.model.edits.links import possible_suppliers, remove_link
from scm.model.edits.measures import rule_of, update_measure, with_input
from scm.model.edits.participants import remove_participant
from scm.model.participant import Rule, Spare
from scm.model.policy import Measure
from scm.text import quoted

# A customer, and the number of one of its inputs.
Need = tuple[str, int]


def new_source(chain: SupplyChain, entry: Entry, needs: Sequence[Need]) -> tuple[SupplyChain, Measure]:
    """The chain with a new supplier for these needs, and the measure to add, as yet with no name or levels."""
    customer, index = min(_some(needs), key=lambda need: chain[need[0]].echelon)
    chain = beside(chain, rule_of(chain, customer).inputs[index].sources[0], entry)
    return _linked(chain, entry.name, needs), Measure("", (), opens=entry.name)


def agreement(chain: SupplyChain, supplier: str, needs: Sequence[Need]) -> tuple[SupplyChain, Measure]:
    """The same for a supplier that is in the model. Those whom it serves already are not affected."""
    if supplier in chain.not_brought_in:
        opener = next(measure.name for measure in chain.measures if measure.opens == supplier)
        raise InputError(f"{supplier} is brought in by {quoted(opener)}. Add the customers to that measure.")
    return _linked(chain, supplier, needs), Measure("", (), opens=supplier, customers=_customers(needs))


def serve_more(chain: SupplyChain, name: str, needs: Sequence[Need]) -> SupplyChain:
    """Let the supplier that a measure brings in meet these needs too, on the terms that all its customers have."""
    measure = chain.measure_by_name[name]
    terms, chain = terms_of(chain, measure), _linked(chain, measure.opens, needs)
    chain = update_measure(chain, name, customers=measure.customers and measure.customers + _customers(needs))
    if len(terms) != 1 or not chain.counting:
        return chain
    ((_, spare, delay),) = terms
    return with_terms(chain, replace(measure, customers=_customers(needs)), spare=spare, delays=delay)


def links_of(chain: SupplyChain, measure: Measure) -> list[Need]:
    """The inputs that the supplier whom it brings in would deliver."""
    customers = (chain[name] for name in measure.customers or chain.customers[measure.opens])
    return [
        (p.name, index)
        for p in customers
        if isinstance(p.behaviour, Rule)
        for index, needed in enumerate(p.behaviour.inputs)
        if measure.opens in needed.sources
    ]


def terms_of(chain: SupplyChain, measure: Measure) -> set[Spare]:
    """More than one, if they differ between its customers."""
    return {rule_of(chain, name).inputs[index].terms_of(measure.opens) for name, index in links_of(chain, measure)}


def with_terms(chain: SupplyChain, measure: Measure, **terms: float | None) -> SupplyChain:
    """Set the `spare` or the `delays` of the supplier that it brings in, for all its customers. None is a blank."""
    for name, index in links_of(chain, measure):
        needed = rule_of(chain, name).inputs[index]
        if measure.opens in needed.usual_shares and any(terms.values()):
            raise InputError(f"{measure.opens} is no standby at {name}, but a usual supplier. Give its share there.")
        spare, delays = (
            {**getattr(needed, key), **({measure.opens: terms[key]} if key in terms else {})}
            for key in ("spare", "delays")
        )
        chain = with_input(chain, name, index, needed.with_terms(spare, delays))
    return chain


def withdraw(chain: SupplyChain, name: str) -> SupplyChain:
    """Remove a measure along with what it would bring in: the links of an agreement, or else the supplier."""
    measure = chain.measure_by_name[name]
    for customer in measure.customers:
        chain = remove_link(chain, measure.opens, customer)
    return chain if measure.customers else remove_participant(chain, measure.opens)


def candidates(chain: SupplyChain, needs: Sequence[Need]) -> list[str]:
    """Those in the model who could make an agreement for all these needs."""
    names = [p.name for p in chain.downstream_order if p.name not in chain.not_brought_in]
    for customer in map(chain.__getitem__, _customers(needs)):
        allowed = set(possible_suppliers(chain, customer.name)) - set(customer.suppliers)
        names = [name for name in names if name in allowed and len(chain[name].states) == len(customer.states)]
    return names


def _some(needs: Sequence[Need]) -> Sequence[Need]:
    if not needs:
        raise InputError("Choose what it would supply first.")
    return needs


def _customers(needs: Iterable[Need]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(customer for customer, _ in needs))


def _linked(chain: SupplyChain, supplier: str, needs: Sequence[Need]) -> SupplyChain:
    """It gets no share, so it is a standby where the other sources have shares."""
    for customer in _customers(_some(needs)):
        if supplier in chain[customer].suppliers:
            raise InputError(f"{supplier} already supplies {customer}, so it cannot be a second source there.")
        chain = with_room_for_link(chain, supplier, customer)
    for customer, index in needs:
        needed = rule_of(chain, customer).inputs[index]
        chain = with_input(chain, customer, index, replace(needed, sources=(*needed.sources, supplier)))
    return chain
