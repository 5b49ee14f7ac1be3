"""The echelons of a list: as given, turned round if they count from the plant, or else derived from the links."""

import re
from collections.abc import Iterable, Mapping, Sequence

from scm import limits
from scm.formats.cells.grid import folded
from scm.formats.cells.placeholders import is_placeholder
from scm.formats.cells.sheet import Row
from scm.formats.lists.header.columns import ECHELON, WHO
from scm.formats.reading import derived_echelons
from scm.messages import Message
from scm.model.checks import UNWRITABLE
from scm.text import quoted

NUMBER = re.compile(
    r"(?:tier|t|echelon|level|l|stage)?[ -]?(\d{1,9})(?:[.,]0{1,2}|(?:st|nd|rd|th)(?: tier)?)?", re.IGNORECASE
)


def echelons(
    rows: Iterable[Row], suppliers: Mapping[str, Sequence[str]], names: Mapping[str, str], notes: list[str | Message]
) -> Mapping[str, int]:
    """They only arrange the picture, so no list is refused over them."""
    given, doubt = dict[str, int](), ""
    for row in rows:
        if (text := row.text(ECHELON)) and not is_placeholder(text):
            if not (number := NUMBER.fullmatch(text)) or int(number[1]) > limits.PARTICIPANTS:
                doubt = doubt or f"{row[ECHELON].place}: {quoted(text)} is not the number of an echelon"
            elif given.setdefault(folded(row.text(WHO)), int(number[1])) != int(number[1]):
                doubt = doubt or f"{row[ECHELON].place}: {row.owner} is in two echelons"
    if given and not doubt:
        doubt = next((f"{name} has no echelon" for key, name in names.items() if key not in given), "")
    if given and not doubt:
        links = [(supplier, customer) for customer, found in suppliers.items() for supplier in found]
        against = [link for link in links if given[link[0]] >= given[link[1]]]
        along = [link for link in links if given[link[0]] <= given[link[1]]]
        if not against:
            shift = 0 in given.values()
            return {key: number + shift for key, number in given.items()}
        if not along:
            notes.append(
                "The tiers count from the end product, and were turned round: echelon 1 is the furthest from it."
            )
            furthest = max(given.values())
            return {key: furthest + 1 - number for key, number in given.items()}
        supplier, customer = min(against, along, key=len)[0]
        doubt = f"The link from {names[supplier]} to {names[customer]} does not run the way of the tiers"
    if doubt:
        notes.append(f"{doubt}, so echelons follow from the links.")
    return derived_echelons(suppliers)


def tier_names(rows: Iterable[Row], echelon: Mapping[str, int]) -> tuple[str, ...]:
    """What the list calls each echelon, if it has words of its own for them and they fit the links."""
    found: dict[int, dict[str, str]] = {}
    for row in rows:
        if (text := row.text(ECHELON)) and not is_placeholder(text):
            word = row.table.heading(ECHELON).text.split()[-1]
            name = f"{word} {text}" if text.isdigit() else text
            if not word.casefold().startswith(ECHELON.casefold()) or not NUMBER.fullmatch(text):
                found.setdefault(echelon[folded(row.text(WHO))], {})[folded(name)] = UNWRITABLE.sub(" ", name)
    last = max(echelon.values())
    if not found or any(len(names) > 1 for names in found.values()):
        return ()
    return tuple(next(iter(found.get(n, {"": "Products" if n == last else ""}).values())) for n in range(1, last + 1))
