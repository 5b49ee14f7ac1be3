from dataclasses import replace

from scm.ui.tab.document import Document
from scm.ui.tab.session import Session
from scm.ui.tab.workspace import Workspace


def test_a_tab_remembers_the_view_of_each_model(tmp_path):
    tab = Session(Document.open(Workspace(tmp_path), "mask-options"))

    def budget_of(model):
        tab.open(model)
        tab.begin_run()
        return tab.view.budget

    tab.change_view(budget=210)
    assert [budget_of(model) for model in ("medicines", "missing", "mask-options")] == [None, None, 210]
    tab.document.edit(replace(tab.chain, currency="M€"))
    copy = tab.document.id
    assert tab.view.budget == 210
    tab.change_view(budget=50)
    assert [budget_of(model) for model in ("mask-options", copy)] == [210, 50]
