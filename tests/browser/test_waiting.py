import contextlib
import os
import random
import re

import psutil
from playwright.sync_api import expect

from scm.model.generator import generate
from scm.ui.tab.workspace import Workspace
from tests.browser.driver import CROSS_CHECKED, enter, headline, pick, press
from tests.browser.waiting import requests_of, settle, wait_until

ROUNDS = int(os.environ.get("SCM_TEST_ROUNDS", "4"))
KEEP_SOCKETS = """window.WebSocket = class extends WebSocket {
    constructor(...address) { super(...address); window.socket = this; }
}"""


def test_a_step_waits_for_a_server_that_is_slow_to_begin(server, visit, monkeypatch):
    page = visit(f"{server.url}/methods?model=paper-2-3-1")
    pause = page.wait_for_timeout
    # The server is frozen until the driver has found that it must wait.
    with server.frozen() as process:
        monkeypatch.setattr(page, "wait_for_timeout", lambda milliseconds: (process.resume(), pause(milliseconds)))
        press(page, "Open a file")
    assert page.get_by_text("No list yet?").count() == 1


def click_while_the_server_is_frozen(server, page, control):
    requests = requests_of(page)
    with server.frozen():
        before = requests.count
        control.click()
        wait_until(lambda: requests.count > before, page)
    settle(page)


def test_a_slow_server_still_shows_the_page_that_was_clicked(server, visit):
    saved = Workspace(server.folder / "workspace").add(generate([2, 1]))
    page = visit(f"{server.url}/model?model={saved.id}")
    click_while_the_server_is_frozen(server, page, page.get_by_test_id("stTopNavLink").filter(has_text="What-if"))
    assert page.title() == "What-if · Ripple Planner"
    assert headline(page).count() == 1


def test_a_slow_server_does_not_take_back_an_undo(server, visit):
    page = visit(f"{server.url}/model?model=face-masks")
    enter(page, "Own chance", "2")
    enter(page, "Own chance", "30")
    click_while_the_server_is_frozen(server, page, page.get_by_role("button", name="Undo"))
    expect(page.get_by_role("textbox", name="Own chance", exact=True)).to_have_value("2%")
    press(page, "Redo")
    expect(page.get_by_role("textbox", name="Own chance", exact=True)).to_have_value("30%")


def slow_solve(server, visit):
    slow = Workspace(server.folder / "workspace").add(generate([10, 10, 1]))
    page = visit(f"{server.url}/?model={slow.id}")
    pick(page, "Exact, Pyomo + Couenne or SCIP")
    return page


def expect_progress_to_move(page):
    bar = page.locator(".st-key-progress-solve")
    for _ in range(2):
        expect(bar).not_to_have_text(bar.text_content())
        expect(bar).to_contain_text(re.compile(r"\d+ s of at most"))


def test_progress_and_answers_arrive_though_the_browser_asks_for_nothing(server, visit):
    page = slow_solve(server, visit)
    asked = requests_of(page).count
    expect_progress_to_move(page)
    expect(page.get_by_text(CROSS_CHECKED)).to_be_visible()
    assert requests_of(page).count == asked
    # Or the solve would go on beside the next tests.
    pick(page, "Exact, built-in (instant)")


def test_progress_goes_on_after_the_connection_was_lost(server, visit):
    visit(server.url)  # The script below is to stay out of the tab that later tests reuse.
    page = slow_solve(server, visit)
    page.add_init_script(KEEP_SOCKETS)
    page.reload()
    pick(page, "Exact, Pyomo + Couenne or SCIP")
    asked = requests_of(page).count
    page.evaluate("window.socket.close()")
    wait_until(lambda: requests_of(page).count > asked, page)
    settle(page)
    expect_progress_to_move(page)
    pick(page, "Exact, built-in (instant)")


def long_search(server, seed):
    """The address of a model that the search cannot prove within its limit."""
    tangled = generate([110, 60, 30, 8, 1], rules=True, sharing=1, seed=seed)
    return f"{server.url}/?model={Workspace(server.folder / 'workspace').add(tangled).id}"


def test_the_search_for_a_proof_can_be_cancelled(server, visit):
    page = visit(long_search(server, 0))
    expect(page.locator(".st-key-progress-frontier")).to_contain_text("s of at most")
    # A search that stands still cannot end, so Cancel stays however slow the machine is.
    workers = server.descendants()
    signal_each(workers, psutil.Process.suspend)
    try:
        page.locator(".st-key-cancel-frontier").get_by_role("button").click()
        expect(page.get_by_text("Cancelled.")).to_be_visible()
    finally:
        signal_each(workers, psutil.Process.resume)


def signal_each(processes, signal):
    for process in processes:
        with contextlib.suppress(psutil.NoSuchProcess):
            signal(process)


def test_typing_and_clicking_during_a_search_loses_no_entry(server, visit):
    page, chance = visit(long_search(server, 1)), random.Random(0)
    box, searching = page.get_by_role("textbox", name="Exact amount"), page.locator(".st-key-progress-frontier")
    panel, is_open = page.get_by_text("No list yet?"), False
    for number in range(ROUNDS):
        if not searching.count():
            page.goto(long_search(server, 2 + number))
            searching.wait_for()
            settle(page)
            is_open = False
        budget = 101 + number
        # Key by key and at an uneven pace, so that the search's news falls anywhere in between.
        box.press("ControlOrMeta+a")
        box.press_sequentially(str(budget), delay=chance.uniform(0, 150))
        if chance.random() < 0.5:  # Otherwise the click sends the entry too.
            box.press("Enter")
        page.get_by_role("button", name="Open a file").click()
        is_open = not is_open
        settle(page)
        expect(page).to_have_url(re.compile(rf"budget={budget}\b"))
        expect(headline(page)).to_contain_text(str(budget))
        expect(panel).to_have_count(int(is_open))
