"""Going through a model by its declared fields: its parts, its figures, and what its results depend on."""

from collections.abc import Container, Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from scm.model.budget import total
from scm.model.draft import Draft
from scm.model.fields import BY_NAME, BY_STATE, Field, cached, fields_of
from scm.model.kinds import PARTS
from scm.model.origin import Origin
from scm.model.participant import Input, Participant, Rule, Table
from scm.model.plan import FrozenMap
from scm.model.policy import FUNDED, Hazard, Level, Measure

Named = Participant | Hazard | Measure


class Figure(NamedTuple):
    """One value of a field. `of` is the supplier, the participant that is hit, the level or the state that it is for.

    It is blank for a field's main state.
    """

    field: Field
    of: str
    value: Any

    @property
    def label(self) -> str:
        """As in "impact of Resin works", or "cost when partly disrupted"."""
        words = {BY_STATE: "when", BY_NAME: "on"}.get(self.field.per, "of")
        if self.field.owner is Input:
            words = "of" if self.field.name in ("impact", "shares", "spare", "delays") else "for"
        return f"{self.field.label} {words} {self.of}" if self.of not in ("", FUNDED) else self.field.label


def parts_of(part: Any) -> Iterator[Any]:
    """A part of a model, and all the parts inside it."""
    yield part
    for field in _nested(type(part)):
        inner = getattr(part, field.name)
        for one in inner if isinstance(inner, tuple) else (inner,):
            yield from parts_of(one)


@cached
def _nested(owner: type) -> tuple[Field, ...]:
    return tuple(field for field in fields_of(owner) if field.kind is PARTS)


def figures_of(item: Named | Draft, keys: Container[str] | None = None) -> Iterator[Figure]:
    """All that is set on something named or on the model itself, or only these `keys`. Each link counts apart."""
    states = item.states if isinstance(item, Participant) else ()
    for part in [item] if isinstance(item, Draft) else parts_of(item):
        if isinstance(part, Table) and not part.suppliers:
            part = Rule(part.rows[0])
        for field in [field for field in fields_of(type(part)) if keys is None or field.key in keys]:
            value = getattr(part, field.name)
            if field.kind is PARTS or (field.name == "name" and isinstance(part, Named | Level)):
                continue
            if field.per:
                entries = value.items() if isinstance(value, Mapping) else list(zip(states, value, strict=True))[1:]
                main = states[field.main] if field.per == BY_STATE else None
                yield from (Figure(field, "" if of == main else of, figure) for of, figure in entries)
            elif isinstance(part, Input) and field.name == "sources":
                yield from (Figure(field, of, tuple(s for s in value if s != of)) for of in value if len(value) > 1)
            elif is_stated(field, part):
                links = part.sources if isinstance(part, Input) else [part.name if isinstance(part, Level) else ""]
                yield from (Figure(field, of, value) for of in links)


def is_stated(field: Field, part: Any) -> bool:
    """Whether a field has something to say. A required one has, unless another has taken its place."""
    if isinstance(part, Level) and field.name == "cuts":
        return part.effect == "cuts"
    if isinstance(part, Hazard) and field.name == "probability":
        return not part.outages
    return field.required or field.is_set(part)


def main_figure(participant: Participant, field: Field) -> Any:
    """What a supplier list would give for one of a participant's fields, or None."""
    return next((figure.value for figure in figures_of(participant) if figure[:2] == (field, "")), None)


def with_main_figure(participant: Participant, field: Field, value: Any) -> Participant:
    """None takes the figure away. The chance of the first state takes up a change in that of the last."""
    if field.owner is Rule:
        behaviour = participant.behaviour
        own = behaviour.own if isinstance(behaviour, Rule) else behaviour.rows[0]
        own = (total(1, *(-chance for chance in own[1:-1]), -value), *own[1:-1], value)
        return replace(
            participant, behaviour=replace(behaviour, own=own) if isinstance(behaviour, Rule) else Table((), (own,))
        )
    if field.per:
        entries = {**getattr(participant, field.name), participant.states[field.main]: value}
        value = FrozenMap((state, entries[state]) for state in participant.states if entries.get(state) is not None)
    return replace(participant, **{field.name: field.default if value is None else value})


def essence(part: Any) -> list[Any]:
    """The values that can change a result, in a form whose `repr` tells any two apart."""
    found = []
    for field in _that_matter(type(part)):
        value = getattr(part, field.name)
        if field.kind is PARTS:
            value = list(map(essence, value)) if isinstance(value, tuple) else essence(value)
        elif isinstance(value, FrozenMap) and field.per:
            value = sorted((key, float(figure)) for key, figure in value.items())
        found.append(value)
    return found


@cached
def _that_matter(owner: type) -> tuple[Field, ...]:
    return tuple(field for field in fields_of(owner) if field.matters)


def still_true(origins: Iterable[Origin], names: Mapping[str, Named | Draft]) -> tuple[Origin, ...]:
    """The origins whose figures still have the value that they speak of, in the order of the model's names."""
    by_owner: dict[str, list[Origin]] = {}
    for origin in origins:
        by_owner.setdefault(origin.owner, []).append(origin)
    return tuple(origin for name in names if name in by_owner for origin in _true_of(names[name], by_owner[name]))


def _true_of(item: Named | Draft, origins: list[Origin]) -> Iterator[Origin]:
    values: dict[tuple[str, str], list[Any]] = {}
    for figure in figures_of(item, {"table", *(origin.key for origin in origins)}):
        values.setdefault((figure.field.key, figure.of), []).append(figure.value)
    # A rule that is turned into a table has passed its own chance and its impacts on to the rows.
    in_rows = ("", *item.suppliers) if isinstance(item, Participant) and ("table", "") in values else ()
    for origin in origins:
        absorbed = origin.key in ("own", "impact") and origin.of in in_rows
        if absorbed or origin.value in values.get((origin.key, origin.of), [None]):
            yield origin
