"""Shares, agreements, yearly costs and time in every file format."""

import copy
import io
import json
from dataclasses import replace

import openpyxl
import pytest

from scm.bundled import example
from scm.errors import InputError
from scm.formats.files import read_file, serialise
from scm.formats.model_file import model_json
from scm.inference import risks
from scm.model import FrozenMap, Input, Level, Measure, Rule, SupplyChain
from tests.chains import SAMPLES, ruled
from tests.formats.books import opened
from tests.formats.round_trips import through
from tests.timed_models import random_timed

STORED = json.loads((SAMPLES / "format-3.json").read_text(encoding="utf-8"))


def mill(sources=2, measures=()):
    """Equal shares from pits that fail with 10%, 20% and so on, and a standby that fails with 50%."""
    pits = [ruled(f"Pit {n}", 1, n % 9 / 10) for n in range(1, sources + 1)]
    shares = FrozenMap((pit.name, 1 / sources) for pit in pits)
    rule = Rule((1, 0), (Input((*shares, "Spare"), 1, "ore", shares=shares),))
    people = (*pits, ruled("Spare", 1, 0.5), replace(ruled("Mill", 2, 0), behaviour=rule))
    return SupplyChain("Mill", "Mill", people, measures=measures)


@pytest.mark.parametrize("name", ["format-3.json", "format-3.xlsx"])
def test_the_frozen_samples_open_whole(name):
    assert json.loads(model_json.write(read_file(SAMPLES / name).chain)) == STORED


@pytest.mark.parametrize("seed", range(12))
def test_json_and_excel_keep_a_timed_model(seed):
    chain = random_timed(seed)
    assert through(chain, "json") == chain
    again, plans = through(chain, "xlsx"), [{}, {m.name: m.levels[-1].name for m in chain.measures}]
    assert risks(again, plans) == pytest.approx(risks(chain, plans))
    assert again.cost_of(plans[1]) == pytest.approx(chain.cost_of(plans[1]))


def test_a_workbook_has_only_the_columns_of_its_kind_of_model():
    def headings(chain, sheet):
        return {cell.value for cell in openpyxl.load_workbook(io.BytesIO(serialise(chain, "m.xlsx").content))[sheet][1]}

    assert headings(example("hospital-supplies"), "Hazards") >= {"Outages a year", "Outage length (days)"}
    assert "Probability" not in headings(example("hospital-supplies"), "Hazards")
    assert headings(mill(), "Links") & {"Share", "Stock (days)"} == {"Share"}


@pytest.mark.parametrize(
    ("sheet", "heading", "value", "message"),
    [
        ("Links", "Share", 0.7, "cell .*: the shares of this input add up to 110%"),
        ("Links", "Share", None, "For a standby, enter 0"),
        ("Links", "Stock (days)", "lots", "is not a length of time"),
        ("Measures", "Cuts", 0.5, 'it has "Cuts" and "Days", but can have only one effect'),
    ],
)
def test_a_slip_in_a_workbook_names_its_cell(sheet, heading, value, message):
    book = openpyxl.load_workbook(SAMPLES / "format-3.xlsx")
    column = next(cell.column for cell in book[sheet][1] if cell.value == heading)
    book[sheet].cell(2, column).value = value
    with pytest.raises(InputError, match=message):
        opened(book)


@pytest.mark.parametrize("kind", ["csv", "bif", "xdsl"])
@pytest.mark.parametrize("sources", [2, 16])
def test_exports_keep_the_risk_of_shares_and_refuse_time(kind, sources):
    lost = sum(n % 9 / 10 for n in range(1, sources + 1)) / sources
    assert risks(through(mill(sources), kind), [{}]) == pytest.approx([lost * 0.5])
    with pytest.raises(InputError, match=r"outages.*\.xlsx"):
        serialise(example("hospital-supplies"), f"m.{kind}")


def test_an_exported_network_does_without_a_link_that_waits_for_an_agreement():
    chain = mill(measures=(Measure("Deal", (Level("funded", 1),), opens="Spare", customers=("Mill",)),))
    assert risks(through(chain, "xdsl"), [{}, {"Spare": "operational"}]) == pytest.approx([0.15, 0.15])
    assert "Spare to Mill" in " ".join(serialise(chain, "m.xdsl").notes)


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        ("participants/3/inputs/0/shares", [0.6, 0.3, 0], 'Saline, input "bags": the shares add up to 90%, not 100%.'),
        ("participants/0/outages/days", 2000, "North filler: 0.2 outages a year of 2000 days each come to 400 days"),
        ("participants/3/stock", -5, "Saline: the own stock is -5, not a number of days from 0"),
        ("participants/3/inputs/0/stock", -1, 'Saline, input "bags": the stock is -1'),
        ("participants/0/table", [[1, 0]], 'North filler: a timed model has no "table"'),
        ("measures/0/levels/0/cuts", 0.5, 'Measure "National stock".*"cuts" and "days", but can have only one effect'),
        ("measures/2/for", ["North filler"], 'Measure "Contract": it is "for" "North filler", which is not a customer'),
        ("measures/2/for", [], 'Measure "Contract": "for" names no customer'),
        ("appraisal/discount", 3, "the discount rate is 3, not a number from 0 to below 1, such as 0.03 for 3%"),
    ],
)
def test_a_slip_gives_one_message_with_its_place(path, value, message):
    inner = document = copy.deepcopy(STORED)
    *steps, last = (int(step) if step.isdigit() else step for step in path.split("/"))
    for step in steps:
        inner = inner[step]
    inner[last] = value
    with pytest.raises(InputError, match=message) as raised:
        model_json.read(json.dumps(document))
    assert len(raised.value.problems) == 1


def test_days_need_a_timed_model():
    document = json.loads(model_json.write(mill()))
    document["measures"] = [
        {"name": "Heap", "against": "input", "protects": "Mill", "input": "ore", "cost": 1, "days": 9}
    ]
    with pytest.raises(InputError, match='Measure "Heap": "days" needs a timed model'):
        model_json.read(json.dumps(document))
