"""Who can be short in a stop under any plan, from the links alone. The kernel visits nobody else."""

import heapq
from collections.abc import Container, Iterable, Iterator, Mapping
from functools import lru_cache

from scm.clock import checkpoint
from scm.model import Input, Participant, Plan, Rule, SupplyChain
from scm.model.policy import STRIKES


def inputs_of(participant: Participant) -> tuple[Input, ...]:
    assert isinstance(participant.behaviour, Rule)
    return participant.behaviour.inputs


def shocks_in(chain: SupplyChain, states: Mapping[str, str]) -> Plan:
    """The participants that stop for good and the hazards that strike for good, here or in the model's conditions."""
    return Plan(
        (name, state)
        for name, state in (chain.forced | states).items()
        if name not in chain.measure_by_name and state == chain.states_of(name)[-1]
    )


class Lasting:
    """Before any stop: those who are `exposed` to a lasting shortfall, and those whom the shocks can reach."""

    def __init__(self, chain: SupplyChain, shocks: Plan) -> None:
        self.chain, self.shocks = chain, shocks
        self.places = _places(chain)
        hit = [name for name, state in shocks.items() if state != STRIKES]
        for name in (name for name, state in shocks.items() if state == STRIKES):
            hit += hit_by(chain, name)
        self.shocked = _downstream(chain, hit)
        self.exposed: set[str] = set()
        start = {*hit, *chain.not_brought_in}
        for name in sorted(
            _downstream(chain, [*start, *(pair[1] for pair in chain.agreements)]), key=self.places.__getitem__
        ):
            checkpoint()
            if name in start or any(self.can_lack(name, needed, ()) for needed in inputs_of(chain[name])):
                self.exposed.add(name)

    def can_lack(self, customer: str, needed: Input, reached: Container[str]) -> bool:
        """Whether a shortfall can come through this input, if those in `reached` can be short too."""

        def is_doubtful(source: str) -> bool:
            return source in reached or source in self.exposed or (source, customer) in self.chain.agreements

        if not needed.impact or not any(map(is_doubtful, needed.usual_shares)):
            return False
        return all(spare.share < 1 or spare.delay or is_doubtful(spare.source) for spare in needed.spares)

    def reached_by(self, stopped: Iterable[str]) -> set[str]:
        """Those whose shortfall a stop of these participants and hazards can raise."""
        chain = self.chain
        hit = {name for cause in stopped for name in hit_by(chain, cause)}
        waiting, seen, reached = sorted((self.places[name], name) for name in hit), set(hit), set[str]()
        while waiting:
            _, name = heapq.heappop(waiting)
            inputs = (needed for needed in inputs_of(chain[name]) if not reached.isdisjoint(needed.sources))
            if name in hit or any(self.can_lack(name, needed, reached) for needed in inputs):
                reached.add(name)
                for customer in set(chain.customers[name]) - seen:
                    seen.add(customer)
                    heapq.heappush(waiting, (self.places[customer], customer))
        return reached


@lru_cache(maxsize=8)
def lasting_state(chain: SupplyChain, shocks: Plan) -> Lasting:
    return Lasting(chain, shocks)


def hit_by(chain: SupplyChain, cause: str) -> Iterator[str]:
    if cause in chain.hazard_by_name:
        yield from (name for name, chance in chain.hazard_by_name[cause].hits.items() if chance)
    else:
        yield cause


@lru_cache(maxsize=4)
def _places(chain: SupplyChain) -> dict[str, int]:
    return {p.name: place for place, p in enumerate(chain.downstream_order)}


def _downstream(chain: SupplyChain, names: Iterable[str]) -> set[str]:
    waiting = list(names)
    found = set(waiting)
    while waiting:
        fresh = set(chain.customers[waiting.pop()]) - found
        found |= fresh
        waiting += fresh
    return found
