import json
import re

import pytest
from playwright.sync_api import expect

from scm.bundled import EXAMPLES, example
from scm.formats.model_file import model_json
from scm.model.generator import generate
from scm.text import percent
from tests.browser.driver import (
    CROSS_CHECKED,
    Server,
    card,
    chart,
    choose,
    enter,
    expect_risk,
    go_to,
    headline,
    overlapping_labels,
    pick,
    press,
    upload,
)
from tests.browser.waiting import settle, wait_until
from tests.chains import AWKWARD_NAMES, diamond
from tests.oracle import Enumeration, least_risk

CASE = "paper-2-3-1"
PLANS = Enumeration(example(CASE)).plans()


def slider(page):
    return page.get_by_role("slider", name="Budget", exact=True)


def test_the_first_screen_has_the_answer_the_slider_and_the_curve(server, visit):
    page = visit(server.url)
    expect(headline(page)).to_contain_text(re.compile(r"With .* k€, protect .*: the risk falls from"))
    for part in (headline(page), slider(page), chart(page, "risk-and-budget"), chart(page, "network")):
        expect(part).to_be_in_viewport(ratio=1)
    expect(page.get_by_text(CROSS_CHECKED)).to_be_in_viewport()


def test_the_answer_follows_the_slider_before_it_is_released_and_by_keyboard(server, visit):
    page = visit(f"{server.url}/?model={CASE}&budget=0")
    box = slider(page).bounding_box()
    page.mouse.move(box["x"] + 8, box["y"] + box["height"] / 2)
    page.mouse.down()
    for share in (0.3, 0.7):
        page.mouse.move(box["x"] + box["width"] * share, box["y"] + box["height"] / 2, steps=12)
        budget = int(slider(page).input_value())
        expect(headline(page)).to_contain_text(f"With {budget},")
        expect_risk(page, percent(least_risk(PLANS, budget)))
    page.mouse.up()
    page.keyboard.press("ArrowRight")
    expect(headline(page)).to_contain_text(f"With {budget + 1},")
    page.keyboard.press("End")
    expect(page.get_by_text("More money buys nothing: 190")).to_be_visible()


def test_typed_amounts_and_the_reverse_question(server, visit):
    page = visit(f"{server.url}/?model={CASE}")
    enter(page, "Exact amount", "1,200")
    expect(page.get_by_text('What does "1,200" mean?')).to_be_visible()
    enter(page, "Exact amount", "122,5")
    expect_risk(page, percent(least_risk(PLANS, 122.5)))
    enter(page, "What would it take to reach a risk of… (%)", "1")
    expect(page.get_by_text("No budget reaches 1%. The floor is 2%")).to_be_visible()
    enter(page, "What would it take to reach a risk of… (%)", "10")
    press(page, "Use that budget")
    expect(slider(page)).to_have_value(f"{min(cost for cost, risk, _ in PLANS if risk <= 0.1):g}")


def test_a_bad_upload_lists_its_problems_and_names_stay_text(server, visit):
    page = visit(f"{server.url}/?model={CASE}&budget=50")
    text = model_json.write(diamond(AWKWARD_NAMES))
    broken = json.loads(text)
    broken["participants"][0]["own"] = [0.5, 0.4]
    broken["participants"][1]["costs"]["operational"] = -3
    press(page, "Open a file")
    upload(page, "broken.json", json.dumps(broken).encode())
    expect(page.get_by_role("alert")).to_contain_text(f"{AWKWARD_NAMES[0]}, own risk: the probabilities add up to 0.9")
    expect(page.get_by_role("alert")).to_contain_text(f'{AWKWARD_NAMES[1]}: the cost of "operational" is -3')
    press(page, "Close")
    expect(headline(page)).to_contain_text("With 50, protect Supplier 1")
    press(page, "Open a file")
    upload(page, "mended.json", text.encode())
    expect(headline(page)).to_contain_text(f"protect {AWKWARD_NAMES[0]}: the risk falls from 15.4% to 6%")
    for name in AWKWARD_NAMES:
        expect(chart(page, "network")).to_contain_text(name)


def test_conditions_restrict_the_plan(server, visit):
    page = visit(f"{server.url}/?model={CASE}&budget=140")
    pick(page, "Conditions: assume a shock, require or rule out an option")
    choose(page, "Assume these shocks", "Supplier 1: disrupted")
    choose(page, "Rule out: never fund", "Supplier 4")
    choose(page, "Require: fund in every plan", "Supplier 2: operational")
    plans = Enumeration(example(CASE)).plans({"Supplier 1": "disrupted"}, {"Supplier 2": "operational"}, ["Supplier 4"])
    expect_risk(page, percent(least_risk(plans, 140)))
    enter(page, "Exact amount", "70")
    expect(page.get_by_text("cost 78, more than the budget of 70")).to_be_visible()
    press(page, "Clear conditions")
    expect_risk(page, percent(least_risk(PLANS, 70)))


