"""Adding the options, the outage records and the appraisal to a model, whether it was just read or is open already."""

from dataclasses import replace

from scm.errors import InputError
from scm.formats.cells.costs import read_money
from scm.formats.cells.grid import folded
from scm.formats.cells.sheet import Row
from scm.formats.lists.choices import MOST_DETAILS, Context
from scm.formats.lists.header import columns as c
from scm.formats.lists.header.sheet_selection import Selection
from scm.formats.lists.values import amounts, options, records
from scm.formats.reading import Imported
from scm.messages import as_messages
from scm.model import SupplyChain
from scm.model.edits.appraisal import PROPOSED_DISCOUNT, PROPOSED_YEARS
from scm.model.edits.options import without_option
from scm.text import counted, percent

NO_LIST = (
    "There are options or outage records here, but no list of suppliers. "
    "Open them together with the list, or use them to update the open model."
)


class Additions:
    def __init__(self, selection: Selection, context: Context) -> None:
        self.selection, self.context = selection, context
        self.options, self.records = list[Row](), list[Row]()
        for table in (table.listing for table in selection.others):
            (self.options if c.OPTION in table.columns else self.records).extend(table)

    def recorded(self) -> set[str]:
        return {records.name_in(row, c.WHO, self.context) for row in {r.value(c.WHO): r for r in self.records}.values()}

    def second_sources(self) -> set[str]:
        """Those that an option may bring in. They can have a row and no link, and are then no end product."""
        named = {records.name_in(row, c.SOURCE, self.context) for row in self.options}
        answered = {folded(value) for key, (value, _) in self.context.choices.filled.items() if key.endswith(":source")}
        return (named | answered) - {""}

    def applied(self, chain: SupplyChain, costs: dict[str, float | None]) -> SupplyChain:
        context, reading = self.context, self.context.choices.reading
        # A new second source takes after the usual one, so the records come first.
        chain = records.applied(chain, self.records, context, bool(self.selection.tables)) if self.records else chain
        has_terms, chain = bool(chain.years), options.applied(chain, self.options, costs, context)
        is_for_sale = any(map(chain.for_sale, chain.names))
        needs_terms = chain.has_yearly_costs or (chain.timed and chain.greatest_loss and is_for_sale)
        if (needs_terms and not has_terms) or (reading.years and reading.discount) or (needs_terms and reading.years):
            years = context.setting(
                "years", "years", "Over how many years do costs and losses count?", str(PROPOSED_YEARS)
            )
            rate = context.setting("discount", "chance", "At what discount rate?", percent(PROPOSED_DISCOUNT))
            chain = replace(chain, years=years, discount=rate)
        if problems := context.unusable:
            rows, them = counted(len(problems), "row"), "them" if problems[1:] else "it"
            context.pick(
                "rows", f"{rows} cannot be used. Mend the file, or go on.", {"skip": f"Go on without {them}"}, problems
            )
            context.notes += [f"{rows} could not be used, and went unread."]
            context.notes += problems[:MOST_DETAILS]
        return chain

    def onto(self, chain: SupplyChain | None) -> Imported:
        """An option takes the place of the model's option of that name."""
        if not chain:
            raise InputError(NO_LIST)
        cells, names = amounts.option_costs(self.selection), {folded(row.text(c.OPTION)) for row in self.options}
        self.context.cells.learn_decimal_mark(cells, ())
        amounts.ask_decimal_mark(cells, self.context)
        prices = read_money(self.context.cells, cells, [], chain.currency)[0]
        for measure in chain.measures:
            for level in (level.name for level in measure.levels if folded(measure.title_of(level.name)) in names):
                chain = without_option(chain, measure.name, level)
        chain = self.applied(chain, {cell.place: price for cell, price in zip(cells, prices, strict=True)})
        notes = as_messages(dict.fromkeys([*self.context.notes, *self.context.cells.notes()]))
        return Imported(chain, notes, self.selection.account())
