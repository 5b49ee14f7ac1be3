"""One link of a list, while it is read."""

from dataclasses import dataclass

from scm.formats.cells.sheet import Row


@dataclass(slots=True)
class Link:
    """`supplier` and `customer` are folded names."""

    supplier: str
    customer: str
    row: Row
    input: str = ""
    impact: float = 1.0
    share: float | None = None
    stock: float | None = None
    spare: float | None = None
    delay: float | None = None
    headroom: float | None = None
