"""Splitting on one long clause whose cases the data keeps apart.

A claim about all users, negated, is one clause with a literal for each user, and that clause may be all that links
their clauses. Then the whole is satisfiable if every part is, and some part is with its share of the long clause.
Many small solvers take far less time than one conflict for each user in a huge one.
"""

from __future__ import annotations

from collections import Counter

from dbd.deadline import Deadline
from dbd.grounding._clauses import Clauses
from dbd.grounding.sat import Solver
from dbd.logic.formulas import Rows

LONG = 200  # literals
PART = 500  # variables


class Cases:
    def __init__(self, clauses: Clauses, long: int, components: Rows) -> None:
        self._parts = clauses.divided(components, long, PART)
        self._values = bytearray(clauses.variable_count + 1)
        self._untried = [part for part in self._parts if part[1]]
        self._solver: Solver | None = None
        self._is_met = False

    def solve(self, deadline: Deadline) -> bytearray | None:
        """As `Solver.solve`. After an interruption, another call goes on."""
        while not self._is_met:
            if not self._untried:
                return None
            clauses, share, variables = self._untried[-1]
            self._is_met = self._satisfies(clauses, share, variables, deadline)
            part = self._untried.pop()
            if self._is_met:
                self._parts.remove(part)
        while self._parts:
            clauses, _, variables = self._parts[-1]
            if not self._satisfies(clauses, [], variables, deadline):
                return None
            self._parts.pop()
        return self._values

    def _satisfies(self, clauses: Clauses, share: list[int], variables: Rows, deadline: Deadline) -> bool:
        if self._solver is None:
            self._solver = Solver(clauses)
            if share:
                self._solver.insist(share)
        values = self._solver.solve(deadline)
        self._solver = None
        for variable, value in zip(variables, values[1:] if values else (), strict=False):
            self._values[variable] = value
        return values is not None


def separate_cases(clauses: Clauses) -> Cases | None:
    """None unless the longest clause is long, and no component without it has most of the variables."""
    long, length = clauses.widest()
    if length < LONG:
        return None
    components = clauses.components(long)
    return Cases(clauses, long, components) if 2 * max(Counter(components).values()) < len(components) else None
