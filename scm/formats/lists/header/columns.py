"""The columns of a supplier list, and the units and periods that their headings state."""

import re
from collections.abc import Iterator, Sequence

from scm.formats.cells.costs import PLURAL
from scm.formats.cells.grid import CellReader
from scm.formats.cells.periods import period_in
from scm.formats.cells.sheet import Listing, text_of
from scm.formats.cells.units import unit_in
from scm.model import Participant
from scm.model.fields import FIELDS, Column, plain_fields
from scm.text import quoted

# The columns that lay a list out, and what each then holds. Those of figures come from the declared fields.
LAYOUT = (
    Column("participant", "Participant", "The supplier that the row is about"),
    Column("supplies", "Supplies", "Its customer"),
    Column("echelon", "Echelon", "Its tier"),
    Column("level", "Level", "Its depth in an indented bill of materials"),
    Column("id", "Id", "The code by which links refer to it"),
    Column("suppliers", "Suppliers", "Those whom it depends on"),
    Column("path", "Path", "One step of a path across columns"),
    Column("alternate", "Alternate", "A second supplier of the same input"),
    Column("amount", "Amount", "The tonnes or the value delivered, from which shares are worked out"),
    Column("headroom", "Spare capacity", "How much more it can make, as a share of its own output"),
    Column("use", "Daily use", "How much of an input is used, which turns a stock in tonnes or pieces into days"),
)
# Those of a table of options, of outage records and of hazards.
OTHER_TABLES = (
    Column("option", "Option", "The name of something to fund"),
    Column("kind", "Kind", "Stock, fewer outages, shorter outages or second source"),
    Column("applies_to", "Applies to", "The participant or hazard that an option helps with"),
    Column("source", "Second source", "The supplier that an option brings in"),
    Column("days", "Days", "The days of stock that an option adds"),
    Column("effect", "Effect", "By how much an option makes outages fewer or shorter"),
    Column("yearly", "Yearly cost", "An option's running cost"),
    Column("start", "Start", "The day or the year in which an outage began"),
    Column("end", "End", "The day on which it ended"),
    Column("shortening", "Shortening", "By how much an option makes outages shorter"),
    Column("ready", "Ready after (months)", "How long it takes until an option works"),
    Column("hazard", "Hazard", "The name of an event that can hit several participants"),
    Column("hits", "Hits", "Those whom a hazard hits"),
    Column("capacity", "Capacity", "The usual output, with which what is lost or left is compared"),
    Column("revision", "Revision", "The version of a record, of which only the last counts"),
)
ALL = (*LAYOUT[:2], *(field.column for field in FIELDS if field.column), *LAYOUT[2:], *OTHER_TABLES)
COLUMN_OF = {column.role: column.heading for column in ALL}
WHO, CUSTOMER, ECHELON, LEVEL, ID, SUPPLIERS, PATH, ALTERNATE, AMOUNT, HEADROOM, USE = (
    column.heading for column in LAYOUT
)
OPTION, KIND, APPLIES_TO, SOURCE, DAYS, EFFECT, YEARLY, START, END = (column.heading for column in OTHER_TABLES[:9])
SHORTENING, READY, HAZARD, HITS, CAPACITY, REVISION = (column.heading for column in OTHER_TABLES[9:])
RATE, LENGTH, DEPTH, STOCK, OWN_STOCK, DAILY_LOSS, SPARE, DELAY = OF_TIME = tuple(
    COLUMN_OF[role] for role in ("rate", "length", "depth", "stock", "own_stock", "daily_loss", "spare", "delay")
)
INPUT, IMPACT, SHARE, CHANCE, COST, LOSS, PLACE, NOTE = (
    COLUMN_OF[role] for role in ("input", "impact", "share", "probability", "cost", "loss", "place", "note")
)
# The columns of every exported list, and the declared numbers that may follow them.
COLUMNS = (WHO, CUSTOMER, INPUT, IMPACT, CHANCE, COST, ECHELON)
FURTHER = {field.column.heading: field for field in plain_fields(Participant) if field.column and field.kind.is_number}
# Beside our own headings, a column "Share" has always been left out. So an export uses another heading.
EXPORTED_SHARE = "Share of the input"
REQUIRED = (WHO, CUSTOMER, CHANCE)
OF_A_LINK = (INPUT, IMPACT, SHARE, STOCK, SPARE, DELAY, HEADROOM, USE)
ROLE_OF = {name: role for role, name in COLUMN_OF.items()}
# A table may have several of these. The second is called "Path 2", and so on.
REPEATABLE = (CUSTOMER, PATH)
# In a loss's heading, this says that suppliers with a loss are meant to be targets.
AS_TARGET = "(as target)"
# "All figures in thousands" states a unit, and "A budget of 200 k€" does not.
IN_SCALE = re.compile(r"\bin (?:thousands|millions|billions|'?000)", re.IGNORECASE)
FIGURE = re.compile(r"\b(?!(?:19|20)\d\d\b|1[ ,.]?000)[1-9]")


def numbered(name: str, columns: Sequence[int]) -> dict[str, int]:
    return {f"{name} {count}" if count > 1 else name: column for count, column in enumerate(columns, 1)}


def all_of(table: Listing, name: str) -> list[str]:
    return [found for found in table.columns if unnumbered(found) == name]


def unnumbered(name: str) -> str:
    return name.rstrip("0123456789 ")


def stated_period(tables: Sequence[Listing], cells: CellReader, period: str = "") -> str:
    """The one period that the headings of losses and costs state. `period` is the model's, if it has one."""
    source = "the model is"
    for heading in (table.heading(name) for name in (LOSS, COST) for table in tables if name in table.columns):
        stated = period_in(heading.text)
        if stated and not period:
            period, source = stated, f"{quoted(heading.text)} is"
        elif stated and stated != (period_in(f"per {period}") or period):
            problem = f"{quoted(heading.text)} is per {stated}, but {source} per {period}."
            cells.complain(heading, f"{problem} Costs and losses must cover the same period.")
    return period


def unit_notes(table: Listing) -> Iterator[str]:
    """A unit that is written down, and that the costs or losses may not have been given."""
    for column in (COST, LOSS):
        if column in table.columns:
            yield from _unit_notes(table, column, PLURAL[column.lower()])


def _unit_notes(table: Listing, column: str, amounts: str) -> Iterator[str]:
    heading = table.heading(column)
    unit = unit_in(heading.text)
    if unit.unclear:
        doubt = f"{heading.place}: the unit in {quoted(heading.text)} is not clear."
        yield f"{doubt} {amounts.title()} were read as they stand."
    for title in (text_of(value) for line in table.above for value in line.values.values()):
        stated = unit_in(title)
        if stated.scale not in (None, unit.scale) and (
            IN_SCALE.search(title) or (stated.currency and not FIGURE.search(title))
        ):
            yield (
                f"{quoted(title.strip())}, above the header, was not taken as the unit of the {amounts}. "
                f'If it is, put it in their heading: "{column} ({stated.label})".'
            )
            return
