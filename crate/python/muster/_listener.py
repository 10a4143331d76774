"""Passes the engine's warnings and progress on to the caller."""

import sys
import warnings
from collections.abc import Callable

from ._errors import InputWarning

Progress = Callable[[int, int], object]


class Listener:
    """Gives each warning once, and each count when it has changed."""

    def __init__(self, progress: Progress | None = None) -> None:
        self._progress = progress
        self._counts: tuple[int, int] | None = None
        self._told: dict[str, None] = {}

    @property
    def told(self) -> list[str]:
        """The warnings so far."""
        return list(self._told)

    def warn(self, text: str, category: type[Warning] = InputWarning) -> None:
        if text not in self._told:
            self._told[text] = None
            warnings.warn(text, category, stacklevel=_level_of_caller())

    def count(self, done: int, total: int) -> None:
        if self._progress and self._counts != (done, total):
            self._counts = (done, total)
            self._progress(done, total)


def _level_of_caller() -> int:
    """The level of the first frame outside this package, at which a warning should point."""
    frame, level = sys._getframe(1), 1
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    return level
