import json
import math
import re
from dataclasses import replace

import pytest

import scm
from scm.analysis.stops import loss_of, survivals
from scm.bundled import example
from scm.cli import main
from scm.errors import InputError
from scm.formats.model_file import model_json
from scm.inference import shortages_in
from scm.model import Plan, Scenario, Stop
from scm.narrative.stops import stop_text, survival_finding
from tests.chains import ROOT, diamond
from tests.timed_models import firm, needs, timed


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
    found = shortages_in(fillers(), Stop((name,), 365), Plan(plan))
    assert (found["Saline"].first_day, found["Saline"].days_short) == pytest.approx((first_day, days_short))
    assert loss_of(found) == pytest.approx(10 * days_short)


def test_a_stop_that_the_stock_covers_has_no_first_day():
    (found,) = shortages_in(fillers(), Stop(("North",), 225), Plan()).values()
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


def test_the_sentence_has_the_day_the_loss_and_the_plan():
    scenario = Scenario("", Plan({"Stock": "funded"}), stop=Stop(("Ban",), 180))
    assert stop_text(fillers(), scenario) == (
        "If Ban lasts 180 days, Saline runs short on day 90, and 90 days' supply is lost. "
        "With the plan, Saline lasts until day 120, and 60 days' supply is lost."
    )


@pytest.mark.parametrize(
    ("chain", "stop", "words"),
    [
        (diamond(), Stop(("North",), 10), "timed model"),
        (fillers(), Stop(("Nort",), 10), "no participant, hazard or place called .Nort.*North"),
        *((fillers(), Stop(("North",), days), "3,650") for days in (-1, 1e9, math.nan)),
    ],
)
def test_a_stop_that_makes_no_sense_is_refused(chain, stop, words):
    with pytest.raises(InputError, match=words):
        shortages_in(chain, stop, Plan())


def test_a_stop_is_kept_with_its_scenario():
    kept = {"name": "China", "plan": {}, "shocks": {}, "stop": {"name": "China", "days": 180}}
    chain = fillers(scenarios=[kept])
    assert chain.scenarios[0].stop == Stop(("China",), 180)
    assert json.loads(model_json.write(chain))["scenarios"][0]["stop"] == kept["stop"]


def test_a_hazard_that_is_made_to_strike_counts_beside_the_stop():
    chain = timed(
        firm("North", 0.2, 60),
        firm("South", 0.1, 60),
        firm("Saline", None, None, needs("North", "South", stock=10)),
        hazards=[{"name": "Strike", "outages": {"per_year": 0.05, "days": 30}, "hits": {"North": 1}}],
    )
    struck = Plan({"Strike": "strikes"})
    assert shortages_in(chain, Stop(("South",), 100), Plan())["Saline"].days_short == 0
    assert shortages_in(chain, Stop(("South",), 100), struck)["Saline"].days_short == pytest.approx(90)
    assert {one.name: one.survives for one in survivals(chain, struck)}["South"] == 10
    assert "and Strike strikes for good, Saline runs short on day 10" in stop_text(
        chain, Scenario("", Plan(), struck, Stop(("South",), 100))
    )


def hospital(*names, days=180, plan=()):
    return shortages_in(example("hospital-supplies"), Stop(names, days), Plan(plan))


def test_the_hospital_example_agrees_with_a_pencil():
    assert hospital("China")["Saline"].first_day == pytest.approx(27, abs=0.5)
    assert loss_of(hospital("Spain", days=10)) == 0
    survives = {one.name: one.survives for one in survivals(example("hospital-supplies"), {})}
    assert [survives[name] for name in ("Resin works", "Bag maker", "Flood in Spain")] == pytest.approx(
        [27, 13, 11], abs=0.5
    )


def test_the_best_plan_for_a_stop_is_not_that_for_the_average_year():
    chain = example("hospital-supplies")
    for_stop = scm.solve(chain, 2000, stop="Italy", days=90)
    assert (for_stop.plan, for_stop.loss, for_stop.optimal) == ({"Antibiotic stockpile": "funded"}, 0, True)
    for_year = scm.solve(chain, 2000)
    assert scm.stress(chain, "Italy", 90, plan=for_year.plan).targets["Antibiotic"] == (76, 14, 76 * 25)


