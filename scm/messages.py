"""Notes and problems as records, and their wording for the page, the command and Python."""

import json
import re
import shlex
import sys
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from scm.text import quoted

Audience = Literal["page", "command", "python"]
# A message needs a kind only if some code treats it differently. The page shows what is "as read" in its own way.
Kind = Literal["other", "ambiguous amount", "assumed figures", "as read"]
# A flag is its keyword argument with hyphens, apart from these.
IRREGULAR_FLAGS = {
    "sheets": "--sheet",
    "columns": "--column",
    "ratings": "--rating",
    "defaults": "--default",
    "drop_links": "--drop-link",
    "hazards": "--hazard",
    "with_tables": "--with",
}


@dataclass(frozen=True)
class Setting:
    """Something that a user can set. `name` is its keyword argument, and `values` are as its flag takes them.

    Setting("defaults", ("cost=1",)) is `--default cost=1` for the command, and `defaults={"cost": "1"}` for Python.
    """

    name: str
    values: tuple[str, ...] = ()

    @property
    def flag(self) -> str:
        return IRREGULAR_FLAGS.get(self.name, f"--{self.name.replace('_', '-')}")

    def as_flags(self) -> str:
        return " ".join(f"{self.flag} {shell_word(value)}" for value in self.values) or self.flag

    def as_argument(self) -> str:
        if self.name == "accept":
            return "accept=True"
        return f"{self.name}={_literal(_python_value(self.name, self.values)) if self.values else '...'}"


@dataclass(frozen=True)
class Remedy:
    """What to do about a message. `sentence` has a {} for each setting, so a user's own words never belong in it.

    {setting} stands for the word "flag" or "argument". The page has controls instead of settings: it shows `on_page`
    if that is given, or else the sentence without each " ({})".
    """

    sentence: str
    settings: tuple[Setting, ...] = ()
    on_page: str | None = None

    def worded(self, audience: Audience) -> str:
        if audience == "page":
            return self.sentence.replace(" ({})", "") if self.on_page is None else self.on_page
        if audience == "command":
            return self.sentence.format(*map(Setting.as_flags, self.settings), setting="flag")
        return self.sentence.format(*map(Setting.as_argument, self.settings), setting="argument")

    def after(self, earlier: "Remedy | None") -> "Remedy":
        """This remedy, with another in front of it if there is one."""
        if not earlier:
            return self
        on_page = f"{earlier.worded('page')} {self.worded('page')}"
        return Remedy(f"{earlier.sentence} {self.sentence}", earlier.settings + self.settings, on_page)


def advise(sentence: str, name: str, *values: str, on_page: str | None = None) -> Remedy:
    """A remedy with one setting, such as advise("Choose one ({}).", "target", "NAME")."""
    return Remedy(sentence, (Setting(name, values),), on_page)


@dataclass(frozen=True)
class Message:
    """A note or a problem. `place` says where, such as "Cell B2". `about` is a setting of the user's that is wrong."""

    text: str
    place: str = ""
    remedy: Remedy | None = None
    kind: Kind = "other"
    about: Setting | None = None

    def worded(self, audience: Audience) -> str:
        parts = (
            self.place and f"{self.place}:",
            _as_given(self.about, audience) if self.about else "",
            self.text,
            self.remedy.worded(audience) if self.remedy else "",
        )
        return one_stop(" ".join(filter(None, parts)))


def as_messages(items: Iterable[str | Message]) -> tuple[Message, ...]:
    """A plain string is a message that has nothing but its text."""
    return tuple(Message(item) if isinstance(item, str) else item for item in items)


def worded(messages: Iterable[Message], audience: Audience) -> tuple[str, ...]:
    return tuple(message.worded(audience) for message in messages)


def one_stop(text: str) -> str:
    """A name such as "Acme Ltd." ends a sentence with its own full stop. What is quoted stays as it is."""
    return re.sub(r'("[^"]*")|(?<=\w\.)\.(?=\s|$)', lambda found: found[1] or "", text) if ".." in text else text


def _as_given(setting: Setting, audience: Audience) -> str:
    if not setting.values:
        return {"page": "A choice", "command": setting.flag, "python": setting.name}[audience]
    value = quoted(setting.values[0])
    return {"page": value, "command": f"{setting.flag} {value}", "python": setting.as_argument()}[audience] + ":"


def shell_word(value: str) -> str:
    """A word quoted for the shell if need be. cmd.exe knows only double quotation marks, so those come first."""
    if shlex.quote(value) == value:
        return value
    if sys.platform == "win32":
        # There, backslashes are special only before a quotation mark, and a quotation mark is doubled.
        return '"' + re.sub(r'(\\+)(?="|$)', r"\1\1", value).replace('"', '""') + '"'
    return shlex.quote(value) if set(value) & set('"$`\\!') else f'"{value}"'


def _python_value(name: str, values: tuple[str, ...]) -> object:
    """What `scm.load` takes for these values of a flag."""
    pairs = [(value.partition("=") if name == "columns" else value.rpartition("="))[::2] for value in values]
    if name == "columns":
        headings = {role: [heading for other, heading in pairs if other == role] for role, _ in pairs}
        return {role: found if found[1:] else found[0] for role, found in headings.items()}
    if name in ("ratings", "fill"):
        ratings: dict[str, dict[str, str]] = {}
        for subject, number in pairs:
            role, _, word = subject.partition(":") if name == "ratings" else subject.rpartition(":")
            ratings.setdefault(role, {})[word] = number
        return ratings
    if name == "hazards":
        return {place: tuple(chances.split(":")) for place, chances in pairs}
    shapes = {"defaults": dict(pairs), "worst": dict(pairs), "same": pairs, "drop_links": pairs}
    return list(values) if name in ("sheets", "where", "keep") else shapes.get(name, values[0])


def _literal(value: object) -> str:
    """Like repr, but with the double quotation marks that our messages use."""
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_literal(key)}: {_literal(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list | tuple):
        return ("[{}]" if isinstance(value, list) else "({})").format(", ".join(map(_literal, value)))
    return json.dumps(value, ensure_ascii=False)
