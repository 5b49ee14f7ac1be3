"""Where participants are, and hazards for the places with the most participants."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace

from scm.countries import country_of, is_same_place, place_key
from scm.errors import InputError
from scm.formats.cells.grid import folded
from scm.formats.cells.numbers import parse_probability
from scm.formats.cells.placeholders import is_placeholder
from scm.formats.cells.sheet import Row
from scm.formats.lists.choices import Context
from scm.formats.lists.header.columns import NOTE, PLACE, WHO
from scm.formats.lists.header.kind_of_model import TYPICAL_LENGTH
from scm.formats.lists.survey import Question
from scm.messages import Message, advise
from scm.model import FrozenMap, Hazard
from scm.model.checks import UNWRITABLE
from scm.model.edits.hazards import hazard_name
from scm.text import listing, quoted

LARGEST, MOST_OFFERED = 3, 12
PROPOSED = ("2%", "50%")


def _entries(rows: Iterable[Row], column: str, meant: Collection[str] = ()) -> dict[str, dict[str, str]]:
    found: dict[str, dict[str, str]] = {}
    for row in rows:
        if (text := row.text(column)) and (text in meant or not is_placeholder(text)):
            found.setdefault(folded(row.text(WHO)), {}).setdefault(folded(text), UNWRITABLE.sub(" ", text))
    return found


def remarks(rows: Iterable[Row]) -> dict[str, str]:
    return {who: "; ".join(texts.values()) for who, texts in _entries(rows, NOTE).items()}


def places(rows: Sequence[Row], names: Mapping[str, str], context: Context) -> dict[str, str]:
    """Each place is written as it first is. Among codes of countries, NA is Namibia and no placeholder."""
    written = {row.text(PLACE) for row in rows} - {"NA", ""}
    has_codes = "NA" in context.choices.hazards or any(len(text) == 2 and country_of(text) for text in written)
    found, spellings = _entries(rows, PLACE, ["NA"] if has_codes else []), dict[str, dict[str, str]]()
    if several := [names[who] for who, texts in found.items() if len(set(map(place_key, texts.values()))) > 1]:
        context.notes.append(f"The first of several places was kept for {listing(several)}.")
    keys = {text: place_key(text) for texts in found.values() for text in texts.values()}
    # A code in small letters goes with the same code in capitals.
    keys = {text: keys.get(text.upper(), key) for text, key in keys.items()}
    for text, key in keys.items():
        spellings.setdefault(key, {}).setdefault(folded(text), text)
    for texts in (list(texts.values()) for texts in spellings.values() if len(texts) > 1):
        context.notes.append(f"{listing(list(map(quoted, texts)))} were taken as one country.")
    return {who: next(iter(spellings[keys[next(iter(texts.values()))]].values())) for who, texts in found.items()}


def residents(place_of: Mapping[str, str], names: Mapping[str, str]) -> dict[str, list[str]]:
    found: dict[str, list[str]] = {}
    for who, place in place_of.items():
        found.setdefault(place, []).append(names[who])
    return found


def hazards(place_of: Mapping[str, str], names: Mapping[str, str], context: Context) -> tuple[Hazard, ...]:
    """The hazards that were asked for. Hazards are also offered for the other places with the most participants."""
    found, offers = [], []
    ranked = sorted(residents(place_of, names).items(), key=lambda entry: -len(entry[1]))
    for rank, (place, hit) in enumerate(ranked):
        asked = [given for name, given in context.choices.hazards.items() if is_same_place(name, place)]
        context.choices.used |= {("hazards", entry) for _, entry in asked}
        if asked and (chances := context.choices.parsed("hazards", asked[-1], _two_chances)):
            hazard = Hazard(hazard_name(place), chances[0], FrozenMap(dict.fromkeys(hit, chances[1])))
            if context.timed:
                text = f"How long does a disruption in {place} last?"
                length = context.fill(hazard.name, "length", "days", text, TYPICAL_LENGTH)
                hazard = replace(hazard, probability=0.0, rate=chances[0], length=length)
            found.append(hazard)
        elif rank < MOST_OFFERED and len(hit) >= len(ranked[:LARGEST][-1][1]):
            if len(hit) > 1:
                offers.append(f"{place} ({len(hit):,})")
            who, whom = (f"{len(hit):,} participants are", "each of them") if hit[1:] else (f"{hit[0]} is", hit[0])
            text = (
                f"{who} in {place}. To add a hazard there, give its probability{' in a year' * context.timed}, "
                f"and the chance that it then disrupts {whom}."
            )
            context.questions.append(Question("hazard", text, False, "two chances", PROPOSED, "hazards", f"{place}="))
    if offers:
        on_page = 'See "Add a hazard for a place".'
        remedy = advise("To add a hazard for one: {}", "hazards", "PLACE=PROBABILITY:HIT", on_page=on_page)
        context.notes.append(
            Message(f"Several participants share a place: {listing(offers)}.", remedy=remedy, kind="as read")
        )
    return tuple(found)


def _two_chances(text: str) -> tuple[float, float]:
    probability, colon, hit = text.partition(":")
    if not colon:
        raise InputError("it needs a probability and the chance of a hit, as in Chile=2%:50%.")
    return parse_probability(probability), parse_probability(hit)
