"""A lower bound on a timed model's risk, as a sum of trees."""

import itertools
import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from scm.clock import checkpoint
from scm.inference.engine import Part
from scm.inference.network import Network
from scm.inference.paths import links_apart_from, shared_hazards, spanning_tree
from scm.inference.stock_lowering import Scope, StockLowering
from scm.model import SupplyChain
from scm.model.outages import Outages

MOST_AGES, WHOLE_CASES_UP_TO = 8, 60


def backlog_parts(chain: SupplyChain, target: str, whole: Network) -> Iterator[Part]:
    """One target, cut to a tree: while no shared hazard is going on, and while each is, with its age rounded down."""
    cut, people = spanning_tree(chain, [target])
    hazards = [chain.hazard_by_name[name] for name in shared_hazards(chain, people) if name not in chain.forced]
    absent, weight = dict.fromkeys((hazard.name for hazard in hazards), -1.0), chain.target_weights[target][-1]
    scope = Scope({target: 1}, [name for name in people if chain.for_sale(name)], cut=cut, ages=absent)

    def part(lowering: StockLowering, event: int, chance: float) -> Part:
        network = lowering.network({event: weight * chance}, exclusive=True)
        checkpoint(25 * len(network.nodes))
        # No plan speaks of a target's node, so it stands in for every node that is not a switch.
        return Part(network, np.array([whole.index.get(node.name, len(whole.nodes) - 1) for node in network.nodes]))

    calm, none_so_far = StockLowering(chain, scope), 1.0
    for hazard in hazards:
        assert hazard.outages
        # In a large tree, the few days on which a hazard is going on are not worth all its other causes again.
        own = replace(scope, cut=cut | links_apart_from(chain, hazard)) if len(people) > WHOLE_CASES_UP_TO else scope
        for least, most in itertools.pairwise([*_coarse(calm.edges[hazard.name], hazard.outages), math.inf]):
            lowering = StockLowering(chain, replace(own, ages=absent | {hazard.name: least}))
            yield part(
                lowering, lowering.both(lowering.short(target), lowering.aged_between(hazard, least, most)), none_so_far
            )
        none_so_far *= 1 - hazard.outages.chance_older_than(0)
    yield part(calm, calm.short(target), none_so_far)


def _coarse(edges: list[float], outages: Outages) -> list[float]:
    """At most MOST_AGES of the edges, and 0."""
    edges = sorted({0.0, *edges})
    chances = np.array([outages.chance_older_than(edge) for edge in edges])
    while len(edges) > MOST_AGES:
        # Without an edge, the ages up to the next count as the one before. That loses least where both steps are small.
        steps = -np.diff(chances, append=0)
        least = 1 + int((steps[:-1] * steps[1:]).argmin())
        edges, chances = edges[:least] + edges[least + 1 :], np.delete(chances, least)
    return edges
