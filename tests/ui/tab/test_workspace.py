import errno
import os
import subprocess
import sys
from dataclasses import replace
from urllib.parse import parse_qsl

import pytest

from scm.errors import InputError
from scm.model import Constraints, Plan, Scenario
from scm.model.edits.participants import remove_participant
from scm.ui.tab.address import View, query_string, read_view
from scm.ui.tab.document import Document
from scm.ui.tab.workspace import DamagedError, Workspace, default_folder
from tests.chains import AWKWARD_NAMES, diamond

KILLED_WHILE_SAVING = """
import dataclasses, os, pathlib, sys
from scm.ui.tab.document import Document, Workspace
document = Document.open(Workspace(pathlib.Path(sys.argv[1])), sys.argv[2])
os.fsync = lambda descriptor: os._exit(9)
document.edit(dataclasses.replace(document.chain, currency="lost"))
"""


@pytest.fixture
def workspace():
    return Workspace(default_folder())


def test_a_kill_during_a_save_leaves_the_old_model_and_no_lock(workspace):
    saved = Document.create(workspace, diamond())
    assert subprocess.run([sys.executable, "-c", KILLED_WHILE_SAVING, workspace.folder, saved.id]).returncode == 9
    assert workspace.open(saved.id).chain == diamond()
    saved.edit(replace(saved.chain, currency="$"))
    assert [workspace.open(entry.id).chain.currency for entry in workspace.listing()] == ["$"]


def test_a_full_disk_keeps_the_old_file_and_the_edit(workspace, monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    document = Document.create(workspace, diamond())
    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", full)
        document.edit(replace(document.chain, currency="$"))
    assert "No space left" in document.save_problem
    assert (document.chain.currency, workspace.open(document.id).chain.currency) == ("$", "k€")
    document.save()
    assert (document.save_problem, workspace.open(document.id).chain.currency) == ("", "$")


def test_two_tabs_never_overwrite_each_other(workspace):
    first = Document.create(workspace, diamond())
    second = Document.open(workspace, first.id)
    first.edit(replace(first.chain, currency="A"))
    assert second.changed_elsewhere
    second.edit(replace(second.chain, currency="B"))
    assert [workspace.open(tab.id).chain.currency for tab in (first, second)] == ["A", "B"]
    assert "another tab" in second.notice


def test_a_second_tab_follows_the_saved_model_or_says_that_it_cannot(workspace):
    first = Document.create(workspace, diamond())
    second = Document.open(workspace, first.id)
    second.edit(replace(second.chain, description="Mine"))
    first.follow()
    first.edit(replace(first.chain, currency="A"))
    second.follow()
    assert (second.chain.currency, second.chain.description, second.history.past) == ("A", "Mine", ())
    assert second.notice.endswith("the change to the currency.")
    workspace.delete(first.id)
    second.follow()
    assert (second.out_of_date, second.changed_elsewhere) == ("It was deleted in another tab.", False)
    second.save()
    assert (second.out_of_date, workspace.open(second.id).chain.currency) == ("", "A")


@pytest.mark.parametrize("saved_by_an_earlier_release", [False, True])
def test_a_damaged_model_is_named_and_its_last_good_version_comes_back(workspace, saved_by_an_earlier_release):
    document = Document.create(workspace, diamond())
    document.edit(replace(document.chain, currency="$"))
    path = workspace.folder / f"{document.id}.json"
    if saved_by_an_earlier_release:
        path.with_suffix(".good").unlink()
        workspace.open(document.id)
    path.write_bytes(broken := path.read_bytes()[:200])
    with pytest.raises(DamagedError) as raised:
        workspace.open(document.id)
    assert (raised.value.name, bool(raised.value.last_good)) == ("Diamond", True)
    workspace.restore(document.id)
    assert workspace.open(document.id).chain == document.chain
    assert [kept.read_bytes() for kept in (workspace.folder / "damaged").iterdir()] == [broken]
    path.with_suffix(".good").unlink()
    path.write_bytes(broken)
    with pytest.raises(DamagedError) as raised:
        workspace.open(document.id)
    assert (raised.value.name, raised.value.last_good) == ("Diamond", None)


def test_editing_an_example_makes_one_copy_which_undo_stays_in(workspace):
    document = Document.open(workspace, "face-masks")
    document.edit(replace(document.chain, currency="A"))
    document.undo()
    assert [(entry.id, entry.name) for entry in workspace.listing()] == [(document.id, "Face masks (my copy)")]
    assert workspace.open(document.id).chain.currency == "k€"


def test_neither_a_name_nor_an_address_chooses_a_path(workspace, tmp_path):
    stored = workspace.add(replace(diamond(), name="../../escape"))
    assert list(tmp_path.rglob("*.json")) == [workspace.folder / f"{stored.id}.json"]
    with pytest.raises(InputError, match="does not exist"):
        workspace.open(f"../workspace/{stored.id}")


def test_a_damaged_file_is_listed_and_a_deleted_one_is_kept_aside(workspace):
    stored = workspace.add(diamond())
    (workspace.folder / f"{'0' * 16}.json").write_text("{")
    workspace.delete(stored.id)
    assert [entry.name[:7] for entry in workspace.listing()] == ["Damaged"]
    assert Workspace(workspace.folder / "deleted").open(stored.id).chain == diamond()


def test_a_view_survives_its_address_and_drops_only_what_an_edit_removed():
    a, b, c, d, _ = AWKWARD_NAMES
    up, down = ({name: state} for name, state in ((b, "operational"), (a, "disrupted")))
    view = View(1.234, Scenario("", Plan(up), Plan(down)), Constraints(Plan(down), Plan(up), (c, d)))
    assert read_view(dict(parse_qsl(query_string("m", view)))) == (view, [])
    left, why = view.within(remove_participant(diamond(AWKWARD_NAMES), b))
    assert left == View(1.234, Scenario(shocks=Plan(down)), Constraints(Plan(down), excluded=(c, d)))
    assert b in why[0]
    assert len(read_view({"budget": "nan", "fund": "[", "exclude": "3"})[1]) == 3
