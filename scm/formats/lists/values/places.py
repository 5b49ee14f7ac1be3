"""Where participants are, and hazards for the places with the most participants."""

from collections.abc import Iterable, Mapping

from scm.errors import InputError
from scm.formats.cells.grid import folded
from scm.formats.cells.numbers import parse_probability
from scm.formats.cells.placeholders import is_placeholder
from scm.formats.cells.sheet import Row
from scm.formats.lists.choices import Context
from scm.formats.lists.header.columns import NOTE, PLACE, WHO
from scm.formats.lists.survey import Question
from scm.messages import Message, advise
from scm.model import FrozenMap, Hazard
from scm.model.checks import UNWRITABLE
from scm.text import listing

LARGEST, MOST_OFFERED = 3, 12
PROPOSED = ("2%", "50%")


def _entries(rows: Iterable[Row], column: str) -> dict[str, dict[str, str]]:
    found: dict[str, dict[str, str]] = {}
    for row in rows:
        if (text := row.text(column)) and not is_placeholder(text):
            found.setdefault(folded(row.text(WHO)), {}).setdefault(folded(text), UNWRITABLE.sub(" ", text))
    return found


def remarks(rows: Iterable[Row]) -> dict[str, str]:
    return {who: "; ".join(texts.values()) for who, texts in _entries(rows, NOTE).items()}


def places(rows: Iterable[Row], names: Mapping[str, str], context: Context) -> dict[str, str]:
    found, spelled = _entries(rows, PLACE), dict[str, str]()
    if several := [names[who] for who, texts in found.items() if len(texts) > 1]:
        context.notes.append(f"The first of several places was kept for {listing(several)}.")
    return {who: spelled.setdefault(*next(iter(texts.items()))) for who, texts in found.items()}


def hazards(place_of: Mapping[str, str], names: Mapping[str, str], context: Context) -> tuple[Hazard, ...]:
    """The hazards that were asked for. Hazards are also offered for the other places with the most participants."""
    residents: dict[str, list[str]] = {}
    for who, place in place_of.items():
        residents.setdefault(place, []).append(names[who])
    found, offers = [], []
    ranked = sorted(residents.items(), key=lambda entry: -len(entry[1]))
    for rank, (place, hit) in enumerate(ranked):
        if chances := context.choices.parsed("hazards", context.choices.hazards.get(folded(place)), _two_chances):
            found.append(Hazard(f"Disruption in {place}", chances[0], FrozenMap(dict.fromkeys(hit, chances[1]))))
        elif rank < MOST_OFFERED and len(hit) >= len(ranked[:LARGEST][-1][1]):
            offers += [f"{place} ({len(hit):,})"] * (len(hit) > 1)
            who, whom = (f"{len(hit):,} participants are", "each of them") if hit[1:] else (f"{hit[0]} is", hit[0])
            text = (
                f"{who} in {place}. To add a hazard there, give its probability, "
                f"and the chance that it then disrupts {whom}."
            )
            context.questions.append(Question("hazard", text, False, "two chances", PROPOSED, "hazards", f"{place}="))
    if offers:
        on_page = 'See "Add a hazard for a place".'
        remedy = advise("To add a hazard for one: {}", "hazards", "PLACE=PROBABILITY:HIT", on_page=on_page)
        context.notes.append(Message(f"Several participants share a place: {listing(offers)}.", remedy=remedy))
    return tuple(found)


def _two_chances(text: str) -> tuple[float, float]:
    probability, colon, hit = text.partition(":")
    if not colon:
        raise InputError("it needs a probability and the chance of a hit, as in Chile=2%:50%.")
    return parse_probability(probability), parse_probability(hit)
