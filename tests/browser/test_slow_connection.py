"""A widget's script can reach the browser after the page has been redrawn. It must still start from the true value."""

import re

from playwright.sync_api import expect

from tests.browser.driver import go_to, headline, press

WIDGET_SCRIPTS = re.compile(r"/(TextInput|Selectbox|Multiselect|Radio)\.[\w-]+\.js")


def redraw_before_the_widgets_load(page):
    held = []
    page.route(WIDGET_SCRIPTS, lambda route: held.append(route))
    page.reload()
    press(page, "Open a file")
    assert held
    while held:
        held.pop().continue_()
    page.unroute(WIDGET_SCRIPTS)
    page.get_by_role("textbox").first.wait_for()
    page.get_by_role("combobox").first.wait_for()
    press(page, "Open a file")


def test_widgets_that_load_late_change_nothing(server, visit):
    page = visit(f"{server.url}/?model=paper-2-3-1&budget=50")
    before = headline(page).inner_text()
    redraw_before_the_widgets_load(page)
    expect(page.get_by_role("textbox", name="Exact amount")).to_have_value("50")
    expect(headline(page)).to_have_text(before)
    assert not page.get_by_role("alert").count()


def test_an_editor_that_loads_late_does_not_edit_the_model(server, visit):
    page = visit(server.url)
    go_to(page, "Model")
    saved = sorted((server.folder / "workspace").rglob("*.json"))
    redraw_before_the_widgets_load(page)
    expect(page.get_by_role("textbox", name="Name", exact=True)).to_have_value("Mask plant")
    expect(page.get_by_test_id("stMultiSelect").first).to_contain_text("Ear loop maker")
    assert sorted((server.folder / "workspace").rglob("*.json")) == saved
    assert not page.get_by_role("alert").count()
