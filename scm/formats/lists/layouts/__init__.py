"""The ways in which a table can hold links. Each module has `NAME`, `fits` and `rows`.

`rows` gives rows that each name a participant, and may have its customer and any figures.
"""

from collections.abc import Collection, Iterator
from typing import Protocol

from scm.formats.cells.sheet import Listing, Row
from scm.formats.lists.choices import Context
from scm.formats.lists.layouts import dependencies, firms, indented, links, paths


class Layout(Protocol):
    NAME: str

    def fits(self, columns: Collection[str]) -> bool: ...

    def rows(self, table: Listing, context: Context) -> Iterator[Row]: ...


# The first that fits is taken.
LAYOUTS: tuple[Layout, ...] = (paths, links, dependencies, indented, firms)
