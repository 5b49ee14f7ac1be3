"""The average year and the bad years. Only a tally of the years is kept, so memory does not grow with their number."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from scm import limits
from scm.arrays import Floats
from scm.clock import Clock
from scm.errors import InputError
from scm.model import Plan, SupplyChain
from scm.model.checks import is_number
from scm.model.counting import stages
from scm.model.outages import DAYS_A_YEAR
from scm.text import quoted
from scm.years.flows import CLOSE, Copies
from scm.years.timeline import Timeline

YEARS, REFILL_DAYS, LEAST_YEARS = 20_000, 30, 100
# A figure for one year in N is given only if at least this many such years were played.
LEAST_BAD_YEARS = 10
BINS_A_DAY, Z = 100, 1.96
# Each copy plays this many years that count, once there are enough years to fill many copies.
YEARS_A_COPY, MOST_COPIES = 5, 4000
# Copies are played in batches of about this many steps, which bounds the memory and paces the progress.
MOST_STEPS = 1_000_000
MOST_WARM_UP_YEARS = 30


class Estimate(NamedTuple):
    """Days short in a year, with a 95% interval. With several targets they are weighted as in the model's risk."""

    days: float
    low: float
    high: float


@dataclass(frozen=True, eq=False)
class Played:
    """`tally` counts the years by their days short, in hundredths. A copy's successive years are not independent."""

    mean: Estimate
    tally: np.ndarray
    years_a_copy: int

    @property
    def years(self) -> int:
        return int(self.tally.sum())

    def one_in(self, years: float) -> Estimate | None:
        """What one year in so many passes, or None if too few such years were played."""
        if self.years < LEAST_BAD_YEARS * years:
            return None
        # A long outage spoils two years in a row, which about doubles the variance of a count.
        margin = Z * math.sqrt(min(self.years_a_copy, 2) * (1 - 1 / years) / years / self.years)
        ranks = [self.years * min(1, max(0, 1 - 1 / years + side * margin)) for side in (0, -1, 1)]
        return Estimate(*(np.searchsorted(self.tally.cumsum(), np.subtract(ranks, CLOSE)) / BINS_A_DAY).tolist())


def play(
    chain: SupplyChain,
    forced: Mapping[str, str],
    years: int = YEARS,
    refill_days: float = REFILL_DAYS,
    seed: int = 0,
    progress: Callable[[float], None] = lambda done: None,
    time_limit: float = math.inf,
) -> Played:
    """The number of years is rounded up to a multiple of YEARS_A_COPY. At the time limit, those played so far count."""
    if problems := [*_problems(chain, years, refill_days, seed, time_limit), *chain.plan_problems(forced)]:
        raise InputError(*problems)
    rng, each = np.random.default_rng(seed), YEARS_A_COPY if years >= 1000 * YEARS_A_COPY else 1
    wanted, clock = math.ceil(years / each), Clock(time_limit)
    outages_a_year = sum(p.rate or 0 for p in chain.participants) + sum(hazard.rate or 0 for hazard in chain.hazards)
    at_once = min(MOST_COPIES, max(100, int(MOST_STEPS / (len(chain.names) + 20 * outages_a_year))))
    tally, total, squares, copies = np.zeros(DAYS_A_YEAR * BINS_A_DAY + 1, dtype=np.int64), 0.0, 0.0, 0
    while copies < wanted and (not copies or clock.left > clock.elapsed * at_once / copies):
        more = min(at_once, wanted - copies)
        for count, in_force in _shares(chain, forced, copies, more):
            short = _days_short(Copies(chain, in_force, refill_days, count, rng), each)
            tally += np.bincount(np.rint(short.ravel() * BINS_A_DAY).astype(int), minlength=len(tally))
            means = short.mean(axis=1)
            total, squares = total + float(means.sum()), squares + float(means @ means)
        copies += more
        progress(copies / wanted)
    mean = total / copies
    margin = Z * math.sqrt(max(squares / copies - mean**2, 0) / (copies - 1))
    # With few bad years, their scatter says little. Three more might have come, and been as bad as can be.
    unseen = 3 * DAYS_A_YEAR / copies / each if tally[1:].sum() < LEAST_BAD_YEARS else 0
    return Played(Estimate(mean, max(0, mean - margin), min(DAYS_A_YEAR, mean + margin + unseen)), tally, each)


def _shares(chain: SupplyChain, forced: Mapping[str, str], done: int, more: int) -> Iterator[tuple[int, Plan]]:
    """How many of some more copies each stage of the appraisal gets, and what is in force in it."""
    given, so_far = 0, 0.0
    for stage in stages(chain, (measure for measure in chain.measures if measure.name in forced)):
        so_far += stage.weight
        end = max(given, round(so_far * (done + more)) - round(so_far * done))
        if end > given:
            yield end - given, Plan(forced).without(*stage.unready)
        given = end


def _problems(chain: SupplyChain, years: int, refill_days: float, seed: int, time_limit: float) -> Iterator[str]:
    if not time_limit > 0:
        yield f"The time limit is {time_limit:g}, not a number of seconds above 0."
    if not chain.timed:
        yield "Playing the years through needs a timed model, and this one has no time in it."
    if not LEAST_YEARS <= years <= limits.SIMULATED_YEARS:
        yield f"The number of years is {years:,}, and must be from {LEAST_YEARS} to {limits.SIMULATED_YEARS:,}."
    if not (is_number(refill_days) and 0 <= refill_days <= limits.STOP_DAYS):
        yield f"The days to refill a stock are {quoted(refill_days)}, not a number from 0 to {limits.STOP_DAYS:,}."
    if seed < 0:
        yield f"The seed is {seed}, not a whole number from 0 up."


def _warm_up_years(copies: Copies) -> int:
    """Stocks start full. These first years, which do not count, let an outage that is under way drain them."""
    longest = max((cause.outages.length * (1 + cause.outages.spread**2) for cause in copies.causes.values()), default=0)
    deepest = max((stock.days for stock in copies.stocks), default=0)
    return (
        min(MOST_WARM_UP_YEARS, math.ceil((2 * longest + 2 * deepest + copies.refill_days) / DAYS_A_YEAR))
        if deepest
        else 0
    )


def _days_short(copies: Copies, years: int) -> Floats:
    """A row for each copy, and a column for each year."""
    skipped = _warm_up_years(copies)
    ends = np.arange(skipped, skipped + years + 1.0) * DAYS_A_YEAR
    timeline = Timeline(copies, ends[-1])
    short = sum(own[-1] * timeline.days_short(name, ends) for name, own in copies.chain.target_weights.items())
    # Sums over a long line of days leave a little noise.
    rounded: Floats = np.clip(np.round(short, 6), 0, DAYS_A_YEAR)
    return rounded
