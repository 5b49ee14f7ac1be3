"""A shortfall over the days of a stop, and the arithmetic on it. It is steady between events, so no grid is needed."""

import math
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache

# Steps of a day and the share that is lacking from then on. The first step is the lasting state before the stop.
Shortfall = tuple[tuple[float, float], ...]
BEFORE = -math.inf
NONE: Shortfall = ((BEFORE, 0.0),)
WHOLE: Shortfall = ((BEFORE, 1.0),)
# Shares that add up to 1 on paper, or a stock that lasts just until a delay ends, must not leave a sliver of shortage.
ROUNDED_SHARE, ROUNDED_DAY = 1e-14, 1e-10
# Plans that differ in one option share most of their arithmetic.
remembered = lru_cache(maxsize=2**15)


def from_day_zero(depth: float) -> Shortfall:
    return (*NONE, (0.0, depth))


def spans(shortfall: Shortfall) -> Iterator[tuple[float, float, float]]:
    """From day 0 on: the start, the end and the share that is lacking. The last span has no end."""
    ends = (*(day for day, _ in shortfall[1:]), math.inf)
    return ((max(day, 0.0), end, share) for (day, share), end in zip(shortfall, ends, strict=True) if end > 0)


def days_short(shortfall: Shortfall, days: float) -> float:
    return math.fsum((min(end, days) - start) * share for start, end, share in spans(shortfall) if start < days)


def lasting(shortfall: Shortfall) -> float:
    return shortfall[0][1]


def first_day(shortfall: Shortfall) -> float | None:
    return next((start for start, _, share in spans(shortfall) if share), None)


@remembered
def greater(first: Shortfall, second: Shortfall) -> Shortfall:
    return _combined(first, second, max)


@remembered
def plus_share(missing: Shortfall, source: Shortfall, share: float) -> Shortfall:
    return _combined(missing, source, lambda so_far, own: so_far + share * own)


@remembered
def less_spare(missing: Shortfall, source: Shortfall, spare: float, delay: float, has_share: bool) -> Shortfall:
    """What is still missing once a source delivers its spare. One with a share offers none while it is short itself."""
    if has_share:
        source = _tidy((day, float(share > 0)) for day, share in source)
    if delay:
        source = greater(source, (*from_day_zero(1.0), (delay, 0.0)))
    return _combined(missing, source, lambda lacking, own: lacking - min(spare, lacking) * (1 - own))


@remembered
def behind_stock(shortfall: Shortfall, stock: float) -> Shortfall:
    """Nothing lacks while the stock lasts. A stock that has a shortfall in the lasting state is empty already."""
    if not stock or lasting(shortfall):
        return shortfall
    for start, end, share in spans(shortfall):
        if share and (empty := _round_day(start + stock / share)) < end:
            return (*NONE, (empty, share), *(step for step in shortfall if step[0] >= end))
        if share:
            stock = max(0.0, stock - share * (end - start))
    return NONE


def mean(shortfalls: Iterable[tuple[Shortfall, float]]) -> Shortfall:
    """Of shortfalls with chances that add up to 1."""
    changes = {BEFORE: [0.0]}
    for shortfall, chance in shortfalls:
        before = 0.0
        for day, share in shortfall:
            changes.setdefault(day, []).append(chance * (share - before))
            before = share
    steps, level = [], 0.0
    for day in sorted(changes):
        level = math.fsum([level, *changes[day]])
        steps.append((day, level))
    return _tidy(steps)


def _round_day(day: float) -> float:
    nearest = round(day, 6)
    return nearest if abs(day - nearest) < ROUNDED_DAY else day


def _combined(first: Shortfall, second: Shortfall, rule: Callable[[float, float], float]) -> Shortfall:
    ones, others = dict(first), dict(second)
    steps, one, other = [], 0.0, 0.0
    for day in sorted(ones.keys() | others.keys()):
        one, other = ones.get(day, one), others.get(day, other)
        steps.append((day, rule(one, other)))
    return _tidy(steps)


def _tidy(steps: Iterable[tuple[float, float]]) -> Shortfall:
    """Without rounding errors at 0 and 1, and without steps that change nothing."""
    kept: list[tuple[float, float]] = []
    for day, share in steps:
        if share < ROUNDED_SHARE:
            share = 0.0
        elif share > 1 - ROUNDED_SHARE:
            share = 1.0
        if not kept or abs(share - kept[-1][1]) > ROUNDED_SHARE:
            kept.append((day, share))
    return tuple(kept)
