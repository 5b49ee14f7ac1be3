"""Options as an analyst lists them, one in each row, and the measures that they stand for."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass, replace

from scm.errors import InputError
from scm.model.chain import SupplyChain
from scm.model.edits import measures, second_sources
from scm.model.edits.proposed_names import unused
from scm.model.edits.references import all_renamed
from scm.model.edits.update_inputs import plain
from scm.model.origin import DEFAULTED, Origin
from scm.model.participant import GUESSED, Participant, Rule
from scm.model.policy import EVERYTHING, FUNDED, HAZARD, INPUT, OWN, Level, Measure
from scm.text import listing, quoted, suggestion

STOCK, FEWER, SHORTER, SECOND = KINDS = ("Stock", "Fewer outages", "Shorter outages", "Second source")


@dataclass(frozen=True)
class Option:
    """`applies_to` is a participant or a hazard of the model. `source` may be new, and is then in `place`."""

    name: str
    kind: str
    applies_to: str = ""
    input: str = ""
    source: str = ""
    days: float | None = None
    effect: float | None = None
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


def needs_of(chain: SupplyChain) -> Iterator[tuple[str, int, str, tuple[str, ...]]]:
    """Every input: its customer, its number, its name and its sources. One with no name goes by its first source."""
    for p in chain.downstream_order:
        for number, needed in enumerate(p.behaviour.inputs if isinstance(p.behaviour, Rule) else ()):
            yield p.name, number, needed.name or needed.sources[0], needed.sources


def _needs(chain: SupplyChain, option: Option) -> list[second_sources.Need]:
    """Where its input is needed: at whom it applies to, or else at that one's customers, or else anywhere."""
    who, known = option.applies_to, list(needs_of(chain))
    named = [need for need in known if plain(need[2]) == plain(option.input)]
    if found := [need for need in named if need[0] == who] or [need for need in named if not who or who in need[3]]:
        return [need[:2] for need in found]
    names = list(dict.fromkeys(need[2] for need in known if who in ("", need[0])))
    advice = suggestion(option.input, names) or f" Its inputs are {listing(names)}." * bool(who and names)
    raise InputError(f"{f'{who} has no' if who else 'Nobody has an'} input called {quoted(option.input)}.{advice}")


def with_option(chain: SupplyChain, option: Option) -> tuple[SupplyChain, str]:
    """The chain with the option, and the name of its measure."""
    who, level = option.applies_to, option.level(FUNDED, chain.timed)
    if option.kind == SECOND:
        chain, measure = _second_source(chain, option)
    elif who in chain.hazard_by_name and option.kind != STOCK:
        measure = Measure("", (), HAZARD, hazard=who)
    elif option.kind != STOCK:
        measure = Measure("", (), OWN, (chain[who].name,))
    elif not option.input:
        measure = Measure("", (), EVERYTHING, (chain[who].name,))
    else:
        (customer, number), *others = needs = _needs(chain, option)
        if {other for other, _ in others} - {customer}:
            raise InputError(f"{listing([n[0] for n in needs])} need {option.input}. Say whose stock it is.")
        chain, name = measures.with_named_input(chain, customer, number)
        measure = Measure("", (), INPUT, (customer,), name)
    if level.days is not None:
        for stock in chain.measures_against.get((measure.protects[0], measure.against, measure.input), ()):
            if stock.levels[0].days is not None and stock.protects == measure.protects:
                return _as_level(chain, stock, replace(level, name=option.name))
    return measures.add_measure(
        chain, replace(measure, name=option.name, levels=(level,), note=option.note)
    ), option.name


def _as_level(chain: SupplyChain, stock: Measure, level: Level) -> tuple[SupplyChain, str]:
    """The rows for one stock are the levels of one measure, which is named by the words that they start with."""
    name = stock.name
    if stock.levels[0].name == FUNDED:
        pairs = zip(name.split(), level.name.split(), strict=False)
        common = [word for word, _ in itertools.takewhile(lambda pair: pair[0] == pair[1], pairs)]
        title = " ".join(common).rstrip(",:-–( ").removesuffix(" for").removesuffix(" of")
        taken = {known.casefold() for known in chain.names}
        title = title if title.casefold() not in {"", *taken} else f"Stock of {stock.input or stock.protects[0]}"
        chain = measures.update_level(chain, name, FUNDED, name=name)
        chain = all_renamed(chain, {stock.name: (name := unused(title, taken))})
    return measures.add_level(chain, name, level), name


def _second_source(chain: SupplyChain, option: Option) -> tuple[SupplyChain, Measure]:
    source, needs = option.source, _needs(chain, option)
    if source not in chain.by_name:
        chain = _with_twin(chain, option, chain[measures.rule_of(chain, needs[0][0]).inputs[needs[0][1]].sources[0]])
    if not (new := [need for need in needs if source not in chain[need[0]].suppliers]):
        raise InputError(
            f"{source} already supplies {listing([need[0] for need in needs])}, so it is no second source."
        )
    is_in_use = bool(chain.customers[source])
    chain, measure = second_sources.agreement(chain, source, new)
    return chain, measure if is_in_use else replace(measure, customers=())


def _with_twin(chain: SupplyChain, option: Option, usual: Participant) -> SupplyChain:
    """A supplier of whom nothing is known is assumed to fail as the usual one does, but independently."""
    while not usual.fails_by_itself and usual.suppliers:  # Such as a material, whose first supplier makes it.
        usual = chain[usual.suppliers[0]]
    own = usual.behaviour.own if isinstance(usual.behaviour, Rule) else usual.behaviour.rows[0]
    twin = Participant(option.source, usual.echelon, usual.states, Rule(own), confidence=GUESSED, place=option.place)
    figures = {"outages.per_year": usual.rate, "outages.days": usual.length, "own": own[-1]}
    origins = [
        Origin(twin.name, key, DEFAULTED, one, note=f"as for {usual.name}") for key, one in figures.items() if one
    ]
    twin = replace(twin, rate=usual.rate, length=usual.length)
    return replace(chain, participants=(*chain.participants, twin), origins=(*chain.origins, *origins))


def without_option(chain: SupplyChain, name: str, level: str) -> SupplyChain:
    """A second source goes with its measure, or it would deliver for nothing."""
    measure = chain.measure_by_name[name]
    if measure.opens:
        chain = second_sources.withdraw(chain, name)
    return measures.remove_level(chain, name, level) if measure.levels[1:] else measures.remove_measure(chain, name)
