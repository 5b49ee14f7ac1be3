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
    """Let the supplier that a measure brings in meet these needs too."""
    measure = chain.measure_by_name[name]
    chain = _linked(chain, measure.opens, needs)
    return update_measure(chain, name, customers=measure.customers and measure.customers + _customers(needs))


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
