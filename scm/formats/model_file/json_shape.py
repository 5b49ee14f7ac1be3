"""Taking values of the right kind out of a JSON document, and noting each that is wrong."""

from collections import Counter
from typing import Any

from scm.text import quoted

KINDS: dict[type, str] = {str: "text", list: "a list", dict: "an object"}
Json = dict[str, Any]


class ShapeReader:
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

    def number(self, place: str, item: Json, key: str, stand_in: float) -> Any:
        """The value under a key that must be there. The model checks that it is a number, and in range."""
        if key not in item:
            self.problems.append(f'{place}: "{key}" is missing.')
        return item.get(key, stand_in)
