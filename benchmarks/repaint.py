"""From a key or click to the repainted page, in Chromium, beside a bare Streamlit page measured in the same run."""

import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

from playwright.sync_api import Browser, Page, ViewportSize, sync_playwright

from benchmarks.scoring import Score
from scm.bundled import ROOT
from scm.model.generator import generate
from scm.ui.tab.workspace import Workspace
from tests.browser.driver import CROSS_CHECKED, QUIET, Server, dot_position, find_chromium
from tests.browser.waiting import settle

MOVES, STARTS = 25, 3
SCREEN: ViewportSize = {"width": 1440, "height": 900}
# The same server settings as ours, so that only the pages differ.
BARE = [
    *(sys.executable, "-m", "streamlit", "run", str(ROOT / "benchmarks" / "bare_page.py")),
    *("--server.headless=true", "--server.address=127.0.0.1", "--browser.gatherUsageStats=false"),
    *("--runner.postScriptGC=false", "--server.fileWatcherType=none", "--server.port"),
]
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
# The slider's script changes the sentence, the cards, the marker and the funded marks in one go.
BUDGET = [".rp-lead", ".rp-marker"]
WHAT_IF = [".rp-lead", ".rp-cards"]
STATIC, FOLLOWING = ["#answer"], ["#answer", ".st-key-stairs .gtitle", ".st-key-dots .gtitle"]


def repaint(page: Page, parts: list[str], act: Callable[[], object]) -> float:
    page.bring_to_front()
    page.evaluate(WATCH, parts)
    act()
    taken: float = page.evaluate("window.repainted")
    page.wait_for_function("!document.body.dataset.slider && !('clicked' in document.body.dataset)")
    settle(page)
    return taken


def cold_start(browser: Browser, server: Server, answer: str) -> float:
    """Seconds from the command to the first answer, in a browser that has nothing cached."""
    page, start = browser.new_page(viewport=SCREEN), time.perf_counter()
    with server:
        page.goto(server.url)
        page.locator(answer).wait_for()
        taken = time.perf_counter() - start
        page.close()
    return taken


def main() -> int:
    score = Score()
    with (
        tempfile.TemporaryDirectory() as folder,
        Server(Path(folder) / "ours") as ours,
        Server(Path(folder) / "bare", BARE) as bare,
        sync_playwright() as playwright,
    ):
        large = Workspace(ours.folder / "workspace").add(generate([260, 70, 19, 1], rules=True, sharing=0.01))
        browser = playwright.chromium.launch(executable_path=find_chromium(), args=QUIET)
        starts = [
            (
                cold_start(browser, Server(Path(folder) / "cold"), ".rp-lead"),
                cold_start(browser, Server(Path(folder) / "cold", BARE), "#answer"),
            )
            for _ in range(STARTS)
        ]
        own, least = map(statistics.median, zip(*starts, strict=True))
        score.note(f"Cold start: {own:.1f} s, over the bare page's {least:.1f} s", f"{own / least:.3g}×")
        static, following, page = (browser.new_page(viewport=SCREEN) for _ in range(3))
        for yardstick, query in ((static, ""), (following, "?follow=1")):
            yardstick.goto(bare.url + query)
            yardstick.locator(".st-key-dots .gtitle").wait_for()
            yardstick.get_by_role("slider").focus()
        for what, address, parts, target in (
            ("Slider, 15 participants", "/?model=face-masks&budget=60", BUDGET, 0.5),
            ("Slider, 30 participants", "/?model=car-chips&budget=20", BUDGET, 0.5),
            ("Slider, the timed example", "/?model=hospital-supplies&budget=1000", BUDGET, 0.5),
            ("Toggle, 30 participants", "/what-if?model=car-chips", WHAT_IF, 0.5),
            ("Slider, 350 participants", f"/?model={large.id}&budget=100", BUDGET, 0.5),
        ):
            page.goto(ours.url + address)
            page.get_by_text(CROSS_CHECKED).wait_for(timeout=90_000)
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
            theirs, kind = (moving, "following") if parts is WHAT_IF else (still, "static")
            score.at_most(f"{what}: {mine:.0f} ms, over {theirs:.0f} ms with {kind} charts", mine / theirs, target, "×")
        page.goto(f"{ours.url}/what-if?model=hospital-supplies&stop=China&days=180")
        page.get_by_role("slider", name="Length of the stop").focus()
        settle(page)
        slowest = max(nudge(page, [".rp-lead"]) for _ in range(MOVES))
        score.at_most("A stop's length, the slowest move", slowest, 100, " ms")
    return score.status


def nudge(page: Page, parts: list[str]) -> float:
    return repaint(page, parts, partial(page.keyboard.press, "ArrowRight"))


def click(page: Page) -> None:
    page.mouse.down()
    page.mouse.up()


if __name__ == "__main__":
    sys.exit(main())
