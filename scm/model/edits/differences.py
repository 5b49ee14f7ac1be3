"""What sets two versions of a chain apart, in words. It is read off the chains, so it cannot disagree with an edit."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from scm.model.chain import SupplyChain
from scm.model.edits.proposed_names import before_following
from scm.model.participant import Participant, Rule
from scm.model.policy import Hazard, Measure
from scm.text import listing, quoted

MOST_NAMES = 3
WHOLE_MODEL = {
    "name": "the model's name",
    "currency": "the currency",
    "period": "the period",
    "description": "the description",
    "confidence": "how sure the probabilities are",
    "import_choices": "the choices made on import",
}


def difference(before: SupplyChain, after: SupplyChain) -> str:
    """The edit as a phrase, such as "the change to the costs of Mill and Farm"."""
    after = before_following(before, after)
    added = [name for name in after.names if name not in before.names]
    removed = [name for name in before.names if name not in after.names]
    if len(added) == len(removed) == 1 and replace(before.names[removed[0]], name=added[0]) == after.names[added[0]]:
        return f"renaming {removed[0]} to {added[0]}"
    kept, dropped = (
        [quoted(s.name) for s in one.scenarios if s.name not in {known.name for known in other.scenarios}]
        for one, other in ((after, before), (before, after))
    )
    moves = ("adding", added), ("removing", removed), ("keeping the scenario", kept), ("deleting the scenario", dropped)
    phrases = [f"{verb} {listing(names, MOST_NAMES)}" for verb, names in moves if names]
    if changed := list(_changed(before, after)):
        phrases.append(f"the change to {'; '.join(changed)}")
    return ", and ".join(phrases) or "a change that affects no figure"


def _changed(before: SupplyChain, after: SupplyChain) -> Iterator[str]:
    yield from (words for field, words in WHOLE_MODEL.items() if getattr(before, field) != getattr(after, field))
    if before.targets != after.targets:
        yield "the targets" if before.further_targets or after.further_targets else "the target"
    relaid = before.echelon_names != after.echelon_names
    if relaid:
        yield "the echelons"
    owners = defaultdict[str, list[str]](list)
    for name, new in after.names.items():
        old = before.names.get(name, new)
        if old != new and (aspect := _aspect(old, new)) and not (relaid and aspect == "echelon"):
            owners[aspect].append(name)
    yield from (f"the {aspect} of {listing(names, MOST_NAMES)}" for aspect, names in owners.items())


def _aspect(old: Participant | Hazard | Measure, new: Participant | Hazard | Measure) -> str:
    """The first that applies is the edit, and any others follow from it."""
    aspects: dict[str, object] = {}
    if isinstance(old, Participant) and isinstance(new, Participant):
        aspects = _participant_aspects(old, new)
    elif isinstance(old, Hazard) and isinstance(new, Hazard):
        aspects = {"chance": old.probability != new.probability, "hits": old.hits != new.hits}
    elif isinstance(old, Measure) and isinstance(new, Measure):
        aspects = {
            "levels": list(old.costs) != list(new.costs),
            "cost": old.costs != new.costs,
            "effect": old.levels != new.levels,
            "purpose": replace(old, note=new.note) != new,
        }
    aspects["note"] = old.note != new.note
    return next((aspect for aspect, differs in aspects.items() if differs), "")


def _participant_aspects(old: Participant, new: Participant) -> dict[str, object]:
    was, now = old.behaviour, new.behaviour
    rules = (was, now) if isinstance(was, Rule) and isinstance(now, Rule) else None
    return {
        "states": old.states != new.states,
        "suppliers": set(old.suppliers) != set(new.suppliers),
        "own chance": rules and rules[0].own != rules[1].own,
        "inputs": rules and rules[0].inputs != rules[1].inputs,
        "table": was != now,
        "costs": old.costs != new.costs,
        "losses": old.loss != new.loss,
        "place": old.place != new.place,
        "echelon": old.echelon != new.echelon,
        "confidence": old.confidence != new.confidence,
        "review flag": old.review != new.review,
    }
