import pytest
from playwright.sync_api import expect

import scm
from scm.bundled import example
from tests.browser.driver import card, chart, choose, enter, go_to, headline, overlapping_labels, press

CHAIN = example("medicines")


def loss(plan):
    """From pgmpy, on tables built from the definitions."""
    from scm.inference.pgmpy_network import pgmpy_distributions

    chances = pgmpy_distributions(CHAIN, plan, list(CHAIN.targets))
    return sum(
        CHAIN[name].loss.get(state, 0) * chance
        for name, own in chances.items()
        for state, chance in zip(CHAIN[name].states, own, strict=True)
    )


@pytest.mark.pgmpy
def test_the_money_shown_for_the_medicines(server, visit):
    curve, idle = scm.frontier(CHAIN), loss({})
    page = visit(f"{server.url}/?model=medicines&budget=12")
    plan, best = curve.at(12), curve.at(curve.best_value.cost)
    left = loss(plan.plan)
    expect(headline(page)).to_contain_text(f"the expected loss falls from {idle:.3g} to {left:.3g} M€ a year.")
    expect(page.get_by_text(f"€{(idle - left) / plan.cost:.2f} saved for each €1 spent")).to_be_visible()
    press(page, "Go to the greatest net benefit")
    expect(card(page, "Net benefit")).to_have_text(f"+{idle - loss(best.plan) - best.cost:.3g} M€")
    expect(chart(page, "risk-and-budget")).to_contain_text(f"Greatest net benefit, at {best.cost:g} M€")
    chart(page, "who-gains").scroll_into_view_if_needed()
    assert overlapping_labels(chart(page, "who-gains")) == []
    enter(page, "What would it take to reach an expected loss of…", f"{left + 1e-6:.7f}")
    press(page, "Use that budget")
    expect(card(page, "Spent")).to_have_text(f"{plan.cost:g} M€")

    go_to(page, "What-if")
    stock, ban = {"Vial stock": "6 months"}, {"Export ban": "strikes"}
    choose(page, "Switch on measures", "Vial stock (6 months)")
    expect(page.get_by_role("row", name="Export ban strikes")).to_contain_text(f"{loss(stock | ban):.3g} M€")
    choose(page, "Make a hazard strike", "Export ban strikes")
    page.reload()
    expect(card(page, "What-if loss")).to_have_text(f"{loss(stock | ban):.3g} M€")
