"""The model file: JSON, format 1 to 3. See docs/model-file.md."""

import itertools
import json
import re
from collections.abc import Collection
from dataclasses import replace
from typing import Any

from scm import limits
from scm.errors import InputError
from scm.formats.model_file.json_shape import Json, ShapeReader
from scm.formats.model_file.json_writer import write
from scm.formats.model_file.old_flags import migrated
from scm.formats.model_file.versions import CUSTOM, keys_of, slips
from scm.model import (
    FrozenMap,
    Hazard,
    Input,
    Level,
    Measure,
    Participant,
    Plan,
    Rule,
    Scenario,
    Stop,
    SupplyChain,
    Table,
)
from scm.model.counting import needs_counting
from scm.model.draft import ONE_BY_ONE, Draft
from scm.model.fields import FORMAT, plain_fields
from scm.model.kinds import TEXT
from scm.model.origin import Origin
from scm.model.participant import TWO_STATES, certainly
from scm.model.policy import FUNDED
from scm.model.policy_rules import target_problems
from scm.model.time_rules import needs_shares, two_effects
from scm.text import counted, listing, quoted, suggestion

__all__ = ["read", "write"]


def read(text: str) -> SupplyChain:
    reader = _Reader()
    too_deep = InputError(f"The file is nested more than {limits.NESTING} levels deep, so it is not a model.")
    try:
        _check_count(text)
        document = json.loads(text, object_pairs_hook=reader.unique_keys)
    except InputError:
        raise
    except json.JSONDecodeError as error:
        # Some of the parser's messages end in "at", before a position that ours starts with.
        cause = re.sub(r" at$", " here", error.msg)
        raise InputError(f"Line {error.lineno}, column {error.colno}: this is not valid JSON. {cause}.") from None
    except RecursionError:
        raise too_deep from None
    except ValueError:
        raise InputError("The file holds a number with thousands of digits.") from None
    if _depth(document) > limits.NESTING:
        raise too_deep
    return reader.chain(document)


def _check_count(text: str) -> None:
    """Refuse too many participants early, by a quick pass that only counts them."""

    def count(pairs: list[tuple[str, Any]]) -> int:
        return max([len(value) for key, value in pairs if key == "participants" and isinstance(value, list)] or [0])

    if text.count("{") > limits.PARTICIPANTS:
        found = json.loads(text, object_pairs_hook=count)
        if isinstance(found, int) and found > limits.PARTICIPANTS:
            raise InputError(f"The model has {found:,} participants; the limit is {limits.PARTICIPANTS:,}.")


def _depth(document: object) -> int:
    depth, level = 0, [document]
    while level := [item for item in level if isinstance(item, list | dict)]:
        depth += 1
        level = [inner for item in level for inner in (item.values() if isinstance(item, dict) else item)]
    return depth


