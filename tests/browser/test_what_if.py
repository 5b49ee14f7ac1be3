import csv
import re
import struct
from xml.etree import ElementTree

import openpyxl
import pytest
from playwright.sync_api import expect

import scm
from scm.bundled import example
from scm.text import percent
from tests.browser.driver import (
    CROSS_CHECKED,
    card,
    chart,
    choose,
    dot_position,
    download,
    enter,
    expect_risk,
    go_to,
    headline,
    pick,
    press,
)
from tests.browser.waiting import settle
from tests.oracle import Enumeration, least_risk, steps

CASE = "paper-2-3-1"
TRUTH = Enumeration(example(CASE))


def test_clicks_and_the_list_toggle_participants(server, visit):
    page = visit(f"{server.url}/what-if?model={CASE}&budget=140")
    page.mouse.move(*dot_position(page, "Supplier 1"))
    for plan in ({"Supplier 1": "operational"}, {"Supplier 1": "semi-operational"}, {}, {"Supplier 1": "operational"}):
        page.mouse.down()  # The pointer never moves between these clicks.
        page.mouse.up()
        expect(card(page, "What-if risk")).to_have_text(percent(TRUTH.risk(plan)))
        settle(page)
    choose(page, "Or choose a participant", "Supplier 2")
    choose(page, "Set it to", "Shock: it is disrupted")
    shocks = {"Supplier 2": "disrupted"}
    expect(card(page, "What-if risk")).to_have_text(percent(TRUTH.risk(plan | shocks)))
    expect(card(page, "Cost")).to_have_text("45")
    expect(
        page.get_by_text(f"falls from {percent(TRUTH.risk(shocks))} to {percent(least_risk(TRUTH.plans(shocks), 140))}")
    ).to_be_visible()
    for name in ("Supplier 3", "Supplier 4"):
        page.mouse.click(*dot_position(page, name))
        settle(page)
    page.reload()
    expect(page.get_by_text("Pointless: the rest of the plan already shields the target from it")).to_be_visible()
    expect(
        page.get_by_text(f"The same money could reach {percent(least_risk(TRUTH.plans(shocks), 168))}")
    ).to_be_visible()
    expect(page.get_by_text(CROSS_CHECKED)).to_be_visible()
    choose(page, "Require: parts of your plan that must stay", "Supplier 1")
    choose(page, "Rule out: may not be funded", "Supplier 5")
    press(page, "Explore these conditions on the Budget page")
    expect_risk(page, percent(least_risk(TRUTH.plans(shocks, plan, ["Supplier 5"]), 140)))


def test_a_click_is_answered_before_the_server_has_heard_of_it(server, visit):
    page = visit(f"{server.url}/what-if?model={CASE}&budget=140")
    position = dot_position(page, "Supplier 2")
    page.evaluate("() => { WebSocket.prototype.send = () => {}; }")
    page.mouse.click(*position)
    risk = percent(TRUTH.risk({"Supplier 2": "operational"}))
    expect(card(page, "What-if risk")).to_have_text(risk)
    expect(headline(page)).to_contain_text(f"to {risk}")


def test_a_kept_scenario_is_compared_and_says_when_an_edit_breaks_it(server, visit):
    page = visit(f"{server.url}/what-if?model={CASE}&budget=45")
    press(page, "Start from the best plan")
    enter(page, "Name this what-if", "<i>Cheap</i> $1")
    expect(chart(page, "scenarios")).to_contain_text("<i>Cheap</i> $1")
    expect(chart(page, "scenarios")).to_contain_text(f"{percent(least_risk(TRUTH.plans(), 45))} for 45")
    go_to(page, "Model")
    page.mouse.click(*dot_position(page, "Supplier 1"))
    settle(page)
    expect(page.get_by_role("textbox", name="Name", exact=True)).to_have_value("Supplier 1")
    press(page, "Remove this participant")
    go_to(page, "What-if")
    expect(page.get_by_text('No longer valid: There is no participant called "Supplier 1"')).to_be_visible()


