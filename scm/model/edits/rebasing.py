"""Making an edit that was meant for an earlier version of the model, as when another tab has saved since."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from difflib import SequenceMatcher

from scm.errors import InputError
from scm.model.chain import SupplyChain
from scm.model.edits.references import all_renamed
from scm.model.figures import Named, figures_of
from scm.model.participant import Participant, Rule
from scm.model.policy import Measure
from scm.text import listing


class OvertakenError(InputError):
    """What an edit was meant for has gone or been rearranged, so the edit could land on something else."""

    def __init__(self, names: Sequence[str]) -> None:
        super().__init__(f"That was not applied, because {listing(names, 4)} had been removed or rearranged meanwhile.")


def renames(before: SupplyChain, after: SupplyChain) -> dict[str, str]:
    """The new name of each participant, hazard and measure that has one, after any number of edits.

    A rename keeps a thing's place in the model's order, whereas a new thing comes last. In doubt, it is no rename.
    """
    gone, fresh = before.names.keys() - after.names.keys(), after.names.keys() - before.names.keys()
    if not (gone and fresh):
        return {}

    def outline(chain: SupplyChain, name: str) -> object:
        numbers = [(f.field.key, f.value) for f in figures_of(chain.names[name]) if f.field.kind.is_number]
        return numbers, set(chain.customers.get(name, ())) - gone - fresh

    found: dict[str, str] = {}
    for olds, news, come_last in _gaps(before, after):
        olds, news = [name for name in olds if name in gone], [name for name in news if name in fresh]
        if len(olds) == len(news) and not come_last:
            found |= dict(zip(olds, news, strict=True))
            continue
        unmatched = {name: outline(after, name) for name in news}
        for old in olds:
            wanted = outline(before, old)
            if new := next((name for name, own in unmatched.items() if own == wanted), None):
                found[old] = new
                del unmatched[new]
    return found


def _gaps(before: SupplyChain, after: SupplyChain) -> Iterator[tuple[list[str], list[str], bool]]:
    """The names that stood between two that stayed, those that stand there now, and whether they end their list."""
    for kind in ("participants", "hazards", "measures"):
        olds, news = ([item.name for item in getattr(chain, kind)] for chain in (before, after))
        for change, start, end, new_start, new_end in SequenceMatcher(None, olds, news, autojunk=False).get_opcodes():
            if change == "replace":
                yield olds[start:end], news[new_start:new_end], new_end == len(news)


def in_earlier_names(present: SupplyChain, names: Mapping[str, str]) -> SupplyChain:
    return all_renamed(present, {new: old for old, new in names.items()}) if names else present


def rebased(change: Callable[[SupplyChain], SupplyChain], seen: SupplyChain, present: SupplyChain) -> SupplyChain:
    """`present` with a change that speaks of things by the names and positions that they have in `seen`."""
    if seen == present:
        return change(present)
    names = renames(seen, present)
    base, meant = in_earlier_names(present, names), change(seen)
    touched = [name for name, item in seen.names.items() if meant.names.get(name) != item]
    moved = [name for name in touched if not _in_place(seen.names[name], base.names.get(name))]
    if seen.echelon_names != base.echelon_names and _moves_echelons(seen, meant):
        moved.append("the echelons")
    if moved:
        raise OvertakenError(moved)
    try:
        edited = change(base)
    except KeyError as error:  # It only reads the thing that has gone, as a new hit reads its hazard.
        if error.args[0] in seen.names:
            raise OvertakenError([error.args[0]]) from error
        raise
    return all_renamed(edited, names) if names else edited


def _in_place(old: Named, new: Named | None) -> bool:
    """Whether what an edit may refer to by position is where it was: states, inputs, a table's rows and levels."""
    if isinstance(old, Measure) and isinstance(new, Measure):
        return [level.name for level in old.levels] == [level.name for level in new.levels[: len(old.levels)]]
    if not (isinstance(old, Participant) and isinstance(new, Participant)):
        return type(old) is type(new)
    was, now = old.behaviour, new.behaviour
    if old.states != new.states or type(was) is not type(now):
        return False
    if isinstance(was, Rule) and isinstance(now, Rule):
        pairs = zip(was.inputs, now.inputs, strict=False)
        return len(was.inputs) <= len(now.inputs) and all(set(a.sources) & set(b.sources) for a, b in pairs)
    return old.suppliers == new.suppliers


def _moves_echelons(before: SupplyChain, after: SupplyChain) -> bool:
    moved = any(p.echelon != after.by_name.get(p.name, p).echelon for p in before.participants)
    return moved or before.echelon_names != after.echelon_names
