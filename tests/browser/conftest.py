import os

import pytest
from playwright.sync_api import sync_playwright

from tests.browser.driver import QUIET, Server, find_chromium
from tests.browser.waiting import PATIENCE_SECONDS, follow_requests, settle


@pytest.fixture(scope="package")
def browser():
    if not (chromium := find_chromium()):
        stop = pytest.fail if os.environ.get("CI") else pytest.skip
        stop("Chromium is not on PATH, nor named in SCM_CHROMIUM")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=QUIET)


@pytest.fixture(scope="package")
def server(browser, tmp_path_factory):
    with Server(tmp_path_factory.mktemp("server")) as running:
        yield running
    assert "Traceback" not in (running.folder / "server.log").read_text()


@pytest.fixture
def visit(browser):
    """Opens an address as a new visitor. No page may raise an error, or reach beyond its own server."""
    contexts, faults = [], []

    def open_page(url, width=1440, scheme="light"):
        contexts.append(browser.new_context(viewport={"width": width, "height": 900}, color_scheme=scheme))
        contexts[-1].set_default_timeout(PATIENCE_SECONDS * 1000)
        page = contexts[-1].new_page()
        follow_requests(page)
        local = ("http://127.0.0.1:", "blob:", "data:", "file:")
        page.on("pageerror", lambda error: faults.append(error))
        page.on("request", lambda request: request.url.startswith(local) or faults.append(request.url))
        page.goto(url)
        if url.startswith("http"):
            page.locator(".rp-lead").first.wait_for()
            settle(page)
        return page

    yield open_page
    for context in contexts:
        faults += [text for page in context.pages for text in page.get_by_test_id("stException").all_inner_texts()]
        context.close()
    assert not faults
