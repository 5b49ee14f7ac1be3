"""How often and how long something stops, and the chance of finding it stopped on a random day."""

import math
from typing import NamedTuple

DAYS_A_YEAR = 365
# With this spread, the length of an outage has an exponential distribution.
USUAL_SPREAD = 1.0


class Outages(NamedTuple):
    """`rate` begin in a year. Their length in days has a gamma distribution with this mean and `spread`.

    The spread is the standard deviation over the mean, so 0 is a fixed length. `depth` is the share of output lost.
    """

    rate: float
    length: float
    spread: float = USUAL_SPREAD
    depth: float = 1.0

    @property
    def days_a_year(self) -> float:
        return self.rate * self.length

    def scaled(self, factor: float) -> "Outages":
        """As many, but this many times as long."""
        return self._replace(length=self.length * factor)

    def chance_older_than(self, days: float) -> float:
        """The chance that, on a random day, an outage is going on that began more than this many days ago."""
        return min(1.0, self.rate / DAYS_A_YEAR * self._mean_excess(days))

    def _mean_excess(self, days: float) -> float:
        """By how much an outage outlasts this many days on average, counting a shorter one as 0."""
        if not self.length or days == math.inf:
            return 0.0
        # A narrower distribution than this cannot be told from a fixed length, and would overflow.
        if self.spread < 1e-6 or not days:
            return max(self.length - days, 0.0)
        if self.spread == USUAL_SPREAD:
            return self.length * math.exp(-days / self.length)
        from scipy.special import gammaincc

        shape = self.spread**-2
        start = days * shape / self.length
        return max(0.0, float(self.length * gammaincc(shape + 1, start) - days * gammaincc(shape, start)))


def outages_of(rate: float | None, length: float | None, spread: float | None, depth: float | None) -> Outages | None:
    if rate is None or length is None:
        return None
    return Outages(rate, length, USUAL_SPREAD if spread is None else spread, depth or 1.0)
