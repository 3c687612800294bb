"""The assumption that the constants are distinct and all there is."""

from __future__ import annotations

from dbd.analysis.domain.domain import assume_closed_domain
from dbd.logic.deadline import Deadline
from dbd.logic.problem import Problem


def close_domain(problem: Problem, deadline: Deadline | None = None) -> str:
    """Make the assumption, once the tables are in. Returns what to tell the user of it."""
    if problem.typed:
        from dbd.analysis.sorts.relativisation import relativise

        problem.typed.is_closed = True
        relativise(problem, deadline or Deadline())
        others = " but the numbers" if problem.numeric else ""
        return f"Assuming a closed domain: the constants are distinct, and each sort{others} has nothing but its own."
    assume_closed_domain(problem)
    return "Assuming a closed domain: the constants are distinct, and there is nothing else."
