"""Proposals to merge two spellings of a name. Nothing is merged until the analyst agrees."""

import re
from collections.abc import Iterable, Mapping, Sequence

from scm.formats.cells.grid import folded
from scm.formats.lists.choices import Context
from scm.formats.lists.cleaning import spellings
from scm.formats.lists.survey import Question
from scm.messages import Message, Remedy
from scm.text import listing, quoted

MOST_ASKED, MOST_SOUGHT = 50, 10


def meant(strangers: Iterable[str], known: Sequence[str]) -> dict[str, str]:
    """For the first few names that have no row, the name with a row that each may be a misspelling of."""
    found = {name: spellings.nearest(name, known) for name, _ in zip(strangers, range(MOST_SOUGHT), strict=False)}
    return {name: near for name, near in found.items() if near and re.findall(r"\d+", name) == re.findall(r"\d+", near)}


def propose(
    names: Sequence[str], slips: Mapping[str, str], inputs: Mapping[str, Sequence[str]], context: Context
) -> None:
    """`names` come in the order in which a spelling is preferred. `inputs` has those of each customer."""
    rank = {name: number for number, name in enumerate(names)}
    groups = [sorted(group, key=rank.__getitem__) for group in spellings.alike(names)]
    groups += [[near, name] for name, near in slips.items() if not any({name, near} <= set(g) for g in groups)]
    alike = {found: spellings.alike(found) for found in set(map(tuple, inputs.values())) if len(found) > 1}
    of_inputs = [(f"{who}: ", group) for who, found in inputs.items() for group in alike.get(tuple(found), ())]
    for kind, found in (("participants", [("", group) for group in groups]), ("inputs", of_inputs)):
        questions = [_alike(whose, group, kind) for whose, group in found[:MOST_ASKED]]
        context.questions += {q.key: q for q in questions}.values()
        context.notes += [
            Message(q.text, remedy=Remedy("If so: {}", (q.setting,), on_page=""))
            for q in questions[: spellings.MOST_NOTED]
        ]
        if (more := len(found) - spellings.MOST_NOTED) > 0:
            context.notes.append(f"Further groups of {kind} spelt almost alike: {more:,}.")


def _alike(whose: str, group: Sequence[str], kind: str) -> Question:
    names = listing([quoted(name) for name in sorted(group)])
    return question(f"{whose}{names} are spelt almost alike, and were read as different {kind}. Are they one?", group)


def question(text: str, group: Sequence[str]) -> Question:
    """A question whose answer is the spelling to keep."""
    options = tuple(group[:MOST_SOUGHT])
    entries = tuple(tuple(f"{kept}={other}" for other in options if folded(other) != folded(kept)) for kept in options)
    return Question("same", text, False, "one", options[:1], "same", "", options, entries)
