import math

import numpy as np
import pytest

from scm.years.flows import Copies
from scm.years.playing import play
from scm.years.timeline import NO_OUTAGE, Timeline
from tests.timed_models import contract, random_case, random_counted, random_timed

DAYS = 3000.0


class Certain(Copies):
    """Chances would be drawn in another order by the two ways of playing, so each is rounded to 0 or 1."""

    def _draw(self, firm, chance):
        return super()._draw(firm, round(chance))


class Replayed:
    """A cause with the outages that a timeline drew."""

    def __init__(self, outages, steps):
        self.outages, self.steps, self.day = outages, steps, 0.0
        self.advance(np.zeros(1))

    def advance(self, days):
        self.day += days[0]
        step = np.searchsorted(self.steps.days, self.day + 1e-7) - 1
        self.is_on = self.steps.values[[step]] != NO_OUTAGE
        self.age = self.steps.values[[step]] + self.day - self.steps.days[step]
        self.left = np.append(self.steps.days, math.inf)[[step + 1]] - self.day


@pytest.mark.parametrize("make", [random_timed, random_counted])
@pytest.mark.parametrize("seed", range(25))
def test_playing_each_firm_in_turn_equals_stepping_the_whole_chain_from_event_to_event(seed, make):
    chain, _, plan = random_case(seed, 30, make)
    timeline = Timeline(Certain(chain, plan, 30, 1, np.random.default_rng(seed)), DAYS)
    whole = Certain(chain, plan, 30, 1, np.random.default_rng(seed))
    whole.causes = {name: Replayed(cause.outages, timeline.ages[name]) for name, cause in whole.causes.items()}
    day = short = 0.0
    while day < DAYS - 1e-6:
        missing = 1 - whole.deliveries()[chain.target][0]
        passed = whole.advance(np.array([DAYS - day]))[0]
        day, short = day + passed, short + missing * passed
    assert timeline.days_short(chain.target, np.array([0, DAYS]))[0, 0] == pytest.approx(short, abs=1e-4)


def test_a_time_limit_gives_the_years_of_the_first_batch_as_if_only_those_were_asked_for():
    done = []
    cut_short = play(contract(), {}, 1_000_000, progress=done.append, time_limit=1e-9)
    assert done == [cut_short.years / 1_000_000]
    assert cut_short.years < 1_000_000
    assert cut_short.mean == play(contract(), {}, cut_short.years).mean
