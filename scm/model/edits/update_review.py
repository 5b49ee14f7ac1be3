"""Why a participant is to be reviewed after an update. A doubt goes with its figure, so a settled one stays settled."""

import re
from collections.abc import Iterator
from dataclasses import replace

from scm.model.participant import Participant, Rule
from scm.text import counted, listing

# How an import lists a participant's assumed figures. A long list ends in "and 3 others".
ASSUMED = re.compile(r"It has \d[\d,]* assumed figures?: .*?(?:\)|(?P<more>\d others?))\.(?= |$)")
ROLES = ("probability", "impact", "cost")


def reviewed(merged: Participant, was: Participant, listed: Participant, taken: set[str]) -> Participant:
    """`taken` are the roles in which `merged` has a new figure from the list."""
    if (merged.behaviour, merged.costs) == (was.behaviour, was.costs):
        return merged
    earlier, later = (re.split(r"(?<=\.) (?=[A-Z])", ASSUMED.sub("", p.review).strip()) for p in (was, listed))
    # That one input changed says nothing of the impacts of the others.
    reasons = [reason for reason in earlier if not _about(reason) or not _about(reason) <= taken - {"impact"}]
    reasons += [reason for reason in later if not _about(reason) or _about(reason) & taken]
    if figures := list(_assumed(merged, was, listed, taken)):
        reasons.insert(0, f"It has {counted(len(figures), 'assumed figure')}: {listing(figures)}.")
    now_given = was.confidence == "guessed" and ASSUMED.search(was.review)
    return replace(
        merged,
        review=" ".join(dict.fromkeys(filter(None, reasons))),
        confidence="guessed" if figures else "" if now_given else was.confidence,
    )


def _about(reason: str) -> set[str]:
    return {role for role in ROLES if role in reason}


def _assumed(merged: Participant, was: Participant, listed: Participant, taken: set[str]) -> Iterator[str]:
    for role in ("probability", "cost"):
        yield from _named(f"its {role}", listed if role in taken else was)
    before, stated = (_impacts(p) for p in (was, listed))
    for supplier, impact in _impacts(merged).items():
        origin = listed if impact == stated.get(supplier) and impact != before.get(supplier) else was
        figure, sentence = f"the impact of {supplier}", ASSUMED.search(origin.review)
        # Those whom a long list does not name may be among its others.
        yield from _named(figure, origin) or ([figure] if sentence and sentence["more"] else [])
        yield from _named(f"the share of {supplier}", origin)


def _impacts(participant: Participant) -> dict[str, float]:
    inputs = participant.behaviour.inputs if isinstance(participant.behaviour, Rule) else ()
    return {source: needed.impact for needed in inputs for source in needed.sources}


def _named(figure: str, participant: Participant) -> list[str]:
    sentence = ASSUMED.search(participant.review)
    return re.findall(rf"{re.escape(figure)} \([^()]*\)", sentence[0], re.IGNORECASE)[:1] if sentence else []
