"""One row for each firm, beside a table of links that refers to it by name or by id."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence

from scm.formats.cells.grid import MOST_NAMED, Cell, folded
from scm.formats.cells.sheet import Listing, Row, Value
from scm.formats.lists.choices import Context
from scm.formats.lists.cleaning.untidy_rows import is_remark
from scm.formats.lists.header.columns import CUSTOMER, DAILY_LOSS, ID, INPUT, OF_A_LINK, SHARE, WHO
from scm.formats.lists.layouts.shared import check_count, named, view
from scm.formats.lists.values.figures import Figures
from scm.text import listing

NAME = "one row for each firm"


def fits(columns: Collection[str]) -> bool:
    return WHO in columns or ID in columns


def rows(table: Listing, context: Context) -> Iterator[Row]:
    if WHO in table.columns and ID in table.columns:
        yield from named(table, context)
        return
    by_name, seen = table if WHO in table.columns else view(table, {WHO: table.columns[ID]}), set()
    for row in table:
        found = row if by_name is table else Row(by_name, row.number, (*row.values, row.value(ID)))
        seen.add(found.value(WHO))
        check_count(len(seen), found)
        yield found


def joined(links: Sequence[Row], firms: Sequence[Row], context: Context, spare: Collection[str]) -> list[Row]:
    """The links, the firms that they mention, and `spare` ones. Any other would count as a target."""
    losing = {folded(row.text(WHO)) for row in firms if row.value(DAILY_LOSS)}
    links, buyers, parts = _with_last_buyers(links, losing) if losing else (links, {}, {})
    linked = {folded(row.text(name)) for row in links for name in (WHO, CUSTOMER)}.union(spare)
    kept, apart = [], dict[str, None]()
    for row in firms:
        who = folded(row.text(WHO))
        kept += [row.with_value(WHO, part) for part in parts.get(who, ())]
        if row.value(DAILY_LOSS) and who in buyers:
            context.notes.append(f"The loss for {row.text(WHO)} was given to {buyers[who]}, where its chain ends.")
            kept.append(row.with_value(WHO, buyers[who]))
        elif who in linked or not who:
            kept.append(row)
        elif who not in parts and not (is_remark(row.text(WHO)) and sum(map(bool, row.values)) < 2):
            apart[row.text(WHO)] = None
    if apart:
        context.notes.append(f"No link mentions these, so they were left out: {listing(list(apart), MOST_NAMED)}.")
    for name in OF_A_LINK:
        links = _passed_on(name, links, kept, context)
    return [*kept, *links]


def _with_last_buyers(
    links: Sequence[Row], losing: Collection[str]
) -> tuple[Sequence[Row], dict[str, str], dict[str, list[str]]]:
    """The links, the one end customer of each product that has a loss, and the parts of the customers that were split.

    A participant has one loss, so a customer that gets several inputs gets a part for each such product.
    """
    linking = [(folded(row.text(CUSTOMER)), folded(row.text(INPUT)), row) for row in links if row.value(CUSTOMER)]
    supplying = {folded(row.text(WHO)) for *_, row in linking}
    passing_on = supplying | {name for customer, name, _ in linking if name != customer}
    inputs, ends = defaultdict[str, set[str]](set), defaultdict[str, dict[str, Row]](dict)
    for customer, name, row in (link for link in linking if link[0] not in passing_on):
        inputs[customer].add(name)
        if name in losing and name not in supplying and customer not in losing:
            ends[name].setdefault(customer, row)
    buyers, parts = dict[str, str](), defaultdict[str, list[str]](list)
    for name, ((customer, row), *others) in ((name, found.items()) for name, found in ends.items()):
        if not others and len(inputs[customer]) > 1:
            buyers[name] = f"{row.text(INPUT)} at {row.text(CUSTOMER)}"
            parts[customer].append(buyers[name])
        elif not others:
            buyers[name] = row.text(CUSTOMER)
    moved = {id(row): buyers[name] for customer, name, row in linking if customer in parts and name in buyers}
    return [row.with_value(CUSTOMER, moved[id(row)]) if id(row) in moved else row for row in links], buyers, parts


def _passed_on(name: str, links: Sequence[Row], firms: Sequence[Row], context: Context) -> Sequence[Row]:
    """Copy what a firm's row says about its product to each of its links that leaves this blank."""
    stated: dict[str, Row] = {}
    for row in (row for row in firms if row.value(name)):
        before = stated.setdefault(folded(row.text(WHO)), row)
        if folded(before.text(name)) != folded(row.text(name)):
            problem = f"the {name.lower()} of {row.text(WHO)} is {row.text(name)} here, but {before.text(name)} before"
            context.cells.pass_over(row[name], f"{problem} ({before[name].place}).")
    if not stated:
        return links
    whole = _of_one_input(links, context) if name == INPUT and context.timed else set()
    return [
        _Joined(row, name, firm)
        if row.value(CUSTOMER)
        and not row.value(name)
        and id(row) not in whole
        and (firm := stated.get(folded(row.text(WHO))))
        else row
        for row in links
    ]


def _of_one_input(links: Sequence[Row], context: Context) -> set[int]:
    """The ids of rows whose shares make up one whole, so that what their suppliers make cannot part them."""
    shares, groups = Figures(SHARE, links, Context.of(context.choices.reading)), defaultdict[str, list[Row]](list)
    for row in (row for row in links if row.value(SHARE) and not row.value(INPUT)):
        groups[folded(row.text(CUSTOMER))].append(row)
    whole = (rows for rows in groups.values() if rows[1:] and abs(sum(shares.of(row) or 0 for row in rows) - 1) < 0.025)
    return {id(row) for rows in whole for row in rows}


class _Joined(Row):
    """A link's row, with one cell from its firm's."""

    __slots__ = ("firm", "link", "name")

    def __init__(self, link: Row, name: str, firm: Row) -> None:
        super().__init__(link.table, link.number, link.values)
        self.link, self.name, self.firm = link, name, firm

    def home(self, name: str) -> Row:
        return self.firm if name == self.name else self.link.home(name)

    def __getitem__(self, name: str) -> Cell:
        return self.home(name)[name]

    def value(self, name: str) -> Value:
        return self.home(name).value(name)

    def text(self, name: str) -> str:
        return self.home(name).text(name)
