"""What a list is asked and told, on the command line and on the page."""

import json
import re

import pytest

import scm
from scm.cli import main
from scm.errors import InputError
from scm.formats.cells.numbers import parse_probability
from scm.formats.files import parse, survey
from scm.formats.reading import Reading
from scm.messages import worded
from tests.formats.books import noted, risk_of
from tests.formats.list_texts import read

MESSY = (
    b"Company,Sells to,Country,Risk\nPit,Kiln Ltd.,Peru,High\nKiln,Works,Chile,Low\nWell,Kiln,Chile,Medium\n"
    b"Mine,Kiln,Mali,Very high\nWorks,,Laos,Very low\n"
)


@pytest.mark.parametrize(
    ("text", "chance"), [("1 in 10", 0.1), ("1-in-4", 0.25), ("3 out of 8", 0.375), ("1 in 1,000", 0.001)]
)
def test_one_in_so_many(text, chance):
    assert parse_probability(text) == chance


@pytest.mark.parametrize("text", ["1 in 0", "3 in 2", "1 in 10 years", "1 in 1.250"])
def test_odds_that_are_no_clear_probability_are_refused(text):
    with pytest.raises(InputError):
        parse_probability(text)


def test_asking_for_a_default_names_the_unused_columns():
    with pytest.raises(InputError, match=r'"Role" and "Odds"\..*columns={"probability": "Odds"}'):
        read("Site,Feeds,Role,Odds|Well,Town,main,1 in 10")


@pytest.mark.parametrize(
    ("heading", "is_opposite"),
    [
        *((words, True) for words in ("Reliability", "Availability", "Uptime", "On-time rate", "Chance of no outage")),
        *((words, False) for words in ("Unavailability", "Reliability risk", "Not on time")),
    ],
)
def test_the_chance_that_all_goes_well_is_turned_round_and_flagged(heading, is_opposite):
    found = read(f"Supplier,Customer,{heading}|Pit,Works,90%|Works,,80%", columns=[f"probability={heading}"])
    assert risk_of(found) == pytest.approx(1 - 0.9 * 0.8 if is_opposite else 1 - 0.1 * 0.2)
    assert bool(noted(found, "100% minus it")) == ("100% minus it" in found.chain["Pit"].review) == is_opposite


def test_high_reliability_is_proposed_as_a_low_probability():
    with pytest.raises(InputError, match=r'of disruption does "High" under "Reliability".*"High": "1%"'):
        read("Supplier,Customer,Reliability|Pit,Works,High", columns=["probability=Reliability"])


def test_the_page_gets_ratings_by_size_every_tied_place_and_no_flags():
    shown = survey([("a.csv", MESSY)], Reading(same=["A=B"]))
    asked = {kind: [q.prefix for q in shown.questions if q.kind == kind] for kind in ("rating", "hazard")}
    assert asked["rating"] == [f"probability:{word}=" for word in ("Very low", "Low", "Medium", "High", "Very high")]
    assert asked["hazard"] == ["Chile=", "Peru=", "Mali=", "Laos="]
    said = [*worded(shown.found.notes, "page"), *(q.on_page for q in shown.questions)]
    said += [text for q in shown.questions for text in worded(q.details, "page")]
    assert [text for text in said if re.search(r"--|\.\.", text)] == []
    assert noted(shown.found, "were added: Kiln Ltd.")
    assert noted(shown.found, "the box above its column", audience="page")
    printed = parse(MESSY, "a.csv", shown.proposed.without("same", "A=B"))
    assert noted(printed, "--column ROLE=HEADING")
    assert not noted(printed, "Ltd..")


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_convert_and_load_keep_the_choices_but_not_a_target_alone(tmp_path):
    source, saved = tmp_path / "a.csv", tmp_path / "a.json"
    source.write_text("Participant,Supplies,Disruption probability\nPit,Works,0.1\nWorks,,0\n")
    main(["convert", str(source), str(saved), "--target", "Works", "--decimal", "."])
    assert json.loads(saved.read_text())["format"] == 1
    main(["convert", str(source), str(saved), "--default", "cost=3"])
    assert json.loads(saved.read_text())["import"] == {"defaults": ["cost=3"]}
    assert json.loads(scm.load(source, defaults={"cost": 3}).import_choices) == {"defaults": ["cost=3"]}
