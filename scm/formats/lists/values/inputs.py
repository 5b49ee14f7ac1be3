"""From links to each customer's inputs, and which of its suppliers are alternatives."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from scm.formats.cells.grid import folded
from scm.formats.cells.placeholders import DITTO, SPREADSHEET_ERROR, is_pending, is_placeholder
from scm.formats.cells.sheet import Row
from scm.formats.lists.choices import Context
from scm.formats.lists.header import columns as c
from scm.formats.lists.header.sheet_selection import Selection
from scm.formats.lists.survey import Question
from scm.formats.lists.values.chances import Chances
from scm.formats.lists.values.figures import Figures
from scm.formats.lists.values.link import Link
from scm.formats.lists.values.shares import SharedInputs
from scm.model import Input
from scm.model.origin import DEFAULTED, RATED
from scm.text import listing, percent, quoted

FIGURES = {"share": c.SHARE, "stock": c.STOCK, "spare": c.SPARE, "delay": c.DELAY, "headroom": c.HEADROOM}


def suppliers_of(inputs: Mapping[str, Sequence[Input]], names: Iterable[str]) -> dict[str, list[str]]:
    """Each participant's suppliers, all by their folded names."""
    return {key: [folded(source) for needed in inputs.get(key, ()) for source in needed.sources] for key in names}


