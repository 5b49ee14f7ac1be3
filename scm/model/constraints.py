"""Conditions on a search, expressed as a change to the chain so that every method honours them."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from scm.errors import InputError
from scm.model.chain import SupplyChain
from scm.model.participant import Participant, Rule, certainly
from scm.model.plan import FrozenMap, Plan
from scm.model.policy import STRIKES, Measure


@dataclass(frozen=True)
class Constraints:
    """Shocks to assume, options that are required, and participants or measures that may not be funded."""

    shocks: Plan = field(default_factory=Plan)
    pinned: Plan = field(default_factory=Plan)
    excluded: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.shocks or self.pinned or self.excluded)

    def with_shocks(self, shocks: Plan) -> "Constraints":
        """In place of its own. A shock overrules an option that is required."""
        return Constraints(shocks, self.pinned.without(*shocks), self.excluded)

    def problems(self, chain: SupplyChain) -> list[str]:
        return [
            *chain.plan_problems(self.shocks),
            *chain.plan_problems(self.pinned, paid=True),
            *(
                f"{chain.unknown_name(name)} It cannot be ruled out."
                for name in self.excluded
                if name not in chain.names
            ),
            *(f"{name} cannot be both required and shocked." for name in self.pinned if name in self.shocks),
            *(f"{name} cannot be both required and ruled out." for name in self.pinned if name in self.excluded),
        ]

    def applied_to(self, chain: SupplyChain) -> SupplyChain:
        """The chain that is left to optimise: forced states are facts, and nobody named here is for sale."""
        if not self:
            return chain
        if problems := self.problems(chain):
            raise InputError(*problems)
        forced = self.shocks | self.pinned
        closed = {*forced, *self.excluded}
        participants = tuple(replace(p, costs=FrozenMap()) if p.name in closed else p for p in chain.participants)
        # A forced state overrides every measure that acts on it.
        acting = (measure if measure.customers else measure.without(forced) for measure in chain.measures)
        measures = tuple(
            replace(measure, settled=forced.get(measure.name, "" if measure.name in self.excluded else measure.settled))
            for measure in filter(None, acting)
        )
        if not chain.timed:
            return _with_certain_states(chain, participants, measures, forced)
        # How fast a stock drains depends on which sources share a cause, so the links and hits must stay.
        facts = forced.without(*chain.measure_by_name)
        return replace(chain, participants=participants, measures=measures, forced=chain.forced | facts)


def _with_certain_states(
    chain: SupplyChain, participants: Iterable[Participant], measures: Iterable[Measure], forced: Plan
) -> SupplyChain:
    """Without time, a forced state is a certainty that needs no inputs, and that no hazard changes."""

    def certain(participant: Participant) -> Participant:
        own = certainly(participant.states.index(forced[participant.name]), len(participant.states))
        return replace(participant, behaviour=Rule(own))

    hazards = tuple(
        replace(
            hazard,
            probability=float(forced[hazard.name] == STRIKES) if hazard.name in forced else hazard.probability,
            hits=FrozenMap((name, chance) for name, chance in hazard.hits.items() if name not in forced),
        )
        for hazard in chain.hazards
    )
    kept = []
    for measure in measures:
        # A forced customer has lost its inputs, and so its part in an agreement.
        others = tuple(name for name in measure.customers if name not in forced)
        if others or not measure.customers:
            kept.append(replace(measure, customers=others))
    people = tuple(certain(p) if p.name in forced else p for p in participants)
    return replace(chain, participants=people, hazards=hazards, measures=tuple(kept))
