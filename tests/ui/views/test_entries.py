"""Nothing that is typed is lost, and a button acts on what it was drawn for.

Another tab's save reaches this tab only with its next action, which is the hardest case.
"""

import json
import re
from dataclasses import replace
from html import unescape
from types import SimpleNamespace

import pytest
import streamlit as st
from streamlit.testing.v1 import AppTest

from scm.model import Scenario, Stop
from scm.model.edits.growing import Entry, add_supplier
from scm.model.edits.outages import set_figures
from scm.model.edits.participants import blank_chain, remove_participant, rule_to_table
from scm.model.edits.references import renamed
from scm.ui.tab.document import Document
from scm.ui.tab.session import Session
from scm.ui.tab.workspace import Workspace
from tests.browser.waiting import PATIENCE_SECONDS
from tests.timed_models import firm, needs, timed

SAVED, ONE_WAITS = "All edits are saved", "1 entry is not applied"
RATE, LENGTH = "How often it stops", "For how long, on average"


def model_page():
    import runpy

    from scm.bundled import page_file
    from scm.ui.tab.session import session
    from scm.ui.widgets.display import notice

    session().begin_run()
    notice(session().notices)
    runpy.run_path(str(page_file("model")))


def scenarios_section():
    from scm.model import Scenario
    from scm.ui.tab.session import session
    from scm.ui.views import what_if

    session().begin_run()
    what_if.scenarios(Scenario())


class Tab:
    def __init__(self, folder, chain, script=model_page):
        self.session = Session(Document.create(Workspace(folder), chain))
        self.app = AppTest.from_function(script, default_timeout=PATIENCE_SECONDS)
        self.app.session_state["session"] = self.session
        self.run()

    @property
    def chain(self):
        """As it is stored, in the only model of the workspace."""
        (entry,) = self.session.workspace.listing()
        return self.session.workspace.open(entry.id).chain

    @property
    def text(self):
        return unescape(" ".join(element.proto.body for element in self.app.get("html")))

    def run(self):
        assert not self.app.run().exception

    def find(self, kind, label):
        return next(widget for widget in getattr(self.app, kind) if widget.label == label)

    def enter(self, label, text):
        self.find("text_input", label).set_value(text)
        self.run()

    def box(self, label):
        return self.find("text_input", label).value

    def choose(self, label, option, kind="selectbox"):
        self.find(kind, label).set_value(option)
        self.run()

    def press(self, label):
        self.find("button", label).click()
        self.run()

    def go_to(self, section):
        self.session.memory["section"] = section
        self.run()

    def select(self, name):
        self.choose("Participant to edit (or click it in the network)", name)

    def type_in_grid(self, row, column, text):
        """AppTest has no grids, so this sends what the browser would."""
        states = self.app._tree.get_widget_states()
        edits = {"edited_rows": {row: {f"c{column}": text}}, "added_rows": [], "deleted_rows": []}
        states.widgets.add(id=self.app.dataframe[0].proto.id, string_value=json.dumps(edits))
        assert not self.app._run(states).exception

    def elsewhere(self, function, *arguments, **fields):
        other = Document.open(self.session.workspace, self.session.document.id)
        other.edit(function(other.chain, *arguments, **fields))


@pytest.fixture(autouse=True)
def no_components(monkeypatch):
    """Components are registered with one Streamlit runtime, and each AppTest has its own."""
    monkeypatch.setattr("scm.ui.views.answer_parts.network", lambda *_, **__: [])
    monkeypatch.setattr("scm.ui.widgets.components.chart", lambda *_, **__: None)


def saline(**more):
    return timed(
        firm("Resin", 0.5, 20),
        firm("North", 0.2, 61, needs("Resin", name="resin")),
        firm("South", 0.1, 10),
        firm("Saline", None, None, needs("North", name="bags"), needs("South")),
        **more,
    )


@pytest.fixture
def tab(tmp_path):
    return Tab(tmp_path, saline())


def begin_second_source(tab):
    tab.go_to("Measures")
    tab.choose("Add a measure", "Add a supplier")
    tab.choose("Which supplier", "A new one")
    tab.choose("What it would supply, and to whom", ["North: resin from Resin"], "multiselect")
    tab.enter("The supplier's name", "Sprcue")
    tab.enter(RATE, "1 in 4 years")
    tab.enter(LENGTH, "17 days")


def add_second_source(tab):
    begin_second_source(tab)
    tab.enter("One-off cost", "5")
    tab.press("Add this measure")


