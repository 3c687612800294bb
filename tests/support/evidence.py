"""Proving with `--proof` and checking the result, in the test's own process."""

from dbd.analysis.domain.domain import assume_closed_domain
from dbd.evidence.checker.solution import check_solution
from dbd.formats.tptp.reader import parse_problem
from dbd.logic.deadline import Deadline, OutOfTimeError
from dbd.pipeline.evidence import solution_for
from dbd.pipeline.turns import prepare


def problem_of(text, closed_domain):
    problem = parse_problem(text, "toy.p")
    if closed_domain:
        assume_closed_domain(problem)
    return problem


def solution_of(text, engine=None, seconds=60, closed_domain=False):
    """What `dbd --proof` prints; None if there is no verdict in so many seconds."""
    problem, deadline = problem_of(text, closed_domain), Deadline(seconds)
    try:
        verdict = prepare(problem, deadline, engine, wants_evidence=True).run()
    except OutOfTimeError:
        return None
    if verdict is None:
        return None
    deadline.at = Deadline(20).at
    return f"% SZS status {verdict.status} for toy\n{solution_for(verdict, 'toy')}"


def checked(problem, solution, closed_domain=False, **options):
    """The checker's line: "verified: ...", "rejected: ..." or "unchecked: ..."."""
    result = check_solution(problem_of(problem, closed_domain), solution.encode(), "toy.s", Deadline(60), **options)
    return f"{result.judgement.value}: {result.reason}"


def block(status, form, body):
    return (
        f"% SZS status {status} for toy\n% SZS output start {form} for toy\n{body}\n% SZS output end {form} for toy\n"
    )
