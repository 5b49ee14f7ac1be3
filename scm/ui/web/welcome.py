"""Saying where the dashboard is. Streamlit's own message would first ask the internet, before any of our code runs."""

import contextlib
import socket
import threading
import webbrowser
from collections.abc import AsyncIterator

import psutil
import streamlit as st

from scm.private_names import private_name
from scm.ui.web.privacy import is_local


def addresses() -> list[str]:
    """The one to open on this computer comes first."""
    get_url = private_name("streamlit.web.server.server_util", "get_url")
    address = st.get_option("server.address") or "0.0.0.0"
    if address not in ("0.0.0.0", "::"):
        return [get_url(f"[{address}]" if ":" in address else address)]
    own = (entry.address for card in psutil.net_if_addrs().values() for entry in card if entry.family == socket.AF_INET)
    return [get_url(name) for name in ("localhost", *own) if name == "localhost" or not is_local(name)]


@contextlib.asynccontextmanager
async def welcome(_app: object) -> AsyncIterator[None]:
    here, *elsewhere = addresses()
    print(f"Ripple Planner is at {here}", *(f"On the network: {url}" for url in elsewhere), sep="\n", flush=True)
    if not st.get_option("server.headless"):
        # Streamlit opens no browser for an st.App. Some browsers return only when they are closed.
        threading.Thread(target=webbrowser.open, args=(here,), daemon=True).start()
    yield
