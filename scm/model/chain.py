"""The supply chain: a causal Bayesian network with prices."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from scm.errors import InputError
from scm.model.budget import total
from scm.model.draft import Draft
from scm.model.participant import Participant
from scm.model.validation import chain_problems
from scm.text import listing, quoted, suggestion


@dataclass(frozen=True)
class SupplyChain(Draft):
    """Participants in echelons, and the target whose risk matters. It is valid, or it cannot be made."""

    def __post_init__(self) -> None:
        if problems := chain_problems(self):
            raise InputError(*problems)

    def __getitem__(self, name: str) -> Participant:
        if name not in self.by_name:
            raise InputError(f"There is no participant called {quoted(name)}.{suggestion(name, self.by_name)}")
        return self.by_name[name]

    def __hash__(self) -> int:
        return hash(self.fingerprint)

    @cached_property
    def fingerprint(self) -> str:
        """Differs between any two chains whose results could differ."""
        essence = [
            (p.name, p.echelon, p.states, p.behaviour, sorted((state, float(cost)) for state, cost in p.costs.items()))
            for p in self.participants
        ]
        return hashlib.sha256(repr((self.target, essence)).encode()).hexdigest()

    @cached_property
    def by_name(self) -> Mapping[str, Participant]:
        return {participant.name: participant for participant in self.participants}

    @cached_property
    def downstream_order(self) -> tuple[Participant, ...]:
        """Every participant, each after all its suppliers."""
        return tuple(sorted(self.participants, key=lambda participant: participant.echelon))

    @cached_property
    def customers(self) -> Mapping[str, tuple[str, ...]]:
        found: dict[str, list[str]] = {name: [] for name in self.by_name}
        for participant in self.participants:
            for supplier in participant.suppliers:
                found[supplier].append(participant.name)
        return {name: tuple(names) for name, names in found.items()}

    @cached_property
    def relevant(self) -> frozenset[str]:
        """The target, and everyone with a path to it."""
        return self.upstream_of(self.target)

    def upstream_of(self, name: str, cut: Mapping[str, str] | None = None) -> frozenset[str]:
        """A participant and all who reach it, without following the links into those in `cut`."""
        found, waiting = {name}, [name]
        while waiting:
            current = waiting.pop()
            if not cut or current not in cut:
                fresh = set(self.by_name[current].suppliers) - found
                found |= fresh
                waiting.extend(fresh)
        return frozenset(found)

    @cached_property
    def echelon_count(self) -> int:
        return max(len(self.echelon_names), *(participant.echelon for participant in self.participants))

    def echelon_name(self, echelon: int) -> str:
        given = self.echelon_names[echelon - 1] if echelon <= len(self.echelon_names) else ""
        return given or f"Echelon {echelon}"

    def for_sale(self, name: str) -> Mapping[str, float]:
        """The states of a participant that can be bought, with their costs."""
        return {} if name == self.target else self[name].costs

    def plan_problems(self, plan: Mapping[str, str], paid: bool = False) -> list[str]:
        """Why these states cannot be forced or, if `paid`, bought."""
        problems = []
        for name, state in plan.items():
            if name not in self.by_name:
                problems.append(f"There is no participant called {quoted(name)}.{suggestion(name, self.by_name)}")
            elif name == self.target:
                problems.append(f"{name} is the target, and its state cannot be forced.")
            elif state not in self[name].states:
                problems.append(f"{name} has no state {quoted(state)}. Its states are {listing(self[name].states)}.")
            elif paid and state not in self[name].costs:
                problems.append(f"{name}: the state {quoted(state)} has no cost, so it cannot be bought.")
        return problems

    def cost_of(self, plan: Mapping[str, str]) -> float:
        if problems := self.plan_problems(plan, paid=True):
            raise InputError(*problems)
        return total(*(self[name].costs[state] for name, state in plan.items()))
