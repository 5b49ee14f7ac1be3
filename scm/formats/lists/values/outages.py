"""How often and how long each participant of a timed list stops, where the list leaves that open."""

from collections.abc import Collection, Mapping

from scm.formats.cells.by_kind import NOTATIONS
from scm.formats.lists.choices import Context
from scm.formats.lists.header.kind_of_model import TYPICAL_LENGTH
from scm.formats.lists.values.records import Log
from scm.model.edits.records import overall
from scm.model.fields import field_named
from scm.model.origin import DEFAULTED
from scm.model.participant import Participant
from scm.text import days_text, listing, percent, significant

TYPICAL_RATE = "once in 10 years"


def complete(
    figures: dict[str, dict[str, float]], names: Mapping[str, str], ends: Collection[str], log: Log, context: Context
) -> None:
    """Give each participant both a rate and a length, or neither. Those among the `ends` need no outages of their own.

    A clean record is evidence: it is proposed to count as half an outage, of the length and depth of the others.
    """
    own = {who: figures.setdefault(who, {}) for who in names}
    unrecorded = [who for who in names if names[who] not in log.tallies]
    length, depth = overall(log.tallies.values())
    rate = f"once in {significant(2 * log.years, 2)} years" if log.tallies else TYPICAL_RATE
    unrated = [who for who in unrecorded if "rate" not in own[who] and (who not in ends or "length" in own[who])]
    lacking = "The records never name" if log.tallies else "Nothing is given for"
    _fill(own, unrated, "rate", f"How often does a supplier stop? {lacking}", rate, names, context)
    unmeasured = [who for who in unrecorded if own[who].get("rate") and "length" not in own[who]]
    proposed = days_text(length, 3) if length else TYPICAL_LENGTH
    _fill(own, unmeasured, "length", "How long does an outage last? Nothing is given for", proposed, names, context)
    for who in (who for who in unrated if depth < 1 and "depth" not in own[who]):
        own[who]["depth"] = round(depth, 3) or depth
        context.assume(who, "outages.depth", DEFAULTED, f"{percent(depth)}, that of all the records")
    for entries in own.values():
        stops = entries.get("rate") and "length" in entries and entries.get("depth") != 0
        if not stops:
            for key in ("rate", "length", "depth"):
                entries.pop(key, None)
        elif entries.get("depth") == 1:
            del entries["depth"]


def _fill(
    own: Mapping[str, dict[str, float]],
    missing: list[str],
    role: str,
    question: str,
    proposed: str,
    names: Mapping[str, str],
    context: Context,
) -> None:
    if not missing:
        return
    field, whom = field_named(Participant, role), listing([names[who] for who in missing], 3)
    value = context.default(role, "rate" if role == "rate" else "days", f"{question} {whom}.", proposed)
    for who in missing:
        own[who][role] = value
        context.assume(who, field.key, DEFAULTED, f"{NOTATIONS[field.kind].write(value)}, the default")
