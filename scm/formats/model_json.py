"""The model file: JSON, format 1. See docs/model-file.md."""

import difflib
import json
from collections import Counter
from typing import Any

from scm import limits
from scm.errors import InputError
from scm.model import FrozenMap, Input, Participant, Plan, Rule, Scenario, SupplyChain, Table
from scm.model.participant import TWO_STATES, certainly
from scm.text import quoted

FORMAT = 1
MODEL_KEYS = (
    "format",
    "name",
    "description",
    "currency",
    "target",
    "echelons",
    "confidence",
    "participants",
    "scenarios",
)
PARTICIPANT_KEYS = ("name", "echelon", "states", "suppliers", "table", "own", "inputs", "costs", "confidence", "review")
INPUT_KEYS = ("name", "from", "impact")
KINDS: dict[type, str] = {str: "text", list: "a list", dict: "an object"}
Json = dict[str, Any]


def read(text: str) -> SupplyChain:
    reader = _Reader()
    too_deep = InputError(f"The file is nested more than {limits.NESTING} levels deep, which no model is.")
    try:
        _check_count(text)
        document = json.loads(text, object_pairs_hook=reader.unique_keys)
    except InputError:
        raise
    except json.JSONDecodeError as error:
        raise InputError(f"Line {error.lineno}, column {error.colno}: this is not valid JSON. {error.msg}.") from None
    except RecursionError:
        raise too_deep from None
    except ValueError:
        raise InputError("The file holds a number with thousands of digits.") from None
    if _depth(document) > limits.NESTING:
        raise too_deep
    return reader.chain(document)


def _check_count(text: str) -> None:
    """Refuse too many participants from a reading that keeps nothing but the length of their list."""

    def count(pairs: list[tuple[str, Any]]) -> int:
        return max([len(value) for key, value in pairs if key == "participants" and isinstance(value, list)] or [0])

    if text.count("{") > limits.PARTICIPANTS:
        found = json.loads(text, object_pairs_hook=count)
        if isinstance(found, int) and found > limits.PARTICIPANTS:
            raise InputError(f"The model has {found:,} participants; the limit is {limits.PARTICIPANTS:,}.")


def write(chain: SupplyChain) -> str:
    """One line a participant, which keeps files readable and their differences small."""

    def dumped(value: object) -> str:
        return json.dumps(value, ensure_ascii=False)

    lines = [
        f"  {dumped(key)}: "
        + ("[\n    " + ",\n    ".join(map(dumped, value)) + "\n  ]" if key in MODEL_KEYS[-2:] else dumped(value))
        for key, value in _document(chain).items()
    ]
    # Only unknown keys can hold half a surrogate pair, which UTF-8 cannot encode but JSON can escape.
    return ("{\n" + ",\n".join(lines) + "\n}\n").encode(errors="backslashreplace").decode()


def _document(chain: SupplyChain) -> Json:
    return {
        "format": FORMAT,
        "name": chain.name,
        **_given(description=chain.description, currency=chain.currency),
        "target": chain.target,
        **_given(echelons=chain.echelon_names, confidence=chain.confidence),
        "participants": [_participant(participant) for participant in chain.participants],
        **_given(scenarios=[{"name": s.name, "plan": dict(s.plan), "shocks": dict(s.shocks)} for s in chain.scenarios]),
        **json.loads(chain.extras or "{}"),
    }


def _participant(participant: Participant) -> Json:
    behaviour = participant.behaviour
    figures: Json
    if isinstance(behaviour, Table):
        figures = {"suppliers": behaviour.suppliers, "table": behaviour.rows}
    else:
        inputs = [
            {**_given(name=i.name), "from": i.sources, "impact": i.impact, **json.loads(i.extras or "{}")}
            for i in behaviour.inputs
        ]
        figures = {"own": behaviour.own, "inputs": inputs}
    return {
        "name": participant.name,
        "echelon": participant.echelon,
        "states": participant.states,
        **figures,
        **_given(costs=dict(participant.costs), confidence=participant.confidence, review=participant.review),
        **json.loads(participant.extras or "{}"),
    }


def _given(**values: object) -> Json:
    return {key: value for key, value in values.items() if value}


def _depth(document: object) -> int:
    depth, level = 0, [document]
    while level := [item for item in level if isinstance(item, list | dict)]:
        depth += 1
        level = [inner for item in level for inner in (item.values() if isinstance(item, dict) else item)]
    return depth


