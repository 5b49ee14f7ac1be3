"""The errors that Ripple Planner raises on purpose."""


class RippleError(Exception):
    """Something that a user can put right. Each of `problems` names a place and a cause."""

    def __init__(self, *problems: str) -> None:
        super().__init__(*problems)
        self.problems = problems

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
