"""What the web server needs besides Streamlit: Plotly's script, its guards, and a key for each visitor."""

import re
import secrets
from pathlib import Path

import streamlit as st
from starlette.datastructures import MutableHeaders
from starlette.middleware import Middleware
from starlette.requests import HTTPConnection, Request
from starlette.responses import FileResponse
from starlette.routing import Route
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from scm.report.pages import plotly_script
from scm.ui.web.privacy import LocalNamesOnly
from scm.ui.web.privacy import workspaces_are_private as workspaces_are_private

# Not beside pages/: Streamlit would then open a deep link's page on its own, without the navigation.
SHELL = Path(__file__).parents[1] / "shell.py"
COOKIE = "ripple_workspace"
KEY = re.compile(r"[0-9a-f]{64}")
COOKIE_SECONDS = 400 * 24 * 3600


def plotly_url() -> str:
    return "/" + "/".join(filter(None, [st.get_option("server.baseUrlPath").strip("/"), "ripple/plotly.js"]))


def routes() -> list[Route]:
    async def plotly(request: Request) -> FileResponse:
        return FileResponse(plotly_script(), media_type="text/javascript", headers={"Cache-Control": "max-age=3600"})

    return [Route(plotly_url(), plotly)]


def middleware() -> list[Middleware]:
    return [Middleware(LocalNamesOnly), Middleware(VisitorKeys), Middleware(QuietGoodbyes)]


def new_key() -> str:
    return secrets.token_hex(32)


class VisitorKeys:
    """Keeps each visitor's key in a cookie. In the address, it would leak with every link that is passed on."""

    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def with_cookie(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers, key = MutableHeaders(scope=message), HTTPConnection(scope).cookies.get(COOKIE, "")
                if headers.get("content-type", "").startswith("text/html") or message["status"] == 304:
                    key = key if KEY.fullmatch(key) else new_key()
                    headers.append(
                        "set-cookie", f"{COOKIE}={key}; Max-Age={COOKIE_SECONDS}; Path=/; HttpOnly; SameSite=Lax"
                    )
            await send(message)

        await self.app(scope, receive, with_cookie if scope["type"] == "http" and workspaces_are_private() else send)


class QuietGoodbyes:
    """If a tab closes while a message is on its way to it, Streamlit goes on to use the connection, and so raises."""

    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        is_gone = False

        async def noting_a_loss(message: Message) -> None:
            nonlocal is_gone
            try:
                await send(message)
            except OSError:
                is_gone = True
                raise

        try:
            await self.app(scope, receive, noting_a_loss if scope["type"] == "websocket" else send)
        except RuntimeError:
            if not is_gone:
                raise
