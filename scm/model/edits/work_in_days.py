"""Turning a two-state model of rules into a timed one. With no stock, both have the same risk."""

import re
from collections.abc import Iterator
from dataclasses import replace

from scm.currency import money
from scm.errors import InputError
from scm.model.chain import SupplyChain
from scm.model.edits.appraisal import PROPOSED_DISCOUNT, PROPOSED_YEARS
from scm.model.origin import DEFAULTED, PLACEHOLDER, Origin
from scm.model.outages import DAYS_A_YEAR
from scm.model.participant import TWO_STATES, Participant, Rule, Table
from scm.model.plan import FrozenMap, Plan, Scenario
from scm.model.policy import INPUT
from scm.model.time_rules import A_YEAR
from scm.text import days_text, listing, percent, quoted

PERIOD_DAYS = {"day": 1, "week": 7, "month": DAYS_A_YEAR / 12, "quarter": DAYS_A_YEAR / 4, "year": DAYS_A_YEAR}


def obstacles(chain: SupplyChain) -> list[str]:
    """Why the model cannot have a timed copy. A table with no suppliers is only an own chance, and is no obstacle."""
    tabled = [p.name for p in chain.downstream_order if isinstance(p.behaviour, Table) and p.suppliers]
    graded = [p.name for p in chain.downstream_order if len(p.states) > 2]
    lines = [
        (chain.timed, "This model works in days already."),
        (tabled, f"A model in days has rules and no tables, but {_have(tabled)} a table."),
        (graded, f"A model in days has two states, but {_have(graded)} more."),
    ]
    return [line for applies, line in lines if applies]


def timed_copy(chain: SupplyChain, length: float) -> SupplyChain:
    """Every outage lasts `length` days on average, and comes often enough to keep its chance as a share of the time."""
    if problems := obstacles(chain):
        raise InputError(*problems)
    if length <= 0:
        raise InputError("The typical length of an outage must be more than 0 days.")
    placeholders = {(o.owner, o.key) for o in chain.origins if o.source == PLACEHOLDER and not o.of}
    origins = list(chain.origins)

    def rate_of(name: str, key: str, chance: float) -> float:
        rate, source = chance * DAYS_A_YEAR / length, PLACEHOLDER if (name, key) in placeholders else DEFAULTED
        origins.append(Origin(name, "outages.per_year", source, rate, note=f"from a chance of {percent(chance)}"))
        origins.append(Origin(name, "outages.days", DEFAULTED, length, note=f"a typical {days_text(length)}"))
        return rate

    def timed(p: Participant) -> Participant:
        rule = p.behaviour if isinstance(p.behaviour, Rule) else Rule(p.behaviour.rows[0])
        costs = FrozenMap((TWO_STATES[p.states.index(state)], cost) for state, cost in p.costs.items())
        new = replace(p, states=TWO_STATES, behaviour=Rule((1.0, 0.0), rule.inputs), costs=costs, loss=FrozenMap())
        if rule.own[1]:
            new = replace(new, rate=rate_of(p.name, "own", rule.own[1]), length=length)
        if loss := p.loss.get(p.states[-1]):
            days = _period_days(chain.period) or DAYS_A_YEAR
            new = replace(new, daily_loss=loss / days)
            note = f"{money(loss, chain.currency)} over {days_text(days, 3)}"
            origins.append(Origin(p.name, "daily_loss", DEFAULTED, new.daily_loss, note=note))
        return new

    def restated(plan: Plan) -> Plan:
        names = {who: dict(zip(chain[who].states, TWO_STATES, strict=True)) for who in plan if who in chain.by_name}
        return Plan((who, names.get(who, {}).get(state, state)) for who, state in plan.items())

    people = tuple(map(timed, chain.participants))
    hazards = tuple(
        replace(h, probability=0.0, rate=rate_of(h.name, "probability", h.probability), length=length)
        for h in chain.hazards
    )
    return replace(
        chain,
        name=f"{chain.name} (in days)",
        timed=True,
        period="",
        years=chain.years or PROPOSED_YEARS,
        discount=chain.discount if chain.years else PROPOSED_DISCOUNT,
        participants=people,
        hazards=hazards,
        scenarios=tuple(Scenario(s.name, restated(s.plan), restated(s.shocks)) for s in chain.scenarios),
        origins=tuple(origins),
    )


def not_carried_over(chain: SupplyChain) -> Iterator[str]:
    """What the analyst must still see to in the copy."""
    yield "Nobody has any stock yet. Enter the days of stock under Participants."
    if stockpiles := [quoted(measure.name) for measure in chain.measures if measure.against == INPUT]:
        yield f"The effect of {listing(stockpiles)} stays a chance until you give it days of stock, under Measures."
    if partial := [
        p.name for p in chain.participants if any(0 < i.impact < 1 for i in getattr(p.behaviour, "inputs", ()))
    ]:
        yield f"{_have(partial)} impacts below 100%. If one stood for a stock, make it 100% when you enter that stock."
    if not chain.years:
        yield (
            f"Every cost is taken as one-off, and losses count over {PROPOSED_YEARS} years at a discount rate of "
            f"{percent(PROPOSED_DISCOUNT)}. Change that under Details, and enter running costs under Measures."
        )
    if chain.greatest_loss and not _period_days(chain.period):
        yield f"The period {quoted(chain.period)} was taken as a year. Check the daily losses, under Details."
    if idle := [p.name for p in chain.participants if p.loss.get(p.states[0])]:
        yield f"{_have(idle)} a loss even when nothing is short. That loss is left out."
    if any(p.states != TWO_STATES for p in chain.participants):
        yield f"The states are now called {listing(TWO_STATES)}."


def _have(names: list[str]) -> str:
    return f"{listing(names, 12)} {'have' if names[1:] else 'has'}"


def _period_days(period: str) -> float | None:
    if period.casefold() in A_YEAR:
        return DAYS_A_YEAR
    found = re.fullmatch(rf"(?:a |per |each |every )?([1-9]\d{{0,3}} )?({'|'.join(PERIOD_DAYS)})s?", period.casefold())
    return int(found[1] or 1) * PERIOD_DAYS[found[2]] if found else None
