"""Conditions on a search, expressed as a change to the chain so that every method honours them."""

from dataclasses import dataclass, field, replace

from scm.errors import InputError
from scm.model.chain import SupplyChain
from scm.model.participant import Participant, Rule, certainly
from scm.model.plan import FrozenMap, Plan
from scm.text import quoted


@dataclass(frozen=True)
class Constraints:
    """Shocks to assume, interventions that must stay, and participants that may not be funded."""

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
                f"There is no participant {quoted(name)} to rule out."
                for name in self.excluded
                if name not in chain.by_name
            ),
            *(f"{name} cannot be both pinned and shocked." for name in self.pinned if name in self.shocks),
            *(f"{name} cannot be both pinned and ruled out." for name in self.pinned if name in self.excluded),
        ]

    def applied_to(self, chain: SupplyChain) -> SupplyChain:
        """The chain that is left to optimise: forced states are facts, and nobody named here is for sale."""
        if not self:
            return chain
        if problems := self.problems(chain):
            raise InputError(*problems)
        forced = self.shocks | self.pinned

        def restricted(participant: Participant) -> Participant:
            if participant.name in forced:
                own = certainly(participant.states.index(forced[participant.name]), len(participant.states))
                return replace(participant, behaviour=Rule(own), costs=FrozenMap())
            return replace(participant, costs=FrozenMap()) if participant.name in self.excluded else participant

        return replace(chain, participants=tuple(map(restricted, chain.participants)))
