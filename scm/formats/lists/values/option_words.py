"""What an option's own words say of its size and its input."""

import re
from collections.abc import Iterable, Sequence

from scm.formats.cells.quantities import in_figures, shares_in, spans_in
from scm.formats.lists.values.directory import stems

# Words near a length of time that say what it is.
TO_START = r"after|within|kick|switch|start|notice|takes|call|activat|mobili|arriv|first|later|delay|wait|from day|ramp"
TO_BUILD = r"ready|build|to qualify|set up|implement|install|commission|in place|operational"
OWN_PRODUCT = re.compile(r"\b(?:finished|own|end product|fg|output)\b")
CLAUSE = re.compile(r"[;,(]|\. | - | – ")


def times_in(text: str) -> dict[str, list[str]]:
    """The lengths of time in some words, by whether each is until it is "ready", a "delay" or some "other"."""
    found: dict[str, list[str]] = {"ready": [], "delay": [], "other": []}
    for clause in CLAUSE.split(in_figures(text)):
        role = "ready" if re.search(TO_BUILD, clause) else "delay" if re.search(TO_START, clause) else "other"
        found[role] += [
            span[0]
            for span in spans_in(clause)
            if not re.search(r"per $", clause[: span.start()]) and span[0] != "a year"
        ]
    return found


def share_in(text: str) -> float | None:
    if part := re.search(r"\b(\d{1,3}) (?:out )?of (?:the )?([1-9]\d{0,2})\b", text):
        return round(min(int(part[1]) / int(part[2]), 1), 2)
    return next((share for share in shares_in(text) if share <= 1), None)


def inputs_in(text: str, inputs: Iterable[str], ignored: Sequence[str] = ()) -> tuple[str, bool]:
    """The input that some words fit best, and whether they have all of its name. A word may be cut short."""
    words = set(stems(text))
    bare = words - {word for name in ignored for word in stems(name)}

    def fit(name: str) -> tuple[float, int]:
        own = stems(name)
        count = (
            len(own)
            if set(own) <= words and set(own) & bare
            else sum(any(_is_like(word, one) for one in bare) for word in own)
        )
        return count / max(1, len(own)), count

    best = max(inputs, key=fit, default="")
    return (best, fit(best)[0] == 1) if fit(best)[1] else ("", False)


def _is_like(word: str, other: str) -> bool:
    short, long = sorted((word, other), key=len)
    return (word == other and len(word) > 2) or (len(short) > 3 and long.startswith(short))
