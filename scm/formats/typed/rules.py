"""A rule's own chances."""

from dataclasses import replace

from scm.errors import InputError
from scm.formats.cells.by_kind import parse_percent
from scm.formats.cells.numbers import as_percent
from scm.model import SupplyChain
from scm.model.budget import total
from scm.model.edits.measures import rule_of
from scm.model.edits.origins import without_origin
from scm.model.edits.participants import update


def with_own_chance(chain: SupplyChain, name: str, state: int, text: str) -> SupplyChain:
    """Set the own chance of one state. The first state gets whatever chance the others leave."""
    rule = rule_of(chain, name)
    others = [parse_percent(text) if index == state else value for index, value in enumerate(rule.own)][1:]
    if total(*others) > 1:
        raise InputError(f"{name}: its own chances would add up to {as_percent(total(*others))}, more than 100%.")
    rule = replace(rule, own=(total(1, *(-value for value in others)), *others))
    chain = update(chain, name, behaviour=rule)
    return without_origin(chain, name, "own") if state == len(others) else chain
