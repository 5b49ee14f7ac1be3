import base64
import re
import shutil
import subprocess
from dataclasses import replace
from xml.etree import ElementTree

import docx
import pytest
from playwright.sync_api import expect

from scm.bundled import example
from scm.model import FrozenMap, SupplyChain
from scm.report.briefing import briefing as write_briefing
from scm.solvers import Options
from tests.browser.driver import chart, choose, download, enter, headline, pick, press
from tests.browser.waiting import PATIENCE_SECONDS
from tests.chains import ruled
from tests.worked_examples import answer_for

LABELS = ".bartext, .legendtext, .ytick text, .xtick text, .gtitle, .gtitle-subtitle, .xtitle"
# Labels that leave the picture, are cut off by the legend's frame, or run into a bar or each other.
SPOILT = """kinds => {
    const box = element => element.getBoundingClientRect();
    const meet = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1
        && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 1;
    const inside = (a, b) => a.left >= b.left - 1 && a.right <= b.right + 1 && a.bottom <= b.bottom + 1;
    const labels = [...document.querySelectorAll(kinds)];
    const others = [...labels, ...document.querySelectorAll('.barlayer .point path')];
    return labels.filter(label => {
        const frame = label.closest('.legend')?.querySelector('.bg') ?? document.documentElement;
        return !inside(box(label), box(frame)) || others.some(other => other !== label && meet(box(label), box(other)));
    }).map(label => label.textContent);
}"""
WIDTHS = "labels => Object.fromEntries(labels.map(label => [label.textContent, label.getBBox().width]))"
# The share of the inked pixels in which two pictures clearly differ.
DIFFERENCE = """async sources => {
    const images = sources.map(src => Object.assign(new Image(), {src}));
    await Promise.all(images.map(image => image.decode()));
    const {width, height} = images[0];
    const [one, two] = images.map(image => {
        const canvas = new OffscreenCanvas(width, height).getContext('2d');
        canvas.drawImage(image, 0, 0, width, height);
        return canvas.getImageData(0, 0, width, height).data;
    });
    return one.filter((value, i) => Math.abs(value - two[i]) > 128).length / one.filter(value => value < 128).length;
}"""


def data_url(kind, path):
    return f"data:image/{kind};base64,{base64.b64encode(path.read_bytes()).decode()}"


def test_saved_pictures_have_the_labels_of_the_screen_and_none_is_spoilt(server, visit, tmp_path):
    page = visit(f"{server.url}/insights?model=face-masks&budget=210")
    for section, name in (("Where is the chain weak?", "criticality"), ("Would the plan hold?", "sensitivity")):
        pick(page, section)
        shown = chart(page, name)
        svg, png = (download(page, shown.get_by_role("button", name=kind), tmp_path) for kind in ("SVG", "PNG"))
        saved = visit(svg.as_uri())
        assert saved.evaluate(SPOILT, LABELS) == []
        on_screen, in_file = (at.locator(".bartext, .legendtext").evaluate_all(WIDTHS) for at in (shown, saved))
        assert len(on_screen) > 10
        assert in_file == pytest.approx(on_screen, abs=1)
        assert page.evaluate(DIFFERENCE, [data_url("png", png), data_url("svg+xml", svg)]) < 0.02


def printed(page, folder):
    """Each sheet's words with their places, and its text."""
    if not shutil.which("pdftotext"):
        pytest.skip("What stands on each page was not checked, since pdftotext is not on PATH")
    page.pdf(path=folder / "b.pdf", prefer_css_page_size=True)
    words = subprocess.run(["pdftotext", "-bbox", folder / "b.pdf", "-"], capture_output=True, check=True).stdout
    sheets = ElementTree.fromstring(words).findall(".//{*}page")
    return sheets, [" ".join(word.text for word in sheet) for sheet in sheets]


