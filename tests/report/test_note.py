import io
import re
import shutil
import subprocess
import zipfile
from dataclasses import replace
from xml.etree import ElementTree

import docx
import openpyxl
import pytest

import scm
from scm.analysis.turning_points import cost_overrun, turning_points
from scm.bundled import example
from scm.cli import main
from scm.clock import Clock
from scm.model import Constraints, Plan, Scenario, Stop, SupplyChain
from scm.model.stops import under_stop
from scm.narrative.featured import on_offer
from scm.report import briefing as briefing_module
from scm.report import sections
from scm.report.briefing import briefing
from scm.report.note import as_word, note
from scm.report.summary import summary_of
from scm.solvers import Options
from tests.chains import ROOT, diamond, ruled
from tests.report.documents import briefing_text, note_text, without_slow_parts
from tests.worked_examples import answer_for

TURNS = "which figures could change the advice"
PATIENCE = 600
HOSPITAL = str(ROOT / "data" / "hospital-supplies.json")


def in_series(names, costs=None):
    """Each firm alone stops the plant, and the later ones fail more often."""
    firms = [ruled(name, 1, 0.01 + n / 1000, cost=costs[n] if costs else 10) for n, name in enumerate(names)]
    return SupplyChain("Series", "Plant", (*firms, ruled("Plant", 2, 0, *(([name], 1) for name in names))))


def test_the_note_has_real_headings_tables_and_a_chart_with_its_numbers(monkeypatch):
    without_slow_parts(monkeypatch, TURNS)
    name = "R&D <b>"
    content = note(replace(answer_for(diamond(["Resin", "North", "South", "Port", name])), title=name), PATIENCE)
    document, parts = docx.Document(io.BytesIO(content)), zipfile.ZipFile(io.BytesIO(content))
    assert (document.paragraphs[0].text, document.paragraphs[0].style.name) == (name, "Title")
    assert [p.text for p in document.paragraphs if p.style.name == "Heading 1"] == [
        "Recommendation",
        "What is funded",
        "The options compared",
        "What more money buys",
        "What is not funded, and why",
        "Assumptions that could change the advice",
    ]
    assert (round(document.sections[0].page_width.mm), round(document.sections[0].page_height.mm)) == (210, 297)
    # The risk falls from 15.4% to 0.2 × 0.3.
    assert [cell.text for cell in document.tables[1].rows[1].cells] == [
        "Protect Resin",
        "10 k€",
        "at once",
        "9.4 points",
    ]
    assert f"Risk to {name} (%)" in ElementTree.fromstring(parts.read("word/charts/chart1.xml")).itertext()
    rows = list(openpyxl.load_workbook(io.BytesIO(parts.read("word/embeddings/curve.xlsx"))).active.values)
    assert [*rows[1][:2], rows[-1][0], rows[-1][2]] == pytest.approx([0, 15.4, 10, 6])
    assert 2 <= sum(p.style.name == "List Bullet" for p in document.paragraphs) <= 3


def test_the_note_says_why_each_option_is_not_funded(monkeypatch):
    without_slow_parts(monkeypatch)
    chain = replace(diamond(), import_choices='{"options_left_out": ["Spare motor"]}')
    text = note_text(note(answer_for(chain, 12, Constraints(excluded=("South",))), PATIENCE))
    beside_the_answer = text.partition("What is funded")[0]
    assert "Ruled out: South." in beside_the_answer
    assert '"Spare motor" was left out on import' in beside_the_answer
    for row in (
        "Protect North 30 k€ It would remove 6 points, but costs more than the whole budget.",
        "Protect Port 1 k€ It adds nothing to this plan.",
        "South Ruled out before the search.",
        "Spare motor Left out on import, so never weighed.",
    ):
        assert row in text


