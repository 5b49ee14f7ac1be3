"""Options as an analyst lists them, one in each row, and the measures that they stand for."""

import itertools
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from scm import limits
from scm.errors import InputError
from scm.model.chain import SupplyChain
from scm.model.edits import measures, second_sources
from scm.model.edits.proposed_names import unused
from scm.model.edits.update_inputs import plain
from scm.model.origin import DEFAULTED, Origin
from scm.model.participant import GUESSED, Input, Participant, Rule, certainly
from scm.model.plan import FrozenMap
from scm.model.policy import EVERYTHING, FUNDED, HAZARD, INPUT, OWN, Level, Measure
from scm.model.policy_rules import measure_problems
from scm.text import listing

STOCK, FEWER, SHORTER, SECOND = KINDS = ("Stock", "Fewer outages", "Shorter outages", "Second source")


class Need(NamedTuple):
    """An input, by its number at its customer. One with no name goes by its first source."""

    customer: str
    number: int
    name: str
    sources: tuple[str, ...]


@dataclass(frozen=True)
class Option:
    """It acts on these `needs`, or else at these `sites`, or on a `hazard`.

    A `source` that is new is in `place`. The `effect` of a second source is the share of the need that it covers.
    """

    name: str
    kind: str
    sites: Sequence[str] = ()
    needs: Sequence[Need] = ()
    hazard: str = ""
    source: str = ""
    days: float | None = None
    effect: float | None = None
    delay: float | None = None
    ready: float | None = None
    cost: float = 0.0
    yearly: float | None = None
    note: str = ""
    place: str = ""

    def level(self, name: str, timed: bool) -> Level:
        """Without time, shorter outages can only mean a lower chance."""
        level = Level(name, self.cost, yearly=self.yearly or None)
        if self.kind == SHORTER and timed:
            return replace(level, shortens=self.effect)
        if self.kind == STOCK and timed and self.days is not None:
            return replace(level, days=self.days)
        return level if self.kind == SECOND or self.effect is None else replace(level, cuts=self.effect)


