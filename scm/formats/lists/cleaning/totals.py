"""Totals among the amounts of one input. Each is compared with its rows before it is dropped."""

import math
import re
from collections.abc import Mapping

from scm.countries import EU, country_of
from scm.formats.cells.grid import folded
from scm.formats.lists.choices import Context
from scm.text import listing, quoted

# Published totals are rounded. A sum of some rows must be closer, since there are so many such sums.
ROUNDING, EXACTLY = 0.01, 0.001
MOST_MEMBERS = 10
THE_EU = re.compile(r"(?:int(?:ra)?[ _-])?(?:eu(?:[ -]?2[578].*)?|european union.*)", re.IGNORECASE)


def sums_among(amounts: Mapping[str, float], context: Context) -> list[str]:
    """The suppliers that are only the sum of others, such as a bloc beside its members."""
    found, left = [], dict(amounts)
    for name in sorted(amounts, key=lambda name: (bool(country_of(name)), -amounts[name])):
        amount = left.pop(name)
        members = _members(name, amount, left)
        if members and not context.choices.keeps(name) and _is_confirmed(name, members, len(left), context):
            found.append(name)
        else:
            left[name] = amount
    return found


def _is_confirmed(name: str, members: list[str], others: int, context: Context) -> bool:
    whom = "all the others" if len(members) == others else listing(members, 6)
    text = f"{quoted(name)} delivers as much as {whom} together. Is it their total, to be left out?"
    if THE_EU.fullmatch(name):
        text = f"{quoted(name)} stands beside {whom}. Is it their total, to be left out?"
    likely = "no" if country_of(name) and not members[0].startswith(name) else "yes"
    return bool(folded(context.fill(name, "total", "name", text, likely, ("yes", "no"))) == "yes")


def _members(name: str, amount: float, others: Mapping[str, float]) -> list[str]:
    for names in ([other for other in others if other.startswith(f"{name},")], list(others) * (len(others) > 1)):
        if names and abs(math.fsum(map(others.__getitem__, names)) - amount) <= ROUNDING * amount:
            return names
    if country_of(name) or re.search(r"\b(?:other|nes|rest|unspecified)", name, re.IGNORECASE):
        return []
    if THE_EU.fullmatch(name) and (members := [other for other in others if country_of(other) in EU]):
        return members
    countries = {other: own for other, own in others.items() if own < amount and country_of(other)}
    sums: dict[float, list[str]] = {0: []}
    for other, own in countries.items() if len(countries) <= MOST_MEMBERS else ():
        sums |= {total + own: [*names, other] for total, names in sums.items() if total + own not in sums}
    return next((names for total, names in sums.items() if abs(total - amount) <= EXACTLY * amount), [])


def beyond_rounding(total: float, listed: float) -> float:
    """By how much a total passes its rows, or 0 if rounding could explain that. It is negative if they pass it."""
    zeros = len(digits := f"{total:.0f}") - max(2, len(digits.rstrip("0")))
    return total - listed if abs(total - listed) > max(ROUNDING * total, 0.5 * 10**zeros) else 0.0
