"""Adding, changing and removing participants."""

from dataclasses import replace
from typing import Any

import numpy as np

from scm.errors import InputError
from scm.model.budget import total
from scm.model.chain import SupplyChain
from scm.model.edits.appraisal import PROPOSED_DISCOUNT, PROPOSED_YEARS
from scm.model.edits.outages import paired
from scm.model.edits.references import check_free, pruned
from scm.model.edits.shares import rescaling_text, with_sources
from scm.model.edits.targets import remove_target
from scm.model.origin import PLACEHOLDER, Origin
from scm.model.participant import TWO_STATES, Participant, Rule
from scm.model.tables import as_array, as_table

STARTING_RISK, STARTING_IMPACT = 0.05, 0.5


def blank_chain(name: str = "", currency: str = "", target: str = "", risk: float | None = None) -> SupplyChain:
    alone, origins = newcomer(target or "Manufacturer", 2, TWO_STATES, risk)
    echelons = ("Suppliers", "Target" if target else alone.name)
    return SupplyChain(
        name or "New chain", alone.name, (alone,), currency=currency, echelon_names=echelons, origins=origins
    )


def blank_timed_chain(name: str = "", currency: str = "", target: str = "", loss: float | None = None) -> SupplyChain:
    """`loss` is what a day's shortage of the target costs."""
    chain = blank_chain(name, currency, target or "Product", risk=0)
    people = (replace(chain[chain.target], daily_loss=loss),)
    return replace(chain, participants=people, timed=True, years=PROPOSED_YEARS, discount=PROPOSED_DISCOUNT)


def with_participants(chain: SupplyChain, *changed: Participant) -> SupplyChain:
    """The chain with these participants. Measures that are left with nothing to act on are removed."""
    by_name = {participant.name: participant for participant in changed}
    return pruned(chain, (by_name.get(p.name, p) for p in chain.participants), chain.hazards)


def update(chain: SupplyChain, name: str, **fields: Any) -> SupplyChain:
    return with_participants(chain, replace(chain[name], **fields))


def flagged(participant: Participant, reason: str, **fields: Any) -> Participant:
    review = participant.review if reason in participant.review else f"{participant.review} {reason}".strip()
    return replace(participant, review=review, **fields)


def add_participant(chain: SupplyChain, name: str, echelon: int) -> SupplyChain:
    """Add a participant. It gets the target's states, so that rules can link it to the others."""
    check_free(chain, name)
    added, origins = (
        timed_newcomer(name, echelon) if chain.timed else newcomer(name, echelon, chain[chain.target].states)
    )
    return replace(chain, participants=(*chain.participants, added), origins=(*chain.origins, *origins))


def remove_participant(chain: SupplyChain, name: str) -> SupplyChain:
    if (chain[name].name,) == chain.targets:
        raise InputError(f"{name} is the target. Choose another target before you remove it.")
    if name in chain.targets:
        chain = remove_target(chain, name)
    kept = (
        without_supplier(chain, p, name) if name in p.suppliers else p for p in chain.participants if p.name != name
    )
    return pruned(chain, kept, chain.hazards)


def without_supplier(chain: SupplyChain, customer: Participant, supplier: str) -> Participant:
    behaviour = customer.behaviour
    if isinstance(behaviour, Rule):
        inputs, rescalings = [], []
        for old in behaviour.inputs:
            if supplier not in old.sources:
                inputs.append(old)
            elif sources := tuple(source for source in old.sources if source != supplier):
                inputs.append(with_sources(old, sources, old.shares))
                if supplier in old.shares:
                    rescalings.append(rescaling_text(old.shares, inputs[-1]))
        sole = len(inputs) < len(behaviour.inputs)
        effect = "it is now taken not to need that input" if sole else "the rest of its rule was kept"
        reason = " ".join([f"{supplier} no longer supplies it; {effect}.", *rescalings])
        return flagged(customer, reason, behaviour=replace(behaviour, inputs=tuple(inputs)))
    # A supplier that was never brought in has been in its last state all along.
    state = -1 if awaits_funding(chain, supplier, customer.name) else 0
    values = np.moveaxis(as_array(chain, customer), behaviour.suppliers.index(supplier), 0)[state]
    reason = (
        f"{supplier} no longer supplies it; the rows where {supplier} was {chain[supplier].states[state]} were kept."
    )
    return flagged(customer, reason, behaviour=as_table([s for s in behaviour.suppliers if s != supplier], values))


def awaits_funding(chain: SupplyChain, supplier: str, customer: str) -> bool:
    """Whether the customer must do without this supplier until a measure brings it in."""
    openers = chain.measures_against.get((supplier, "", ""), ())
    return any(customer in measure.customers or not measure.customers for measure in openers)


def rule_to_table(chain: SupplyChain, name: str) -> SupplyChain:
    """Replace a participant's rule with a table of the same probabilities."""
    return update(chain, name, behaviour=as_table(chain[name].suppliers, as_array(chain, chain[name])))


def newcomer(
    name: str, echelon: int, states: tuple[str, ...], risk: float | None = None
) -> tuple[Participant, tuple[Origin, ...]]:
    """With no `risk` it gets a placeholder, and an origin that says so."""
    worst = STARTING_RISK if risk is None else risk
    own = (total(1, -worst), *[0.0] * (len(states) - 2), worst)
    origins = (Origin(name, "own", PLACEHOLDER, worst),) if risk is None else ()
    return Participant(name, echelon, states, Rule(own)), origins


def timed_newcomer(
    name: str, echelon: int, rate: float | None = None, length: float | None = None
) -> tuple[Participant, tuple[Origin, ...]]:
    """With neither figure, it has no outages of its own."""
    pair, origins = paired(name, rate, length)
    return Participant(name, echelon, TWO_STATES, Rule((1.0, 0.0)), **pair), origins
