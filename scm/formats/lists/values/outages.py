"""How often and how long each participant of a timed list stops, where the list leaves that open."""

from collections.abc import Collection, Mapping

from scm.formats.cells.by_kind import NOTATIONS
from scm.formats.lists.choices import Context
from scm.formats.lists.header.time_columns import TYPICAL_LENGTH
from scm.model.fields import field_named
from scm.model.origin import DEFAULTED
from scm.model.participant import Participant
from scm.text import listing

TYPICAL_RATE = "once in 10 years"


def complete(
    figures: dict[str, dict[str, float]],
    names: Mapping[str, str],
    ends: Collection[str],
    recorded: Collection[str],
    context: Context,
) -> None:
    """Give each participant both figures or neither. An end product need have no outages of its own."""
    own = {who: figures.setdefault(who, {}) for who in names}
    unrated = [who for who in names if "rate" not in own[who] and (who not in ends or "length" in own[who])]
    _fill(own, [who for who in unrated if who not in recorded], "rate", names, context)
    unmeasured = [who for who in names if own[who].get("rate") and "length" not in own[who]]
    _fill(own, [who for who in unmeasured if who not in recorded], "length", names, context)
    for entries in (entries for entries in own.values() if not (entries.get("rate") and "length" in entries)):
        entries.pop("rate", None)
        entries.pop("length", None)


def _fill(
    own: Mapping[str, dict[str, float]], missing: list[str], role: str, names: Mapping[str, str], context: Context
) -> None:
    if not missing:
        return
    field, whom = field_named(Participant, role), listing([names[who] for who in missing], 3)
    if role == "rate":
        value = context.default(
            role, "rate", f"How often does a supplier stop? Nothing is given for {whom}.", TYPICAL_RATE
        )
    else:
        value = context.default(
            role, "days", f"How long does an outage last? Nothing is given for {whom}.", TYPICAL_LENGTH
        )
    for who in missing:
        own[who][role] = value
        context.assume(who, field.key, DEFAULTED, f"{NOTATIONS[field.kind].write(value)}, the default")