def test_a_briefing_with_losses_and_assumed_figures_keeps_its_caveats_on_the_first_page(visit, tmp_path):
    firms = [replace(ruled(name, 1, 0.2, cost=1500), review="Assumed from a rating. " * 6) for name in "ABCD"]
    plant = replace(ruled("Plant", 2, 0.01, *(([p.name], 0.9) for p in firms)), loss=FrozenMap({"disrupted": 90000}))
    guessed = tuple(replace(p, confidence="guessed") for p in (*firms, plant))
    chain = SupplyChain("Pumps", "Plant", guessed, currency="k€", description="The last words.")
    (tmp_path / "b.html").write_bytes(write_briefing(answer_for(chain, 3000), Options(), PATIENCE_SECONDS))
    page = visit((tmp_path / "b.html").as_uri())
    expect(page.locator("#annex .gtitle").last).to_be_visible()
    ticks = page.locator(".xtick text, .ytick text").all_text_contents()
    assert {"2", "4", "20"} <= set(ticks)
    assert not [tick for tick in ticks if re.search(r"\d(,\d|k$)", tick)]
    _, texts = printed(page, tmp_path)
    assert "Budget (€m)" in texts[0]
    assert "Figures of A, B, C and D are placeholders or flagged for review." in texts[0]
    assert "The last words." in texts[0]
    # Four firms are alike and two are funded, so that pair is seldom the best.
    assert float(re.search(r"itself the best in ([\d.]+)%", " ".join(texts))[1]) < 50
    assert "They all count as guessed" in " ".join(texts)


def test_the_face_mask_briefing_prints_on_five_numbered_pages_and_keeps_jargon_for_the_annex(server, visit, tmp_path):
    page = visit(f"{server.url}/?model=face-masks&budget=210")
    briefing = visit(download(page, page.get_by_role("button", name="Download the briefing"), tmp_path).as_uri())
    briefing.locator("#annex .gtitle").last.wait_for()
    body, annex = briefing.locator("main").inner_text().split("\nAnnex\n")
    assert not re.search(r"pgmpy|\bdraws?\b|\de-\d", body)
    assert "pgmpy" in annex
    assert body.partition("The risks that remain")[0].count("(funded)") == 3
    # Anything wider would shrink every sheet.
    assert briefing.evaluate("document.querySelector('main').scrollWidth") == 800
    sheets, texts = printed(briefing, tmp_path)
    count = len(sheets)
    assert 3 <= count <= 5
    for number, (sheet, text) in enumerate(zip(sheets, texts, strict=True), 1):
        assert f"Page {number} of {count}" in text
        depths = [float(word.get("yMax")) / float(sheet.get("height")) for word in sheet]
        assert number == count or max(d for d in depths if d < 0.95) > 0.55, f"page {number} is half empty"
    for part in ("With 210 k€", "205 k€", "illustrative"):
        assert part in texts[0]
    for part in ("Budget (k€)", "9 of 10 trials"):
        assert part in " ".join(texts[:2])


def test_the_note_shows_the_stop_of_the_what_if_page_and_keeps_its_title_with_its_model(server, visit, tmp_path):
    page = visit(f"{server.url}/?model=medical-oxygen&stop=Main+air+plant&days=75")
    label = "Title of the note and the briefing"
    press(page, "Title and scenario")
    enter(page, label, "R&D <b> plan")
    page.keyboard.press("Escape")
    note = docx.Document(download(page, page.get_by_role("button", name="Download the note"), tmp_path))
    texts = [paragraph.text for paragraph in note.paragraphs]
    assert texts[0] == "R&D <b> plan"
    assert headline(page).inner_text() in texts
    assert any(text.startswith("If Main air plant stops for 75 days") for text in texts)
    for model, title in (("face-masks", ""), ("medical-oxygen", "R&D <b> plan")):
        choose(page, "Model", f"Example: {example(model).name}")
        expect(chart(page, "network")).to_contain_text(example(model).name)
        press(page, "Title and scenario")
        expect(page.get_by_label(label)).to_have_value(title)
        page.keyboard.press("Escape")
