"""Building a timed model in the words that people use, and making one from a model without time."""

import math
import re

from playwright.sync_api import expect

from scm.ui.tab.workspace import Workspace
from tests.browser.driver import card, choose, dot_position, enter, go_to, headline, pick, press, upload
from tests.formats.books import book_of
from tests.timed_models import contract, firm, needs, timed


def fill(page, **entries):
    for label, text in entries.items():
        page.get_by_role("textbox", name=label, exact=True).fill(text)


def test_a_timed_model_from_nothing_to_a_plan(server, visit):
    page = visit(server.url)
    press(page, "New")
    pick(page, "How often and how long they stop, and the days of stock")
    fill(
        page,
        **{"Currency of its costs": "k€", "What must not run short": "Saline", "What a day's shortage costs": "10"},
    )
    press(page, "Start the chain")
    fill(page, **{"New supplier": "Filler", "It stops": "twice in 10 years", "Each time for": "2 months"})
    fill(page, **{"Stock of it": "2 weeks"})
    press(page, "Add as its supplier")
    before, after = (0.2 * 60 * math.exp(-stock / 60) for stock in (14, 74))
    expect(headline(page)).to_contain_text(f"Saline is short {before:.2g} days a year")

    pick(page, "Measures")
    choose(page, "Add a measure", "Stockpile a product")
    choose(page, "Whose product", "Saline")
    enter(page, "Days of stock that it adds", "60 days")
    enter(page, "One-off cost", "100")
    enter(page, "Yearly cost, if any", "10")
    press(page, "Add this measure")
    go_to(page, "Budget")
    expect(headline(page)).to_contain_text(f"Saline is short {after:.2g} days a year instead of {before:.2g}")
    expect(card(page, "Spent")).to_have_text("188 k€")

    go_to(page, "Model")
    choose(page, "Add a measure", "Add a supplier")
    choose(page, "Which supplier", "A new one")
    choose(page, "What it would supply, and to whom", "Saline: What comes from Filler")
    for label, text in (
        ("The supplier's name", "Second"),
        ("How often it stops", "1 in 5 years"),
        ("For how long, on average", "6 weeks"),
        ("One-off cost", "50"),
    ):
        enter(page, label, text)
    press(page, "Add this measure")
    expect(page.get_by_text("Brings in Second as a supplier.")).to_be_visible()
    expect(headline(page)).to_contain_text(f"Saline is short {before:.2g} days a year")


def test_work_in_days_makes_a_flagged_copy_with_the_same_share_of_time_short(server, visit):
    page = visit(f"{server.url}/model?model=face-masks")
    expect(headline(page)).to_contain_text("20.7%")
    press(page, "Work in days")
    fill(page, **{"How long a typical outage lasts": "2 months"})
    press(page, "Make the copy")
    expect(headline(page)).to_contain_text("Mask plant is short 75.")
    expect(page.get_by_text("Nobody has any stock yet.")).to_be_visible()
    expect(page.get_by_text("assumed figures").first).to_be_visible()
    (entry,) = Workspace(server.folder / "workspace").listing()
    assert entry.name == "Face masks (in days)"


def test_a_stop_follows_its_slider_and_is_kept_in_the_address(server, visit):
    chain = timed(
        firm("Weaver", 0.2, 100, place="China"),
        firm("Local", 0.1, 30),
        firm("Masks", None, None, needs("Weaver", "Local", shares=[0.8, 0.2], stock=8), daily_loss=5),
        measures=[{"name": "Stock", "protects": "Masks", "against": "everything", "days": 96, "cost": 50}],
    )
    page = visit(f"{server.url}/what-if?model={Workspace(server.folder / 'workspace').add(chain).id}&budget=50")
    choose(page, "What if this stops?", "China")
    expect(headline(page)).to_have_text(
        "If China stops for 180 days, Masks runs short on day 10, and 136 days' supply is lost. "
        "With the best plan for the average year within 50, Masks lasts until day 130, and 40 days' supply is lost."
    )
    page.get_by_role("slider", name="Length of the stop").press("ArrowRight")
    expect(headline(page)).to_contain_text("185 days, Masks runs short on day 10, and 140 days' supply")
    expect(page).to_have_url(re.compile("days=185"))
    page.reload()
    expect(headline(page)).to_contain_text("If China stops for 185 days")
    go_to(page, "Budget")
    expect(page.get_by_text("in one year out of 20")).to_be_visible()


