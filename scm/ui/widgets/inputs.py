"""Tying widgets to values that live elsewhere, and keeping a wrong entry on screen with its cause."""

from collections.abc import Callable, Iterable
from typing import Any

import streamlit as st

from scm.errors import RippleError
from scm.text import quoted
from scm.ui.tab.drafts import BoxDraft
from scm.ui.tab.session import session
from scm.ui.widgets.display import notice


def attempt(key: str, action: Callable[[], object]) -> None:
    """Run an action, and keep what went wrong for `show_problems`."""
    try:
        action()
    except RippleError as error:
        session().problems[key] = error.problems
    else:
        session().problems.pop(key, None)


def show_problems(key: str, heading: str = "") -> None:
    notice(session().problems.get(key, ()), "error", heading)


def still_in_force(value: str) -> str:
    return f"Not applied. Still in force: {quoted(value)}" if value else ""


def tied(
    key: str,
    value: object,
    apply: Callable[[Any], object],
    options: Iterable[Any] | None = None,
    keep_wrong: bool = False,
) -> dict[str, Any]:
    """A widget's arguments, so that it shows `value` and hands each change to `apply`. A choice gives its `options`."""
    if key not in st.session_state:
        session().problems.pop(key, None)
    holds_wrong_entry = keep_wrong and key in session().problems
    # Only when it differs, or a redraw would wipe what is being typed.
    if key not in st.session_state or (st.session_state[key] != value and not holds_wrong_entry):
        st.session_state[key] = value
    default = _as_default(st.session_state[key], options)
    shown = st.session_state[key]

    def changed() -> None:
        nonlocal shown
        # Streamlit also reports a change when the browser repeats the value of a widget that has just left the page.
        if st.session_state[key] != shown and _is_offered(st.session_state[key], default.get("options")):
            shown = st.session_state[key]
            attempt(key, lambda: apply(shown))

    return {"key": key, "on_change": changed, **default}


def _is_offered(chosen: object, options: list[Any] | None) -> bool:
    """A browser that is a redraw behind can report a choice that has been renamed or removed since."""
    if options is None or chosen is None:
        return True
    return all(one in options for one in (chosen if isinstance(chosen, list) else [chosen]))


def _as_default(value: object, options: Iterable[Any] | None) -> dict[str, Any]:
    """Streamlit sends a set value only once. A widget that loads later takes its default, and reports it as an edit."""
    if options is None:
        return {"value": value}
    choices = list(options)
    if isinstance(value, list):
        return {"options": choices, "default": [one for one in value if one in choices]}
    return {"options": choices, "index": choices.index(value) if value in choices else None}


def held(label: str, key: str, value: str, apply: Callable[[str], object], owner: str | None) -> dict[str, Any]:
    """The arguments of a box of text that keeps a wrong entry.

    A box of the model has an `owner`, which is blank for the model itself. Its wrong entry is kept among the drafts.
    """
    if owner is None:
        return tied(key, value, apply, keep_wrong=True)
    tab = session()
    key = tab.drafts.key(key, owner)
    if draft := tab.drafts.boxes.get(key):
        tab.problems[key] = draft.problems
        if key not in st.session_state:
            st.session_state[key] = draft.text

    def enter(text: str) -> None:
        try:
            apply(text)
        except RippleError as error:
            tab.drafts.boxes[key] = BoxDraft(quoted(label), owner, text, error.problems, tab.document.step)
            raise
        tab.drop_entry(key)

    return tied(key, value, enter, keep_wrong=True)


def text_field(
    label: str, key: str, value: str, apply: Callable[[str], object], owner: str | None = None, **settings: Any
) -> None:
    box = held(label, key, value, apply, owner)
    st.text_input(label, autocomplete="off", **box, **settings)
    show_problems(box["key"], still_in_force(value))


def remembered(key: str, default: Any, options: Iterable[Any] | None = None) -> dict[str, Any]:
    """A widget's arguments, so that its value lasts as long as the model is open. A chosen name follows a rename."""
    memory = session().memory
    choices = None if options is None else list(options)
    value = memory.get(key, default)
    if choices is not None:
        chosen = value if isinstance(value, list) else [value]
        current = (one if one in choices else session().drafts.now_called(one) for one in chosen)
        left = [one for one in current if one in choices]
        value = left if isinstance(value, list) else next(iter(left), default)
    memory[key] = value
    return tied(key, value, lambda chosen: session().memory.update({key: chosen}), choices)


def action(label: str, key: str, run: Callable[[], object], **settings: Any) -> None:
    """A button whose failure is shown once."""
    st.button(label, key=key, on_click=lambda: attempt(key, run), **settings)
    notice(session().problems.pop(key, ()), "error")


def once(label: str, key: str, run: Callable[[], object], **settings: Any) -> None:
    """A button whose place is taken by another's once it has acted, as when it removes what it is for.

    The second half of a double click must not act on that other. If it comes before the redraw, it finds its button
    spent. Just after the redraw, `editor.css` keeps the pointer off the new buttons.
    """
    memory = session().memory
    turn = memory.get("turn", 0)

    def act() -> None:
        if memory.get("turn", 0) == turn:
            run()
            memory["turn"] = turn + 1

    action(label, f"once-{turn}-{key}", act, **settings)
