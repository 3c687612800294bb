"""CaDiCaL, under a deadline.

This calls python-sat's compiled module directly: importing `pysat.solvers` takes three times as long as starting
Python, and its wrapper installs a signal handler while it solves.
"""

from __future__ import annotations

from time import monotonic
from typing import BinaryIO

import pysolvers

from dbd.deadline import Deadline
from dbd.grounding._clauses import Clauses

FEED_AT_ONCE = 100_000  # clauses between two looks at the deadline
SECONDS_A_CALL = 0.15  # the solver cannot be interrupted, so it is given about this many seconds' conflicts at a time


class EffortSpentError(Exception):
    """The solver used the conflicts that it was allowed."""


class Solver:
    """Solves `clauses`, which may grow between calls. If there is a `trace`, the learnt clauses are written to it."""

    def __init__(self, clauses: Clauses, trace: BinaryIO | None = None) -> None:
        self.clauses = clauses
        self.conflicts = 0
        self._handle = pysolvers.cadical195_new()
        self._trace = trace
        self._fed = 0
        self._budget = 1000
        if trace:
            pysolvers.cadical195_tracepr(self._handle, trace)
        pysolvers.cadical195_set(self._handle, "phase", 0)  # few true atoms violate few lazy rules

    def __del__(self) -> None:
        self.close()

    def close(self) -> None:
        if self._handle is not None:
            pysolvers.cadical195_del(self._handle, self._trace)
            self._handle = None

    def insist(self, clause: list[int]) -> None:
        """Add a clause to this solver alone."""
        pysolvers.cadical195_add_cl(self._handle, clause)

    def solve(self, deadline: Deadline, most_conflicts: int | None = None) -> bytearray | None:
        """The value of each variable in a model, or None if there is none."""
        while self._fed < len(self.clauses):
            deadline.check()
            self.clauses.feed(pysolvers.cadical195_add_cl, self._handle, self._fed, self._fed + FEED_AT_ONCE)
            self._fed = min(len(self.clauses), self._fed + FEED_AT_ONCE)
        while True:
            deadline.check()
            if most_conflicts is not None and self.conflicts >= most_conflicts:
                raise EffortSpentError
            started = monotonic()
            pysolvers.cadical195_cbudget(self._handle, self._budget)
            if answer := pysolvers.cadical195_solve_lim(self._handle, [], 0):
                return self._model() if answer > 0 else None
            self.conflicts += self._budget
            if monotonic() - started < SECONDS_A_CALL:
                self._budget *= 2

    def _model(self) -> bytearray:
        values = bytearray([0, *[literal > 0 for literal in pysolvers.cadical195_model(self._handle) or ()]])
        return values.ljust(self.clauses.variable_count + 1, b"\0")
