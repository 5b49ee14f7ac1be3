"""Adding, renaming and removing echelons."""

from dataclasses import replace

from scm.errors import InputError
from scm.model.chain import SupplyChain
from scm.text import listing


def add_echelon(chain: SupplyChain, position: int, name: str) -> SupplyChain:
    """Insert an echelon with this number. The echelons from that number on move one step downstream."""
    names = _names(chain)
    names.insert(position - 1, name)
    return _shifted(chain, names, position, 1)


def rename_echelon(chain: SupplyChain, echelon: int, name: str) -> SupplyChain:
    names = _names(chain)
    names[echelon - 1] = name
    return replace(chain, echelon_names=tuple(names))


def remove_echelon(chain: SupplyChain, echelon: int) -> SupplyChain:
    if members := [p.name for p in chain.participants if p.echelon == echelon]:
        raise InputError(f"{chain.echelon_name(echelon)} still contains {listing(members)}. Move or remove them first.")
    names = _names(chain)
    del names[echelon - 1]
    return _shifted(chain, names, echelon, -1)


def with_room_for_link(chain: SupplyChain, supplier: str, customer: str) -> SupplyChain:
    """Move a supplier upstream of its customer, and its own suppliers further up, adding echelons if needed."""
    if chain[supplier].echelon < chain[customer].echelon:
        return chain
    if supplier == customer:
        raise InputError(f"{supplier} cannot supply itself.")
    if customer in chain.upstream_of(supplier):
        raise InputError(f"{supplier} cannot supply {customer}, since it depends on it. That would make a loop.")
    at = {p.name: p.echelon for p in chain.participants} | {supplier: chain[customer].echelon - 1}
    for p in reversed(chain.downstream_order):
        at |= {name: min(at[name], at[p.name] - 1) for name in p.suppliers}
    added = max(0, 1 - min(at.values()))
    moved = tuple(replace(p, echelon=at[p.name] + added) for p in chain.participants)
    return replace(chain, participants=moved, echelon_names=chain.echelon_names and ("",) * added + chain.echelon_names)


def _names(chain: SupplyChain) -> list[str]:
    return [*chain.echelon_names, *[""] * (chain.echelon_count - len(chain.echelon_names))]


def _shifted(chain: SupplyChain, names: list[str], start: int, by: int) -> SupplyChain:
    moved = (replace(p, echelon=p.echelon + by) if p.echelon >= start else p for p in chain.participants)
    return replace(chain, participants=tuple(moved), echelon_names=tuple(names))
