from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.browser.driver import chart, choose, go_to, pick, press, upload
from tests.browser.waiting import settle

BACKGROUNDS = {"light": "rgb(255, 255, 255)", "dark": "rgb(16, 22, 29)"}
# Each run takes seconds, so these stand for the other sections: a table of ours, and a grid.
SECTIONS = {"Insights": "Why this plan?", "Model": "Costs"}
# A colour is not judged while it fades, nor while Streamlit dims what it is about to redraw.
STILL = "* { transition: none !important; animation: none !important; } [data-stale] { opacity: 1 !important; }"
# Only colours differ in the dark.
RULES = {"light": {}, "dark": {"runOnly": ["color-contrast", "link-in-text-block"]}}
LIST = b"Vendor,Customer,Probability,Desk\nOak,Yew,High,old\nOak Ltd,Yew,Low,\nYew,,0.1,\n"


def serious_violations(page, place):
    found = []
    expect(page.get_by_role("progressbar").or_(page.get_by_text("Checking with"))).to_have_count(0)
    for scheme, background in BACKGROUNDS.items():
        page.emulate_media(color_scheme=scheme)
        expect(page.get_by_test_id("stApp")).to_have_css("background-color", background)
        settle(page)
        report = Axe().run(page, options={"resultTypes": ["violations"], **RULES[scheme]}).response
        assert "color-contrast" in {rule["id"] for rule in report["passes"]}
        found += [
            f"{place}, {scheme}: {rule['id']} at {node['html'][:200]} {node['failureSummary']}"
            for rule in report["violations"]
            for node in rule["nodes"]
            if node["impact"] in ("serious", "critical")
        ]
    return found


def test_axe_finds_no_serious_violation_on_any_page_in_light_or_dark(server, visit):
    page, found = visit(f"{server.url}/?model=mask-options"), []
    page.add_style_tag(content=STILL)
    for title in ("Budget", "What-if", "Insights", "Model", "Methods"):
        go_to(page, title)
        found += serious_violations(page, title)
        if title in SECTIONS:
            pick(page, SECTIONS[title])
            found += serious_violations(page, SECTIONS[title])
    press(page, "Open a file")
    upload(page, "list.csv", LIST)
    chart(page, "preview")
    found += serious_violations(page, "An upload")
    press(page, "Confirm the proposed answers")
    press(page, "Review them")
    found += serious_violations(page, "The assumed figures")
    page.goto(f"{server.url}/what-if?model=hospital-supplies")
    page.add_style_tag(content=STILL)
    choose(page, "What if this stops?", "China")
    found += serious_violations(page, "A stop")
    page.goto(f"{server.url}/model?model=paper-2-3-1")
    page.add_style_tag(content=STILL)
    page.locator(".rp-grid input").first.wait_for()
    found += serious_violations(page, "A table")
    assert not found, "\n".join(found)
