"""Which rows count, and the questions that arise where rows of several years, flows or kinds stand together."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache, partial

from scm.errors import InputError
from scm.formats.cells.grid import tidied
from scm.formats.cells.sheet import Line, Value, text_of
from scm.formats.lists.choices import Context, plain
from scm.formats.lists.header import columns as c
from scm.formats.lists.header.content import Sort
from scm.formats.lists.header.headings import words_of
from scm.formats.lists.header.table_finder import Table
from scm.formats.lists.layouts import indented
from scm.formats.lists.survey import Question
from scm.messages import Message, Remedy, Setting
from scm.text import listing, quoted

# Amounts that differ in one of these must not be added up.
DIMENSION = re.compile(
    r".*\b(?:year|period|time|month|flow|direction|reporter|importer|type|unit|element|indicator)\b.*"
)
# Headings of a bill of materials, and the entries under them that mean a part is not used.
NOT_FITTED = {
    "qty|quantity": r"0+(?:[.,]0+)?",
    "dnp|dnf|do not (?:populate|fit|place)|not fitted": r"dn[pf]|y(?:es)?|x|true|1",
}
# Entries that say that a row does not count, and headings of columns that could say so in other words.
VOID = re.compile(
    r"(?:cancell?ed|withdrawn|void|deleted|duplicate|superseded|rejected|dropped|dismissed|ruled out|inactive"
    r"|terminated"
    r"|expired|former|discontinued|obsolete|near miss|false alarm|excluded?|not (?:pursued|taken forward"
    r"|in use))(?: ?[(–:,-].*)?"
)
FLAG, NO = re.compile(r"\b(?:active|include\w*|in scope|current|valid)\b"), ("n", "no", "false")
MOST_CUSTOMERS, MOST_OPTIONS = 12, 500


@lru_cache(maxsize=4096)
def _entry(value: Value) -> str:
    return " ".join(tidied(text_of(value)).split()).removesuffix(".0")


def apply(tables: Sequence[Table], context: Context) -> None:
    for table in tables:
        wanted, unwanted, used = defaultdict[int, set[str]](set), defaultdict[int, set[str]](set), []
        by_heading = {plain(cell.text): column for column, cell in reversed(list(table.listing.headings.items()))}
        for entry in context.choices.filters:
            heading, _, value = entry.partition("=")
            if column := by_heading.get(plain(heading.removesuffix("!"))):
                (unwanted if heading.endswith("!") else wanted)[column].add(_entry(value).casefold())
                used.append(entry)
        if used:
            context.choices.used |= {("where", entry) for entry in used}
            everything, table.listing.sifted_by = table.listing.lines, (*wanted, *unwanted)
            table.listing.sift = partial(_sifted, wanted, unwanted, table.listing.columns.get(c.LEVEL, 0))
            if next(everything(), None) is None:
                table.listing.sift = iter
                raise InputError(
                    Message(_nothing_left(table, [*wanted, *unwanted]), about=Setting("where", tuple(used)))
                )


def _nothing_left(table: Table, columns: Sequence[int]) -> str:
    found = {
        column: Counter(_entry(line.values.get(column, "")) for line in table.listing.lines()) for column in columns
    }
    return "the filter leaves no row." + "".join(
        f" Under {quoted(table.listing.headings[column].text)} there are {listing(list(map(quoted, values)), 8)}."
        for column, values in found.items()
        if values
    )


def _sifted(
    wanted: Mapping[int, set[str]], unwanted: Mapping[int, set[str]], levels: int, lines: Iterator[Line]
) -> Iterator[Line]:
    """In a bill of materials, what goes into a part is left out with it."""
    tests = [(column, values, True) for column, values in wanted.items()]
    tests += [(column, values, False) for column, values in unwanted.items()]
    dropped = None
    for line in lines:
        depth = indented.depth(_entry(line.values.get(levels, ""))) if levels else None
        if dropped is not None and depth is not None and depth > dropped:
            continue
        dropped = depth
        if all((_entry(line.values.get(column, "")).casefold() in values) is keep for column, values, keep in tests):
            dropped = None
            yield line


def ask(table: Table, context: Context) -> None:
    columns, headings = table.listing.columns, table.listing.headings
    unused = {column: words_of(cell.text) for column, cell in headings.items() if column not in columns.values()}
    if context.timed:
        _ask_of_void_rows(table, context)
    if table.is_statistics:
        _ask_of_exports(table, context)
    if c.AMOUNT in columns and not (context.timed and c.INPUT in columns):
        _ask_of_statistics(table, [column for column, words in unused.items() if DIMENSION.fullmatch(words)], context)
    for column, words in unused.items() if table.layout is indented else ():
        for pattern in (pattern for heading, pattern in NOT_FITTED.items() if re.fullmatch(heading, words)):
            entries = dict.fromkeys(_entry(line.values.get(column, "")) for line in table.listing.lines())
            if idle := [entry for entry in entries if re.fullmatch(pattern, entry, re.IGNORECASE)]:
                heading, answer = headings[column].text, ("Leave them out",)
                text = f"Some parts have {quoted(idle[0])} under {quoted(heading)}, and may not be needed at all."
                filters = (tuple(f"{heading}!={entry}" for entry in idle),)
                question = Question("rows", text, False, "one", answer, "where", heading, answer, filters)
                context.questions.append(question)
                context.notes.append(Message(text, remedy=Remedy("To leave them out: {}", (question.setting,), "")))


def _ask_of_void_rows(table: Table, context: Context) -> None:
    """A column that is not read may say that some rows do not count."""
    worded = [column for column in table.unread if column.sort in (Sort.WORDS, Sort.CODE)]
    lines = list(table.listing.lines()) if worded else []
    for column in worded:
        entries = dict.fromkeys(_entry(line.values.get(column.number, "")) for line in lines)
        is_flag = FLAG.search(words_of(column.heading))
        void = [entry for entry in entries if VOID.fullmatch(entry.casefold()) or (is_flag and entry.casefold() in NO)]
        if void and len(void) < len(entries):
            text = (
                f"Some rows have {listing(list(map(quoted, void)), 4, 'or')} under {quoted(column.heading)}. Do "
                "they count?"
            )
            filters = (
                tuple(f"{column.heading}!={entry}" for entry in void),
                tuple(f"{column.heading}={entry}" for entry in entries),
            )
            answers = ("Leave them out", "They count")
            context.questions.append(
                Question("rows", text, True, "one", answers[:1], "where", column.heading, answers, filters)
            )


def _ask_of_exports(table: Table, context: Context) -> None:
    """In a country's exports, the partners are buyers."""
    headings = {column: words_of(cell.text) for column, cell in table.listing.headings.items()}
    flows = [column for column, words in headings.items() if re.search("flow|direction|element", words)]
    entries = {
        _entry(line.values.get(column, "")).casefold()
        for line in (table.listing.lines() if flows else ())
        for column in flows
    }
    are_exports = any(re.match(r"(?:re-?)?export|x$", entry) for entry in entries)
    if (
        are_exports
        and "partner" in headings[table.listing.columns[c.WHO]]
        and not any(re.match("import|m$", entry) for entry in entries)
    ):
        reporters = sorted(
            (n for n, words in headings.items() if "reporter" in words), key=lambda n: "code" in headings[n]
        )
        options = tuple(table.listing.headings[n].text for n in (*reporters[:1], table.listing.columns[c.WHO]))
        text = (
            f"These rows are exports, so those under {quoted(options[-1])} buy, and do not supply. Which column "
            "names the suppliers?"
        )
        context.questions.append(
            Question("column", text, True, "one", options[:-1], "columns", "participant=", options)
        )


