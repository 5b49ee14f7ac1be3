from dataclasses import replace

import pytest
from playwright.sync_api import expect

from scm.bundled import example
from scm.model import Plan, Scenario
from scm.ui.tab.workspace import Workspace
from tests.browser.driver import press
from tests.browser.waiting import settle


@pytest.mark.parametrize("redrawn_between", [False, True])
def test_a_double_click_deletes_one_scenario_and_undo_brings_it_back(server, visit, redrawn_between):
    chain, workspace = example("paper-2-3-1"), Workspace(server.folder / "workspace")
    first = chain.participants[0]
    kept = tuple(Scenario(name, shocks=Plan({first.name: first.states[-1]})) for name in "ABC")
    model = workspace.add(replace(chain, scenarios=kept)).id
    page = visit(f"{server.url}/what-if?model={model}")
    delete = page.get_by_role("button", name="Delete")
    if redrawn_between:
        # Time stands still for the page's animations, so the second click is prompt however busy the machine is.
        paused = page.add_style_tag(content="button { animation-play-state: paused !important; }")
        delete.click()
        expect(page.locator(".st-key-once-1-scenario-B")).to_be_visible()
        box = delete.bounding_box()
        page.mouse.click(box["x"] + 5, box["y"] + 5)
        paused.evaluate("style => style.remove()")

    else:
        delete.dblclick()
    expect(page.get_by_text('The scenario "A" was deleted.')).to_be_visible()
    settle(page)
    assert workspace.open(model).chain.scenarios == kept[1:]
    press(page, "Undo")
    assert workspace.open(model).chain.scenarios == kept
