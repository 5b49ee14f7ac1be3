"""Formats 1 and 2 have no key for origins, and tell of them in sentences in a participant's review flag.

This is the migration, in both directions, and the only code that reads such sentences.
"""

import re
from collections.abc import Iterator
from dataclasses import replace

from scm.model import Participant, Rule, SupplyChain
from scm.model.figures import figures_of
from scm.model.origin import DEFAULTED, PLACEHOLDER, RATED, Origin
from scm.text import counted, listing

ASSUMED = re.compile(r'It has (\d[\d,]{0,6}) assumed figures?: (.*?(?:["a-z]\)|\d others?))\.(?: |$)', re.DOTALL)
BETWEEN = re.compile(r"(?<=\))(?:, | and )(?=its (?:probability|cost) \(|the (?:impact|share) of |[\d,]+ others?$)")
LISTED = re.compile(
    r"(?:its (?P<own>probability|cost)|the (?P<link>impact|share) of (?P<of>.*?)) "
    r'\((?P<note>[^()"]*(?:".*"[^()"]*)?)\)',
    re.DOTALL,
)
KEYS = {"probability": "own", "cost": "costs"}
PLACEHOLDERS = {
    "own": "Its own chance of disruption starts at an illustrative 5%.",
    "impact": "{of} was added as an input with an illustrative impact of 50%.",
    "costs": "Its cost was {note}, so it cannot be bought.",
}
UNNAMED = "assumed on import"


def migrated(chain: SupplyChain) -> SupplyChain:
    """A model of format 1 or 2, with origins in place of the sentences about them."""
    people, origins = [], list[Origin]()
    for participant in chain.participants:
        review, found = _read(participant) if participant.review else ("", [])
        people.append(replace(participant, review=review) if found else participant)
        origins += found
    return replace(chain, participants=tuple(people), origins=tuple(origins)) if origins else chain


def with_sentences(chain: SupplyChain) -> SupplyChain:
    """The reverse of `migrated`, as far as sentences can say it."""

    def flagged(participant: Participant) -> Participant:
        origins = chain.unconfirmed.get(participant.name, ())
        assumed = list(map(_listed, (origin for origin in origins if origin.is_assumed)))
        sentences = [f"It has {counted(len(assumed), 'assumed figure')}: {listing(assumed, len(assumed))}."]
        others = (PLACEHOLDERS.get(o.key, "").format(of=o.of, note=o.note) for o in origins if not o.is_assumed)
        review = " ".join(filter(None, [*sentences[: len(assumed)], *others, participant.review]))
        return replace(participant, review=review) if origins else participant

    return replace(chain, participants=tuple(map(flagged, chain.participants)), origins=()) if chain.origins else chain


def _listed(origin: Origin) -> str:
    what = next((f"its {word}" for word, key in KEYS.items() if key == origin.key), f"the impact of {origin.of}")
    return f"{what} ({origin.note})"


def _read(participant: Participant) -> tuple[str, list[Origin]]:
    values = {(figure.field.key, figure.of): figure.value for figure in figures_of(participant)}

    def origin(key: str, source: str, of: str = "", note: str = "") -> Origin:
        return Origin(participant.name, key, source, values.get((key, of)), of, note)

    review, found = participant.review, list[Origin]()
    for sentence in ASSUMED.finditer(review):
        for key, of, note in _assumed(participant, int(sentence[1].replace(",", "")), sentence[2]):
            found.append(origin(key, RATED if re.search(r' for ".*"$', note) else DEFAULTED, of, note))
    review = ASSUMED.sub("", review)
    waiting = [("own", "", ""), *(("impact", supplier, "") for supplier in participant.suppliers)]
    waiting += [("costs", "", note) for note in re.findall(r'Its cost was (".*?"), so', review)]
    for key, of, note in waiting:
        if (text := PLACEHOLDERS[key].format(of=of, note=note)) in review:
            review = review.replace(f"{text} ", "").replace(text, "")
            found.append(origin(key, PLACEHOLDER, of, note))
    return review.strip(), found


def _assumed(participant: Participant, count: int, figures: str) -> Iterator[tuple[str, str, str]]:
    """Exactly `count` figures, each as its key, its supplier and its note."""
    suppliers, named, lost = {name.casefold(): name for name in participant.suppliers}, [], list[str]()
    for found in filter(None, map(LISTED.fullmatch, BETWEEN.split(figures))):
        note = f"its share is {found['note']}" if found["link"] == "share" else found["note"]
        if found["own"]:
            named.append((KEYS[found["own"]], "", note))
        elif supplier := suppliers.get(found["of"].casefold()):
            named.append(("impact", supplier, note))
        else:
            lost.append(note)
    yield from named[:count]
    # A long list ends in "and 3 others", and a supplier may have been renamed. Assumed impacts tend to be alike.
    inputs = participant.behaviour.inputs if isinstance(participant.behaviour, Rule) else ()
    impacts, flagged = {s: needed.impact for needed in inputs for s in needed.sources}, {of for _, of, _ in named}
    usual = {impacts.get(of) for of in flagged if of}
    others = sorted((s for s in participant.suppliers if s not in flagged), key=lambda s: impacts.get(s) not in usual)
    for number in range(min(count - len(named), len(lost) + len(participant.suppliers) + 100)):
        note = lost[number] if number < len(lost) else UNNAMED
        yield ("impact", others[number], note) if number < len(others) else ("own", "", note)