def test_a_half_filled_form_outlasts_another_section_and_another_tabs_rename(tab):
    begin_second_source(tab)
    tab.go_to("Hazards")
    assert ONE_WAITS in tab.text
    assert "Waiting in the new measure." in tab.text
    assert SAVED not in tab.text
    tab.elsewhere(renamed, "North", "Nord")
    tab.go_to("Measures")
    assert (tab.box("The supplier's name"), tab.box(LENGTH)) == ("Sprcue", "17 days")
    tab.enter("One-off cost", "5")
    tab.elsewhere(renamed, "Resin", "Polymer")
    tab.press("Add this measure")
    assert tab.chain["Nord"].suppliers == ("Polymer", "Sprcue")
    assert SAVED in tab.text


def test_a_form_outlasts_a_visit_to_another_model_until_it_is_discarded(tab):
    begin_second_source(tab)
    own = tab.session.document.id
    tab.session.open("antibiotic")
    tab.run()
    assert ONE_WAITS not in tab.text
    tab.session.open(own)
    tab.go_to("Measures")
    assert tab.box("The supplier's name") == "Sprcue"
    tab.press("Discard")
    assert SAVED in tab.text
    assert tab.find("selectbox", "Add a measure").value is None


@pytest.mark.parametrize("learns_first", [True, False])
def test_a_new_supplier_goes_to_the_firm_that_another_tab_renamed(tab, learns_first):
    tab.select("North")
    tab.elsewhere(renamed, "North", "Nord")
    tab.elsewhere(set_figures, "Nord", rate=0.3)
    if learns_first:
        tab.run()
        assert "another tab: renaming North to Nord, and the change to" in tab.text
    tab.find("text_input", "New supplier").set_value("Ink")
    tab.press("Add as its supplier")
    assert (tab.chain.customers["Ink"], tab.chain["Nord"].rate) == (("Nord",), 0.3)
    assert tab.box("Name") == "Nord"


def test_a_new_supplier_for_a_firm_that_another_tab_removed_waits(tab):
    tab.select("North")
    tab.elsewhere(remove_participant, "North")
    tab.find("text_input", "New supplier").set_value("Ink")
    tab.press("Add as its supplier")
    assert "Ink" not in tab.chain.names
    assert "not applied, because North had been removed" in tab.text
    assert ONE_WAITS in tab.text
    assert tab.box("New supplier") == "Ink"


def test_correcting_a_second_sources_name_is_a_rename(tab):
    add_second_source(tab)
    tab.enter("The supplier's name", "Spruce")
    assert (tab.chain["Spruce"].rate, tab.chain["Spruce"].length) == (0.25, 17)
    assert [(m.name, m.opens) for m in tab.chain.measures] == [("Bring in Spruce", "Spruce")]
    assert "Undo takes back renaming Sprcue to Spruce." in tab.text


def test_one_scenario_is_deleted_and_can_be_brought_back_there(tmp_path):
    kept = tuple(Scenario(name, stop=Stop(("North",), 30)) for name in "ABC")
    tab = Tab(tmp_path, replace(saline(), scenarios=kept), scenarios_section)
    tab.find("button", "Delete").click()
    click = tab.app._tree.get_widget_states()
    for _ in range(2):
        tab.app._run(click)
    assert tab.chain.scenarios == kept[1:]
    assert 'The scenario "A" was deleted.' in tab.text
    tab.press("Undo")
    assert tab.chain.scenarios == kept


def test_a_repeated_click_removes_one_participant(tab):
    tab.select("Resin")
    tab.find("button", "Remove this participant").click()
    click = tab.app._tree.get_widget_states()
    for _ in range(2):
        tab.app._run(click)
    assert list(tab.chain.by_name) == ["North", "South", "Saline"]
    assert "is the target" not in tab.text


def test_removing_a_firm_that_a_saved_stop_names_gives_notice(tmp_path):
    tab = Tab(tmp_path, replace(saline(), scenarios=(Scenario("Fire", stop=Stop(("South",), 30)),)))
    tab.select("South")
    tab.press("Remove this participant")
    assert 'The scenario "Fire" is kept, but no longer fits the model. There is no participant' in tab.text


def test_leaving_an_input_to_an_unfunded_source_is_asked_first(tab):
    add_second_source(tab)
    tab.go_to("Participants")
    tab.select("Resin")
    tab.press("Remove this participant")
    assert "Resin" in tab.chain.names
    assert "North would get no resin at all until Sprcue is funded" in tab.text
    assert re.search(r"With no action, the shortage would rise from [\d.]+ .*?to 365", tab.text)
    tab.press("Make it anyway")
    assert "Resin" not in tab.chain.names


