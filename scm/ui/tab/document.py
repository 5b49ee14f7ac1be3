"""The model that one browser tab has open: its edits, and keeping them saved."""

import contextlib
import json
import os
from dataclasses import replace
from functools import cache
from pathlib import Path

from scm.bundled import EXAMPLES, START_MODEL, example
from scm.errors import InputError
from scm.formats.files import read_file
from scm.formats.reading import Reading
from scm.model import SupplyChain
from scm.model.edits.history import History
from scm.model.edits.undo_label import edits_between
from scm.ui.tab.workspace import ConflictError, Stored, Workspace

UNSAVED = "unsaved"


@cache
def read_only_models() -> dict[str, SupplyChain]:
    """The file given on the command line, if any, and the examples. Editing one makes a copy."""
    given = {}
    if start := os.environ.get(START_MODEL):
        (path, *further), choices = json.loads(start)
        with contextlib.suppress(InputError):  # It was checked at the start, but may have been moved since.
            given["file"] = read_file(Path(path), Reading.from_json(choices), list(map(Path, further))).chain
    return given | {name: example(name) for name in EXAMPLES}


class Document:
    """`save_problem` is why the latest edit is not on disk. `notice` is news for the user, to be shown once.

    `step` counts the edits in force. `out_of_date` says why the stored model, which has changed, cannot be followed.
    """

    def __init__(
        self, workspace: Workspace, identifier: str, chain: SupplyChain, revision: tuple[int, ...] = ()
    ) -> None:
        self.workspace, self.id, self.revision = workspace, identifier, revision
        self.history = History(chain)
        self.save_problem = self.notice = self.out_of_date = ""
        self.step, self._seen = 0, revision

    @classmethod
    def open(cls, workspace: Workspace, identifier: str) -> "Document":
        if identifier in read_only_models():
            return cls(workspace, identifier, read_only_models()[identifier])
        stored = workspace.open(identifier)
        return cls(workspace, identifier, stored.chain, stored.revision)

    @classmethod
    def create(cls, workspace: Workspace, chain: SupplyChain) -> "Document":
        document = cls(workspace, UNSAVED, replace(chain, name=workspace.free_name(chain.name)))
        document.save()
        return document

    @property
    def chain(self) -> SupplyChain:
        return self.history.present

    def edit(self, chain: SupplyChain) -> None:
        if chain != self.chain:
            self._move(self.history.edited(chain), 1)

    def undo(self) -> None:
        self.follow()
        if self.history.past:
            self._move(self.history.undone(), -1)

    def redo(self) -> None:
        self.follow()
        if self.history.future:
            self._move(self.history.redone(), 1)

    def _move(self, history: History, steps: int) -> None:
        self.history, self.step = history, self.step + steps
        if self.id in read_only_models():
            self._fork(read_only_models()[self.id].name, "my copy")
            self.notice = f'The original stays as it is. You are now editing "{self.chain.name}".'
        self.save()

    def save(self) -> None:
        try:
            if self.id == UNSAVED:
                stored = self.workspace.add(self.chain)
            else:
                stored = self.workspace.save(Stored(self.id, self.chain, self.revision))
        except ConflictError as error:
            self._fork(self.chain.name, "this tab's version")
            self.notice = f'{error} So that neither is lost, this version is kept as "{self.chain.name}".'
            self.save()
        except InputError as error:
            self.save_problem = str(error)
        else:
            self.id, self.revision, self.save_problem = stored.id, stored.revision, ""
            self._seen, self.out_of_date = stored.revision, ""

    @property
    def changed_elsewhere(self) -> bool:
        return bool(self.revision) and not self.save_problem and self.workspace.revision(self.id) != self._seen

    def follow(self) -> None:
        """Take over what another tab has saved. Undo starts afresh, or it would take back that tab's edits too."""
        if not self.changed_elsewhere:
            return
        self._seen = self.workspace.revision(self.id)
        try:
            stored = self.workspace.open(self.id)
        except InputError:
            self.out_of_date = "Its saved file is damaged." if self._seen else "It was deleted in another tab."
            return
        if stored.chain != self.chain:
            self.notice = f"These figures now follow an edit in another tab: {edits_between(self.chain, stored.chain)}."
            self.history, self.step = History(stored.chain), self.step + 1
        self.revision = self._seen = stored.revision
        self.out_of_date = ""

    def _fork(self, name: str, label: str) -> None:
        """Carry on as a new model. Earlier steps take its name too, so that undoing does not bring a twin."""
        fresh = self.workspace.free_name(f"{name} ({label})")

        def renamed(chain: SupplyChain) -> SupplyChain:
            return replace(chain, name=fresh) if chain.name == name else chain

        history = self.history
        self.history = History(
            renamed(history.present), tuple(map(renamed, history.past)), tuple(map(renamed, history.future))
        )
        self.id, self.revision = UNSAVED, ()
