"""Describing an edit in a few words, by comparing the model before and after it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from scm.model.chain import SupplyChain
from scm.model.comparison import Difference, compare
from scm.model.edits.proposed_names import before_following
from scm.model.edits.rebasing import renames
from scm.model.edits.references import all_renamed
from scm.text import listing, quoted

MOST_NAMES = 3
# An edit of one of these brings other changes with it, which are not worth naming.
CAUSES = ("states", "behaviour", "rows", "levels", "sources")
# These change along with other fields, and are named only if nothing else is.
EFFECTS = ("origins", "scenarios", "import_choices")


def difference(before: SupplyChain, after: SupplyChain) -> str:
    """The edit as a phrase, such as "the change to the cost of Mill and Farm"."""
    after = before_following(before, after)
    found = compare(before, after)
    added, removed = found.added, found.removed
    if len(added) == len(removed) == 1 and replace(before.names[removed[0]], name=added[0]) == after.names[added[0]]:
        return f"renaming {removed[0]} to {added[0]}"
    kept, dropped = (
        [quoted(s.name) for s in one.scenarios if s.name not in {known.name for known in other.scenarios}]
        for one, other in ((after, before), (before, after))
    )
    moves = ("adding", added), ("removing", removed), ("keeping the scenario", kept), ("deleting the scenario", dropped)
    phrases = [f"{verb} {listing(names, MOST_NAMES)}" for verb, names in moves if names]
    named = [one for one in found.differences if one.field.name not in EFFECTS] or (
        [] if phrases else found.differences
    )
    if named:
        phrases.append(f"the change to {'; '.join(_changed(named))}")
    return ", and ".join(phrases) or "a change that affects no figure"


def edits_between(before: SupplyChain, after: SupplyChain) -> str:
    """The same for any number of edits, among which a rename would pass for a removal and an addition."""
    after = before_following(before, after)
    names = renames(before, after)
    phrases, renamed = [f"renaming {old} to {new}" for old, new in names.items()], all_renamed(before, names)
    if renamed != after or not phrases:
        phrases.append(difference(renamed, after))
    return ", and ".join(phrases)


def _changed(differences: Sequence[Difference]) -> Iterator[str]:
    whole = {one.field.name: one.field.label for one in differences if not one.owner}
    if "further_targets" in whole:
        whole.pop("target", None)
    yield from (f"the {label}" for label in whole.values())
    labels: dict[str, str] = {}
    for one in sorted(differences, key=lambda one: (*CAUSES, one.field.name).index(one.field.name)):
        if one.owner and not (one.field.name == "echelon" and "echelon_names" in whole):
            labels.setdefault(one.owner, one.field.label)
    owners = defaultdict[str, list[str]](list)
    for name, label in labels.items():
        owners[label].append(name)
    yield from (f"the {label} of {listing(names, MOST_NAMES)}" for label, names in owners.items())
