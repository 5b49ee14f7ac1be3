"""From a key or click to the repainted page, in Chromium, beside a bare Streamlit page measured in the same run."""

import statistics
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

from benchmarks.scoring import Score
from scm.bundled import ROOT
from scm.model.generator import generate
from scm.ui.tab.workspace import Workspace
from tests.browser.driver import QUIET, Server, dot_position, find_chromium, settle

MOVES = 25
# The clock starts with the input event, and stops one frame after every watched part has new text.
WATCH = """parts => {
    const texts = () => parts.map(part => document.querySelector(part)?.textContent);
    const before = texts();
    window.repainted = new Promise((resolve, reject) => {
        setTimeout(() => reject(new Error(`No repaint of all of ${parts}: ${texts()}`)), 20000);
        const start = event => {
            const look = () => texts().every((text, n) => text !== before[n])
                ? requestAnimationFrame(() => resolve(performance.now() - event.timeStamp))
                : requestAnimationFrame(look);
            look();
        };
        for (const kind of ["keydown", "pointerdown"]) addEventListener(kind, start, { once: true, capture: true });
    });
}"""
# What the first screen shows of each page. A chart further down is drawn at the next pause.
BUDGET = [".rp-lead", "[data-chart=risk-and-budget] .infolayer"]
WHAT_IF = [".rp-lead", "[data-chart=network] .gtitle"]
STATIC, FOLLOWING = ["#answer"], ["#answer", ".st-key-stairs .gtitle", ".st-key-dots .gtitle"]


def repaint(page: Page, parts: list[str], act: Callable[[], object]) -> float:
    page.bring_to_front()
    page.evaluate(WATCH, parts)
    act()
    taken: float = page.evaluate("window.repainted")
    settle(page)
    return taken


def main() -> int:
    score = Score()
    bare_command = [sys.executable, "-m", "streamlit", "run", str(ROOT / "benchmarks" / "bare_page.py")]
    # The same server settings as ours, so that only the pages differ.
    bare_command += ["--server.headless=true", "--server.address=127.0.0.1", "--browser.gatherUsageStats=false"]
    bare_command += ["--runner.postScriptGC=false", "--server.fileWatcherType=none", "--server.port"]
    with (
        tempfile.TemporaryDirectory() as folder,
        Server(Path(folder) / "ours") as ours,
        Server(Path(folder) / "bare", bare_command) as bare,
        sync_playwright() as playwright,
    ):
        large = Workspace(ours.folder / "workspace").add(generate([260, 70, 19, 1], rules=True, sharing=0.01))
        browser = playwright.chromium.launch(executable_path=find_chromium(), args=QUIET)
        static, following, page = (browser.new_page(viewport={"width": 1440, "height": 900}) for _ in range(3))
        for yardstick, query in ((static, ""), (following, "?follow=1")):
            yardstick.goto(bare.url + query)
            yardstick.locator(".st-key-dots .gtitle").wait_for()
            yardstick.get_by_role("slider").focus()
        for what, address, parts, target in (
            ("Slider, face masks", "/?model=face-masks&budget=60", BUDGET, 1.3),
            ("Slider, 30 participants", "/?model=car-chips&budget=20", BUDGET, 1.3),
            ("Toggle, 30 participants", "/what-if?model=car-chips", WHAT_IF, 1.3),
            ("Slider, 350 participants", f"/?model={large.id}&budget=100", BUDGET, 2),
        ):
            page.goto(ours.url + address)
            page.get_by_text("Confirmed by pgmpy").wait_for(timeout=90_000)
            settle(page)
            if "what-if" in address:
                page.mouse.move(*dot_position(page, "Wafer maker"))
            else:
                page.get_by_role("slider", name="Budget").focus()
            rounds = []
            for move in range(MOVES):
                # A tenth of the slider at a time, so that the plan changes.
                key = "PageUp" if move % 8 < 4 else "PageDown"
                act = partial(click, page) if "what-if" in address else partial(page.keyboard.press, key)
                rounds.append((nudge(static, STATIC), nudge(following, FOLLOWING), repaint(page, parts, act)))
            still, moving, mine = map(statistics.median, zip(*rounds, strict=True))
            score.at_most(f"{what}: {mine:.0f} ms, over the bare page's {still:.0f} ms", mine / still, target, "×")
            score.note(f"  over its {moving:.0f} ms when its charts follow the slider", f"{mine / moving:.3g}×")
    return score.status


def nudge(page: Page, parts: list[str]) -> float:
    return repaint(page, parts, partial(page.keyboard.press, "ArrowRight"))


def click(page: Page) -> None:
    page.mouse.down()
    page.mouse.up()


if __name__ == "__main__":
    sys.exit(main())
