"""Adding, changing and removing participants."""

from dataclasses import replace
from typing import Any

import numpy as np

from scm.errors import InputError
from scm.model.budget import total
from scm.model.chain import SupplyChain
from scm.model.edits.references import check_free, pruned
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
    added, origins = newcomer(name, echelon, chain[chain.target].states)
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
        inputs = (replace(i, sources=tuple(s for s in i.sources if s != supplier)) for i in behaviour.inputs)
        rule = replace(behaviour, inputs=tuple(needed for needed in inputs if needed.sources))
        sole = len(rule.inputs) < len(behaviour.inputs)
        effect = "it is now taken not to need that input" if sole else "the rest of its rule was kept"
        return flagged(customer, f"{supplier} no longer supplies it; {effect}.", behaviour=rule)
    # A supplier that was never brought in has been in its last state all along.
    state = -1 if any(measure.opens == supplier for measure in chain.measures) else 0
    values = np.moveaxis(as_array(chain, customer), behaviour.suppliers.index(supplier), 0)[state]
    reason = (
        f"{supplier} no longer supplies it; the rows where {supplier} was {chain[supplier].states[state]} were kept."
    )
    return flagged(customer, reason, behaviour=as_table([s for s in behaviour.suppliers if s != supplier], values))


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
