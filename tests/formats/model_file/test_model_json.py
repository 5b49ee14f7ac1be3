"""Format 2 of the model file: its sample, bad input, and the user's own keys."""

import json
from dataclasses import replace

import pytest

from scm.cli import main
from scm.errors import InputError
from scm.formats.files import parse, read_file, serialise
from scm.formats.model_file import model_json
from scm.formats.reading import Reading, named_states
from scm.inference import risks
from scm.messages import Message
from tests.chains import SAMPLES, diamond, random_policy
from tests.formats.round_trips import rounded, through
from tests.report.documents import without_slow_parts

SAMPLE = (SAMPLES / "format-2.json").read_text(encoding="utf-8")
GONE = object()


def changed(*changes):
    """The sample with a value put at each path, such as "measures/0/cost"."""
    document = json.loads(SAMPLE)
    for path, value in changes:
        *steps, last = (int(step) if step.isdigit() else step for step in path.split("/"))
        item = document
        for step in steps:
            item = item[step]
        if value is GONE:
            del item[last]
        else:
            item[last] = value
    return json.dumps(document)


def problems(*changes):
    with pytest.raises(InputError) as error:
        model_json.read(changed(*changes))
    return error.value.problems


@pytest.mark.parametrize("name", ["format-2.json", "format-2.xlsx"])
def test_the_frozen_samples_open_whole_with_the_figures_worked_out_by_hand(name):
    found = read_file(SAMPLES / name)
    chain = found.chain
    assert (json.loads(model_json.write(chain)), found.notes) == (json.loads(SAMPLE), ())
    everything = {measure.name: measure.levels[-1].name for measure in chain.measures}
    pumps = 0.5 * 100 + 0.3 * 400
    losses = [
        (1 - 0.9 * 0.95) * 0.8 * 1000 + (1 - 0.95 * 0.9) * pumps,
        (1 - 0.95 * 0.975) * 0.2 * 0.8 * 0.25 * 1000 + (1 - 0.95 * 0.99) * 0.6 * pumps,
        (1 - 0.9 * 0.5) * 0.8 * 0.25 * 1000 + pumps,
    ]
    plans = [{}, everything, {"Ore stock": "90 days", "Flood": "strikes"}]
    assert risks(chain, plans) == pytest.approx([loss / 1400 for loss in losses])
    assert chain.cost_of(everything) == 152.5


@pytest.mark.parametrize("seed", range(30))
def test_json_and_excel_keep_hazards_measures_and_losses(seed):
    chain = random_policy(seed, targets=1 + seed % 3)
    assert through(chain, "json") == chain
    assert rounded(through(chain, "xlsx")) == rounded(chain)


