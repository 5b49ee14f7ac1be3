"""One number of decimals for the values of a chart, so that they can be compared at a glance."""

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

# More would make every value hard to read for the sake of one.
MOST_EXTRA_DECIMALS = 2


class Reading(NamedTuple):
    """A value in its printed unit, and its text when it stands alone.

    It must keep `digits` significant digits, and must not be rounded up to `ceiling`.
    """

    amount: float
    alone: str
    digits: int = 1
    ceiling: float = math.inf


def shared_decimals(readings: Sequence[Reading]) -> list[int | None]:
    """The decimals of each: the same for all, but None for one that they would misstate, which keeps its own text.

    The largest value gets three digits. More are added to keep values apart, and small ones above zero.
    """
    sizes = [abs(one.amount) for one in readings if one.amount]
    if not sizes or not all(map(math.isfinite, sizes)):
        return [None] * len(readings)
    # A certainty counts as just below 100, or it would cost all others their decimal.
    least = _decimals_for(max(sizes) * 0.999, 3)
    least += _decimals_for(min(sizes), 2) > least
    tried = {count: _fitting(readings, count) for count in range(least, least + MOST_EXTRA_DECIMALS + 1)}
    decimals = max(tried, key=lambda count: sum(tried[count]))
    fitting = tried[decimals]
    shown = [one.amount for one, fits in zip(readings, fitting, strict=True) if fits]
    while decimals > 0 and all(round(amount, decimals) == round(amount, decimals - 1) for amount in shown):
        decimals -= 1
    return [decimals if fits else None for fits in fitting]


def _decimals_for(size: float, digits: int) -> int:
    return digits - 1 - math.floor(math.log10(size))


def _fitting(readings: Sequence[Reading], decimals: int) -> list[bool]:
    merged = defaultdict(set)
    for one in readings:
        merged[round(one.amount, decimals)].add(one.alone)
    return [
        not one.amount
        or (
            _decimals_for(abs(one.amount), one.digits) <= decimals
            and round(one.amount, decimals) < one.ceiling
            and (len(merged[round(one.amount, decimals)]) == 1 or round(one.amount, decimals) == one.amount)
        )
        for one in readings
    ]
