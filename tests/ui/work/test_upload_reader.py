import json
import pickle
from dataclasses import replace

from scm.formats.files import serialise
from scm.formats.reading import Reading
from scm.model import Rule
from scm.model.edits.origins import reviewed
from scm.model.edits.participants import update
from scm.narrative.caveats import flag_text
from scm.ui.work.upload_reader import NO_LIST, preview
from tests.chains import diamond

LIST = "Participant,Supplies,Disruption probability,Cost\nMine,Mill,{},\nMill,Plant,,\nPlant,,0,\n"
DEFAULT = Reading(defaults=["probability=10%"])


def test_a_list_keeps_its_choices():
    chosen = pickle.loads(pickle.dumps(preview(LIST.format(0.5).encode(), "a.csv", DEFAULT, {})))
    assert json.loads(serialise(chosen.chain, "m.json").content)["import"]["defaults"] == ["probability=10%"]


def test_blank_cells_and_an_empty_column_leave_the_analysts_figures_alone():
    first = preview(LIST.format(0.5).encode(), "a.csv", DEFAULT, {}).chain
    rule = Rule((0.8, 0.2), first["Mill"].behaviour.inputs)
    mine = update(first, "Mill", behaviour=rule, review="", confidence="measured", costs=diamond()["North"].costs)
    result = preview(LIST.format(0.25).encode(), "b.csv", DEFAULT, {}, outdated=mine)
    assert result.chain["Mill"] == mine["Mill"]
    assert result.sentence.endswith("is 40%. Before the update, it was 60%.")
    assert result.account.changes == (("Mine", "Own chance", "50%", "25%"),)


def test_an_assumed_figure_loses_its_flag_once_the_list_gives_it():
    first = preview(LIST.format("").encode(), "a.csv", DEFAULT, {}).chain
    later = preview(LIST.format(0.25).encode(), "b.csv", DEFAULT, {}, outdated=first).chain
    assert (first["Mine"].confidence, later["Mine"].confidence, later["Mine"].review) == ("guessed", "", "")
    assert later["Mill"] == first["Mill"]


def test_only_a_list_updates_a_model():
    content = serialise(replace(diamond(), name="Other"), "m.json").content
    result = preview(content, "m.json", Reading(), {}, outdated=diamond())
    assert (result.chain, result.survey.problems[0].text) == (None, NO_LIST)


def test_assumed_figures_are_counted_once_after_an_update():
    rated = "Participant,Supplies,Impact,Disruption probability\nMine,Plant,High,0.1\nFarm,Plant,High,0.1\nPlant,,,\n"
    choices = replace(DEFAULT, ratings=["impact:High=90%", "impact:Low=30%"])
    first = preview(rated.encode(), "a.csv", choices, {}).chain
    newer = rated.replace("Farm,Plant,High", "Mill,Plant,Low").encode()
    assert len(preview(newer, "b.csv", choices, {}, outdated=first).chain.unconfirmed["Plant"]) == 3
    settled = reviewed(first, "Plant")
    chain = preview(newer, "b.csv", choices, {}, outdated=settled).chain
    assert flag_text(chain, "Plant") == 'It has 1 assumed figure: the impact of Mill (30% for "Low").'


def test_choices_about_firms_that_have_gone_do_not_stop_an_update():
    kept = replace(DEFAULT, same=["Oak=Oak Ltd"], drop_links=["Oak=Ash"], ratings=["probability:High=20%"])
    first = preview(LIST.format(0.5).encode(), "a.csv", DEFAULT, {}).chain
    assert preview(LIST.format(0.5).encode(), "b.csv", kept, {}, outdated=first).account.changes == ()