BAD = [
    ("hazards/0/hits/Orre", 1, 'Hazard "Flood": it hits "Orre", which is not a participant. Did you mean "Ore"?'),
    ("hazards/0/hits/Port", 1.5, 'Hazard "Flood": the chance that it hits Port is 1.5, not a number from 0 to 1'),
    ("hazards/0/probability", -0.1, 'Hazard "Flood": the probability is -0.1'),
    ("measures/1/input", "ores", 'Measure "Ore stock": Cable works has no input called "ores"'),
    ("measures/1/levels/0/cuts", 40, 'Measure "Ore stock", level "30 days": the effect ("cuts") is 40'),
    ("measures/2/protects", "Port", 'Measure "Spare crusher": "own" needs a rule, but Port has a table'),
    ("measures/3/hazard", "Fire", 'Measure "Port wall": it works against "Fire", which is not a hazard'),
    ("measures/4/name", "Ore", 'the name "Ore" is used twice, for a participant and for a measure'),
    ("measures/5/protects", "Pumps", 'Measure "Aid": it protects "Pumps", which is not a participant'),
    ("participants/0/loss", {"disrupted": 5}, "Ore: it has a loss, but is not a target"),
    ("participants/3/loss/disrupted", -1, 'Cable works: the loss when it is "disrupted" is -1'),
    ("participants/4/loss/reduced", 500, 'Pump works: the loss falls from 500 when it is "reduced" to 400'),
    ("participants/1/colour", "red", 'Home ore: the key "colour" is not known. Keys of your own go under "custom"'),
]
MORE = [
    ("measures/1/protects", "Pump works", '"input" needs a rule, but Pump works has a table'),
    ("measures/1/input", GONE, 'Measure "Ore stock": it does not say which "input"'),
    ("measures/1/levels", [], 'Measure "Ore stock": it has 0 levels'),
    ("measures/1/levels/1/name", "30 days", 'the level name "30 days" appears 2 times'),
    ("measures/1/cost", 5, 'give either "cost" and "cuts", or "levels"'),
    ("measures/2", {"name": "Again", "opens": "Home ore", "cost": 1}, 'brought in by "Mine at home" and "Again"'),
    ("measures/2", {"name": "M", "opens": None, "against": "own", "protects": "Ore", "cost": 1}, '"cuts" is missing'),
    ("measures/2/against", "fate", '"against" is "fate", not one of own, input, hazard, everything'),
    ("measures/2/hazard", "Flood", 'it names the hazard "Flood", but works against "own"'),
    ("measures/2/protects", GONE, 'it does not say whom it "protects"'),
    ("measures/2/cost", "15", 'Measure "Spare crusher": the cost is "15", not a number from 0 up'),
    ("measures/2/name", GONE, 'Measure 3: "name" is missing'),
    ("measures/2/name", "Dam", 'the measure name "Dam" appears 2 times'),
    ("measures/2/name", "Flood", "for a hazard and for a measure"),
    ("measures/3/protects", "Home ore", "against Flood, which does not hit it"),
    ("measures/0/opens", "Ore", "it opens Ore, which therefore cannot have costs"),
    ("measures/0/opens", "Nobody", 'it opens "Nobody", which is not a participant'),
    ("measures/0/cuts", 1, 'has only a cost, and no "cuts"'),
    ("measures/0/levels", [{"name": "a", "cost": 1, "cuts": 1}], 'has only a cost, and no "levels"'),
    ("participants/3/loss", GONE, "Some targets have a loss, but not Cable works"),
    ("participants/3/loss/disrupted", 0, 'the loss when it is "disrupted" must be more than 0'),
    ("participants/3/loss/down", 1, 'there is a loss for "down", which is not one of its states'),
    ("participants/4/loss/stopped", GONE, 'falls from 100 when it is "reduced" to 0'),
    ("targets", ["Cable works", "Pump works", "Cable works"], 'The target "Cable works" is listed 2 times'),
    ("targets", [], '"targets" is empty'),
    ("targets", "Cable works", '"targets" is "Cable works", not a list'),
    ("target", "Ore", 'the key "target" is not known. Did you mean "targets"?'),
    ("format", 5, "Upgrade to open it"),
]


@pytest.mark.parametrize(("path", "value", "message"), BAD + MORE)
def test_one_slip_gives_one_message_with_its_place_and_cause(path, value, message):
    (problem,) = problems((path, value))
    assert message in problem


def test_all_slips_are_reported_at_once():
    found = problems(*(entry[:2] for entry in BAD))
    assert [sum(message in problem for problem in found) for *_, message in BAD] == [1] * len(found)


def paths(item, start=""):
    for key, value in item.items() if isinstance(item, dict) else enumerate(item):
        yield f"{start}{key}"
        if isinstance(value, dict | list):
            yield from paths(value, f"{start}{key}/")


@pytest.mark.parametrize(
    "value", [GONE, None, True, "", "\ud800", 10**400, float("nan"), [[]], {"a": {}}], ids=range(9)
)
def test_any_value_anywhere_is_refused_or_gives_a_model_that_works(value):
    for path in paths(json.loads(SAMPLE)):
        try:
            chain = model_json.read(changed((path, value)))
        except InputError:
            continue
        assert through(chain, "json").fingerprint == chain.fingerprint, path
        assert 0 <= risks(chain, [{}])[0] <= 1, path


