import json
import math

import pytest

from scm.errors import InputError
from scm.formats.model_file import model_json
from tests.chains import SAMPLES

SAMPLE = (SAMPLES / "format-1.json").read_text(encoding="utf-8")


def problems_with(*changes):
    """Each change is a path into the sample, and the value to put there."""
    document = json.loads(SAMPLE)
    for *path, key, value in changes:
        place = document if not path or path[0] == "scenarios" else document["participants"]
        for step in path:
            place = place[step]
        place[key] = value
    with pytest.raises(InputError) as error:
        model_json.read(json.dumps(document))
    return error.value.problems


CASES = [
    ((1, "table", 1, [0.3, 0.6]), 'North, row "Résine = disrupted": the probabilities add up to 0.9, not 1.'),
    ((1, "table", 0, [1.2, 0]), 'North, row "Résine = operational": the probability of "operational" is 1.2'),
    ((2, "own", [math.nan, 0.5]), 'South, own risk: the probability of "operational" is nan'),
    ((2, "own", ["0.5", 0.5]), 'is "0.5", not a number'),
    ((2, "own", [True, False]), "is True, not a number"),
    ((1, "table", [[0.5, 0.5]]), "North: the table has 1 row, and needs 2"),
    ((1, "table", 0, [1.0]), "1 value for 2 states"),
    ((1, "table", "many"), 'North: "table" is "many", not a list'),
    ((1, "suppliers", ["Resine"]), 'its supplier "Resine" is not a participant. Did you mean "Résine"?'),
    ((2, "name", "North"), 'the participant name "North" appears 2 times'),
    ((2, "inputs", 0, "from", ["Plant"]), "The links form a cycle: Plant → South → Plant."),
    ((2, "inputs", 0, "impact", 2), 'South, input "resin": the impact is 2'),
    ((1, "echelon", 1), "North: it is in echelon 1, so its supplier Résine must be in an earlier one"),
    ((1, "echelon", 1.5), "North: the echelon is 1.5"),
    ((0, "costs", "operational", -1), 'Résine: the cost of "operational" is -1'),
    ((0, "costs", "operational", 10**400), "not a number from 0 up"),
    ((0, "costs", "broken", 1), 'there is a cost for "broken"'),
    ((2, "cost", {"operational": 1}), 'Did you mean "costs"?'),
    ((0, "own", [1, 0]), 'give either "suppliers" and "table", or "own" and "inputs"'),
    ((0, "name", "A\x00"), "control character"),
    (("target", "Nobody"), 'The target "Nobody" is not a participant'),
    (("format", 5), "The file has format 5; this release reads up to format 4"),
]


@pytest.mark.parametrize(("change", "message"), CASES)
def test_each_problem_names_its_place_and_value(change, message):
    assert message in "\n".join(problems_with(change))


def test_all_problems_are_reported_at_once():
    chosen = [CASES[index] for index in (0, 2, 11, 14, 17, 20)]
    problems = problems_with(*(change for change, _ in chosen))
    assert len(problems) == len(chosen)
    assert all(message in "\n".join(problems) for _, message in chosen)


@pytest.mark.parametrize("junk", [None, 3, "x", [], [[]], {"a": []}, [{"from": [[]]}]])
def test_junk_in_any_field_is_never_a_crash(junk):
    document = json.loads(SAMPLE)
    places = [document, *document["participants"], document["participants"][2]["inputs"][0], document["scenarios"][0]]
    outcomes = set()
    for place in places:
        for key, kept in list(place.items()):
            place[key] = junk
            try:
                outcomes.add(type(model_json.read(json.dumps(document))).__name__)
            except InputError:
                outcomes.add("refused")
            place[key] = kept
    assert outcomes == {"SupplyChain", "refused"}


def test_a_row_within_a_millionth_is_accepted():
    assert model_json.read(SAMPLE.replace("0.98, 0.02", "0.98, 0.019999"))["North"].behaviour.rows[0][1] == 0.019999
