"""Clauses over the nodes of a circuit, in a SAT solver that the prover does not use."""

from __future__ import annotations

from itertools import count

from pysat.solvers import Glucose4  # type: ignore[import-untyped]

from dbd.evidence.checker.steps.circuit import TOP, Circuit, Kind, Ref
from dbd.logic.deadline import Deadline
from dbd.logic.terms import EQUALITY, Term

CONFLICTS = 20_000  # between looks at the clock


class Encoding:
    """Tseitin's encoding of the connectives. Other nodes are free, but no term equals two distinct objects."""

    def __init__(self, circuit: Circuit) -> None:
        self._solver = Glucose4()
        self.objects: dict[Term, list[Term]] = {}  # those that a term is compared with
        self._circuit = circuit
        self._variables: dict[Ref, int] = {}
        self._clauses: set[tuple[Ref, ...]] = set()
        self._model: list[int] = []
        self._numbers = count(1)
        self._is_some_object: dict[Term, int] = {}

    def add(self, *clause: Ref) -> bool:
        """Whether the clause is new."""
        if clause in self._clauses or TOP in clause:
            return False
        self._clauses.add(clause)
        self._solver.add_clause([self._literal(ref) for ref in clause])
        return True

    def _literal(self, ref: Ref) -> int:
        variable = self._variables.get(abs(ref))
        if variable is None:
            variable = self._variables[abs(ref)] = next(self._numbers)
            node, add = self._circuit[ref], self._solver.add_clause
            if node.kind is Kind.AND:
                parts = [self._literal(part) for part in node.parts]
                add([variable, *[-part for part in parts]])
                for part in parts:
                    add([-variable, part])
            elif node.kind is Kind.IFF:
                left, right = map(self._literal, node.parts)
                for sign in 1, -1:
                    add([-variable, sign * left, -sign * right])
                    add([variable, sign * left, sign * right])
            elif node.label == EQUALITY and any(map(self._circuit.is_object, node.arguments)):
                term, value = sorted(node.arguments, key=self._circuit.is_object)
                self.objects.setdefault(term, []).append(value)
                self._exclude(variable, term)
        return variable if ref > 0 else -variable

    def _exclude(self, equation: int, term: Term) -> None:
        """A link in the chain that lets at most one such equation of the term be true."""
        earlier, link = self._is_some_object.get(term), next(self._numbers)
        self._is_some_object[term] = link
        self._solver.add_clause([-equation, link])
        if earlier:
            self._solver.add_clause([-earlier, link])
            self._solver.add_clause([-earlier, -equation])

    def solve(self, deadline: Deadline) -> bool:
        while True:
            deadline.check()
            self._solver.conf_budget(CONFLICTS)
            answer: bool | None = self._solver.solve_limited()
            if answer is not None:
                self._model = self._solver.get_model() or []
                return answer

    def holds(self, ref: Ref) -> bool:
        variable = self._variables[abs(ref)]
        return (variable <= len(self._model) and self._model[variable - 1] > 0) == (ref > 0)
