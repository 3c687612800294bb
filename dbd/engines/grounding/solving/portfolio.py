"""From ground clauses to an answer, by steps that each cost about as much as all before.

Propagation and counting come first. Most groundings are large and easy, and the guided solver then finds a model
with few conflicts. If it does not, cliques, symmetry and beliefs are worth a look. After that the solvers take
turns, the guided one in several manners, since any of them may be far ahead.
"""

from __future__ import annotations

from array import array
from collections.abc import Callable
from contextlib import suppress
from itertools import cycle

from dbd.engines.grounding.clauses._clauses import Clauses
from dbd.engines.grounding.solving._deductions import (
    Beliefs,
    count_cliques,
    count_groups,
    propagate,
    resolve_choices,
    resolve_dilemmas,
)
from dbd.engines.grounding.solving.cases import Cases
from dbd.engines.grounding.solving.solvers import EffortSpentError, GuidedSolver, Solver
from dbd.logic.budget import MILLISECOND, Budget, Work
from dbd.logic.hints import NamedTuple

FIRST_TRY = 2 * MILLISECOND  # and as much again as a few passes over the clauses take
PASSES = 4
FIRST_TURN = 30 * MILLISECOND
CLIQUE_STEPS, PATIENCE, STEPS_A_ROW = 20_000_000, 10_000, 8
BELIEF_PASSES = 20
OTHERS_A_CAUSE = 4  # in a resolvent of a choice


class Manner(NamedTuple):
    """Its `first` turn is so many times the least, and each is longer than the last by a factor of `growth`."""

    first: float
    growth: float
    is_guided: bool = True
    weighs: bool = False
    believes: bool = False


STEADY = Manner(1, 1.2)
MANNERS = Manner(1, 1.4, weighs=True), Manner(1, 1.1, believes=True), Manner(3, 2, is_guided=False), STEADY
"""Guidance pays early or not at all, so the plain solver's share grows."""


class Portfolio:
    """`break_symmetry` may add clauses, given the variables that are best compared first."""

    def __init__(self, clauses: Clauses, budget: Budget, break_symmetry: Callable[[array[int]], None]) -> None:
        self._clauses = clauses
        self._budget = budget
        self._break_symmetry = break_symmetry
        self._cases: Cases | None = Cases(clauses)
        self._is_refuted = self._has_beliefs = False
        self._solvers: dict[bool, Solver] = {}
        self._manners = cycle(MANNERS)
        self._manner = STEADY
        self._turns: dict[Manner, float] = {}
        self._until: Work | None = None  # where the present turn ends, in its solver's work

    def solve(self) -> bytearray | None:
        """A model of the clauses, which may have grown. After an interruption, another call goes on."""
        if self._cases:
            self._is_refuted = self._cases.refute(self._budget) or not self._deduce(self._cases.refuted)
            self._cases = None
        while not self._is_refuted:
            with suppress(EffortSpentError):
                return self._take_turn()
            if self._turns:
                self._turns[self._manner] *= self._manner.growth
            else:
                self._examine()
            self._manner, self._until = next(self._manners), None
        return None

    def _take_turn(self) -> bytearray | None:
        manner, clauses = self._manner, self._clauses
        if manner.is_guided not in self._solvers:
            self._solvers[manner.is_guided] = (GuidedSolver if manner.is_guided else Solver)(clauses)
        solver = self._solvers[manner.is_guided]
        solver.feed(self._budget)
        if self._until is None:
            if manner.believes and not self._has_beliefs:
                self._form_beliefs()
            solver.session.steer(manner.weighs, manner.believes)
            self._until = solver.spent + int(self._turns.get(manner, FIRST_TRY + PASSES * clauses.size))
        before = solver.spent
        values = solver.solve(self._budget, self._until)
        self._until += solver.spent - before  # a manner that finds models keeps the turn
        return values

    def _deduce(self, refuted: list[int]) -> bool:
        clauses = self._clauses
        for literal in refuted:
            clauses.add([-literal])
        self._budget.spent += clauses.size
        if not (propagate(clauses) and count_groups(clauses)):
            return False
        first = len(clauses)
        resolve_choices(clauses, OTHERS_A_CAUSE)
        is_possible, steps = resolve_dilemmas(clauses, first, PATIENCE + clauses.size)
        self._budget.spent += steps // STEPS_A_ROW
        return is_possible and propagate(clauses)

    def _examine(self) -> None:
        clauses, size, groups = self._clauses, self._clauses.size, self._clauses.group_count
        contested, steps = count_cliques(clauses, CLIQUE_STEPS)
        self._budget.spent += size + steps // STEPS_A_ROW
        if contested is not None:
            self._break_symmetry(contested)
        self._is_refuted = contested is None or not propagate(clauses)
        self._turns = {manner: manner.first * (FIRST_TURN + PASSES * size) for manner in MANNERS}
        if clauses.group_count > groups:
            self._solvers.clear()

    def _form_beliefs(self) -> None:
        beliefs = Beliefs(self._clauses)
        with self._budget.uninterrupted():
            for _ in range(BELIEF_PASSES):
                beliefs.refine()
                self._budget.spend(self._clauses.size)
        self._has_beliefs = True
