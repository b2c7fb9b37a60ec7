"""The error for a single bad value."""

from neupunkt.messages.message import Coded


class BadValueError(ValueError):
    """A fault whose line the raiser does not know. The reader catches it and adds the line."""

    def __init__(self, message: Coded) -> None:
        super().__init__(message)
        self.message = message
