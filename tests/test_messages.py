"""One message, worded for the page, the command and Python."""

import pickle

import pytest

import scm
from scm.cli import main
from scm.clock import Clock, checkpoint
from scm.errors import InputError, TimeLimitError
from scm.formats.files import survey
from scm.messages import Message, Setting, advise

UNRATED = "Participant,Supplies,Disruption probability\nPit,Works,High\nWorks,,\n"


@pytest.mark.parametrize(
    ("setting", "flags", "argument"),
    [
        (Setting("encoding"), "--encoding", "encoding=..."),
        (Setting("with_tables", ("FILE",)), "--with FILE", 'with_tables="FILE"'),
        (Setting("sheets", ("A", "B c")), '--sheet A --sheet "B c"', 'sheets=["A", "B c"]'),
        (Setting("columns", ("cost=a=b",)), "--column cost=a=b", 'columns={"cost": "a=b"}'),
        (Setting("same", ('12" pipe=Pipe',)), "--same '12\" pipe=Pipe'", r'same=[("12\" pipe", "Pipe")]'),
        (Setting("drop_links", ("A={B}",)), '--drop-link "A={B}"', 'drop_links=[("A", "{B}")]'),
        (Setting("hazards", ("Peru=2%:50%",)), "--hazard Peru=2%:50%", 'hazards={"Peru": ("2%", "50%")}'),
        (Setting("worst", ("Dam=burst",)), "--worst Dam=burst", 'worst={"Dam": "burst"}'),
    ],
)
def test_each_audience_gets_a_setting_in_its_own_terms(setting, flags, argument):
    message = Message("it is open.", "Cell A1", advise("Settle it ({}).", setting.name, *setting.values))
    assert message.worded("command") == f"Cell A1: it is open. Settle it ({flags})."
    assert message.worded("python") == f"Cell A1: it is open. Settle it ({argument})."
    assert message.worded("page") == "Cell A1: it is open. Settle it."


def test_the_arguments_that_load_proposes_open_the_list(tmp_path):
    (path := tmp_path / "a.csv").write_text(UNRATED)
    with pytest.raises(InputError, match="Each argument shows one") as error:
        scm.load(path)
    proposed = [line.rpartition("  ")[2] for line in error.value.problems if line.startswith("- ")]
    assert proposed == ['ratings={"probability": {"High": "20%"}}', 'defaults={"probability": "1%"}']
    with pytest.warns(UserWarning, match="assumed|no column") as warned:
        chain = scm.load(path, ratings={"probability": {"High": "20%"}}, defaults={"probability": "1%"})
    assert scm.risk(chain) == pytest.approx(1 - 0.8 * 0.99)
    assert not any("--" in str(warning.message) for warning in warned)


def test_a_warning_names_the_argument_and_the_command_the_flag(tmp_path, capsys):
    (path := tmp_path / "a.csv").write_text("Participant,Supplies,Disruption probability\nPit,,0.1\nWell,,0.2\n")
    with pytest.warns(UserWarning, match="targets|column|flagged") as warned:
        scm.load(path)
    assert any('choose it (target="NAME").' in str(warning.message) for warning in warned)
    assert main(["risk", str(path)]) == 0
    assert "choose it (--target NAME)." in capsys.readouterr().err


def test_a_wrong_choice_is_quoted_as_it_was_given():
    message = Message("nobody is in that place.", about=Setting("hazards", ("Peru=1%:2%",)))
    assert [
        message.worded(audience).removesuffix(": nobody is in that place.")
        for audience in ("page", "command", "python")
    ] == ['"Peru=1%:2%"', '--hazard "Peru=1%:2%"', 'hazards={"Peru": ("1%", "2%")}']


def test_a_name_that_looks_like_a_flag_reaches_the_page_whole():
    text = UNRATED.replace("Works", "Works (--target X)").replace("High", "0.1")
    asked = survey([("a.csv", text.encode())]).questions[0]
    assert "for Works (--target X)." in asked.on_page


def test_the_time_limit_keeps_its_remedy_on_the_way_from_a_worker():
    with pytest.raises(TimeLimitError) as caught, Clock(-10).required("start"):
        checkpoint()
    error = pickle.loads(pickle.dumps(caught.value))
    assert str(error) == "The time limit is too short to start. Allow more time (time_limit=...)."
    assert error.worded("command")[0].endswith("Allow more time (--time-limit).")
    assert error.worded("page")[0].endswith("Allow more time.")


def test_an_error_takes_plain_strings_beside_records():
    error = InputError("One.", Message("two.", "Cell B2"))
    assert (error.problems, str(error)) == (("One.", "Cell B2: two."), "One.\nCell B2: two.")