def test_the_best_plans_in_a_stop_leave_out_what_is_ruled_out(server, visit):
    address = f"{server.url}/what-if?model=hospital-supplies&stop=Italy&days=90&budget=2000"
    plans = visit(address).get_by_role("row").filter(has_text="Best for")
    expect(plans.filter(has_text="Antibiotic stockpile")).to_have_count(1)
    page = visit(f'{address}&exclude=["Antibiotic stockpile"]')
    expect(page.get_by_text("Best plans here meet the conditions of the Budget page.")).to_be_visible()
    expect(headline(page)).to_contain_text("within €2m and the conditions")
    plans = page.get_by_role("row").filter(has_text="Best for")
    expect(plans).to_have_count(2)
    expect(plans.filter(has_text="Antibiotic stockpile")).to_have_count(0)
    expect(page.get_by_text("Suppose that Italy stops")).not_to_contain_text("Antibiotic stockpile")


def test_a_click_adds_to_the_stop_and_the_best_plan_for_it_can_be_tried(server, visit):
    page = visit(f"{server.url}/what-if?model=hospital-supplies&stop=Spain&days=90&budget=2000")
    page.mouse.click(*dot_position(page, "Vial maker"))
    expect(headline(page)).to_contain_text("If Spain and Vial maker stop for 90 days")
    # The plant has 21 days of vials, and there are 14 days of the antibiotic.
    expect(page.get_by_role("row", name="Antibiotic on day 35").first).to_be_visible()
    expect(page).to_have_url(re.compile("Vial"))
    page.reload()
    expect(headline(page)).to_contain_text("If Spain and Vial maker stop for 90 days")

    page = visit(f"{server.url}/what-if?model=hospital-supplies&stop=Italy&days=90&budget=2000")
    press(page, "Try the plan for this stop")
    expect(headline(page)).to_contain_text("With your plan, Antibiotic lasts throughout.")
    expect(page.get_by_text("No plan does better in this stop for this money.")).to_be_visible()
    enter(page, "Exact amount", "1000")
    expect(page.locator('[data-card="Cost"]')).to_contain_text("€0.87m over the budget")
    enter(page, "Share of output lost (%)", "50")
    expect(headline(page)).to_contain_text(
        "If Italy loses 50% of its output for 90 days, Antibiotic runs short on day 28"
    )


def test_a_whole_workbook_becomes_a_plan_with_nothing_typed_that_it_says(server, visit):
    content = book_of(
        "Supplier;Country;What they supply;Supplies to;Risk rating;Days of stock|Vat;PRC;yeast;Beer;High;10",
        "Product;Cost of one day's shortage (EUR)|Beer;50000",
        "Option;Type;Applies to;One-off cost (EUR);Days of cover|Beer reserve;Stockpile;Beer;300000;50|"
        "Dyke at the vat;Flood wall;Vat;900000;",
    )
    page = visit(server.url)
    press(page, "Open a file")
    upload(page, "beer.xlsx", content)
    button = page.get_by_role("button", name="Confirm the proposed answers")
    expect(button).to_be_in_viewport()
    expect(headline(page)).to_have_count(0)
    enter(page, "How often does a supplier stop that is rated High?", "twice in 5 years")
    enter(page, "How long does an outage last? Nothing is given for Vat.", "50 days")
    press(page, "Confirm the proposed answers")
    enter(page, "Exact amount", "300000")
    before, after = (0.4 * 50 * math.exp(-stock / 50) for stock in (10, 60))
    expect(headline(page)).to_contain_text(f"Beer is short {after:.3g} days a year instead of {before:.3g}")
    expect(headline(page)).to_contain_text('fund "Beer reserve"')


def test_an_assumed_figure_is_replaced_from_its_list(server, visit):
    page = visit(server.url)
    press(page, "Open a file")
    upload(page, "beer.csv", b"Supplier,Customer,Outages a year,Days of stock\nVat,Beer,0.4,10\n")
    press(page, "Confirm the proposed answers")
    press(page, "Review them")
    box = page.get_by_role("textbox", name=re.compile("Your .*length"))
    box.fill("50 days")
    box.press("Enter")
    expect(headline(page)).to_contain_text(f"Beer is short {0.4 * 50 * math.exp(-10 / 50):.3g} days a year")
    expect(box).to_have_count(0)


