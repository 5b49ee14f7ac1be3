"""How the causes of a timed model reach its targets: which share a cause, and where two paths from one cause meet."""

import heapq
import itertools
import math
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache

from scm.model import Hazard, Measure, Rule, SupplyChain
from scm.model.policy import INPUT

# A customer, the number of one of its inputs, and a source of that input.
Link = tuple[str, int, str]
# For ranking links only: what an alternative, and this many days of stock, leave of a link's strength.
BACKED_UP, TELLING_STOCK = 0.1, 60


@lru_cache(maxsize=4)
def lost_shares(chain: SupplyChain) -> Mapping[tuple[str, int], Mapping[str, float]]:
    """For each input with shares, what is lost with each source: its own share, and those with a cause in common."""
    bit = {name: 1 << number for number, name in enumerate(chain.names)}
    causes: dict[str, int] = {}
    found = {}
    for p in chain.downstream_order:
        assert isinstance(p.behaviour, Rule)
        causes[p.name] = bit[p.name] * bool(p.outages) | sum(bit[h.name] for h in chain.hazards_on.get(p.name, ()))
        for supplier in p.suppliers:
            causes[p.name] |= causes[supplier]
        for number, shares in enumerate(needed.shares for needed in p.behaviour.inputs):
            found[p.name, number] = {
                one: math.fsum(share for other, share in shares.items() if other == one or causes[one] & causes[other])
                for one in shares
            }
    return found


def spanning_tree(chain: SupplyChain, targets: Iterable[str]) -> tuple[set[Link], list[str]]:
    """The links to cut so that each participant and measure has one path left, its strongest; and who is then left."""
    numbers, reached, used, cut = itertools.count(), dict[str, None](), set[str](), set[Link]()
    waiting: list[tuple[float, int, Link]] = [(-1.0, next(numbers), ("", 0, name)) for name in targets]
    shared = _programmes(chain)
    while waiting:
        strength, _, link = heapq.heappop(waiting)
        name = link[2]
        # One measure can act at several participants.
        programmes = {m.name for m in shared.get(name, ())}
        if name in reached or used & programmes:
            cut.add(link)
            continue
        reached[name] = None
        used |= programmes
        rule = chain[name].behaviour
        assert isinstance(rule, Rule)
        for number, needed in enumerate(rule.inputs):
            # One measure can act on several inputs of the same name.
            measures = {measure.name for measure in chain.measures_against.get((name, INPUT, needed.name), ())}
            passed = strength * needed.impact * math.exp(-(needed.stock or 0) / TELLING_STOCK)
            for source in needed.sources:
                part = needed.shares.get(source, 1 if len(needed.sources) == 1 else BACKED_UP)
                if used & measures:
                    cut.add((name, number, source))
                else:
                    heapq.heappush(waiting, (passed * part, next(numbers), (name, number, source)))
            used |= measures
    return cut, list(reached)


@lru_cache(maxsize=4)
def _programmes(chain: SupplyChain) -> Mapping[str, list[Measure]]:
    """By participant, the measures that act on it as a whole, and on others too."""
    found: dict[str, list[Measure]] = {}
    for measure in (measure for measure in chain.measures if measure.protects[1:] and not measure.input):
        for name in measure.protects:
            found.setdefault(name, []).append(measure)
    return found


def shared_hazards(chain: SupplyChain, people: Iterable[str]) -> Iterator[str]:
    """The hazards that hit more than one of these."""
    hits = sorted(hazard.name for name in people for hazard in chain.hazards_on.get(name, ()))
    return (name for name, same in itertools.groupby(hits) if len(list(same)) > 1)


def links_apart_from(chain: SupplyChain, hazard: Hazard) -> set[Link]:
    """The links that a hazard's effects never pass along."""
    reached, apart = set(hazard.hits), set[Link]()
    for p in chain.downstream_order:
        assert isinstance(p.behaviour, Rule)
        links = {(p.name, n, source) for n, needed in enumerate(p.behaviour.inputs) for source in needed.sources}
        apart |= {link for link in links if link[2] not in reached}
        reached |= set() if reached.isdisjoint(p.suppliers) else {p.name}
    return apart


def is_a_tree(chain: SupplyChain, targets: Iterable[str]) -> bool:
    """Whether every cause and measure has at most one path to these targets, taken together."""
    cut, people = spanning_tree(chain, targets)
    return not cut and not any(shared_hazards(chain, people))
