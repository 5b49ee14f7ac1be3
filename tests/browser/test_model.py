import re

import pytest
from playwright.sync_api import expect

from scm.bundled import example
from scm.formats.cells.numbers import as_percent
from scm.formats.files import read_file
from scm.model import SupplyChain
from scm.text import percent
from tests.browser.driver import (
    Server,
    chart,
    choose,
    dot_position,
    download,
    enter,
    expect_risk,
    go_to,
    headline,
    paste_in_grid,
    pick,
    press,
    type_in_grid,
    upload,
)
from tests.browser.waiting import settle, wait_until
from tests.chains import SAMPLES, ruled
from tests.oracle import Enumeration, least_risk


def fill_in(page, first_box, texts, button):
    """One click into a form, Tab from box to box, and one click to send it."""
    page.get_by_role("textbox", name=first_box, exact=True).click()
    page.keyboard.type(texts[0])
    for text in texts[1:]:
        page.keyboard.press("Tab")
        page.keyboard.type(text)
    press(page, button)


def click_in_network(page, name):
    expect(chart(page, "network")).to_contain_text(name)
    settle(page)
    page.mouse.click(*dot_position(page, name))
    settle(page)


def test_seven_participants_take_at_most_22_clicks_and_outlive_a_killed_server(tmp_path, visit):
    meant = SupplyChain(
        "Bread",
        "Shop",
        (
            ruled("Farm", 1, 0.25, cost=40.5),
            ruled("Well", 1, 0.07, cost=15),
            ruled("Mill", 2, 0.1, (["Farm"], 0.7), cost=1200),
            ruled("Depot", 2, 0.2, (["Farm"], 0.4), cost=90),
            ruled("Dairy", 2, 0.03, (["Well"], 0.6), cost=55),
            ruled("Port", 2, 0.04, cost=30),
            ruled("Shop", 3, 0.02, (["Mill", "Depot"], 0.8), (["Dairy"], 0.35), (["Port"], 0.15)),
        ),
    )
    server = Server(tmp_path)
    with server:
        page = visit(server.url)
        page.evaluate("window.clicks = 0; addEventListener('pointerdown', () => window.clicks++, true)")
        press(page, "New")
        fill_in(page, "Name of the model", ["Bread", "k€", "Shop", "2"], "Start the chain")
        fill_in(page, "New supplier", ["Mill", "10", "1 200", "80"], "Add as its supplier")
        fill_in(page, "New supplier", ["Dairy", "3", "55", "35"], "Add as its supplier")
        fill_in(page, "New supplier", ["Port", "4%", "30", "15"], "Add as its supplier")
        click_in_network(page, "Dairy")
        fill_in(page, "New supplier", ["Well", "7", "15", "60"], "Add as its supplier")
        click_in_network(page, "Mill")
        fill_in(page, "New supplier", ["Depot", "20", "90"], "Add as its alternative")
        fill_in(page, "New supplier", ["Farm", "25", "40,5", "70"], "Add as its supplier")
        click_in_network(page, "Depot")
        press(page, "Link to a supplier")
        click_in_network(page, "Farm")
        type_in_grid(page, 0, 2, "40%")
        expect(headline(page)).to_contain_text(percent(Enumeration(meant).risk({})))
        assert 7 <= page.evaluate("window.clicks") <= 22
        (path,) = (tmp_path / "workspace").glob("*.json")
        built = read_file(path).chain
        assert Enumeration(built).risk({}) == pytest.approx(Enumeration(meant).risk({}), rel=1e-12)
        assert {p.name: (p.echelon, p.costs, p.review) for p in built.participants} == {
            p.name: (p.echelon, p.costs, "") for p in meant.participants
        }
        assert built.currency == "k€"

        enter(page, "Own chance", "250")
        expect(page.get_by_role("alert")).to_contain_text("from 0 to 100")
        expect(page.get_by_text("1 entry is not applied")).to_be_visible()
        press(page, "Undo")
        expect(page.get_by_role("textbox", name="Own chance", exact=True)).to_have_value("20%")
        press(page, "Turn this rule into a table")
        enter(page, "Row 2, disrupted", "130")
        expect(page.get_by_role("alert")).to_contain_text("Not applied")
        enter(page, "Row 2, disrupted", "52%")
        expect(page.get_by_text("All edits are saved")).to_be_visible()
        page.goto("about:blank")
    with server:
        page.goto(server.url)
        choose(page, "Model", "Bread")
        for budget in (41, 1200):
            enter(page, "Exact amount", str(budget))
            expect_risk(page, percent(least_risk(Enumeration(meant).plans(), budget)))


