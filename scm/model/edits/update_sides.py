"""The three sides of an update, and the one rule that says whose figure counts."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, TypeVar

from scm.model.chain import SupplyChain
from scm.model.fields import Field
from scm.model.figures import is_stated
from scm.model.last_list import LastList, is_unconfirmed
from scm.model.origin import DEFAULTED

Part = TypeVar("Part")
# A figure's owner and what it is of, such as a customer and its supplier, or a measure and its level.
Place = tuple[str, str]


@dataclass(frozen=True)
class Listed:
    """A list as a chain, with the `roles` that it has a column for.

    One that `is_partial` holds only options or records, and the rest of its chain is the model's.
    """

    chain: SupplyChain
    roles: frozenset[str]
    is_partial: bool = False

    def gives(self, field: Field, name: str, of: str = "") -> bool:
        """Whether the list itself says what this figure is. A default that stands in for a blank does not count."""
        has_column = not field.column or field.column.role in self.roles
        return has_column and (name, field.key, of) not in self.blanks

    @cached_property
    def blanks(self) -> set[tuple[str, str, str]]:
        return {origin.address for origin in self.chain.origins if origin.source == DEFAULTED}


def as_listed(chain: SupplyChain, roles: Iterable[str], is_partial: bool = False) -> Listed:
    """The list with the roles that it fills. A cost column that is all empty counts as absent."""
    absent = set() if any(p.costs for p in chain.participants) else {"cost"}
    return Listed(chain, frozenset(roles) - absent, is_partial)


@dataclass(frozen=True)
class Sides:
    """`earlier` has, for an option that the newer list has renamed, its place in the last list."""

    model: SupplyChain
    listed: Listed
    last: LastList
    earlier: Mapping[Place, Place] = field(default_factory=dict)

    def is_typed(self, key: str, place: Place, value: Any) -> bool:
        """Whether the analyst typed, cleared or confirmed the model's figure. Without the last list, any may be so."""
        owner, of = self.earlier.get(place, place)
        if value is None:
            return not self.last or self.last.gave(owner, key, of)
        return not self.last.gave(owner, key, of, value, is_unconfirmed(self.model, place[0], key, place[1]))

    def takes(self, field: Field, place: Place, own: Any, listed: Any, is_given: bool | None = None) -> bool:
        """Whether the `listed` figure counts in place of the model's `own`. None stands for no figure.

        It does unless the analyst typed theirs. Then it does only if the list gives it, and did not give it last time.
        """
        if not self.is_typed(field.key, place, own):
            return True
        if not (self.listed.gives(field, *place) if is_given is None else is_given):
            return False
        if listed is None:
            return not self.last and field.name in ("costs", "stock", "shares", "spare", "delays")
        owner, of = self.earlier.get(place, place)
        is_assumed = is_unconfirmed(self.listed.chain, place[0], field.key, place[1])
        return not self.last.gave(owner, field.key, of, listed, is_assumed)

    def merged(self, own: Part, listed: Part, fields: Iterable[Field], place: Place) -> Part:
        """The model's part, with those of the list's figures that count."""
        taken = {
            field.name: getattr(listed, field.name)
            for field in fields
            if self.takes(field, place, stated(own, field), stated(listed, field))
        }
        return replace(own, **taken)  # type: ignore[type-var]

    def is_untouched(self, name: str) -> bool:
        return self.last.gave_all_of(self.model, name)

    def was_added(self, *fact: str) -> bool:
        """Whether the analyst is known to have added this name, link or target."""
        return bool(self.last) and not self.last.gave(*fact)


def stated(part: Any, field: Field) -> Any:
    return getattr(part, field.name) if is_stated(field, part) else None
