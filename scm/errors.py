"""The errors that Ripple Planner raises on purpose."""

from scm.messages import Audience, Message, as_messages, worded


class RippleError(Exception):
    """Something that a user can put right. Each of `problems` names a place and a cause, and is worded for Python."""

    def __init__(self, *problems: str | Message) -> None:
        self.messages = as_messages(problems)
        self.problems = self.worded("python")
        super().__init__(*self.problems)

    def worded(self, audience: Audience) -> tuple[str, ...]:
        return worded(self.messages, audience)

    def __str__(self) -> str:
        return "\n".join(self.problems)


class InputError(RippleError, ValueError):
    """A model, file, plan or setting is not valid."""


class SolverError(RippleError):
    """A method cannot run, or cannot run on this model."""


class TimeLimitError(SolverError):
    """The time limit is too short for any answer."""


class TooLargeError(Exception):
    """An algorithm would need more memory than it may take. Another one takes over, so users never see this."""
