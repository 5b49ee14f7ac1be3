import os
import shutil

import pytest
from playwright.sync_api import sync_playwright

from tests.browser.driver import QUIET, Server, find_chromium
from tests.browser.waiting import AFTER_WIDGETS, PATIENCE_SECONDS, follow_requests, settle

LOCAL = ("http://127.0.0.1:", "blob:", "data:", "file:")
# A test's page is gone before optimising its scripts has paid off.
SHORT_LIVED = "--js-flags=--max-opt=1 --single-threaded"


class Visitor:
    """A tab with cookies of its own. `faults` are its scripts' errors, and its requests beyond its own server."""

    def __init__(self, browser):
        self.page, self.faults = browser.new_page(), []
        self.page.set_default_timeout(PATIENCE_SECONDS * 1000)
        self.page.on("pageerror", lambda error: self.faults.append(error))
        self.page.on("request", lambda request: request.url.startswith(LOCAL) or self.faults.append(request.url))
        follow_requests(self.page)

    def leave(self):
        """Forget all but the cache, and give the faults."""
        page = self.page
        self.faults += page.get_by_test_id("stException").all_inner_texts()
        # A solve outlives its tab for a minute, in case that comes back, and would slow the next tests.
        if page.locator("[class*=st-key-cancel-] button").evaluate_all("all => all.map(one => one.click()).length"):
            page.evaluate(AFTER_WIDGETS)
        page.goto("about:blank")
        page.unroute_all()
        page.mouse.move(0, 0)
        page.context.clear_cookies()
        faults, self.faults = self.faults, []
        return faults


@pytest.fixture(scope="package")
def browser():
    # The same engine, without the window's own pages, which take time to start.
    if not (chromium := find_chromium("chromium-headless-shell")):
        stop = pytest.fail if os.environ.get("CI") else pytest.skip
        stop("Chromium is not on PATH, nor named in SCM_CHROMIUM")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=[*QUIET, SHORT_LIVED])


@pytest.fixture(scope="package")
def shared_server(browser, tmp_path_factory):
    with Server(tmp_path_factory.mktemp("server")) as running:
        yield running
    assert "Traceback" not in (running.folder / "server.log").read_text()


@pytest.fixture
def server(shared_server):
    """The dashboard, with no saved model."""
    workspace = shared_server.folder / "workspace"
    shutil.rmtree(workspace) if workspace.is_dir() else workspace.unlink(missing_ok=True)
    return shared_server


@pytest.fixture(scope="package")
def regular(browser):
    """A test's first visit reuses this tab, whose scripts are compiled already. That halves the time to load a page."""
    return Visitor(browser)


@pytest.fixture
def visit(browser, regular):
    """Opens an address as a new visitor. No page may raise an error, or reach beyond its own server."""
    visitors = []

    def open_page(url, width=1440, scheme="light"):
        visitors.append(Visitor(browser) if visitors else regular)
        page = visitors[-1].page
        page.set_viewport_size({"width": width, "height": 900})
        page.emulate_media(color_scheme=scheme)
        page.goto(url)
        if url.startswith("http"):
            page.locator(".rp-lead").first.wait_for()
            settle(page)
        return page

    yield open_page
    faults = [fault for visitor in visitors for fault in visitor.leave()]
    for visitor in visitors[1:]:
        visitor.page.close()
    assert not faults
