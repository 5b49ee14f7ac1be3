"""Who depends on whom, from the links alone: hidden common sources, and the targets behind each supplier."""

import itertools
import operator
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import reduce

from scm.clock import checkpoint
from scm.model import Input, Participant, Rule, Scenario, SupplyChain


@dataclass(frozen=True)
class CommonSource:
    """A participant or a hazard behind all the `alternatives` for one input. The `unopened` are not yet brought in."""

    source: str
    customer: str
    input: str
    alternatives: tuple[str, ...]
    is_hazard: bool = False
    unopened: tuple[str, ...] = ()


@dataclass(frozen=True)
class MissingAlternative:
    """An input with at most one available source. `unopened` has the others, each with its measure."""

    customer: str
    input: str
    only_source: str | None
    unopened: Mapping[str, str]


def unopened(chain: SupplyChain, plan: Mapping[str, str]) -> dict[str, str]:
    """Those who supply nothing yet, each with the measure that brings it in. A shock overrides that measure."""
    waiting = (m for m in chain.measures if m.opens and not m.customers and m.name not in plan)
    return {m.opens: m.name for m in waiting if m.opens not in plan}


def opened_late(chain: SupplyChain, scenario: Scenario) -> dict[str, float]:
    """The months until funded measures have brought their suppliers in. In a given stop every measure is ready."""
    if scenario.stop or chain.stop:
        return {}
    funded = (m for m in chain.measures if m.opens and not m.customers and m.name in scenario.forced)
    return {m.opens: m.ready_months for m in funded if m.ready_months and m.opens not in scenario.forced}


def closed_to(chain: SupplyChain, plan: Mapping[str, str]) -> Callable[[str], Mapping[str, str]]:
    """For a customer, the suppliers that it must do without: the unopened ones, and those that need an agreement."""
    closed, deals = unopened(chain, plan), [m for m in chain.measures if m.customers and m.name not in plan]
    if not deals:
        return lambda customer: closed
    return lambda customer: closed | {m.opens: m.name for m in deals if customer in m.customers}


def common_sources(chain: SupplyChain, plan: Mapping[str, str] | None = None) -> list[CommonSource]:
    """For each input with alternatives: the nearest participants upstream of them all, and the hazards behind them.

    Only available suppliers count. With fewer than two, it tells what all would have in common once brought in.
    """
    closed, hazards = unopened(chain, plan or {}), [hazard.name for hazard in chain.hazards]
    names, bit = [*hazards, *(p.name for p in chain.downstream_order)], {name: n for n, name in enumerate(hazards)}
    # Each participant and all upstream of it, as the bits of their places in `names`.
    upstream: dict[str, int] = {}
    for place, p in enumerate(chain.downstream_order, len(hazards)):
        checkpoint()
        hits = (1 << bit[h.name] for h in chain.hazards_on.get(p.name, ()) if h.hits[p.name])
        supplied = (upstream[supplier] for supplier in p.suppliers if supplier not in closed)
        upstream[p.name] = reduce(operator.or_, (*hits, *supplied), 1 << place)
    found, lacking = [], closed_to(chain, plan or {})
    for customer, needed in _inputs_with_alternatives(chain, unopened(chain, plan or {})):
        closed = dict(lacking(customer))
        usable = [source for source in needed.sources if source not in closed]
        common = reduce(operator.and_, (upstream[source] for source in (usable if usable[1:] else needed.sources)))
        behind, nearest = list(_places(common & ((1 << len(hazards)) - 1))), []
        while common.bit_length() > len(hazards):
            nearest.append(common.bit_length() - 1)
            common &= ~upstream[names[nearest[-1]]]
        for place in (*sorted(nearest, key=names.__getitem__), *behind):
            sharing = tuple(source for source in needed.sources if upstream[source] >> place & 1)
            waiting = tuple(source for source in sharing if source in closed)
            found.append(CommonSource(names[place], customer, needed.name, sharing, place < len(hazards), waiting))
    return found


def missing_alternatives(chain: SupplyChain, plan: Mapping[str, str]) -> list[MissingAlternative]:
    """The inputs that have alternatives only on paper."""
    lacking, found = closed_to(chain, plan), []
    for customer, needed in _inputs_with_alternatives(chain, unopened(chain, plan)):
        closed = lacking(customer)
        if len(usable := [source for source in needed.sources if source not in closed]) < 2:
            later = {name: closed[name] for name in needed.sources if name in closed}
            found.append(MissingAlternative(customer, needed.name, next(iter(usable), None), later))
    return found


def dependent_targets(chain: SupplyChain, plan: Mapping[str, str]) -> dict[str, int]:
    """For everyone, the targets that its disruption can reach, as the bits of their places in `chain.targets`."""
    closed, lacking = unopened(chain, plan), closed_to(chain, plan)
    reach = dict.fromkeys(chain.by_name, 0) | {name: 1 << place for place, name in enumerate(chain.targets)}
    for customer in reversed(chain.downstream_order):
        checkpoint()
        if customer.name in closed:
            reach[customer.name] = 0
        elif customer.name not in plan:
            for supplier in set(_felt_suppliers(customer)) - lacking(customer.name).keys():
                reach[supplier] |= reach[customer.name]
    return reach


def target_names(chain: SupplyChain, bits: int, most: int | None = None) -> list[str]:
    return [chain.targets[place] for place in itertools.islice(_places(bits), most)]


def _inputs_with_alternatives(chain: SupplyChain, closed: Mapping[str, str]) -> Iterator[tuple[str, Input]]:
    for customer in reversed(chain.downstream_order):
        if customer.name in chain.relevant and customer.name not in closed and isinstance(customer.behaviour, Rule):
            for needed in (
                needed for needed in customer.behaviour.inputs if len(needed.sources) > max(1, len(needed.shares))
            ):
                checkpoint()
                yield customer.name, needed


def _felt_suppliers(customer: Participant) -> Iterator[str]:
    if isinstance(customer.behaviour, Rule):
        return (source for needed in customer.behaviour.inputs if needed.impact for source in needed.sources)
    return iter(customer.suppliers)


def _places(bits: int) -> Iterator[int]:
    while bits:
        yield (bits & -bits).bit_length() - 1
        bits &= bits - 1
