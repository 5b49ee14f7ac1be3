"""Hazards, measures and losses in workbooks and network files."""

import io
import re
from dataclasses import replace

import openpyxl
import pytest

from scm import limits
from scm.errors import InputError
from scm.formats.files import parse, read_file, serialise
from scm.formats.reading import Reading, TargetNeededError
from scm.inference import risks
from scm.model import FrozenMap, Hazard, Level, Measure
from scm.narrative.caveats import flag_text
from tests.chains import SAMPLES, diamond, random_policy
from tests.formats.books import filled, model_book, noted, opened
from tests.oracle import Enumeration

CHAIN = read_file(SAMPLES / "format-2.json").chain


def sample():
    return openpyxl.load_workbook(SAMPLES / "format-2.xlsx")


def test_in_a_format_1_workbook_the_names_of_format_2_mean_nothing():
    book = filled(filled(model_book(), "Participants", G1="Place", G2="Leeds"), "States", E1="Loss", E3="lots")
    assert book["Model"]["B2"].value == 1
    book["Model"].append(["Period", "Q1"])
    for title in ("Measures", "Hazards", "Hits", "Targets"):
        book.create_sheet(title).append([title[:-1], "Probability"])
        book[title].append(["Kiln", "high"])
    found = opened(book)
    assert (found.chain, found.notes) == (opened(model_book()).chain, ())
    assert all(f'"{word}"' in found.summary for word in ("Place", "Loss", "Measures", "Targets"))


def test_a_format_1_workbook_can_be_raised_by_hand():
    book = filled(model_book(), "Model", B2=2)
    for title, rows in {
        "Hazards": [["Hazard", "Probability"], ["Storm", "50%"]],
        "Hits": [["Hazard", "Participant", "Chance"], ["storm", "KILN", 0.2]],
    }.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    assert risks(opened(book).chain, [{}]) == pytest.approx([1 - 0.9 * 0.8 * 0.9])


def test_cells_filled_in_loosely_give_the_same_model():
    book = filled(sample(), "Measures", B2="-", D2="n/a", E2="n/a", E3="Input", G3="ORE", F4="cable works", H5="-")
    assert opened(filled(book, "States", E2=0, E3=0, E9="1 M€")).chain == CHAIN


def test_the_settings_two_columns_can_change_places():
    book = sample()
    book["Model"].move_range("A1:A20", cols=2)
    assert opened(book).chain == CHAIN


def test_bad_cells_are_reported_at_once_with_their_places():
    book = filled(sample(), "Measures", I2="Home or", F4="Ore", B4=None, F5="Port", C6="TBC", D7=50, E8="all")
    filled(filled(filled(book, "Hits", A2="Fire", C3=None), "Hazards", B2="often"), "Targets", A3="Pumps")
    with pytest.raises(InputError) as error:
        opened(filled(book, "States", E9="$1000"))
    found = {re.match(r'Sheet "(\w+)", cell (\w+)', problem).expand(r"\1 \2") for problem in error.value.problems}
    measures = {f"Measures {cell}" for cell in ("I2", "F4", "B4", "A5", "C6", "D7", "E8")}
    assert found == measures | {"Hits A2", "Hits C3", "Hazards B2", "Targets A3", "States E9"}


@pytest.mark.parametrize(
    ("sheet", "cells", "message"),
    [
        ("Hits", {"B3": "Ore"}, "cell B3: the hit of Flood on Ore is listed twice"),
        ("Measures", {"A4": None}, "cell A4: the measure is blank"),
        ("Measures", {"D2": 0.5}, 'cell A2, Mine at home: .* no "cuts"'),
        ("Measures", {"G3": "sand"}, 'cell A3, Ore stock: Cable works has no input called "sand"'),
        ("Measures", {"D5": None}, "cell D5: a probability is missing"),
        ("States", {"E1": "Loss per month"}, "cell E1: .* per month, but the model is per year"),
        ("States", {"E1": "Loss (M€)"}, "its heading counts in M€, but the model in k€"),
        ("States", {"E3": 7}, "cell E3, Ore: it has a loss, but is not a target"),
        ("States", {"E11": 500}, "cell E12, Pump works: the loss falls from 500"),
        ("Targets", {"A2": None, "A3": None}, 'Sheet "Targets": it names nobody'),
    ],
)
def test_a_slip_in_format_2s_sheets_is_named(sheet, cells, message):
    with pytest.raises(InputError, match=message):
        opened(filled(sample(), sheet, **cells))


