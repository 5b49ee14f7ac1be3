"""Choosing the targets, and giving or taking their losses. Every target has a loss or none has, after each edit.

In a timed model, a loss is that of one day.
"""

from dataclasses import replace

from scm.errors import InputError
from scm.model.chain import SupplyChain
from scm.model.participant import Participant
from scm.model.plan import FrozenMap


def add_target(chain: SupplyChain, name: str, loss: float | None = None) -> SupplyChain:
    """Make a participant a target. `loss` is for its last state, and is needed if the other targets have losses."""
    if name in chain.targets:
        raise InputError(f"{name} is a target already.")
    people = tuple(_losing(chain, p, loss) if p.name == name else p for p in chain.participants)
    return replace(chain, participants=people, further_targets=(*chain.further_targets, name))


def remove_target(chain: SupplyChain, name: str) -> SupplyChain:
    """Stop counting a participant as a target. It stays in the chain, without its losses."""
    if not (others := [target for target in chain.targets if target != name]):
        raise InputError(f"{name} is the only target. Add another first.")
    people = tuple(_losing(chain, p, None) if p.name == name else p for p in chain.participants)
    return replace(chain, participants=people, target=others[0], further_targets=tuple(others[1:]))


def set_all_losses(chain: SupplyChain, loss: float | None) -> SupplyChain:
    """Every target loses this in its last state and nothing in any other. With None, the model has no losses."""
    if loss == 0:
        raise InputError("A loss must be more than 0.")
    people = (_losing(chain, p, loss) if p.name in chain.target_weights else p for p in chain.participants)
    return replace(chain, participants=tuple(people))


def _losing(chain: SupplyChain, participant: Participant, loss: float | None) -> Participant:
    if chain.timed:
        return replace(participant, daily_loss=loss)
    return replace(participant, loss=FrozenMap({} if loss is None else {participant.states[-1]: loss}))
