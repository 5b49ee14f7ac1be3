from playwright.sync_api import expect

from scm.bundled import example
from scm.inference import infer
from scm.text import significant
from tests.browser.driver import chart, choose, pick


def test_insights_rank_hazards_with_suppliers_and_narrow_to_one_target(server, visit):
    chain = example("medicines")
    chances = infer(chain, {})
    losses = {name: chances.disruption(name) * chain[name].loss["disrupted"] for name in chain.targets}
    page = visit(f"{server.url}/insights?model=medicines&budget=12")
    expect(page.get_by_role("tab")).to_have_count(4)
    expect(page.get_by_text("What the plan leaves")).to_be_visible()
    expect(chart(page, "criticality")).to_contain_text("Export ban")
    expect(chart(page, "criticality")).to_contain_text(f"{significant(sum(losses.values()))} M€ a year")
    expect(page.get_by_text("but Coastal storm can disrupt each")).to_be_visible()
    expect(page.locator("[data-chart]")).to_have_count(1)
    expect(page.get_by_role("progressbar")).to_have_count(0)
    pick(page, "Why this plan?")
    expect(chart(page, "measures")).to_contain_text("Opiate stock")
    choose(page, "Narrow the view to one target", "Insulin")
    expect(chart(page, "measures")).not_to_contain_text("Opiate stock")
    pick(page, "Where is the chain weak?")
    expect(chart(page, "criticality")).to_contain_text(f"{significant(losses['Insulin'])} M€ a year")