def _has_another_quantity(table: Table) -> bool:
    """Whether the amount that is read is money, and stands beside a quantity."""
    of_money = re.search("value|usd|eur|spend", words_of(table.listing.heading(c.AMOUNT).text))
    return bool(
        of_money and re.search("qty|quantity|weight", " ".join(words_of(cell.text) for cell in table.listing.unused))
    )


def _split_alike(rows: Iterable[Sequence[str]], one: int, other: int) -> bool:
    pairs = {(row[one], row[other]) for row in rows}
    return len(pairs) == len(dict(pairs)) == len({second for _, second in pairs})


def _ask_of_statistics(table: Table, dimensions: Sequence[int], context: Context) -> None:
    headings, customers = table.listing.headings, table.listing.columns.get(c.CUSTOMER, 0)
    amounts, suppliers = table.listing.columns[c.AMOUNT], table.listing.columns[c.WHO]
    met = Counter(
        tuple(_entry(line.values.get(column, "")) for column in (customers, *dimensions, suppliers))
        for line in table.listing.lines()
        if line.values.get(amounts)
    )
    names, asked = tuple(dict.fromkeys(key[0] for key in met)), list[Question]()
    # Columns that split the rows alike, as a code and its name do, are one question. The name comes first.
    splitting: list[int] = []
    for place, column in sorted(
        enumerate(dimensions, 1), key=lambda entry: "code" in words_of(headings[entry[1]].text)
    ):
        by_customer, by_link = defaultdict[str, set[str]](set), defaultdict[tuple[str, str], set[str]](set)
        for key in met:
            by_customer[key[0]].add(key[place])
            by_link[key[0], key[-1]].add(key[place])
        # A type is often worded in several ways, and the unit of a quantity says nothing of a value in money.
        words = words_of(headings[column].text)
        is_beside_the_point = "type" in words or ("unit" in words and _has_another_quantity(table))
        groups = by_link.values() if is_beside_the_point else by_customer.values()
        mixed = sorted({value for values in groups if len(values) > 1 for value in values} - {""})
        if mixed and not any(_split_alike(met, place, other) for other in splitting):
            splitting.append(place)
            asked.append(_which(headings[column].text, mixed, list(by_customer.values()), context))
    heading = headings[customers].text if customers else ""
    if len(names) > MOST_CUSTOMERS and not any(entry.startswith(f"{heading}=") for entry in context.choices.filters):
        text = f"The file has {len(names):,} entries under {quoted(heading)}. Which of them do you want to plan for?"
        asked = [
            Question("rows", text, bool(asked), "several", names[:1], "where", f"{heading}=", names[:MOST_OPTIONS])
        ]
    context.questions += asked


def _which(heading: str, values: Sequence[str], of_customers: Sequence[set[str]], context: Context) -> Question:
    """A value that some customer lacks is chosen by ruling out the others, so that this customer keeps its rows."""
    text = f"Under {quoted(heading)} there are {listing(list(map(quoted, values)), 4)}, which must not be added up."
    if {plain(f"{heading}={value}") for value in values} <= set(map(plain, context.choices.filters)) and values[1:]:
        raise InputError(f"{text} Let the filter choose one of them.")
    entries = tuple(
        (f"{heading}={value}",)
        if value[:1].isdigit() or all(value in own for own in of_customers)
        else tuple(f"{heading}!={other}" for other in values if other != value)
        for value in values
    )
    likely = [value for value in values if re.fullmatch("imports?|m", value, re.IGNORECASE)]
    proposed = (likely or (values[::-1] if values[0][:1].isdigit() else values))[0]
    return Question(
        "rows", f"{text} Which counts?", True, "one", (proposed,), "where", f"{heading}=", tuple(values), entries
    )