def test_hidden_rows_and_pending_figures_flag_those_they_bear_on():
    book = filled(sample(), "States", D2="TBC", E11="?")
    book["Measures"].row_dimensions[2].hidden = book["Hits"].row_dimensions[3].hidden = True
    found = opened(book)
    reviews = {p.name: flag_text(found.chain, p.name) for p in found.chain.participants}
    assert reviews["Ore"] == 'Its cost was "TBC", so it cannot be funded.'
    assert reviews["Home ore"].startswith("Mine at home: A row about it was hidden")
    assert reviews["Port"].startswith("A first guess. A row about it was hidden")
    assert (reviews["Cable works"], reviews["Pump works"]) == ("", 'One of its losses was "?", and counts as 0.')
    assert noted(found, '"Measures": row 2 is hidden', "Mine at home")


def test_names_like_formulas_and_placeholders_survive_the_workbook():
    measures = (Measure("=1+1", (Level("none", 1, 0.5),), "hazard", hazard="TBC"),)
    chain = replace(diamond(), hazards=(Hazard("TBC", 0.1, FrozenMap({"Resin": 1})),), measures=measures)
    content = serialise(chain, "m.xlsx").content
    assert opened(content).chain == chain
    assert openpyxl.load_workbook(io.BytesIO(content))["Measures"]["A2"].data_type == "s"


@pytest.mark.parametrize("kind", ["bif", "xdsl"])
@pytest.mark.parametrize("seed", range(15))
def test_network_files_keep_every_marginal(seed, kind):
    chain = random_policy(seed, targets=1 + seed % 2)
    content, truth = serialise(chain, f"m.{kind}").content, Enumeration(chain)
    back = Enumeration(parse(content, f"m.{kind}", Reading(chain.target)).chain)
    for plan in [{}, *({hazard.name: "strikes"} for hazard in chain.hazards)]:
        for name in truth.states:
            assert back.marginal(plan, name) == pytest.approx(truth.marginal(plan, name), abs=1e-12)


@pytest.mark.parametrize("kind", ["bif", "xdsl"])
def test_network_files_say_what_they_leave_out_and_ask_for_the_target(kind):
    exported = serialise(CHAIN, f"m.{kind}")
    for words in ("measures (Mine at home", "targets (Cable works and Pump works)", "losses", "certain: Home ore"):
        assert noted(exported, words)
    with pytest.raises(TargetNeededError, match="Cable works and Pump works supply nobody"):
        parse(exported.content, f"m.{kind}")


def test_an_export_too_large_to_open_again_says_so(monkeypatch):
    monkeypatch.setattr(limits, "FILE_BYTES", 100)
    assert noted(serialise(CHAIN, "m.bif"), "too large to open")


def test_too_many_hazards_for_one_table_go_through_helpers():
    chain = replace(diamond(), hazards=tuple(Hazard(f"H{n}", 0.1, FrozenMap({"Plant": 0.2})) for n in range(25)))
    exported = serialise(chain, "m.bif")
    assert noted(exported, "Helper nodes were added for Plant")
    assert risks(parse(exported.content, "m.bif").chain, [{}]) == pytest.approx([1 - 0.846 * 0.98**25])


@pytest.mark.parametrize("column", [1, 2, 3])
def test_a_column_of_remarks_beside_the_settings_changes_nothing(column):
    book = model_book()
    expected, sheet = opened(book).chain, book["Model"]
    assert not expected.currency
    sheet.insert_cols(column)
    for row in range(1, sheet.max_row + 1):
        sheet.cell(row, column, "checked" if row > 1 else "Remarks")
    assert opened(book).chain == expected
