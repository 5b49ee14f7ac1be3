from playwright.sync_api import expect

from scm.bundled import example
from scm.inference import infer
from scm.text import significant
from tests.browser.driver import chart, choose, pick


def test_insights_name_shared_suppliers_and_narrow_to_one_target(server, visit):
    chain = example("medicines")
    chances = infer(chain, {})
    losses = {name: chances.disruption(name) * chain[name].loss["disrupted"] for name in chain.targets}
    page = visit(f"{server.url}/insights?model=medicines&budget=12")
    expect(page.get_by_text("What the plan leaves")).to_be_visible()
    expect(chart(page, "measures")).to_contain_text("Opiate stock")
    expect(page.locator("[data-chart]")).to_have_count(1)
    expect(page.get_by_role("progressbar")).to_have_count(0)
    pick(page, "Shared suppliers")
    expect(chart(page, "shared-suppliers")).to_contain_text("5 targets")
    pick(page, "Who matters most")
    expect(page.get_by_text("but Coastal storm can disrupt each")).to_be_visible()
    pick(page, "Hazards")
    expect(chart(page, "hazards")).to_contain_text(f"Out of {significant(sum(losses.values()))} M€ a year")
    choose(page, "Narrow the view to one target", "Insulin")
    expect(chart(page, "hazards")).to_contain_text(f"Out of {significant(losses['Insulin'])} M€ a year")
    pick(page, "Measures")
    expect(chart(page, "measures")).not_to_contain_text("Opiate stock")