class Options:
    """Adds options to a chain one by one, and checks the whole of it only at the end."""

    def __init__(self, chain: SupplyChain) -> None:
        self.chain, self.people, self.measures = chain, dict(chain.by_name), dict(chain.measure_by_name)
        self.assumed: dict[str, str] = {}
        self._taken, self._origins = {name.casefold() for name in chain.names}, list(chain.origins)
        self._stocks = {_stock_key(m): m.name for m in chain.measures if m.levels[0].days is not None}
        self._opened = set(chain.not_brought_in)
        self.bought, self.sold, self.named = (defaultdict[str, list[Need]](list) for _ in range(3))
        for need in (need for p in chain.downstream_order for need in _needs_of(p)):
            self.bought[need.customer].append(need)
            self.named[plain(need.name)].append(need)
            for source in need.sources:
                self.sold[source].append(need)

    def free_name(self, name: str) -> str:
        return unused(name, self._taken)

    def add(self, option: Option) -> None:
        level = option.level(FUNDED, self.chain.timed)
        measure = self._second_source(option) if option.kind == SECOND else self._protection(option)
        measure = replace(
            measure,
            name=self.free_name(option.name),
            levels=(level,),
            note=option.note,
            ready_months=option.ready or None,
        )
        if level.days is not None and (stock := self.measures.get(self._stocks.get(_stock_key(measure), ""))):
            measure = self._with_level(stock, replace(level, name=option.name))
        if option.kind != SECOND and (
            problems := list(measure_problems("It", measure, self.people, self.chain.hazard_by_name))
        ):
            raise InputError(*problems)
        if level.days is not None:
            self.measures.pop(self._stocks.get(_stock_key(measure), ""), None)
            self._stocks[_stock_key(measure)] = measure.name
        self.measures[measure.name] = measure
        self._taken.add(measure.name.casefold())

    def _protection(self, option: Option) -> Measure:
        if option.kind != STOCK:
            against = HAZARD if option.hazard else OWN
            return Measure("", (), against, tuple(option.sites), hazard=option.hazard)
        if not option.needs:
            return Measure("", (), EVERYTHING, tuple(option.sites))
        name = self._input(option.needs[0]).name or option.needs[0].name
        for need in option.needs:
            self._set(need, replace(self._input(need), name=name))
        return Measure("", (), INPUT, tuple(dict.fromkeys(need.customer for need in option.needs)), name)

    def _with_level(self, stock: Measure, level: Level) -> Measure:
        """The rows for one stock are the levels of one measure, which is named by the words that they start with."""
        if len(stock.levels) == limits.TIMED_LEVELS:
            raise InputError(f"One stock can have {limits.TIMED_LEVELS} sizes at most.")
        if stock.levels[0].name != FUNDED:
            return replace(stock, levels=(*stock.levels, level))
        pairs = zip(stock.name.split(), level.name.split(), strict=False)
        common = [word for word, _ in itertools.takewhile(lambda pair: pair[0] == pair[1], pairs)]
        title = " ".join(common).rstrip(",:-–( ").removesuffix(" for").removesuffix(" of")
        title = title if title.casefold() not in {"", *self._taken} else f"Stock of {stock.input or stock.protects[0]}"
        return replace(stock, name=self.free_name(title), levels=(replace(stock.levels[0], name=stock.name), level))

    def _input(self, need: Need) -> Input:
        return _rule(self.people[need.customer]).inputs[need.number]

    def _set(self, need: Need, needed: Input) -> None:
        customer = self.people[need.customer]
        inputs = tuple(needed if n == need.number else one for n, one in enumerate(_rule(customer).inputs))
        self.people[customer.name] = replace(customer, behaviour=replace(_rule(customer), inputs=inputs))

    def _second_source(self, option: Option) -> Measure:
        source = option.source
        if source in self._opened:
            raise InputError(f"{source} is brought in by another option. Name all its customers in one row.")
        if not (needs := [need for need in option.needs if source not in self.people[need.customer].suppliers]):
            raise InputError(
                f"{source} already supplies {listing([need.customer for need in option.needs])}, so it is no "
                "second source."
            )
        customers = tuple(dict.fromkeys(need.customer for need in needs))
        if source in self.people:
            self._move_before(source, min(self.people[name].echelon for name in customers), customers)
        else:
            self._add_source(option, min(needs, key=lambda need: self.people[need.customer].echelon))
        for need in needs:
            needed = replace(self._input(need), sources=(*self._input(need).sources, source))
            terms = ({**needed.spare, source: option.effect}, {**needed.delays, source: option.delay})
            self._set(need, needed.with_terms(*terms) if self.chain.timed else needed)
        if self.sold[source]:
            return Measure("", (), opens=source, customers=customers)
        self._opened.add(source)
        self.people[source] = replace(self.people[source], costs=FrozenMap())
        return Measure("", (), opens=source)

    def _move_before(self, name: str, echelon: int, customers: Sequence[str]) -> None:
        """Move a supplier upstream of an echelon, and its own suppliers further up. For now, that may be below 1."""
        waiting, moved = [(name, echelon - 1)], dict[str, int]()
        while waiting:
            who, latest = waiting.pop()
            if who in customers:
                raise InputError(f"{name} cannot supply {who}, since it depends on it. That would make a loop.")
            if moved.get(who, self.people[who].echelon) > latest:
                moved[who] = latest
                waiting += [(supplier, latest - 1) for supplier in self.people[who].suppliers]
        self.people |= {who: replace(self.people[who], echelon=at) for who, at in moved.items()}

    def _add_source(self, option: Option, need: Need) -> None:
        """In a timed model it has no outages. Otherwise it is assumed to fail as the usual one does, independently."""
        usual = self.people[need.sources[0]]
        while not usual.fails_by_itself and usual.suppliers:  # Such as a material, whose first supplier makes it.
            usual = self.people[usual.suppliers[0]]
        source = Participant(
            option.source,
            self.people[need.sources[0]].echelon,
            usual.states,
            Rule(certainly(0, len(usual.states))),
            place=option.place,
        )
        if not self.chain.timed:
            own = usual.behaviour.own if isinstance(usual.behaviour, Rule) else usual.behaviour.rows[0]
            source = replace(source, echelon=usual.echelon, behaviour=Rule(own), confidence=GUESSED)
            if own[-1]:
                self._origins.append(Origin(source.name, "own", DEFAULTED, own[-1], note=f"as for {usual.name}"))
        self.people[source.name] = source
        self._taken.add(source.name.casefold())

    def applied(self, **changes: Any) -> SupplyChain:
        """The chain with all the options. `assumed` has, for an option whose effect was not given, a note on that."""
        origins = [
            Origin(measure.name, level.effect, DEFAULTED, getattr(level, level.effect), level.name, note)
            for measure in self.measures.values()
            for level in measure.levels
            if (note := self.assumed.get(measure.name if level.name == FUNDED else level.name))
        ]
        added, names = max(0, 1 - min(p.echelon for p in self.people.values())), self.chain.echelon_names
        people = tuple(replace(p, echelon=p.echelon + added) if added else p for p in self.people.values())
        return replace(
            self.chain,
            participants=people,
            measures=tuple(self.measures.values()),
            origins=(*self._origins, *origins, *changes.pop("origins", ())),
            echelon_names=names and ("",) * added + names,
            **changes,
        )


def _rule(participant: Participant) -> Rule:
    assert isinstance(participant.behaviour, Rule)
    return participant.behaviour


def _needs_of(participant: Participant) -> Iterator[Need]:
    for number, needed in enumerate(participant.behaviour.inputs if isinstance(participant.behaviour, Rule) else ()):
        yield Need(participant.name, number, needed.name or needed.sources[0], needed.sources)


def _stock_key(measure: Measure) -> tuple[object, ...]:
    return frozenset(measure.protects), measure.against, measure.input, measure.ready_months


def without_option(chain: SupplyChain, name: str, level: str) -> SupplyChain:
    """A second source goes with its measure, or it would deliver for nothing."""
    measure = chain.measure_by_name[name]
    if measure.opens:
        chain = second_sources.withdraw(chain, name)
    return measures.remove_level(chain, name, level) if measure.levels[1:] else measures.remove_measure(chain, name)
