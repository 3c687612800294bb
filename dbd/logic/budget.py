"""Work, counted. Every choice of what to try next rests on these counts, so a run takes the same way each time.

The unit is a row that the join kernel visits. Other work is priced in rows, by the time that it took when measured.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from dbd.logic.accounts import Account
from dbd.logic.deadline import Deadline
from dbd.logic.hints import TypeAlias

Work: TypeAlias = int

MILLISECOND: Work = 25_000  # about so many rows take that long on the machine of docs/measurements.md
STEP: Work = 500  # one round of a loop in Python, over a sentence or a clause
SYMBOL: Work = 200  # of a sentence that is turned into clauses
UNLIMITED: Work = 1 << 62
FIRST_REPORT: Work = 10 * MILLISECOND  # less is nobody's fault


class OutOfWorkError(Exception):
    """An allowance was used up. If `is_clean`, going on later repeats nothing."""

    def __init__(self, is_clean: bool) -> None:
        super().__init__()
        self.is_clean = is_clean


class Budget(Deadline):
    """The work `spent` on a task, within allowances that nest. The clock only enforces the user's `deadline`."""

    __slots__ = ("_ends", "deadline", "spent")

    def __init__(self, deadline: Deadline) -> None:
        self.deadline = deadline
        self.cores = deadline.cores
        self.spent: Work = 0
        self._ends = [UNLIMITED]

    def remaining(self) -> float:
        return self.deadline.remaining()

    @property
    def left(self) -> Work:
        """Of the innermost allowance."""
        return self._ends[-1] - self.spent

    def check(self) -> None:
        self.spend(STEP)

    def spend(self, work: Work, account: Account | None = None) -> None:
        self.spent += work
        self.cores = self.deadline.cores
        if account is not None:
            account.work += work
            self._report(account)
        self.deadline.check()
        if self.spent > self._ends[-1]:
            raise OutOfWorkError(is_clean=False)

    def _report(self, account: Account) -> None:
        """Ahead of time, since a process that runs out of it is just stopped."""
        deadline = self.deadline
        if deadline.report and account.work > max(FIRST_REPORT, 1.1 * deadline.reported):
            deadline.reported = account.work
            deadline.report(str(account))

    def pause(self, work: Work = 0) -> None:
        """Like `spend`, at a point from which the caller can go on without repeating anything."""
        self.spent += work
        self.deadline.check()
        if self.spent > self._ends[-1]:
            raise OutOfWorkError(is_clean=True)

    @contextmanager
    def allowing(self, work: Work) -> Iterator[None]:
        """Raise OutOfWorkError after so much more work, or sooner if an outer allowance ends."""
        self._ends.append(min(self._ends[-1], self.spent + work))
        try:
            yield
        finally:
            self._ends.pop()

    @contextmanager
    def uninterrupted(self) -> Iterator[None]:
        """Lift the innermost allowance, for work that could not be resumed. The work still counts."""
        ends, self._ends = self._ends, self._ends[:-1] or [UNLIMITED]
        try:
            yield
        finally:
            self._ends = ends

    @contextmanager
    def until(self, deadline: Deadline) -> Iterator[None]:
        """Watch another deadline for a while."""
        own, self.deadline = self.deadline, deadline
        try:
            yield
        finally:
            self.deadline = own
