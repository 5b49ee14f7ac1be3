"""What charts with a row for each name have in common."""

from scm.analysis.figures import (
    risk_of,
    told_apart,
)
from scm.model import SupplyChain

MOST_BARS = 15


def rows_height(rows: int, row_pixels: int = 26) -> int:
    return 165 + row_pixels * max(rows, 2)


def first_of(shown: int, count: int) -> str:
    return f". The first {shown} of {count:,}" if shown < count else ""


def beside(chain: SupplyChain, moved: float, risk: float) -> str:
    """An outcome, with the digits that set it apart from another."""
    return told_apart(risk_of(chain, moved), risk_of(chain, risk))[0].figure


def purchase_noun(chain: SupplyChain) -> str:
    """What a plan consists of."""
    return "option" if chain.measures else "participant"
