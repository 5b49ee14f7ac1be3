"""How much each assumed figure could change the answer."""

import contextlib
from collections.abc import Iterator, Sequence
from dataclasses import replace

from scm.analysis.sensitivity import tornado
from scm.analysis.varying import with_figure
from scm.errors import SolverError
from scm.inference import Varied
from scm.model import Participant, Plan, Rule, SupplyChain
from scm.model.edits.origins import without_origin
from scm.model.edits.participants import with_participants
from scm.model.fields import field_named
from scm.model.figures import with_main_figure
from scm.model.origin import Origin

KINDS = {
    "outages.per_year": "rate",
    "outages.days": "length",
    "outages.depth": "depth",
    "probability": "strike",
    "hits": "hit",
}
MOST_RANKED = 300


def _as_varied(chain: SupplyChain, origin: Origin) -> Iterator[Varied]:
    """Nothing for a figure that cannot be moved alone, such as a share, or that a table has taken in."""
    behaviour = chain[origin.owner].behaviour if origin.owner in chain.by_name else None
    if origin.key == "own" and behaviour and (isinstance(behaviour, Rule) or not behaviour.suppliers):
        yield Varied("state", origin.owner, chain[origin.owner].states[-1])
    elif origin.key == "impact" and isinstance(behaviour, Rule):
        numbers = (number for number, needed in enumerate(behaviour.inputs) if origin.of in needed.sources)
        yield from (Varied("impact", origin.owner, number) for number in numbers)
    elif origin.key not in ("own", "impact", "shares", "costs") and origin.owner in chain.names:
        yield Varied(KINDS.get(origin.key, origin.key), origin.owner, origin.of)


def sways(chain: SupplyChain, origins: Sequence[Origin]) -> dict[Origin, float | None]:
    """The most that the risk moves if a figure is half as much again, or half as little. The greatest comes first.

    That is with no action, or for a measure's figure with such measures funded. None is a figure that was not tried.
    """
    moves: dict[Varied, float] = {}
    funded = Plan(
        {origin.owner: origin.of for origin in origins if origin.owner in chain.measure_by_name and origin.of}
    )
    with contextlib.suppress(SolverError):
        for plan in dict.fromkeys((funded, Plan())):
            moves |= {swing.of: swing.width / 2 for swing in tornado(chain, plan, MOST_RANKED)}
    found = {
        origin: max((moves[figure] for figure in _as_varied(chain, origin) if figure in moves), default=None)
        for origin in origins
    }
    return dict(sorted(found.items(), key=lambda entry: -(entry[1] or 0)))


def can_be_typed(chain: SupplyChain, origin: Origin) -> bool:
    return origin.key == "costs" or any(_as_varied(chain, origin))


def with_given(chain: SupplyChain, origin: Origin, value: float) -> SupplyChain:
    """The analyst's own value in place of an assumed one."""
    if origin.key == "costs":
        chain = with_participants(
            chain, with_main_figure(chain[origin.owner], field_named(Participant, "costs"), value)
        )
    for figure in list(_as_varied(chain, origin)):
        chain = with_figure(chain, figure, value)
    return without_origin(chain, *origin.address)


def confirmed(chain: SupplyChain, origins: Sequence[Origin]) -> SupplyChain:
    meant = set(origins)
    return replace(chain, origins=tuple(replace(one, confirmed=True) if one in meant else one for one in chain.origins))
