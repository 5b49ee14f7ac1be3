"""What one browser tab remembers. Widgets forget their values on a page switch, so none of it lives in them."""

import secrets
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import streamlit as st

from scm.errors import InputError
from scm.formats.files import file_stem, serialise
from scm.model import Plan, Scenario, SupplyChain
from scm.solvers import Options
from scm.ui import server
from scm.ui.address import View, read_view
from scm.ui.document import Document, read_only_models
from scm.ui.workspace import Workspace, default_folder


@dataclass
class Session:
    """`memory` is for what pages keep about the open model, and is emptied when another is opened."""

    document: Document
    view: View = field(default_factory=View)
    options: Options = field(default_factory=lambda: Options(time_limit=30))
    id: str = field(default_factory=lambda: secrets.token_hex(8))
    notices: list[str] = field(default_factory=list)
    # What is wrong with the entry in each widget.
    problems: dict[str, tuple[str, ...]] = field(default_factory=dict)
    memory: dict[Hashable, Any] = field(default_factory=dict)
    wanted: set[Hashable] = field(default_factory=set)
    # Files on their way to the browser, by ticket.
    downloads: dict[str, tuple[str, bytes]] = field(default_factory=dict)
    runs: int = 0

    @property
    def chain(self) -> SupplyChain:
        return self.document.chain

    @property
    def workspace(self) -> Workspace:
        return self.document.workspace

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
        self.document, self.view = document, View()
        self.notices, self.problems, self.memory = [], {}, {}

    def open(self, identifier: str) -> None:
        try:
            self.switch_to(Document.open(self.workspace, identifier))
        except InputError as error:
            self.notices = list(error.problems[:5])

    def create(self, chain: SupplyChain) -> None:
        self.switch_to(Document.create(self.workspace, chain))

    def send(self, file_name: str, content: bytes) -> None:
        self.downloads[secrets.token_hex(8)] = file_name, content

    def begin_run(self) -> None:
        self.runs += 1
        self.wanted = set()
        self.view, dropped = self.view.within(self.chain)
        self.notices += [
            f"A what-if or condition no longer fits the model, and was dropped. {why}" for why in dropped[:5]
        ]
        if self.document.notice:
            self.notices.append(self.document.notice)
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
    if not fresh.notices:
        fresh.view, fresh.notices = read_view(query)
    return fresh