def test_an_edit_that_was_agreed_to_does_not_overwrite_another_tabs(tab):
    add_second_source(tab)
    tab.go_to("Participants")
    tab.select("Resin")
    tab.press("Remove this participant")
    tab.elsewhere(set_figures, "South", rate=0.3)
    tab.press("Make it anyway")
    assert "Resin" in tab.chain.names
    assert tab.chain["South"].rate == 0.3
    assert "Your edit was not made" in tab.text


def test_the_length_stays_when_the_rate_is_cleared_and_typed_again(tab):
    tab.select("North")
    tab.enter(RATE, "")
    assert ONE_WAITS in tab.text
    tab.enter(RATE, "1 in 2 years")
    assert (tab.chain["North"].rate, tab.chain["North"].length, tab.chain.origins) == (0.5, 61, ())
    assert SAVED in tab.text


@pytest.mark.parametrize("labels", [(RATE, LENGTH), (LENGTH, RATE)])
def test_clearing_both_halves_takes_the_outages_away(tab, labels):
    tab.select("North")
    for label in labels:
        tab.enter(label, "")
    assert not tab.chain["North"].outages
    assert SAVED in tab.text
    assert [tab.box(label) for label in labels] == ["", ""]


@pytest.mark.parametrize("here", [True, False])
def test_refused_entries_outlast_a_rename(tab, here):
    tab.select("North")
    tab.enter(LENGTH, "ages")
    tab.type_in_grid(0, 2, "plenty")
    tab.go_to("Costs")
    tab.type_in_grid(list(tab.app.dataframe[0].value["c0"]).index("North"), 1, "dear")
    tab.go_to("Participants")
    if here:
        tab.enter("Name", "Nord")
    else:
        tab.elsewhere(renamed, "North", "Nord")
        tab.run()
    assert "3 entries are not applied" in tab.text
    assert (tab.box(LENGTH), tab.app.dataframe[0].value["c2"][0]) == ("ages", "plenty")
    tab.go_to("Costs")
    assert ["⚠ Nord", "dear"] in tab.app.dataframe[0].value.values.tolist()
    assert "North" not in tab.text.replace("renaming North", "")


def test_a_cell_lands_on_its_firm_though_another_tab_has_changed_the_rows(tab):
    tab.go_to("Costs")
    row = list(tab.app.dataframe[0].value["c0"]).index("South")
    tab.elsewhere(remove_participant, "Resin")
    tab.elsewhere(renamed, "South", "Sud")
    tab.type_in_grid(row, 1, "7")
    assert {p.name: list(p.costs.values()) for p in tab.chain.participants} == {"North": [], "Sud": [7], "Saline": []}


def test_undo_does_not_split_the_model_after_another_tabs_edit(tab):
    tab.select("North")
    tab.enter(LENGTH, "5 days")
    tab.elsewhere(set_figures, "South", rate=0.3)
    tab.press("Undo")
    assert (tab.chain["North"].length, tab.chain["South"].rate) == (5, 0.3)


def test_a_what_if_follows_a_rename(tab):
    tab.session.change_view(stop=Stop(("North",), 30))
    tab.elsewhere(renamed, "North", "Nord")
    tab.run()
    assert tab.session.view.stop == Stop(("Nord",), 30)


def test_the_placeholder_of_a_rule_goes_once_its_table_is_typed_over(tmp_path, monkeypatch):
    chain = rule_to_table(add_supplier(blank_chain(target="Plant"), "Plant", Entry("Mill", 0.1)), "Plant")
    entries = []

    def grid(key, data, on_typed_change):
        st.session_state[key] = SimpleNamespace(typed=entries)
        st.button("Send", on_click=on_typed_change)

    def type_row(row, text):
        entries.append({"ticket": len(entries) + 1, "name": "Plant", "cells": [[row, 1, text]]})
        tab.press("Send")

    monkeypatch.setattr("scm.ui.views.editor.tables.component", lambda name: grid)
    tab = Tab(tmp_path, chain)
    type_row(0, "2")
    tab.press("Undo")
    type_row(1, "70")
    assert "is an illustrative" in tab.text
    type_row(0, "2")
    assert "is an illustrative" not in tab.text
    assert (tab.chain["Plant"].behaviour.rows, tab.chain.origins) == (((0.98, 0.02), (0.3, 0.7)), ())
