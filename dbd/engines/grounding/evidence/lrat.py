"""The SAT solver's own proof, in LRAT: each learnt clause comes with the clauses that propagate to a conflict."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator
from tempfile import NamedTemporaryFile

from dbd.engines.grounding.clauses._clauses import Clauses
from dbd.engines.grounding.solving.solvers import Solver
from dbd.logic.budget import UNLIMITED, Budget, Work
from dbd.logic.derivation import UnderivableError


class Trace:
    """Given and learnt clauses share one count, in the order of their arrival. Only the learnt are in the text.

    `last` is the empty clause, or 0 if it was among the given ones.
    """

    def __init__(self, text: bytes) -> None:
        pairs = (line.split(b" ", 1) for line in text.splitlines())
        self._learnt = {int(name): rest for name, rest in pairs if rest[:1] != b"d"}
        self._names = sorted(self._learnt)
        self.last = next((name for name, rest in self._learnt.items() if rest.startswith(b"0 ")), 0)

    def given(self, name: int) -> int | None:
        """Its number among the clauses, unless it was learnt."""
        return None if name in self._learnt else name - 1 - bisect_left(self._names, name)

    def needed(self) -> Iterator[tuple[int, list[int], list[int]]]:
        """The name, the literals and the parents of each learnt clause that the last rests on, parents first."""
        found: dict[int, tuple[list[int], list[int]]] = {}
        pending = [self.last]
        while pending:
            if (name := pending.pop()) not in found and name in self._learnt:
                numbers = list(map(int, self._learnt[name].split()))
                found[name] = numbers[: numbers.index(0)], numbers[numbers.index(0) + 1 : -1]
                pending += found[name][1]
        return ((name, *found[name]) for name in sorted(found))


def trace_of(clauses: Clauses, budget: Budget, until: Work = UNLIMITED) -> Trace:
    """Raises EffortSpentError after so much work, and UnderivableError if the clauses have a model."""
    with NamedTemporaryFile() as file:
        solver = Solver(clauses, file.name)
        if solver.solve(budget, until) is not None:
            raise UnderivableError
        del solver
        return Trace(file.read())
