"""Tying widgets to values that live elsewhere, and keeping a wrong entry on screen with its cause."""

from collections.abc import Callable, Iterable
from typing import Any

import streamlit as st

from scm.errors import RippleError
from scm.text import quoted
from scm.ui.tab.session import session
from scm.ui.widgets.display import notice


def attempt(key: str, action: Callable[[], object]) -> None:
    """Run an action, and keep what went wrong for `show_problems`."""
    try:
        action()
    except RippleError as error:
        session().problems[key] = error.problems
        session().problem_steps[key] = session().document.step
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
    if holds_wrong_entry:
        session().wrong_boxes.add(key)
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


def text_field(label: str, key: str, value: str, apply: Callable[[str], object], **settings: Any) -> None:
    st.text_input(label, autocomplete="off", **tied(key, value, apply, keep_wrong=True), **settings)
    show_problems(key, still_in_force(value))


def remembered(key: str, default: Any, options: Iterable[Any] | None = None) -> dict[str, Any]:
    """A widget's arguments, so that its value lasts as long as the model is open."""
    memory = session().memory
    choices = None if options is None else list(options)
    value = memory.get(key, default)
    if choices is not None and isinstance(value, list):
        value = [one for one in value if one in choices]
    elif choices is not None and value not in choices:
        value = default
    memory[key] = value
    return tied(key, value, lambda chosen: session().memory.update({key: chosen}), choices)


def action(label: str, key: str, run: Callable[[], object], **settings: Any) -> None:
    """A button whose failure is shown once."""
    st.button(label, key=key, on_click=lambda: attempt(key, run), **settings)
    notice(session().problems.pop(key, ()), "error")
