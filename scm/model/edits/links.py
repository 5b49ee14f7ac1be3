"""Adding and removing links."""

from dataclasses import replace

import numpy as np

from scm.errors import InputError
from scm.model.chain import SupplyChain
from scm.model.edits.echelons import with_room_for_link
from scm.model.edits.origins import with_origins
from scm.model.edits.participants import (
    STARTING_IMPACT,
    flagged,
    with_participants,
    without_supplier,
)
from scm.model.origin import PLACEHOLDER, Origin
from scm.model.participant import Input, Rule
from scm.model.tables import as_array, as_table, check_table_size, row_count


def add_link(chain: SupplyChain, supplier: str, name: str) -> SupplyChain:
    chain = with_room_for_link(chain, supplier, name)
    customer, size = chain[name], len(chain[supplier].states)
    if supplier in customer.suppliers:
        raise InputError(f"{supplier} already supplies {name}.")
    behaviour = customer.behaviour
    if isinstance(behaviour, Rule) and chain.timed:
        # Without the input the customer stops, once its stock has run out. So there is nothing to make up.
        rule = replace(behaviour, inputs=(*behaviour.inputs, Input((supplier,))))
        return with_participants(chain, replace(customer, behaviour=rule))
    if isinstance(behaviour, Rule) and size == len(customer.states):
        rule = replace(behaviour, inputs=(*behaviour.inputs, Input((supplier,), STARTING_IMPACT)))
        linked = with_participants(chain, replace(customer, behaviour=rule))
        return with_origins(linked, Origin(name, "impact", PLACEHOLDER, STARTING_IMPACT, supplier))
    suppliers = [*customer.suppliers, supplier]
    check_table_size(name, row_count(chain, suppliers) * len(customer.states))
    values = np.repeat(as_array(chain, customer)[..., None, :], size, axis=-2)
    reason = f"{supplier} was added; each row was copied for each of its states, so it has no effect yet."
    if isinstance(behaviour, Rule):
        reason = f"Its rule became a table, since {supplier} has another number of states. {reason}"
    return with_participants(chain, flagged(customer, reason, behaviour=as_table(suppliers, values)))


def remove_link(chain: SupplyChain, supplier: str, name: str) -> SupplyChain:
    if supplier not in chain[name].suppliers:
        raise InputError(f"{supplier} does not supply {name}.")
    return with_participants(chain, without_supplier(chain, chain[name], supplier))


def possible_suppliers(chain: SupplyChain, name: str) -> list[str]:
    """Everyone who could supply a participant: all except itself and those who depend on it."""
    dependent = {name}
    for p in chain.downstream_order:
        if not dependent.isdisjoint(p.suppliers):
            dependent.add(p.name)
    return [p.name for p in chain.downstream_order if p.name not in dependent]


def set_suppliers(chain: SupplyChain, name: str, suppliers: list[str]) -> SupplyChain:
    for supplier in set(chain[name].suppliers) - set(suppliers):
        chain = remove_link(chain, supplier, name)
    for supplier in suppliers:
        if supplier not in chain[name].suppliers:
            chain = add_link(chain, supplier, name)
    return chain
