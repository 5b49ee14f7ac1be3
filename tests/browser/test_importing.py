import re

from playwright.sync_api import expect

from tests.browser.driver import chart, choose, enter, expect_risk, headline, press, upload

HEADER = "Vendor,Customer,Part,Probability,Budget line\n"
SPRING = f"""{HEADER}Oak Resin,Pine Mould,resin,High,40
Pine Mould,Oak Resin,drums,Low,25
Pine Mould,Yew Plant,housings,Low,25
Oak Resin Ltd,Yew Plant,glue,High,40
Yew Plant,,,0,
"""
SUMMER = SPRING + "Ash Wire,Yew Plant,wire,Low,5\n"


def answer(page, rating, text):
    enter(page, f"What probability does {rating} stand for?", text)


def test_a_messy_list_becomes_a_plan_and_is_updated_and_restored(server, visit):
    page = visit(server.url)
    press(page, "Open a file")
    upload(page, "chain.dne", b"bnet chain {}")
    expect(page.get_by_role("alert")).to_contain_text("Netica network")
    upload(page, "typo.csv", b"Participant,Supplies,Disruption probability\nOak,Yew,140%\nYew,,0.1\n")
    expect(page.locator(".rp-wrong")).to_have_text("140%")

    upload(page, "spring.csv", SPRING.encode())
    expect(page.get_by_role("button", name="Confirm the proposed answers")).to_be_visible()
    expect(page.locator(".rp-loop li")).to_have_count(2)
    answer(page, "High", "30%")
    answer(page, "Low", "10%")
    expect(page.locator(".rp-loop del")).to_have_text("Pine Mould → Oak Resin")
    # The two spellings are still two firms: 1 − 0.7 × 0.7 × 0.9.
    expect(page.get_by_text("is 55.9%.")).to_be_visible()
    choose(page, re.compile("spelt almost alike"), "Merge as Oak Resin")
    expect(page.get_by_text("is 37%.")).to_be_visible()
    choose(page, "Role of column E", "Cost")
    expect(page.get_by_text("2 can be funded")).to_be_visible()
    expect(chart(page, "preview")).to_contain_text("Pine Mould")
    press(page, "use this model")
    enter(page, "Exact amount", "40")
    expect(headline(page)).to_contain_text("protect Oak Resin: the risk falls from 37% to 10%")

    press(page, "Update from a list")
    upload(page, "summer.csv", SUMMER.encode())
    expect(page.get_by_text("is 43.3%. Before the update, it was 37%.")).to_be_visible()
    press(page, "Update the model")
    expect(page.get_by_text("New: Ash Wire.")).to_be_visible()
    expect_risk(page, "19%")
    press(page, "Undo the update")
    expect_risk(page, "10%")

    press(page, "Open a file")
    upload(page, "links.csv", b"Source,Target\na,b\n")
    upload(page, "firms.csv", b"Id,Name,Probability\na,Mine,0.5\nb,Mill,0.2\n", box=1)
    expect(page.get_by_text("is 60%.")).to_be_visible()
    press(page, "Use this model")
    press(page, "See who matters most")
    expect(page.get_by_role("tab", name="Where is the chain weak?")).to_have_attribute("aria-selected", "true")
    expect(page.get_by_role("alert")).to_have_count(0)
