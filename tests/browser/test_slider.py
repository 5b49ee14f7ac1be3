from playwright.sync_api import expect

from scm.bundled import example
from scm.text import percent
from tests.browser.driver import CROSS_CHECKED, chart, expect_risk, headline
from tests.browser.waiting import settle
from tests.oracle import Enumeration, least_risk

PLANS = Enumeration(example("paper-2-3-1")).plans()
# Keeps the page's messages from the server until `release()`.
HOLD = """() => {
    const [send, held] = [WebSocket.prototype.send, []];
    WebSocket.prototype.send = function (message) { held.push([this, message.slice()]); };
    window.release = () => {
        WebSocket.prototype.send = send;
        for (const [socket, message] of held) socket.send(message);
    };
}"""


def test_the_slider_answers_without_the_server_which_then_says_the_same(server, visit):
    page = visit(f"{server.url}/?model=paper-2-3-1&budget=50")
    slider, plan, texts = page.get_by_role("slider"), page.locator(".rp-table"), page.locator("[data-follows]")
    chart(page, "risk-and-budget")
    expect(page.get_by_text(CROSS_CHECKED)).to_be_visible()
    # The second round comes back to where it began, so the server has nothing new to send.
    for budgets in ((20, 140), (60, 140)):
        page.evaluate(HOLD)
        for budget in budgets:
            slider.fill(str(budget))
            expect(headline(page)).to_contain_text(f"With {budget},")
            expect_risk(page, percent(least_risk(PLANS, budget)))
            expect(page.locator(".rp-marker")).to_have_text(str(budget))
        expect(plan).to_have_css("opacity", "0.35")
        ahead = texts.all_inner_texts()
        page.evaluate("release()")
        expect(plan).to_have_css("opacity", "1")
        expect(page.locator(".rp-stale")).to_have_count(0)
        settle(page)
        assert texts.all_inner_texts() == ahead
        expect(page.get_by_role("textbox", name="Exact amount")).to_have_value("140")
