"""The keys of each format of the model file, and the oldest format that holds a model."""

import difflib
import json
from collections.abc import Collection, Iterator

from scm.formats.cells.excel import CELL_CHARACTERS
from scm.formats.model_file.old_flags import migrated, with_sentences
from scm.model import Input, Level, Measure, Participant, Rule, SupplyChain, Table
from scm.model.draft import Draft
from scm.model.fields import cached, fields_of
from scm.model.figures import parts_of

CUSTOM = "custom"
# A participant's object also holds its rule or table, and a measure's its only level.
INSIDE: dict[type, tuple[type, ...]] = {Participant: (Table, Rule), Measure: (Level,)}


@cached
def keys_of(owner: type, version: int) -> tuple[str, ...]:
    fields = [field for part in (owner, *INSIDE.get(owner, ())) for field in fields_of(part)]
    keys = [field.key.partition(".")[0] for field in fields if field.key and field.since <= version]
    if issubclass(owner, Draft):
        keys += ["format", "target" if version == 1 else "targets"]
    if version > 1 and any(field.name == "extras" for field in fields):
        keys.append(CUSTOM)
    return tuple(dict.fromkeys(keys))


def slips(keys: Collection[str], owner: type) -> Iterator[tuple[str, str]]:
    """In format 1, the user's keys that look like one of ours that is absent: "cost" must not pass for their own."""
    known = keys_of(owner, 1)
    for key in (key for key in keys if key not in known):
        for meant in difflib.get_close_matches(key.lower(), [k for k in known if k not in keys], 1, 0.8):
            yield key, meant


def in_oldest_format(chain: SupplyChain) -> tuple[int, SupplyChain]:
    """The oldest format that holds the model, and the model as that format holds it."""
    older = with_sentences(chain)
    is_the_same = all(len(p.review) < CELL_CHARACTERS for p in older.participants) and migrated(older) == chain
    version = max(map(_needed, parts_of(older))) if is_the_same else max(3, *map(_needed, parts_of(chain)))
    return version, older if version < 3 else chain


def _needed(part: object) -> int:
    version = max((field.since for field in fields_of(type(part)) if field.since > 1 and field.is_set(part)), default=1)
    if isinstance(part, Measure) and part.protects[1:]:
        return 4
    if isinstance(part, Draft) and any(s.stop and (s.stop.names[1:] or s.stop.depth < 1) for s in part.scenarios):
        return 4
    # Format 1 has the user's own keys beside ours, so it cannot hold one that would be taken for ours.
    if version == 1 and isinstance(part, Draft | Participant | Input) and part.extras:
        return 1 if json.loads(part.extras).keys().isdisjoint(keys_of(type(part), 1)) else 2
    return version