def test_the_terms_of_a_contract_have_room_at_1440_pixels(server, visit):
    stored = Workspace(server.folder / "workspace").add(contract(ready_months=3))
    page = visit(f"{server.url}/?model={stored.id}&budget=100")
    page.set_viewport_size({"width": 1440, "height": 900})
    sentence = page.get_by_role("cell", name="Imports covers 40% of the need")
    expect(sentence).to_be_visible()
    assert sentence.bounding_box()["width"] > 300
    go_to(page, "Model")
    page.get_by_text("Remove this participant").scroll_into_view_if_needed()
    expect(page.get_by_test_id("data-grid-canvas")).to_contain_text("Starts after")
    assert page.get_by_test_id("data-grid-canvas").bounding_box()["width"] > 1000


def test_a_contract_is_entered_as_it_reads_and_undo_takes_its_counting_back(server, visit):
    works = [
        firm(name, None, None, needs("Plant", name=what, stock=14), daily_loss=10)
        for name, what in (("A", "chlorine"), ("B", ""))
    ]
    chain = timed(firm("Plant", 0.2, 120, spread=0), *works, targets=["A", "B"], appraisal={"years": 2, "discount": 0})
    workspace = Workspace(server.folder / "workspace")
    stored = workspace.add(chain)
    page = visit(f"{server.url}/model?model={stored.id}")
    pick(page, "Measures")
    choose(page, "Add a measure", "Stockpile an input")
    choose(page, "Who keeps the stock", "A")
    choose(page, "Which input", "chlorine from Plant")
    choose(page, "Also at these sites, for the same price", "B")
    enter(page, "Days of stock that it adds", "6")
    enter(page, "One-off cost", "10")
    enter(page, "Ready in", "6 months")
    press(page, "Add this measure")
    expect(page.get_by_text("Outages are now counted one by one")).to_be_visible()
    press(page, "Undo")
    expect(page.get_by_text("Outages are now counted one by one")).to_have_count(0)
    assert workspace.open(stored.id).chain == chain
    press(page, "Redo")

    choose(page, "Add a measure", "Add a supplier")
    choose(page, "Which supplier", "A new one")
    choose(page, "What it would supply, and to whom", "A: chlorine from Plant")
    enter(page, "The supplier's name", "Imports")
    enter(page, "Covers this share of the need (%)", "40")
    enter(page, "Starting after", "3 weeks")
    enter(page, "One-off cost", "100")
    press(page, "Add this measure")
    go_to(page, "Budget")
    enter(page, "Exact amount", "110")
    # A lacks everything until day 21, and 60% after that. The stock lasts 14 days at first, and then 20.
    at_a, at_b = (0.2 * (days - 0.75 * 6) for days in (7 + 0.6 * 99, 106))
    expect(card(page, "Short")).to_have_text(f"{(at_a + at_b) / 2:.3g} days")
    expect(headline(page)).to_contain_text(f"falls from 424 to {10 * (at_a + at_b):.0f} a year")


def test_a_workbook_is_read_back_and_one_choice_mends_a_unit_or_the_direction(server, visit):
    links = "Customer;Supplier;Item;Our stock|Vat;Beer;yeast;{}"
    page = visit(server.url)
    press(page, "Open a file")
    upload(page, "beer.xlsx", book_of(links.format(2), "Product;Loss a day;Sales (€m)|Vat;5;12"))
    expect(page.get_by_text("Vat gets its yeast from Beer, and holds 2 days.")).to_be_visible()
    expect(page.get_by_text("No outages were found").last).to_be_visible()
    expect(page.get_by_text('"Sales (€m)" on "S2": 12')).to_be_visible()
    page.get_by_text("Change", exact=True).first.click()
    choose(page, "The customer's stock: its unit", "weeks")
    expect(page.get_by_text("Vat gets its yeast from Beer, and holds 14 days.")).to_be_visible()
    press(page, "The links run the other way")
    expect(page.get_by_text("Beer gets its yeast from Vat, and holds 14 days.")).to_be_visible()
    upload(page, "beer v2.xlsx", book_of(links.format(3), "Product;Loss a day|Beer;5"))
    expect(page.get_by_text("Beer gets its yeast from Vat, and holds 21 days.")).to_be_visible()
