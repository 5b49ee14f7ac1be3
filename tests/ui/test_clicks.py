from types import SimpleNamespace

import pytest
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.testing.v1 import AppTest

from scm.ui.web.clicks import TIMER_MARK, Connection
from scm.ui.widgets.inputs import tied

TIMERS = {
    "bar": {"is_auto_rerun": True},
    "watch": {"widget_states": {"widgets": [{"json_trigger_value": f'[{{"value":"{TIMER_MARK}"}}]'}]}},
}
DONE, INTERRUPTED = ForwardMsg.FINISHED_SUCCESSFULLY, ForwardMsg.FINISHED_EARLY_FOR_RERUN


def request(page, **fields):
    return BackMsg(rerun_script={"page_script_hash": page, **fields}).SerializeToString()


def answer(connection, **fields):
    connection.notice(ForwardMsg(**fields).SerializeToString())


@pytest.mark.parametrize("timer", TIMERS)
def test_a_timer_cannot_overrule_a_click_on_another_page(timer):
    connection = Connection()

    def pages_that_may_ask():
        return [p for p in ("old", "new") if connection.passed_on(request(p, fragment_id=timer, **TIMERS[timer]))]

    assert pages_that_may_ask() == ["old", "new"]
    assert connection.passed_on(request("new")) == request("new")
    # The first end is that of the run before the click.
    for step in (
        {"script_finished": DONE},
        {"navigation": {"page_script_hash": "new"}},
        {"script_finished": INTERRUPTED},
        {"navigation": {"page_script_hash": "new"}},
    ):
        answer(connection, **step)
        assert pages_that_may_ask() == []
    answer(connection, script_finished=DONE)
    assert pages_that_may_ask() == ["new"]


def test_a_timers_request_brings_back_no_old_value():
    old = {"widgets": [{"id": "name", "string_value": "Old"}, {"id": "undo", "trigger_value": True}]}
    passed = Connection().passed_on(request("page", fragment_id="bar", is_auto_rerun=True, widget_states=old))
    assert BackMsg.FromString(passed).rerun_script.fragment_id == "bar"
    assert not BackMsg.FromString(passed).rerun_script.widget_states.widgets


@pytest.mark.parametrize(
    ("shown", "gone", "offered"), [("A", "Old", "B"), (["A"], ["A", "Old"], ["A", "B"]), ("A", "Old", None)]
)
def test_a_choice_that_is_no_longer_offered_is_not_applied(monkeypatch, shown, gone, offered):
    state, applied = {"session": SimpleNamespace(problems={})}, []
    monkeypatch.setattr("streamlit.session_state", state)
    widget = tied("choice", shown, applied.append, ["A", "B"])
    for state["choice"] in (gone, offered):
        widget["on_change"]()
    assert applied == [offered]


def test_what_a_user_does_during_a_redraw_is_never_dropped():
    connection = Connection()
    connection.passed_on(request("page"))
    in_a_dialog = request("page", fragment_id="dialog", widget_states={"widgets": [{"trigger_value": True}]})
    on_a_firm_named_like_the_mark = request("page", **TIMERS["watch"])
    for click in (in_a_dialog, on_a_firm_named_like_the_mark):
        assert connection.passed_on(click) == click


def redraw_with_a_click_waiting():
    import streamlit as st
    from streamlit.runtime.scriptrunner import RerunData, get_script_run_ctx

    from scm.ui.tab.runs import redraw

    if "session" not in st.session_state:
        st.session_state["session"] = "begun"
        get_script_run_ctx().script_requests.request_rerun(RerunData(query_string="asked=by-the-click"))
        redraw()
    st.text(get_script_run_ctx().query_string)


def test_a_redraw_gives_way_to_a_click_that_is_waiting():
    app = AppTest.from_function(redraw_with_a_click_waiting, default_timeout=300).run()
    assert [text.value for text in app.text] == ["asked=by-the-click"]


def run_inside_a_container_that_was_left_open():
    import streamlit as st

    from scm.ui.tab.runs import start_at_the_top

    st.sidebar.__enter__()
    st.text("The fragment")
    start_at_the_top()
    st.text("The page")


def test_a_run_does_not_draw_inside_the_fragment_before_it():
    app = AppTest.from_function(run_inside_a_container_that_was_left_open, default_timeout=300).run()
    assert [[text.value for text in part.text] for part in (app.sidebar, app.main)] == [["The fragment"], ["The page"]]
