"""Keeping timers' requests out of a click's way. They come from progress bars, and the watch on other tabs' saves.

A click waits in the browser until the next turn of its event loop. If a timer fires first, Streamlit sends the click
with that request and again with its own, so that Undo would take back two edits. If a timer fires before the click is
answered, its request names the old page and holds the widgets' old values. Streamlit would then lose the click, leave
the new page blank, or repeat an edit that was just undone.
"""

from google.protobuf.message import DecodeError
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from scm.private_names import private_name

PROTOCOL, ANSWERS = "streamlit.proto.BackMsg_pb2", "streamlit.proto.ForwardMsg_pb2"
BackMsg, ForwardMsg = private_name(PROTOCOL, "BackMsg"), private_name(ANSWERS, "ForwardMsg")
ENDS = [private_name(ANSWERS, f"ForwardMsg.FINISHED_{how}") for how in ("SUCCESSFULLY", "WITH_COMPILE_ERROR")]
# Streamlit marks only its own timers' requests, so the watch sends this with each of its own.
TIMER_MARK = "ripple-timer"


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
    """A timer's request is dropped until each click is answered, or if it names another page. It asks again."""

    def __init__(self) -> None:
        self.is_waiting, self.is_redrawing = False, False
        # Unknown after a reconnection, which need not redraw the page.
        self.page: str | None = None

    def passed_on(self, frame: bytes) -> bytes:
        try:
            message = BackMsg.FromString(frame)
        except DecodeError:
            return frame  # Streamlit reports it.
        request = message.rerun_script
        widgets = request.widget_states.widgets
        is_watch = request.fragment_id and any(TIMER_MARK in widget.json_trigger_value for widget in widgets)
        if not (request.is_auto_rerun or is_watch):
            self.is_waiting |= message.HasField("rerun_script") and not request.fragment_id
            return frame
        if self.is_waiting or self.is_redrawing or self.page not in (None, request.page_script_hash):
            return b""
        del widgets[:]  # The server keeps the values that it has.
        return bytes(message.SerializeToString())

    def notice(self, frame: bytes) -> None:
        answer = ForwardMsg.FromString(frame)
        if answer.HasField("navigation"):  # Every redraw of the whole page begins with it.
            self.is_waiting, self.is_redrawing, self.page = False, True, answer.navigation.page_script_hash
        elif answer.HasField("script_finished") and answer.script_finished in ENDS:
            self.is_redrawing = False


def check_protocol() -> None:
    """A field under a new name would let clicks through, or break every connection, long after the start."""
    for name in ("is_auto_rerun", "page_script_hash"):
        private_name(PROTOCOL, f"rerun_script.{name}", on=BackMsg())
    widgets = private_name(PROTOCOL, "rerun_script.widget_states.widgets", on=BackMsg())
    private_name(PROTOCOL, "json_trigger_value", on=widgets.add())
    private_name(ANSWERS, "navigation.page_script_hash", on=ForwardMsg())
