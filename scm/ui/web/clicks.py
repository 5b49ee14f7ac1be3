"""Keeping a progress bar's timed requests from getting in a click's way.

A click waits in the browser until the next turn of its event loop. If the timer fires first, Streamlit sends the click
with that request and again with its own, so that Undo would take back two edits. If the timer fires just after,
Streamlit merges the two requests and keeps the timer's page, so that a click on another page would be lost.
"""

from google.protobuf.message import DecodeError
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from scm.private_names import private_name

PROTOCOL, ANSWERS = "streamlit.proto.BackMsg_pb2", "streamlit.proto.ForwardMsg_pb2"
BackMsg, ForwardMsg = private_name(PROTOCOL, "BackMsg"), private_name(ANSWERS, "ForwardMsg")
ENDS = [private_name(ANSWERS, f"ForwardMsg.FINISHED_{how}") for how in ("SUCCESSFULLY", "WITH_COMPILE_ERROR")]


class ClicksComeFirst:
    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        connection = Connection()

        async def received() -> Message:
            while (message := await receive()).get("bytes"):
                if frame := connection.passed_on(message["bytes"]):
                    return {**message, "bytes": frame}
            return message

        async def sent(message: Message) -> None:
            connection.notice(message.get("bytes") or b"")
            await send(message)

        await self.app(scope, *((received, sent) if scope["type"] == "websocket" else (receive, send)))


class Connection:
    """While the whole page is being redrawn, a timed request is dropped. The timer asks again."""

    is_redrawing = False

    def passed_on(self, frame: bytes) -> bytes:
        try:
            request = BackMsg.FromString(frame)
        except DecodeError:
            return frame  # Streamlit reports it.
        if not request.rerun_script.is_auto_rerun:
            self.is_redrawing |= request.HasField("rerun_script") and not request.rerun_script.fragment_id
            return frame
        widgets = request.rerun_script.widget_states.widgets
        for place in reversed(range(len(widgets))):
            if (widgets[place].WhichOneof("value") or "").endswith("trigger_value"):
                del widgets[place]
        return b"" if self.is_redrawing else bytes(request.SerializeToString())

    def notice(self, frame: bytes) -> None:
        if self.is_redrawing and (answer := ForwardMsg.FromString(frame)).HasField("script_finished"):
            self.is_redrawing = answer.script_finished not in ENDS


def check_protocol() -> None:
    """A field under a new name would let clicks through, or break every connection, long after the start."""
    private_name(PROTOCOL, "rerun_script.is_auto_rerun", on=BackMsg())
    widgets = private_name(PROTOCOL, "rerun_script.widget_states.widgets", on=BackMsg())
    private_name(PROTOCOL, "trigger_value", on=widgets.add())
