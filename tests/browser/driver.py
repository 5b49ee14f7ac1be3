"""Starting the real dashboard, and working it as a person would."""

import contextlib
import os
import random
import re
import shutil
import socket
import subprocess
import sys
import threading
import urllib.request
from importlib.util import find_spec

import psutil
from playwright.sync_api import expect

from tests.browser.waiting import AFTER_QUEUED_WORK, PATIENCE_SECONDS, requests_of, settle, wait_until

QUIET = [
    "--disable-gpu",
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
BROWSERS = ("chromium", "chromium-browser", "google-chrome", "chromium-headless-shell")
CROSS_CHECKED = "Confirmed by a separate program, pgmpy" if find_spec("pgmpy") else "It needs Python 3.14 or older"
# With a seed here, each server is frozen at random, as on a machine that is very busy.
FREEZE_SEED = os.environ.get("SCM_TEST_FREEZE")
LONGEST_THAW_SECONDS, LONGEST_FREEZE_SECONDS = 0.6, 0.8
expect.set_options(timeout=PATIENCE_SECONDS * 1000)


def find_chromium(preferred="chromium"):
    names = [os.environ.get("SCM_CHROMIUM", preferred), *BROWSERS]
    return next(filter(None, map(shutil.which, names)), None)


class Server:
    def __init__(self, folder, command=(sys.executable, "-m", "scm", "app", "--no-browser", "--port"), **environment):
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = probe.getsockname()[1]
        self.url, self.folder, self.command = f"http://127.0.0.1:{self.port}", folder, command
        (folder / "tmp").mkdir(parents=True, exist_ok=True)
        self.environment = {
            **os.environ,
            "SCM_WORKSPACE": str(folder / "workspace"),
            "TMPDIR": str(folder / "tmp"),
            **environment,
        }

    def __enter__(self):
        with (self.folder / "server.log").open("ab") as log:
            words = [*self.command, str(self.port)]
            self.process = subprocess.Popen(
                words, cwd=self.folder, env=self.environment, stdout=log, stderr=log, stdin=subprocess.DEVNULL
            )
        wait_until(self._answers)
        self._ended, self._freezing = threading.Event(), threading.Lock()
        self._freezer = threading.Thread(target=self._freeze_at_random, daemon=True)
        if FREEZE_SEED:
            self._freezer.start()
        return self

    def __exit__(self, *_):
        self._ended.set()
        if FREEZE_SEED:
            self._freezer.join()
        self.process.kill()
        self.process.wait()

    @contextlib.contextmanager
    def frozen(self):
        """The server stands still, though its workers go on."""
        process = psutil.Process(self.process.pid)
        with self._freezing:
            process.suspend()
            try:
                yield process
            finally:
                process.resume()

    def _freeze_at_random(self):
        chance = random.Random(FREEZE_SEED)
        while not self._ended.wait(chance.uniform(0, LONGEST_THAW_SECONDS)) and self.process.poll() is None:
            with self.frozen():
                self._ended.wait(chance.uniform(0, LONGEST_FREEZE_SECONDS))

    def _answers(self):
        assert self.process.poll() is None, (self.folder / "server.log").read_text()
        try:
            urllib.request.build_opener(urllib.request.ProxyHandler({})).open(
                f"{self.url}/_stcore/health", timeout=5
            ).close()
        except OSError:
            return False
        return True

    def descendants(self):
        return psutil.Process(self.process.pid).children(recursive=True)


def card(page, label):
    return page.locator(f'[data-card="{label}"] dd').first


def headline(page):
    return page.locator(".rp-lead").first


def expect_risk(page, figure):
    """The risk with the plan, which ends the headline."""
    expect(headline(page)).to_contain_text(re.compile(rf"(to|stays at) {re.escape(figure)}\.$"))


def chart(page, name):
    found = page.locator(f'[data-chart="{name}"]')
    expect(found.locator(".gtitle")).to_be_visible()
    return found


def go_to(page, title):
    page.get_by_test_id("stTopNavLink").filter(has_text=title).click()
    expect(page).to_have_title(f"{title} · Ripple Planner")
    settle(page)


def press(page, label):
    page.get_by_role("button", name=label).click()
    settle(page)


def enter(page, label, text):
    box = page.get_by_role("textbox", name=label, exact=True)
    box.fill(text)
    box.press("Enter")
    settle(page)


def choose(page, label, option):
    box = page.get_by_role("combobox", name=label, exact=True)
    offered = page.get_by_role("option", name=option).first

    def chosen():
        """Any scroll closes the list, also one that the browser reports late. So finding and clicking are one step."""
        if box.get_attribute("aria-expanded") != "true" or box.input_value() != option:
            box.click()
            box.fill(option)
            page.evaluate(AFTER_QUEUED_WORK)
        return offered.evaluate_all("options => options.map(option => option.click()).length")

    wait_until(chosen, page)
    settle(page)
    if page.get_by_role("listbox").count():
        page.keyboard.press("Escape")


def pick(page, text):
    """A radio button or a section."""
    page.get_by_text(text, exact=True).first.click()
    settle(page)


def dot_position(page, name):
    chart(page, "network").scroll_into_view_if_needed()
    return page.wait_for_function(
        """name => {
            const dots = [...document.querySelectorAll('[data-chart=network] .point')];
            const dot = dots.find(p => p.dataset.name === name);
            if (!dot) return null;
            dot.scrollIntoView({block: 'nearest'});
            const box = dot.getBoundingClientRect();
            return [box.x + box.width / 2, box.y + box.height / 2];
        }""",
        arg=name,
    ).json_value()


def _select_cell(page, row, column):
    """By keyboard, from the top left cell. Both count from 0."""
    canvas = page.get_by_test_id("data-grid-canvas")
    corner = page.get_by_test_id(re.compile("^glide-cell-")).first
    expect(corner).to_be_attached()
    # A grid whose rows can be deleted has a column of marks before its cells.
    marks = int(corner.get_attribute("data-testid").split("-")[2])
    canvas.click(position={"x": 30 + 40 * marks, "y": 50}, force=True)
    path = [("ArrowDown", r, 0) for r in range(1, row + 1)] + [("ArrowRight", row, c) for c in range(1, column + 1)]
    expect(corner).to_have_attribute("aria-selected", "true")
    for key, down, across in path:
        page.keyboard.press(key)
        expect(page.get_by_test_id(f"glide-cell-{across + marks}-{down}")).to_have_attribute("aria-selected", "true")


def paste_in_grid(page, row, column, text):
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.evaluate("text => navigator.clipboard.writeText(text)", text)
    _select_cell(page, row, column)
    page.keyboard.press("ControlOrMeta+v")
    settle(page)


def type_in_grid(page, row, column, text):
    _select_cell(page, row, column)
    page.keyboard.press("Enter")
    editor = page.locator(".gdg-input")
    editor.fill(text)
    editor.press("Enter")
    settle(page)


def upload(page, name, content, box=0):
    requests = requests_of(page)
    before, file = requests.count, {"name": name, "mimeType": "application/octet-stream", "buffer": content}
    page.locator("input[type=file]").nth(box).set_input_files(file)
    wait_until(lambda: requests.count > before, page)
    settle(page)


def download(page, button, folder):
    with page.expect_download() as started:
        button.click()
    path = folder / started.value.suggested_filename
    started.value.save_as(path)
    return path


def overlapping_labels(locator):
    return locator.evaluate(
        """root => {
            const kinds = `.textpoint text, .bartext, .xtick text, .gtitle, .gtitle-subtitle, .legendtext,
                .annotation-text`;
            const lines = label => label.querySelector('.line') ? [...label.querySelectorAll('.line')] : [label];
            const labels = [...root.querySelectorAll(kinds)].flatMap(lines);
            const boxes = labels.map(label => label.getBoundingClientRect());
            return labels.flatMap((one, i) => labels.slice(0, i).filter((_, j) =>
                Math.min(boxes[i].right, boxes[j].right) - Math.max(boxes[i].left, boxes[j].left) > 1 &&
                Math.min(boxes[i].bottom, boxes[j].bottom) - Math.max(boxes[i].top, boxes[j].top) > 1
            ).map(other => [one.textContent, other.textContent]));
        }"""
    )
