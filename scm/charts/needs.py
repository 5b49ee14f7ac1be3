"""What each box of the network needs from others, how strongly, and who depends on whom."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from scm.clock import checkpoint
from scm.model import SupplyChain
from scm.model.participant import Input, Participant, Rule, Spare
from scm.model.policy import INPUT
from scm.model.tables import as_array


class Dot(tuple[str, ...]):
    """The participants that one box stands for: one, or a group of minor ones."""

    def __hash__(self) -> int:
        """A group can have thousands of members, and is looked up once for each."""
        return hash(self[:1])


@dataclass(frozen=True)
class Need:
    """Any one of the `sources` will do. A table of several suppliers does not say how they combine.

    One source can stand for alternatives: they may share a group, or lie outside the neighbourhood that is shown.
    """

    customer: Dot
    sources: tuple[Dot, ...]
    impact: float
    has_alternatives: bool
    by_table: bool
    # One for each source, or none. A standby has 0.
    shares: tuple[float, ...] = ()
    stock: float = 0
    # One for each source, or none: its spare and the delay of that, where they are not the usual ones.
    terms: tuple[Spare | None, ...] = ()
    # The input's name, if a measure can add days to its stock.
    input: str = ""

    @property
    def can_have_stock(self) -> bool:
        return bool(self.stock or self.input)

    @property
    def has_figures(self) -> bool:
        return self.can_have_stock or bool(self.shares)


def needs_of(chain: SupplyChain, dots: Mapping[str, Dot]) -> list[Need]:
    """Inputs from the same boxes are drawn once, with the greatest impact.

    Nothing joins before a group, because what is an alternative for one member need not be for another.
    """
    found: dict[tuple[Dot, frozenset[Dot], bool], Need] = {}
    for name, dot in dots.items():
        checkpoint()
        participant = chain[name]
        by_table = len(dot) == 1 and not isinstance(participant.behaviour, Rule) and len(participant.suppliers) > 1
        for needed in _inputs(chain, participant):
            shown = tuple(dict.fromkeys(dots[source] for source in needed.sources if source in dots))
            has_alternatives = len(dot) == 1 and len(set(needed.sources)) > 1
            for sources in [shown] if len(dot) == 1 and shown else [(source,) for source in shown]:
                key = dot, frozenset(sources), has_alternatives
                need = Need(dot, sources, needed.impact, has_alternatives, by_table)
                if key in found:  # One link then stands for several inputs, so no one share or stock is true of it.
                    need = replace(need, impact=max(need.impact, found[key].impact))
                elif len(dot) == 1:
                    need = replace(
                        need, shares=_shares(needed, sources), stock=needed.stock or 0, terms=_terms(needed, sources)
                    )
                    stockpiles = chain.measures_against.get((name, INPUT, needed.name), ())
                    if any(level.days for measure in stockpiles for level in measure.levels):
                        need = replace(need, input=needed.name)
                found[key] = need
    return list(found.values())


def _shares(needed: Input, sources: tuple[Dot, ...]) -> tuple[float, ...]:
    return tuple(sum(share for name, share in needed.shares.items() if name in dot) for dot in sources if needed.shares)


def _terms(needed: Input, sources: tuple[Dot, ...]) -> tuple[Spare | None, ...]:
    stated = needed.spare.keys() | needed.delays.keys()
    return tuple(needed.terms_of(dot[0]) if len(dot) == 1 and dot[0] in stated else None for dot in sources)


def _inputs(chain: SupplyChain, participant: Participant) -> Sequence[Input]:
    """A table's impact is the greatest share of the chance to escape disruption that a supplier's failure takes away.

    For a table made from a rule, that is the rule's impact.
    """
    if isinstance(participant.behaviour, Rule):
        return participant.behaviour.inputs
    escapes = 1 - as_array(chain, participant)[..., -1]
    found = []
    for axis, supplier in enumerate(participant.suppliers):
        working, failed = (np.atleast_1d(escapes.take(state, axis)) for state in (0, -1))
        lost = np.divide(working - failed, working, out=np.zeros_like(working), where=working > 0)
        found.append(Input((supplier,), max(0.0, float(lost.max()))))
    return found


def upstream_boxes(chain: SupplyChain, boxes: list[Dot]) -> list[list[int]]:
    """For each box, itself and those that it depends on. Paths are followed by participant, not by group."""
    place = {name: index for index, dot in enumerate(boxes) for name in dot}
    above: dict[str, set[int]] = {}
    for participant in chain.downstream_order:
        own = {place[participant.name]} if participant.name in place else set()
        above[participant.name] = own.union(*(above[supplier] for supplier in participant.suppliers))
    return [sorted({index for name in dot for index in above[name]}) for dot in boxes]
