"""The tables in some files, found by their sure headings or else by all that their cells show."""

from collections import Counter
from collections.abc import Callable, Sequence
from functools import cache

from scm.errors import InputError
from scm.formats.cells.grid import folded
from scm.formats.cells.sheet import HEADER_WITHIN, Line, Sheet, text_of
from scm.formats.lists.choices import Choices
from scm.formats.lists.header import columns as c
from scm.formats.lists.header.blocks import blocks_of, without_dittos
from scm.formats.lists.header.content import SEVERAL, Known, Sort
from scm.formats.lists.header.rearranging import members_of, rearranged
from scm.formats.lists.header.settings import Settings
from scm.formats.lists.header.table_finder import SAMPLED, Table, table_in, top_of
from scm.formats.lists.layouts import firms, indented

# A file's sheets, or the ways in which a text splits into cells, of which only one is right.
Source = Sequence[Sheet]


def no_list() -> InputError:
    return InputError(f'No row has headings such as "{c.WHO}", "{c.CUSTOMER}" and "{c.CHANCE}", which a list needs.')


class Finder:
    """Each way gives the tables of each source."""

    def __init__(self, sources: Sequence[Source], choices: Choices) -> None:
        self.choices, self.settings, self._top = choices, Settings(), cache(top_of)
        self.sources = [[self._split(source)] if source and source[0].is_text else source for source in sources]

    def _split(self, readings: Source) -> Sheet:
        """The way of splitting a text into cells that is most like a list."""
        found, errors = [], []
        for sheet in readings:
            try:
                table = table_in(sheet, self._top(sheet)[: HEADER_WITHIN + 1], self.choices, None)
            except InputError as error:  # Under the wrong delimiter, sound quotation marks can look broken.
                errors.append(error)
                continue
            if table and table.is_ours:
                return sheet
            found += [table] if table else []
        best = max(found, key=lambda table: table.score, default=None)
        if errors and not (best and any(best.score)):
            raise errors[0]
        if not best:
            raise no_list()
        return best.sheet

    def by_headings(self, is_wanted: Callable[[Sheet], bool]) -> list[list[Table]]:
        return self._tables([list(filter(is_wanted, source)) for source in self.sources], None)

    def by_content(self, is_wanted: Callable[[Sheet], bool]) -> list[list[Table]]:
        """The first look finds the links. The second knows their names, and so can tell what the other columns name."""
        self.settings.read({sheet: self._top(sheet) for source in self.sources for sheet in source if not sheet.hidden})
        blocks = [
            [block for sheet in filter(is_wanted, source) for block in self._blocks(sheet)] for source in self.sources
        ]
        known = Known(_recurring([self._top(block) for source in blocks for block in source]))
        blocks = self._rearranged(self._tables(blocks, known), known)
        known = Known(_recurring([self._top(block) for source in blocks for block in source]))
        _learn(known, [table for found in self._tables(blocks, known) for table in found])
        found = self._tables(blocks, known)
        for table in (table for tables in found for table in tables):
            table.belongs = _belongs(table, known)
        return found

    def _rearranged(self, found: Sequence[Sequence[Table]], known: Known) -> list[list[Sheet]]:
        everything = [table for tables in found for table in tables]
        worded = (one for table in everything for one in table.contents.values() if one.sort in (Sort.WORDS, Sort.CODE))
        known.entries = {text for column in worded for text in column.entries}
        joined = [other for other in everything if any(members_of(table, other) for table in everything)]
        return [
            [rearranged(table, joined, known) or table.sheet for table in tables if table not in joined]
            for tables in found
        ]

    def _blocks(self, sheet: Sheet) -> list[Sheet]:
        lines = self._top(sheet)
        if len(lines) == HEADER_WITHIN + SAMPLED:
            return [sheet]
        kept = list(without_dittos(self.settings.without(sheet, lines)))
        blocks = blocks_of(sheet, kept)
        return [sheet] if len(blocks) == 1 and kept == lines else blocks

    def _tables(self, sources: Sequence[Source], known: Known | None) -> list[list[Table]]:
        def table(sheet: Sheet, may_indent: bool = True) -> Table | None:
            return table_in(sheet, self._top(sheet), self.choices, known, may_indent)

        found = [list(filter(None, map(table, source))) for source in sources]
        # Beside a table of links, a level is a firm's tier, and no indentation.
        if any(c.CUSTOMER in one.listing.columns and not one.sheet.hidden for tables in found for one in tables):
            return [[(one.layout is indented and table(one.sheet, False)) or one for one in tables] for tables in found]
        return found


def _recurring(blocks: Sequence[Sequence[Line]]) -> set[str]:
    """The texts that stand in more than one column, alone or among other names."""
    columns: dict[tuple[int, int], set[str]] = {}
    for number, lines in enumerate(blocks):
        for column, value in (entry for line in lines if len(line.values) > 1 for entry in line.values.items()):
            text = folded(text_of(value))
            if isinstance(value, str) or (text.isdigit() and len(text) > 2 and not text.endswith("00")):
                columns.setdefault((number, column), set()).update([text, *SEVERAL.split(text)])
    counts = Counter(text for texts in columns.values() for text in texts)
    return {text for text, count in counts.items() if count > 1 and text}


def _entries(table: Table, *names: str) -> set[str]:
    return {text for column in filter(None, map(table.content, names)) for text in column.entries}


def _learn(known: Known, tables: Sequence[Table]) -> None:
    for table in (table for table in tables if table.has_links):
        known.names |= _entries(table, c.WHO, c.CUSTOMER, c.SUPPLIERS, *c.all_of(table.listing, c.PATH))
        known.inputs |= _entries(table, c.INPUT)
    for table in (table for table in tables if table.layout is firms):
        if not known.names.isdisjoint(own := _entries(table, c.WHO, c.ID)):
            known.names |= own
        if losses := table.content(c.DAILY_LOSS):
            for column in filter(None, map(table.content, (c.WHO, c.ID))):
                known.with_losses |= {name for name, loss in zip(column.texts, losses.texts, strict=True) if loss}

    known.names |= {name.split()[0] for name in known.names} - known.inputs


def _belongs(table: Table, known: Known) -> bool:
    """A table of names that no link has is about something else, unless the analyst or its headings say otherwise."""
    if table.chosen or table.sheet.is_text or not known.names or table.has_links or not table.is_list:
        return True
    is_named = not (known.names | known.inputs).isdisjoint(_entries(table, c.WHO, c.ID))
    return is_named or c.DAILY_LOSS in table.listing.columns or table.is_sampled