class _Reader(ShapeReader):
    version, timed = 1, False

    def extras(self, place: str, item: Json, kind: type) -> str:
        """The user's own keys, as JSON."""
        known = keys_of(kind, self.version)
        unknown = {key: value for key, value in item.items() if key not in known}
        if self.version == 1:
            self.problems += [
                f'{place}: the key {quoted(key)} is not known. Did you mean "{meant}"?'
                for key, meant in slips(item, kind)
            ]
            return json.dumps(unknown) if unknown else ""
        for key in unknown:
            advice = suggestion(key.lower(), known) or (
                f' Keys of your own go under "{CUSTOM}".' if CUSTOM in known else ""
            )
            self.problems.append(f"{place}: the key {quoted(key)} is not known.{advice}")
        return json.dumps(own) if (own := self.field(place, item, CUSTOM, dict)) else ""

    def ours(self, item: Json, kind: type) -> Json:
        """The object without the keys that have a meaning only in a later format."""
        return {key: value for key, value in item.items() if key in keys_of(kind, self.version)}

    def plain(self, place: str, item: Json, kind: type, optional: Collection[str] = ()) -> Json:
        """The single texts, flags and numbers that are declared for this kind of part, by their fields' names."""
        found = {}
        item = self.flattened(place, item, kind)
        for field in plain_fields(kind, self.version):
            is_needed = field.required and field.applies(self.timed) and field.name not in optional
            if field.kind is TEXT:
                found[field.name] = self.field(place, item, field.key, str, is_needed)
            elif is_needed or item.get(field.key) is not None:
                found[field.name] = self.number(place, item, field.key, 1.0)
                if field.one_by_one:
                    self.check_counting(place, field.key.rpartition(".")[-1])
        return found

    def flattened(self, place: str, item: Json, kind: type) -> Json:
        """With the keys inside "outages" and the like brought out, under the names that their fields give them."""
        inner = [field.key for field in plain_fields(kind, self.version) if "." in field.key]
        for outer in dict.fromkeys(key.partition(".")[0] for key in inner):
            entries = {f"{outer}.{key}": value for key, value in self.field(place, item, outer, dict).items()}
            known = [key.partition(".")[2] for key in inner]
            for key in (key.partition(".")[2] for key in entries if key not in inner):
                self.problems.append(f'{place}: "{outer}" has no key {quoted(key)}. Its keys are {listing(known)}.')
            if item.get(outer) == {}:
                self.problems.append(f'{place}: "{outer}" is empty. Its keys are {listing(known)}.')
            item = item | entries
        return item

    def chain(self, document: object) -> SupplyChain:
        if not isinstance(document, dict):
            raise InputError(f"The file holds {quoted(document)}, not a model: it should be one JSON object.")
        version, place = document.get("format"), "The model"
        if isinstance(version, int | float) and version > FORMAT:
            raise InputError(
                f"The file has format {version}; this release reads up to format {FORMAT}. Upgrade to open it."
            )
        if version not in range(1, FORMAT + 1) or isinstance(version, bool):
            found = "missing" if version is None else quoted(version)
            self.problems.append(f'{place}: "format" is {found}, and should be from 1 to {FORMAT}.')
            version = FORMAT if "targets" in document else 1
        self.version = int(version)  # type: ignore[arg-type]
        extras, document = self.extras(place, document, Draft), self.ours(document, Draft)
        self.timed, self.has_counting = document.get("timed") is True, bool(document.get("counting"))
        self.unread = set[str]()
        entries = self.items(place, document, "participants", dict, required=True)
        before = len(self.problems)
        target, *further_targets = self.targets(document) or [""]
        targets_unread, echoes = not target and len(self.problems) > before, set[str]()
        try:
            draft = Draft(
                name=self.field(place, document, "name", str),
                target=target,
                participants=tuple(self.participant(number, entry) for number, entry in enumerate(entries, 1)),
                echelon_names=self.items(place, document, "echelons", str),
                scenarios=tuple(map(self.scenario, self.items(place, document, "scenarios", dict))),
                origins=tuple(map(self.origin, itertools.count(1), self.items(place, document, "origins", dict))),
                extras=extras,
                hazards=tuple(map(self.hazard, itertools.count(1), self.items(place, document, "hazards", dict))),
                measures=tuple(map(self.measure, itertools.count(1), self.items(place, document, "measures", dict))),
                further_targets=tuple(further_targets),
                **self.plain(place, document, Draft),
                import_choices=json.dumps(choices) if (choices := self.field(place, document, "import", dict)) else "",
            )
            if targets_unread:  # That has been said, and what the rules for targets would add could only mislead.
                echoes.update(target_problems(draft, {p.name: p for p in draft.participants}))
            # Nor can a stockpile be checked against inputs that could not be read.
            checked = [m for m in draft.measures if not m.input or self.unread.isdisjoint(m.protects)]
            chain = SupplyChain(**vars(replace(draft, measures=tuple(checked))))
        except InputError as error:
            raise InputError(
                *self.problems, *(problem for problem in error.problems if problem not in echoes)
            ) from None
        if self.problems:
            raise InputError(*self.problems)
        return migrated(chain) if self.version < 3 else chain

    def targets(self, document: Json) -> tuple[str, ...]:
        if self.version == 1:
            return (self.field("The model", document, "target", str, required=True),)
        if document.get("targets") == []:
            self.problems.append('The model: "targets" is empty. Name the participant whose risk matters.')
        return self.items("The model", document, "targets", str, required=True)

    def participant(self, number: int, entry: Json) -> Participant:
        name = self.field(f"Participant {number}", entry, "name", str, required=True)
        place = name or f"Participant {number}"
        before = len(self.problems)
        if self.timed:
            states: tuple[str, ...] = TWO_STATES
            behaviour: Table | Rule = self.timed_rule(place, entry)
        else:
            states = self.items(place, entry, "states", str, required=True)
            if len(self.problems) > before:
                states = TWO_STATES
            behaviour = self.behaviour(place, entry)
        if len(self.problems) > before:
            behaviour = Rule(certainly(0, len(states)))
            self.unread.add(name)
        echelon, extras = self.number(place, entry, "echelon", 1), self.extras(place, entry, Participant)
        entry = self.ours(entry, Participant)
        return Participant(
            name=name if isinstance(entry.get("name"), str) else place,
            echelon=int(echelon) if isinstance(echelon, float) and echelon.is_integer() else echelon,
            states=states,
            behaviour=behaviour,
            costs=FrozenMap(self.field(place, entry, "costs", dict)),
            loss=FrozenMap(self.field(place, entry, "loss", dict)),
            extras=extras,
            **self.plain(place, entry, Participant),
        )

    def behaviour(self, place: str, entry: Json) -> Table | Rule:
        tabled = "table" in entry or bool(entry.get("suppliers"))
        if tabled == ("own" in entry or bool(entry.get("inputs"))):
            self.problems.append(f'{place}: give either "suppliers" and "table", or "own" and "inputs".')
            return Rule(())
        if tabled:
            rows = self.items(place, entry, "table", list, required=True)
            return Table(self.items(place, entry, "suppliers", str), tuple(map(tuple, rows)))
        return Rule(tuple(self.field(place, entry, "own", list, required=True)), self.inputs(place, entry))

    def timed_rule(self, place: str, entry: Json) -> Rule:
        for key in (key for key in ("states", "own", "table", "suppliers") if entry.get(key) is not None):
            self.problems.append(f'{place}: a timed model has no "{key}". Give it "outages" and "inputs" instead.')
        return Rule(certainly(0, 2), self.inputs(place, entry))

    def inputs(self, place: str, entry: Json) -> tuple[Input, ...]:
        items = enumerate(self.items(place, entry, "inputs", dict), 1)
        return tuple(self.input(f"{place}, input {number}", item) for number, item in items)

    def input(self, place: str, item: Json) -> Input:
        figures, sources = self.plain(place, item, Input), self.items(place, item, "from", str, required=True)
        name, extras = self.field(place, item, "name", str), self.extras(place, item, Input)
        shares = self.field(place, item, "shares", list) if self.version > 2 else []
        if self.version > 2 and isinstance(item.get("shares"), list):
            if len(shares) != len(sources):
                self.problems.append(
                    f"{place}: it has {counted(len(shares), 'share')} for {counted(len(sources), 'supplier')}."
                )
            elif all(share == 0 for share in shares):
                self.problems.append(f"{place}: the shares add up to 0%, not 100%.")
        given = FrozenMap(
            (source, share) for source, share in zip(sources, shares, strict=False) if share != 0 or share is False
        )
        spare, delays = (self.terms(place, item, key, sources) for key in ("spare", "delays"))
        # What a blank would mean too is not kept. A flag equals a number, and stays to be refused.
        spare = {s: one for s, one in spare.items() if isinstance(one, bool) or one != (0 if s in given else 1)}
        delays = {source: days for source, days in delays.items() if isinstance(days, bool) or days != 0}
        figures |= {"spare": FrozenMap(spare), "delays": FrozenMap(delays)}
        return Input(sources, name=name, extras=extras, shares=given, **figures)

    def terms(self, place: str, item: Json, key: str, sources: tuple[str, ...]) -> dict[str, Any]:
        """The spare or the delay of each source."""
        if self.version < 4 or item.get(key) is None:
            return {}
        figures = self.field(place, item, key, list)
        self.check_counting(place, key)
        if item.get("shares") is None:
            self.problems.append(needs_shares(place, key))
        elif len(figures) == len(sources):
            return dict(zip(sources, figures, strict=True))
        elif isinstance(item[key], list):
            suppliers = counted(len(sources), "supplier")
            self.problems.append(f'{place}: "{key}" has {counted(len(figures), "figure")} for {suppliers}.')
        return {}

    def check_counting(self, place: str, key: str) -> None:
        if self.timed and not self.has_counting:
            self.problems.append(needs_counting(place, key, f'Add "counting": "{ONE_BY_ONE}" to the model.'))

    def named(self, kind: str, number: int, item: Json) -> tuple[str, str]:
        """A part's name, or a stand-in for it, and the words by which messages refer to the part."""
        name = self.field(f"{kind} {number}", item, "name", str, required=True)
        return (name, f"{kind} {quoted(name)}") if isinstance(item.get("name"), str) else (f"{kind} {number}",) * 2

    def hazard(self, number: int, item: Json) -> Hazard:
        name, place = self.named("Hazard", number, item)
        figures, hits = self.plain(place, item, Hazard), FrozenMap(self.field(place, item, "hits", dict, required=True))
        return Hazard(name, hits=hits, extras=self.extras(place, item, Hazard), **figures)

    def measure(self, number: int, item: Json) -> Measure:
        name, place = self.named("Measure", number, item)
        aim = {key: self.field(place, item, key, str) for key in ("against", "input", "hazard", "opens")}
        aim["protects"] = self.names(place, item, "protects")
        if item.get("protects") == [] and self.version > 3:
            self.problems.append(f'{place}: "protects" names nobody. Name a participant, or leave the key out.')
        of_a_level = [field.key for field in plain_fields(Level, self.version)]
        item = {key: value for key, value in item.items() if value is not None or key not in (*of_a_level, "levels")}
        if aim["opens"]:
            self.problems += [
                f'{place}: a measure that brings in a supplier has only a cost, and no "{key}".'
                for key in ("cuts", "levels")
                if key in item
            ]
        if aim["opens"] or "levels" not in item:
            levels: tuple[Level, ...] = (Level(FUNDED, **self.figures(place, item)),)
        else:
            entries = enumerate(self.items(place, item, "levels", dict), 1)
            levels = tuple(self.level(f"{place}, level {number}", entry) for number, entry in entries)
            if given := [key for key in of_a_level if key in item]:
                keys = dict.fromkeys(["cost", *given, *["cuts"] * (not self.timed)])
                self.problems.append(f'{place}: give either {listing(list(map(quoted, keys)))}, or "levels".')
        if item.get("for") == [] and self.version > 2:
            self.problems.append(f'{place}: "for" names no customer. Name one, or leave the key out.')
        aim["customers"] = self.items(place, item, "for", str) if self.version > 2 else ()
        return Measure(
            name, levels, **aim, **self.plain(place, item, Measure), extras=self.extras(place, item, Measure)
        )

    def level(self, place: str, item: Json) -> Level:
        self.extras(place, item, Level)
        return Level(self.field(place, item, "name", str, required=True), **self.figures(place, item))

    def figures(self, place: str, item: Json) -> Json:
        """Those of a level, which has one effect unless it brings in a supplier."""
        effects = [key for key in ("cuts", "days", "shortens") if key in item and key in keys_of(Level, self.version)]
        if len(effects) > 1 and item.get("cuts") == 1:  # The model itself notices any other value.
            self.problems.append(two_effects(place, list(map(quoted, effects))))
        return self.plain(
            place, item, Level, optional=["cuts"] if item.get("opens") or effects[-1:] not in ([], ["cuts"]) else []
        )

    def origin(self, number: int, item: Json) -> Origin:
        self.extras(place := f"Origin {number}", item, Origin)
        return Origin(**self.plain(place, item, Origin))

    def scenario(self, item: Json) -> Scenario:
        name = self.field("A scenario", item, "name", str, required=True)
        place = f"Scenario {quoted(name)}"
        self.problems += [
            f"{place}: the key {quoted(key)} is not known."
            for key in item.keys() - {"name", "plan", "shocks", *["stop"] * (self.version > 2)}
        ]
        plans = []
        for key in ("plan", "shocks"):
            states = self.field(place, item, key, dict)
            wrong = [who for who, state in states.items() if not isinstance(state, str)]
            self.problems += [f"{place}: the state of {who} is {quoted(states[who])}, not text." for who in wrong]
            plans.append(Plan(states).without(*wrong))
        stop = self.field(place, item, "stop", dict) if self.version > 2 else {}
        return Scenario(name, plans[0], plans[1], self.stop(place, stop) if stop else None)

    def stop(self, owner: str, item: Json) -> Stop:
        place, known = f"{owner}, stop", {"name", "days", "depth"} if self.version > 3 else {"name", "days"}
        self.problems += [f'{owner}: "stop" has no key {quoted(key)}.' for key in item.keys() - known]
        depth = self.number(place, item, "depth", 1) if item.get("depth") is not None else 1.0
        return Stop(self.names(place, item, "name", required=True), self.number(place, item, "days", 1), depth)

    def names(self, place: str, item: Json, key: str, required: bool = False) -> tuple[str, ...]:
        """One name or, from format 4 on, a list of them."""
        if self.version > 3 and isinstance(item.get(key), list):
            return self.items(place, item, key, str)
        name = self.field(place, item, key, str, required)
        return (name,) if name or required else ()
