"""Whom a cell names: one participant or several, by name, by code, in short, or as a group such as a place."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import cache, cached_property

from scm.countries import place_key
from scm.errors import InputError
from scm.formats.cells.grid import folded
from scm.formats.cells.sheet import text_of
from scm.formats.lists.choices import Context
from scm.formats.lists.cleaning.spellings import LEGAL_FORM
from scm.formats.lists.cleaning.untidy_rows import MOST_PIECES_IN_A_NAME, SEPARATORS
from scm.formats.lists.header import columns as c
from scm.formats.lists.header.headings import all_words
from scm.formats.lists.header.table_finder import Table
from scm.formats.lists.layouts import firms
from scm.text import listing, quoted, suggestion

FILLERS = frozenset({"the", "of", "in", "at", "and", "for", "a", "an", "our", "to"})
ALL = frozenset(
    {"all", "every", "each", "both", "everyone", "everybody", "everywhere", "any", "two", "three", "four", "five"}
)
ANY_FIRM = frozenset({"site", "supplier", "firm", "company", "plant", "customer", "user", "participant", "facility"})


def stems(text: str) -> list[str]:
    words = (word for word in all_words(text).split() if word not in FILLERS)
    return [re.sub(r"(?<=\w\w)ies$", "y", word).removesuffix("s") or word for word in words]


class Directory:
    """`places` has who is in each place. The tables of firms among the `tables` say which groups each belongs to."""

    def __init__(
        self, names: Iterable[str], places: Mapping[str, Sequence[str]], tables: Sequence[Table], context: Context
    ) -> None:
        self.names, self.tables, self.context = {folded(name): name for name in names}, tables, context
        self.places = {place_key(place): (place, people) for place, people in places.items()}
        self.one = cache(self._one)

    def exactly(self, text: str) -> str:
        context = self.context
        return self.names.get(folded(context.choices.spelling(context.aliases.get(folded(text), text))), "")

    def place(self, text: str) -> tuple[str, Sequence[str]] | None:
        return self.places.get(place_key(text)) or self.places.get(place_key(text.upper()))

    @cached_property
    def _words(self) -> dict[str, set[str]]:
        return {name: {word for word in stems(name) if not LEGAL_FORM.fullmatch(word)} for name in self.names.values()}

    @cached_property
    def _by_word(self) -> dict[str, set[str]]:
        found = defaultdict[str, set[str]](set)
        for name, words in self._words.items():
            for word in words:
                found[word].add(name)
        return dict(found)

    def mentioned(self, text: str) -> list[str]:
        """Those that some words name in full, or else by a first word that no other name has."""
        words = stems(text)
        rare = sorted({name for word in words if len(own := self._by_word.get(word, ())) <= 20 for name in own})
        coded = [
            name for word in re.findall(r"[\w-]*\d[\w-]*", text) if not word.isdigit() and (name := self.exactly(word))
        ]
        whole = [name for name in rare if self._words[name] <= set(words)]
        return (
            coded
            or whole
            or [name for name in rare if stems(name)[0] in words and len(self._by_word.get(stems(name)[0], ())) == 1]
        )

    def _one(self, text: str) -> str:
        """The one name that is meant, or nothing. A name may be cut short, or have a remark beside it."""
        parts = [text, re.sub(r"\(.*?\)", "", text).strip(), *re.findall(r"\((.*?)\)", text)]
        if name := next(filter(None, map(self.exactly, parts)), ""):
            return name
        words = {word for word in all_words(parts[1]).split() if word not in FILLERS and not LEGAL_FORM.fullmatch(word)}
        having = (
            set.intersection(*(self._by_word.get(word, set()) for word in stems(" ".join(words)))) if words else set()
        )
        longer = [name for name in having if words <= set(all_words(name).split())]
        shorter = [
            name
            for name in self.mentioned(text)
            if words > set(all_words(name).split()) - FILLERS or name == self.exactly(text.split()[0])
        ]
        if len(found := longer or shorter) != 1 or self.place(text):
            return ""
        self.context.notes.append(f"{quoted(text)} was read as {found[0]}.")
        return found[0]

    def several(self, text: str) -> list[str]:
        """All who are named. It is nobody for a word such as "all", whose meaning the caller knows."""
        if name := self.exactly(text):
            return [name]
        if set(stems(text)) & ALL and set(stems(text)) <= ALL | ANY_FIRM:
            return []
        pieces, found, start = SEPARATORS.split(re.sub(r"\([^()]*[,;][^()]*\)", "", text).strip(" .")), list[str](), 0
        while start < len(pieces):
            ends = range(min(len(pieces), start + 2 * MOST_PIECES_IN_A_NAME - 1), start, -2)
            end = next((end for end in ends if self.exactly("".join(pieces[start:end]))), start + 1)
            if (piece := "".join(pieces[start:end])) and not LEGAL_FORM.fullmatch(all_words(piece)):
                found += [name] if (name := self.one(piece)) else self._group(piece)
            start = end + 1
        return list(dict.fromkeys(found))

    def _group(self, text: str) -> Sequence[str]:
        located = self.place(text) or self.place(re.sub(r"^.*\b(?:in|at) (?:the )?", "", text))
        if located and (self.place(text) or set(stems(text)) - set(stems(located[0])) <= ALL | ANY_FIRM):
            return located[1]
        words = [word for word in stems(text) if word not in ALL and (word in self._traits or word not in ANY_FIRM)]
        groups = [self._traits.get(word, set()) | self._by_word.get(word, set()) for word in words]
        is_plural = bool(ALL & set(stems(text))) or text.endswith("s") or all(word in self._traits for word in words)
        if (
            not groups
            or not (members := set.intersection(*groups))
            or not is_plural
            or (len(members) == 1 and not self._traits.keys() & words)
        ):
            raise InputError(f"{quoted(text)} is not in the chain.{suggestion(text, self.names.values())}")
        found = [name for name in self.names.values() if name in members]
        self.context.notes.append(f"{quoted(text)} was read as {listing(found, 12)}.")
        return found

    @cached_property
    def _traits(self) -> dict[str, set[str]]:
        """For each word of a tier, a region, a product and the like, those whose rows have it."""
        found = defaultdict[str, set[str]](set)
        for table in (table.listing for table in self.tables if table.layout is firms):
            skipped = {table.columns.get(name) for name in (c.WHO, c.ID, c.NOTE)}
            for line in table.lines():
                name = self.exactly(text_of(line.values.get(table.columns.get(c.WHO) or table.columns[c.ID], "")))
                for column, value in line.values.items() if name else ():
                    is_tier = column == table.columns.get(c.ECHELON)
                    words = f"{table.heading(c.ECHELON).text} {text_of(value)}" if is_tier else value
                    for word in stems(words) if isinstance(words, str) and column not in skipped else ():
                        found[word].add(name)
        return dict(found)
