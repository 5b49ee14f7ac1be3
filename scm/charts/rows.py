"""What charts with a row for each name have in common."""

from collections.abc import Iterable

from scm.model import SupplyChain
from scm.narrative.quantities import aligned, change_of, risk_of, told_apart

MOST_BARS = 15


def rows_height(rows: int, row_pixels: int = 24) -> int:
    return 165 + row_pixels * max(rows, 2)


def first_of(shown: int, count: int) -> str:
    return f". The first {shown} of {count:,}" if shown < count else ""


def beside(chain: SupplyChain, moved: Iterable[float], risk: float) -> list[str]:
    """Outcomes, with one number of decimals that sets each apart from `risk`."""
    start = risk_of(chain, risk)
    apart = [told_apart(risk_of(chain, value), start)[0] for value in moved]
    return [outcome.short for outcome in aligned([start, *apart])[1:]]


def sizes(chain: SupplyChain, changes: Iterable[float]) -> list[str]:
    """Differences between outcomes, with one number of decimals. Only those below zero have a sign."""
    return ["−" * (one.value < 0) + one.size for one in aligned(change_of(chain, value) for value in changes)]


def purchase_noun(chain: SupplyChain) -> str:
    """What a plan consists of."""
    return "option" if chain.measures else "participant"
