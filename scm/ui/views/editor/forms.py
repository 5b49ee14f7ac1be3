"""Entries that make one edit together, and so wait for a button. Unlike Streamlit's forms, they allow a preview."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

import streamlit as st

from scm.errors import InputError
from scm.formats.cells.numbers import parse_amount
from scm.formats.typed import parse_entry, parse_percent, percent_doubt
from scm.model import SupplyChain
from scm.model.fields import Field, field_named
from scm.ui.tab.session import session
from scm.ui.views.editor.changes import edit
from scm.ui.widgets import amounts
from scm.ui.widgets.display import notice, say
from scm.ui.widgets.inputs import attempt, remembered

Build = Callable[[SupplyChain], SupplyChain]


class Form:
    """Each field gives a function that reads it. A click can arrive along with the last entry, so it must read late."""

    def __init__(self, name: str) -> None:
        self.name = name
        self._round = session().memory.get(("form", name), 0)
        self._shown: set[str] = set()

    def clear(self) -> None:
        session().memory["form", self.name] = self._round + 1

    def choice(self, label: str, options: Iterable[Any], **settings: Any) -> Any:
        """A lone option is chosen already. Choices decide which fields follow, so they are read at once."""
        choices = list(options)
        default = choices[0] if len(choices) == 1 else None
        key = self._key(label)
        if session().memory.get(key) is None:
            session().memory[key] = default
        return st.selectbox(label, **remembered(key, default, choices), **settings)

    def several(self, label: str, options: Iterable[str], placeholder: str) -> list[str]:
        return st.multiselect(label, placeholder=placeholder, **remembered(self._key(label), [], options))

    def text(self, label: str, **settings: Any) -> Callable[[], str]:
        key = self._key(label)
        st.text_input(label, autocomplete="off", **remembered(key, ""), **settings)
        return lambda: str(st.session_state.get(key, "")).strip()

    def required(self, label: str, **settings: Any) -> Callable[[], str]:
        return self._parsed(label, self.text(label, **settings), str)

    def chance(self, label: str, **settings: Any) -> Callable[[], float]:
        text = self.text(label, **settings)
        read = self._parsed(label, text, parse_percent)
        self._show_problems(text, read)
        if doubt := percent_doubt(text()):
            say(doubt, "muted")
        return read

    def figure(self, field: Field, optional: bool = False) -> Callable[[], Any]:
        """A figure that is typed as its declaration says. If it is `optional`, a blank is None."""
        text = self.text(field.box, placeholder=field.hint)
        parse = partial(parse_entry, field)
        read = (lambda: parse(text())) if optional else self._parsed(field.box, text, parse)
        self._show_problems(text, read)
        return read

    def figures(self, owner: type, *names: str) -> Callable[[], dict[str, Any]]:
        """Those of these fields that the open model has."""
        fields = (field_named(owner, name) for name in names)
        reads = {field.name: self.figure(field) for field in fields if field.belongs_in(session().chain)}
        return lambda: {name: read() for name, read in reads.items()}

    def amount(self, label: str, optional: bool = False, **settings: Any) -> Callable[[], float]:
        """If it is `optional`, a blank is 0."""
        tab = session()
        text = self.text(label, placeholder=tab.chain.currency and f"in {tab.chain.currency}", **settings)
        given = (lambda: text() or "0") if optional else text
        read = self._parsed(label, given, lambda typed: parse_amount(typed, tab.chain.currency, tab.decimal))
        if not amounts.ask_decimal(self._key(label), [text()], lambda: None):
            self._show_problems(text, read)
        return read

    def submit(self, label: str, build: Build, then: Callable[[SupplyChain], object] = lambda edited: None) -> None:
        def done(edited: SupplyChain) -> None:
            self.clear()
            then(edited)

        key = f"{self.name}-submit"
        st.button(label, key=key, on_click=lambda: attempt(key, lambda: edit(build, then=done)), type="primary")
        # What is wrong with one field already stands under it.
        notice([problem for problem in session().problems.pop(key, ()) if problem not in self._shown], "error")

    def _key(self, label: str) -> str:
        return f"{self.name}-{self._round}-{label}"

    @staticmethod
    def _parsed(label: str, text: Callable[[], str], parse: Callable[[str], Any]) -> Callable[[], Any]:
        def read() -> Any:
            if not text():
                raise InputError(f'Fill in "{label}" first.')
            return parse(text())

        return read

    def _show_problems(self, text: Callable[[], str], read: Callable[[], float]) -> None:
        try:
            if text():
                read()
        except InputError as error:
            self._shown.update(error.problems)
            notice(error.problems, "error")
