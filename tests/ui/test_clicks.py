from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from scm.ui.web.clicks import Connection


def request(**fields):
    return BackMsg(rerun_script=fields).SerializeToString()


def test_a_timer_cannot_overrule_a_click_on_another_page():
    connection, timer = Connection(), request(is_auto_rerun=True, fragment_id="bar", page_name="old")
    assert connection.passed_on(timer) == timer
    assert connection.passed_on(request(page_name="new")) == request(page_name="new")
    for status, passed in ((ForwardMsg.FINISHED_EARLY_FOR_RERUN, b""), (ForwardMsg.FINISHED_SUCCESSFULLY, timer)):
        assert connection.passed_on(timer) == b""
        connection.notice(ForwardMsg(script_finished=status).SerializeToString())
        assert connection.passed_on(timer) == passed
