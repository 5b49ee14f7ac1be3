"""The supply chain: a causal Bayesian network with prices."""

import hashlib
import itertools
import json
import math
import statistics
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from scm.currency import Currency
from scm.errors import InputError
from scm.model.budget import total
from scm.model.counting import figures_that_need_it
from scm.model.draft import ONE_BY_ONE, Draft
from scm.model.figures import essence, still_true
from scm.model.objective import Objective, objective_for
from scm.model.origin import APPRAISAL, Origin
from scm.model.outages import DAYS_A_YEAR
from scm.model.participant import Participant
from scm.model.policy import HAZARD_STATES, Hazard, Measure
from scm.model.validation import chain_problems
from scm.text import listing, quoted, suggestion

# The key, among the choices made on import, of the options that were left out.
LEFT_OUT = "options_left_out"


@dataclass(frozen=True, eq=False)
class SupplyChain(Draft):
    """Participants in echelons, and the targets whose risk matters. It is valid, or it cannot be made.

    With a figure that needs it, it counts outages one by one.
    """

    def __post_init__(self) -> None:
        if problems := chain_problems(self):
            raise InputError(*problems)
        if not self.counting and any(figures_that_need_it(self)):
            object.__setattr__(self, "counting", ONE_BY_ONE)
        if self.origins:
            object.__setattr__(
                self, "origins", still_true(self.origins, {**self.names, APPRAISAL: self.names.get(APPRAISAL, self)})
            )

    def __getitem__(self, name: str) -> Participant:
        if name not in self.by_name:
            raise InputError(f"There is no participant called {quoted(name)}.{suggestion(name, self.by_name)}")
        return self.by_name[name]

    def __eq__(self, other: object) -> bool:
        """Caches compare a chain with their key at every look-up, so two that proved equal remember it."""
        if not isinstance(other, SupplyChain):
            return NotImplemented
        if self._known_equal.isdisjoint(other._known_equal) and super().__eq__(other):
            self._known_equal.update(other._known_equal)
        return not self._known_equal.isdisjoint(other._known_equal)

    @cached_property
    def _known_equal(self) -> set[object]:
        return {object()}

    def __hash__(self) -> int:
        return hash(self.fingerprint)

    @cached_property
    def fingerprint(self) -> str:
        """Differs between any two chains whose results could differ."""
        return hashlib.sha256(repr(essence(self)).encode()).hexdigest()

    @cached_property
    def by_name(self) -> Mapping[str, Participant]:
        return {participant.name: participant for participant in self.participants}

    @cached_property
    def hazard_by_name(self) -> Mapping[str, Hazard]:
        return {hazard.name: hazard for hazard in self.hazards}

    @cached_property
    def measure_by_name(self) -> Mapping[str, Measure]:
        return {measure.name: measure for measure in self.measures}

    @cached_property
    def names(self) -> Mapping[str, Participant | Hazard | Measure]:
        """Participants, hazards and measures share one set of names."""
        return {**self.by_name, **self.hazard_by_name, **self.measure_by_name}

    @cached_property
    def unconfirmed(self) -> Mapping[str, tuple[Origin, ...]]:
        """By owner, the origins of the figures that the analyst has neither given nor confirmed."""
        origins = (origin for origin in self.origins if not origin.confirmed)
        return {name: tuple(own) for name, own in itertools.groupby(origins, lambda origin: origin.owner)}

    @cached_property
    def options_left_out(self) -> tuple[str, ...]:
        """The options of its list that could not be read, unless the analyst has entered them since."""
        names = json.loads(self.import_choices or "{}").get(LEFT_OUT)
        present = {*self.names, *(level.name for measure in self.measures for level in measure.levels)}
        return tuple(n for n in names if isinstance(n, str) and n not in present) if isinstance(names, list) else ()

    @cached_property
    def hazards_on(self) -> Mapping[str, tuple[Hazard, ...]]:
        """For each participant that any hazard hits, those that do."""
        found: dict[str, tuple[Hazard, ...]] = {}
        for hazard in self.hazards:
            found |= {name: (*found.get(name, ()), hazard) for name in hazard.hits}
        return found

    @cached_property
    def targets(self) -> tuple[str, ...]:
        return (self.target, *self.further_targets)

    @cached_property
    def greatest_loss(self) -> float | None:
        """What is lost with every target in its last state, or None if the model has no losses."""
        losses = [self.losses_of(name) for name in self.targets]
        return total(*(max(own.values()) for own in losses)) if losses[0] else None

    def losses_of(self, name: str) -> Mapping[str, float]:
        """What a participant loses in each state over one period. In a timed model, that is every day short."""
        p, days = self[name], self.stop.days if self.stop else DAYS_A_YEAR
        return {p.states[-1]: days * p.daily_loss} if p.daily_loss else p.loss

    @cached_property
    def annuity(self) -> float:
        """What 1 a year is worth today, over the years of the appraisal. The first year is not discounted."""
        return math.fsum((1 + (self.discount or 0)) ** -year for year in range(int(self.years or 1)))

    @cached_property
    def has_yearly_costs(self) -> bool:
        return any(level.yearly for measure in self.measures for level in measure.levels)

    @cached_property
    def measures_against(self) -> Mapping[tuple[str, str, str], list[Measure]]:
        """By whom they act on, what they work against, and which input or hazard. An opening is against nothing."""
        found: dict[tuple[str, str, str], list[Measure]] = {}
        for m in self.measures:
            for name in m.participants or ("",):
                found.setdefault((name, m.against, m.input or m.hazard), []).append(m)
        return found

    @cached_property
    def not_brought_in(self) -> frozenset[str]:
        """The suppliers that deliver to nobody until a measure brings them in."""
        return frozenset(measure.opens for measure in self.measures if measure.opens and not measure.customers)

    @cached_property
    def agreements(self) -> Mapping[tuple[str, str], list[Measure]]:
        """By supplier and customer, the measures without which the one does not deliver to the other."""
        found: dict[tuple[str, str], list[Measure]] = {}
        for measure in self.measures:
            for customer in measure.customers:
                found.setdefault((measure.opens, customer), []).append(measure)
        return found

    @cached_property
    def objective(self) -> Objective:
        return objective_for(self, [self[name] for name in self.targets], self.greatest_loss, self.annuity, self.money)

    @cached_property
    def money(self) -> Currency:
        """How results are written. The unit suits the usual prices, and a few days of the greatest loss."""
        if self.stop:
            return replace(self, stop=None).money
        costs = [cost for p in self.participants for cost in p.costs.values() if cost]
        levels = [level for measure in self.measures for level in measure.levels]
        prices = costs + [level.price(self.annuity) for level in levels]
        # A price that is there to mean "never" must not set the unit, so the median stands for all.
        size = statistics.median(prices) * min(len(prices), 10) if prices else 0
        size = max(size, (self.greatest_loss or 0) / 100)
        return Currency.for_amounts(self.currency, size, self.has_yearly_costs)

    @cached_property
    def target_weights(self) -> Mapping[str, tuple[float, ...]]:
        """What each state of each target counts for in the risk. Those of the last states add up to 1."""
        whole = self.greatest_loss or len(self.targets)
        return {
            p.name: tuple((self.losses_of(p.name) or {p.states[-1]: 1}).get(state, 0) / whole for state in p.states)
            for p in map(self.__getitem__, self.targets)
        }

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
        """The targets, and everyone with a path to one."""
        return self.upstream_of(*self.targets)

    def upstream_of(self, *names: str, cut: Mapping[str, str] | None = None) -> frozenset[str]:
        """Some participants and all who reach them, without following the links into those in `cut`."""
        found, waiting = set(names), list(names)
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

    def states_of(self, name: str) -> tuple[str, ...]:
        """What a plan or a shock can say of a participant, a hazard or a measure."""
        if name in self.measure_by_name:
            return tuple(level.name for level in self.measure_by_name[name].levels)
        return HAZARD_STATES if name in self.hazard_by_name else self[name].states

    def for_sale(self, name: str) -> Mapping[str, float]:
        """The states or levels that can be funded, with their costs."""
        if name in self.measure_by_name:
            measure = self.measure_by_name[name]
            return {level.name: level.price(self.annuity) for level in measure.levels if measure.settled is None}
        return {} if name in self.target_weights or name in self.hazard_by_name else self[name].costs

    def unknown_name(self, name: str) -> str:
        kinds = "participant, hazard or measure" if self.hazards or self.measures else "participant"
        return f"There is no {kinds} called {quoted(name)}.{suggestion(name, self.names)}"

    def plan_problems(self, plan: Mapping[str, str], paid: bool = False) -> list[str]:
        """Why these states cannot be forced or, if `paid`, bought."""
        problems = []
        for name, state in plan.items():
            if name not in self.names:
                problems.append(self.unknown_name(name))
            elif name in self.target_weights:
                problems.append(
                    f"{name} is {'a' if self.further_targets else 'the'} target, and its state cannot be forced."
                )
            elif state not in (states := self.states_of(name)):
                word = "level" if name in self.measure_by_name else "state"
                known = f"Its {word}s are {listing(states)}" if len(states) > 1 else f"Its only {word} is {states[0]}"
                problems.append(f"{name} has no {word} {quoted(state)}. {known}.")
            elif paid and state not in self.for_sale(name):
                problems.append(f"{name}: the state {quoted(state)} has no cost, so it cannot be funded.")
        return problems

    def cost_of(self, plan: Mapping[str, str]) -> float:
        if problems := self.plan_problems(plan, paid=True):
            raise InputError(*problems)
        return total(*(self.for_sale(name)[state] for name, state in plan.items()))
