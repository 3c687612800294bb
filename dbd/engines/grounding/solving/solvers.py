"""CaDiCaL, under a budget. The library comes with python-sat, whose Python interface is not used."""

from __future__ import annotations

import os
from collections.abc import Sequence
from functools import cache

from dbd.engines.cadical import library_path
from dbd.engines.grounding.clauses._clauses import Clauses
from dbd.engines.grounding.solving._session import Session, link
from dbd.logic.budget import MILLISECOND, UNLIMITED, Budget, Work

FEED_AT_ONCE = 100_000  # clauses between two looks at the budget
WORK_A_CALL = 50 * MILLISECOND  # a call cannot be interrupted, so it is given about so much work's conflicts
FEEDING_WORK, CONFLICT_WORK, PROPAGATION_WORK, VARIABLE_WORK = 8, 400, 4, 3
GUIDE_STEPS_A_ROW = 4
MOST_PAIRS = 400_000  # in groups; the extra variables of the compact encoding slow the search tenfold


class EffortSpentError(Exception):
    """The solver did the work that it was allowed."""


@cache
def _link() -> None:
    link(library_path())


class Solver:
    """Solves `clauses`, to which clauses and edges may be added between calls. Later groups must be implied ones.

    If there is a `trace`, an LRAT proof is in that file once the solver is gone.
    """

    IS_GUIDED = False
    FIRST_CONFLICTS = 500

    def __init__(self, clauses: Clauses, trace: str = "") -> None:
        _link()
        self._clauses = clauses
        self._trace = os.fsencode(trace)
        self._start()
        self.spent: Work = 0
        self._at_once = self.FIRST_CONFLICTS

    def _start(self) -> None:
        self.session = Session(self._clauses, self.IS_GUIDED, MOST_PAIRS, self._trace)
        self._edge_count = self._clauses.edge_count
        self._paid: Work = 0

    def feed(self, budget: Budget) -> None:
        """Take in what the clauses have gained."""
        if self._edge_count != self._clauses.edge_count:
            self._start()
        while fed := self.session.feed(FEED_AT_ONCE):
            budget.pause(FEEDING_WORK * fed)

    def solve(self, budget: Budget, until: Work = UNLIMITED, wanted: Sequence[int] = ()) -> bytearray | None:
        """The value of each variable in a model, in which one of the `wanted` literals holds; None if there is none.

        Raises EffortSpentError once the searches of all calls have `spent` more than `until`.
        """
        self.feed(budget)
        while True:
            budget.pause()
            if self.spent >= until:
                raise EffortSpentError
            answer = self.session.solve(self._at_once, wanted)
            work = self._unpaid()
            self.spent += work
            budget.spent += work
            if answer is not None:
                return self.session.values() if answer else None
            if work < WORK_A_CALL:
                self._lengthen()

    def _lengthen(self) -> None:
        self._at_once *= 2

    def _unpaid(self) -> Work:
        (conflicts, propagations, steps, variables), paid = self.session.counts(), self._paid
        self._paid = CONFLICT_WORK * conflicts + PROPAGATION_WORK * propagations + steps // GUIDE_STEPS_A_ROW
        return self._paid - paid + VARIABLE_WORK * variables


class GuidedSolver(Solver):
    """It decides by the most urgent obligation, and restarts only between calls, which slowly grow."""

    IS_GUIDED = True
    FIRST_CONFLICTS = 50

    def _lengthen(self) -> None:
        self._at_once += self._at_once // 8
