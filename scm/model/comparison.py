"""What sets two versions of a model apart, figure by figure. Undo and the update from a list both word it."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from scm.model.chain import SupplyChain
from scm.model.draft import Draft
from scm.model.fields import Field, field_named
from scm.model.figures import Figure, Named, figures_of
from scm.model.participant import Participant, Rule
from scm.model.policy import Measure

SUPPLIERS, LEVELS = field_named(Participant, "behaviour"), field_named(Measure, "levels")
INPUTS = field_named(Rule, "inputs")


class Difference(NamedTuple):
    """`owner` is blank for the model itself. `before` and `after` are empty where there is no such figure.

    They hold several values only if one supplier serves several inputs of the same customer.
    """

    owner: str
    field: Field
    of: str
    before: tuple[Any, ...]
    after: tuple[Any, ...]

    @property
    def label(self) -> str:
        return Figure(self.field, self.of, None).label


@dataclass(frozen=True)
class Comparison:
    """Names that came and went, and the differences in the model itself and in those that stayed."""

    added: tuple[str, ...]
    removed: tuple[str, ...]
    differences: tuple[Difference, ...]


def compare(before: SupplyChain, after: SupplyChain) -> Comparison:
    differences = list(_differences("", before, after))
    for name, new in after.names.items():
        if (old := before.names.get(name, new)) != new:
            # The same figures can stand in another order, or as a table in place of a rule.
            differences += list(_differences(name, old, new)) or [Difference(name, INPUTS, "", (), ())]
    return Comparison(
        tuple(name for name in after.names if name not in before.names),
        tuple(name for name in before.names if name not in after.names),
        tuple(differences),
    )


def _differences(owner: str, old: Named | Draft, new: Named | Draft) -> Iterator[Difference]:
    was, now = _values(old), _values(new)
    for place in was | now:
        if was.get(place) != now.get(place):
            yield Difference(owner, *place, was.get(place, ()), now.get(place, ()))


def _values(item: Named | Draft) -> dict[tuple[Field, str], tuple[Any, ...]]:
    found: dict[tuple[Field, str], tuple[Any, ...]] = {}
    if isinstance(item, Participant):
        found[SUPPLIERS, ""] = tuple(sorted(item.suppliers))
    elif isinstance(item, Measure):
        found[LEVELS, ""] = tuple(level.name for level in item.levels)
    for field, of, value in figures_of(item):
        found[field, of] = (*found.get((field, of), ()), value)
    return found
