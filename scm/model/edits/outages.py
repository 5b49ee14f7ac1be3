"""Typed figures of participants and hazards. How often and how long something stops are only valid as a pair."""

from dataclasses import replace
from typing import Any

from scm.errors import InputError
from scm.model.chain import SupplyChain
from scm.model.edits.references import pruned
from scm.model.fields import field_named
from scm.model.origin import PLACEHOLDER, Origin
from scm.model.outages import DAYS_A_YEAR
from scm.model.participant import Participant
from scm.model.policy import Hazard

STARTING_RATE, STARTING_LENGTH = 0.1, 30.0
# A spread is the standard deviation of the lengths over their mean. None is the usual one.
SPREADS = {
    "Always the same": 0.0,
    "Fairly alike": 0.5,
    "Many short, a few long": None,
    "Now and then a very long one": 2.0,
}


def paired(name: str, rate: float | None, length: float | None) -> tuple[dict[str, Any], tuple[Origin, ...]]:
    """Both figures or neither. A missing half gets a placeholder, small enough for the outages to fit in a year."""
    if rate and length is None:
        length = min(STARTING_LENGTH, DAYS_A_YEAR / rate / 2)
        return {"rate": rate, "length": length}, (Origin(name, "outages.days", PLACEHOLDER, length),)
    if length and rate is None:
        rate = min(STARTING_RATE, DAYS_A_YEAR / length / 2)
        return {"rate": rate, "length": length}, (Origin(name, "outages.per_year", PLACEHOLDER, rate),)
    if rate is None or length is None:
        return {"rate": None, "length": None, "spread": None, "depth": None}, ()
    return {"rate": rate, "length": length}, ()


def _check_no_half_is_lost(chain: SupplyChain, item: Participant | Hazard) -> None:
    """A placeholder may go along with the half that is cleared, but a figure that was given may not."""
    made_up = {origin.key for origin in chain.unconfirmed.get(item.name, ()) if origin.source == PLACEHOLDER}
    if item.length and "outages.days" not in made_up:
        raise InputError("Type how often it stops. If it never does, clear the length too.")
    if item.rate and "outages.per_year" not in made_up:
        raise InputError("Type for how long it stops. If it never does, also clear how often it stops.")


def set_figures(chain: SupplyChain, name: str, /, **fields: Any) -> SupplyChain:
    """Change a participant or a hazard. Clearing both how often and how long it stops takes its outages away."""
    item = chain.hazard_by_name.get(name) or chain[name]
    typed = {(name, field_named(type(item), key).key, "") for key in fields}
    origins = tuple(origin for origin in chain.origins if origin.address not in typed)
    if fields.get("depth") == 1:  # That is what a blank means, and needs no other counting.
        fields["depth"] = None
    if fields.get("depth") and not item.outages:
        raise InputError(f"First say how often {name} stops, and for how long.")
    item = replace(item, **fields)
    if halves := [fields[key] for key in ("rate", "length") if key in fields]:
        if None in halves and isinstance(item, Hazard):
            raise InputError(f"{name} needs both how often it strikes and for how long. To be rid of it, remove it.")
        if None in halves:
            _check_no_half_is_lost(chain, item)
        pair, placeholders = paired(name, None, None) if None in halves else paired(name, item.rate, item.length)
        item, origins = replace(item, **pair), origins + placeholders
    if isinstance(item, Hazard):
        chain = pruned(chain, chain.participants, (item if h.name == name else h for h in chain.hazards))
    else:
        chain = pruned(chain, (item if p.name == name else p for p in chain.participants), chain.hazards)
    return replace(chain, origins=origins)
