import copy
import io
import json
import re
from dataclasses import replace

import openpyxl
import pytest

import scm
from scm.bundled import example
from scm.errors import InputError
from scm.formats.files import parse, read_file, serialise
from scm.formats.model_file import model_json
from scm.model.hints import hints
from tests.chains import SAMPLES, diamond
from tests.timed_models import random_counted, random_programmes

STORED = json.loads((SAMPLES / "format-4.json").read_text(encoding="utf-8"))


def through(chain, suffix):
    return parse(serialise(chain, f"m.{suffix}").content, f"m.{suffix}").chain


@pytest.mark.parametrize("name", ["format-4.json", "format-4.xlsx"])
def test_the_frozen_samples_open_whole(name):
    assert json.loads(model_json.write(read_file(SAMPLES / name).chain)) == STORED


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("make", [random_counted, random_programmes])
def test_json_and_excel_keep_every_key(make, seed):
    chain = make(seed)
    plan = {m.name: m.levels[-1].name for m in chain.measures}
    assert through(chain, "json") == chain
    again = through(chain, "xlsx")
    assert (again.budget, again.counting) == (chain.budget, chain.counting)
    assert scm.risk(again, plan) == pytest.approx(scm.risk(chain, plan))


def test_a_model_is_saved_in_the_oldest_format_that_holds_it():
    chain = example("hospital-supplies")
    saved = (chain, replace(chain, budget=5), replace(chain, counting="one by one"), replace(diamond(), budget=5))
    assert [json.loads(model_json.write(one))["format"] for one in saved] == [3, 4, 4, 4]
    assert through(saved[-1], "xlsx").budget == 5
    assert "the budget" in " ".join(serialise(saved[-1], "m.bif").notes)


def test_solve_takes_the_models_own_budget():
    chain = read_file(SAMPLES / "format-4.json").chain
    assert scm.solve(replace(chain, budget=130)).plan == {"Shipping contract": "funded"}
    with pytest.raises(InputError, match="no budget of its own"):
        scm.solve(diamond())


def changed(*changes):
    document = copy.deepcopy(STORED)
    for path, value in changes:
        *outer, key = (int(part) if part.isdigit() else part for part in path.split("/"))
        owner = document
        for part in outer:
            owner = owner[part]
        owner.pop(key) if value is None else owner.__setitem__(key, value)
    return json.dumps(document)


SALT = "participants/3/inputs/0"


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        (f"{SALT}/shares", None, 'North roads, input 1: "spare" needs "shares"'),
        (f"{SALT}/spare", [0, 0.1], 'North roads, input 1: "spare" has 2 figures for 3 suppliers'),
        (f"{SALT}/delays", [0, 0, 1, 2], 'North roads, input 1: "delays" has 4 figures for 3 suppliers'),
        (f"{SALT}/spare", [0, 0, 40], 'North roads, input "salt": the spare of Ships is 40, not a number from 0 to 1'),
        (f"{SALT}/spare", [0, 0, True], "the spare of Ships is"),
        (f"{SALT}/delays", [0, 0, -3], 'North roads, input "salt": the delay of Ships is -3, not a number of days'),
        (f"{SALT}/delays", [0, 0, "3 weeks"], 'the delay of Ships is "3 weeks"'),
        ("participants/0/outages/depth", 0, "Mine: the outage depth is 0, not a number over 0"),
        ("participants/0/outages/depth", 40, "Mine: the outage depth is 40, .* such as 0.4 for 40%"),
        ("appraisal", None, 'Measure "Shipping contract": "ready_months" needs an appraisal'),
        ("measures/0/ready_months", -1, 'Measure "Shipping contract": .* not a number of months'),
        (
            "measures/1/protects",
            ["North roads", "Sout roads"],
            'Measure "Barns": it protects "Sout roads".*South roads',
        ),
        ("measures/1/protects", ["North roads", "North roads"], 'Measure "Barns": .*North roads'),
        ("measures/1/protects", [], 'Measure "Barns": "protects" names nobody'),
        ("counting", None, 'Mine: "depth" can count only .* Add "counting": "one by one" to the model'),
        ("counting", "together", 'the counting is "together"'),
        ("budget", -5, "the budget is -5"),
        ("format", 3, 'the key "counting" is not known'),
    ],
)
def test_a_slip_names_its_place(path, value, message):
    with pytest.raises(InputError, match=message):
        model_json.read(changed((path, value)))


def test_every_key_that_needs_the_counting_is_named():
    with pytest.raises(InputError) as error:
        model_json.read(changed(("counting", None)))
    assert [re.search(r'"(\w+)" can count only', problem)[1] for problem in error.value.problems] == [
        "depth",
        "spare",
        "delays",
        "depth",
        "ready_months",
    ]


def test_an_option_that_is_never_ready_gets_a_hint():
    assert (
        "Shipping contract cannot affect the risk: it is ready after 60 months, and the appraisal ends after 5 years."
        in hints(model_json.read(changed(("measures/0/ready_months", 60))))
    )


@pytest.mark.parametrize(
    ("sheet", "was", "value", "message"),
    [
        ("Model", "one by one", None, 'set Format to 4 and Counting to "one by one"'),
        ("Links", 10, "soon", "cell .*is not a length of time"),
        ("Participants", 0.5, 40, "cell "),
        ("Measures", "North roads\nSouth roads", "North roads; Sout roads", 'cell .*"Sout roads" is not a participant'),
    ],
)
def test_a_slip_in_a_workbook_is_named(sheet, was, value, message):
    book, content = openpyxl.load_workbook(SAMPLES / "format-4.xlsx"), io.BytesIO()
    next(cell for row in book[sheet] for cell in row if cell.value == was).value = value
    book.save(content)
    with pytest.raises(InputError, match=message):
        parse(content.getvalue(), "m.xlsx")
