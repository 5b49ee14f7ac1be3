"""What charts with a row for each name have in common."""

from collections.abc import Iterable
from dataclasses import replace

from scm.model import SupplyChain
from scm.narrative.quantities import change_of, risk_of, told_apart

MOST_BARS = 15


def rows_height(rows: int, row_pixels: int = 24) -> int:
    return 165 + row_pixels * max(rows, 2)


def first_of(shown: int, count: int) -> str:
    return f". The first {shown} of {count:,}" if shown < count else ""


def beside(chain: SupplyChain, moved: Iterable[float], risk: float) -> list[str]:
    """Outcomes, each with the digits that set it apart from `risk`."""
    start = risk_of(chain, risk)
    return [told_apart(risk_of(chain, value), start)[0].short for value in moved]


def sizes(chain: SupplyChain, changes: Iterable[float]) -> list[str]:
    """Differences between outcomes. Only those below zero have a sign."""
    return [str(replace(change_of(chain, value), exact=True)).removeprefix("+") for value in changes]


def purchase_noun(chain: SupplyChain) -> str:
    """What a plan consists of."""
    return "option" if chain.measures else "participant"