def test_every_format_of_a_chart_downloads_on_white_from_a_dark_page(server, visit, tmp_path):
    page = visit(f"{server.url}/?model={CASE}&budget=100", scheme="dark")
    curve = chart(page, "risk-and-budget")
    files = {
        kind: download(page, curve.get_by_role("button", name=kind), tmp_path) for kind in ("PNG", "SVG", "HTML", "CSV")
    }
    assert [path.name for path in files.values()] == [
        f"case-study-2-3-1-risk-and-budget.{kind.lower()}" for kind in files
    ]
    assert struct.unpack(">4x4s8xI", files["PNG"].read_bytes()[:20]) == (b"\r\n\x1a\n", 2700)
    picture = ElementTree.parse(files["SVG"]).getroot()
    assert "fill: rgb(255, 255, 255)" in picture[0].get("style")
    assert "Case study 2-3-1" in "".join(picture.itertext())
    expect(visit(files["HTML"].as_uri()).locator(".gtitle")).to_contain_text("190 takes the risk")
    _, *rows = csv.reader(files["CSV"].read_text(encoding="utf-8-sig").splitlines())
    assert [float(cell) for row in rows for cell in row[:2]] == pytest.approx(
        [v for step in steps(TRUTH.plans()) for v in step]
    )
    book = openpyxl.load_workbook(download(page, page.get_by_role("button", name="Results in Excel"), tmp_path))
    assert book["Summary"]["B6"].value == pytest.approx(least_risk(TRUTH.plans(), 100))


def test_the_briefing_opens_offline_prints_and_holds_its_model(server, visit, tmp_path):
    page = visit(f"{server.url}/?model={CASE}&budget=100")
    path = download(page, page.get_by_role("button", name="Download the briefing"), tmp_path)
    briefing = visit(path.as_uri())
    expect(briefing.locator(".lead").first).to_contain_text(f"to {percent(least_risk(TRUTH.plans(), 100))}")
    expect(briefing.locator(".gtitle")).to_have_count(5)
    expect(
        briefing.get_by_text(re.compile("pgmpy, an independent library, confirms|It needs Python 3.14"))
    ).to_be_visible()
    width, height = re.search(rb"/MediaBox \[0 0 ([\d.]+) ([\d.]+)\]", briefing.pdf(prefer_css_page_size=True)).groups()
    assert (float(width), float(height)) == pytest.approx((595, 842), abs=1.5)
    assert scm.load(path) == example(CASE)


@pytest.mark.pgmpy
def test_insights_and_methods_show_their_findings(server, visit):
    page = visit(f"{server.url}/insights?model={CASE}&budget=100")
    secured = {name: TRUTH.risk({name: "operational"}) for name in example(CASE).by_name if name != "Manufacturer"}
    expect(chart(page, "criticality")).to_contain_text(f"Protecting {min(secured, key=secured.get)} removes the most")
    pick(page, "Why this plan?")
    expect(page.get_by_role("columnheader", name="Loses")).to_be_visible()
    pick(page, "Would the plan hold?")
    expect(page.get_by_text(re.compile("This plan stays .* 9 of 10 trials"))).to_be_visible()
    pick(page, "Certain: take them as given")
    expect(chart(page, "how-often-funded")).to_contain_text("the best in 100% of 200 trials")
    go_to(page, "Methods")
    press(page, "Compare methods")
    expect(page.get_by_role("cell", name="Solving…")).to_have_count(0)
    for method in ("Built-in search", "Genetic algorithm", "Pyomo +"):
        expect(page.get_by_role("row", name=method)).to_contain_text(percent(least_risk(TRUTH.plans(), 100)))
    expect(chart(page, "convergence")).to_contain_text("Proven best")
    expect(page.get_by_role("row", name="Manufacturer disrupted")).to_contain_text(
        percent(least_risk(TRUTH.plans(), 100), 6)
    )
