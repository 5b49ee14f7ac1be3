"""What one browser tab remembers. Widgets forget their values on a page switch, so none of it lives in them."""

import secrets
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import streamlit as st

from scm.errors import InputError
from scm.formats.files import file_stem, serialise
from scm.formats.typed import Grid
from scm.model import Plan, Scenario, SupplyChain
from scm.model.edits.rebasing import OvertakenError, rebased
from scm.solvers import Options
from scm.text import listing
from scm.ui.tab.address import View, read_view
from scm.ui.tab.document import UNSAVED, Document, read_only_models
from scm.ui.tab.drafts import Cell, Drafts, GridDraft, Refused
from scm.ui.tab.workspace import Workspace, default_folder
from scm.ui.web import server


@dataclass(frozen=True)
class Unopened:
    """A model that was asked for and cannot be shown. No other's figures are shown in its place."""

    id: str
    error: InputError


@dataclass
class Session:
    """`memory` is for what pages keep about the open model, and is emptied when another is opened."""

    document: Document
    view: View = field(default_factory=View)
    # The last view of each model that this tab has had open.
    views: dict[str, View] = field(default_factory=dict)
    options: Options = field(default_factory=lambda: Options(time_limit=30))
    id: str = field(default_factory=lambda: secrets.token_hex(8))
    notices: list[str] = field(default_factory=list)
    # What is wrong with the entry in each widget.
    problems: dict[str, tuple[str, ...]] = field(default_factory=dict)
    # What is typed but not applied: for the open model, and for each other that this tab has had open.
    drafts: Drafts = field(init=False)
    other_drafts: dict[str, Drafts] = field(default_factory=dict)
    # The entries that were refused along with each undone step, which Redo brings back with it.
    undone: dict[int, list[tuple[str, GridDraft, dict[Cell, Refused], Grid]]] = field(default_factory=dict)
    # The decimal mark of typed amounts, once the user has said, and the entry that they were asked about.
    decimal: str | None = None
    decimal_example: str = ""
    unopened: Unopened | None = None
    memory: dict[Hashable, Any] = field(default_factory=dict)
    wanted: set[Hashable] = field(default_factory=set)
    # Those of the wanted jobs that were not done when this run asked for them.
    awaited: set[Hashable] = field(default_factory=set)
    # Called while the page is at rest. Each may update what it drew, and says whether the page must be drawn again.
    watches: list[Callable[[], bool]] = field(default_factory=list)
    # Files on their way to the browser, by ticket.
    downloads: dict[str, tuple[str, bytes]] = field(default_factory=dict)
    last_news: str = ""
    runs: int = 0
    created: int = 0

    def __post_init__(self) -> None:
        self.drafts = Drafts(self.chain)

    @property
    def chain(self) -> SupplyChain:
        return self.document.chain

    @property
    def workspace(self) -> Workspace:
        return self.document.workspace

    @property
    def model_id(self) -> str:
        return self.unopened.id if self.unopened else self.document.id

    def edited(self, change: Callable[[SupplyChain], SupplyChain]) -> SupplyChain:
        """The latest model with a change that was asked for on the page as it was drawn, which may be out of date."""
        self.document.follow()
        try:
            return rebased(change, self.drafts.seen, self.chain)
        except OvertakenError as error:
            self.notices[:] = error.problems  # The widget that would show it may have gone too.
            raise

    def edit(self, change: Callable[[SupplyChain], SupplyChain]) -> None:
        self.document.edit(self.edited(change))

    @property
    def last_entry_was_refused(self) -> bool:
        cells = (entry for draft in self.drafts.grids.values() for entry in draft.refused.values())
        return bool(self._latest_wrong_boxes()) or any(e.alone and e.step >= self.document.step for e in cells)

    def _latest_wrong_boxes(self) -> list[str]:
        return [key for key, box in self.drafts.boxes.items() if box.step >= self.document.step]

    def drop_entry(self, key: str) -> None:
        """The box shows the model's figure again."""
        self.drafts.boxes.pop(key, None)
        self.problems.pop(key, None)

    def discard_entries(self) -> None:
        for key in list(self.drafts.boxes):
            self.drop_entry(key)
        for draft in self.drafts.grids.values():
            draft.discard(lambda entry: True)
        self.drafts.forms.clear()

    def undo(self) -> None:
        """Take back the last thing that the user did. If that changed nothing, the model stays as it is."""
        step, refused = self.document.step, self.last_entry_was_refused
        for key in self._latest_wrong_boxes():
            self.drop_entry(key)
        discarded = [
            (key, draft, entries, draft.stored)
            for key, draft in self.drafts.grids.items()
            if (entries := draft.discard(lambda entry: entry.step >= step and entry.alone == refused))
        ]
        if not refused:
            self.undone[step] = discarded
            self.notices.clear()
            self.document.undo()

    def redo(self) -> None:
        self.document.follow()
        if self.document.history.future:
            self.document.redo()
            for key, draft, entries, stored in self.undone.pop(self.document.step, ()):
                self.drafts.grids.setdefault(key, draft).take_back(entries, stored)

    def change_view(self, **fields: Any) -> None:
        self.view = replace(self.view, **fields)
        self.notices.clear()
        if "budget" in fields:
            self.problems.pop("amount", None)

    def try_out(self, plan: Mapping[str, str], shocks: Mapping[str, str]) -> None:
        self.change_view(whatif=Scenario(plan=Plan(plan), shocks=Plan(shocks)))

    def switch_to(self, document: Document) -> None:
        if self.document.save_problem:
            # The only copy of those edits is in this tab, so it goes to the browser before it is dropped.
            self.send(f"{file_stem(self.chain.name)}.json", serialise(self.chain, "model.json").content)
        self._remember_view()
        if self.drafts.waiting and self.document.id != UNSAVED:
            self.other_drafts[self.document.id] = self.drafts
        self.drafts = self.other_drafts.pop(document.id, Drafts(document.chain))
        self.document, self.view, self.undone = document, self.views.get(document.id, View()), {}
        self.notices, self.problems, self.memory, self.unopened = [], {}, {}, None

    def _remember_view(self) -> None:
        if not self.unopened and self.document.id != UNSAVED:
            self.views[self.document.id] = self.view

    def open(self, identifier: str) -> None:
        try:
            self.switch_to(Document.open(self.workspace, identifier))
        except InputError as error:
            self._remember_view()
            self.unopened, self.notices = Unopened(identifier, error), []
            self.view = self.views.get(identifier, View())

    def restore(self, identifier: str) -> None:
        view = self.view
        self.workspace.restore(identifier)
        self.open(identifier)
        self.view = view
        self.notices.append('This is the last good version. The damaged file is kept in the folder "damaged".')

    def create(self, chain: SupplyChain) -> None:
        self.switch_to(Document.create(self.workspace, chain))
        self.created += 1

    def send(self, file_name: str, content: bytes) -> None:
        self.downloads[secrets.token_hex(8)] = file_name, content

    def begin_run(self) -> None:
        self.runs += 1
        self.wanted, self.awaited, self.watches = set(), set(), []
        if self.unopened:
            return
        self.document.follow()
        names, lost = self.drafts.follow(self.chain)
        if lost:
            self.notices.append(f"What you had entered for {listing(lost)} has no place left, and was dropped.")
        self.view, dropped = self.view.renamed(names).within(self.chain)
        # On every run, since an edit can turn the open model into a copy without any switch.
        self._remember_view()
        self.notices += [
            f"A what-if or condition no longer fits the model, and was dropped. {why}" for why in dropped[:5]
        ]
        if self.document.notice:
            # Only the latest, or they would pile up while another tab is being edited.
            self.notices = [line for line in self.notices if line != self.last_news] + [self.document.notice]
            self.last_news = self.document.notice
            self.document.notice = ""


def session() -> Session:
    if "session" not in st.session_state:
        st.session_state["session"] = _from_address(st.query_params.to_dict())
    found: Session = st.session_state["session"]
    return found


def _from_address(query: Mapping[str, str]) -> Session:
    key = None
    if server.workspaces_are_private():
        key = st.context.cookies.get(server.COOKIE, "")
        key = key if server.KEY.fullmatch(key) else server.new_key()
    fresh = Session(Document.open(Workspace(default_folder(key)), next(iter(read_only_models()))))
    if "model" in query:
        fresh.open(query["model"])
    fresh.view, fresh.notices = read_view(query)
    if query.get("method") in ("pyomo", "ga"):
        fresh.options = replace(fresh.options, method=query["method"])
    return fresh
