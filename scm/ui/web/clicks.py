"""One click acts once.

A click waits in the browser until the next turn of its event loop. If a progress bar's timer fires first, Streamlit
sends the click with that request and again with its own, so that Undo would take back two edits.
"""

from google.protobuf.message import DecodeError
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from scm.private_names import private_name

PROTOCOL = "streamlit.proto.BackMsg_pb2"
BackMsg = private_name(PROTOCOL, "BackMsg")


class NoClicksInTimedRequests:
    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def filtered() -> Message:
            message = await receive()
            return {**message, "bytes": _without_clicks(message["bytes"])} if message.get("bytes") else message

        await self.app(scope, filtered if scope["type"] == "websocket" else receive, send)


def check_protocol() -> None:
    """A field under a new name would let clicks through, or break every connection, long after the start."""
    private_name(PROTOCOL, "rerun_script.is_auto_rerun", on=BackMsg())
    widgets = private_name(PROTOCOL, "rerun_script.widget_states.widgets", on=BackMsg())
    private_name(PROTOCOL, "trigger_value", on=widgets.add())


def _without_clicks(frame: bytes) -> bytes:
    try:
        request = BackMsg.FromString(frame)
    except DecodeError:
        return frame  # Streamlit reports it.
    if not request.rerun_script.is_auto_rerun:
        return frame
    widgets = request.rerun_script.widget_states.widgets
    for place in reversed(range(len(widgets))):
        if (widgets[place].WhichOneof("value") or "").endswith("trigger_value"):
            del widgets[place]
    return bytes(request.SerializeToString())
