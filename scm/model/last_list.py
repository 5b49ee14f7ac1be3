"""What the list that a model came from gave, so that an update can tell the analyst's figures from the list's.

Only a short digest of each fact is kept. So a model file does not reveal what the analyst has taken out of it.
"""

import base64
import hashlib
import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from scm.model.chain import SupplyChain
from scm.model.figures import Named, figures_of
from scm.model.origin import APPRAISAL
from scm.model.participant import Participant
from scm.model.policy import Measure

# Its key among the choices made on import.
KEY = "last_list"
DIGEST_BYTES, DIGEST_LETTERS = 6, 8
# The figures of the model itself that a list can give.
SETTINGS = ("appraisal.years", "appraisal.discount", "budget", "counting")
LINK, LEVEL, TARGET, WHOLE, STEPS = "link", "level", "target", "whole", "steps to the end"
Fact = tuple[Any, ...]


@dataclass(frozen=True)
class LastList:
    """It is empty for a model that came from no list, or from one that was not recorded.

    `renamed` has, for each name that the analyst has changed since, the name in the list.
    """

    digests: frozenset[str] = frozenset()
    renamed: Mapping[str, str] = field(default_factory=dict)

    def __bool__(self) -> bool:
        return bool(self.digests)

    def gave(self, *fact: Any) -> bool:
        return _digest(fact) in self.digests

    def gave_all_of(self, chain: SupplyChain, name: str) -> bool:
        return self.gave(*_whole(name, list(_facts_of(chain, chain.names[name]))))

    @classmethod
    def giving(cls, chain: SupplyChain) -> "LastList":
        return cls(frozenset(map(_digest, _facts(chain))))

    @classmethod
    def of(cls, chain: SupplyChain) -> "LastList":
        """It may have been edited by hand, so what is not of the right shape is passed over."""
        stored = json.loads(chain.import_choices or "{}").get(KEY)
        if not isinstance(stored, dict) or not isinstance(text := stored.get("facts"), str):
            return cls()
        names = stored["renamed"] if isinstance(stored.get("renamed"), dict) else {}
        return cls(
            frozenset(text[start : start + DIGEST_LETTERS] for start in range(0, len(text), DIGEST_LETTERS)),
            {now: was for now, was in names.items() if isinstance(was, str) and was.strip()},
        )

    def among(self, choices: str) -> str:
        stored: dict[str, Any] = {"facts": "".join(sorted(self.digests))}
        stored |= {"renamed": dict(self.renamed)} if self.renamed else {}
        return json.dumps({**json.loads(choices or "{}"), KEY: stored})

    def kept_with(self, chain: SupplyChain) -> SupplyChain:
        return replace(chain, import_choices=self.among(chain.import_choices))


def choices_after_renaming(chain: SupplyChain, names: Mapping[str, str]) -> str:
    if not (last := LastList.of(chain)):
        return chain.import_choices
    earlier = {name: name for name in names if last.gave(name)} | dict(last.renamed)
    renamed = {names.get(now, now): was for now, was in earlier.items() if names.get(now, now) != was}
    return replace(last, renamed=renamed).among(chain.import_choices)


def is_unconfirmed(chain: SupplyChain, owner: str, key: str, of: str) -> bool:
    return any(origin.address == (owner, key, of) for origin in chain.unconfirmed.get(owner, ()))


def _facts(chain: SupplyChain) -> Iterator[Fact]:
    for figure in figures_of(chain, SETTINGS):
        yield from _figure_facts(chain, APPRAISAL, figure.field.key, "", figure.value)
    yield from ((name, TARGET) for name in chain.targets)
    yield from ((p.name, STEPS, chain.echelon_count - p.echelon) for p in chain.participants)
    for name, item in chain.names.items():
        own = list(_facts_of(chain, item))
        yield from ((name,), _whole(name, own), *own)


def _facts_of(chain: SupplyChain, item: Named) -> Iterator[Fact]:
    for figure in figures_of(item):
        if figure.field.name != "echelon":  # It shifts when anyone is added upstream.
            yield from _figure_facts(chain, item.name, figure.field.key, figure.of, figure.value)
    if isinstance(item, Participant):
        yield from ((item.name, LINK, supplier) for supplier in item.suppliers)
    elif isinstance(item, Measure):
        yield from ((item.name, LEVEL, level.name) for level in item.levels)


def _figure_facts(chain: SupplyChain, owner: str, key: str, of: str, value: Any) -> Iterator[Fact]:
    """That there is such a figure, and what it is. To confirm an assumed figure makes it another."""
    yield owner, key, of
    yield owner, key, of, value, is_unconfirmed(chain, owner, key, of)


def _whole(name: str, facts: list[Fact]) -> Fact:
    return name, WHOLE, "".join(sorted(map(_digest, facts)))


def _digest(fact: Fact) -> str:
    """A number counts with the digits that every file format keeps, whether it is whole or not."""
    parts = [f"{part:.12g}" if isinstance(part, int | float) else part for part in fact]
    return base64.b64encode(hashlib.blake2b(repr(parts).encode(), digest_size=DIGEST_BYTES).digest()).decode()
