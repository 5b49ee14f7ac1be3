"""Who leads a ranking. A title that names one of several equals would invent a winner."""

from collections.abc import Iterable, Sequence
from typing import TypeVar

from scm.tolerances import SAME_RISK

T = TypeVar("T")


def leaders(scored: Iterable[tuple[T, float]]) -> list[T]:
    """All that share the highest score, in the order given. Scores are on the scale of risks."""
    pairs = list(scored)
    top = max((score for _, score in pairs), default=0)
    return list(dict.fromkeys(item for item, score in pairs if score >= top - SAME_RISK))


def best_for_cost(offers: Sequence[tuple[str, float, float]]) -> list[str]:
    """The leaders among names with the risk that each removes and its cost. What helps for free comes before all."""
    helping = [offer for offer in offers if offer[1] > 0]
    if free := [(name, removed) for name, removed, cost in helping if not cost]:
        return leaders(free)
    rate = max((removed / cost for _, removed, cost in helping), default=0)
    return leaders((name, removed - rate * cost) for name, removed, cost in helping)
