"""A column of quantities, such as shares, rates or days. A cell that is wrong costs no other cell its figure."""

import math
import re
import unicodedata
from collections.abc import Callable, Iterable

from scm.errors import InputError
from scm.formats.cells import quantities
from scm.formats.cells.grid import Cell
from scm.formats.cells.numbers import PLAIN
from scm.formats.cells.periods import period_in
from scm.formats.cells.placeholders import is_placeholder
from scm.formats.cells.sheet import Listing, Row, Sheet, Value
from scm.formats.lists.choices import Context
from scm.formats.lists.header import columns as c
from scm.formats.lists.survey import Takes
from scm.messages import Message
from scm.text import quoted

SHARES = (c.SHARE, c.SPARE, c.HEADROOM, c.DEPTH, c.EFFECT, c.SHORTENING)
# How the other columns are read, and what an answer about one of their cells takes.
READERS: dict[str, tuple[Callable[[Cell, str, str | None], float], Takes]] = {
    c.RATE: (quantities.rate, "rate"),
    c.READY: (quantities.months, "months"),
    **dict.fromkeys((c.LENGTH, c.STOCK, c.OWN_STOCK, c.DAYS, c.DELAY), (quantities.days, "days")),
}
THE_REST = re.compile(r"(?:the )?(?:rest|remainder|balance)|stand-? ?by|back-? ?up|reserve", re.IGNORECASE)


class Figures:
    """Whether bare shares are percentages is judged from all the `rows` together."""

    def __init__(self, name: str, rows: Iterable[Row], context: Context) -> None:
        self.name, self.context = name, context
        self._known: dict[tuple[Listing, Value], float] = {}
        self._greatest: dict[Sheet, float] = {}
        for row in {(row.home(name).table, row.value(name)): row for row in rows if name in SHARES}.values():
            self._survey(row)

    def _survey(self, row: Row) -> None:
        """The end of a range counts too, and so does the number in "about 0.7"."""
        if not row.value(self.name) or ((cell := row[self.name]).shown and cell.shown.percent):
            return
        if not PLAIN.fullmatch(text := unicodedata.normalize("NFKC", quantities.ends_of(cell)[0][-1].text)):
            return
        sheet, number = row.home(self.name).table.sheet, float(text.replace(",", "."))
        if self._greatest.get(sheet, 0) <= 1 < number and not cell.heading_unit.out_of:
            self.context.cells.assume(cell, "is above 1, so its column was read in percent.")
        self._greatest[sheet] = max(number, self._greatest.get(sheet, 0))

    def of(self, row: Row) -> float | None:
        """None for a blank, and for a cell that is wrong."""
        try:
            return self.read(row)
        except InputError as error:
            self.context.cells.pass_over(row[self.name], str(error))
            return None

    def read(self, row: Row) -> float | None:
        if not (value := row.value(self.name)):
            return None
        table = row.home(self.name).table
        if (figure := self._known.get((table, value))) is not None:
            return figure
        cell = row[self.name]
        if cell.fault:
            raise InputError(cell.fault)
        if self._is_blank(cell):
            return None
        if self.name in (c.STOCK, c.OWN_STOCK) and row.value(c.USE) and quantities.goods_unit(table.caption(self.name)):
            return self._days_of_use(row)
        ends, how = quantities.ends_of(cell)
        figure = math.fsum(self._one(end, table) for end in ends) / len(ends)
        if not how:
            self._known[table, value] = figure
            return figure
        takes = "chance" if self.name in SHARES else READERS[self.name][1]
        return float(self.context.inexact(cell, c.ROLE_OF[self.name], takes, how, figure))

    def _is_blank(self, cell: Cell) -> bool:
        if self.name == c.SHARE and THE_REST.fullmatch(cell.text):
            return True
        is_nothing = quantities.NOTHING.fullmatch(cell.text) and self.name != c.SHARE
        return not is_nothing and is_placeholder(cell.text) and not self.context.cells.optional(cell, "")

    def _one(self, cell: Cell, table: Listing) -> float:
        if self.name not in SHARES:
            return READERS[self.name][0](cell, table.caption(self.name), self.context.cells.decimal)
        # Under a heading in percent, people also write fractions.
        is_fraction = self._greatest.get(table.sheet, 2) <= 1
        share = quantities.share(cell, 1 if is_fraction else cell.heading_unit.out_of or 100)
        if share > 1 and self.name not in (c.HEADROOM, c.SPARE):
            raise InputError(f"{quoted(cell.text)} is not a share, which runs from 0 to 1 (100%).")
        return share

    def _days_of_use(self, row: Row) -> float:
        stock, use = (quantities.amount_of(row[name])[0] for name in (self.name, c.USE))
        if not use:
            raise InputError(Message("a stock cannot be counted in days if none of it is used."))
        return stock / use * quantities.days_in_period(period_in(row.home(c.USE).table.caption(c.USE)) or "day")
