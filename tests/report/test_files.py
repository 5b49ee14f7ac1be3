import csv
import io
from dataclasses import replace

import openpyxl
import pytest

from scm.formats.files import file_stem, parse, serialise
from scm.model import Plan, Scenario
from scm.model.edits.links import add_link
from scm.model.edits.participants import add_participant
from scm.narrative.quantities import Risk
from scm.narrative.tables import ResultTable
from scm.report.briefing import briefing
from scm.report.sections import SECTIONS
from scm.report.spreadsheets import as_csv, results_workbook
from scm.solvers import Options
from tests.chains import diamond
from tests.report.documents import without_slow_parts
from tests.worked_examples import answer_for, shops

FORMULAS = ["=1+1", "+SUM(A1)", "-2", "@cmd", "=A1"]


def test_the_results_workbook_holds_numbers_and_no_formulas():
    chain = replace(diamond(FORMULAS), scenarios=(Scenario("=S", shocks=Plan({"=1+1": "disrupted"})),))
    book = openpyxl.load_workbook(io.BytesIO(results_workbook(answer_for(chain))))
    assert [cell.value for cell in book["Frontier"][3]] == [10, pytest.approx(0.06), "=1+1", "yes"]
    assert (book["Frontier"]["A1"].value, book["Frontier"]["B3"].number_format[-1]) == ("Cost (k€)", "%")
    assert [cell.value for cell in book["Scenarios"][3][:2]] == ["=S", 1]
    for other in (book, openpyxl.load_workbook(io.BytesIO(serialise(chain, "m.xlsx").content))):
        assert {cell.data_type for sheet in other for row in sheet for cell in row} == {"s", "n"}


def test_csv_makes_formulas_text_and_gives_an_estimate_its_interval():
    text = as_csv(
        ResultTable(["Name", "Risk", "Change"], [[name, Risk(0.5, (0.4, 0.6)), -1.5] for name in FORMULAS])
    ).decode("utf-8-sig")
    header, *rows = csv.reader(text.splitlines())
    assert header[1:3] == ["Risk (estimated)", "Risk, 95% interval from"]
    assert rows == [[f"'{name}", "0.5", "0.4", "0.6", "-1.5"] for name in FORMULAS]


def test_names_are_text_in_the_briefing_and_its_model_comes_back():
    name = "</script><blink>"
    chain = replace(
        diamond([name, "B", "C", "D", "E"]), name=name, description=name, currency=name, scenarios=(Scenario(name),)
    )
    page = briefing(answer_for(chain), Options())
    assert b"<blink>" not in page
    assert b"protect &lt;/script&gt;&lt;blink&gt;: the risk falls from 15.4% to 6%" in page
    assert parse(page, "briefing.html").chain == chain


def test_placeholders_are_named_with_the_answer_in_the_workbook_and_the_briefing(monkeypatch):
    without_slow_parts(monkeypatch)
    answer = answer_for(add_link(add_participant(diamond(), "Dye works", 1), "Dye works", "North"))
    caution = "Figures of North and Dye works are placeholders or flagged for review."
    book = openpyxl.load_workbook(io.BytesIO(results_workbook(answer)))
    assert dict(book["Summary"].values)["Caution"] == caution
    assert [row[0] for row in book["To review"].values] == ["Participant", "North", "Dye works"]
    opening, _, rest = briefing(answer, Options()).decode().split("<h2>Recommendation")[1].partition("</section>")
    assert caution in opening
    assert "is an illustrative 50%" in rest.partition('id="annex"')[2].partition("<script")[0]
    assert "To review" not in openpyxl.load_workbook(io.BytesIO(results_workbook(answer_for(diamond()))))


def test_a_name_never_chooses_a_path():
    assert file_stem("../../Côte d'Or: <1>", "plan") == "côte-d-or-1-plan"
    assert file_stem("..") == "model"


def test_a_placeholder_with_no_path_to_a_target_is_listed_but_does_not_alarm():
    book = openpyxl.load_workbook(io.BytesIO(results_workbook(answer_for(add_participant(diamond(), "Dye works", 1)))))
    assert "Caution" not in dict(book["Summary"].values)
    assert list(book["To review"].values)[1][::2] == ("Dye works", "no")


def test_the_exports_carry_measures_hazards_money_sources_and_warnings(monkeypatch):
    without_slow_parts(monkeypatch, *SECTIONS)
    warning = "Some entries in Costs, on the Model page, were not applied."
    answer = replace(answer_for(shops()), warnings=(warning,))
    book = openpyxl.load_workbook(io.BytesIO(results_workbook(answer)))
    summary = dict(book["Summary"].values)
    assert summary["Caution"] == warning
    assert (summary["Expected loss now (M€)"], summary["Net benefit (M€)"]) == pytest.approx((32.2, 14.16))
    assert list(book["Who gains"].values)[1][:6] == pytest.approx(("Masks", 0.252, 0.0504, 25.2, 5.04, -20.16))
    assert list(book["Stress test"].values)[1][:4] == pytest.approx(("Ban strikes", 0.25, 94.3, 35.26))
    assert list(book["Sources"].values)[1:] == [("Ban", "Trade survey"), ("Aid", "A guess")]
    page = briefing(answer, Options()).decode().split("<h2>Recommendation")[1]
    for text in (warning, "from 32.2 to 12 M€ a year", "Not helped", "94.3 M€", "Trade survey", "same period"):
        assert text in page
    assert "Hit by" not in page
    for untrue in ("or what it costs", "stays in its state for certain", "left no room"):
        assert untrue not in page
