"""Exceptions, warnings, and checks of arguments."""

from numbers import Integral


class Error(ValueError):
    """Input that Muster cannot use. The message names the cause and the remedy."""

    key: str | None
    """The dotted scenario key at fault, if the error is about one."""

    def __init__(self, message: str, key: str | None = None) -> None:
        super().__init__(message)
        self.key = key


class MissingFileError(Error, FileNotFoundError):
    """A file or a folder that was given does not exist."""


class InputWarning(UserWarning):
    """A guess or a doubt that could change the answer. The command prints the same ones."""


class IncompleteRunWarning(UserWarning):
    """A run ended with people left behind or injured, so its time is no evacuation time."""


def check_count(name: str, count: object) -> None:
    """Refuses anything but `None` or a whole number from 1."""
    if count is not None and not (isinstance(count, Integral) and 1 <= int(count) < 2**31):
        raise Error(f"`{name}` is {count!r}, but must be a whole number from 1.")
