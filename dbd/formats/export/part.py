"""What can be exported: the definitions, and a conjecture whose truth they settle over the names alone."""

from __future__ import annotations

from dbd.analysis.assumptions.predicates import NAMES_ADVICE
from dbd.analysis.task import Task
from dbd.logic.deadline import Deadline
from dbd.logic.errors import InappropriateError
from dbd.logic.formulas import Formula, conjoin
from dbd.logic.problem import Problem, statement_of
from dbd.logic.traversal import Vocabulary
from dbd.logic.words import unquote

MOST_LISTED = 5


class CompletePart:
    """`query` is None if there is no conjecture. `values` has a different text for each constant of the problem."""

    def __init__(self, problem: Problem, deadline: Deadline) -> None:
        problem.refuse_numbers("dbd export")
        self.problem = problem
        split = Task(problem, deadline).split
        self.theory = theory = split.theory
        self.query = conjoin(goal.formula for goal in problem.conjectures) if problem.conjectures else None
        if self.query is not None and (cause := self._obstacle(self.query)):
            goal = problem.conjectures[0]
            raise InappropriateError(goal.path or "<text>", goal.line, 0, f"cannot export the conjecture: {cause}")
        self.values = _values(problem)
        self.remarks: list[str] = []
        tables = set(theory.function_tables.values())
        if left := dict.fromkeys(statement_of(each.source).name for each in split.constraints if each not in tables):
            listed = ", ".join(list(left)[:MOST_LISTED]) + (", ..." if len(left) > MOST_LISTED else "")
            self.remarks.append(f"Left out, and taken to be consistent, since they define nothing: {listed}.")

    def _obstacle(self, query: Formula) -> str | None:
        theory, vocabulary = self.theory, Vocabulary([query])
        for constant in (*vocabulary.constants, *[cell for table in vocabulary.tables for cell in table.rows]):
            if not theory.is_name(constant):
                spelling = self.problem.signature.names.spelling(constant)
                return f"{spelling} may be equal to another constant; {NAMES_ADVICE}"
        for predicate in vocabulary.predicates:
            if predicate not in theory.definitions:
                advice = "" if theory.domain.names_all else f"; {NAMES_ADVICE}"
                return f"the axioms do not define {predicate.name}; give it with --table or --complete{advice}"
        for function in vocabulary.functions:
            if function not in theory.function_tables:
                return f"the function {function.name} is not a full table over a closed domain"
        if not theory.closed and theory.program.guards(query).rank:
            return "a quantifier ranges over unnamed elements; confine it to a table, or give --closed-domain"
        return None


def _values(problem: Problem) -> list[str]:
    """A distinct object is its text. So is any other constant, with primes added if that text is taken."""
    spellings = list(map(problem.signature.names.spelling, range(len(problem.signature.names))))
    values = [unquote(spelling, spelling[0] if spelling[0] == '"' else "'") for spelling in spellings]
    taken = {value for value, spelling in zip(values, spellings, strict=True) if spelling.startswith('"')}
    for constant, spelling in enumerate(spellings):
        if not spelling.startswith('"'):
            while values[constant] in taken:
                values[constant] += "'"
            taken.add(values[constant])
    return values
