"""The keys of each format of the model file, and which format a model needs."""

import difflib
import json
from collections.abc import Collection, Iterator

from scm.model import Rule, SupplyChain

FORMAT = 2
CUSTOM, IMPORT = "custom", "import"
_MODEL = ("format", "name", "description", "currency", "echelons", "confidence", "participants", "scenarios")
_PARTICIPANT = ("name", "echelon", "states", "suppliers", "table", "own", "inputs", "costs", "confidence", "review")
_INPUT = ("name", "from", "impact")
KEYS: dict[int, dict[str, tuple[str, ...]]] = {
    1: {"model": (*_MODEL, "target"), "participant": _PARTICIPANT, "input": _INPUT},
    2: {
        "model": (*_MODEL, "targets", "period", "hazards", "measures", IMPORT, CUSTOM),
        "participant": (*_PARTICIPANT, "place", "note", "loss", CUSTOM),
        "input": (*_INPUT, CUSTOM),
        "hazard": ("name", "probability", "hits", "note", CUSTOM),
        "measure": (
            "name",
            "against",
            "protects",
            "input",
            "hazard",
            "opens",
            "cost",
            "cuts",
            "levels",
            "note",
            CUSTOM,
        ),
        "level": ("name", "cost", "cuts"),
    },
}


def slips(keys: Collection[str], kind: str) -> Iterator[tuple[str, str]]:
    """In format 1, the user's keys that look like one of ours that is absent: "cost" must not pass for their own."""
    known = KEYS[1][kind]
    for key in (key for key in keys if key not in known):
        for meant in difflib.get_close_matches(key.lower(), [k for k in known if k not in keys], 1, 0.8):
            yield key, meant


def needs_format_2(chain: SupplyChain) -> bool:
    """Apart from the user's own keys, which format 1 can hold unless they would be taken for ours."""
    if chain.hazards or chain.measures or chain.further_targets or chain.period or chain.import_choices:
        return True
    if any(p.place or p.note or p.loss for p in chain.participants):
        return True
    inputs = [needed for p in chain.participants if isinstance(p.behaviour, Rule) for needed in p.behaviour.inputs]
    return any(
        not json.loads(owner.extras).keys().isdisjoint(KEYS[1][kind])
        for kind, owners in (("model", [chain]), ("participant", chain.participants), ("input", inputs))
        for owner in owners
        if owner.extras
    )