class _Reader:
    """Checks the shape of a document. A stand-in replaces each broken part, so that the rest is still checked."""

    def __init__(self) -> None:
        self.problems: list[str] = []

    def unique_keys(self, pairs: list[tuple[str, Any]]) -> Json:
        found = dict(pairs)
        if len(found) < len(pairs):
            place = found.get("name", "The file")
            repeated = [key for key, times in Counter(key for key, _ in pairs).items() if times > 1]
            self.problems += [f"{place}: the key {quoted(key)} is given twice in one object." for key in repeated]
        return found

    def field(self, place: str, item: Json, key: str, kind: type, required: bool = False) -> Any:
        value = item.get(key)
        if isinstance(value, kind):
            return value
        if value is not None:
            self.problems.append(f'{place}: "{key}" is {quoted(value)}, not {KINDS[kind]}.')
        elif required:
            self.problems.append(f'{place}: "{key}" is missing.')
        return kind()

    def items(self, place: str, item: Json, key: str, kind: type, required: bool = False) -> tuple[Any, ...]:
        values = self.field(place, item, key, list, required)
        for number, value in enumerate(values, 1):
            if not isinstance(value, kind):
                self.problems.append(f'{place}: entry {number} of "{key}" is {quoted(value)}, not {KINDS[kind]}.')
        return tuple(value for value in values if isinstance(value, kind))

    def extras(self, place: str, item: Json, known: tuple[str, ...]) -> str:
        """Unknown keys are kept, unless one looks like a slip for a key that is absent: "cost" must not pass."""
        unknown = {key: value for key, value in item.items() if key not in known}
        for key in unknown:
            for meant in difflib.get_close_matches(key.lower(), [k for k in known if k not in item], 1, 0.8):
                self.problems.append(f'{place}: the key {quoted(key)} is not known. Did you mean "{meant}"?')
        return json.dumps(unknown) if unknown else ""

    def chain(self, document: object) -> SupplyChain:
        if not isinstance(document, dict):
            raise InputError(f"The file holds {quoted(document)}, not a model: it should be one JSON object.")
        version, place = document.get("format"), "The model"
        if isinstance(version, int | float) and version > FORMAT:
            raise InputError(f"The file has format {version}; this release reads format {FORMAT}. Upgrade to open it.")
        if version != FORMAT or isinstance(version, bool):
            found = "missing" if version is None else quoted(version)
            self.problems.append(f'{place}: "format" is {found}, and should be {FORMAT}.')
        entries = self.items(place, document, "participants", dict, required=True)
        try:
            chain = SupplyChain(
                name=self.field(place, document, "name", str),
                target=self.field(place, document, "target", str, required=True),
                participants=tuple(self.participant(number, entry) for number, entry in enumerate(entries, 1)),
                description=self.field(place, document, "description", str),
                currency=self.field(place, document, "currency", str),
                echelon_names=self.items(place, document, "echelons", str),
                scenarios=tuple(map(self.scenario, self.items(place, document, "scenarios", dict))),
                confidence=self.field(place, document, "confidence", str),
                extras=self.extras(place, document, MODEL_KEYS),
            )
        except InputError as error:
            raise InputError(*self.problems, *error.problems) from None
        if self.problems:
            raise InputError(*self.problems)
        return chain

    def participant(self, number: int, entry: Json) -> Participant:
        name = self.field(f"Participant {number}", entry, "name", str, required=True)
        place = name or f"Participant {number}"
        before = len(self.problems)
        states = self.items(place, entry, "states", str, required=True)
        if len(self.problems) > before:
            states = TWO_STATES
        behaviour = self.behaviour(place, entry)
        if len(self.problems) > before:
            behaviour = Rule(certainly(0, len(states)))
        if "echelon" not in entry:
            self.problems.append(f'{place}: "echelon" is missing.')
        echelon = entry.get("echelon", 1)
        return Participant(
            name=name if isinstance(entry.get("name"), str) else place,
            echelon=int(echelon) if isinstance(echelon, float) and echelon.is_integer() else echelon,
            states=states,
            behaviour=behaviour,
            costs=FrozenMap(self.field(place, entry, "costs", dict)),
            confidence=self.field(place, entry, "confidence", str),
            review=self.field(place, entry, "review", str),
            extras=self.extras(place, entry, PARTICIPANT_KEYS),
        )

    def behaviour(self, place: str, entry: Json) -> Table | Rule:
        tabled = "table" in entry or bool(entry.get("suppliers"))
        if tabled == ("own" in entry or bool(entry.get("inputs"))):
            self.problems.append(f'{place}: give either "suppliers" and "table", or "own" and "inputs".')
            return Rule(())
        if tabled:
            rows = self.items(place, entry, "table", list, required=True)
            return Table(self.items(place, entry, "suppliers", str), tuple(map(tuple, rows)))
        inputs = self.items(place, entry, "inputs", dict)
        return Rule(
            tuple(self.field(place, entry, "own", list, required=True)),
            tuple(self.input(f"{place}, input {number}", item) for number, item in enumerate(inputs, 1)),
        )

    def input(self, place: str, item: Json) -> Input:
        if "impact" not in item:
            self.problems.append(f'{place}: "impact" is missing.')
        sources = self.items(place, item, "from", str, required=True)
        name = self.field(place, item, "name", str)
        return Input(sources, item.get("impact", 1.0), name, self.extras(place, item, INPUT_KEYS))

    def scenario(self, item: Json) -> Scenario:
        name = self.field("A scenario", item, "name", str, required=True)
        place = f"Scenario {quoted(name)}"
        self.problems += [
            f"{place}: the key {quoted(key)} is not known." for key in item.keys() - {"name", "plan", "shocks"}
        ]
        plans = []
        for key in ("plan", "shocks"):
            states = self.field(place, item, key, dict)
            wrong = [who for who, state in states.items() if not isinstance(state, str)]
            self.problems += [f"{place}: the state of {who} is {quoted(states[who])}, not text." for who in wrong]
            plans.append(Plan(states).without(*wrong))
        return Scenario(name, *plans)
