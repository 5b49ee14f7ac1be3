import threading
from types import SimpleNamespace

import pytest
from streamlit.testing.v1 import AppTest

from scm.ui.tab import runs
from scm.ui.tab.runs import RERUN, RerunData, WaitingRequests, WidgetStates
from tests.browser.waiting import PATIENCE_SECONDS

CLICK = RerunData(page_script_hash="new", widget_states=WidgetStates(widgets=[{"id": "undo", "trigger_value": True}]))


@pytest.fixture
def requests(monkeypatch):
    """The queue of a tab whose page "old" has just been drawn."""
    queue = WaitingRequests()
    context = SimpleNamespace(script_requests=queue, query_string="", page_script_hash="old", context_info=None)
    monkeypatch.setattr(runs, "run_context", lambda: context)
    monkeypatch.setattr(runs, "POLL_SECONDS", 0)
    return queue


def watch(*watches):
    runs.redraw_on_news(SimpleNamespace(watches=watches))


def test_news_redraws_the_same_page_with_no_widgets_value(requests):
    news = [False, False, True]
    watch(lambda: news.pop(0))
    redraw = requests.on_scriptrunner_ready().rerun_data
    assert (redraw.page_script_hash, redraw.widget_states, news) == ("old", WidgetStates(), [])


def test_a_click_that_comes_with_the_news_is_kept_as_it_is(requests):
    watch(lambda: requests.request_rerun(CLICK))
    assert requests.on_scriptrunner_ready().rerun_data.page_script_hash == "old"
    assert requests.on_scriptrunner_yield().rerun_data == CLICK


@pytest.mark.parametrize("asked", [CLICK, RerunData(fragment_id="dialog"), None], ids=["click", "dialog", "closed"])
def test_the_browser_ends_the_wait_at_once(requests, monkeypatch, asked):
    monkeypatch.setattr(runs, "POLL_SECONDS", PATIENCE_SECONDS)
    browser = threading.Thread(target=lambda: requests.request_rerun(asked) if asked else requests.request_stop())
    wait, woken = requests._asked.wait, []
    monkeypatch.setattr(requests._asked, "wait", lambda seconds: (browser.start(), woken.append(wait(seconds))))
    watch(lambda: False)
    assert (requests.on_scriptrunner_ready().type is RERUN) == bool(asked)
    assert woken == [True]


def test_a_page_with_nothing_to_watch_keeps_no_thread(requests):
    watch()
    assert requests.on_scriptrunner_ready().type.name == "STOP"


def redraw_with_a_click_waiting():
    import streamlit as st

    from scm.ui.tab.runs import RerunData, redraw, run_context

    if "begun" not in st.session_state:
        st.session_state["begun"] = True
        run_context().script_requests.request_rerun(RerunData(query_string="asked=by-the-click"))
        redraw()
    st.text(run_context().query_string)


def test_a_redraw_gives_way_to_a_click_that_is_waiting():
    app = AppTest.from_function(redraw_with_a_click_waiting, default_timeout=PATIENCE_SECONDS).run()
    assert [text.value for text in app.text] == ["asked=by-the-click"]


def entry_with_a_click_close_behind():
    import streamlit as st

    from scm.ui.tab.runs import RerunData, run_context

    def apply():
        run_context().script_requests.request_rerun(RerunData())
        st.session_state["budget"] = st.session_state["box"]

    st.text_input("Budget", key="box", on_change=apply)
    st.text(st.session_state.get("budget", "not applied"))


def test_an_entry_is_applied_though_the_next_request_comes_meanwhile(monkeypatch):
    for name in ("ScriptRequests", "SafeSessionState"):
        monkeypatch.setattr(f"{runs.RUNNER}.{name}", getattr(runs, name))  # So that they are put back.
    runs.take_charge_of_runs()
    app = AppTest.from_function(entry_with_a_click_close_behind, default_timeout=PATIENCE_SECONDS).run()
    assert app.text_input[0].input("12m").run().text[0].value == "12m"
