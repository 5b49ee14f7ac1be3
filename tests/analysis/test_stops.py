import json
import math
from dataclasses import replace

import pytest

from scm.analysis.stops import loss_of, shortages_in
from scm.analysis.survival import survivals
from scm.errors import InputError
from scm.formats.model_file import model_json
from scm.model import Plan, Scenario, Stop
from scm.narrative.stops import stop_remark, stop_text, survival_finding
from tests.chains import diamond
from tests.timed_models import Definition, firm, needs, random_timed, timed


def fillers(**more):
    return timed(
        firm("North", 0.2, 300, place="China"),
        firm("South", 0.1, 120, place="India"),
        firm("Saline", None, None, needs("North", "South", shares=[0.4, 0.6], stock=90), daily_loss=10),
        hazards=[{"name": "Ban", "outages": {"per_year": 0.1, "days": 100}, "hits": {"North": 1, "South": 1}}],
        measures=[
            {"name": "Stock", "protects": "Saline", "against": "everything", "days": 30, "cost": 1},
            {"name": "Treaty", "against": "hazard", "hazard": "Ban", "shortens": 0.5, "cost": 1},
        ],
        **more,
    )


@pytest.mark.parametrize(
    ("name", "plan", "first_day", "days_short"),
    [
        ("North", {}, 225, 0.4 * 140),
        ("china", {}, 225, 0.4 * 140),
        ("South", {}, 150, 0.6 * 215),
        ("Ban", {}, 90, 275),
        ("Ban", {"Treaty": "funded"}, 90, 275),
        ("Ban", {"Stock": "funded"}, 120, 245),
        ("North", {"Stock": "funded"}, 300, 0.4 * 65),
    ],
)
def test_a_stock_lasts_longer_against_a_part_of_the_supply(name, plan, first_day, days_short):
    found = shortages_in(fillers(), Stop(name, 365), Plan(plan))
    assert (found["Saline"].first_day, found["Saline"].days_short) == pytest.approx((first_day, days_short))
    assert loss_of(found) == pytest.approx(10 * days_short)


def test_a_stop_that_the_stock_covers_has_no_first_day():
    (found,) = shortages_in(fillers(), Stop("North", 225), Plan()).values()
    assert (found.first_day, found.days_short, found.loss) == (None, 0, 0)


def test_those_that_recover_too_late_are_named():
    found = survivals(fillers(), {})
    assert {one.name: (one.survives, one.recovers) for one in found} == {
        "North": (225, 300),
        "South": (150, 120),
        "Ban": (90, 100),
        "Saline": (0, None),
    }
    assert survival_finding(found) == "North and Ban usually recover too late"
    assert survival_finding(survivals(fillers(), {"Treaty": "funded"})) == "North usually recovers too late"


def test_days_to_survive_need_no_rates():
    chain = timed(firm("Mill"), firm("Bakery", None, None, needs("Mill", stock=12), stock=3))
    assert {one.name: one.survives for one in survivals(chain, {})} == {"Mill": 15, "Bakery": 3}


@pytest.mark.parametrize("seed", range(40))
def test_a_stop_is_one_outage_a_year_of_that_length_and_survival_ends_on_its_first_day(seed):
    chain, days = random_timed(seed), 200
    plan = Plan({m.name: m.levels[-1].name for m in chain.measures if m.opens or m.levels[-1].days})
    for one in survivals(chain, plan):
        found = shortages_in(chain, Stop(one.name, 3650), plan)
        first = min((s.first_day for s in found.values() if s.first_day is not None), default=None)
        assert one.survives == pytest.approx(first)
    alone = replace(
        chain,
        hazards=(),
        measures=tuple(m for m in chain.measures if m.name in plan),
        participants=tuple(
            replace(p, rate=1, length=days, spread=0)
            if p.name == "P0"
            else replace(p, rate=None, length=None, spread=None)
            for p in chain.participants
        ),
    )
    for target, found in shortages_in(chain, Stop("P0", days), plan).items():
        assert found.days_short == pytest.approx(365 * Definition(alone).short(target, plan), abs=1e-6)


def test_the_sentence_has_the_day_the_loss_and_the_plan():
    scenario = Scenario("", Plan({"Stock": "funded"}), stop=Stop("Ban", 180))
    assert stop_text(fillers(), scenario) == (
        "If Ban lasts 180 days, Saline runs short on day 90, and 90 days' supply is lost. "
        "With the plan, Saline lasts until day 120, and 60 days' supply is lost."
    )


@pytest.mark.parametrize(
    ("chain", "stop", "words"),
    [
        (diamond(), Stop("North", 10), "timed model"),
        (fillers(), Stop("Nort", 10), "no participant, hazard or place called .Nort.*North"),
        *((fillers(), Stop("North", days), "3,650") for days in (-1, 1e9, math.nan)),
    ],
)
def test_a_stop_that_makes_no_sense_is_refused(chain, stop, words):
    with pytest.raises(InputError, match=words):
        shortages_in(chain, stop, Plan())


def test_a_stop_is_kept_with_its_scenario():
    kept = {"name": "China", "plan": {}, "shocks": {}, "stop": {"name": "China", "days": 180}}
    chain = fillers(scenarios=[kept])
    assert chain.scenarios[0].stop == Stop("China", 180)
    assert json.loads(model_json.write(chain))["scenarios"][0]["stop"] == kept["stop"]


def test_a_hazard_that_is_made_to_strike_counts_beside_the_stop():
    chain = timed(
        firm("North", 0.2, 60),
        firm("South", 0.1, 60),
        firm("Saline", None, None, needs("North", "South", stock=10)),
        hazards=[{"name": "Strike", "outages": {"per_year": 0.05, "days": 30}, "hits": {"North": 1}}],
    )
    struck = Plan({"Strike": "strikes"})
    assert shortages_in(chain, Stop("South", 100), Plan())["Saline"].days_short == 0
    assert shortages_in(chain, Stop("South", 100), struck)["Saline"].days_short == pytest.approx(90)
    assert {one.name: one.survives for one in survivals(chain, struck)}["South"] == 10
    assert "and Strike strikes for good, Saline runs short on day 10" in stop_text(
        chain, Scenario("", Plan(), struck, Stop("South", 100))
    )


def test_the_remark_names_only_those_whose_shares_the_stop_reaches_together():
    chain = timed(
        firm("Kiln", 0.1, 30),
        firm("North", 0.1, 30, needs("Kiln")),
        firm("South", 0.1, 30, needs("Kiln", stock=500)),
        firm("Pens", None, None, needs("North", "South", shares=[0.5, 0.5], stock=20)),
    )
    # South's stock outlasts either stop, so Pens really lasts for 20 / 0.5 days in both.
    for name, first_day in (("North", 40), ("Kiln", 20)):
        stop = Stop(name, 180)
        assert shortages_in(chain, stop, Plan())["Pens"].first_day == pytest.approx(first_day)
        assert ("safe side for Pens" in stop_remark(chain, Scenario(stop=stop))) == (first_day < 40)
