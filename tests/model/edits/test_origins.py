"""Assumed figures, from a list through edits, files and updates."""

import json
from dataclasses import replace

import pytest

from scm.formats.files import parse, serialise, survey
from scm.formats.reading import Reading
from scm.model import FrozenMap, Hazard, Level, Measure
from scm.model.edits.hazards import update_hazard
from scm.model.edits.measures import add_measure, update_level
from scm.model.edits.origins import reviewed, with_origins
from scm.model.edits.participants import rule_to_table, update
from scm.model.edits.references import renamed
from scm.model.edits.update_sides import as_listed
from scm.model.edits.updating import update_of
from scm.model.origin import DEFAULTED, RATED, Origin
from scm.narrative.caveats import assumed_text, flag_text, review_text
from tests.chains import ROOT, diamond

RATINGS = Reading(ratings=["probability:High (3)=20%"], defaults=["impact=50%"])
HEADER = "Participant,Supplies,Impact,Disruption probability,Cost\n"


def opened(rows, reading=RATINGS):
    return parse((HEADER + rows).encode(), "list.csv", reading).chain


def after_update(old, rows):
    found = survey([("list.csv", (HEADER + rows).encode())], RATINGS)
    return update_of(old, as_listed(found.found.chain, (column.role for column in found.tables[0].columns))).chain


def reopened(chain, name):
    return parse(serialise(chain, name).content, name).chain


def test_a_rated_figure_stays_assumed_until_it_is_changed_or_confirmed():
    old = opened("Mine,Plant,0.9,High (3),10\nPlant,,,0.01,\n")
    dearer = after_update(old, "Mine,Plant,0.9,High (3),12\nPlant,,,0.01,\n")
    assert dearer["Mine"].costs == {"operational": 12}
    assert flag_text(dearer, "Mine") == 'It has 1 assumed figure: its own chance (20% for "High (3)").'
    assert review_text(renamed(dearer, "Mine", "Pit")) == "This rests on 1 assumed figure. This concerns Pit."
    measured = after_update(old, "Mine,Plant,0.9,0.15,10\nPlant,,,0.01,\n")
    assert (review_text(measured), measured["Mine"].confidence) == ("", "")
    assert review_text(after_update(reviewed(old, "Mine"), "Mine,Plant,0.9,High (3),12\nPlant,,,0.01,\n")) == ""


def test_an_update_counts_only_the_impacts_that_were_assumed():
    def rows(last):
        return "".join(f"S{n},Plant,{'' if n < 9 else last if n == 28 else 0.3},0.01,\n" for n in range(29))

    old = opened(rows(0.3) + "Plant,,,0.01,\n")
    new = renamed(after_update(old, rows(0.4) + "Plant,,,0.01,\n"), "S0", "First")
    assert new["Plant"].behaviour.inputs[-1].impact == 0.4
    assert assumed_text(old) == assumed_text(new) == "This rests on 9 assumed figures."
    assert assumed_text(rule_to_table(opened("A,B,,0.1,\nB,,,0,\n"), "B")) == "This rests on 1 assumed figure."


def test_impacts_of_100_percent_count_if_the_list_gave_none_and_need_no_new_format():
    chain = parse(b"Participant,Supplies,Disruption probability\nA,C,0.1\nB,C,0.1\nC,,0\n", "list.csv").chain
    assert (assumed_text(chain), chain["C"].confidence) == ("This rests on 2 assumed figures.", "")
    assert json.loads(serialise(chain, "m.json").content)["format"] == 1
    assert reopened(chain, "m.json") == reopened(chain, "m.xlsx") == chain


def test_a_measures_effect_a_loss_and_a_hazards_chance_can_be_assumed():
    chain = update(diamond(), "Plant", loss=FrozenMap({"disrupted": 70}))
    chain = add_measure(chain, Measure("Aid", (Level("small", 5, 0.5),), "everything", ("North",)))
    chain = with_origins(
        replace(chain, hazards=(Hazard("Flood", 0.1, FrozenMap({"North": 1})),)),
        Origin("Plant", "loss", DEFAULTED, 70),
        Origin("Flood", "probability", RATED, 0.1, note='10% for "Medium"'),
        Origin("Aid", "cuts", DEFAULTED, 0.5, "small"),
    )
    assert assumed_text(update_level(chain, "Aid", "small", name="big")) == "This rests on 3 assumed figures."
    assert assumed_text(update_hazard(chain, "Flood", probability=0.2)) == "This rests on 2 assumed figures."
    assert json.loads(serialise(chain, "m.json").content)["format"] == 3
    assert reopened(chain, "m.json") == reopened(chain, "m.xlsx") == chain


@pytest.mark.parametrize(("sample", "version"), [("format-1-flags.json", 1), ("format-2-flags.xlsx", 2)])
def test_a_migrated_model_is_saved_in_its_old_format(sample, version):
    chain = parse((ROOT / "tests" / "samples" / sample).read_bytes(), sample).chain
    assert not any("assumed figure" in participant.review for participant in chain.participants)
    assert json.loads(serialise(chain, "m.json").content)["format"] == version
    assert reopened(chain, "m.json") == chain
