"""How often and how long something stops, estimated from records of its outages. Days are counted as ordinals."""

from collections.abc import Iterable, Mapping, Sequence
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
Stopping = TypeVar("Stopping", Participant, Hazard)


class Record(NamedTuple):
    """It has no `end` while it is going on. If only its year is known, it is not `dated`, and overlaps no other."""

    start: float
    end: float | None
    dated: bool = True


class Tally(NamedTuple):
    begun: int
    ended: int
    days: float


def tally(records: Iterable[Record], last_day: int) -> Tally:
    """Records that overlap are one outage. One that outlasts the time observed is still going on when that ends."""
    spans, lengths = list[list[float]](), list[float]()
    for start, end, dated in sorted(records, key=lambda record: record.start):
        end = float("inf") if end is None else end
        if not dated:
            lengths.append(max(1, end - start))
        elif spans and start <= spans[-1][1]:
            spans[-1][1] = max(spans[-1][1], end)
        else:
            spans.append([start, end])
    days = sum(lengths) + sum(max(1, min(end, last_day) - start) for start, end in spans)
    return Tally(len(lengths) + len(spans), len(lengths) + sum(end <= last_day for _, end in spans), days)


def with_records(chain: SupplyChain, records: Mapping[str, Sequence[Record]], first: int, last: int) -> SupplyChain:
    """`records` are by participant or hazard, and cover the days from `first` to `last`."""
    if not chain.timed:
        raise InputError("Outage records need a timed model, and this one has no time in it.")
    years, tallies = (last - first + 1) / DAYS_A_YEAR, {name: tally(own, last) for name, own in records.items()}
    ended = sum(one.ended for one in tallies.values())
    usual = sum(one.days for one in tallies.values()) / (ended or len(tallies) or 1)
    origins = [origin for origin in chain.origins if origin.owner not in tallies or origin.key not in (RATE, LENGTH)]

    def estimated(item: Stopping) -> Stopping:
        if not (own := tallies.get(item.name)):
            return item
        rate = own.begun / years
        length = min(own.days / own.ended if own.ended else usual, DAYS_A_YEAR / rate)
        basis = f"{counted(own.begun, 'outage')} in {significant(years, 2 if years < 10 else 3)} years"
        basis += f", {own.begun - own.ended} still going on" * (own.ended < own.begun)
        origins.append(Origin(item.name, RATE, RECORDED, rate, note=basis, confirmed=True, count=own.begun))
        origins.append(
            Origin(item.name, LENGTH, RECORDED, length, note=basis, confirmed=True, count=own.ended)
            if own.ended
            else Origin(item.name, LENGTH, DEFAULTED, length, note="that of all the records, as none of its own ended")
        )
        return replace(item, rate=rate, length=length)

    people, hazards = tuple(estimated(p) for p in chain.participants), tuple(estimated(h) for h in chain.hazards)
    return replace(chain, participants=people, hazards=hazards, origins=tuple(origins))


def basis_of(chain: SupplyChain, name: str) -> str:
    """What its outages rest on, as in "2 outages in 10 years", if they came from records."""
    return next((origin.note for origin in chain.origins if (origin.owner, origin.source) == (name, RECORDED)), "")
