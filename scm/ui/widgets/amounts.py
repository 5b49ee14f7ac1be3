"""Typed amounts. 1,200 can be twelve hundred or 1.2, so a tab asks once which mark is the decimal."""

from collections.abc import Callable, Iterable

import streamlit as st

from scm.formats.numbers import parse_amount, unambiguous
from scm.formats.typed import readings
from scm.text import plain_number, quoted
from scm.ui.tab.session import session
from scm.ui.widgets.display import notice, say
from scm.ui.widgets.inputs import attempt, show_problems, tied

MARKS = {".": "point", ",": "comma"}


def amount_field(label: str, key: str, amount: float, apply: Callable[[float], object]) -> None:
    tab = session()

    def enter(text: str) -> None:
        apply(parse_amount(text, tab.chain.currency, tab.decimal))

    st.text_input(label, autocomplete="off", **tied(key, unambiguous(amount), enter, keep_wrong=True))
    text = st.session_state[key]
    if key not in tab.problems or not ask_decimal(key, [text], lambda: attempt(key, lambda: enter(text))):
        show_problems(key)


def ask_decimal(key: str, texts: Iterable[str], again: Callable[[], object]) -> bool:
    """Ask, if one of the texts needs it, and then enter them `again`. Returns whether the question is on screen."""
    tab = session()
    doubts = ((text, found) for text in texts if (found := readings(text, tab.chain.currency)))
    if tab.decimal or not (doubt := next(doubts, None)):
        return False

    def answer(mark: str) -> None:
        tab.decimal = mark
        again()

    notice([f"What does {quoted(doubt[0])} mean? Your answer holds for every amount in this tab."], "warning")
    with st.container(horizontal=True):
        for mark, value in doubt[1].items():
            label = f"{plain_number(value)} (decimal {MARKS[mark]})"
            st.button(label, key=f"{MARKS[mark]}-{key}", on_click=answer, args=(mark,))
    return True


def decimal_choice() -> None:
    """The answer that was given, and a way to take it back."""
    tab = session()
    if tab.decimal:
        with st.container(horizontal=True, vertical_alignment="center"):
            say(f"{'1,200' if tab.decimal == '.' else '1.200'} is read as twelve hundred.", "muted")
            st.button("Ask me again", type="tertiary", on_click=setattr, args=(tab, "decimal", None))
