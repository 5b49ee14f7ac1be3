"""How often and how long something stops, estimated from records of its outages. Days are counted as ordinals."""

import statistics
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple, TypeVar

from scm.errors import InputError
from scm.model.chain import SupplyChain
from scm.model.origin import DEFAULTED, RECORDED, Origin
from scm.model.outages import DAYS_A_YEAR
from scm.model.participant import Participant
from scm.model.policy import Hazard
from scm.text import counted, significant

RATE, LENGTH = "outages.per_year", "outages.days"
UNKNOWN_LENGTH = 60
Stopping = TypeVar("Stopping", Participant, Hazard)


class Record(NamedTuple):
    """It has no `end` while it is going on. If only its year is known, it is not `dated`, and overlaps no other.

    One that is not `measured` is known only to have happened. `depth` is the share of output that it took.
    """

    start: float
    end: float | None
    dated: bool = True
    depth: float = 1.0
    measured: bool = True


class Tally(NamedTuple):
    """The `days` are those of the outages that ended or are still `going_on`. Their `depth` is weighted by days."""

    begun: int
    ended: int
    going_on: int
    days: float
    depth: float


def tally(records: Sequence[Record], last_day: int) -> Tally:
    """Records that overlap are one outage. One that outlasts the time observed is still going on when that ends."""
    spans, lengths, weights = list[list[float]](), list[float](), list[float]()
    measured = sorted((record for record in records if record.measured), key=lambda record: record.start)
    for start, end, dated, *_ in measured:
        end = float("inf") if end is None else end
        weights.append(max(1, (min(end, last_day) if dated else end) - start))
        if not dated:
            lengths.append(weights[-1])
        elif spans and start <= spans[-1][1]:
            spans[-1][1] = max(spans[-1][1], end)
        else:
            spans.append([start, end])
    days = sum(lengths) + sum(max(1, min(end, last_day) - start) for start, end in spans)
    going_on = sum(end >= last_day + 1 for _, end in spans)
    # One of unknown length counts with the mean length, here too.
    unmeasured = [record for record in records if not record.measured]
    weights += [statistics.fmean(weights or [1])] * len(unmeasured)
    depth = round(statistics.fmean([record.depth for record in (*measured, *unmeasured)], weights), 9)
    count = len(lengths) + len(spans)
    return Tally(count + len(unmeasured), count - going_on, going_on, days, depth)


def overall(tallies: Collection[Tally]) -> tuple[float, float]:
    """The mean length and depth of all the outages. The length is 0 if none was measured."""
    days, ended = sum(one.days for one in tallies), sum(one.ended for one in tallies)
    depth = round(sum(one.days * one.depth for one in tallies) / days, 9) if days else 1.0
    return days / (ended or sum(one.going_on for one in tallies) or 1), depth


def with_records(
    chain: SupplyChain, tallies: Mapping[str, Tally], years: float, are_guessed: bool = False
) -> SupplyChain:
    """`tallies` are by participant or hazard. A rate is an assumed figure if the years observed `are_guessed`."""
    if not chain.timed:
        raise InputError("Outage records need a timed model, and this one has no time in it.")
    usual = overall(tallies.values())[0] or UNKNOWN_LENGTH
    origins = [
        origin for origin in chain.origins if origin.owner not in tallies or not origin.key.startswith("outages.")
    ]

    def estimated(item: Stopping) -> Stopping:
        if not (own := tallies.get(item.name)):
            return item
        # A workbook keeps no more digits than these.
        rate = float(f"{own.begun / years:.15g}")
        length = min(float(f"{own.days / own.ended if own.ended else usual:.15g}"), DAYS_A_YEAR / rate)
        basis = f"{counted(own.begun, 'outage')} in {significant(years, 2 if years < 10 else 3)} years"
        if own.going_on:
            basis += f", {own.going_on} still going on"
        guess = ", which is our guess at the time observed" if are_guessed else ""
        origins.append(Origin(item.name, RATE, RECORDED, rate, "", basis + guess, not are_guessed, own.begun))
        origins.append(
            Origin(item.name, LENGTH, RECORDED, length, note=basis, confirmed=True, count=own.ended)
            if own.ended
            else Origin(item.name, LENGTH, DEFAULTED, length, note="that of all the records, as none of its own ended")
        )
        return replace(item, rate=rate, length=length, depth=own.depth if own.depth < 1 else item.depth)

    people, hazards = tuple(estimated(p) for p in chain.participants), tuple(estimated(h) for h in chain.hazards)
    return replace(chain, participants=people, hazards=hazards, origins=tuple(origins))


def basis_of(chain: SupplyChain, name: str) -> str:
    """What its outages rest on, as in "2 outages in 10 years", if they came from records."""
    return next((origin.note for origin in chain.origins if (origin.owner, origin.source) == (name, RECORDED)), "")
