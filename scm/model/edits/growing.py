"""Adding a participant together with its link and figures, in one edit."""

from dataclasses import dataclass, replace

from scm.errors import InputError
from scm.model.chain import SupplyChain
from scm.model.edits.links import add_link
from scm.model.edits.origins import without_origin
from scm.model.edits.participants import newcomer, timed_newcomer, update, with_participants
from scm.model.edits.references import check_free
from scm.model.participant import Participant, Rule
from scm.model.plan import FrozenMap


@dataclass(frozen=True)
class Entry:
    """What is known of a new participant. `cost` is that of keeping it in its first state."""

    name: str
    risk: float | None = None
    cost: float | None = None
    # In a timed model, these take the place of `risk`.
    rate: float | None = None
    length: float | None = None


def add_supplier(
    chain: SupplyChain, customer: str, entry: Entry, impact: float | None = None, stock: float | None = None
) -> SupplyChain:
    """Add a participant that supplies a new input to the customer, from the echelon just before it."""
    chain = add_link(beside(chain, customer, entry), entry.name, customer)
    if impact is None and stock is None:
        return chain
    if not isinstance(rule := chain[customer].behaviour, Rule):
        raise InputError(f"{customer} has a table, and so no impacts.")
    *others, added = rule.inputs
    rule = replace(
        rule, inputs=(*others, replace(added, impact=added.impact if impact is None else impact, stock=stock))
    )
    return without_origin(update(chain, customer, behaviour=rule), customer, "impact", entry.name)


def add_alternative_to(chain: SupplyChain, peer: str, entry: Entry) -> SupplyChain:
    """Add an alternative to `peer` at each of its customers that has a rule. It has no suppliers of its own."""
    if not ruled_customers(chain, peer):
        raise InputError(f"{peer} supplies nobody who has a rule, so nobody can stand in for it.")

    def offered(customer: Participant) -> Participant:
        rule = customer.behaviour
        assert isinstance(rule, Rule)
        inputs = (replace(i, sources=(*i.sources, entry.name)) if peer in i.sources else i for i in rule.inputs)
        return replace(customer, behaviour=replace(rule, inputs=tuple(inputs)))

    return with_participants(beside(chain, peer, entry), *(offered(chain[c]) for c in ruled_customers(chain, peer)))


def ruled_customers(chain: SupplyChain, name: str) -> list[str]:
    return [customer for customer in chain.customers[name] if isinstance(chain[customer].behaviour, Rule)]


def beside(chain: SupplyChain, peer: str, entry: Entry) -> SupplyChain:
    """A participant with no links, in the echelon of `peer` and with its states."""
    if not entry.name.strip():
        raise InputError("Give the new participant a name.")
    check_free(chain, entry.name)
    like = chain[peer]
    costs = FrozenMap({} if entry.cost is None else {like.states[0]: entry.cost})
    if chain.timed:
        added, origins = timed_newcomer(entry.name, like.echelon, entry.rate, entry.length)
    else:
        added, origins = newcomer(entry.name, like.echelon, like.states, entry.risk)
    people = (*chain.participants, replace(added, costs=costs))
    return replace(chain, participants=people, origins=(*chain.origins, *origins))