def test_the_sentence_names_the_first_to_run_short_and_the_one_that_loses_most():
    scenario = Scenario("", Plan({"Second resin contract": "funded"}), stop=Stop(("China", "Italy"), 100))
    assert stop_text(example("hospital-supplies"), scenario) == (
        "If China and Italy stop for 100 days, Face masks runs short first, on day 11.8. "
        "Saline loses most: it runs short on day 27, and 73 days' supply is lost. Antibiotic also runs short. "
        "With the plan, Saline lasts throughout, while the loss for all targets goes from €5.97m to €3.05m. "
        "The first to run short is then Face masks, on day 11.8."
    )


def test_a_partial_stop_drains_the_stock_more_slowly():
    # 30% of the supply is missing, so 90 days of stock last 300.
    assert scm.stress(fillers(), "South", 365, depth=0.5).targets["Saline"][:2] == pytest.approx((0.3 * 65, 300))


@pytest.mark.parametrize("suffix", ["json", "xlsx"])
def test_a_partial_stop_of_several_is_kept_in_format_4(suffix, tmp_path):
    chain = replace(fillers(), scenarios=(Scenario("Both", stop=Stop(("China", "South"), 30, 0.25)),))
    scm.save(chain, tmp_path / f"model.{suffix}")
    assert scm.load(tmp_path / f"model.{suffix}").scenarios == chain.scenarios
    assert json.loads(model_json.write(chain))["format"] == 4


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--stop China --days 9 --depth 0", "--depth: .0. is not a share of output that is lost"),
        ("--stop China --days 9 --depth 150%", "--depth: .150%. is not a share of output that is lost"),
        ("--stop China --stop Itly --days 9", "no participant, hazard or place called .Itly.. Did you mean .Italy"),
        ("--stop China", "--stop needs --days"),
    ],
)
@pytest.mark.parametrize("command", ["stress", "frontier", "solve --budget 9", "report --budget 9 -o out.html"])
def test_the_commands_refuse_a_stop_that_makes_no_sense(command, flags, words, capsys):
    assert main([*command.split(), str(ROOT / "data" / "hospital-supplies.json"), *flags.split()]) == 2
    assert re.search(words, capsys.readouterr().err)


def test_every_way_in_gives_one_figure_for_a_stop(tmp_path, capsys):
    model, stop = (
        ROOT / "data" / "hospital-supplies.json",
        ["--stop=China", "--stop=Italy", "--days=120", "--depth=80%"],
    )

    def asked(*words):
        assert main([*words, str(model), *stop, "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    best = asked("solve", "--budget=2000")
    step = [point for point in asked("frontier")["points"] if point["cost"] <= 2000][-1]
    played = asked("stress", *(f"--do={name}={level}" for name, level in best["plan"].items()))
    called = scm.stress(scm.load(model), ["China", "Italy"], 120, plan=best["plan"], depth=0.8)
    assert [step["loss"], played["loss"], called.loss] == pytest.approx([best["loss"]] * 3)
    assert best["risk"] == pytest.approx(best["days_short"] / 120)
    for name, own in played["targets"].items():
        assert best["targets"][name]["days_short"] == pytest.approx(own["days_short"])
    asked("report", "--budget=2000", "-o", str(tmp_path / "note.html"))
    note = (tmp_path / "note.html").read_text(encoding="utf-8")
    assert f"to €{best['loss'] / 1000:.3g}m in this stop." in note
    assert "Best for the average year" in note


def test_a_stop_with_chances_gives_the_average_and_the_worst():
    # The flood hits the bag maker half the time, and the south filler four times in five.
    mean = 0.4 * 79 + 0.1 * 77 + 0.4 * 31
    assert stop_text(example("hospital-supplies"), Scenario(stop=Stop(("Flood in Spain",), 90))) == (
        "If Flood in Spain lasts 90 days, Saline runs short on day 11 at worst, "
        f"and {mean:.3g} days' supply is lost on average, or 79 at worst."
    )


def test_pyomo_proves_a_stop_of_the_example():
    found = scm.solve(example("hospital-supplies"), 2000, stop="China", days=90, method="pyomo", solver="scip")
    assert (found.optimal, found.loss, set(found.plan)) == (True, 0, {"Mask stockpile", "Second resin contract"})
