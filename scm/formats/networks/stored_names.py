"""The full names that travel in a network file, matched to a file that may have been edited elsewhere since."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from scm.messages import Message, advise
from scm.text import listing, quoted

KEYWORDS = {"network", "variable", "probability", "property", "type", "discrete", "default", "table"}


class Node(NamedTuple):
    """`stored` is the name that was exported, and `caption` the one that the other program shows."""

    id: str
    stored: str | None
    caption: str | None


def identifiers(names: Iterable[str]) -> Mapping[str, str]:
    """What each name is called in a file. Exported files are matched by this, so it must never change."""
    found: dict[str, str] = {}
    used = Counter(KEYWORDS)
    for name in names:
        identifier = stem = _stem(name)
        while used[identifier.lower()]:
            used[stem.lower()] += 1
            identifier = f"{stem}_{used[stem.lower()]}"
        used[identifier.lower()] += 1
        found[name] = identifier
    return found


def _stem(name: str) -> str:
    plain = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
    stem = re.sub(r"\W+", "_", plain).strip("_")
    return stem if stem[:1].isalpha() else f"n{stem}"


def node_names(nodes: Sequence[Node]) -> dict[str, str]:
    """A name for each identifier. A stored name applies only to the node it was written for, and not to a copy."""
    names = {node.id: node.id for node in nodes}
    for node in nodes:
        if node.stored is not None and _recaptioned(node):
            names[node.id] = " ".join((node.caption or "").split())
        elif node.stored is not None and re.fullmatch(rf"{_stem(node.stored)}(_\d+)?", node.id):
            names[node.id] = node.stored
    # Where two want one name, it goes to one that has no other, then to an unchanged one, then to the shorter
    # identifier, which is the original's.
    taken = {identifier for identifier, name in names.items() if name == identifier}
    for node in sorted(nodes, key=lambda node: (_recaptioned(node), len(node.id))):
        if names[node.id] != node.id:
            names[node.id] = node.id if names[node.id] in taken else names[node.id]
            taken.add(names[node.id])
    return names


def _recaptioned(node: Node) -> bool:
    return bool(node.stored and node.caption and node.caption.split() not in ([], node.stored.split(), [node.id]))


def state_names(states: Sequence[str], stored: Sequence[str]) -> tuple[str, ...]:
    """The name of each state, by its identifier and never by its position."""
    known = {identifier: name for name, identifier in identifiers(stored).items()}
    names = tuple(known.get(state, state) for state in states)
    return names if len(set(names)) == len(names) else tuple(states)


def restored_order(states: Sequence[str], stored: Sequence[str]) -> tuple[str, ...]:
    """The states from best to worst, as far as the exported order tells. New states keep their positions."""
    if set(states) != set(stored) and (states[-1] == stored[0] or states[0] == stored[-1]):
        kept = [state for state in stored if state in states]
        # A new state in front of the best, or behind the worst, says nothing; the best behind all others does.
        if len(kept) == 1 or states.index(kept[0]) > states.index(kept[-1]):
            states = states[::-1]
    known = iter([state for state in stored if state in states])
    return tuple(next(known) if state in stored else state for state in states)


def states_note(name: str, order: Sequence[str], stored: Sequence[str]) -> Message:
    if set(order) == set(stored):
        change = "were reordered since the export, and were put back"
    else:
        change = "have changed since the export, and were read"
    shown = listing([quoted(state) for state in order], 12)
    remedy = advise("If it is not, name the worst ({}).", "worst")
    return Message(f"its states {change} as {shown}, with the worst last.", name, remedy)