@pytest.mark.parametrize(
    ("method", "series"),
    [("Genetic algorithm", "Genetic algorithm"), ("Exact, Pyomo + Couenne or SCIP", "General-purpose solver")],
)
def test_the_slider_starts_a_solve_with_the_chosen_method(server, visit, method, series):
    page = visit(f"{server.url}/?model={CASE}&budget=111")
    pick(page, method)
    slider(page).press("ArrowRight")
    expect(headline(page)).to_contain_text("With 112,")
    expect(page.get_by_text(f"Solved by the {series.lower()}")).to_be_visible()
    expect_risk(page, percent(least_risk(PLANS, 112)))
    expect(card(page, "Best plan?")).to_have_text("Yes, proven")
    expect(chart(page, "risk-and-budget").locator(".legend")).to_contain_text(series)


def test_a_sweep_draws_a_point_for_each_budget(server, visit):
    page = visit(f"{server.url}/?model=paper-4-1-1&budget=0")
    pick(page, "Genetic algorithm")
    press(page, "Range")
    count = page.get_by_role("slider", name="Number of budgets")
    expect(count).to_have_value("8")
    count.press("Home")
    page.keyboard.press("ArrowRight")
    settle(page)
    press(page, "Sweep budgets")
    expect(chart(page, "risk-and-budget").locator(".scatterlayer .trace").last.locator(".point")).to_have_count(3)


def test_cancelling_a_slow_solve_leaves_no_process_or_folder(tmp_path, visit):
    def solvers():
        """Each solve is a worker with a solver under it. The cross-check's worker stands alone."""
        return [process for process in own.descendants() if process.ppid() != own.process.pid]

    def gone(processes):
        return not any(p.is_running() and p.status() != "zombie" for p in processes)

    with Server(tmp_path) as own:
        page = visit(own.url)
        press(page, "Open a file")
        upload(page, "hard.json", model_json.write(generate([10, 10, 1])).encode())
        pick(page, "Exact, Pyomo + Couenne or SCIP")
        first = wait_until(solvers)
        first.append(first[0].parent())
        slider(page).press("ArrowRight")
        wait_until(lambda: gone(first))
        second = wait_until(solvers)
        second.append(second[0].parent())
        press(page, "Cancel")
        wait_until(lambda: gone(second))
        wait_until(lambda: len(list((tmp_path / "tmp").glob("ripple-*"))) <= 1)
        expect(page.get_by_text("Cancelled.")).to_be_visible()
        press(page, "Start again")
        wait_until(solvers)
        everyone = own.descendants()
    wait_until(lambda: gone(everyone))


def test_no_labels_overlap_in_any_example(server, visit):
    page = visit(server.url, width=1024)
    go_to(page, "Model")
    for name in EXAMPLES:
        choose(page, "Model", example(name).name)
        expect(chart(page, "network")).to_contain_text(example(name).name)
        assert overlapping_labels(chart(page, "network")) == [], name


def test_a_large_chain_groups_minor_suppliers_and_can_be_searched(server, visit):
    page = visit(f"{server.url}/?model=batteries-200")
    expect(chart(page, "network")).to_contain_text("109 others")
    choose(page, "Find a participant, and show its neighbourhood", "Refiner 52")
    expect(chart(page, "network")).to_contain_text("Around Refiner 52")
    expect(chart(page, "network")).to_contain_text(example("batteries-200")["Refiner 52"].suppliers[0])


def test_a_tangled_chain_is_estimated_bounded_and_not_called_proven(server, visit):
    page = visit(server.url)
    press(page, "Open a file")
    upload(page, "tangled.json", model_json.write(generate([110, 60, 30, 8, 1], rules=True, sharing=1)).encode())
    expect(headline(page)).to_contain_text("estimated; 95% interval")
    expect(card(page, "Best plan?")).to_have_text("Not proven")
    expect(chart(page, "risk-and-budget")).to_contain_text("lower bound")
    # Cancelling only saves time here. On a slow machine the search has reached its limit already.
    page.locator(".st-key-cancel-frontier button").evaluate_all("buttons => buttons[0]?.click()")
    expect(page.get_by_text("Looking for better plans")).to_have_count(0)
    go_to(page, "What-if")
    press(page, "Start from the best plan")
    expect(page.locator('[data-card="What-if risk"]')).to_contain_text("estimated")


def test_a_reload_keeps_the_method_and_the_tab(server, visit):
    page = visit(f"{server.url}/?model={CASE}")
    pick(page, "Genetic algorithm")
    expect(page).to_have_url(re.compile("method=ga"))
    page.reload()
    expect(page.get_by_text("Solved by the genetic algorithm")).to_be_visible()
    go_to(page, "Insights")
    page.get_by_role("tab", name="Why this plan?").click()
    expect(page).to_have_url(re.compile("tab=Why"))
    page.reload()
    expect(page.get_by_role("tab", name="Why this plan?")).to_have_attribute("aria-selected", "true")


def test_a_required_option_over_the_budget_leaves_the_curve_and_the_conditions(server, visit):
    pin = json.dumps({"Resin works": "operational"})
    page = visit(f"{server.url}/?model=face-masks&budget=1&pin={pin}")
    cost = example("face-masks")["Resin works"].costs["operational"]
    expect(page.get_by_text(f"The required options cost {cost:g} k€, more than the budget of 1 k€.")).to_be_visible()
    expect(headline(page)).to_contain_text(f"With {cost:g} k€, protect Resin works")
    expect(chart(page, "risk-and-budget")).to_be_visible()
    expect(page.get_by_text("Conditions: assume a shock")).to_be_visible()
