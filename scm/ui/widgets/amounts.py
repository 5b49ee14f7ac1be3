"""Typed amounts. 1,200 can be twelve hundred or 1.2, so a tab asks once which mark is the decimal."""

import re
from collections.abc import Callable, Iterable
from typing import Any

import streamlit as st

from scm.currency import money
from scm.formats.cells.numbers import parse_amount, unambiguous
from scm.formats.typed import readings
from scm.text import quoted
from scm.ui.tab.session import session
from scm.ui.widgets.display import notice, say
from scm.ui.widgets.inputs import attempt, held, show_problems, still_in_force

MARKS = {".": "point", ",": "comma"}


def amount_field(
    label: str,
    key: str,
    amount: float | None,
    apply: Callable[[Any], object],
    unit: str = "",
    optional: bool = False,
    owner: str | None = None,
    **settings: Any,
) -> None:
    """If it is `optional`, a blank is applied as None."""
    tab = session()

    def enter(text: str) -> None:
        apply(None if optional and not text.strip() else parse_amount(text, tab.chain.currency, tab.decimal))

    shown = "" if amount is None else f"{unambiguous(amount)} {unit if not re.search(r'[0-9]', unit) else ''}".strip()
    box = held(label, key, shown, enter, owner)
    st.text_input(label, autocomplete="off", **box, **settings)
    key, text = box["key"], st.session_state[box["key"]]

    def enter_again() -> None:
        enter(text)
        tab.drop_entry(key)

    if key not in tab.problems or not ask_decimal(key, [text], lambda: attempt(key, enter_again)):
        show_problems(key, still_in_force(shown))


def ask_decimal(key: str, texts: Iterable[str], again: Callable[[], object]) -> bool:
    """Ask, if one of the texts needs it, and then enter them `again`. Returns whether the question is on screen."""
    tab = session()
    doubts = ((text, found) for text in texts if (found := readings(text, tab.chain.currency)))
    if tab.decimal or not (doubt := next(doubts, None)):
        return False

    def answer(mark: str) -> None:
        tab.decimal, tab.decimal_example = mark, doubt[0]
        again()

    notice([f"What does {quoted(doubt[0])} mean? Your answer applies to every amount in this tab."], "warning")
    typed = max(MARKS, key=re.sub(r"\D*$", "", doubt[0]).rfind)
    with st.container(horizontal=True):
        for mark, value in doubt[1].items():
            role = "marks decimals" if mark == typed else "separates thousands"
            label = f"{money(value)} (the {MARKS[typed]} {role})"
            st.button(label, key=f"{MARKS[mark]}-{key}", on_click=answer, args=(mark,))
    return True


def decimal_choice() -> None:
    """The answer that was given, and a way to take it back."""
    tab = session()
    if tab.decimal:
        with st.container(horizontal=True, vertical_alignment="center"):
            value = readings(tab.decimal_example, tab.chain.currency).get(tab.decimal)
            example = "" if value is None else f", so {quoted(tab.decimal_example)} means {money(value)}"
            say(f"In amounts, a {MARKS[tab.decimal]} marks decimals{example}.", "muted")
            st.button("Ask me again", type="tertiary", on_click=setattr, args=(tab, "decimal", None))
