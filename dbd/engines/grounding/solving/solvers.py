"""The SAT solvers, under a budget.

This calls python-sat's compiled module directly: importing `pysat.solvers` takes three times as long as starting
Python, and its wrappers install a signal handler while they solve.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable

import pysolvers

from dbd.engines.grounding.clauses._clauses import Clauses
from dbd.logic.budget import MILLISECOND, Budget, Work
from dbd.logic.hints import BinaryIO

FEED_AT_ONCE = 100_000  # clauses between two looks at the budget
WORK_A_CALL = 50 * MILLISECOND  # a call cannot be interrupted, so it is given about so much work's conflicts
FEEDING_WORK, VARIABLE_WORK = 10, 3


class EffortSpentError(Exception):
    """The solver used the conflicts that it was allowed."""


class Solver(ABC):
    """Solves `clauses`, which may grow between calls."""

    PRICES: tuple[tuple[str, Work], ...]

    def __init__(self, clauses: Clauses, handle: object, add: Callable[[object, list[int]], object]) -> None:
        self.clauses = clauses
        self._handle = handle
        self._add = add
        self._fed = 0
        self._conflicts = 0
        self._at_once = 500  # conflicts
        self._paid = 0

    def solve(self, budget: Budget, most_conflicts: int | None = None) -> bytearray | None:
        """The value of each variable in a model, or None if there is none."""
        while self._fed < len(self.clauses):
            start, self._fed = self._fed, min(len(self.clauses), self._fed + FEED_AT_ONCE)
            self.clauses.feed(self._add, self._handle, start, self._fed)
            budget.pause(FEEDING_WORK * (self._fed - start))
        while True:
            budget.pause()
            if most_conflicts is not None and self._conflicts >= most_conflicts:
                raise EffortSpentError
            answer = self._search(self._at_once)
            work = self._unpaid()
            budget.spent += work
            if answer is False:
                return None
            if answer:
                values = bytearray([0, *[literal > 0 for literal in self._model() or ()]])
                return values.ljust(self.clauses.variable_count + 1, b"\0")
            self._conflicts += self._at_once
            if work < WORK_A_CALL:
                self._at_once *= 2

    def _unpaid(self) -> Work:
        counts, paid = self._counts(), self._paid
        self._paid = sum(price * counts[name] for name, price in self.PRICES)
        return self._paid - paid + VARIABLE_WORK * self.clauses.variable_count

    @abstractmethod
    def _counts(self) -> dict[str, int]: ...

    @abstractmethod
    def _search(self, conflicts: int) -> bool | None:
        """Whether there is a model; None if that takes more conflicts."""

    @abstractmethod
    def _model(self) -> list[int] | None: ...


class MiniSat(Solver):
    """For a first try. Most groundings are large and easy, and it takes them in half the time that CaDiCaL does."""

    PRICES = ("conflicts", 190), ("propagations", 2), ("decisions", 7)

    def __init__(self, clauses: Clauses) -> None:
        super().__init__(clauses, pysolvers.minisat22_new(), pysolvers.minisat22_add_cl)

    def __del__(self) -> None:
        pysolvers.minisat22_del(self._handle)

    def _search(self, conflicts: int) -> bool | None:
        pysolvers.minisat22_cbudget(self._handle, conflicts)
        answer: bool | None = pysolvers.minisat22_solve_lim(self._handle, [], 0, 0)
        return answer

    def _counts(self) -> dict[str, int]:
        counts: dict[str, int] = pysolvers.minisat22_acc_stats(self._handle)
        return counts

    def _model(self) -> list[int] | None:
        model: list[int] | None = pysolvers.minisat22_model(self._handle)
        return model


class CaDiCaL(Solver):
    """If there is a `trace`, the learnt clauses are written to it, and are all there after `close`."""

    PRICES = ("conflicts", 400), ("propagations", 4)

    def __init__(self, clauses: Clauses, trace: BinaryIO | None = None) -> None:
        super().__init__(clauses, pysolvers.cadical195_new(), pysolvers.cadical195_add_cl)
        self._trace = trace
        if trace:
            pysolvers.cadical195_set(self._handle, "binary", 0)
            pysolvers.cadical195_tracepr(self._handle, trace)
        pysolvers.cadical195_set(self._handle, "phase", 0)  # few true atoms violate few lazy rules

    def __del__(self) -> None:
        self.close()

    def close(self) -> None:
        if self._handle is not None:
            pysolvers.cadical195_del(self._handle, self._trace)
            self._handle = None

    def _search(self, conflicts: int) -> bool | None:
        pysolvers.cadical195_cbudget(self._handle, conflicts)
        answer: int = pysolvers.cadical195_solve_lim(self._handle, [], 0)
        return answer > 0 if answer else None

    def _counts(self) -> dict[str, int]:
        counts: dict[str, int] = pysolvers.cadical195_acc_stats(self._handle)
        return counts

    def _model(self) -> list[int] | None:
        model: list[int] | None = pysolvers.cadical195_model(self._handle)
        return model
