"""Entries that make one edit together, and so wait for a button. Unlike Streamlit's forms, they allow a preview."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any

import streamlit as st

from scm.errors import InputError
from scm.formats.cells.numbers import parse_amount
from scm.formats.typed import parse_entry, parse_percent, percent_doubt
from scm.model import SupplyChain
from scm.model.fields import Field, field_named
from scm.ui.tab.drafts import FormDraft
from scm.ui.tab.session import session
from scm.ui.views.editor.changes import edit
from scm.ui.widgets import amounts
from scm.ui.widgets.display import notice, say
from scm.ui.widgets.inputs import attempt, tied

Build = Callable[[SupplyChain], SupplyChain]


class Keyed(dict[str, str]):
    """Options whose words contain names, each with a key that does not."""


def _keys_of(options: Iterable[str]) -> Mapping[str, str]:
    """What a draft keeps of each option, so that a choice outlasts a rename."""
    if isinstance(options, Keyed):
        return options
    return {option: session().drafts.key("option", option) for option in options}


class Form:
    """Each field gives a function that reads it. A click can arrive along with the last entry, so it must read late."""

    def __init__(self, what: str, owner: str = "") -> None:
        drafts = session().drafts
        self._name = drafts.key(what, owner)
        self._draft = drafts.forms.setdefault(self._name, FormDraft(what, owner))
        self._shown: set[str] = set()

    def clear(self) -> None:
        session().drafts.forms.pop(self._name, None)

    def choice(self, label: str, options: Iterable[str], **settings: Any) -> Any:
        """A lone option is chosen already. Choices decide which fields follow, so they are read at once."""
        keys = _keys_of(options)
        chosen = next((option for option, key in keys.items() if key == self._draft.answers.get(label)), None)
        if chosen is None and len(keys) == 1:
            (chosen,) = keys
        answer = tied(self._key(label), chosen, lambda option: self._answer(label, keys.get(option)), keys)
        return st.selectbox(label, **answer, **settings)

    def several(self, label: str, options: Iterable[str], placeholder: str) -> list[str]:
        keys = _keys_of(options)
        by_key = {key: option for option, key in keys.items()}
        chosen = [by_key[key] for key in self._draft.answers.get(label, ()) if key in by_key]
        answer = tied(self._key(label), chosen, lambda many: self._answer(label, [keys[one] for one in many]), keys)
        return st.multiselect(label, placeholder=placeholder, **answer)

    def text(self, label: str, **settings: Any) -> Callable[[], str]:
        key = self._key(label)
        answer = tied(key, self._draft.answers.get(label, ""), partial(self._answer, label))
        st.text_input(label, autocomplete="off", **answer, **settings)
        return lambda: str(st.session_state.get(key, "")).strip()

    def _answer(self, label: str, answer: object) -> None:
        self._draft.answers[label] = answer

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

        def press() -> None:
            # After the first half of a double click, the form has a new draft.
            if session().drafts.forms.get(self._name) is self._draft:
                attempt(key, lambda: edit(build, then=done))

        key = self._key("submit")
        st.button(label, key=key, on_click=press, type="primary")
        # What is wrong with one field already stands under it.
        notice([problem for problem in session().problems.pop(key, ()) if problem not in self._shown], "error")

    def _key(self, label: str) -> str:
        return f"{self._draft.widget}-{label}"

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
