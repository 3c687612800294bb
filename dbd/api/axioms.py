"""The axioms of a theory as they were loaded, from which any number of problems can be made."""

from __future__ import annotations

from collections.abc import Sequence

from dbd.api.inputs import assume, duplicate
from dbd.api.queries import PATH, Form
from dbd.deadline import Deadline
from dbd.logic.formulas import Formula
from dbd.logic.problem import Problem, Statement
from dbd.logic.signature import Signature


class Axioms:
    def __init__(self, problem: Problem, closed_domain: bool, complete: Sequence[str]) -> None:
        problem.conjectures = []
        if problem.typed:
            problem.typed.conjectures = []
        self.is_typed = problem.typed is not None
        self.closed_domain = closed_domain
        self._complete = complete
        self._problem = problem
        self._constant_count = len(problem.signature.names)
        self._predicates, self._functions = dict(problem.signature.predicates), dict(problem.signature.functions)
        self._is_pristine = True
        self.notes: list[str] = []

    def alone(self, deadline: Deadline) -> Problem:
        """The axioms with their assumptions. The first such problem gets the signature that they were read into."""
        signature = self._problem.signature if self._is_pristine else self._signature(deadline)
        self._is_pristine = False
        problem = duplicate(self._problem, signature)
        self.notes = assume(problem, self.closed_domain, self._complete, deadline)
        return problem

    def with_query(self, form: Form, spellings: Sequence[str], deadline: Deadline) -> Problem:
        """What a file would give that held the axioms and the query. It shares nothing that engines change."""
        signature = self._signature(deadline)
        signature.predicates |= form.predicates
        signature.functions |= form.functions
        problem = duplicate(self._problem, signature)
        query = form.instance([signature.names.intern(spelling) for spelling in spellings])
        (problem.typed or problem).conjectures = [_statement(query)]
        if problem.typed:
            from dbd.tptp.relativisation import relativise

            relativise(problem, deadline)
        assume(problem, self.closed_domain, self._complete, deadline)
        return problem

    def check_types(self, query: Formula, deadline: Deadline) -> None:
        """Of a sentence over the symbols of the axioms."""
        from dbd.tptp.type_check import Typing

        assert self._problem.typed
        typed = duplicate(self._problem.typed, self._problem.signature)
        typed.axioms, typed.facts, typed.conjectures = [], [], [_statement(query)]
        Typing(typed, deadline)

    def _signature(self, deadline: Deadline) -> Signature:
        signature, spelling = Signature(), self._problem.signature.names.spelling
        signature.predicates, signature.functions = dict(self._predicates), dict(self._functions)
        for constant in range(self._constant_count):
            if constant % 4096 == 0:
                deadline.check()
            signature.names.intern(spelling(constant))
        return signature


def _statement(query: Formula) -> Statement:
    return Statement("query", "conjecture", query, path=PATH)