def test_a_figure_that_could_change_the_advice_is_named_beside_it_and_does_change_it(monkeypatch):
    without_slow_parts(monkeypatch, TURNS)
    answer = answer_for(in_series(["Mill", "Kiln"]), 10)
    found = {point.of.owner: point for point in turning_points(answer).found if point.of.kind == "state"}
    assert {name: point.moved for name, point in found.items()} == pytest.approx({"Mill": 0.02, "Kiln": 0.0055})
    assert all(scm.solve(point.world, 10).plan == point.rival == {"Mill": "operational"} for point in found.values())
    text = note_text(note(answer, PATIENCE))
    assert "The advice could change" in text.partition("What is funded")[0]
    assert "taken as 1%. At twice that, a better plan drops Kiln; adds Mill. Its risk is lower by 0.9 points." in text


@pytest.mark.parametrize(("budget", "rise"), [(10, 1), (11, 11), (12.34, 24), (25, None)])
def test_the_overrun_is_the_first_whole_percent_that_does_not_fit(budget, rise):
    found = cost_overrun(answer_for(diamond(), budget))
    assert (found and found[0]) == rise


def test_a_plan_for_a_stop_is_tried_with_other_lengths():
    chain = under_stop(example("hospital-supplies"), Stop(("China",), 60))
    (point,) = turning_points(answer_for(chain, 2000)).found
    assert point.rival == scm.solve(example("hospital-supplies"), 2000, stop="China", days=point.moved).plan


def large_notes(monkeypatch):
    without_slow_parts(monkeypatch)
    short = in_series([f"Firm {n}" for n in range(120)])
    long = in_series([f"{n} " + "WIDE AND LONG NAME " * 4 + "LTD" for n in range(60)])
    ruled_out = Constraints(excluded=tuple(long.by_name)[:20])
    wordy = replace(answer_for(replace(long, description="Many words. " * 200), 300, ruled_out), title="Title " * 80)
    return [note(answer, PATIENCE) for answer in (answer_for(short, 400), answer_for(short, 1100), wordy)]


def test_a_large_plan_is_summarised_and_says_so(monkeypatch):
    texts = list(map(note_text, large_notes(monkeypatch)))
    assert all(len(text.split()) <= 880 and "To save room" in text for text in texts)
    assert all(re.search(rf"Firm {n}\b", texts[0].partition("The options compared")[0]) for n in range(80, 120))
    count, cost = re.search(r"(\d+) funded options .*? Together they cost ([\d ]+):", texts[1]).groups()
    assert int(cost.replace(" ", "")) == 10 * int(count)


@pytest.mark.skipif(not (shutil.which("soffice") and shutil.which("pdfinfo")), reason="It needs LibreOffice")
def test_large_plans_take_two_pages_in_libreoffice(monkeypatch, tmp_path):
    paths = [tmp_path / f"{number}.docx" for number in range(3)]
    for path, content in zip(paths, large_notes(monkeypatch), strict=True):
        path.write_bytes(content)
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    subprocess.run(["soffice", profile, "--headless", "--convert-to", "pdf", *paths], cwd=tmp_path, check=True)
    for path in paths:
        assert re.search(rb"Pages: +2\n", subprocess.check_output(["pdfinfo", path.with_suffix(".pdf")]))


def test_a_saved_stop_shows_its_own_plan_beside_the_recommended_one(monkeypatch):
    without_slow_parts(monkeypatch, "the stop day by day", "why these measures", "what is funded at other budgets")
    saved = Scenario("Masks only", Plan({"Mask stockpile": "funded"}), stop=Stop(("China",), 180))
    chain = replace(example("hospital-supplies"), scenarios=(saved,))
    answer = answer_for(chain, 6000)
    own, best = (scm.stress(chain, "China", 180, plan=plan).loss / 1000 for plan in (saved.plan, answer.solution.plan))
    page = briefing(answer, Options(), PATIENCE)
    summary, _, rest = briefing_text(page).partition("How sure we are")
    assert re.search(rf'The plan of "Masks only" €0.758m [^€]* €{own:.3g}m', summary)
    assert re.search(rf"The recommended plan €5.99m [^€]* €{best:.3g}m", summary)
    assert f"€{own:.3g}m" in rest.partition("Saved stops")[2].partition("Annex")[0]
    # The stockpile costs 757.5 k€, just between two roundings.
    assert b"0.757m" not in page


