from dataclasses import replace

from playwright.sync_api import expect

from scm.model import FrozenMap, Hazard, Level, Measure, SupplyChain
from scm.text import percent
from scm.ui.tab.workspace import Workspace
from tests.browser.driver import card, choose, enter, expect_risk, go_to, headline, paste_in_grid, pick, press
from tests.browser.waiting import wait_until
from tests.chains import ruled
from tests.oracle import Enumeration

START = SupplyChain(
    "Masks",
    "Plant",
    (
        replace(ruled("Resin", 1, 0.1, cost=60), place="Coast"),
        replace(ruled("Port", 1, 0.02, cost=25), place="coast"),
        ruled("Plant", 2, 0.01, (["Resin"], 0.9), (["Port"], 0.3)),
    ),
    currency="k€",
)


def test_a_hazard_a_stockpile_and_losses_entered_by_hand_give_the_enumerated_plan(server, visit):
    resin, port, plant = START.participants
    named = replace(
        plant.behaviour, inputs=(replace(plant.behaviour.inputs[0], name="resin"), plant.behaviour.inputs[1])
    )
    meant = replace(
        START,
        participants=(resin, port, replace(plant, behaviour=named)),
        hazards=(Hazard("Flood", 0.05, FrozenMap({"Resin": 0.7, "Port": 0.7})),),
        measures=(Measure("Stockpile resin at Plant", (Level("funded", 20, 0.8),), "input", ("Plant",), "resin"),),
    )
    workspace = Workspace(server.folder / "workspace")
    model = workspace.add(START).id

    def saved():
        return workspace.open(model).chain

    page = visit(f"{server.url}/model?model={model}")
    pick(page, "Hazards")
    enter(page, "Name of the hazard", "Flood")
    enter(page, "Chance that it strikes (%)", "5")
    choose(page, "It hits everyone in", "Coast")
    enter(page, "Chance that each is then disrupted (%)", "70")
    press(page, "Add this hazard")
    pick(page, "Measures")
    choose(page, "Add a measure", "Stockpile an input")
    choose(page, "Which input", "What comes from Resin")
    enter(page, "What is this input called", "resin")
    enter(page, "How much it helps (%)", "80")
    expect(page.get_by_text("a loss of resin gets through to Plant 18% of the time, not 90%")).to_be_visible()
    page.get_by_role("textbox", name="One-off cost", exact=True).fill("20")
    press(page, "Add this measure")
    expect(page.get_by_text("Undo takes back adding Stockpile resin at Plant")).to_be_visible()
    assert saved() == meant

    go_to(page, "Budget")
    enter(page, "Exact amount", "50")
    _, risk, plan = min((entry for entry in Enumeration(meant).plans() if entry[0] <= 50), key=lambda e: e[1])
    assert set(plan) == {"Stockpile resin at Plant", "Port"}
    expect_risk(page, percent(risk))
    for name in plan:
        expect(page.locator(".rp-table td:first-child", has_text=name).first).to_be_visible()
    expect(card(page, "Spent")).to_have_text("45 k€")

    go_to(page, "Model")
    pick(page, "Participants")
    press(page, "Turn this rule into a table")
    expect(page.get_by_text('The measure "Stockpile resin at Plant" would go too')).to_be_visible()
    press(page, "Leave it")
    pick(page, "Details")
    pick(page, "Several targets, and the money at stake")
    enter(page, "Loss when a target is fully disrupted", "1000")
    press(page, "Count losses in money")
    choose(page, "Add a target", "Port")
    enter(page, "Its loss when fully disrupted", "50")
    press(page, "Make it a target")
    paste_in_grid(page, 0, 2, "2000\n300")
    enter(page, "Period", "year")
    wait_until(lambda: [saved()[name].loss for name in saved().targets] == [{"disrupted": 2000}, {"disrupted": 300}])
    expect(headline(page)).to_contain_text(f"expected loss is {Enumeration(saved()).loss({}):.0f} k€ a year")
