"""Beginning a run of the page, and asking for another, without harm to a click that comes at the same moment."""

from typing import NoReturn

import streamlit as st

from scm.private_names import private_name
from scm.ui.tab.session import session


def redraw() -> NoReturn:
    """Draw the whole page again. On its own, `st.rerun` would overrule a waiting click on another page."""
    session()  # Reading the tab's state lets Streamlit turn to such a click first.
    st.rerun()


def start_at_the_top() -> None:
    """A click that comes just as a fragment ends is run in the fragment's thread, and inside its container.

    Streamlit would draw the whole page there, and the browser would show nothing until it is reloaded.
    """
    module = "streamlit.delta_generator_singletons"
    private_name(module, "context_dg_stack").set(private_name(module, "get_default_dg_stack_value")())
