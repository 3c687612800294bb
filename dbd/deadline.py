"""Cooperative time limits. They need no signal, so they work in any thread."""

from __future__ import annotations

from time import monotonic


class OutOfTimeError(Exception):
    """A deadline passed before the work was done."""


class Deadline:
    """A moment on the monotonic clock. Long loops, compiled ones too, call `check` every few milliseconds."""

    __slots__ = ("at",)

    def __init__(self, seconds: float | None = None) -> None:
        self.at = float("inf") if seconds is None else monotonic() + seconds

    def remaining(self) -> float:
        return self.at - monotonic()

    def check(self) -> None:
        if monotonic() >= self.at:
            raise OutOfTimeError

    def within(self, seconds: float) -> Deadline:
        """The earlier of this deadline and `seconds` from now."""
        return Deadline(min(seconds, self.remaining()))
