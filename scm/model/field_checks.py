"""The checks that follow from the declared fields."""

from collections.abc import Iterator

from scm.model.checks import text_problems
from scm.model.fields import plain_fields
from scm.model.kinds import TEXT
from scm.text import quoted


def field_problems(place: str, part: object) -> Iterator[str]:
    """What is wrong with the single texts, flags and numbers of one part of a model."""
    for field in plain_fields(type(part)):
        value = getattr(part, field.name)
        if value is field.default or field.kind.accepts(value):
            continue
        if field.kind is TEXT:
            yield from text_problems(place, [value])
        else:
            last = field.key.rpartition(".")[-1]
            key = "" if last in field.label else f' ("{last}")'
            yield f"{place}: the {field.label}{key} is {quoted(value)}, not {field.kind.expected}."
