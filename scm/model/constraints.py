"""Conditions on a search, expressed as a change to the chain so that every method honours them."""

from dataclasses import dataclass, field, replace

from scm.errors import InputError
from scm.model.chain import SupplyChain
from scm.model.participant import Participant, Rule, certainly
from scm.model.plan import FrozenMap, Plan
from scm.model.policy import STRIKES


@dataclass(frozen=True)
class Constraints:
    """Shocks to assume, options that are required, and participants or measures that may not be funded."""

    shocks: Plan = field(default_factory=Plan)
    pinned: Plan = field(default_factory=Plan)
    excluded: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.shocks or self.pinned or self.excluded)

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

        def restricted(participant: Participant) -> Participant:
            if participant.name in forced and chain.timed:
                return replace(participant, costs=FrozenMap())
            if participant.name in forced:
                own = certainly(participant.states.index(forced[participant.name]), len(participant.states))
                return replace(participant, behaviour=Rule(own), costs=FrozenMap())
            return replace(participant, costs=FrozenMap()) if participant.name in self.excluded else participant

        # A forced state overrides every hazard and measure that acts on it.
        hazards = (
            replace(
                hazard,
                probability=float(forced[hazard.name] == STRIKES) if hazard.name in forced else hazard.probability,
                hits=FrozenMap((name, chance) for name, chance in hazard.hits.items() if name not in forced),
            )
            for hazard in chain.hazards
        )
        measures = (
            replace(measure, settled=forced.get(measure.name, "" if measure.name in self.excluded else measure.settled))
            for measure in chain.measures
            if (measure.participant or measure.hazard) not in forced or measure.customers
        )
        if not chain.timed:  # A forced customer has lost its inputs, and so its part in an agreement.
            measures = (
                replace(measure, customers=others) if measure.customers else measure
                for measure in list(measures)
                if (others := tuple(name for name in measure.customers if name not in forced)) or not measure.customers
            )
        participants = tuple(map(restricted, chain.participants))
        if chain.timed:
            # How fast a stock drains depends on which sources share a cause, so the links and hits must stay.
            facts = Plan(forced).without(*chain.measure_by_name)
            return replace(chain, participants=participants, measures=tuple(measures), forced=chain.forced | facts)
        return replace(chain, participants=participants, hazards=tuple(hazards), measures=tuple(measures))
