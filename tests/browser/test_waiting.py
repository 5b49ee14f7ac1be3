import psutil
from playwright.sync_api import expect

from scm.model.generator import generate
from scm.ui.tab.workspace import Workspace
from tests.browser.driver import choose, enter, headline, pick, press
from tests.browser.waiting import requests_of, settle, wait_until

KEEP_TIMERS = """() => {
    const start = window.setInterval;
    window.setInterval = (tick, every) => start(every === 500 ? (window.poll = tick) : tick, every);
}"""
# The page is then kept busy, as by a large chart, so that the click's own request comes well after the timer's.
CLICK_AS_A_TIMER_FIRES = """button => {
    button.click();
    window.poll();
    for (const start = Date.now(); Date.now() - start < 500; );
}"""


def test_a_step_waits_for_a_server_that_is_slow_to_begin(server, visit, monkeypatch):
    page, process = visit(f"{server.url}/methods?model=paper-2-3-1"), psutil.Process(server.process.pid)
    # The server is frozen until the driver has found that it must wait.
    pause = page.wait_for_timeout
    monkeypatch.setattr(page, "wait_for_timeout", lambda milliseconds: (process.resume(), pause(milliseconds)))
    process.suspend()
    try:
        press(page, "Open a file")
    finally:
        process.resume()
    assert page.get_by_text("No list yet?").count() == 1


def test_a_click_that_coincides_with_a_progress_bars_request_acts_once(server, visit):
    slow = Workspace(server.folder / "workspace").add(generate([8, 8, 1]))
    page = visit(f"{server.url}/?model={slow.id}")
    expect(page.get_by_text("Confirmed by pgmpy")).to_be_visible()
    page.evaluate(KEEP_TIMERS)
    pick(page, "Exact, Pyomo + Couenne or SCIP")
    page.wait_for_function("Boolean(window.poll)")
    page.get_by_role("button", name="Open a file").evaluate(CLICK_AS_A_TIMER_FIRES)
    settle(page)
    assert page.get_by_text("No list yet?").count() == 1
    # Or the solve would go on beside the next tests.
    pick(page, "Exact, built-in (instant)")


def click_while_the_server_is_frozen(server, page, control):
    """The server goes on only when the watch on other tabs' saves has asked too, with what the page held before."""
    process, requests = psutil.Process(server.process.pid), requests_of(page)
    process.suspend()
    try:
        before = requests.count
        control.click()
        wait_until(lambda: requests.count > before, page)
        asked = requests.from_fragments
        wait_until(lambda: requests.from_fragments > asked, page)
    finally:
        process.resume()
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


def test_the_search_for_a_proof_can_be_cancelled(server, visit):
    tangled = generate([110, 60, 30, 8, 1], rules=True, sharing=1)
    Workspace(server.folder / "workspace").add(tangled)
    page = visit(server.url)
    # With no timers the page never hears that the search has ended, so Cancel stays however slow the machine is.
    page.evaluate("() => { window.setInterval = () => 0; }")
    choose(page, "Model", tangled.name)
    page.locator(".st-key-cancel-frontier").get_by_role("button").click()
    expect(page.get_by_text("Cancelled.")).to_be_visible()
