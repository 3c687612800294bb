"""Cooperative time limits. They need no signal, so they work in any thread."""

from __future__ import annotations

from time import monotonic

from dbd.logic.hints import TYPE_CHECKING

if TYPE_CHECKING:
    from collections.abc import Callable

    from dbd.logic.accounts import Account


class OutOfTimeError(Exception):
    """A deadline passed before the work was done."""


class Deadline:
    """A moment on the monotonic clock. Long loops, compiled ones too, `check` it every few milliseconds."""

    __slots__ = ("at", "cores", "report", "reported")

    def __init__(self, seconds: float | None = None) -> None:
        self.at = float("inf") if seconds is None else monotonic() + seconds
        self.cores = 1  # that a join may use
        self.report: Callable[[str], None] | None = None  # is told what has been dearest so far
        self.reported = 0  # its work

    def remaining(self) -> float:
        return self.at - monotonic()

    def check(self) -> None:
        if monotonic() >= self.at:
            raise OutOfTimeError

    def spend(self, work: int, account: Account | None = None) -> None:
        """A check that says how much work was done since the last. Only a `Budget` counts it."""
        self.check()

    def earlier_by(self, seconds: float) -> Deadline:
        return _Earlier(self, seconds)


class _Earlier(Deadline):
    """It also passes if the deadline that it comes before is moved up."""

    __slots__ = ("_later",)

    def __init__(self, later: Deadline, seconds: float) -> None:
        super().__init__(later.remaining() - seconds if seconds < float("inf") else None)
        self._later, self.cores = later, later.cores

    def check(self) -> None:
        self._later.check()
        super().check()