def saved_costs(server):
    (path,) = (server.folder / "workspace").glob("*.json")
    return [p.costs.get("operational") for p in read_file(path).chain.downstream_order[:3]]


def test_a_paste_is_applied_cell_by_cell_and_undone_alone(server, visit):
    page = visit(f"{server.url}/model?model=paper-2-3-1")
    pick(page, "Costs")
    type_in_grid(page, 1, 1, "5")
    expect(page.get_by_text("All edits are saved")).to_be_visible()
    first, _, third = before = saved_costs(server)
    paste_in_grid(page, 0, 1, "1,500\n77\n88")
    expect(page.get_by_text("1 entry is not applied")).to_be_visible()
    expect(page.locator("canvas td", has_text="⚠")).to_have_count(1)
    assert saved_costs(server) == [first, 77, 88]
    go_to(page, "Budget")
    expect(page.get_by_text("This answer uses the earlier figures")).to_be_visible()
    go_to(page, "Model")
    expect(page.get_by_text("Undo takes back the change to the cost of")).to_be_visible()
    press(page, "Undo")
    expect(page.get_by_text("All edits are saved")).to_be_visible()
    assert saved_costs(server) == before
    press(page, "Redo")
    expect(page.get_by_text("1 entry is not applied")).to_be_visible()
    expect(page.get_by_role("alert")).to_contain_text(f'Still in force: "{first:g}"')
    press(page, "Undo")
    type_in_grid(page, 2, 1, "TBC")
    expect(page.get_by_text("Undo takes back what you last entered")).to_be_visible()
    press(page, "Undo")
    expect(page.get_by_text("All edits are saved")).to_be_visible()
    assert saved_costs(server) == before
    paste_in_grid(page, 0, 1, "1,500\n2,200")
    press(page, "the comma separates thousands")
    wait_until(lambda: saved_costs(server) == [1500, 2200, third])
    expect(page.get_by_text('so "1,500" means 1\u202f500')).to_be_visible()
    go_to(page, "Budget")
    enter(page, "Exact amount", "1,600")
    expect(page.get_by_role("textbox", name="Exact amount")).to_have_value("1600")


def test_a_second_tab_follows_a_damaged_model_is_restored_and_models_can_be_managed(server, visit):
    first = visit(f"{server.url}/model")
    enter(first, "Own chance", "2")
    expect(first.get_by_text('You are now editing "Face masks (my copy)"')).to_be_visible()
    expect(first).to_have_url(re.compile("model=[0-9a-f]{16}"))
    second = visit(first.url)
    enter(first, "Own chance", "3%")
    expect(second.get_by_text("another tab: the change to the own chance of Mask plant")).to_be_visible()
    expect(headline(second)).to_have_text(headline(first).inner_text())
    (path,) = (server.folder / "workspace").glob("*.json")
    path.write_text("{")
    expect(first.get_by_text("Its saved file is damaged")).to_be_visible()
    expect(first.get_by_text("Not saved", exact=True)).to_be_visible()
    second.reload()
    expect(headline(second)).to_contain_text('"Face masks (my copy)" cannot be opened')
    expect(second.locator("[data-chart]")).to_have_count(0)
    press(second, "Restore the last good version")
    expect(second.get_by_role("textbox", name="Own chance", exact=True)).to_have_value("3%")
    pick(second, "My models")
    enter(second, "Rename", "../Second")
    press(second, "Duplicate")
    press(second, "Delete")
    press(second, "Yes, delete it")
    expect(second.locator(".rp-table td:first-child")).to_have_text(["../Second (copy)"])


