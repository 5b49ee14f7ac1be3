import math

import pytest

from scm.analysis.bad_years import bad_years
from scm.errors import InputError
from scm.model import Scenario
from scm.narrative.bad_years import disagreements
from scm.years.playing import play
from tests.chains import diamond
from tests.timed_models import Definition, firm, needs, timed


def saline(rate=0.2, stock=20, **more):
    return timed(
        firm("North", rate, 100, spread=0),
        firm("South", 0.03, 60),
        firm("Saline", None, None, needs("North", "South", stock=stock, **more)),
        measures=[
            {"name": "Stock", "protects": "Saline", "against": "everything", "days": 30, "cost": 1},
            {"name": "Spares", "protects": "South", "against": "own", "shortens": 0.5, "cost": 1},
            {"name": "Care", "protects": "North", "against": "own", "cuts": 0.4, "cost": 1},
        ],
    )


@pytest.mark.parametrize("plan", [{}, {"Stock": "funded"}, {"Spares": "funded", "Care": "funded"}])
@pytest.mark.parametrize("more", [{"shares": [0.6, 0.4]}, {"shares": [0.7, 0.3], "impact": 0.5}, {"stock": 0}])
def test_the_mean_agrees_with_the_definitions(plan, more):
    chain = saline(**more)
    mean, exact = play(chain, plan, 40_000, refill_days=0, seed=1).mean, 365 * Definition(chain).risk(plan)
    assert mean.days == pytest.approx(exact, abs=mean.high - mean.low + 0.03 * exact)
    assert mean.high - mean.low < 0.1 * exact + 0.1


def test_the_bad_years_of_one_fixed_outage():
    chain = timed(firm("Mill", 0.08, 3, spread=0))
    played = play(chain, {}, 50_000)
    # 7.7% of years have an outage, and 0.3% have two.
    assert [played.one_in(n).days for n in (10, 20, 100, 1000)] == [0, 3, 3, 6]


def test_a_seed_repeats_and_no_figure_rests_on_fewer_than_ten_years():
    first, again, other = (play(saline(shares=[0.6, 0.4]), {}, 500, seed=seed) for seed in (3, 3, 4))
    assert first.mean == again.mean != other.mean
    assert first.one_in(20)
    assert first.one_in(100) is None


def test_a_slow_refill_is_named_as_the_reason_for_a_difference():
    chain = saline(2, 50, shares=[0.6, 0.4])
    (line,) = disagreements(chain, bad_years(chain, Scenario(), 5000, refill_days=700))
    assert "before the stocks have refilled" in line
    assert not disagreements(chain, bad_years(saline(shares=[0.6, 0.4]), Scenario()))


@pytest.mark.parametrize(
    ("chain", "settings", "words"),
    [
        (diamond(), {}, "needs a timed model"),
        (saline(), {"years": -5}, "number of years is -5"),
        (saline(), {"refill_days": math.inf}, "days to refill"),
        (saline(), {"seed": -1}, "seed is -1"),
    ],
)
def test_bad_settings_are_refused(chain, settings, words):
    with pytest.raises(InputError, match=words):
        play(chain, {}, **settings)
