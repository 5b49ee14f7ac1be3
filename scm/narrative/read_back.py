"""A list by what a model needs from it: where each part was found, and one row of it read back as a sentence."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from scm.currency import money
from scm.formats.lists.survey import UNUSED, ShownTable, Survey
from scm.model import Hazard, Input, Measure, Participant, Rule, SupplyChain
from scm.model.edits.records import basis_of
from scm.model.edits.second_sources import links_of
from scm.model.policy import HAZARD, INPUT
from scm.text import about_rate, counted, days_text, listing, months_text, percent, quoted


@dataclass(frozen=True, eq=False)
class Part:
    """A table serves for it if it has the first of these roles. Each role is under plain words for it."""

    name: str
    roles: Mapping[str, str]

    def is_served_by(self, table: ShownTable) -> bool:
        roles, first = {column.role for column in table.columns}, next(iter(self.roles))
        return first in roles and (table.is_list or first in ("start", "hits", "option"))


_OUTAGES = {"length": "For how long", "depth": "Share of output lost"}
_LINK = {"supplies": "Customer", "participant": "Supplier", "input": "What is supplied", "share": "Share of the need"}
LINKS = Part("links", _LINK | {"stock": "The customer's stock", "spare": "Further share it can cover"})
RECORDS = Part(
    "a log of outages", {"start": "When it began", "participant": "Who stopped", "end": "When it ended"} | _OUTAGES
)
RATES = Part("estimates for each supplier", {"rate": "How often", "participant": "Who stops"} | _OUTAGES)
HAZARDS = Part(
    "hazards that hit several", {"hits": "Whom it hits", "hazard": "The hazard", "rate": "How often"} | _OUTAGES
)
RESERVES = Part("suppliers' own stocks", {"own_stock": "Stock of its own product", "participant": "Whose"})
HEADROOM = Part("spare capacity", {"headroom": "Spare capacity", "participant": "Whose"})
LOSSES = Part("losses", {"daily_loss": "Cost of a day's shortage", "participant": "Of what"})
OPTIONS = Part(
    "options",
    {"option": "Name", "kind": "Kind", "applies_to": "Where", "input": "Of what", "cost": "One-off cost"}
    | {"yearly": "Yearly cost", "days": "Days of stock", "spare": "Share of the need covered", "delay": "Starts after"}
    | {"effect": "Fewer outages, or what it does", "shortening": "Shorter outages", "ready": "Ready after"},
)
SETTINGS = "The settings"


class Need(NamedTuple):
    """`missing` says what follows if it was not found, and is empty if it was."""

    title: str
    parts: tuple[Part, ...]
    sentences: tuple[str, ...]
    missing: str = ""


def needs_of(survey: Survey, chain: SupplyChain | None) -> tuple[Need, ...]:
    """Without a `chain`, the file has problems and nothing is read back."""

    def need(
        title: str, parts: tuple[Part, ...], sentences: Callable[[SupplyChain], Iterator[str]], missing: str
    ) -> Need:
        is_found = any(part.is_served_by(table) for part in parts for table in survey.tables)
        return Need(title, parts, tuple(sentences(chain)) if chain else (), "" if is_found else missing)

    return (
        need("Who supplies whom", (LINKS, RESERVES, HEADROOM), _links, ""),
        need(
            "How often and how long they stop",
            (RECORDS, RATES, HAZARDS),
            _outages,
            "No outages were found, so every supplier's risk would be our guess.",
        ),
        need(
            "What a day's shortage costs",
            (LOSSES,),
            _losses,
            "No losses were found, so all products would count alike, and nothing would be valued in money.",
        ),
        need(
            "What can be funded",
            (OPTIONS,),
            _options,
            ""
            if chain and any(map(chain.for_sale, chain.names))
            else "No options were found, so there would be no plan yet.",
        ),
        Need(SETTINGS, (), ()),
    )


def taken_from(part: Part, table: ShownTable) -> str:
    columns = [
        f"{quoted(column.heading)} ({part.roles[column.role].lower()})"
        for column in table.columns
        if column.role in part.roles
    ]
    return f"{f'Sheet {quoted(table.sheet)}' if table.sheet else 'Columns'}: {listing(columns, 20)}."


def unread_figures(survey: Survey) -> list[str]:
    """Each column of money, times or percentages that is not read, with its first entries."""
    return [
        f"{quoted(column.heading)}{f' on {quoted(table.sheet)}' * bool(table.sheet)}: {', '.join(column.figures)}"
        for table in (*survey.tables, *survey.other_tables)
        for column in table.columns
        if column.figures and not column.filters and (column.role == UNUSED or table not in survey.tables)
    ]


def _inputs(participant: Participant) -> tuple[Input, ...]:
    return participant.behaviour.inputs if isinstance(participant.behaviour, Rule) else ()


def _links(chain: SupplyChain) -> Iterator[str]:
    """The link that shows most."""
    links = [(p.name, needed) for p in reversed(chain.downstream_order) for needed in _inputs(p)]
    if links:
        customer, needed = max(
            links, key=lambda link: (len(link[1].shares) > 1) + bool(link[1].stock) + bool(link[1].name)
        )
        (source, share), *_ = needed.usual_shares.items()
        what = f"its {needed.name}" if needed.name else "this supply"
        gets = f"gets {f'{percent(share)} of ' * (share < 1)}{what} from {source}"
        yield f"{customer} {gets}{f', and holds {days_text(needed.stock, 3)}' if needed.stock else ''}."
    if keeper := next((p for p in chain.participants if p.stock), None):
        yield f"{keeper.name} holds {days_text(keeper.stock or 0, 3)} of its own product."


def _how_it_stops(item: Participant | Hazard) -> str:
    lost = f", with {percent(item.depth)} of the output lost" if item.depth else ""
    mean = "" if item.spread == 0 else " on average"
    return f"{about_rate(item.rate or 0)}, for {days_text(item.length or 0, 3)}{mean}{lost}"


def _outages(chain: SupplyChain) -> Iterator[str]:
    given = [p for p in chain.participants if p.rate and (basis_of(chain, p.name) or p.name not in chain.unconfirmed)]
    if one := max(given, key=lambda p: p.rate or 0, default=None):
        basis = basis_of(chain, one.name)
        yield f"{one.name} stops {_how_it_stops(one)}.{f' That rests on {basis}.' * bool(basis)}"
    for hazard in chain.hazards[:1]:
        yield f"{quoted(hazard.name)} hits {listing(list(hazard.hits), 3)} {_how_it_stops(hazard)}."


def _losses(chain: SupplyChain) -> Iterator[str]:
    if loss := chain[chain.target].daily_loss:
        others = f" There are {len(chain.targets):,} such products." if chain.further_targets else ""
        yield f"A day without {chain.target} costs {money(loss, chain.money)}.{others}"


def _options(chain: SupplyChain) -> Iterator[str]:
    """One of each kind."""
    kinds = {"opens" if m.opens else m.levels[0].effect: m for m in reversed(chain.measures)}
    for measure in (measure for measure in chain.measures if measure in kinds.values()):
        level = measure.levels[0]
        yearly = f" and {money(level.yearly, chain.currency)} a year" if level.yearly else ""
        ready = f", and is ready in {months_text(measure.ready_months)}" if measure.ready_months else ""
        yield (
            f"{quoted(measure.title_of(level.name))} {_effect(chain, measure)}. It costs "
            f"{money(level.cost, chain.currency)}{yearly}{ready}."
        )
    if (count := sum(len(measure.levels) for measure in chain.measures)) > len(kinds):
        yield f"{counted(count, 'option')} were read in all."


def _effect(chain: SupplyChain, measure: Measure) -> str:
    level, where = measure.levels[0], listing(measure.protects, 3)
    if measure.opens:
        links = links_of(chain, measure)
        needed = _inputs(chain[links[0][0]])[links[0][1]]
        _, spare, delay = needed.terms_of(measure.opens)
        start = f"after {days_text(delay, 3)}" if delay else "at once"
        return (
            f"covers {percent(spare)} of the {needed.name or 'need'} at "
            f"{listing([name for name, _ in links], 3)}, starting {start}"
        )
    if level.days is not None:
        return (
            f"adds {days_text(level.days, 3)} of "
            f"{measure.input if measure.against == INPUT else 'finished stock'} at {where}"
        )
    what = quoted(measure.hazard) if measure.against == HAZARD else "outages"
    return (
        f"makes {what}{f' at {where}' * bool(where)} {percent(level.shortens or level.cuts)} "
        f"{'shorter' if level.shortens else 'rarer'}"
    )
