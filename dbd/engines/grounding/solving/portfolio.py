"""From ground clauses to an answer, by steps that each cost about as much as all before.

Propagation and counting come first. Most groundings are large and easy, and the guided solver then finds a model
with few conflicts. If it does not, cliques and symmetry are worth a look, and after that the plain solver and the
guided one take turns, since either may be far ahead.
"""

from __future__ import annotations

import os
from array import array
from collections.abc import Callable
from contextlib import suppress

from dbd.engines.grounding.clauses._clauses import Clauses
from dbd.engines.grounding.solving._deductions import count_cliques, count_groups, propagate
from dbd.engines.grounding.solving.cases import Cases
from dbd.engines.grounding.solving.solvers import EffortSpentError, GuidedSolver, Solver
from dbd.logic.budget import MILLISECOND, Budget, Work

FIRST_TRY = int(os.environ.get("FT", 2)) * MILLISECOND  # and as much again as a few passes over the clauses take
PASSES = 4
FIRST_TURN = int(os.environ.get("TURN", 30)) * MILLISECOND
PLAIN_SHARE = int(os.environ.get("PS", 3))
CLIQUE_STEPS, CLIQUE_STEPS_A_ROW = 20_000_000, 8


class Portfolio:
    """`break_symmetry` may add clauses, given the variables that are best compared first."""

    def __init__(self, clauses: Clauses, budget: Budget, break_symmetry: Callable[[array[int]], None]) -> None:
        self._clauses = clauses
        self._budget = budget
        self._break_symmetry = break_symmetry
        self._cases: Cases | None = Cases(clauses)
        self._is_refuted = self._is_examined = False
        self._guided: Solver | None = None
        self._plain: Solver | None = None
        self._turn: Work = FIRST_TRY + PASSES * clauses.size
        self._found: Work = 0  # what the guided solver spent on searches that ended

    def solve(self) -> bytearray | None:
        """A model of the clauses, which may have grown. After an interruption, another call goes on."""
        if self._cases:
            self._is_refuted = self._cases.refute(self._budget) or not self._deduce(self._cases.refuted)
            self._cases = None
        while not self._is_refuted:
            self._guided = self._guided or GuidedSolver(self._clauses)
            with suppress(EffortSpentError):
                before = self._guided.spent
                values = self._guided.solve(self._budget, self._found + self._turn)
                self._found += self._guided.spent - before
                return values
            if not self._is_examined:
                self._examine()
                continue
            self._plain = self._plain or Solver(self._clauses)
            with suppress(EffortSpentError):
                return self._plain.solve(self._budget, PLAIN_SHARE * self._turn)
            self._turn += self._turn // 2
        return None

    def _deduce(self, refuted: list[int]) -> bool:
        clauses = self._clauses
        for literal in refuted:
            clauses.add([-literal])
        self._budget.spent += clauses.size
        return propagate(clauses) and count_groups(clauses) and propagate(clauses)

    def _examine(self) -> None:
        clauses, size = self._clauses, self._clauses.size
        contested, steps = count_cliques(clauses, CLIQUE_STEPS)
        self._budget.spent += size + steps // CLIQUE_STEPS_A_ROW
        if contested is not None:
            self._break_symmetry(contested)
        self._is_refuted = contested is None or not propagate(clauses)
        self._is_examined, self._turn = True, FIRST_TURN + PASSES * self._turn
        if clauses.size > size:
            self._guided, self._found = None, 0
