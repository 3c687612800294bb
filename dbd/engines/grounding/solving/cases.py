"""Splitting on one long clause whose cases the data keeps apart.

A claim about all users, negated, is one clause with a literal for each user. Often unit propagation refutes each.
If not: without that clause, and without the few hub variables that many clauses share, the rest may fall into small
parts. A part that has no model together with its share of the long clause refutes each literal of that share. Many
small solvers do this in far less time than one conflict for each user takes in a huge one.
"""

from __future__ import annotations

from dbd.engines.grounding.clauses._clauses import Clauses
from dbd.engines.grounding.solving._deductions import Division, failing_literals
from dbd.engines.grounding.solving.solvers import Solver
from dbd.logic.budget import Budget

LONG = 200  # literals
PART = 500  # variables
HUB = 50  # clauses
PROBING_EFFORT = 20


class Cases:
    def __init__(self, clauses: Clauses) -> None:
        self.refuted: list[int] = []
        self._parts = []
        self._solver: Solver | None = None
        long, self._length = clauses.widest()
        if self._length < LONG:
            return
        literals = clauses.clause(long)
        self.refuted = failing_literals(clauses, literals, PROBING_EFFORT, True)
        for hub in (clauses.size, HUB) if len(self.refuted) < len(literals) else ():
            if (division := Division(clauses, long, hub)).is_even:
                self._parts = division.parts(literals[len(self.refuted) :], PART)
                break

    def refute(self, budget: Budget) -> bool:
        """Add to `refuted` until a case survives; True if none does. After an interruption, another call goes on."""
        while self._parts:
            clauses, share, originals = self._parts[-1]
            if self._solver is None:
                clauses.add(share)
                self._solver = Solver(clauses)
            if self._solver.solve(budget) is not None:
                self._parts.clear()
            else:
                self.refuted += originals
                self._parts.pop()
            self._solver = None
        return 0 < len(self.refuted) == self._length
