"""Adding, changing and removing hazards."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from scm.countries import is_same_place, place_key
from scm.model.chain import SupplyChain
from scm.model.edits.references import check_free, pruned
from scm.model.plan import FrozenMap
from scm.model.policy import Hazard


def places(chain: SupplyChain) -> dict[str, list[str]]:
    """Who is in each place. The names and codes of one country count as one place."""
    spellings, found = dict[str, str](), dict[str, list[str]]()
    for p in chain.downstream_order:
        if place := " ".join(p.place.split()):
            found.setdefault(spellings.setdefault(place_key(place), place), []).append(p.name)
    return found


def residents(chain: SupplyChain, place: str) -> list[str]:
    return next((people for name, people in places(chain).items() if is_same_place(name, place)), [])


def hazard_name(place: str) -> str:
    """What a hazard is called that was made for a place."""
    return f"Disruption in {place}"


def add_hazard(
    chain: SupplyChain, name: str, probability: float, victims: Iterable[str], chance: float, **outages: Any
) -> SupplyChain:
    """In a timed model the probability is 0, and `outages` are its rate and length."""
    check_free(chain, name)
    hazard = Hazard(name, probability, FrozenMap(dict.fromkeys(victims, chance)), **outages)
    return replace(chain, hazards=(*chain.hazards, hazard))


def update_hazard(chain: SupplyChain, name: str, **fields: Any) -> SupplyChain:
    return pruned(chain, chain.participants, (replace(h, **fields) if h.name == name else h for h in chain.hazards))


def add_hits(chain: SupplyChain, name: str, victims: Iterable[str], chance: float) -> SupplyChain:
    """Make a hazard hit these participants too. Those that it already hits keep their chance."""
    hits = dict(chain.hazard_by_name[name].hits)
    return update_hazard(chain, name, hits=FrozenMap(hits | {who: chance for who in victims if who not in hits}))


def remove_hazard(chain: SupplyChain, name: str) -> SupplyChain:
    return pruned(chain, chain.participants, (hazard for hazard in chain.hazards if hazard.name != name))
