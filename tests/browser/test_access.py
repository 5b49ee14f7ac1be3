from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.browser.driver import go_to, pick
from tests.browser.waiting import settle

BACKGROUNDS = {"light": "rgb(255, 255, 255)", "dark": "rgb(16, 22, 29)"}
# Each run takes seconds, so these stand for the other sections: a table of ours, and a grid.
SECTIONS = {"Insights": "Runner-up plans", "Model": "Costs"}


def serious_violations(page, place):
    found = []
    for scheme, background in BACKGROUNDS.items():
        page.emulate_media(color_scheme=scheme)
        expect(page.get_by_test_id("stApp")).to_have_css("background-color", background)
        settle(page)
        found += [
            f"{place}, {scheme}: {rule['id']} at {node['html'][:200]} {node['failureSummary']}"
            for rule in Axe().run(page).response["violations"]
            for node in rule["nodes"]
            if node["impact"] in ("serious", "critical")
        ]
    return found


def test_axe_finds_no_serious_violation_on_any_page_in_light_or_dark(server, visit):
    page, found = visit(f"{server.url}/?model=mask-options"), []
    # A colour that is still fading would be judged halfway.
    page.add_style_tag(content="* { transition: none !important; animation: none !important; }")
    for title in ("Budget", "What-if", "Insights", "Model", "Methods"):
        go_to(page, title)
        found += serious_violations(page, title)
        if title in SECTIONS:
            pick(page, SECTIONS[title])
            found += serious_violations(page, SECTIONS[title])
    assert not found, "\n".join(found)