class Needs:
    """For each customer and input, the links by supplier. Links that name no input are under ""."""

    def __init__(self, links: Sequence[Link], exported: bool, selection: Selection, context: Context) -> None:
        self.context, self.cells, self.exported = context, context.cells, exported
        rows = [link.row for link in links]
        self.impacts = Chances(c.IMPACT, rows, selection, context)
        present = {c.unnumbered(name) for table in selection.tables for name in table.listing.columns}
        present |= {c.SHARE} if c.AMOUNT in present else set()
        self.figures = {key: Figures(name, rows, context) for key, name in FIGURES.items() if name in present}
        self.default = context.choices.default("impact")
        self.groups: dict[str, dict[str, dict[str, Link]]] = {}
        # With stocks or amounts, an input that is missing is simply missing, and no impact is assumed.
        self.is_certain = context.timed or any(c.AMOUNT in table.listing.columns for table in selection.tables)
        for link in links:
            self._add(link)
        if links and self.default is None and not self.impacts.known and not self.is_certain:
            text = "No impacts are given, so losing any input disrupts its customer for certain. Is the chance lower?"
            context.questions.append(Question("default", text, False, "chance", ("100%",), "defaults", "impact="))

    def _add(self, link: Link) -> None:
        row = link.row
        link.input = self._input(row)
        for key, column in self.figures.items():
            setattr(link, key, column.of(row))
        impact = self.impacts.of(row, "the impact is 100%" if self.default is None else "it takes the default")
        link.impact = next(figure for figure in (impact, self.default, 1.0) if figure is not None)
        group = self.groups.setdefault(link.customer, {}).setdefault(folded(link.input), {})
        first = group.setdefault(link.supplier, link)
        if first is not link:
            self._repeated(link, first)
        elif impact is None and not (self.is_certain and self.default is None):
            note = "100%, as none is given" if self.default is None else f"{percent(self.default)}, the default"
            self.context.assume(link.customer, "impact", DEFAULTED, note, link.supplier)
        elif rating := self.impacts.rating_of(row):
            self.context.assume(link.customer, "impact", RATED, rating, link.supplier)

    def _repeated(self, link: Link, first: Link) -> None:
        row = link.row
        if (link.impact, link.share, link.stock) == (first.impact, first.share, first.stock):
            self.cells.assume(row[c.WHO], "repeats a link that is listed before, which was counted once.")
        else:
            what = "impact" if link.impact != first.impact else "share" if link.share != first.share else "stock"
            problem = f"the link from {row.owner} to {row.text(c.CUSTOMER)} is listed twice, with another {what} before"
            self.cells.pass_over(row[c.WHO], f"{problem} ({first.row[c.WHO].place}).")

    def _input(self, row: Row) -> str:
        value = row.value(c.INPUT)
        name = value if isinstance(value, str) else self.cells.text(row[c.INPUT])
        if self.exported or not name:
            return name
        if DITTO.fullmatch(name):
            self.cells.complain(row[c.INPUT], f"{quoted(name)} points to another row. Write out the input's name.")
        elif SPREADSHEET_ERROR.fullmatch(name):
            self.cells.complain(row[c.INPUT], f"it holds the error {name}.")
        elif is_placeholder(name):
            self.cells.optional(row[c.INPUT], "it makes no suppliers alternatives")
            if is_pending(name):
                self.cells.doubts.append((row.owner, f"What it supplies was {quoted(name)}, so it has no alternative."))
            return ""
        return name

    def input_names(self, customer: str) -> list[str]:
        return [next(iter(links.values())).input for key, links in self.groups.get(customer, {}).items() if key]

    def inputs(self, names: Mapping[str, str], order: Sequence[Link]) -> dict[str, tuple[Input, ...]]:
        """Each customer's inputs, in the order of their first rows. `names` has the spelling of each participant."""
        made: dict[int, Input] = {}
        shared = SharedInputs(names, self.context)
        has_shares, unshared = any(link.share is not None for link in order), list[str]()
        for customer, groups in self.groups.items():
            for key, group in groups.items():
                links = list(group.values())
                if has_shares and any(link.share is not None for link in links):
                    made |= {id(first): needed for first, needed in shared.inputs(links)}
                elif key:
                    made[id(links[0])] = self._alternatives(links, names)
                    if has_shares and len(links) > 1:
                        unshared.append(f"{links[0].input} to {names[customer]}")
                else:
                    made |= {id(link): Input((names[link.supplier],), link.impact) for link in links}
        shared.finish()
        if unshared:
            self.context.notes.append(f"With no shares, the suppliers of these are alternatives: {listing(unshared)}.")
        found: dict[str, list[Input]] = {}
        for link in (link for link in order if id(link) in made):
            found.setdefault(link.customer, []).append(self._with_terms(self._with_stock(made[id(link)], link), link))
        return {customer: tuple(inputs) for customer, inputs in found.items()}

    def _with_stock(self, needed: Input, first: Link) -> Input:
        """An input has one stock. Where its rows differ, each stock is taken to cover that supplier's share."""
        if not self.context.timed:
            return needed
        group = self.groups[first.customer][folded(first.input)]
        stocks = {name: stock for name in needed.sources if (stock := group[folded(name)].stock) is not None}
        if len(set(stocks.values())) < 2:
            return replace(needed, stock=next(iter(stocks.values()), None))
        pooled = sum(share * stocks.get(name, 0) for name, share in needed.shares.items()) or min(stocks.values())
        how = "weighted by their shares" if needed.shares else "taken as the least of them"
        cell = group[folded(next(iter(stocks)))].row[c.STOCK]._replace(owner=first.row.text(c.CUSTOMER))
        self.cells.doubt(cell, "stock", f"differs from others of the same input, so they were {how}.")
        return replace(needed, stock=round(pooled, 6))

    def _with_terms(self, needed: Input, first: Link) -> Input:
        """Spare capacity is shared out as a supplier's output is. It is of no use where nobody else can fail."""
        if not self.context.timed or len(needed.sources) < 2:
            return needed
        group = self.groups[first.customer][folded(first.input)]
        links = {name: group[folded(name)] for name in needed.sources}
        spare = {
            name: round(needed.shares.get(name, 0) * (link.headroom or 0), 9) or None for name, link in links.items()
        }
        spare |= {name: link.spare for name, link in links.items() if link.spare is not None}
        spare = {name: share and min(share, 1.0) for name, share in spare.items()}
        return needed.with_terms(spare, {name: link.delay for name, link in links.items()})

    def _alternatives(self, links: Sequence[Link], names: Mapping[str, str]) -> Input:
        first, *others = links
        for link in others:
            if link.impact != first.impact:
                here, before = (r[c.IMPACT if c.IMPACT in r.table.columns else c.WHO] for r in (link.row, first.row))
                self.cells.complain(
                    here,
                    f"alternatives for {quoted(link.input)} share one impact, but it is {link.impact:g} here and "
                    f"{first.impact:g} before ({before.place}). A blank impact is {self.default or 1:g}.",
                )
            elif is_placeholder(link.input):
                self.cells.assume(
                    link.row[c.INPUT], "was read as an input's name, as in an export, so it joins alternatives."
                )
        return Input(tuple(names[link.supplier] for link in links), first.impact, " ".join(first.input.split()))
