"""Names that differ only by spaces are kept apart, refused or pointed out, in every format."""

import io
import json

import openpyxl
import pytest

import scm
from scm.errors import InputError
from scm.formats.files import parse, serialise
from scm.formats.model_file import model_json
from tests.formats.books import HEADER, filled, list_book, noted, opened, risk_of
from tests.formats.round_trips import rounded, through

KINDS = ("participant", "input", "state", "level", "hazard", "measure", "scenario")
TWINS = ("red clay ", " red clay", "red clay\u00a0", "red clay\u200b")
RISK = 1 - 0.7 * 0.6


def works(kind, twin, with_hazards=True):
    """Works needs two inputs, whose pits fail with 30% and 40%. The two names of one kind are "red clay" and `twin`."""
    names = {each: ["red clay", twin] if each == kind else [f"{each} 1", f"{each} 2"] for each in KINDS}
    states, pits = names["state"], names["participant"]
    people = [
        {"name": name, "echelon": 1, "states": states, "own": own, "inputs": []}
        for name, own in zip(pits, ([0.7, 0.3], [0.6, 0.4]), strict=True)
    ]
    inputs = [{"name": name, "from": [pit], "impact": 1} for name, pit in zip(names["input"], pits, strict=True)]
    levels = [{"name": name, "cost": 5, "cuts": cuts} for name, cuts in zip(names["level"], (0.5, 1), strict=True)]
    document = {
        "format": 2,
        "name": "Bricks",
        "targets": ["Works"],
        "participants": [*people, {"name": "Works", "echelon": 2, "states": states, "own": [1, 0], "inputs": inputs}],
        "hazards": [{"name": name, "probability": 0, "hits": {"Works": 1}} for name in names["hazard"] if with_hazards],
        "measures": [
            {"name": name, "protects": "Works", "against": "input", "input": needed, "levels": levels}
            for name, needed in zip(names["measure"], names["input"], strict=True)
        ],
        "scenarios": [{"name": name, "plan": {}} for name in names["scenario"]],
    }
    return model_json.read(json.dumps(document))


def workbook_of(chain):
    return openpyxl.load_workbook(io.BytesIO(serialise(chain, "m.xlsx").content))


@pytest.mark.parametrize("twin", TWINS)
@pytest.mark.parametrize("kind", KINDS)
def test_a_workbook_refuses_names_that_it_would_merge_and_json_keeps_them(kind, twin):
    chain = works(kind, twin)
    with pytest.raises(InputError, match="differ only by spaces") as error:
        serialise(chain, "m.xlsx")
    assert f'"red clay" and "{twin}"' in str(error.value)
    assert through(chain, "json") == chain


@pytest.mark.parametrize("kind", KINDS)
def test_a_workbook_keeps_apart_names_with_other_spaces_inside(kind):
    chain = works(kind, "red  clay")
    found = opened(serialise(chain, "m.xlsx").content)
    assert rounded(found.chain) == rounded(chain)
    assert not noted(found, "read as one")
    stock = chain.measures[0]
    assert scm.risk(found.chain, {stock.name: stock.levels[1].name}) == pytest.approx(0.4)


@pytest.mark.parametrize("twin", [*TWINS, "red  clay"])
@pytest.mark.parametrize("kind", ["participant", "state", "hazard"])
@pytest.mark.parametrize("suffix", ["bif", "xdsl"])
def test_a_network_keeps_them_apart(suffix, kind, twin):
    chain = works(kind, twin)
    back = through(chain, suffix)
    assert set(back.by_name) == {*chain.by_name, *chain.hazard_by_name}
    assert (back["Works"].states, scm.risk(back)) == (chain["Works"].states, pytest.approx(RISK))


@pytest.mark.parametrize("twin", [*TWINS, "red  clay"])
def test_an_exported_list_keeps_inputs_apart_and_refuses_participants(twin):
    assert scm.risk(through(works("input", twin, with_hazards=False), "csv")) == pytest.approx(RISK)
    with pytest.raises(InputError, match="differ only in letter case or spacing"):
        serialise(works("participant", twin, with_hazards=False), "m.csv")


@pytest.mark.parametrize("twin", ["red clay ", "red  clay"])
@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_a_list_says_which_names_it_read_as_one(suffix, twin):
    rows = [HEADER, ["Pit's", "Works", "red clay", 1, 0.3], ["Bank's", "Works", twin, 1, 0.4], ["Works", "", "", "", 0]]
    text = "\n".join(",".join(map(str, row)) for row in rows)
    found = opened(list_book(List=rows)) if suffix == "xlsx" else parse(text.encode(), "m.csv")
    assert risk_of(found) == pytest.approx(0.3 * 0.4)
    assert noted(found, "read as one", f'"red clay" and "{twin}"')


def test_a_list_says_so_of_participants_too():
    found = parse(b"Participant,Supplies,Disruption probability\nPit,Works ,0.3\nWorks,,0\n", "m.csv")
    assert risk_of(found) == pytest.approx(0.3)
    assert noted(found, "read as one", '"Works " and "Works"')


def test_an_edited_workbook_says_which_names_it_read_as_one():
    found = opened(filled(workbook_of(works("scenario", "sand")), "Scenarios", A3="red clay "))
    assert [scenario.name for scenario in found.chain.scenarios] == ["red clay"]
    assert noted(found, "read as one", '"red clay" and "red clay "')


def test_a_reference_that_fits_two_names_is_refused():
    book = filled(workbook_of(works("participant", "red  clay")), "Links", B2="red   clay")
    with pytest.raises(InputError, match='cell B2: "red   clay" is not a participant'):
        opened(book)
