"""The traces that a misread list leaves, looked for once its rows are read, whatever its layout.

They are end products that nobody meant, a total that passes for a supplier, and two names that became one.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

from scm.formats.cells.grid import MOST_NAMED, folded
from scm.formats.cells.sheet import Row
from scm.formats.lists.choices import Context
from scm.formats.lists.cleaning.untidy_rows import TOTAL, is_remark
from scm.formats.lists.header.columns import AMOUNT, CHANCE, CUSTOMER, INPUT, LEVEL, SHARE, WHO
from scm.messages import Message, advise
from scm.text import listing, quoted

WORLD = re.compile(
    r"_?(?:(?:total,? )?(?:world|global|all (?:countries|partners|origins)),?(?: total)?)(?: ?\(.*\))?", re.IGNORECASE
)
BLANKS = {"above": "A blank repeats the customer above", "none": "They supply nobody, and are end products"}


def mended(rows: Sequence[Row], context: Context) -> list[Row]:
    return list(_without_named_totals(_kept_apart(_continued(rows, context), context), context))


def _continued(rows: Sequence[Row], context: Context) -> Sequence[Row]:
    """People write a customer once, on the left, and leave the cells under it blank."""
    ends = {folded(row.text(CUSTOMER)) for row in rows}
    filled, above = dict[int, Row](), None
    for place, row in enumerate(rows):
        columns, who = row.table.columns, row.text(WHO)
        above = row if row.value(CUSTOMER) else above
        if not above or above is row or above.table is not row.table or LEVEL in columns:
            continue
        if (
            columns[CUSTOMER] < columns[WHO]
            and who
            and (row.value(SHARE) or not (is_remark(who) or folded(who) in ends))
        ):
            filled[place] = row.with_value(CUSTOMER, above.value(CUSTOMER))
        # The same goes for an input, under one that has a share.
        before = filled.get(place - 1, rows[place - 1])
        if place in filled and before.value(SHARE) and before.value(INPUT) and not row.value(INPUT):
            filled[place] = filled[place].with_value(INPUT, before.value(INPUT))
    if not filled:
        return rows
    names = listing(list(dict.fromkeys(row.text(WHO) for row in filled.values())))
    details = [Message("the customer is blank.", row[CUSTOMER].place) for row in filled.values()]
    if context.pick("blank", f"No customer stands beside {names}. Why?", BLANKS, details) == "above":
        return [filled.get(place, row) for place, row in enumerate(rows)]
    return rows


def _kept_apart(rows: Sequence[Row], context: Context) -> Sequence[Row]:
    """Letter case is usually a slip, but 10 mΩ is not 10 MΩ. So a name with a number in it gets an offer."""
    written, apart = defaultdict[str, dict[str, None]](dict), dict[str, str]()
    for name in dict.fromkeys(row.text(column) for row in rows for column in (WHO, CUSTOMER)):
        written[folded(name)][" ".join(name.split())] = None
    merged = []
    for names in (list(names) for names in written.values() if len(names) > 1):
        apart |= {name: f"{name} ({n})" for n, name in enumerate(names, 1) if context.choices.keeps(name)}
        if apart.keys().isdisjoint(names) and re.search(r"\d ?[^\W\d]", names[0]):
            merged.append(names)
    for names in merged[:MOST_NAMED]:
        text = f"{listing(list(map(quoted, names)))} differ only in letter case, and were read as one."
        context.offer_to_keep(names, text, text, "Keep them apart", names[1:])

    def renamed(row: Row) -> Row:
        for column in (WHO, CUSTOMER):
            row = row.with_value(column, apart[row.text(column)]) if row.text(column) in apart else row
        return row

    return list(map(renamed, rows)) if apart else rows


def _without_named_totals(rows: Sequence[Row], context: Context) -> Iterator[Row]:
    """A total with a probability or suppliers of its own is meant as a participant."""
    supplied = {folded(row.text(CUSTOMER)) for row in rows}
    totals = {name for name in {row.text(WHO) for row in rows} if WORLD.fullmatch(name) or TOTAL.fullmatch(name)}
    totals -= (
        {row.text(WHO) for row in rows if row.value(CHANCE) or folded(row.text(WHO)) in supplied} if totals else {""}
    )
    for row in rows:
        name = row.text(WHO)
        is_total = name in totals and row.value(CUSTOMER) and (name != "Total" or row.value(AMOUNT))
        if is_total and not context.choices.keeps(name):
            remedy = advise("If it is a supplier: {}", "keep", name, on_page="")
            context.notes.append(Message(f"{quoted(name)} was read as a total, and left out.", remedy=remedy))
            context.totals.append(row)
        else:
            yield row
