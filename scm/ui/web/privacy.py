"""Keeping the dashboard on this computer: who may reach the local workspace, and no look-ups on the internet."""

import importlib
import ipaddress
import os
import re

import streamlit as st
from starlette.datastructures import Headers
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Receive, Scope, Send
from starlette.websockets import WebSocketClose

from scm.private_names import private_name

HOST = re.compile(r"(?:\[(?P<bracketed>[0-9a-f:.]+)\]|(?P<plain>[0-9a-z.-]+?)\.?)(?::[0-9]+)?")
REFUSAL = (
    "This dashboard answers only at localhost, 127.0.0.1 or [::1], which keeps other websites away from your models.\n"
    "To serve it under another name, through a reverse proxy, start it with SCM_PRIVATE_WORKSPACES=1.\n"
)


def is_local(name: str) -> bool:
    """By its spelling alone. What a name resolves to is up to whoever owns it."""
    try:
        return name == "localhost" or ipaddress.ip_address(name).is_loopback
    except ValueError:
        return False


def workspaces_are_private() -> bool:
    return not is_local(st.get_option("server.address") or "") or os.environ.get("SCM_PRIVATE_WORKSPACES") == "1"


class LocalNamesOnly:
    """A website can point its own name at 127.0.0.1 (DNS rebinding), and the browser then lets it read our pages.

    A private workspace needs no such guard: its key is in a cookie, which the browser sends to one name only.
    """

    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        app = self.app
        if scope["type"] != "lifespan" and not workspaces_are_private():
            host = HOST.fullmatch(",".join(Headers(scope=scope).getlist("host")).lower())
            if not (host and is_local(host["bracketed"] or host["plain"])):
                app = PlainTextResponse(REFUSAL, 403) if scope["type"] == "http" else WebSocketClose()
        await app(scope, receive, send)


def forbid_address_lookups() -> None:
    """Streamlit asks the internet for this computer's address when a connection comes from another origin.

    No setting turns that off, short of allowing every origin.
    """
    for name in ("get_external_ip", "get_internal_ip"):
        private_name("streamlit.net_util", name)
        setattr(importlib.import_module("streamlit.net_util"), name, lambda: None)
