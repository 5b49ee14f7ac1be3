from types import SimpleNamespace

import pytest

from scm.ui.widgets.inputs import tied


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