@pytest.mark.parametrize(
    ("text", "ending"), [('{"name": "cut', "Unterminated string starting here."), ('"a\tb"', "control character here.")]
)
def test_the_parsers_messages_are_whole_sentences(text, ending):
    with pytest.raises(InputError, match=f"^Line 1, column .*{ending}$"):
        model_json.read(text)


OWN = {
    "measures": [1],
    "hazards": "none",
    "place": 3,
    "loss": {"disrupted": 9},
    "custom": {"a": 1},
    "targets": ["Port"],
}


def with_own_keys():
    document = json.loads(model_json.write(diamond())) | OWN | {"period": "Q1"}
    document["participants"][-1] |= OWN | {"note": ["x"]}
    document["participants"][-1]["inputs"][0] |= OWN
    return document


@pytest.mark.parametrize("kind", ["json", "xlsx"])
def test_in_format_1_the_keys_of_format_2_stay_the_users(kind):
    chain = model_json.read(json.dumps(with_own_keys()))
    assert (chain.targets, chain.measures, chain.period, chain.greatest_loss) == (("Plant",), (), "", None)
    assert json.loads(model_json.write(through(chain, kind))) == with_own_keys()


@pytest.mark.parametrize("kind", ["json", "xlsx"])
def test_the_users_keys_move_under_custom_and_back(kind):
    chain = through(replace(model_json.read(json.dumps(with_own_keys())), period="year"), kind)
    document = json.loads(model_json.write(chain))
    plant = document["participants"][-1]
    assert (document["format"], document["period"], document["custom"]) == (2, "year", OWN | {"period": "Q1"})
    assert (plant["custom"], plant["inputs"][0]["custom"]) == (OWN | {"note": ["x"]}, OWN)
    assert json.loads(model_json.write(replace(chain, period=""))) == with_own_keys()


@pytest.mark.parametrize("own", [{"name": "ours"}, {"target": "Port"}, {"scenario": 1}])
def test_custom_keys_that_format_1_would_take_for_ours_keep_format_2(own):
    chain = replace(diamond(), extras=json.dumps(own))
    assert through(chain, "json") == through(chain, "xlsx") == chain


@pytest.mark.parametrize("name", ["format-2.json", "format-2.xlsx"])
def test_a_chosen_target_is_the_only_one(name):
    pumps, ore = (read_file(SAMPLES / name, Reading(target)) for target in ("Pump works", "Ore"))
    assert (pumps.chain.targets, pumps.chain.greatest_loss) == (("Pump works",), 400)
    assert risks(pumps.chain, [{}]) == pytest.approx([0.145 * 170 / 400])
    assert pumps.notes == (
        Message("Pump works alone is the target, as asked, and not Cable works. Its loss was left out."),
    )
    assert (ore.chain.greatest_loss, risks(ore.chain, [{}])[0]) == (None, pytest.approx(0.145))
    assert "Ore has no loss" in ore.notes[0].text


def test_flags_can_name_hazards_and_measures():
    named = named_states(model_json.read(SAMPLE), "do", ["Flood=strikes", "Ore stock=30 days"])
    assert dict(named) == {"Flood": "strikes", "Ore stock": "30 days"}


def test_a_briefings_model_opens_whole(tmp_path, monkeypatch):
    without_slow_parts(monkeypatch)
    chain = replace(model_json.read(SAMPLE), description="</script><!-- &amp;")
    (tmp_path / "m.json").write_bytes(serialise(chain, "m.json").content)
    assert main(["report", str(tmp_path / "m.json"), "--budget", "40", "-o", str(tmp_path / "m.html")]) == 0
    assert parse((tmp_path / "m.html").read_bytes(), "m.html").chain == chain
