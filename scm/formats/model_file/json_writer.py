"""Writing the model file, in the oldest format that holds the model."""

import json
from collections.abc import Mapping
from typing import Any

from scm.formats.model_file.json_shape import Json
from scm.formats.model_file.versions import CUSTOM, in_oldest_format, slips
from scm.model import Measure, Scenario, Stop, SupplyChain
from scm.model.fields import Field, fields_of
from scm.model.figures import is_stated
from scm.model.kinds import PARTS
from scm.model.policy import FUNDED

LISTS = ("participants", "hazards", "measures", "scenarios", "origins")
# Written even when they are empty.
ALWAYS = ("inputs", "hits")


def write(chain: SupplyChain) -> str:
    """One line a participant, which keeps files readable and their differences small."""

    def dumped(value: object) -> str:
        return json.dumps(value, ensure_ascii=False)

    version, chain = in_oldest_format(chain)
    document: Json = {"format": version} | (writer := _Writer(version, chain.timed)).item(chain)
    if writer.would_be_refused:
        document = {"format": 2} | _Writer(2).item(chain)
    own = json.loads(chain.extras or "{}") if document["format"] == 1 else {}
    lines = [
        f"  {dumped(key)}: "
        + (
            "[\n    " + ",\n    ".join(map(dumped, value)) + "\n  ]"
            if key in LISTS and key not in own
            else dumped(value)
        )
        for key, value in document.items()
    ]
    # Only unknown keys can hold half a surrogate pair, which UTF-8 cannot encode but JSON can escape.
    return ("{\n" + ",\n".join(lines) + "\n}\n").encode(errors="backslashreplace").decode()


def _stop(stop: Stop) -> Json:
    depth = {"depth": stop.depth} if stop.depth < 1 else {}
    return {"name": stop.names if stop.names[1:] else stop.names[0], "days": stop.days, **depth}


def _scenario(scenario: Scenario) -> Json:
    stop = {"stop": _stop(scenario.stop)} if scenario.stop else {}
    return {"name": scenario.name, "plan": dict(scenario.plan), "shocks": dict(scenario.shocks), **stop}


class _Writer:
    def __init__(self, version: int, timed: bool = False) -> None:
        self.version, self.timed = version, timed
        # An edit can take away our key, such as "costs", next to which the user's "cost" was no slip.
        self.would_be_refused = False

    def item(self, part: Any) -> Json:
        """One part of the model, with its keys in the order of their declarations."""
        item: Json = {}
        for field in fields_of(type(part)):
            outer, _, inner = field.key.partition(".")
            if self.timed and field.name in ("states", "own"):
                continue
            if inner and field.is_set(part):
                item.setdefault(outer, {})[inner] = getattr(part, field.name)
            elif field.name in ALWAYS or is_stated(field, part):
                item |= self._entries(part, field, getattr(part, field.name))
        if not (extras := getattr(part, "extras", "")):
            return item
        if self.version > 1:
            return item | {CUSTOM: json.loads(extras)}
        item |= json.loads(extras)
        self.would_be_refused |= any(slips(item, type(part)))
        return item

    def _entries(self, part: Any, field: Field, value: Any) -> Json:
        match field.name:
            case "target":
                return {"target": value} if self.version == 1 else {"targets": part.targets}
            case "behaviour":
                return self.item(value)
            case "shares":
                return {field.key: [value.get(source, 0) for source in part.sources]}
            case "spare":
                return {field.key: [part.terms_of(source).share for source in part.sources]}
            case "delays":
                return {field.key: [part.terms_of(source).delay for source in part.sources]}
            case "protects":
                return {field.key: value if value[1:] else value[0]}
            case "import_choices":
                return {field.key: choices} if (choices := json.loads(value)) else {}
            case "scenarios":
                return {field.key: list(map(_scenario, value))}
            case "levels" if isinstance(part, Measure) and [level.name for level in value] == [FUNDED]:
                left_out = ("name", "cuts") if part.opens else ("name",)
                return {key: figure for key, figure in self.item(value[0]).items() if key not in left_out}
        if field.kind is PARTS or field.name == "origins":
            value = list(map(self.item, value))
        return {field.key: dict(value) if isinstance(value, Mapping) else value} if field.key else {}