def test_a_saved_shock_keeps_its_own_plan_and_shocks(monkeypatch):
    without_slow_parts(monkeypatch)
    saved = Scenario("Fire", Plan({"Port": "operational"}), Plan({"North": "disrupted"}))
    conditions = Constraints(shocks=Plan({"South": "disrupted"}))
    answer = replace(answer_for(replace(diamond(), scenarios=(saved,)), 12, conditions), featured=saved)
    # With North down, the plant needs the resin and South: 1 − 0.9 × 0.7.
    assert (
        'No action 0 k€ 37% The recommended plan 10 k€ 30% The plan of "Fire" 1 k€ 37% '
        "The shocks that the recommendation assumes are not part of this scenario."
    ) in note_text(note(answer, PATIENCE))


def test_the_what_if_is_offered_first_and_the_worst_hazard_is_not_a_saved_stop(monkeypatch):
    without_slow_parts(monkeypatch)
    chain = replace(example("hospital-supplies"), scenarios=(Scenario("Short", stop=Stop(("Italy",), 7)),))
    offered = on_offer(chain, Scenario(stop=Stop(("China",), 90)))
    assert list(offered) == ["On What-if: China stops for 90 days", "Saved: Short", "The worst hazard"]
    text = note_text(note(replace(answer_for(chain, 2000), featured=offered["The worst hazard"]), PATIENCE))
    assert any(f"If supply stops If {hazard.name}" in text.replace('"', "") for hazard in chain.hazards)


def test_the_command_shows_a_stop_beside_the_plan_for_the_average_year(monkeypatch, tmp_path, capsys):
    without_slow_parts(monkeypatch)
    command = ["report", HOSPITAL, "--budget=2000", "-o", str(tmp_path / "note.docx"), "--show-stop=China"]
    assert main([*command, "--days=4 months"]) == 0
    text = note_text((tmp_path / "note.docx").read_bytes())
    assert "least loss in the average year" in text
    assert "If China stops for 120 days" in text
    for flags, message in (
        ([], "--show-stop needs --days"),
        (["--days=9", "--stop=Italy"], "Give only one"),
        (["--days=9", "--show-stop=Itly"], 'Did you mean "Italy"'),
    ):
        assert main([*command, *flags]) == 2
        assert message in capsys.readouterr().err


def test_a_note_names_what_its_time_limit_left_out(monkeypatch, patient):
    without_slow_parts(monkeypatch, TURNS)
    assert f"left no room for what is not funded; {TURNS}." in note_text(note(answer_for(diamond()), 0))


def test_a_briefing_that_waits_has_its_trials_however_slow_the_machine(monkeypatch, patient):
    without_slow_parts(monkeypatch)
    monkeypatch.setattr(briefing_module, "trials", sections.trials)
    monkeypatch.setattr(sections, "DRAW_SECONDS", 1e-9)
    answer, steps = answer_for(diamond()), []
    assert sections.trials(answer, Clock(0), steps.append) is None
    assert "10 trials were run" in briefing_text(briefing(answer, Options(), 0, steps.append, waits_for_trials=True))
    assert steps == sorted(steps)
    assert steps[-1] == pytest.approx(1)


def test_a_second_opinion_that_differs_stands_beside_the_recommendation():
    differs = "With the plan, playing the years through gives 3 days short a year, and not 2."
    found = {"left_out": [], "disagrees": True, "second_opinion": [differs]}
    text = note_text(as_word(summary_of(answer_for(diamond()), found))).partition("What is funded")[0]
    assert differs in text
    assert "An independent calculation DISAGREES" in text