def test_a_long_table_needs_a_yes_and_states_can_be_edited(server, visit):
    page = visit(f"{server.url}/model?model=face-masks")
    before = headline(page).inner_text()
    press(page, "Turn this rule into a table")
    expect(page.get_by_text("would have 64 rows to fill in")).to_be_visible()
    press(page, "Make it anyway")
    pick(page, "States")
    enter(page, "State 2", "closed")
    enter(page, "Add a state before the last", "slow")
    expect(page.get_by_role("textbox", name="State 3")).to_have_value("closed")
    expect(page.get_by_text('The state "slow" was added with a probability of 0.')).to_be_visible()
    expect(headline(page)).to_have_text(before)


def test_a_figure_typed_in_a_table_stays_and_the_rest_of_its_row_makes_room(server, visit):
    page = visit(f"{server.url}/model?model=paper-2-3-1")
    boxes = page.locator(".rp-grid input")
    expect(boxes).to_have_count(27 * 3)
    operational, semi, _ = example("paper-2-3-1")["Manufacturer"].behaviour.rows[0]
    enter(page, "Row 1, disrupted", "5%")
    expect(page.get_by_text("All edits are saved")).to_be_visible()
    (path,) = (server.folder / "workspace").glob("*.json")
    room = 0.95 / (operational + semi)
    row = read_file(path).chain["Manufacturer"].behaviour.rows[0]
    assert row == pytest.approx((operational * room, semi * room, 0.05), abs=1e-4)
    assert row[2] == 0.05
    expect(page.get_by_role("textbox", name="Row 1, operational")).to_have_value(as_percent(row[0]))


def test_files_are_previewed_before_use_and_exported(server, visit, tmp_path):
    page = visit(f"{server.url}/model")
    press(page, "Open a file")
    template = download(page, page.get_by_role("button", name="Excel template"), tmp_path)
    upload(page, "net.xdsl", (SAMPLES / "noisy.xdsl").read_bytes())
    choose(page, "The target's worst state", "Severe")
    expect(page.get_by_text("the risk that it is Severe is")).to_be_visible()
    upload(page, template.name, template.read_bytes())
    expect(page.get_by_text("6 participants, 6 links and 3 echelons")).to_be_visible()
    page.get_by_text("on what was read and assumed").click()
    expect(page.get_by_text(read_file(template).summary)).to_be_visible()
    expect(page.get_by_text(re.compile('sheet "Suppliers"', re.IGNORECASE))).to_be_visible()
    expect(page.locator('[data-chart="network"]')).to_have_count(0)
    press(page, "Use this model")
    expect(chart(page, "network")).to_contain_text("Vaccine plant")
    pick(page, "Export")
    pick(page, "BIF")
    expect(page.get_by_text("does not carry costs")).to_be_visible()
    assert "Vaccine_plant" in download(page, page.get_by_test_id("stDownloadButton"), tmp_path).read_text()


def test_a_workspace_that_cannot_be_written_offers_the_download(server, visit, tmp_path):
    (server.folder / "workspace").write_text("a file stands where the folder should be")
    page = visit(f"{server.url}/model")
    enter(page, "Own chance", "12.5%")
    expect(page.get_by_role("alert")).to_contain_text("Not saved")
    assert (
        "[0.875, 0.125]" in download(page, page.get_by_role("button", name="Download the model"), tmp_path).read_text()
    )


def test_visitors_to_a_shared_server_do_not_see_each_others_models(tmp_path, visit):
    with Server(tmp_path, SCM_PRIVATE_WORKSPACES="1") as server:
        owner = visit(f"{server.url}/model")
        enter(owner, "Own chance", "2%")
        expect(owner).to_have_url(re.compile("model=[0-9a-f]{16}"))
        expect(visit(owner.url).get_by_text("not in this workspace")).to_be_visible()
        owner.reload()
        expect(owner.get_by_role("textbox", name="Own chance", exact=True)).to_have_value("2%")
