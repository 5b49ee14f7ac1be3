"""Recording and confirming where figures came from. An origin lapses by itself when its figure is changed."""

from collections.abc import Mapping
from dataclasses import replace

from scm.model.chain import SupplyChain
from scm.model.origin import PLACEHOLDER, Origin
from scm.model.participant import Table


def with_origins(chain: SupplyChain, *origins: Origin) -> SupplyChain:
    return replace(chain, origins=(*chain.origins, *origins)) if origins else chain


def without_origin(chain: SupplyChain, owner: str, key: str, of: str = "") -> SupplyChain:
    """Forget a figure's origin once the analyst has typed the figure, even if its value is the assumed one."""
    kept = tuple(origin for origin in chain.origins if origin.address != (owner, key, of))
    return chain if len(kept) == len(chain.origins) else replace(chain, origins=kept)


def typed_over(chain: SupplyChain, name: str, typed: Mapping[int, tuple[float, ...]]) -> SupplyChain:
    """Forget the origins that a table took over from a rule, once all its rows are as they were `typed`.

    A row whose outcome is certain owes nothing to a made-up figure, so it need not be typed again.
    """
    table = chain[name].behaviour
    if not isinstance(table, Table) or any(max(row) < 1 and typed.get(n) != row for n, row in enumerate(table.rows)):
        return chain
    return replace(chain, origins=tuple(o for o in chain.origins if o.owner != name or o.key not in ("own", "impact")))


def reviewed(chain: SupplyChain, name: str) -> SupplyChain:
    """Confirm the figures of one participant, hazard or measure. Its placeholders then count as given."""
    origins = (
        replace(origin, confirmed=True) if origin.owner == name else origin
        for origin in chain.origins
        if (origin.owner, origin.source) != (name, PLACEHOLDER)
    )
    people = (replace(p, review="") if p.name == name else p for p in chain.participants)
    return replace(chain, participants=tuple(people), origins=tuple(origins))
