"""A typed solution is held to the problem as it was written, and to the type rules."""

from __future__ import annotations

from dbd.evidence.checker.results import RejectedError, UncheckedError
from dbd.logic.deadline import Deadline
from dbd.logic.errors import TptpTypeError
from dbd.logic.problem import Problem, TypedProblem


def as_written(problem: Problem, solution: TypedProblem, deadline: Deadline) -> tuple[TypedProblem, TypedProblem]:
    """The problem with its assumptions; and that together with the solution."""
    from dbd.analysis.sorts.overlapping import closing_axioms
    from dbd.analysis.sorts.type_check import Typing

    stated = (problem.typed or TypedProblem(problem, [], {})).copied(problem.signature)
    if stated.completed:
        raise UncheckedError("--complete is not supported for a problem with numbers")
    if stated.is_closed:
        stated.axioms += closing_axioms(stated)
    if not stated.has_numbers and solution.has_numbers and not problem.typed:
        raise UncheckedError("the solution has numbers, but the problem is not typed")
    both = stated.copied(problem.signature)
    both.axioms += solution.axioms
    both.declarations, both.texts = solution.declarations, stated.texts | solution.texts
    both.compounds, both.has_numbers = solution.compounds, stated.has_numbers or solution.has_numbers
    try:
        Typing(both, deadline)
    except TptpTypeError as error:
        raise RejectedError(f"it is not well typed: {error}") from None
    return stated, both
