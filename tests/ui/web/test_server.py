import asyncio
from concurrent.futures import ThreadPoolExecutor

import pytest
from starlette.websockets import WebSocket, WebSocketDisconnect

from scm.ui.web.server import QuietGoodbyes


def serve(is_lost):
    """An endpoint that, like Streamlit's, goes on with its connection after sending."""

    async def endpoint(scope, receive, send):
        socket = WebSocket(scope, receive, send)
        await socket.accept()
        try:
            await socket.send_bytes(b"news")
        except WebSocketDisconnect:
            await socket.receive_bytes()
        raise RuntimeError("A fault of our own")

    async def receive():
        return {"type": "websocket.connect"}

    async def send(message):
        if is_lost and message["type"] == "websocket.send":
            raise OSError

    # The browser tests can have an event loop running in this thread.
    with ThreadPoolExecutor() as pool:
        return pool.submit(asyncio.run, QuietGoodbyes(endpoint)({"type": "websocket"}, receive, send)).result()


def test_a_tab_that_closes_is_no_error_but_other_faults_are():
    assert serve(is_lost=True) is None
    with pytest.raises(RuntimeError, match="of our own"):
        serve(is_lost=False)
