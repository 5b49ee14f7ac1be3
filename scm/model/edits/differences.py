"""What sets two versions of a chain apart, in words. It is read off the chains, so it cannot disagree with an edit."""

from collections import defaultdict
from collections.abc import Iterator

from scm.model.chain import SupplyChain
from scm.model.participant import Participant, Rule
from scm.text import listing, quoted

MOST_NAMES = 3
WHOLE_MODEL = {
    "name": "the model's name",
    "target": "the target",
    "currency": "the currency",
    "description": "the description",
    "confidence": "how sure the probabilities are",
}


def difference(before: SupplyChain, after: SupplyChain) -> str:
    """The edit as a phrase, such as "the change to the costs of Mill and Farm"."""
    added = [name for name in after.by_name if name not in before.by_name]
    removed = [name for name in before.by_name if name not in after.by_name]
    if len(added) == len(removed) == 1 and before[removed[0]].behaviour == after[added[0]].behaviour:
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
    relaid = before.echelon_names != after.echelon_names
    if relaid:
        yield "the echelons"
    owners = defaultdict[str, list[str]](list)
    for new in after.participants:
        old = before.by_name.get(new.name, new)
        if old != new and (aspect := _aspect(old, new)) and not (relaid and aspect == "echelon"):
            owners[aspect].append(new.name)
    yield from (f"the {aspect} of {listing(names, MOST_NAMES)}" for aspect, names in owners.items())


def _aspect(old: Participant, new: Participant) -> str:
    """The first that applies is the edit, and any others follow from it."""
    was, now = old.behaviour, new.behaviour
    rules = (was, now) if isinstance(was, Rule) and isinstance(now, Rule) else None
    aspects = {
        "states": old.states != new.states,
        "suppliers": set(old.suppliers) != set(new.suppliers),
        "own chance": rules and rules[0].own != rules[1].own,
        "inputs": rules and rules[0].inputs != rules[1].inputs,
        "table": was != now,
        "costs": old.costs != new.costs,
        "echelon": old.echelon != new.echelon,
        "confidence": old.confidence != new.confidence,
        "review flag": old.review != new.review,
    }
    return next((aspect for aspect, differs in aspects.items() if differs), "")
