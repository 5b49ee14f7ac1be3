"""What a list really says, as opposed to what was filled in for it. Only the former may overwrite a model's figures."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from scm.formats import files
from scm.formats.lists.survey import Survey
from scm.model import Rule, SupplyChain
from scm.model.edits.updating import Listed

# Figures that nobody would give as a default.
TRACERS = {"probability": "0.31415926", "impact": "0.27182818", "cost": "1414213"}


def as_listed(chain: SupplyChain, survey: Survey, uploads: Sequence[tuple[str, bytes]]) -> Listed:
    """The figures that a default stands in for are those that move when the list is read with another."""
    roles = {column.role for table in survey.tables for column in table.columns}
    if not any(p.costs for p in chain.participants):
        roles.discard("cost")  # A column that was left empty says nothing.
    defaults = survey.proposed.defaults
    filled = roles.intersection(TRACERS, (entry.partition("=")[0].strip().lower() for entry in defaults))
    if not filled:
        return Listed(chain, frozenset(roles))
    traced = replace(survey.proposed, defaults=[*defaults, *(f"{role}={TRACERS[role]}" for role in filled)])
    other = files.survey(uploads, traced).found
    return Listed(chain, frozenset(roles), frozenset(_moved(chain, other.chain) if other else ()))


def _moved(chain: SupplyChain, other: SupplyChain) -> Iterator[tuple[str, str, int]]:
    for p in chain.participants:
        one, two = p.behaviour, other[p.name].behaviour
        assert isinstance(one, Rule)
        assert isinstance(two, Rule)
        if one.own != two.own:
            yield "probability", p.name, 0
        if p.costs != other[p.name].costs:
            yield "cost", p.name, 0
        pairs = enumerate(zip(one.inputs, two.inputs, strict=False))
        yield from (("impact", p.name, index) for index, (first, second) in pairs if first != second)
