"""The choices that are stored with a model, and what they mean for a newer list.

An answer that the analyst gave holds. A proposal that they accepted is made anew from the newer list.
"""

import json
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from scm.formats.lists.choices import MOST_DETAILS
from scm.formats.lists.survey import Question, Survey
from scm.formats.reading import FLAGS, Reading
from scm.messages import Message
from scm.model import SupplyChain
from scm.text import counted, listing, quoted

PROPOSED, SKIPPED = "proposed", "skipped"
# These answers are about the rows of one file.
SKIP, KEEP_WITHDRAWN, REMOVE_WITHDRAWN = "rows=skip", "withdrawn=keep", "withdrawn=remove"


def _stored(chain: SupplyChain | None, key: str) -> list[str]:
    found = json.loads(chain.import_choices or "{}").get(key) if chain else None
    return [entry for entry in found if isinstance(entry, str)] if isinstance(found, list) else []


def holds_for_other_rows(question: Question) -> bool:
    return not {(SKIP,), (KEEP_WITHDRAWN,)}.intersection(question.entries)


def kept_reading(chain: SupplyChain) -> Reading:
    """A target that was chosen on import holds only while the model has no other."""
    kept, proposed = Reading.from_json(json.loads(chain.import_choices or "{}")), set(_stored(chain, PROPOSED))
    for choice in FLAGS:
        kept = kept.without(choice, *(entry for entry in getattr(kept, choice) if f"{choice} {entry}" in proposed))
    target = kept.target if chain.targets == (kept.target,) else None
    return replace(kept.without("defaults", SKIP), target=target, may_extend=bool(kept.observed))


def with_choices(chain: SupplyChain, survey: Survey, given: Reading, beside: SupplyChain | None = None) -> SupplyChain:
    """The chain with the choices that read it. Those of a model that it stands `beside` are kept too."""
    chosen = survey.proposed.without("defaults", KEEP_WITHDRAWN, REMOVE_WITHDRAWN)
    proposed = [
        f"{choice} {entry}"
        for choice in FLAGS
        for entry in getattr(chosen, choice)
        # Years that extend those which the analyst gave start where they said.
        if entry not in getattr(given, choice) and not (choice == "observed" and given.observed)
    ]
    lists = {
        PROPOSED: list(dict.fromkeys([*_stored(beside, PROPOSED), *proposed])),
        SKIPPED: [*_stored(beside, SKIPPED), *(problem.text for problem in survey.skipped)],
    }
    choices = json.loads(chosen.kept_with(chain).import_choices or "{}")
    return replace(chain, import_choices=json.dumps(choices | {key: found for key, found in lists.items() if found}))


def for_update(survey: Survey, outdated: SupplyChain) -> tuple[Survey, frozenset[str]]:
    """The survey that asks only about rows which are new, and the keys of the proposals that were accepted before."""
    known, new = Counter(_stored(outdated, SKIPPED)), list[Message]()
    for problem in survey.skipped:
        known[problem.text] -= 1
        if known[problem.text] < 0:
            new.append(problem)
    text = f"{counted(len(new), 'cell')} cannot be used. Mend the file, or go on."
    accepted = set(_stored(outdated, PROPOSED))
    questions, keys = [], set()
    for question in survey.questions:
        entries = question.setting.values if question.blocks and question.proposed else ()
        if SKIP in entries:
            questions += [replace(question, text=text, details=tuple(new[:MOST_DETAILS]))] if new else []
            continue
        questions.append(question)
        if entries and all(f"{question.choice} {entry}" in accepted for entry in entries):
            keys.add(question.key)
    return replace(survey, questions=tuple(questions)), frozenset(keys)


def about_withdrawn(names: Sequence[str]) -> Question:
    them = "them" if names[1:] else "it"
    options = (f"Remove {them}", f"Keep {them}")
    text = f"The list no longer has {listing(list(map(quoted, names)), 30)}. Remove {them} from the model?"
    entries = ((REMOVE_WITHDRAWN,), (KEEP_WITHDRAWN,))
    return Question("pick", text, True, "one", options[:1], "defaults", "withdrawn=", options, entries)
